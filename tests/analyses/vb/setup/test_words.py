"""Every word adds its orbitals, and what is left out is named by words that work."""

import pytest
from mesomer import InputError, to_pyscf, valence_bond
from mesomer.analyses.vb import prepare
from mesomer.analyses.vb.prepare import set_up
from mesomer.analyses.vb.request import Request
from mesomer.chemistry.lewis.notation import read_active
from mesomer.chemistry.mo.state_search import find_state
from molecules import ETHENE, WATER, benzyne, build, diatomic, turned

COPPER_ETHENE = build(
    "C 0 0 .68; C 0 0 -.68; Cu 1.97 0 0; H -.1 .93 1.24; H -.1 -.93 1.24; H -.1 .93 -1.24; H -.1 -.93 -1.24", 1
)
SULFUR_TETRAFLUORIDE = build("S 0 0 0; F 1.65 0 .1; F -1.65 0 .1; F 0 1.2 .98; F 0 -1.2 .98")
COPE = build(
    "C 1.22 0 .99; C 0 .64 1.3; C -1.22 0 .99; C -1.22 0 -.99; C 0 -.64 -1.3; C 1.22 0 -.99; H 2.14 .5 1.26; "
    "H 1.28 -1.08 1.1; H 0 1.7 1.55; H -2.14 .5 1.26; H -1.28 -1.08 1.1; H -2.14 -.5 -1.26; H -1.28 1.08 -1.1; "
    "H 0 -1.7 -1.55; H 2.14 -.5 -1.26; H 1.28 1.08 -1.1"
)


def record_of(molecule, active, basis="3-21g"):
    return set_up(to_pyscf(molecule, basis), Request(active=active, structures="covalent"))[0].record


def advice(warnings):
    return [warning.advice["active"] for warning in warnings if "active" in warning.advice]


@pytest.mark.parametrize(
    ("molecule", "active", "electrons", "kinds"),
    [
        (diatomic("C", "C", 1.24), "1#2 1. 2.", 8, "sigma" * 4 + "pi" * 4),
        (diatomic("C", "C", 1.24), "1#2 σ:1-2", 8, "sigma" * 4 + "pi" * 4),
        (build(ETHENE), "pi:1-2", 2, "pi" * 2),
        (COPPER_ETHENE, "pi:1-2 3: empty:3", 4, "sigma" + "pi" * 3),
        (SULFUR_TETRAFLUORIDE, "1-2 1-3", 4, "sigma" * 3),
        (COPE, "1-6 3-4 pi", 6, "sigma" * 4 + "pi" * 2),
    ],
)
def test_words_add_their_orbitals(molecule, active, electrons, kinds):
    layout = record_of(molecule, active).layout
    assert (layout.electrons, "".join(sorted(layout.kinds, reverse=True))) == (electrons, kinds)


def test_the_further_bonds_of_cr2_are_named_and_can_be_asked_for(monkeypatch):
    found = []

    def found_once(*arguments):
        found[:] = found or [find_state(*arguments)]
        return found[0]

    # The search for the mean field's state is nearly all of the work, and is the same for both.
    monkeypatch.setattr(prepare, "find_state", found_once)
    (words,) = advice(record_of(diatomic("Cr", "Cr", 1.68), "1#2", "def2-svp").warnings)
    record = record_of(diatomic("Cr", "Cr", 1.68), words, "def2-svp")
    assert (record.layout.electrons, record.layout.kinds.count("delta"), record.warnings) == (12, 4, ())


def test_a_metal_s_acceptor_or_donor_is_missed():
    assert advice(record_of(COPPER_ETHENE, "pi:1-2 3:", "def2-svp").warnings) == ["pi:1-2 3: empty:3"]
    assert advice(record_of(COPPER_ETHENE, "1-3 2-3 1-2", "def2-svp").warnings) == ["1-3 2-3 1-2 3:"]


@pytest.mark.parametrize(
    ("active", "message"),
    [
        ("delta:1-2", "O1 has no orbital left for a further δ bond"),
        ("empty:1", "O1 has no empty valence orbital"),
        ("pi:1-2", "H2 has too few orbitals"),
        ("1-2 sigma:1-2 sigma:2-1", "cannot have a third sigma bond"),
        ("pi:1=2", "does not say what is active"),
    ],
)
def test_a_word_without_an_orbital_is_refused(active, message):
    with pytest.raises(InputError, match=message):
        record_of(build(WATER), active)


def test_a_word_whose_orbital_is_active_already_says_so():
    assert 'so "1." adds none' in record_of(diatomic("H", "H", 1.06, 1), "1-2 1.").warnings[0]


@pytest.mark.parametrize("text", ["1#2 sigma:1-2 delta:1-2", "pi:1-2 pi:1-2 1: 2. empty:2"])
def test_words_are_written_as_they_are_read(text):
    assert read_active(diatomic("Cr", "Cr", 1.7), text).text == text


def test_the_advice_for_a_sigma_radical_runs():
    mol = to_pyscf(build("N 0 0 0; O 0 1.1 .46; O 0 -1.1 .46"), "6-31g*")
    with pytest.raises(InputError, match="active='pi', hybrids=True"):
        valence_bond(mol, pi=True)
    assert valence_bond(mol, active="pi", hybrids=True).active["electrons"] == 5


def test_advice_that_would_drop_the_radicals_of_meta_benzyne_is_not_given():
    remarks = record_of(benzyne(3), "1-3").warnings
    assert "shared with C2" in remarks[0] and not advice(remarks)


@pytest.mark.parametrize("atoms", ["Ni 0 0 0; C 0 0 1.67; O 0 0 2.82", "Sc 0 0 0; F 0 0 1.79"])
def test_a_pair_that_is_given_to_a_metal_stays_active(atoms):
    result = valence_bond(to_pyscf(build(atoms), "def2-svp"), active="1-2", max_iterations=80)
    assert "sliding-orbital" not in result.warning_codes
    assert 0.2 < abs(result.properties.active_overlaps[0, 1]) < 0.9


def test_the_advice_for_nickel_carbonyl_runs():
    mol = to_pyscf(build("Ni 0 0 0; C 0 0 1.67; O 0 0 2.82"), "def2-svp")
    (words,) = advice(set_up(mol, Request(active="1=2"))[0].record.warnings)
    assert "sliding-orbital" not in valence_bond(mol, active=words).warning_codes


def test_a_polar_gvb_pair_keeps_both_its_atoms():
    assert valence_bond(to_pyscf(diatomic("F", "H", 0.92), "6-31+g*"), "gvb", active="1-2").structures == ["F1-H2"]


@pytest.mark.parametrize(("twisted", "warned"), [(False, False), (True, True)])
def test_an_acceptor_that_gets_nothing_is_warned_of(twisted, warned):
    hydrogens = "H 0 1.05 1.98; H 0 -1.05 1.98" if twisted else "H 1.05 0 1.98; H -1.05 0 1.98"
    molecule = build(f"N 0 0 0; B 0 0 1.4; H .85 0 -.54; H -.85 0 -.54; {hydrogens}")
    result = valence_bond(to_pyscf(turned(molecule, 1), "6-31g*"), active="1: empty:2")
    assert ("empty-acceptor" in result.warning_codes) == warned
