import mesomer
import numpy as np
import pytest
from mesomer import InputError, NotConvergedError, to_pyscf, valence_bond
from mesomer.analyses.vb.optimisation import solve_problem
from mesomer.analyses.vb.path import solve_path
from mesomer.analyses.vb.prepare import set_up
from mesomer.analyses.vb.request import Request
from mesomer.analyses.vb.setup.record import SetupRecord
from mesomer.analyses.vb.summary import summarise
from mesomer.analyses.vb.table import METHODS
from mesomer.chemistry.mo.gvb import gvb_curve
from mesomer.chemistry.mo.scf import hartree_fock
from mesomer.chemistry.nonorthogonal.optimise import Monitor, optimise
from mesomer.core.integrals.hamiltonian import build_hamiltonian
from mesomer.studies.methods.vb.requests import request_for
from molecules import ALLYL, ETHENE, METHANOL, OZONE, WATER, build, diatomic, scrambled
from pyscf import gto, mcscf, scf


def atom_energy(symbol, basis):
    return hartree_fock(to_pyscf(build(f"{symbol} 0 0 0"), basis)).e_tot


def test_each_public_name_is_our_documented_function_or_class_of_that_name():
    star = {}
    exec("from mesomer import *", star)
    assert star.keys() - {"__builtins__"} == set(mesomer.__all__) == set(dir(mesomer)) - {"__version__"}
    for name in mesomer.__all__:
        assert (star[name].__name__, star[name].__module__.partition(".")[0]) == (name, "mesomer")
        assert star[name].__doc__ and not star[name].__doc__.startswith(f"{name}(")


@pytest.mark.parametrize(
    ("molecule", "basis", "method", "energy", "weights"),
    [
        (("H", "H", 0.75), "def2-tzvp", "l-bovb", -1.15094442, [0.7601, 0.11995, 0.11995]),
        (("H", "H", 0.75), "def2-tzvp", "coulson-fischer", -1.15111307, [1]),
        (("F", "F", 1.43), "6-31g*", "l-bovb", -198.77217589, [0.70252, 0.14874, 0.14874]),
        (("F", "H", 0.917), "6-31g**", "d-bovb", -100.04660629, [0.52797, 0.40348, 0.06855]),
    ],
)
def test_other_programs_results_in_any_orientation(molecule, basis, method, energy, weights):
    """H2: XMVB 3.2.1, from github.com/Usu171/blog. F2 and HF: an independent implementation. Cartesian functions."""
    turned, order = scrambled(diatomic(*molecule), 5)
    result = valence_bond(to_pyscf(turned, basis, cartesian=True), method, bond=np.argsort(order) + 1)
    assert result.energy == pytest.approx(energy, abs=1e-6)
    assert result.weights["chirgwin_coulson"] == pytest.approx(weights, abs=1e-3)
    assert result.warnings == []
    assert [values.sum() for values in result.weights.values()] == pytest.approx([1] * 5)


@pytest.mark.parametrize(
    ("atoms", "method", "bond"), [(OZONE, "l-bovb", None), (ALLYL, "vbscf", None), (METHANOL, "vbscf", (0, 1))]
)
def test_orientation_and_atom_order_do_not_matter(atoms, method, bond):
    results = []
    for seed in (1, 2):
        molecule, order = scrambled(build(atoms), seed)
        active = {"bond": np.argsort(order)[list(bond)] + 1} if bond else {"pi": True}
        results.append(valence_bond(to_pyscf(molecule, "3-21g*"), method, **active))
    assert results[0].energy == pytest.approx(results[1].energy, abs=1e-6)
    assert sorted(results[0].weights["lowdin"]) == pytest.approx(sorted(results[1].weights["lowdin"]), abs=1e-3)


def test_gvb_is_casscf_of_the_pair():
    mol = to_pyscf(diatomic("F", "H", 1.3), "6-31g")
    assert valence_bond(mol, "gvb", bond=(1, 2)).energy == pytest.approx(gvb_curve([mol], (0, 1))[0].energy, abs=1e-6)


def test_minimal_basis_pi_vbscf_is_casscf():
    mol = to_pyscf(build(ETHENE), "sto-3g")
    assert valence_bond(mol, pi=True).energy == pytest.approx(
        mcscf.CASSCF(scf.RHF(mol).run(), 2, 2).kernel()[0], abs=1e-6
    )


@pytest.mark.parametrize(
    ("first", "second", "method"), [("F", "F", "sd-bovb"), ("H", "F", "l-bovb"), ("Na", "Cl", "vbscf")]
)
def test_a_scan_dissociates_to_the_atoms(first, second, method):
    normal = 2.4 if first == "Na" else 1.2
    mols = [to_pyscf(diatomic(first, second, normal * stretch), "6-31g") for stretch in (1, 1.5, 2.5, 8)]
    far = dict(solve_path(mols, Request(method, bond=(1, 2))))[3]
    assert far.energy == pytest.approx(atom_energy(first, "6-31g") + atom_energy(second, "6-31g"), abs=5e-6)
    assert valence_bond(mols[3], method, bond=(1, 2)).energy == pytest.approx(far.energy, abs=1e-6)


@pytest.mark.parametrize(
    ("molecule", "count"),
    [(diatomic("F", "F", 1.9, -1), 2), (diatomic("H", "H", 1.2, 0, 3), 1), (diatomic("O", "H", 0.97), 3)],
)
def test_open_shells_lie_near_rohf(molecule, count):
    mol = to_pyscf(molecule, "6-31g")
    result = valence_bond(mol, bond=(1, 2))
    assert len(result.structures) == count
    assert result.energy == pytest.approx(hartree_fock(mol).e_tot, abs=0.025)


def test_the_ladder_descends_in_a_polyatomic():
    mol = to_pyscf(build(WATER), "6-31g")
    energies = [
        valence_bond(mol, method, bond=(1, 2)).energy for method in ("hl", "vbscf", "l-bovb", "d-bovb", "sd-bovb")
    ]
    assert np.all(np.diff(energies) < -1e-4), "every stage lowers the energy"


def test_the_covalent_diabatic_state_is_heitler_london():
    mol = to_pyscf(diatomic("F", "F", 1.43), "6-31g")
    result = valence_bond(mol, "l-bovb", bond=(1, 2), diabatic=[[1]])
    assert result.resonance_energies[1,] == pytest.approx(
        valence_bond(mol, "hl", bond=(1, 2)).energy - result.energy, abs=1e-7
    )


def test_a_redundant_structure_changes_nothing_and_is_reported():
    mol = to_pyscf(build(ALLYL), "sto-3g")
    two, three = (valence_bond(mol, pi=True, structures=["1-2 3.", "C2-C3 C1.", "1-3 2."][:n]) for n in (2, 3))
    assert three.energy == pytest.approx(two.energy, abs=1e-7)
    assert three.warning_codes[0] == "dependent-structures"


def test_non_convergence_is_an_error_that_can_be_restarted():
    mol = to_pyscf(diatomic("F", "F", 1.43), "6-31g")
    with pytest.raises(NotConvergedError) as stop:
        valence_bond(mol, "l-bovb", bond=(1, 2), max_iterations=3)
    again = valence_bond(mol, "l-bovb", bond=(1, 2), restart=stop.value.result.orbitals)
    assert again.energy == pytest.approx(valence_bond(mol, "l-bovb", bond=(1, 2)).energy, abs=1e-7)
    with pytest.raises(InputError, match="same molecule, basis, method and region"):
        valence_bond(mol, bond=(1, 2), restart=again.orbitals)


def test_a_collapsed_solution_is_reported():
    mol = to_pyscf(diatomic("H", "H", 0.75), "def2-tzvp", cartesian=True)
    model, integrals = valence_bond(mol, "l-bovb", bond=(1, 2)).wave_function.model, build_hamiltonian(mol)
    starts = (model.confine(np.random.default_rng(seed).normal(size=(mol.nao, 4))) for seed in range(8))
    collapsed = min(
        (optimise(model, integrals, start, Monitor(), "") for start in starts), key=lambda o: o.evaluation.energy
    )
    assert collapsed.evaluation.energy < -1.152
    assert summarise(METHODS["l-bovb"], collapsed, 0, SetupRecord(), None).warnings


@pytest.mark.parametrize(
    ("atoms", "options", "message"),
    [
        (WATER, {"pi": True}, "no π system"),
        (WATER, {"bond": (2, 3)}, "H2 is bonded to O1"),
        (WATER, {}, "choose what is active"),
        ("He 0 0 0; He 0 0 1", {"bond": (1, 2)}, "share no σ bond"),
        (OZONE, {"pi": True, "structures": "1-2 4:"}, 'no active orbital "4"'),
        (OZONE, {"pi": True, "root": 6}, "root 6"),
    ],
)
def test_refusals(atoms, options, message):
    with pytest.raises(InputError, match=message):
        valence_bond(to_pyscf(build(atoms), "sto-3g"), **options)


def test_a_scan_with_delocalised_pairs_reaches_the_radicals():
    peroxide = build("O 0 .73 -.05; O 0 -.73 -.05; H .82 .9 .44; H -.82 -.9 .44")
    mols = [to_pyscf(peroxide.with_bond_length(0, 1, distance), "6-31g") for distance in (2.76, 60)]
    end = dict(solve_path(mols, Request(bond=(1, 2), inactive="delocalised")))[1]
    assert end.energy == pytest.approx(2 * scf.ROHF(to_pyscf(peroxide.part([0, 2]), "6-31g")).kernel(), abs=2e-5)


METHANE = "C 0 0 0; H .63 .63 .63; H -.63 -.63 .63; H -.63 .63 -.63; H .63 -.63 -.63"


def test_the_higher_bovb_levels_keep_the_meaning_of_a_polyatomic_bond():
    mol = to_pyscf(build(METHANE), "6-31g*")
    local, split, both = (valence_bond(mol, method, bond=(1, 2)) for method in ("l-bovb", "sl-bovb", "sd-bovb"))
    assert local.energy > split.energy > both.energy
    for result in (split, both):
        assert result.weights["chirgwin_coulson"] == pytest.approx(local.weights["chirgwin_coulson"], abs=0.03)
        assert not result.warnings
    again = valence_bond(mol, "sd-bovb", bond=(1, 2), restart=both.orbitals, diabatic=[[1]])
    assert again.energy == pytest.approx(both.energy, abs=2e-6)
    assert again.resonance_energies[(1,)] > 0
    with pytest.raises(NotConvergedError) as stop:
        valence_bond(mol, "sl-bovb", bond=(1, 2), max_iterations=3)
    resumed = valence_bond(mol, "sl-bovb", bond=(1, 2), restart=stop.value.result.orbitals)
    assert resumed.energy == pytest.approx(split.energy, abs=2e-6)


def test_the_minor_structures_of_a_stretched_bond_do_not_turn_into_correlation():
    peroxide = build("O 0 .73 -.05; O 0 -.73 -.05; H .82 .9 .44; H -.82 -.9 .44")
    mol = to_pyscf(peroxide.with_bond_length(0, 1, 5.7), "6-31g")
    local, delocalised = (valence_bond(mol, method, bond=(1, 2)) for method in ("l-bovb", "d-bovb"))
    assert 0 < local.energy - delocalised.energy < 2e-3
    assert delocalised.weights["chirgwin_coulson"].min() > 0


def test_a_radical_of_the_bond_is_not_taken_for_one_outside_it():
    with pytest.raises(InputError, match="it must hold 2 electrons"):
        valence_bond(to_pyscf(diatomic("O", "H", 0.97), "sto-3g"), bond=(1, 2), structures=["1: 2.", "2: 1."])


def test_inactive_orbitals_that_swallow_an_active_one_are_reported():
    active = {"fragments": {"a": {"atoms": [1]}, "b": {"atoms": [2]}, "both": {"atoms": [1, 2]}}, "in_plane": False}
    request = request_for("vbscf", active | {"inactive": {"both": 4}, "orbitals": ["a", "b"]})
    result = solve_problem(*set_up(to_pyscf(diatomic("H", "F", 0.92), "6-31g*"), request))
    assert result.warning_codes[0] == "sliding-orbital"


@pytest.mark.parametrize(("molecule", "radicals"), [(("O", "H", 0.97), "O1b."), (("O", "O", 1.21, 0, 3), "O1b. O2b.")])
def test_the_printed_structures_of_a_radical_can_be_given_back(molecule, radicals):
    mol = to_pyscf(diatomic(*molecule), "6-31g")
    first = valence_bond(mol, bond=(1, 2))
    assert first.structures[0].endswith(radicals)
    assert valence_bond(mol, bond=(1, 2), structures=first.structures).energy == pytest.approx(first.energy, abs=1e-8)


def test_density_fitting_is_close_to_the_exact_integrals():
    mol = to_pyscf(build(OZONE), "cc-pvdz")
    exact, fitted = (valence_bond(mol, pi=True, density_fitting=flag) for flag in (False, True))
    assert 1e-7 < abs(fitted.energy - exact.energy) < 1e-3
    assert fitted.weights["chirgwin_coulson"] == pytest.approx(exact.weights["chirgwin_coulson"], abs=1e-3)


def test_more_beta_electrons_than_alpha_are_the_same_state():
    up, down = (gto.M(atom="H 0 0 0; H 0 0 1.2", basis="6-31g", spin=spin, verbose=0) for spin in (2, -2))
    assert valence_bond(down, bond=(1, 2)).energy == pytest.approx(valence_bond(up, bond=(1, 2)).energy)
    assert down.spin == -2
