"""Scans and reactions."""

import numpy as np
import pytest
from mesomer import CalculationError, InputError, to_pyscf, valence_bond
from mesomer.analyses.vb.optimisation import solve_problem
from mesomer.analyses.vb.path import plan_path, solve_path
from mesomer.analyses.vb.request import Request
from mesomer.studies.methods.vb.tasks import vb
from molecules import build, diatomic
from pyscf import scf


def abstraction(shift, basis="sto-3g"):
    """H + CH4, from the reactants at -1 to the products at 1."""
    old, new = 1.4 + 0.8 * shift + 0.5 * shift**2, 0.93 - 0.8 * shift + 0.61 * shift**2
    low = -0.18 + 0.18 * shift
    atoms = f"C 0 0 0; H 0 0 {old}; H 0 0 {old + new}; H 1.05 0 {low}; H -.525 .9093 {low}; H -.525 -.9093 {low}"
    return to_pyscf(build(atoms), basis)


def test_a_reaction_finds_its_bonds_and_its_two_diabatic_states():
    mols = [abstraction(shift) for shift in np.linspace(-1, 1, 5)]
    path = plan_path(mols, Request(active="reacting"))
    results = dict(path.solve(list(path.diabatic.values())))
    texts = {
        name: {results[0].structures[n - 1].partition(" [")[0] for n in numbers}
        for name, numbers in path.diabatic.items()
    }
    assert texts == {"reactants": {"C1-H2 H3.", "C1: H3.", "H2: H3."}, "products": {"H2-H3 C1.", "H2: C1.", "H3: C1."}}
    gaps = np.array([list(results[index].resonance_energies.values()) for index in range(5)])
    assert np.all(np.diff(gaps[:, 0]) > 0) and np.all(np.diff(gaps[:, 1]) < 0)
    assert max(gaps[0, 0], gaps[-1, 1]) < 2e-3
    assert results[1].energy == pytest.approx(valence_bond(mols[1], active="1-2 2-3").energy, abs=1e-7)


def test_a_pi_bond_that_gives_way_to_a_sigma_bond_is_found():
    def addition(height, bend):
        ends = f"H -.56 .92 {-bend}; H -.56 -.92 {-bend}; H {1.89 + bend / 3} .92 0; H {1.89 + bend / 3} -.92 0"
        return to_pyscf(build(f"C 0 0 0; C {1.33 + bend / 3} 0 0; H {-0.3 * height} 0 {height}; {ends}"), "sto-3g")

    path = plan_path([addition(2.8, 0), addition(1.8, 0.15), addition(1.05, 0.45)], Request(active="reacting"))
    result = next(path.solve())[1]
    assert result.active["electrons"] == len(result.active["orbitals"]) == 3
    assert result.structures[path.diabatic["reactants"][0] - 1] == "C1-C2 H3."
    assert result.structures[path.diabatic["products"][0] - 1] == "C1-H3 C2."


def test_a_path_on_which_nothing_reacts_is_refused():
    with pytest.raises(InputError, match="no bond forms or breaks"):
        plan_path([abstraction(-1), abstraction(-0.95)], Request(active="reacting"))


def fourth_differences(mols, request):
    energies = dict(solve_path(mols, request))
    return np.abs(np.diff([energies[index].energy for index in range(len(mols))], 4))


def test_the_curve_of_a_triple_bond_is_smooth_where_its_guide_stops():
    mols = [to_pyscf(diatomic("C", "O", length), "6-31g") for length in np.arange(1.4, 1.75, 0.05)]
    assert fourth_differences(mols, Request(active="1#2", structures="ionic:0-1")).max() < 3e-4


def test_a_delocalised_curve_has_no_step_where_the_ionic_structures_fade():
    peroxide = build("O 0 .73 -.05; O 0 -.73 -.05; H .82 .9 .44; H -.82 -.9 .44")
    mols = [to_pyscf(peroxide.with_bond_length(0, 1, length), "6-31g") for length in np.arange(3.5, 4.25, 0.12)]
    assert fourth_differences(mols, Request("d-bovb", bond=(1, 2))).max() < 1e-4


def test_a_polar_triple_bond_ends_at_two_atoms():
    """There oxygen's σ pair is always doubly occupied, and could trade places with carbon's 2s."""
    atoms = [scf.ROHF(to_pyscf(build(f"{symbol} 0 0 0", 0, 3), "6-31g")).kernel() for symbol in "CO"]
    result = valence_bond(to_pyscf(diatomic("C", "O", 12), "6-31g"), active="1#2")
    assert result.energy == pytest.approx(sum(atoms), abs=2e-5)


def test_the_quasi_classical_state_is_in_the_integrals_of_its_calculation():
    """A triplet of two electrons is one determinant, whose spins have no exchange to lose."""
    molecule, active = diatomic("H", "H", 1.0, 0, 3).to_dict(), {"bond": [1, 2], "in_plane": False}
    data = vb(molecule, None, "6-31g", False, {}, True, None, method="vbscf", active=active, density_fitting=True)
    assert data.quasi_classical_energy.item() == pytest.approx(data.energy.item(), abs=1e-9)


def test_a_halogen_atom_turns_its_hole_into_the_reaction():
    mols = [
        to_pyscf(build(f"Cl 0 0 0; H 0 0 {3.1 - near}; H 0 0 3.1"), "6-31g**") for near in np.linspace(0.74, 1.82, 5)
    ]
    path = plan_path(mols, Request(active="reacting"))
    results = dict(path.solve(list(path.diabatic.values())))
    gaps = np.array([list(results[index].resonance_energies.values()) for index in range(5)])
    assert {(result.active["electrons"], result.electronic_state) for result in results.values()} == {(3, "Sigma")}
    assert np.all(np.diff(gaps[:, 0]) > 0) and np.all(np.diff(gaps[:, 1]) < 0)


@pytest.mark.parametrize("active", [{"bond": [1, 2]}, {"words": "1-2"}], ids=["fragments", "hybrids"])
@pytest.mark.parametrize("failures", [1, 9])
def test_a_point_that_fails_is_tried_again_and_costs_only_itself(active, failures, monkeypatch):
    def scan():
        molecule, points = diatomic("Li", "H", 1.6).to_dict(), {"bond": [1, 2], "distances": [1.6, 1.8, 2.0]}
        return vb(molecule, points, "sto-3g", False, {}, False, None, method="vbscf", active=active)

    def fail_in_the_middle(problem, *arguments):
        if abs(
            problem.model.mol.atom_coord(1, "angstrom")[2] - problem.model.mol.atom_coord(0, "angstrom")[2] - 1.8
        ) < 0.01 and next(left, 0):
            raise CalculationError("it did not converge.")
        return solve_problem(problem, *arguments)

    expected, left = scan().energy.values, iter([1] * failures)
    monkeypatch.setattr("mesomer.analyses.vb.surface.solve_problem", fail_in_the_middle)
    data = scan()
    expected[1] = expected[1] if failures == 1 else np.nan
    assert data.energy.values == pytest.approx(expected, abs=1e-7, nan_ok=True)
    assert (data.attrs["warning_codes"] == "empty-point" and "1.8" in data.attrs["warnings"]) == (failures > 1)


@pytest.mark.exhaustive
def test_bovb_of_a_heavy_three_centre_bond_converges():
    mol = to_pyscf(build("Cl 0 0 -2.55; I 0 0 0; Cl 0 0 2.55", -1), "def2-svp")
    weights = np.sort(valence_bond(mol, "d-bovb", active="1-2 2-3").weights["chirgwin_coulson"])
    assert weights[0] == pytest.approx(weights[1], abs=1e-3)
