"""Heitler-London functions as bond diagrams."""

import numpy as np
import pytest
from mesomer import InputError, to_pyscf
from mesomer.analyses.hfhl.functions import atomic_mixture, heitler_london
from mesomer.analyses.hfhl.hfhl import HartreeFockHeitlerLondon, energy_of
from mesomer.analyses.hfhl.terms import read_state, read_term
from mesomer.chemistry.nonorthogonal.structures import Structure, sort_with_sign
from mesomer.core.integrals.hamiltonian import build_hamiltonian
from molecules import build, diatomic
from pyscf import fci, scf

CARBON = ["C 3P 2s2 2p2", "C 1D 2s2 2p2", "C 1S 2s2 2p2"]
NITROGEN = ["N 4S 2s2 2p3", "N 2D 2s2 2p3", "N 2P 2s2 2p3"]
OXYGEN = ["O 3P 2s2 2p4", "O 1D 2s2 2p4", "O 1S 2s2 2p4"]


def coupled(symbols, states, term, coupling, charge=0, shared=False):
    wanted = read_term(term, symbols[0] == symbols[1])
    return heitler_london(symbols, charge, [read_state(text) for text in states], wanted, coupling, shared)


def rank(*groups):
    columns = []
    for structure in (structure for group in groups for structure in group):
        columns.append({})
        for coefficient, *strings in structure.determinants():
            (alpha, one), (beta, other) = map(sort_with_sign, strings)
            columns[-1][alpha, beta] = columns[-1].get((alpha, beta), 0) + one * other * coefficient
    keys = {key for column in columns for key in column}
    return np.linalg.matrix_rank([[column.get(key, 0) for key in keys] for column in columns], 1e-8)


def energy(symbols, distance, states, term, coupling, **options):
    wanted = read_term(term, symbols[0] == symbols[1])
    mol = to_pyscf(diatomic(*symbols, distance, 0, wanted.unpaired + 1), "sto-3g")
    solver = HartreeFockHeitlerLondon(mol, coupled(symbols, states, term, coupling, **options), wanted, None)
    return energy_of(solver.solve(build_hamiltonian(mol), ["hl"])["hl"]), mol


@pytest.mark.parametrize(
    ("symbols", "states", "term"),
    [
        ("CC", CARBON, "3Pi_u"),
        ("CC", CARBON, "1Delta_g"),
        ("NN", NITROGEN, "1Sigma_g+"),
        ("OO", OXYGEN, "3Sigma_g-"),
        ("CO", CARBON + OXYGEN, "1Sigma+"),
        ("NO", NITROGEN + OXYGEN, "2Pi"),
    ],
)
def test_the_diagrams_of_a_configuration_span_all_its_coupled_terms(symbols, states, term):
    terms, diagrams = (coupled(symbols, states, term, coupling).structures for coupling in ("terms", "diagrams"))
    assert rank(terms) == rank(terms, diagrams) == rank(diagrams) == len(diagrams)


def test_perfect_pairing_gives_nitrogen_its_triple_bond():
    found = coupled("NN", NITROGEN[:1], "1Sigma_g+", "perfect-pairing")
    assert rank(found.structures, [Structure((0, 1, 5, 6), ((2, 7), (3, 8), (4, 9)))]) == 1
    assert found.labels == ("N1(2px)-N2(2px) N1(2py)-N2(2py) N1(2pz)-N2(2pz) N1(2s): N2(2s):",)


@pytest.mark.parametrize(
    ("symbols", "states", "term"),
    [
        ("CC", CARBON[:1], "3Pi_u"),
        ("NN", NITROGEN[:1], "1Sigma_g+"),
        ("OO", OXYGEN[:1], "3Sigma_g-"),
        ("NO", [NITROGEN[0], OXYGEN[0]], "2Pi"),
    ],
)
def test_the_diagrams_with_most_bonds_dissociate_to_the_ground_terms(symbols, states, term):
    multiplicities = {text[0]: int(text[2]) for text in states}
    atoms = [scf.ROHF(to_pyscf(build(f"{s} 0 0 0", 0, multiplicities[s]), "sto-3g")).kernel() for s in symbols]
    assert energy(symbols, 30, states, term, "most-bonds")[0] == pytest.approx(sum(atoms), abs=2e-4)


def test_one_pairing_alone_does_not_dissociate_nitrogen():
    paired, every = (energy("NN", 30, NITROGEN[:1], "1Sigma_g+", way)[0] for way in ("perfect-pairing", "most-bonds"))
    assert paired > every + 0.1


@pytest.mark.parametrize("shared", [False, True])
def test_with_ions_the_diagrams_of_minimal_hydrogen_are_full_ci(shared):
    found, mol = energy("HH", 0.74, ["H 2S 1s1", "H+ 1S", "H- 1S 1s2"], "1Sigma_g+", "diagrams", shared=shared)
    assert found == pytest.approx(fci.FCI(scf.RHF(mol).run()).kernel()[0], abs=1e-7)
    states = ["F 2P 2s2 2p5", "F+ 1D 2s2 2p4", "F- 1S 2s2 2p6"]
    assert len(coupled("FF", states, "1Sigma_g+", "diagrams", shared=shared).functions) == (10 if shared else 30)


def test_the_free_atom_has_its_term_of_every_configuration_in_the_diagrams():
    states = [read_state(text) for text in ("C 3P 2s2 2p2", "C 5S 2s1 2p3", "C 1S 2p4")]
    assert [state.text for state in atomic_mixture(states[0], states, "diagrams")] == ["C 3P 2s2 2p2", "C 3P 2p4"]
    assert atomic_mixture(states[0], states, "terms") == states[:1]


def test_a_configuration_without_a_diagram_is_refused():
    with pytest.raises(InputError, match="no bond diagram"):
        coupled("HH", ["H 2S 1s1", "H+ 1S", "H- 1S 1s2"], "3Sigma_u+", "diagrams")


def test_of_several_starts_the_lowest_is_kept_and_the_first_is_the_usual_one():
    states, wanted = ["Li 2S 2s1", "H 2S 1s1", "Li+ 1S 1s2", "H- 1S 1s2"], read_term("1Sigma+", False)
    mol, function = to_pyscf(diatomic("Li", "H", 3.0), "6-31g"), coupled(("Li", "H"), states, "1Sigma+", "terms")
    one, three = (HartreeFockHeitlerLondon(mol, function, wanted, None, starts=count) for count in (1, 3))
    usual, lowest = (energy_of(solver.solve(build_hamiltonian(mol), ["hl"])["hl"]) for solver in (one, three))
    assert len(three.minima) == 3 and three.minima[0] == pytest.approx(usual, abs=1e-7)
    assert lowest == pytest.approx(min(three.minima), abs=1e-9)
    assert lowest > fci.FCI(scf.RHF(mol).run()).kernel()[0]
