"""A first geometry for a molecule of which only the bonds are known, from RDKit's force fields."""

from collections import defaultdict
from contextlib import suppress

import numpy as np
from rdkit import Chem
from rdkit.Chem import rdDistGeom, rdMolTransforms
from rdkit.Chem import rdForceFieldHelpers as helpers
from rdkit.ForceField import rdForceField

from mesomer.io.embedding.polyhedra import is_hypervalent, states_its_polyhedron
from mesomer.io.embedding.standard_form import has_mobile_electrons, skeleton_ranks

_CONFORMERS, _STEPS = 12, 5000
# A molecule with more atoms gets one conformer, since a few would not find its lowest anyway.
_MANY_ATOMS = 100
# This variant keeps a conjugated nitrogen planar.
_MMFF = "MMFF94s"


def force_field_geometry(table: Chem.Mol) -> tuple[str, Chem.Mol] | None:
    """Return the force field's name, and the lowest of a few conformers with its equivalent bonds made equal.

    Returns None for what the force fields cannot treat.
    """
    if len(Chem.GetMolFrags(table)) > 1 or any(
        is_hypervalent(atom) or states_its_polyhedron(atom) for atom in table.GetAtoms()
    ):
        return None
    for atom in table.GetAtoms():
        if (
            atom.GetSymbol() == "C"
            and atom.GetNumRadicalElectrons()
            and atom.GetHybridization() == Chem.HybridizationType.SP3
        ):
            atom.SetHybridization(Chem.HybridizationType.SP2)
    if not helpers.UFFHasAllMoleculeParams(table) or not _embed_conformers(table):
        return None
    name = _MMFF if _suits_mmff(table) else "UFF"
    energies = [_relax(table, name, conformer.GetId(), {}) for conformer in table.GetConformers()]
    lowest = Chem.Mol(table, confId=int(np.argmin(np.round(energies, 3))))
    if has_mobile_electrons(table) and (lengths := _evened_bonds(lowest)):
        _relax(lowest, name, -1, lengths)
    rdMolTransforms.CanonicalizeConformer(lowest.GetConformer(), ignoreHs=False)
    return name, lowest


def _embed_conformers(table: Chem.Mol) -> bool:
    """Distance geometry fails for a long chain, unless it starts from random coordinates."""
    count = _CONFORMERS if table.GetNumAtoms() <= _MANY_ATOMS else 1
    return any(
        rdDistGeom.EmbedMultipleConfs(table, count, randomSeed=1, maxAttempts=50, useRandomCoords=from_random)
        for from_random in (False, True)
        if from_random or count > 1
    )


def _suits_mmff(table: Chem.Mol) -> bool:
    """MMFF has no radicals, and takes a multiple bond that it does not know for a single one, as in CO2 and N2."""
    copy = Chem.Mol(table)
    if any(atom.GetNumRadicalElectrons() for atom in table.GetAtoms()) or not helpers.MMFFHasAllMoleculeParams(copy):
        return False
    types = helpers.MMFFGetMoleculeProperties(copy, _MMFF)
    multiple = [_ends(bond) for bond in table.GetBonds() if bond.GetBondTypeAsDouble() >= 2]
    return all(
        types.GetMMFFBondStretchParams(copy, *ends)[2] < helpers.GetUFFBondStretchParams(table, *ends)[1] + 0.1
        for ends in multiple
    )


def _relax(table: Chem.Mol, name: str, conformer: int, lengths: dict[tuple[int, int], float]) -> float:
    field: rdForceField.ForceField
    if name == _MMFF:
        field = helpers.MMFFGetMoleculeForceField(
            table, helpers.MMFFGetMoleculeProperties(table, _MMFF), confId=conformer
        )
    else:
        field = helpers.UFFGetMoleculeForceField(table, confId=conformer)
    for ends, length in lengths.items():
        field.AddDistanceConstraint(*ends, length, length, 1e6)
    field.Initialize()
    # RDKit's line search raises this when it starts at the minimum.
    with suppress(RuntimeError):
        field.Minimize(maxIts=_STEPS)
    return float(field.CalcEnergy())


def _evened_bonds(table: Chem.Mol) -> dict[tuple[int, int], float]:
    """Return a mean length for the bonds that only the Lewis structure tells apart, such as ozone's two."""
    ranks = skeleton_ranks(table)
    alike: dict[frozenset[int], dict[tuple[int, int], float]] = defaultdict(dict)
    for ends in map(_ends, table.GetBonds()):
        alike[frozenset(ranks[atom] for atom in ends)][ends] = rdMolTransforms.GetBondLength(
            table.GetConformer(), *ends
        )
    uneven = [lengths for lengths in alike.values() if np.ptp(list(lengths.values())) > 0.02]
    return {ends: sum(lengths.values()) / len(lengths) for lengths in uneven for ends in lengths}


def _ends(bond: Chem.Bond) -> tuple[int, int]:
    return bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()
