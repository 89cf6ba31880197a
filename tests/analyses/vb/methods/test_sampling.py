"""VB-QMC, against the function that it samples and against exact energies."""

import numpy as np
import pytest
from mesomer import CalculationError, to_pyscf, valence_bond
from mesomer.analyses.vb.methods.trial import Trial, estimate
from mesomer.io import store
from molecules import build, diatomic
from pyscf import gto

H2 = to_pyscf(diatomic("H", "H", 0.741), "6-31g")
# Kołos and Wolniewicz, J. Chem. Phys. 1968, 49, 404.
EXACT = -1.17447


@pytest.mark.parametrize(
    ("mol", "active", "reference"),
    [
        (H2, "1-2", "vbscf"),
        (to_pyscf(build("H 0 0 0; H 0 0 .9; H 0 0 1.9"), "6-31g"), "1-2 2-3", "vbscf"),
        (to_pyscf(build("H 0 0 0; H 0 0 .8; He 0 1.3 0"), "6-31g"), "1-2", "l-bovb"),
    ],
    ids=["pair", "radical", "breathing core"],
)
def test_without_a_jastrow_factor_the_samples_give_the_reference(mol, active, reference):
    plain = valence_bond(mol, reference, active=active)
    sampled = valence_bond(mol, "vb-qmc", active=active, reference=reference, jastrow=False, samples=20_000)
    assert sampled.reference_energy == pytest.approx(plain.energy, abs=1e-7)
    assert abs(sampled.energy - plain.energy) < 4 * sampled.energy_error < 0.3
    misses = sampled.weights["chirgwin_coulson"] - plain.weights["chirgwin_coulson"]
    assert np.all(np.abs(misses) < 4 * sampled.weight_errors + 1e-9)
    assert sampled.weight_errors.max() < 0.03


def test_a_jastrow_factor_leads_towards_the_exact_energy():
    result = valence_bond(H2, "vb-qmc", bond=(1, 2), samples=20_000)
    assert EXACT - 3 * result.energy_error < result.energy < result.reference_energy - 4 * result.energy_error
    assert result.weights["chirgwin_coulson"].sum() == pytest.approx(1)
    assert result.coefficients @ result.overlap @ result.coefficients == pytest.approx(1)


def test_one_electron_outside_a_core_needs_no_factor():
    result = valence_bond(to_pyscf(build("Li 0 0 0"), "ccecp-cc-pvdz"), "vb-qmc", active="1.", samples=2000)
    assert abs(result.energy - result.mean_field_energy) < 4 * result.energy_error < 0.01
    assert "without" in result.correlation


def test_a_seed_fixes_the_result_and_leaves_the_caller_s_generator_alone():
    state = np.random.get_state()[1].copy()  # noqa: NPY002
    energies = [valence_bond(H2, "vb-qmc", bond=(1, 2), jastrow=False, samples=1000, seed=s).energy for s in (1, 1, 2)]
    assert energies[0] == energies[1] != energies[2]
    assert np.array_equal(np.random.get_state()[1], state)  # noqa: NPY002


def test_a_factor_that_raises_the_energy_is_no_result():
    trial = Trial(*[np.ones(1)] * 6, np.zeros((0, 2)))
    with pytest.raises(CalculationError, match="did not converge"):
        estimate(trial, [np.array([[-1.0, 1], [-1.001, 1]])], -1.1)


@pytest.mark.usefixtures("without_snakemake")
def test_a_study_adds_runs_to_those_that_are_done(command, write, tmp_path):
    study = "calculations: {h2: {molecule: {atoms: H 0 0 0; H 0 0 0.741}, active: 1-2, method: vb-qmc, samples: 4000, "
    results = []
    for runs in (1, 3):
        assert command("run", write("s.yaml", f"{study}runs: {runs}}}}}"), "-o", tmp_path / "out")[0] == 0
        stamps = {path: path.stat().st_mtime_ns for path in tmp_path.glob("out/_jobs/project/run-*.nc")}
        results.append((stamps, store.read(tmp_path / "out/s/data/h2.nc")))
    (first, few), (second, more) = results
    assert (len(second), first.items() <= second.items()) == (3, True)
    assert more.energy_error < few.energy_error
    assert more.energy != few.energy
    assert EXACT - 4 * more.energy_error < more.energy < more.reference_energy


def test_a_core_potential_reaches_an_atom_with_a_label():
    mol = gto.M(atom="H1 0 0 0; Cl2 0 0 1.28", basis="lanl2dz", ecp={"Cl": "lanl2dz"}, verbose=0)
    sampled = valence_bond(mol, "vb-qmc", bond=(1, 2), jastrow=False, samples=2000)
    assert sampled.reference_energy == pytest.approx(-15.29, abs=0.01)
    assert abs(sampled.energy - sampled.reference_energy) < 4 * sampled.energy_error < 0.5
