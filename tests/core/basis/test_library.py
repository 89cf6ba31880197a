"""Every named basis is refused, or has its core potential and a fitting basis that suits it."""

import basis_set_exchange as exchange
import numpy as np
import pytest
from mesomer.core.basis.choice import element_basis
from mesomer.core.errors import InputError
from mesomer.core.integrals.fitting import fitting_molecule
from pyscf import df, gto, scf
from scipy.linalg import eigh

PUBLISHED = {entry["display_name"]: entry for entry in exchange.get_metadata().values()}
BY_PYSCF_KEY = {name.lower().translate(dict.fromkeys(map(ord, "-_ "))): name for name in PUBLISHED}
NAMES = [*gto.basis.ALIAS, *gto.basis.GTH_ALIAS, *PUBLISHED]
# One element or more for each size of core that a potential has.
ELEMENTS = ["H", "Li", "C", "Na", "Cl", "Ca", "Zn", "Br", "Ag", "I", "Ba", "Ce", "Au", "Pb", "U"]


def atom(symbol, shells, potential):
    ecp = {symbol: potential} if potential else {}
    return gto.M(atom=f"{symbol} 0 0 0", basis={symbol: shells}, ecp=ecp, spin=None, verbose=0, parse_arg=False)


def levels(mol):
    """Return the levels and orbitals of one electron in the field of the nucleus and its potential."""
    sizes, vectors = eigh(mol.intor("int1e_ovlp"))
    basis = vectors[:, sizes > 1e-8] / np.sqrt(sizes[sizes > 1e-8])
    energies, orbitals = eigh(basis.T @ scf.hf.get_hcore(mol) @ basis)
    return energies, basis @ orbitals


def fitting_error(mol, orbital, auxiliary):
    """Return the fraction of an orbital's repulsion with itself that the fitting basis misses."""
    density = np.outer(orbital, orbital)
    exact = np.vdot(scf.hf.get_jk(mol, density, with_k=False)[0], density)
    moments = np.einsum("mnp,mn->p", df.incore.aux_e2(mol, auxiliary), density)
    return abs(1 - moments @ np.linalg.lstsq(auxiliary.intor("int2c2e"), moments, rcond=1e-14)[0] / exact)


def check(name, symbol):
    """Return whether the basis is accepted, having checked it by PySCF's integrals and the Exchange's records."""
    number = str(gto.charge(symbol))
    published = name if name in PUBLISHED else BY_PYSCF_KEY.get(name)
    entry = PUBLISHED.get(published)
    listed = entry and number in entry["versions"][entry["latest_version"]]["elements"]
    if name in PUBLISHED and not listed:
        return False
    try:
        shells, potential = element_basis(name, symbol)
    except InputError:
        return False
    s_only = [shell for shell in shells if shell[0] == 0]
    s_shells = atom(symbol, s_only, potential)
    if listed:
        assert entry["role"] == "orbital"
        record = exchange.get_basis(published, elements=[number])["elements"][number]
        if "ecp_electrons" in record:
            assert s_shells.atom_nelec_core(0) == record["ecp_electrons"], symbol
        elif s_shells.atom_nelec_core(0):
            # The record lacks the potential, as def2-mTZVP's does, so the shells must show that they need one.
            assert levels(atom(symbol, s_only, None))[0][0] > -0.8 * int(number) ** 2 / 2, symbol
    energies, orbitals = levels(s_shells)
    if potential:
        complete = atom(symbol, [[0, [0.01 * 2.2**power, 1]] for power in range(14)], potential)
        # Shells that were contracted for the neutral atom are too wide for one electron alone: zinc's 4s has 0.66.
        assert 0.6 < energies[0] / levels(complete)[0][0] < 1.01, symbol
    elif symbol != "H":
        assert energies[0] < -0.93 * int(number) ** 2 / 2, symbol
    auxiliary = fitting_molecule(atom(symbol, shells, potential))
    auxiliary._bas = auxiliary._bas[auxiliary._bas[:, gto.ANG_OF] == 0]
    assert fitting_error(s_shells, orbitals[:, 0], auxiliary) < 3e-3, symbol
    return True


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", NAMES)
def test_every_name(name):
    for symbol in ELEMENTS:
        check(name, symbol)


@pytest.mark.parametrize("name", NAMES[::45])
def test_a_sample_of_the_names(name):
    for symbol in ("C", "I"):
        check(name, symbol)


def test_a_basis_past_the_reach_of_autoaux_is_fitted_too():
    assert check("dyall-v4z", "Ce")


@pytest.mark.parametrize(
    ("name", "symbol", "core"),
    [
        ("aug-cc-pvdz-pp", "Br", 10),
        ("cc-pwcvdz-pp", "I", 28),
        ("sbkjc", "F", 2),
        ("ccecp-cc-pvdz", "Cl", 10),
        ("ccecp-he-cc-pvdz", "Cl", 2),
        ("ccecp-cc-pvdz", "H", 0),
        ("bfd-vdz", "C", 2),
        ("crenbl", "Li", 2),
        ("stuttgart", "O", 2),
        ("def2-mtzvp", "I", 28),
        ("def2-svp", "Ce", 28),
        ("ma-def2-svp", "Ce", 28),
        ("Grimme vDZP", "C", 2),
    ],
)
def test_a_valence_basis_has_its_potential(name, symbol, core):
    assert check(name, symbol)
    assert element_basis(name, symbol).potential[0] == core


@pytest.mark.parametrize(
    ("name", "symbol", "reason"),
    [
        ("gth-dzvp", "C", "GTH pseudopotential"),
        ("minao", "I", "no core potential"),
        ("cc-pvdz-pp-nr", "Au", "no core potential"),
        ("qavg-vszps", "Na", "no core potential"),
        ("paw-l1", "Li", "no core potential"),
        ("ano-rcc-mb", "Au", "relativistic"),
        ("cc-pvdz-jkfit", "C", "not made for the electrons' orbitals"),
        ("def2-ecp", "I", "unknown"),
    ],
)
def test_a_basis_that_cannot_stand_alone_is_refused(name, symbol, reason):
    with pytest.raises(InputError, match=reason):
        element_basis(name, symbol)
