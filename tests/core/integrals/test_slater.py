import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mesomer.core.integrals import slater
from mesomer.core.integrals.slater import Slater
from pyscf import gto
from scipy.special import expi

orbitals = st.builds(Slater, st.integers(1, 6), st.floats(0.3, 3))


@pytest.mark.parametrize("r", [0.05, 1.4, 6.0, 15.0])
def test_hydrogen_integrals_equal_the_closed_forms(r):
    a = Slater(1, 1.0)
    s, mirrored = np.exp(-r) * (1 + r + r**2 / 3), np.exp(r) * (1 - r + r**2 / 3)
    logarithmic = s**2 * (np.euler_gamma + np.log(r)) + mirrored**2 * expi(-4 * r) - 2 * s * mirrored * expi(-2 * r)
    sugiura = (-np.exp(-2 * r) * (-25 / 8 + 23 * r / 4 + 3 * r**2 + r**3 / 3) + 6 / r * logarithmic) / 5
    assert slater.overlap(a, a, r) == pytest.approx(s, rel=1e-12)
    assert slater.nuclear_attraction(a, r) == pytest.approx(1 / r - np.exp(-2 * r) * (1 + 1 / r))
    assert slater.coulomb(a, a, r) == pytest.approx(1 / r - np.exp(-2 * r) * (1 / r + 11 / 8 + 3 * r / 4 + r**2 / 6))
    assert slater.hybrid(a, a, r) == pytest.approx(
        np.exp(-r) * (r + 1 / 8 + 5 / 16 / r) - np.exp(-3 * r) * (1 / 8 + 5 / 16 / r)
    )
    assert slater.exchange(a, a, r) == pytest.approx(sugiura, rel=1e-6)


def gaussian_expansion(orbital):
    exponents = orbital.zeta**2 * np.geomspace(0.01, 2e4, 30)
    r = np.geomspace(1e-4, 40, 3000)[:, None]
    primitives = (2 * exponents / np.pi) ** 0.75 * np.exp(-exponents * r**2)
    target = orbital.norm * r ** (orbital.n - 1) * np.exp(-orbital.zeta * r)
    coefficients = np.linalg.lstsq(r**1.5 * primitives, r**1.5 * target, rcond=1e-9)[0].ravel()
    return [[0, *zip(exponents, coefficients, strict=True)]]


def test_unequal_orbitals_equal_pyscf_on_gaussian_expansions():
    a, b, r = Slater(2, 0.92), Slater(1, 1.6), 2.1
    mol = gto.M(
        atom=f"H 0 0 0; He 0 0 {r}",
        unit="bohr",
        spin=1,
        basis={"H": gaussian_expansion(a), "He": gaussian_expansion(b)},
    )
    eri = mol.intor("int2e")
    ours = [
        f(a, b, r)
        for f in (
            slater.overlap,
            slater.kinetic,
            slater.resonance_attraction,
            slater.coulomb,
            slater.hybrid,
            slater.exchange,
        )
    ]
    theirs = [
        *(mol.intor(name)[0, 1] for name in ("int1e_ovlp", "int1e_kin", "int1e_rinv")),
        eri[0, 0, 1, 1],
        eri[0, 0, 0, 1],
        eri[0, 1, 0, 1],
    ]
    assert ours == pytest.approx(theirs, abs=2e-6)


@given(orbitals, orbitals, st.floats(0, 60))
def test_symmetric_integrals_are_symmetric(a, b, r):
    for integral in (slater.overlap, slater.coulomb, slater.kinetic):
        assert integral(a, b, r) == pytest.approx(integral(b, a, r), abs=1e-11)


@given(orbitals, st.floats(0, 20))
def test_nearly_equal_exponents_are_no_special_case(a, r):
    nearly = Slater(a.n, a.zeta * (1 + 1e-11))
    assert slater.coulomb(a, nearly, r) == pytest.approx(slater.coulomb(a, a, r), abs=1e-10)
    assert slater.overlap(a, nearly, 0) == pytest.approx(1, abs=1e-12)


@given(orbitals, orbitals)
def test_distant_orbitals_are_point_charges(a, b):
    assert slater.coulomb(a, b, 1e6) == pytest.approx(1e-6, rel=1e-12)
    assert slater.overlap(a, b, 1e6) == slater.exchange(a, b, 1e6) == 0
