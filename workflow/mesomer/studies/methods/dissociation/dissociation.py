"""Bond dissociation energies."""

from dataclasses import replace
from typing import Any

import xarray as xr

from mesomer.analyses.vb import WHOLE_MOLECULE
from mesomer.analyses.vb.path import solve_path
from mesomer.analyses.vb.request import Request
from mesomer.analyses.vb.table import METHODS
from mesomer.chemistry.mo.correlated import LEVELS, radicals_energy, total_energy
from mesomer.chemistry.mo.populations import mayer_bond_orders
from mesomer.chemistry.mo.scf import hartree_fock, total_density
from mesomer.core.basis.mole import to_pyscf
from mesomer.core.errors import CalculationError
from mesomer.core.molecule import Molecule
from mesomer.core.notices import announce
from mesomer.core.units import ANGSTROM, KCAL_PER_MOL
from mesomer.io.store import variable
from mesomer.studies.scans import Settings

# Two dipoles of 2 debye this far apart interact by under 0.002 kcal/mol.
FAR = 50 * ANGSTROM


def _require_single_bond(molecule: Molecule, first: int, second: int) -> None:
    """Refuse a triple bond, whose halves also have an odd number of electrons."""
    if min(molecule.numbers[first], molecule.numbers[second]) > 4:
        field = hartree_fock(to_pyscf(molecule, "sto-3g" if max(molecule.numbers) < 54 else "def2-svp"))
        if (order := mayer_bond_orders(field.mol, total_density(field))[first, second]) > 2.2:
            raise CalculationError(f"this is not a single bond: its Mayer bond order is {order:.1f}.")


def dissociation(
    molecule: Settings,
    bond: list[int],
    level: str,
    basis: str,
    cartesian: bool,
    relaxed: xr.Dataset | None = None,
    **options: Any,
) -> xr.Dataset:
    """Return D_e to two neutral doublets.

    VBSCF and BOVB dissociate to ROHF radicals, which are their reference. The correlated levels do not, so
    theirs is the same calculation with the radicals far apart.
    """
    whole = Molecule.from_dict(molecule)
    ends = whole.atom_indices(bond)
    sides, apart = whole.sides(*ends), whole.with_bond_length(ends[0], ends[1], FAR)
    if relaxed is not None:
        apart = replace(apart, coordinates=apart.coordinates + relaxed.coordinates.values - whole.coordinates)
    mol, radicals = to_pyscf(whole, basis, cartesian), [to_pyscf(apart.part(side), basis, cartesian) for side in sides]
    _require_single_bond(whole, ends[0], ends[1])
    extra = {}
    if level in LEVELS:
        bound, separate = total_energy(mol, level), radicals_energy(radicals[0], radicals[1], level)
    else:
        correlated = METHODS[level].adds_correlation
        mols = [mol, to_pyscf(apart, basis, cartesian)][: 1 + correlated]
        # The error of a frozen region would not cancel against radicals that are calculated whole.
        options = options if correlated else {"region": WHOLE_MOLECULE} | options
        request = Request(level, bond=bond, **options)
        results = [result for _, result in solve_path(mols, request)]
        bound = results[0].energy
        announce(results[0].warnings)
        announce(w.at("At the radicals") for far in results[1:] for w in far.warnings if w.code == "intruder-state")
        separate = results[1].energy if correlated else radicals_energy(radicals[0], radicals[1], "rhf")
        extra["covalent_weight"] = variable(
            "", results[0].weights["chirgwin_coulson"][0], "1", "weight of the first structure"
        )
        if correlated and results[1].weights["chirgwin_coulson"][0] < 0.99:
            raise CalculationError("the bond does not dissociate into two radicals with these structures.")
        if results[0].ci_structures:
            extra["excited_structures"] = variable("", results[0].ci_structures, "1", "structures in the CI")
        if results[0].davidson_correction is not None:
            corrections = (results[1].davidson_correction or 0) - (results[0].davidson_correction or 0)
            corrected = (separate - bound + corrections) / KCAL_PER_MOL
            extra["davidson_bond_energy"] = variable(
                "", corrected, "kcal/mol", "bond energy with the Davidson correction"
            )
    variables = {
        "bond_energy": variable("", (separate - bound) / KCAL_PER_MOL, "kcal/mol", "bond energy", headline=True),
        "molecule_energy": variable("", bound, "hartree", "energy of the molecule"),
        "fragment_energy": variable("", separate, "hartree", "energy of the radicals"),
    }
    return xr.Dataset(variables | extra)
