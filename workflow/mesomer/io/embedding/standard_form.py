"""One Lewis structure for all the resonance forms of a molecule, so that its geometry does not depend on the typing."""

import json
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from rdkit import Chem
from scipy.optimize import LinearConstraint, milp

_BOND_TYPES = (Chem.BondType.SINGLE, Chem.BondType.DOUBLE, Chem.BondType.TRIPLE)
# What counts against a structure. The last two only decide between structures that are otherwise as good.
_PER_CHARGE, _PER_MISSING_PAIR, _PER_ELECTRONEGATIVITY, _PER_RANK = 1.0, 1.5, 0.05, 0.01


class _AtomState(NamedTuple):
    atom: int
    charge: int
    radicals: int
    valence: int
    cost: float


def skeleton_ranks(table: Chem.Mol) -> list[int]:
    """Return numbers that are equal for atoms which only a Lewis structure tells apart."""
    bare = Chem.RWMol(table)
    for atom in bare.GetAtoms():
        atom.SetFormalCharge(0)
        atom.SetNumRadicalElectrons(0)
        atom.SetIsAromatic(False)
        atom.SetNoImplicit(True)
    for bond in bare.GetBonds():
        bond.SetBondType(Chem.BondType.SINGLE)
        bond.SetIsAromatic(False)
    bare.UpdatePropertyCache(strict=False)
    return list(Chem.CanonicalRankAtoms(bare, breakTies=False, includeChirality=False, includeIsotopes=False))


def has_mobile_electrons(table: Chem.Mol) -> bool:
    """Without a charge or a radical to move, bonds may truly alternate, as in cyclobutadiene."""
    return any(atom.GetFormalCharge() or atom.GetNumRadicalElectrons() for atom in table.GetAtoms())


def standard_form(table: Chem.Mol) -> tuple[Chem.Mol, list[int]]:
    """Return the best Lewis structure in a canonical order of atoms, and where each of those stands in ``table``.

    The hydrogens must be explicit.
    """
    best = _best_structure(table) if has_mobile_electrons(table) else table
    parameters = Chem.SmilesParserParams()
    parameters.removeHs = False  # type: ignore[assignment]
    ordered = Chem.MolFromSmiles(Chem.MolToSmiles(best), parameters)
    if ordered is None:
        return table, list(range(table.GetNumAtoms()))
    return ordered, json.loads(best.GetProp("_smilesAtomOutputOrder").replace(",]", "]"))


def _best_structure(table: Chem.Mol) -> Chem.Mol:
    """Choose each bond's order and each atom's state, as an integer programme, with the same charge and radicals.

    Each ion of a salt keeps those that it has.
    """
    ranks, bonds = skeleton_ranks(table), list(table.GetBonds())
    states = [state for atom in table.GetAtoms() for state in _states(atom, ranks[atom.GetIdx()])]
    count, owners = table.GetNumAtoms(), np.array([state.atom for state in states])
    chosen = np.equal.outer(np.arange(count), owners).astype(float)
    ends = np.array([[atom in (b.GetBeginAtomIdx(), b.GetEndAtomIdx()) for b in bonds] for atom in range(count)])
    _, charges, radicals, valences, costs = np.array(states).T
    parts = np.array([np.isin(np.arange(count), part) for part in Chem.GetMolFrags(table)])
    rows = np.block(
        [
            [chosen, np.zeros(ends.shape)],
            [chosen * valences, -1.0 * ends],
            [parts @ chosen * charges, np.zeros((len(parts), len(bonds)))],
            [parts @ chosen * radicals, np.zeros((len(parts), len(bonds)))],
        ]
    )
    written = np.array([(atom.GetFormalCharge(), atom.GetNumRadicalElectrons()) for atom in table.GetAtoms()])
    totals = np.concatenate([np.ones(count), np.zeros(count), *(parts @ written).T])
    # A double bond whose isomer is stated stays double.
    lowest = [0] * len(states) + [1 + (bond.GetStereo() > Chem.BondStereo.STEREOANY) for bond in bonds]
    ties = [_tie_breaker(ranks[bond.GetBeginAtomIdx()], ranks[bond.GetEndAtomIdx()]) for bond in bonds]
    found = milp(
        np.concatenate([costs, ties]),
        constraints=LinearConstraint(rows, totals, totals),
        integrality=np.ones(rows.shape[1]),
        bounds=(lowest, [1] * len(states) + [3] * len(bonds)),
        options={"mip_rel_gap": 0},
    )
    if not found.success:
        return table
    taken, orders = np.split(found.x.round().astype(int), [len(states)])
    best = Chem.Mol(table)
    for state in (state for state, is_taken in zip(states, taken, strict=True) if is_taken):
        atom = best.GetAtomWithIdx(state.atom)
        atom.SetFormalCharge(state.charge)
        atom.SetNumRadicalElectrons(state.radicals)
        atom.SetIsAromatic(False)
        atom.SetNoImplicit(True)
    for bond, order in zip(best.GetBonds(), orders, strict=True):
        bond.SetBondType(_BOND_TYPES[order - 1])
        bond.SetIsAromatic(False)
    return table if Chem.SanitizeMol(best, catchErrors=True) else best


def _states(atom: Chem.Atom, rank: int) -> Iterator[_AtomState]:
    """Yield each charge and radical that an atom may have, with the number of bonds that it then makes."""
    number, outer = atom.GetAtomicNum(), Chem.GetPeriodicTable().GetNOuterElecs(atom.GetAtomicNum())
    if number == 1 or Chem.GetPeriodicTable().GetDefaultValence(number) < 2 - (outer == 7):
        yield _AtomState(
            atom.GetIdx(), atom.GetFormalCharge(), atom.GetNumRadicalElectrons(), atom.GetTotalValence(), 0
        )
        return
    for charge, radicals in np.ndindex(3, 3):
        electrons = outer - (charge := charge - 1)
        usual = min(electrons, 8 - electrons) - radicals
        for valence in range(usual, electrons - radicals + 1 if number > 10 else usual + 1, 2):
            missing = max(0, 8 - electrons - valence) / 2
            cost = _PER_CHARGE * abs(charge) + _PER_MISSING_PAIR * missing + _PER_ELECTRONEGATIVITY * charge * outer
            if valence >= atom.GetDegree():
                yield _AtomState(
                    atom.GetIdx(), charge, radicals, valence, cost + (charge + 3 * radicals) * _tie_breaker(rank)
                )


def _tie_breaker(*ranks: int) -> float:
    """Return a small number that depends on the ranks alone, and that no sum of others is likely to equal."""
    return _PER_RANK * np.random.default_rng(sorted(ranks)).random()
