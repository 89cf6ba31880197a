"""The density of GFN2-xTB (Bannwarth, Ehlert and Grimme, J. Chem. Theory Comput. 2019, 15, 1652), as PySCF holds one.

Its basis is a Slater function for each valence shell. Rebuilt as a Mole with core potentials, it serves every analysis
of a density unchanged.
"""

from functools import cache
from typing import Any

import numpy as np
from pyscf import gto

from mesomer.core.arrays import Indices, Matrix
from mesomer.core.basis.density import Density
from mesomer.core.errors import CalculationError, InputError
from mesomer.core.integrals.solvent import Solvent
from mesomer.core.molecule import Molecule
from mesomer.core.notices import warn
from mesomer.core.numerics.linear import matrix_power
from mesomer.io.embedding.tight_binding import has_tight_binding

NAME = "GFN2-xTB"
# Over ζ²: the Gaussians that stand in for a Slater function. They give its overlaps within 0.005.
_EXPONENTS = 0.035 * 2.6 ** np.arange(6)
# Times 1/ζ, in bohr.
_RADII = np.linspace(0, 25, 500)
# From lanthanum to hafnium, xTB's core is none that the intrinsic atomic orbitals know.
_LANTHANIDES = range(57, 73)
# In electrons: an orbital that is further from a whole number shares them with another of the same energy.
_FRACTIONAL = 0.05


def valence_mole(molecule: Molecule) -> gto.Mole:
    if not has_tight_binding():
        raise InputError(f"{NAME} needs the library tblite, which is not installed. Name a functional such as b3lyp.")
    if molecule.ghosts:
        raise InputError(f"{NAME} has no ghost atoms. Remove them.")
    for symbol in molecule.symbols:
        if symbol not in _parameters() or gto.charge(symbol) in _LANTHANIDES:
            raise InputError(f"{NAME} has no orbitals for all the valence electrons of {symbol}. Name a functional.")
    elements = set(molecule.symbols)
    cores = {symbol: gto.charge(symbol) - round(sum(_parameters()[symbol]["refocc"])) for symbol in elements}
    return gto.M(
        atom=list(zip(molecule.symbols, molecule.coordinates.tolist(), strict=True)),
        unit="bohr",
        basis={symbol: _slater_shells(symbol) for symbol in elements},
        ecp={symbol: [core, []] for symbol, core in cores.items() if core},
        charge=molecule.charge,
        spin=molecule.unpaired,
        verbose=0,
        parse_arg=False,
    )


def xtb_density(molecule: Molecule, solvent: Solvent | None) -> Density:
    mol, result = valence_mole(molecule), _single_point(molecule, solvent, with_overlap=True)
    occupations, order = result.get("orbital-occupations"), _order_of_functions(molecule)
    if np.abs(occupations - occupations.round()).max() > _FRACTIONAL:
        warn(
            "small-gap",
            f"{NAME} shares electrons among orbitals of one energy. The state is degenerate or a diradical, and the "
            "density is an average.",
        )
    alpha = np.minimum(occupations, 1) if molecule.unpaired else occupations / 2
    # tblite's Gaussians are not quite ours, so the orbitals pass from one basis to the other in Löwdin's form.
    orbitals = (matrix_power(result.get("overlap-matrix"), 0.5) @ result.get("orbital-coefficients"))[order]
    orbitals = matrix_power(mol.intor_symmetric("int1e_ovlp"), -0.5) @ orbitals
    spins = np.array([(orbitals * numbers) @ orbitals.T for numbers in (alpha, occupations - alpha)])
    return Density(mol, spins, xtb_name(solvent), float(result.get("energy")))


def xtb_gradient(molecule: Molecule, solvent: Solvent | None) -> tuple[float, Matrix]:
    valence_mole(molecule)
    result = _single_point(molecule, solvent, with_overlap=False)
    return float(result.get("energy")), result.get("gradient")


def xtb_name(solvent: Solvent | None) -> str:
    return f"{NAME} in {solvent.name} (generalised Born, ε = {solvent.permittivity:g})" if solvent else NAME


def _single_point(molecule: Molecule, solvent: Solvent | None, with_overlap: bool) -> Any:
    from tblite.exceptions import TBLiteRuntimeError
    from tblite.interface import Calculator

    try:
        method = Calculator(NAME, np.array(molecule.numbers), molecule.coordinates, molecule.charge, molecule.unpaired)
        method.set("verbosity", 0)
        method.set("save-integrals", int(with_overlap))
        if solvent:
            method.add("gbe-solvation", solvent.permittivity, "p16")
        return method.singlepoint()
    except TBLiteRuntimeError:
        raise CalculationError(f"{NAME} did not converge for {molecule.species}.") from None


@cache
def _parameters() -> dict[str, Any]:
    from tblite import library

    parameters, table = library.new_param(), library.new_table()
    library.export_gfn2_param(parameters)
    library.dump_param(parameters, table)
    return library.table_to_dict(table)["element"]


def _momenta(symbol: str) -> list[int]:
    return ["spdf".index(shell[1]) for shell in _parameters()[symbol]["shells"]]


@cache
def _slater_shells(symbol: str) -> list:
    """Fit rⁿ⁻¹ exp(-ζr) by least squares. PySCF wants the shells by angular momentum."""
    shells, element = [], _parameters()[symbol]
    for name, momentum, zeta in zip(element["shells"], _momenta(symbol), element["slater"], strict=True):
        principal = int(name[0])
        exponents = _EXPONENTS / np.sqrt(principal) if principal < 4 else _EXPONENTS / principal
        radii = _RADII[:, None]
        gaussians = gto.gto_norm(momentum, exponents) * radii ** (momentum + 1) * np.exp(-exponents * radii**2)
        coefficients = np.linalg.lstsq(gaussians, _RADII**principal * np.exp(-_RADII), rcond=None)[0]
        shells.append([momentum, *np.column_stack([exponents * zeta**2, coefficients]).tolist()])
    return sorted(shells, key=lambda shell: shell[0])


def _order_of_functions(molecule: Molecule) -> Indices:
    """Return tblite's number for each of PySCF's functions. tblite has a metal's d shell first, and p as y, z, x."""
    places = [
        (atom, momentum, (m + 1) % 3 if momentum == 1 else m)
        for atom, symbol in enumerate(molecule.symbols)
        for momentum in _momenta(symbol)
        for m in range(2 * momentum + 1)
    ]
    return np.array(sorted(range(len(places)), key=places.__getitem__))
