"""Any bonds from a few words: hybrids of fixed direction, their structure sets, labels and warnings."""

import numpy as np
import pytest
from mesomer import InputError, project, to_pyscf, valence_bond
from mesomer.analyses.vb.optimisation import solve_problem
from mesomer.analyses.vb.prepare import set_up
from mesomer.chemistry.lewis.sites import Sites
from mesomer.studies.methods.vb.requests import request_for
from molecules import ETHENE, OZONE, WATER, build, diatomic, scrambled
from pyscf import mcscf, scf

TRIFLUORIDE = "F 0 0 -1.74; F 0 0 0; F 0 0 1.74"
ABSTRACTION = "C 0 0 0; H 0 0 1.39; H 0 0 2.29; H 1.05 0 -.25; H -.525 .9093 -.25; H -.525 -.9093 -.25"
CYCLOPROPANE = (
    "C .87 0 0; C -.435 .7534 0; C -.435 -.7534 0; H 1.45 0 .91; H 1.45 0 -.91; "
    "H -.725 1.2557 .91; H -.725 1.2557 -.91; H -.725 -1.2557 .91; H -.725 -1.2557 -.91"
)
ALLENE = "C 0 0 -1.31; C 0 0 0; C 0 0 1.31; H .93 0 -1.87; H -.93 0 -1.87; H 0 .93 1.87; H 0 -.93 1.87"
DIAZOMETHANE = "C 0 0 0; N 1.3 0 0; N 2.44 0 0; H -.49 .96 0; H -.49 -.96 0"
CO2 = "O 0 0 -1.16; C 0 0 0; O 0 0 1.16"
BUTADIENE = (
    "C .174 .707 0; C -.174 -.707 0; C -.711 1.713 0; C .711 -1.713 0; H 1.234 .938 0; H -1.234 -.938 0; "
    "H -1.775 1.515 0; H 1.775 -1.515 0; H -.394 2.745 0; H .394 -2.745 0"
)


def star(centre, arm, length, hydrogens):
    """Return three arms at 120 degrees, each with hydrogens at (along, across)."""
    atoms = [centre]
    for turn in (np.exp(2j * np.pi * k / 3) for k in range(3)):
        atoms.insert(
            len(atoms) - sum(a.startswith("H") for a in atoms), f"{arm} {(length * turn).real} {(length * turn).imag} 0"
        )
        atoms += [f"H {(place * turn).real} {(place * turn).imag} 0" for place in hydrogens]
    return "; ".join(atoms)


def run(atoms, method="vbscf", basis="6-31g", charge=0, multiplicity=None, **options):
    molecule = build(atoms, charge, multiplicity) if isinstance(atoms, str) else atoms
    return valence_bond(to_pyscf(molecule, basis), method, **options)


def weight(result, text):
    (index,) = [
        k for k, label in enumerate(result.structures) if set(label.partition(" [")[0].split()) == set(text.split())
    ]
    return result.weights["chirgwin_coulson"][index]


def charges(result, text):
    return result.formal_charges[[label.partition(" [")[0] for label in result.structures].index(text)]


def advice(result):
    return result.warnings[0].advice["active"]


def test_in_a_minimal_basis_a_triple_bond_is_casscf():
    result = run(diatomic("N", "N", 1.1), basis="sto-3g", active="1#2")
    field = scf.RHF(result.mol).run()
    assert result.energy == pytest.approx(mcscf.CASSCF(field, 6, 6).kernel()[0], abs=1e-6)
    assert result.mean_field_energy == pytest.approx(field.e_tot, abs=1e-6)
    assert (len(result.structures), result.structures[0]) == (175, "N1σ-N2σ N1πa-N2πa N1πb-N2πb")
    assert result.active["electrons"] == 6
    assert result.active["orbitals"][:3] == ["N1 sigma", "N2 sigma", "N1 pi a"]
    assert weight(result, "N1σ-N2σ N1πa-N2πa N1πb:") == pytest.approx(
        weight(result, "N1σ-N2σ N1πb-N2πb N2πa:"), abs=1e-5
    )


def test_a_broken_triple_bond_is_two_atoms_and_one_bond_of_it_says_so():
    apart = diatomic("N", "N", 9)
    atom = scf.ROHF(to_pyscf(build("N 0 0 0", 0, 4), "6-31g")).kernel()
    whole = run(apart, active=advice(run(apart, bond=(1, 2))))
    assert whole.energy == pytest.approx(2 * atom, abs=1e-6)
    assert not whole.warnings


@pytest.mark.parametrize(
    ("atoms", "charge", "words"),
    [(WATER, 0, "{0}-{1} {0}-{2}"), (ETHENE, 0, "{0}={1}"), (TRIFLUORIDE, -1, "{2}-{1}-{0}")],
)
def test_orientation_and_atom_order_do_not_matter(atoms, charge, words):
    results = []
    for seed in (1, 2):
        molecule, order = scrambled(build(atoms, charge), seed)
        results.append(run(molecule, active=words.format(*np.argsort(order) + 1)))
    one, other = (np.sort(result.weights["chirgwin_coulson"]) for result in results)
    assert results[0].energy == pytest.approx(results[1].energy, abs=2e-6)
    assert one == pytest.approx(other, abs=2e-4)
    assert {sum(charges) for charges in results[0].formal_charges} == {charge}


def test_bonds_add_up():
    both = run(WATER, bond=[(1, 2), (1, 3)])
    assert both.energy == pytest.approx(run(WATER, active="H3-O1", bond=(1, 2)).energy, abs=1e-7)
    assert both.active["electrons"] == 4
    assert run(WATER, active="1-2 1-3", structures=both.structures).energy == pytest.approx(both.energy, abs=1e-7)


def test_one_leg_of_a_three_centre_bond_points_to_the_whole():
    leg = run(TRIFLUORIDE, charge=-1, bond=(1, 2))
    whole = run(TRIFLUORIDE, charge=-1, active=advice(leg))
    assert (advice(leg), whole.warnings) == ("1-2 2-3", [])
    assert charges(leg, "F1-F2") == [0, 0, -1]
    assert charges(whole, "F1: F3:") == [-1, 1, -1]
    assert weight(whole, "F1-F2 F3:") == pytest.approx(weight(whole, "F2-F3 F1:"), abs=1e-5)


@pytest.mark.parametrize(("atoms", "first"), [(ABSTRACTION, "C1-H2 H3."), ("Be 0 0 0; H 0 0 1.33", "Be1a-H2 Be1b.")])
def test_a_bond_beside_a_radical_has_two_electrons(atoms, first):
    result = run(atoms, bond=(1, 2))
    assert result.structures[0] == first
    assert result.energy < result.mean_field_energy + 0.03
    assert result.mean_field_energy == pytest.approx(scf.ROHF(result.mol).kernel(), abs=1e-6)


def test_a_bond_in_a_ring():
    result = run(CYCLOPROPANE, bond=(1, 2))
    assert result.evaluations < 30
    assert result.energy < result.mean_field_energy
    assert weight(result, "C1:") == pytest.approx(weight(result, "C2:"), abs=1e-4)


@pytest.mark.parametrize("length", [1.66, 5])
def test_a_dative_bond_is_neutral_as_a_lone_pair(length):
    top = length + 0.31
    atoms = f"N 0 0 0; B 0 0 {length}; H .95 0 -.37; H -.475 .823 -.37; H -.475 -.823 -.37; "
    result = run(atoms + f"H -1.17 0 {top}; H .585 1.013 {top}; H .585 -1.013 {top}", bond=(1, 2))
    assert (charges(result, "N1:")[:2], charges(result, "N1-B2")[:2]) == ([0, 0], [1, -1])


def test_a_lone_pair_stays_itself_in_a_hydrogen_bond():
    dimer = "O 0 0 0; H 0 0 .97; O 0 0 2.92; H .93 0 -.24; H -.49 .76 3.24; H -.49 -.76 3.24"
    result = run(dimer, basis="6-31g*", active="1-2 2-3")
    assert (result.warnings, result.evaluations < 30) == ([], True)
    assert 0 < weight(result, "H2-O3 O1:") < 0.03


def test_charges_count_the_other_pi_plane():
    assert charges(run(DIAZOMETHANE, pi=True), "C1-N2 N3:")[:3] == [0, 1, -1]
    one_plane = run(CO2, pi=True)
    assert (one_plane.formal_charges, advice(one_plane)) == (None, "pi2")
    both = run(CO2, active="pi2")
    assert both.formal_charges[np.argmax(both.weights["lowdin"] * [not any(c) for c in both.formal_charges])] == [
        0,
        0,
        0,
    ]
    assert both.active["electrons"] == 8 and set(both.warning_codes) <= {"costly-confinement"}


def test_allene_has_two_equivalent_double_bonds():
    result = run(ALLENE, pi=True)
    assert result.structures[np.argmax(result.weights["lowdin"])] == "C1-C2πa C3-C2πb"
    assert weight(result, "C3-C2πb C1:") == pytest.approx(weight(result, "C1-C2πa C3:"), abs=1e-5)


def test_the_three_bonds_of_trimethylenemethane_are_equal():
    result = run(star("C 0 0 0", "C", 1.42, [1.98 + 0.93j, 1.98 - 0.93j]), "gvb", "sto-3g", multiplicity=3, pi=True)
    assert result.weights["chirgwin_coulson"] == pytest.approx([1 / 3] * 3, abs=1e-4)


def test_the_kekule_structures_of_benzyl_are_equal(monkeypatch):
    """The weights are off by a few times the CI's residual, which is 4e-6 by default. So that is made smaller here."""
    monkeypatch.setattr("mesomer.chemistry.nonorthogonal.orthogonal.TIGHT", 1e-9)
    monkeypatch.setattr("mesomer.chemistry.nonorthogonal.optimise._SLACK_BY_GRADIENT", 1e-5)
    turns = np.exp(1j * np.pi * np.arange(6) / 3)
    places = [("C", 1.4 * turn) for turn in turns] + [("C", 2.8 + 0j), ("H", 3.36 + 0.93j), ("H", 3.36 - 0.93j)]
    atoms = "; ".join(f"{symbol} {z.real} {z.imag} 0" for symbol, z in places + [("H", 2.48 * t) for t in turns[1:]])
    result = run(atoms, basis="sto-3g", pi=True, structures="covalent")
    assert weight(result, "C1-C2 C3-C4 C5-C6 C7.") == pytest.approx(weight(result, "C1-C6 C2-C3 C4-C5 C7."), abs=1e-7)
    assert len(result.structures) == 14


@pytest.mark.parametrize("order", ["aabb", "abab", "abba"])
def test_spelled_out_orbitals_hold_the_double_bond_in_any_order(order):
    fragments = {"a": {"atoms": [1, 3, 4]}, "b": {"atoms": [2, 5, 6]}}
    active = {"fragments": fragments, "inactive": {"a": 3, "b": 3}, "orbitals": list(order), "in_plane": False}
    result = solve_problem(*set_up(to_pyscf(build(ETHENE), "sto-3g"), request_for("vbscf", active)))
    leading = result.wave_function.lewis[np.argmax(result.weights["chirgwin_coulson"])]
    assert [set(bond) for bond in leading.bonds] == [{0, 1}] * 2
    assert result.weights["chirgwin_coulson"].max() > 0.35
    assert sorted(label.split()[1] for label in result.active["orbitals"]) == ["pi", "pi", "sigma", "sigma"]


@pytest.mark.parametrize("basis", ["3-21g", "def2-svp"])
def test_a_heavy_atom_keeps_its_core_under_a_pi_system(basis):
    result = run("C 0 0 0; C 0 0 1.2; H 0 0 -1.06; I 0 0 3.19", basis=basis, pi=True)
    assert -0.04 < result.energy - result.mean_field_energy < 0


def test_a_transition_metal_bonds_with_its_d_orbitals():
    result = run(diatomic("Sc", "N", 1.69), basis="def2-svp", active="1#2")
    assert (result.active["electrons"], result.warnings) == (6, [])
    assert result.energy < result.mean_field_energy - 0.1


def test_a_quintet_stays_in_its_pi_system():
    mol = to_pyscf(build(BUTADIENE, 0, 5), "sto-3g")
    result = valence_bond(mol, pi=True)
    assert result.structures == ["C3. C1. C2. C4."]
    assert result.energy == pytest.approx(result.mean_field_energy, abs=1e-6)


def test_the_ladder_descends_and_keeps_its_meaning():
    levels = ("hl", "vbscf", "d-bovb", "sd-bovb", "vbcisd")
    results = [run(WATER, method, active="1-2") for method in levels]
    assert np.all(np.diff([result.energy for result in results]) < -1e-4), "every stage lowers the energy"
    assert all(0.5 < weight(result, "O1-H2") < 0.7 and not result.warnings for result in results[1:])
    again = run(WATER, "sd-bovb", active="1-2", restart=results[3].orbitals)
    assert again.energy == pytest.approx(results[3].energy, abs=2e-6)


def test_a_missing_structure_that_costs_much_is_reported():
    result = run(diatomic("F", "F", 1.4), bond=(1, 2), structures=["1:"])
    assert result.warning_codes[0] == "above-hartree-fock"


def test_projection_on_named_bonds():
    field = scf.RHF(to_pyscf(build(WATER), "sto-3g")).run()
    (state,) = project(mcscf.CASSCF(field, 4, 4).run(mcscf.CASSCF(field, 4, 4).sort_mo([3, 4, 6, 7])), active="1-2 1-3")
    assert state.tau > 0.999
    assert state.weights["chirgwin_coulson"] == pytest.approx(
        run(WATER, basis="sto-3g", active="1-2 1-3").weights["chirgwin_coulson"], abs=5e-3
    )


@pytest.mark.parametrize(
    ("atoms", "words", "message"),
    [
        (WATER, "1-9", "no atom 9"),
        (WATER, "1-1", "named twice"),
        (WATER, "1-2 2-1", "named twice"),
        (WATER, "1=2", "H2 has no p orbital"),
        (WATER, "C1-2", "atom 1 is O"),
        (WATER, "2:", "H2 has no lone pair"),
        (WATER, "1: 1: 1:", "no further lone pair"),
        (WATER, "1.", "no unpaired electron"),
        (WATER, "2-3", "cuts a bond in half"),
        (WATER, "1~2", "does not say what is active"),
        (WATER, " ", "nothing is active"),
        (WATER, "reacting", "needs a scan"),
        (ETHENE, "1#2", "too few orbitals.*Write 1=2"),
        (OZONE, "pi2", "no second π plane"),
        ("F 0 0 0; F 0 0 1.4", "1=2", "share no π bond"),
    ],
)
def test_nonsense_is_refused(atoms, words, message):
    with pytest.raises(InputError, match=message):
        run(atoms, basis="sto-3g", active=words)


def test_a_counter_ion_over_a_double_bond_leaves_it_a_pi_bond():
    mol = to_pyscf(
        build("C 0 .67 0; C 0 -.67 0; H .92 1.23 0; H -.92 1.23 0; H .92 -1.23 0; H -.92 -1.23 0; Li 0 0 2", 1),
        "sto-3g",
    )
    pz = np.eye(mol.nao)[:, mol.search_ao_label("C 2pz")]
    assert Sites(mol, pz, [0, 1]).kinds == ["pi", "pi"]


def test_the_pi_system_in_a_plane_has_hybrids_unless_they_are_turned_off():
    mol = to_pyscf(build("H 0 0.6 -2.05; C 0 0 -1.16; N 0 0 0; O 0 0.4 1.14"), "sto-3g")
    active = {"pi": [2, 3, 4], "in_plane": True}
    directed, pure = (set_up(mol, request_for("vbscf", active | extra))[0] for extra in ({}, {"hybrids": False}))
    assert directed.record.plan is not None
    assert pure.record.plan is None
    across = pure.start[mol.search_ao_label("px"), -3:]
    assert (pure.model.active_electrons, np.abs(across).max()) == (4, pytest.approx(0, abs=1e-6))


def test_a_frozen_core_without_correlation_gets_a_warning():
    mol = to_pyscf(diatomic("Li", "H", 1.6), "sto-3g")
    for method, warned in (("vbscf", True), ("vbcis", False)):
        assert ("unused-option" in valence_bond(mol, method, bond=(1, 2), frozen_core=1).warning_codes) == warned
