"""What a release stored opens whole."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from mesomer.io import store
from mesomer.io.csv_files import read_csv

RELEASE = Path(__file__).parent / "release"
SECOND_RELEASE = Path(__file__).parent / "second_release"
THIRD_RELEASE = Path(__file__).parent / "third_release"
WATER = ("water.xyz", "--bond", 1, 2)
# The signs of orbitals, and the number of steps that found them, are nobody's promise. The rest is text around floats.
FREE = {"orbitals", "evaluations", "drawing", "parameter_file", "xyz", "delocalised_xyz", "diabatic_xyz"}


@pytest.mark.parametrize(
    ("name", "arguments", "energy"),
    [
        ("bond", WATER, -74.984266),
        ("breathing", (*WATER, "--method", "d-bovb"), -74.989357),
        ("pi", ("allyl.xyz", "--pi"), -114.843790),
    ],
)
def test_a_restart_file_leads_to_the_release_s_energy(command, monkeypatch, name, arguments, energy):
    monkeypatch.chdir(RELEASE)
    status, output, _ = command("vb", *arguments, "--basis", "sto-3g", "--restart", f"{name}.restart.nc", "--json")
    assert status == 0
    # The delocalising step of a polyatomic bond has a smooth tether where the release had a threshold.
    assert json.loads(output)["energy"] == pytest.approx(energy, abs=5e-5 if name == "breathing" else 1e-6)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("hybrids", ("--active", "1-2", "--basis", "6-31g")),
        ("solvated", ("--bond", 1, 2, "--solvent", "water", "--basis", "sto-3g")),
    ],
)
def test_a_restart_file_of_the_second_release_ends_where_a_new_run_does(command, monkeypatch, name, arguments):
    """The hybrids' energies have been corrected since, so the release's own is no yardstick."""
    monkeypatch.chdir(SECOND_RELEASE)
    runs = [
        command("vb", "water.xyz", *arguments, "--json", *more) for more in ((), ("--restart", f"{name}.restart.nc"))
    ]
    assert [status for status, *_ in runs] == [0, 0]
    new, resumed = (json.loads(output)["energy"] for _, output, _ in runs)
    assert resumed == pytest.approx(new, abs=1e-6)


def assert_kept_by_a_further_run(command, copy):
    """Run the study again in its stored folder, check every stored variable against the new one, and return the old."""
    data = copy / "folder/study/data"
    stored = {path.stem: store.read(path) for path in data.iterdir()}
    assert command("run", copy / "study.yaml", "-o", copy / "folder", "-c", 2)[0] == 0
    for name, old in stored.items():
        new = store.read(data / f"{name}.nc")
        assert old.variables.keys() <= new.variables.keys(), name
        for key in old.variables.keys() - FREE:
            assert (new[key].dims, new[key].units) == (old[key].dims, old[key].units), key
            if old[key].dtype.kind == "f":
                np.testing.assert_allclose(new[key], old[key], rtol=1e-3, atol=1e-3, err_msg=key)
            else:
                np.testing.assert_array_equal(new[key], old[key], err_msg=key)
    return stored


def test_a_results_folder_of_the_second_release_opens_and_takes_a_further_run(command, tmp_path):
    stored = assert_kept_by_a_further_run(command, shutil.copytree(SECOND_RELEASE, tmp_path / "copy"))
    assert stored.keys() == {"states", "solvated", "perturbed", "charges"}


@pytest.mark.usefixtures("without_snakemake")
def test_a_results_folder_of_the_third_release_opens_and_takes_a_further_run(command, tmp_path):
    copy = shutil.copytree(THIRD_RELEASE, tmp_path / "copy")
    study = copy / "study.yaml"
    study.write_text(study.read_text().replace("method: resonance", "method: resonance, fit: density"))
    columns = {path: read_csv(path)[0].keys() for path in copy.glob("folder/study/tables/*.csv")}
    stored = assert_kept_by_a_further_run(command, copy)
    for path, old in columns.items():
        assert old <= read_csv(path)[0].keys(), path.name
    assert stored.keys() == {"structures", "stretched", "localised", "fragments", "diabatic", "projected", "charges"}


@pytest.mark.usefixtures("without_snakemake")
def test_a_results_folder_opens_and_takes_a_further_run(command, tmp_path):
    copy = shutil.copytree(RELEASE, tmp_path / "copy")
    with (copy / "study.yaml").open("a") as study:
        study.write(
            "  reuse: {molecule: {atoms: H 0 0 0; H 0 0 0.74}, method: response, probe: null,"
            f" parameters: '{RELEASE}/folder/study/parameters/fit/fit.yaml'}}\n"
        )
    stored = assert_kept_by_a_further_run(command, copy)
    reused = store.read(copy / "folder/study/data/reuse.nc")
    np.testing.assert_allclose(reused.alpha, stored["fit"].alpha, rtol=1e-8, atol=1e-10)
