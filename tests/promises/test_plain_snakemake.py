"""The top-level Snakefile, in a copy of the workflow, as someone who knows only Snakemake would run it."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest
from mesomer.core.locations import ROOT
from mesomer.io import store
from mesomer.runner.requests import papers
from mesomer.runner.standalone import PlainRun
from mesomer.studies.job import FAILURES


@pytest.fixture
def snakemake(tmp_path):
    shutil.copy(ROOT / "Snakefile", tmp_path)
    for name in ("config", "profiles", "workflow"):
        shutil.copytree(ROOT / name, tmp_path / name)

    def run(*arguments, every_paper=False):
        if not every_paper:
            # Planning the other four would take longer than all else.
            (tmp_path / "config/config.yaml").write_text(
                json.dumps({"papers": {"morales2009": papers()["morales2009"]}})
            )
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "workflow")}
        command = [sys.executable, "-m", "snakemake", *arguments]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


def test_the_default_target_is_every_paper_and_a_dry_run_writes_no_results(snakemake, tmp_path):
    planned = snakemake("-n", every_paper=True)
    assert set(re.findall(r"output: (\w+)/summary.json", planned)) == set(papers())
    assert "output: report.html" in planned
    assert not (tmp_path / "results").exists()


@pytest.mark.parametrize("flag", ["--rulegraph", pytest.param("--dag", marks=pytest.mark.exhaustive)])
def test_a_graph_is_all_that_is_printed(flag, snakemake):
    graph = snakemake("results/morales2009", flag)
    assert graph.startswith("digraph") and graph.rstrip().endswith("}")
    assert {"solve", "collect", "present"} <= set(re.findall(r'label = "(\w+)', graph))


def test_one_file_in_either_spelling_and_then_a_job_as_a_cluster_starts_it(snakemake, tmp_path):
    snakemake("-c", "2", "results/morales2009/data/hf_ce.nc", "morales2009/data/hf_gce.nc")
    folder = tmp_path / "results/morales2009/data"
    assert sorted(path.name for path in folder.iterdir()) == ["hf_ce.nc", "hf_gce.nc"]
    charges = store.read(folder / "hf_ce.nc").charges
    assert charges.sum("atom").values == pytest.approx(0, abs=1e-9) and charges.sel(atom="H2").min() > 0.1

    (folder / "hf_ce.nc").unlink()
    snakemake("--mode", "subprocess", "-c", "1", "--target-jobs", "collect:study=morales2009,calculation=hf_ce")
    assert store.read(folder / "hf_ce.nc").charges.equals(charges)


def test_what_a_target_stands_for_and_how_a_run_ends(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    two = {name: papers()[name] for name in ("morales2009", "york1995")}
    monkeypatch.setattr("mesomer.runner.requests.papers", lambda: two)
    monkeypatch.setattr("mesomer.runner.standalone.ROOT", tmp_path)
    results, figure = tmp_path / "results", "results/morales2009/figures/fig9.png"
    (results / "york1995").mkdir(parents=True)
    (results / "york1995/summary.json").write_text("{}")
    run = PlainRun({}, [figure, str(results / "scorecard.csv"), "all", "nothing", "-R", "york1995"], False, False)
    assert run.aliases == {
        figure: ["morales2009/summary.json"],
        str(results / "scorecard.csv"): ["scorecard.csv"],
        "york1995": ["york1995/summary.json"],
    }
    assert not (results / "york1995/summary.json").exists()
    (results / "scorecard.csv").touch()
    assert f"makes no file {figure}" in run.conclude()
    (results / FAILURES).mkdir()
    (results / FAILURES / "a case").touch()
    assert "Cases that failed: 1" in run.conclude()


def test_the_catalogue_s_snakefile_has_every_rule_that_a_release_had(snakemake):
    released = {"all", "reference", "integrals", "solve", "project", "collect", "present", "score", "report"}
    listed = snakemake("--snakefile", "workflow/Snakefile", "--list-rules")
    assert released <= set(re.findall(r"^\w+", listed, re.MULTILINE))
