"""Structures in a chemist's terms: bonds, lone pairs, radicals and formal charges on atoms."""

from collections import Counter
from dataclasses import dataclass, replace
from string import ascii_lowercase

import numpy as np

from mesomer.arrays import Matrix, Vector
from mesomer.integrals.angular import sigma_functions
from mesomer.integrals.basis import from_pyscf
from mesomer.integrals.linear import matrix_power, span
from mesomer.molecule import Molecule
from mesomer.vb.engine.model import Model
from mesomer.vb.engine.structures import Structure


@dataclass(frozen=True)
class Lewis:
    """A structure by atom index. ``charges`` is empty where the active orbitals do not settle them.

    ``sigma`` lists the σ bonds that are active, and so are not part of the skeleton.
    """

    text: str
    bonds: tuple[tuple[int, int], ...]
    lone_pairs: tuple[int, ...]
    radicals: tuple[int, ...]
    charges: tuple[int, ...]
    sigma: tuple[tuple[int, int], ...] = ()


def homes(model: Model, orbitals: Matrix) -> dict[int, int]:
    """Return the atom that holds most of each active orbital, copies aside."""
    populations = (matrix_power(model.overlap, 0.5) @ orbitals) ** 2
    by_atom = np.add.reduceat(populations, model.mol.aoslice_by_atom()[:, 2])
    home: dict[int, int] = {}
    for index, orbital in enumerate(model.orbitals):
        if orbital.active and orbital.copy_of is None:
            # Orbitals that equal atoms share, like the π* of O2, go to each in turn.
            taken = Counter(home.values())
            home[index] = max(orbital.support.atoms, key=lambda atom: (round(by_atom[atom, index], 2), -taken[atom]))
    return home


def parent_structure(model: Model, structure: Structure) -> Structure:
    """Return the active part of a structure over the original orbitals, with split pairs joined again."""
    parent = structure.renumbered(model.origin)
    doubles = [i for i in parent.doubles if model.orbitals[i].active] + [i for i, j in parent.bonds if i == j]
    return Structure(
        tuple(sorted(doubles)), tuple(b for b in parent.bonds if b[0] != b[1]), parent.unpaired, parent.terms
    )


def lewis_structures(model: Model, orbitals: Matrix) -> list[Lewis]:
    molecule, home = from_pyscf(model.mol), homes(model, orbitals)
    parents = [parent_structure(model, structure) for structure in model.structures]
    pairs = {bond for parent in parents for bond in parent.bonds} | ({(*home,)} if len(home) == 2 else set())
    sigma = tuple((home[i], home[j]) for i, j in pairs if _is_sigma(model, orbitals[:, i], home[i], home[j]))
    return [replace(lewis, sigma=sigma) for lewis in describe(molecule, home, parents)]


def _is_sigma(model: Model, orbital: Vector, atom: int, partner: int) -> bool:
    if atom == partner:
        return False
    axial = sigma_functions(model.mol, atom, model.mol.atom_coord(partner) - model.mol.atom_coord(atom))[0]
    return bool(np.sum((span(axial, model.overlap).T @ model.overlap @ orbital) ** 2) > 0.7)


def describe(molecule: Molecule, home: dict[int, int], structures: list[Structure]) -> list[Lewis]:
    """Describe structures whose orbitals sit on the atoms ``home``."""
    names, seen = {}, Counter[int]()
    for index, atom in home.items():
        several = list(home.values()).count(atom) > 1
        names[index] = molecule.labels[atom] + several * ascii_lowercase[seen[atom] % 26]
        seen[atom] += 1
    neutral = _neutral_electrons(molecule, seen, round(sum(structures[0].occupation(index) for index in home)))
    described = []
    for structure in structures:
        held = Counter[int]()
        for index, atom in home.items():
            held[atom] += round(structure.occupation(index))
        charges = tuple(neutral.get(atom, 0) - held[atom] for atom in range(len(molecule.symbols))) if neutral else ()
        words = [f"{names[i]}-{names[j]}" for i, j in sorted(map(sorted, structure.bonds))]
        words += [f"{names[i]}:" for i in structure.doubles] + [f"{names[i]}." for i in structure.unpaired]
        if structure.terms:
            words += [
                f"{names[i]}^{structure.occupation(i):.2g}" for i in structure.orbitals if i not in structure.doubles
            ]
        signs = [
            f"{molecule.labels[atom]}{'+' * charge}{'-' * -charge}" for atom, charge in enumerate(charges) if charge
        ]
        text = " ".join(words + [f"[{' '.join(signs)}]"] * bool(signs)) or "closed shell"
        bonds = tuple((home[i], home[j]) for i, j in structure.bonds)
        pairs, radicals = (tuple(home[i] for i in part) for part in (structure.doubles, structure.unpaired))
        described.append(Lewis(text, bonds, pairs, radicals, charges))
    return described


def _neutral_electrons(molecule: Molecule, orbitals: Counter[int], electrons: int) -> dict[int, int]:
    """Return each atom's active electrons when neutral: one an orbital, or what its σ bonds leave it."""
    graph = molecule.bond_graph()
    spare = {atom: _valence_electrons(molecule.numbers[atom]) - graph.degree[atom] for atom in orbitals}
    in_pi_system = {atom: 1 if count % 2 else min(2, max(count, 0)) for atom, count in spare.items()}
    for counts in (dict(orbitals), in_pi_system, spare):
        if sum(counts.values()) - electrons == molecule.charge:
            return counts
    return {}


def _valence_electrons(number: int) -> int:
    outer = number - max(noble for noble in (0, 2, 10, 18, 36, 54, 86) if noble < number)
    return outer if outer <= 8 else (outer - 10) % 14
