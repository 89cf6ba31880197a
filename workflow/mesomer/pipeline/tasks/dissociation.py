"""Bond dissociation energies."""

from dataclasses import replace
from typing import Any

import xarray as xr

from mesomer.errors import CalculationError, MesomerError
from mesomer.integrals.basis import to_pyscf
from mesomer.molecule import Molecule
from mesomer.pipeline.store import variable
from mesomer.pipeline.tasks.path import Settings
from mesomer.reference.correlated import LEVELS, total_energy
from mesomer.units import ANGSTROM, KCAL_PER_MOL
from mesomer.vb.api import solve_path
from mesomer.vb.ci import RANKS
from mesomer.vb.setup import Request

# Two dipoles of 2 debye this far apart interact by under 0.002 kcal/mol.
FAR = 50 * ANGSTROM


def _require_doublets(radicals: list[Molecule]) -> None:
    """Refuse a triple bond, whose halves also have an odd number of electrons."""
    for radical in radicals:
        try:
            doublet, quartet = (
                total_energy(to_pyscf(replace(radical, multiplicity=m), "sto-3g"), "rhf") for m in (2, 4)
            )
        except MesomerError:
            continue
        if quartet < doublet:
            raise CalculationError(
                f"this is not a single bond: {radical.formula} is lower as a quartet than a doublet."
            )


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

    VBSCF and BOVB dissociate to ROHF radicals, which are their reference. VBCI is not size-consistent, so its
    reference is the same calculation with the radicals far apart.
    """
    whole = Molecule.from_dict(molecule)
    ends = whole.atom_indices(bond)
    sides, apart = whole.sides(*ends), whole.with_bond_length(ends[0], ends[1], FAR)
    if relaxed is not None:
        apart = replace(apart, coordinates=apart.coordinates + relaxed.coordinates.values - whole.coordinates)
    mol, radicals = to_pyscf(whole, basis, cartesian), [to_pyscf(apart.part(side), basis, cartesian) for side in sides]
    _require_doublets([apart.part(side) for side in sides])
    extra, warnings = {}, []
    if level in LEVELS:
        bound, separate = total_energy(mol, level), sum(total_energy(radical, level) for radical in radicals)
    else:
        mols = [mol, to_pyscf(apart, basis, cartesian)][: 1 + (level in RANKS)]
        results = [result for _, result in solve_path(mols, Request(level, bond=bond, **options))]
        bound, warnings = results[0].energy, results[0].warnings
        separate = results[1].energy if level in RANKS else sum(total_energy(radical, "rhf") for radical in radicals)
        extra["covalent_weight"] = variable(
            "", results[0].weights["chirgwin_coulson"][0], "1", "weight of the first structure"
        )
        if level in RANKS:
            if results[1].weights["chirgwin_coulson"][0] < 0.99:
                raise CalculationError("the bond does not dissociate into two radicals with these structures.")
            extra["excited_structures"] = variable("", results[0]._ci_structures, "1", "structures in the CI")
        if level == "vbcisd":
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
    return xr.Dataset(variables | extra, attrs={"warnings": "\n".join(warnings)})
