"""The misprints of the lectures, and the qualitative tool that shows them."""

import numpy as np
import pytest
import sympy as sp
from mesomer import QualitativeVB, to_pyscf, valence_bond
from mesomer.analyses.qualitative.symbolic import BETA, S
from molecules import diatomic
from pyscf import scf

PAIR = QualitativeVB("ab", ["ab"])
ALLYL = QualitativeVB("abc", ["ab", "bc"])


@pytest.mark.parametrize(("multiplicity", "sign"), [(1, 1), (3, -1)])
def test_heitler_and_london_divide_every_term_by_one_plus_or_minus_s_squared(multiplicity, sign):
    mol = to_pyscf(diatomic("H", "H", 0.9, 0, multiplicity), "sto-3g")
    overlap, core, two = mol.intor("int1e_ovlp")[0, 1], scf.hf.get_hcore(mol), mol.intor("int2e")
    numerator = 2 * core[0, 0] + two[0, 0, 1, 1] + sign * (2 * core[0, 1] * overlap + two[0, 1, 0, 1])
    electronic = valence_bond(mol, "hl", bond=(1, 2)).energy - mol.energy_nuc()
    assert electronic == pytest.approx(numerator / (1 + sign * overlap**2))
    assert electronic != pytest.approx(numerator / np.sqrt(1 + sign * overlap**2), abs=0.01)


def test_sigma_u_is_normalised_with_one_minus_s():
    sigma_u = {"a.": 1, "b.": -1}
    assert PAIR.overlap(sigma_u, sigma_u) == 2 - 2 * S


def test_the_four_electron_self_overlap():
    assert PAIR.overlap("a: b:", "a: b:") == 1 - 2 * S**2 + S**4


def test_the_weights_of_h2_are_80_10_10():
    weights = valence_bond(to_pyscf(diatomic("H", "H", 0.74), "6-31g**"), bond=(1, 2)).weights["chirgwin_coulson"]
    assert weights == pytest.approx([0.8, 0.1, 0.1], abs=0.03)


def test_the_central_spin_of_allyl_opposes_the_ends():
    densities = ALLYL.spin_densities({"a-b c.": 1, "b-c a.": -1})
    assert list(densities.values()) == [sp.Rational(n, 3) for n in (2, -1, 2)]


def test_the_third_structure_of_allyl_is_redundant():
    assert not ALLYL.determinants({"a-b c.": 1, "b-c a.": 1, "a-c b.": 1})


def test_a_bonding_orbital_is_half_ionic_and_has_huckel_s_energy():
    structures = PAIR.expand([[1, 1]], [[1, 1]])
    assert structures == {"a-b": 1, "a:": 1, "b:": 1}
    assert sp.simplify(PAIR.energy(structures) - 2 * BETA / (1 + S)) == 0
