"""Structures in a chemist's terms: bonds, lone pairs, radicals and formal charges on atoms."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from string import ascii_lowercase
from typing import Any

import numpy as np

from mesomer.analyses.vb.setup.layout import Layout
from mesomer.chemistry.lewis.frame import Frame, inactive_frame
from mesomer.chemistry.lewis.sites import Sites
from mesomer.chemistry.lewis.structure import Lewis
from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.core.arrays import Matrix
from mesomer.core.basis.mole import from_pyscf, real_atoms
from mesomer.core.molecule import Molecule
from mesomer.core.numerics.linear import matrix_power

# A GVB orbital of a polar bond lies mostly on the other atom, and is still its own atom's with this share.
_STILL_AT_HOME = 0.2


@dataclass(frozen=True, eq=False)
class StructureLabeller:
    """What it takes to read structures over the active orbitals alone: their atoms and names, and the frame."""

    molecule: Molecule
    homes: Sequence[int]
    frame: Frame | None
    suffixes: Sequence[str] = ()
    sigma: tuple[tuple[int, int], ...] = ()

    @property
    def names(self) -> dict[int, str]:
        """Return "N1", or where an atom has several orbitals "N1σ" if the set-up has named them, or else "N1a"."""
        names: dict[int, str] = {}
        for atom in set(self.homes):
            places = [place for place, home in enumerate(self.homes) if home == atom]
            stated = [self.suffixes[place] for place in places if place < len(self.suffixes)]
            letters = [ascii_lowercase[rank % 26] if len(places) > 1 else "" for rank in range(len(places))]
            if stated and all(stated) and len(set(stated)) == len(stated):
                letters = stated + [f"r{letter}" for letter in letters[: len(places) - len(stated)]]
            names |= {p: self.molecule.labels[atom] + letter for p, letter in zip(places, letters, strict=True)}
        return dict(sorted(names.items()))

    def describe(self, structures: Sequence[Structure], texts: Sequence[str] | None = None) -> list[Lewis]:
        """Describe structures, in the user's own ``texts`` if there are any."""
        names, labels = self.names, self.molecule.labels
        described = [self._describe(structure, names, labels) for structure in structures]
        return [replace(lewis, text=text) for lewis, text in zip(described, texts, strict=True)] if texts else described

    def _describe(self, structure: Structure, names: Mapping[int, str], labels: Sequence[str]) -> Lewis:
        home, held = self.homes, Counter[int]()
        for index in structure.orbitals:
            held[home[index]] += round(structure.occupation(index))
        charges = self.frame.charges(held) if self.frame else ()
        words = [f"{names[i]}-{names[j]}" for i, j in sorted(map(sorted, structure.bonds))]
        words += [f"{names[i]}:" for i in structure.doubles] + [f"{names[i]}." for i in structure.unpaired]
        if structure.terms:
            words += [
                f"{names[i]}^{structure.occupation(i):.2g}" for i in structure.orbitals if i not in structure.doubles
            ]
        signs = [f"{labels[atom]}{'+' * charge}{'-' * -charge}" for atom, charge in enumerate(charges) if charge]
        text = " ".join([*words, f"[{' '.join(signs)}]"] if signs else words) or "closed shell"
        bonds = tuple((home[i], home[j]) for i, j in structure.bonds)
        pairs, radicals = (tuple(home[i] for i in part) for part in (structure.doubles, structure.unpaired))
        inactive = (self.frame.bonds, self.frame.pairs) if self.frame else ((), ())
        return Lewis(text, bonds, pairs, radicals, charges, self.sigma, *inactive)


def active_indices(model: Model) -> list[int]:
    """Return the active orbitals, copies aside."""
    return [index for index, orbital in enumerate(model.orbitals) if orbital.active and orbital.copy_of is None]


def sites_of(model: Model, orbitals: Matrix, layout: Layout | None = None) -> Sites:
    """Put each active orbital on the atom that holds most of it, or leave it where the set-up put it if some stays."""
    indices = active_indices(model)
    populations = (matrix_power(model.overlap, 0.5) @ orbitals[:, indices]) ** 2
    by_atom = np.add.reduceat(populations, model.mol.aoslice_by_atom()[:, 2]).round(2)
    real = range(real_atoms(model.mol))
    homes: list[int] = []
    for index, shares in zip(indices, by_atom.T, strict=True):
        # Orbitals that equal atoms share, like the π* of O2, go to each in turn.
        atoms = [atom for atom in model.orbitals[index].support.atoms if atom in real] or real
        home = atoms[0] if layout and len(homes) < len(layout.active) - layout.spectators else None
        ranks = {
            atom: (atom == home and shares[atom] > _STILL_AT_HOME, shares[atom], -homes.count(atom)) for atom in atoms
        }
        homes.append(max(ranks, key=ranks.__getitem__))
    return Sites(model.mol, orbitals[:, indices], homes, *((layout.kinds, layout.bonds) if layout else ()))


def bare_structures(model: Model) -> list[Structure]:
    """Return the sample's structures over the active orbitals alone, without copies and with split pairs joined."""
    place = {orbital: number for number, orbital in enumerate(active_indices(model))}
    place |= {i: place[model.origin(i)] for i, orbital in enumerate(model.orbitals) if orbital.active}
    bare = []
    for structure in model.sample:
        active = replace(structure, doubles=tuple(i for i in structure.doubles if i in place)).renumbered(
            place.__getitem__
        )
        doubles = sorted([*active.doubles, *(i for i, j in active.bonds if i == j)])
        bonds = tuple((i, j) for i, j in active.bonds if i != j)
        bare.append(Structure(tuple(doubles), bonds, active.unpaired, active.terms))
    return bare


def labeller_of(model: Model, orbitals: Matrix, sites: Sites, layout: Layout | None = None) -> StructureLabeller:
    """Read the frame from the most covalent structure, whose inactive orbitals mix least with the active ones."""
    covalent = max(
        model.sample, key=lambda structure: sum(model.origin(i) != model.origin(j) for i, j in structure.bonds)
    )
    inactive = [index for index in covalent.doubles if not model.orbitals[index].active]
    spectators = layout.spectators if layout else 0
    frame = inactive_frame(orbitals[:, inactive], sites, spectators)
    suffixes = [name.lstrip("0123456789") for name in layout.names[: len(layout.kinds)]] if layout else []
    sigma = [
        (sites.homes[i], sites.homes[j]) for i, j in sorted(sites.bonds) if sites.kinds[i] == sites.kinds[j] == "sigma"
    ]
    return StructureLabeller(from_pyscf(model.mol), sites.homes, frame, suffixes, tuple(sigma))


def active_summary(labeller: StructureLabeller, sites: Sites, electrons: int) -> dict[str, Any]:
    """Label the orbitals as "C1 pi", or "N1 pi b" for the orbital that the structures call N1πb."""
    labels = []
    for name, kind in zip(labeller.names.values(), sites.kinds, strict=True):
        atom, _, letter = name.replace("σ", "π").replace("δ", "π").partition("π")
        labels.append(f"{atom} {kind} {letter}".strip())
    return {"electrons": electrons, "orbitals": labels}
