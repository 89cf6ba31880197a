import numpy as np
import pytest
from cofactors import structure_matrices
from mesomer.chemistry.nonorthogonal.blocks import group_structures
from mesomer.chemistry.nonorthogonal.energy import evaluate
from mesomer.chemistry.nonorthogonal.structures import Determinant, Structure, count_structures, rumer_structures
from mesomer.core.basis.mole import to_pyscf
from mesomer.core.integrals.hamiltonian import build_hamiltonian
from mesomer.core.numerics.linear import lowdin
from molecules import WATER, build
from pyscf import ao2mo

MOL = to_pyscf(build(WATER), "6-31g")
INTEGRALS = build_hamiltonian(MOL)
CASES = {
    "shared core": [structure.with_inactive_pairs(1) for structure in rumer_structures(4, 4, 0, [0, 2])],
    "own cores": [
        Structure((0, 1), ((2, 3),)),
        Structure((4, 5, 6)),
        Structure((7,), ((8, 2), (9, 1))),
        Structure((0, 8, 3)),
    ],
    "doublet": [Structure((0,), ((1, 2),), (3,)), Structure((4, 5), (), (6,)), Structure((0,), ((2, 3),), (1,))],
    "no beta": [Structure((), (), (0, 1)), Structure((), (), (2, 1)), Structure((), (), (3, 4))],
}


def orbitals_with(mixing):
    """Return orthonormal orbitals, whose overlap matrices are singular, mixed by the given amount."""
    random = np.random.default_rng(3)
    return lowdin(random.normal(size=(MOL.nao, 10)), INTEGRALS.overlap) @ (
        np.eye(10) + mixing * random.normal(size=(10, 10))
    )


def blocks_of(structures, apart):
    if not apart:
        return group_structures(structures)
    blocks = [group_structures([structure])[0] for structure in structures]
    for index, block in enumerate(blocks):
        block.members[:] = [index]
    return blocks


@pytest.mark.parametrize("mixing", [0.3, 3e-3, 1e-7, 0])
@pytest.mark.parametrize("name", CASES)
def test_matrix_elements_equal_the_cofactor_version(name, mixing):
    orbitals = orbitals_with(mixing)
    hamiltonian, overlap = structure_matrices(MOL, orbitals, CASES[name])
    for apart in (False, True):
        fast = evaluate(INTEGRALS, blocks_of(CASES[name], apart), orbitals, [1.0])
        assert fast.overlap == pytest.approx(overlap, abs=1e-11)
        assert fast.hamiltonian == pytest.approx(hamiltonian, abs=2e-6)


def test_the_gradient_of_a_structure_whose_determinants_differ_in_occupation():
    mixed = Structure((0,), terms=(Determinant(0.8, (1,), (1,)), Determinant(-0.6, (2,), (3,))))
    orbitals, blocks = orbitals_with(0.3), group_structures([mixed, Structure((4, 5))])
    direction = np.random.default_rng(4).normal(size=orbitals.shape)
    ahead, behind = (evaluate(INTEGRALS, blocks, orbitals + step * direction, [1.0]).energy for step in (1e-6, -1e-6))
    gradient = evaluate(INTEGRALS, blocks, orbitals, [1.0]).gradient
    assert np.sum(gradient * direction) == pytest.approx((ahead - behind) / 2e-6, rel=1e-5)


@pytest.mark.parametrize("apart", [False, True])
@pytest.mark.parametrize("mixing", [0.3, 3e-3, 0])
@pytest.mark.parametrize("name", CASES)
def test_the_gradient_equals_finite_differences(name, mixing, apart):
    orbitals, blocks, roots = orbitals_with(mixing), blocks_of(CASES[name], apart), [0.3, 0.7]
    direction = np.random.default_rng(4).normal(size=orbitals.shape)
    ahead, behind = (evaluate(INTEGRALS, blocks, orbitals + step * direction, roots).energy for step in (1e-6, -1e-6))
    gradient = evaluate(INTEGRALS, blocks, orbitals, roots).gradient
    assert np.sum(gradient * direction) == pytest.approx((ahead - behind) / 2e-6, rel=1e-5)


def test_the_factors_give_the_integrals():
    exact = ao2mo.restore(1, MOL.intor("int2e", aosym="s8"), MOL.nao)
    assert np.abs(np.einsum("pxq,rxs->pqrs", INTEGRALS.factors, INTEGRALS.factors) - exact).max() < 1e-8


@pytest.mark.parametrize(
    ("orbitals", "electrons", "unpaired"), [(4, 4, 0), (4, 6, 2), (5, 5, 1), (5, 4, 2), (3, 2, 0), (5, 5, 3)]
)
def test_rumer_sets_have_weyls_dimension_and_are_independent(orbitals, electrons, unpaired):
    from math import comb

    structures = list(rumer_structures(orbitals, electrons, unpaired))
    pairs = (electrons - unpaired) // 2
    weyl = (unpaired + 1) * comb(orbitals + 1, pairs + unpaired + 1) * comb(orbitals + 1, pairs) // (orbitals + 1)
    assert len(structures) == count_structures(orbitals, electrons, unpaired) == weyl
    assert len(evaluate(INTEGRALS, group_structures(structures), orbitals_with(0), [1.0]).energies) == weyl
