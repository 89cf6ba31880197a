"""The path through orthonormal orbitals, against the one through nonorthogonal strings and against PySCF."""

import json
from dataclasses import replace

import numpy as np
import pytest
from decks import deck
from mesomer import InputError, project, to_pyscf, valence_bond
from mesomer.analyses.vb.decks.deck import parse_xmi
from mesomer.analyses.vb.optimisation import solve_problem
from mesomer.chemistry.ci.expansion import complete_expansion, compound, subsets
from mesomer.chemistry.nonorthogonal.evaluators import StringEnergy
from mesomer.chemistry.nonorthogonal.model import Model, Orbital, Support
from mesomer.chemistry.nonorthogonal.orthogonal import OrthogonalEnergy
from mesomer.chemistry.nonorthogonal.space import StructureSpace, with_inactive_pairs
from mesomer.chemistry.nonorthogonal.structures import Structure, count_structures, rumer_structures
from mesomer.core.integrals.hamiltonian import build_hamiltonian
from molecules import WATER, build, xyz
from pyscf import fci, mcscf, scf


def ring(count, radius=None):
    places = (radius or 0.6 / np.sin(np.pi / count)) * np.exp(2j * np.pi * np.arange(count) / count)
    return "; ".join(f"H {z.real:.8f} {z.imag:.8f} 0" for z in places)


def bonds(count):
    return "-".join(map(str, [*range(1, count + 1), 1]))


def test_minors():
    matrix = np.random.default_rng(0).normal(size=(5, 6))
    expected = [[np.linalg.det(matrix[np.ix_(rows, columns)]) for columns in subsets(6, 3)] for rows in subsets(5, 3)]
    assert compound(matrix, 3) == pytest.approx(np.array(expected))


@pytest.mark.parametrize("electrons", [(3, 3), (4, 3), (4, 2), (3, 0)])
def test_the_spin_functions_are_orthonormal_and_pure(electrons):
    expansion, unpaired = complete_expansion(6, electrons), electrons[0] - electrons[1]
    vector = np.random.default_rng(1).normal(size=len(expansion))
    amplitudes = expansion.forward(vector / np.linalg.norm(vector))
    assert len(expansion) == count_structures(6, sum(electrons), unpaired)
    assert expansion.adjoint(amplitudes) == pytest.approx(vector / np.linalg.norm(vector))
    assert fci.spin_square(amplitudes, 6, electrons)[0] == pytest.approx(unpaired * (unpaired + 2) / 4, abs=1e-10)


REDUNDANT = [*rumer_structures(5, 4), Structure((), ((0, 2), (1, 3)))]


@pytest.mark.parametrize(
    ("charge", "spin", "structures", "roots"),
    [
        (0, 0, list(rumer_structures(5, 6)), (1.0,)),
        (0, 0, list(rumer_structures(5, 6)), (0.3, 0.0, 0.7)),
        (1, 1, list(rumer_structures(5, 5, 1)), (0.0, 1.0)),
        (0, 2, list(rumer_structures(5, 4, 2)), (1.0,)),
        (0, 0, list(rumer_structures(6, 6, 0, [0, 1])), (1.0,)),
        (1, 1, list(rumer_structures(5, 5, 1, [0, 2])), (0.5, 0.5)),
        (0, 0, REDUNDANT, (1.0,)),
        (0, 2, StructureSpace(4, 5, 1, None, 0, 1), (1.0,)),
    ],
)
def test_both_paths_give_the_same_energy_gradient_and_weights(charge, spin, structures, roots):
    mol = to_pyscf(build(WATER, charge, spin + 1), "6-31g")
    integrals, first = build_hamiltonian(mol), structures[0]
    core = (mol.nelectron - 2 * len(first.doubles) - len(first.singles)) // 2
    size = core + 1 + max(max(structure.orbitals) for structure in structures)
    table = tuple(Orbital(Support(np.eye(mol.nao), (0,)), index >= core) for index in range(size))
    model = Model(mol, table, with_inactive_pairs(structures, core), roots)
    mixing = np.eye(mol.nao, size) + 0.15 * np.random.default_rng(2).normal(size=(mol.nao, size))
    orbitals = scf.RHF(mol).run().mo_coeff @ mixing
    fast = OrthogonalEnergy(model, integrals)(orbitals)
    slow = StringEnergy(replace(model, structures=list(model.structures)), integrals)(orbitals)
    root = len(roots) - 1
    assert fast.energy == pytest.approx(slow.energy, abs=1e-8)
    assert fast.gradient == pytest.approx(slow.gradient, abs=1e-4)
    assert fast.density == pytest.approx(slow.density, abs=1e-4)
    assert fast.states[:, root] == pytest.approx(slow.states[:, root], abs=1e-4)
    assert fast.hamiltonian == pytest.approx(slow.hamiltonian, abs=1e-6)
    assert fast.overlap == pytest.approx(slow.overlap, abs=1e-9)
    for kind, values in slow.all_weights(root).items():
        assert fast.all_weights(root)[kind] == pytest.approx(values, abs=1e-4), kind


@pytest.mark.parametrize(("multiplicity", "root"), [(1, 0), (1, 1), (3, 0)])
def test_a_large_complete_set_in_a_minimal_basis_is_full_ci(multiplicity, root):
    chain = "; ".join(f"H 0 0 {1.1 * k}" for k in range(9))
    mol = to_pyscf(build(chain, 1, multiplicity), "sto-3g")
    result = valence_bond(mol, active="1-2-3-4-5-6-7-8-9", root=root)
    solver = fci.FCI(scf.RHF(mol).run(), singlet=multiplicity == 1)
    assert result.energy == pytest.approx(solver.kernel(nroots=2)[0][root], abs=1e-7)
    assert result.structure_count == count_structures(9, 8, multiplicity - 1) > len(result.structures)
    assert result.weights_by_pairs.sum() == pytest.approx(1)


def test_the_leading_structures_are_those_of_the_written_out_set(monkeypatch):
    mol = to_pyscf(build(ring(6)), "6-31g")
    whole = valence_bond(mol, active=bonds(6))
    monkeypatch.setattr("mesomer.analyses.vb.setup.selection.MAX_STRUCTURES", 100)
    monkeypatch.setattr("mesomer.analyses.vb.interpret.leading.MOST_LISTED", 12)
    leading = valence_bond(mol, active=bonds(6))
    assert leading.energy == pytest.approx(whole.energy, abs=1e-8)
    assert leading.weights_by_pairs == pytest.approx(whole.weights_by_pairs, abs=1e-4)
    places = [whole.structures.index(text) for text in leading.structures]
    assert leading.weights["chirgwin_coulson"] == pytest.approx(whole.weights["chirgwin_coulson"][places], abs=1e-4)
    assert np.abs(leading.coefficients) == pytest.approx(np.abs(whole.coefficients[places]), abs=1e-4)
    assert sorted(map(len, leading.equivalent_structures)) == [2, 3, 12]


def test_the_command_prints_a_large_set_readably(command, write):
    arguments = ["vb", write("h10.xyz", xyz(ring(10))), "--active", bonds(10), "--basis", "sto-3g", "--threads", 1]
    status, output, error = command(*arguments)
    assert (status, "19404 structures" in output, "alike" in output, len(output.splitlines()) < 45) == (0, *[True] * 3)
    assert "Löwdin" in error and "left out" in error
    data = json.loads(command(*arguments, "--json")[1])
    assert (data["structure_count"], list(data["weights"]), len(data["weights_by_pairs"])) == (
        19404,
        ["chirgwin_coulson"],
        6,
    )


@pytest.mark.parametrize("structures", ["all", "ionic:0-2"])
def test_a_projection_on_a_large_set(structures, monkeypatch):
    monkeypatch.setattr("mesomer.analyses.vb.setup.selection.MAX_STRUCTURES", 100)
    mol = to_pyscf(build(ring(6)), "sto-3g")
    (state,) = project(mcscf.CASCI(scf.RHF(mol).run(), 6, 6).run(), active=bonds(6), structures=structures)
    vbscf = valence_bond(mol, active=bonds(6), structures=structures)
    assert state.eigenvalue == pytest.approx(vbscf.energy, abs=1e-7)
    assert state.weights_by_pairs.sum() == pytest.approx(1)
    if structures == "all":
        assert (state.tau, state.energy) == pytest.approx((1, state.reference_energy), abs=1e-7)
        assert state.weights_by_pairs == pytest.approx(vbscf.weights_by_pairs, abs=1e-4)
    else:
        assert 0.9 < state.tau < 0.99999
        assert vbscf.energy < state.energy < vbscf.energy + 0.02


def test_orbitals_that_share_a_support_get_weights_that_do_not_depend_on_the_start():
    ctrl = "str=full nao=4 nae=4 basis=6-31g orbtyp=hao"
    problem = parse_xmi(deck("Be 0 0 0; H 0 0 1.3; H 0 0 -1.3", ctrl, orb="1*5; 1; 1; 2; 1; 3"), "BeH2")
    first = solve_problem(problem)
    mixed = first.orbitals.copy()
    mixed[:, 1] += 0.4 * mixed[:, 3]
    again = solve_problem(problem, restart=mixed)
    assert again.weights["chirgwin_coulson"] == pytest.approx(first.weights["chirgwin_coulson"], abs=1e-4)


def test_a_space_that_cannot_fit_is_refused_with_its_size():
    with pytest.raises(InputError, match=r"20 active orbitals would need about .* GiB.*fewer atoms"):
        valence_bond(to_pyscf(build("; ".join(f"C {1.4 * k} 0 0" for k in range(20))), "sto-3g"), pi=True)
