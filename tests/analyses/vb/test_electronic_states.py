"""Which state is found, how another is chosen, and what a degenerate one reports."""

import numpy as np
import pytest
from mesomer import InputError, to_pyscf, valence_bond
from molecules import WATER, build, diatomic, turned, xyz
from pyscf import gto, scf

AMIDOGEN = "N 0 0 0; H 0 .8 .63; H 0 -.8 .63"


def rohf(atoms, spin, basis, electrons, charge=0):
    """Return PySCF's energy with these α and β electrons in some irreps."""
    mol = gto.M(atom=atoms, spin=spin, charge=charge, basis=basis, symmetry="C2v", verbose=0)
    return scf.ROHF(mol).set(irrep_nelec=electrons, max_cycle=200).kernel()


def weights(result):
    return np.sort(result.weights["chirgwin_coulson"])


def test_nickel_hydride_is_a_delta_state_and_its_rivals_are_named():
    result = valence_bond(to_pyscf(diatomic("Ni", "H", 1.48), "def2-svp"), bond=(1, 2))
    delta = {"A2": (1, 0), "B1": (3, 3), "B2": (3, 3)}
    assert result.mean_field_energy == pytest.approx(rohf("Ni 0 0 0; H 0 0 1.48", 1, "def2-svp", delta), abs=2e-5)
    assert (result.electronic_state, result.degenerate) == ("Delta, d9", True)
    assert any(w.code == "close-states" and '"pi d9"' in w for w in result.warnings)


def test_the_iron_hydride_cation_has_a_two_electron_bond():
    result = valence_bond(to_pyscf(diatomic("Fe", "H", 1.6, 1, 5), "def2-svp"), bond=(1, 2))
    delta = {"A2": (1, 0), "B1": (3, 2), "B2": (3, 2)}
    assert result.mean_field_energy == pytest.approx(rohf("Fe 0 0 0; H 0 0 1.6", 4, "def2-svp", delta, 1), abs=2e-5)
    assert result.active["electrons"] == 6 and weights(result)[-1] > 0.75


def test_a_sigma_state_has_equal_pi_planes():
    result = valence_bond(to_pyscf(diatomic("Fe", "O", 1.64, 1, 6), "def2-svp"), active="1#2")
    assert result.electronic_state.startswith("Sigma") and not result.degenerate
    assert weights(result)[-1] == pytest.approx(weights(result)[-2], abs=1e-3)


@pytest.mark.parametrize(
    ("atoms", "words", "name", "electrons"),
    [
        (AMIDOGEN, "A1", "A1", {"A1": (3, 2), "B1": (1, 1), "B2": (1, 1)}),
        ("O 0 0 0; H 0 0 .97", "Σ", "Sigma", {"A1": (3, 2)}),
    ],
)
def test_a_state_is_chosen_by_its_symmetry(atoms, words, name, electrons, command, write):
    status, output, _ = command("vb", write("a.xyz", xyz(atoms)), "--bond", 1, 2, "--electronic-state", words)
    assert status == 0 and f"State  {name}\n" in output
    printed = float(output.partition("ROHF")[2].split()[0])
    assert printed == pytest.approx(rohf(atoms, 1, "6-31g*", electrons), abs=1e-5)


@pytest.mark.parametrize(
    ("molecule", "words", "message"),
    [
        (build(AMIDOGEN), "delta", "Write a1, b1 or b2"),
        (build(AMIDOGEN), "a1 b1", "has 2 open shells, and this multiplicity has 1"),
        (build(WATER), "b1", 'finds no "b1" state'),
        (diatomic("O", "O", 1.2, 0, 1), "sigma", "partly filled level"),
    ],
)
def test_a_state_that_cannot_be_had_is_refused(molecule, words, message):
    with pytest.raises(InputError, match=message):
        valence_bond(to_pyscf(molecule, "sto-3g"), active="1-2", electronic_state=words)


TRIANGLE = "; ".join(f"H {0.7 * np.cos(turn)} {0.7 * np.sin(turn)} 0" for turn in np.radians([0, 120, 240]))


@pytest.mark.parametrize(
    ("molecule", "active"),
    [
        (diatomic("O", "O", 1.22, 0, 1), "1#2"),
        (diatomic("N", "O", 1.15), "1#2"),
        (diatomic("Cl", "O", 1.57), "pi2"),
        (build(TRIANGLE), "1-2 2-3 1-3"),
    ],
    ids=["singlet O2", "NO", "ClO", "triangular H3"],
)
def test_a_degenerate_state_says_so_and_does_not_hang_on_the_axes(molecule, active):
    first, *others = (valence_bond(to_pyscf(turned(molecule, seed), "6-31g"), active=active) for seed in range(3))
    assert first.degenerate and "degenerate-state" in first.warning_codes
    for other in others:
        assert weights(other) == pytest.approx(weights(first), abs=5e-4)


def test_the_mirror_images_of_triplet_b2_read_alike():
    result = valence_bond(to_pyscf(diatomic("B", "B", 1.6, 0, 3), "6-31g*"), active="1#2")
    first, second, third, fourth = np.argsort(-result.weights["chirgwin_coulson"])[:4]
    assert result.electronic_state.startswith("Sigma")
    assert result.formal_charges[first] == result.formal_charges[second] == [0, 0]
    assert result.formal_charges[third] == result.formal_charges[fourth][::-1] != [0, 0]


def test_a_hydrogen_between_two_chlorines_has_three_electrons_in_three_orbitals():
    result = valence_bond(to_pyscf(build("Cl 0 0 -1.48; H 0 0 0; Cl 0 0 1.48"), "6-31g"), active="1-2 2-3")
    assert (result.active["electrons"], result.structure_count, result.electronic_state) == (3, 8, "Sigma")


@pytest.mark.parametrize(("charge", "multiplicity", "warned"), [(1, 2, True), (0, 3, False)])
def test_a_radical_that_two_atoms_share_is_warned_of(charge, multiplicity, warned):
    result = valence_bond(to_pyscf(diatomic("O", "O", 1.15, charge, multiplicity), "6-31g"), active="1-2")
    assert ("shared-radical" in result.warning_codes) == warned


def test_the_radicals_of_a_turned_metal_hydride_keep_their_kinds():
    result = valence_bond(to_pyscf(turned(diatomic("V", "H", 1.72, 0, 5), 1), "def2-svp"), active="1-2")
    shells = result.electronic_state.partition("open shells ")[2].partition(",")[0].split()
    assert [label.split()[1] for label in result.active["orbitals"][2:]] == shells


def test_a_radical_that_settles_on_one_of_two_equal_atoms_is_warned_of():
    result = valence_bond(to_pyscf(diatomic("N", "N", 1.116, 1), "6-31g"), active="1#2")
    spins = result.properties.spin_populations
    assert abs(spins[0] - spins[1]) > 0.5 and "broken-symmetry" in result.warning_codes


def test_a_major_structure_that_shares_its_weight_is_warned_of():
    result = valence_bond(to_pyscf(diatomic("N", "H", 1.04, 0, 1), "6-31g"), active="1-2 1. 1.")
    assert any(w.code == "shared-weight" and "1, 2 and 3" in w for w in result.warnings)


def test_the_hartree_fock_energy_of_twisted_ethene_does_not_hang_on_the_axes():
    molecule = build("C 0 0 0; C 0 0 1.46; H .93 0 -.57; H -.93 0 -.57; H 0 .93 2.03; H 0 -.93 2.03")
    first, second = (valence_bond(to_pyscf(copy, "6-31g"), active="1. 2.") for copy in (molecule, turned(molecule, 1)))
    assert first.mean_field_energy == pytest.approx(second.mean_field_energy, abs=1e-5)


def test_a_lone_pair_that_leans_towards_a_metal_is_no_fourth_bond():
    result = valence_bond(to_pyscf(diatomic("Sc", "N", 1.687), "6-31g"), active="1#2", structures="covalent")
    assert result.formal_charges[0] == [0, 0]


def test_the_close_sigma_state_of_lithium_oxide_is_named():
    result = valence_bond(to_pyscf(diatomic("Li", "O", 1.69), "6-31g"), active="1-2")
    assert result.electronic_state == "Pi" and any(w.code == "close-states" and '"sigma"' in w for w in result.warnings)


def test_a_singlet_nitrene_is_refused_with_the_words_that_it_needs():
    with pytest.raises(InputError, match=r"active='1-2 1\. 1\.'"):
        valence_bond(to_pyscf(diatomic("N", "H", 1.04, 0, 1), "sto-3g"), active="1-2")
