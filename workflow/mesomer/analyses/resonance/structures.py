"""From a path through the lattice to the structure that a chemist draws and writes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, islice, takewhile
from typing import NamedTuple

from mesomer.analyses.resonance.fit import Fit
from mesomer.analyses.resonance.lattice import Edge, Moves
from mesomer.analyses.resonance.sites import SiteLayout
from mesomer.chemistry.lewis.frame import Frame
from mesomer.chemistry.lewis.structure import Lewis

MOST_LISTED = 100
# As fractions of the heaviest structure's weight: the least that is listed, and that is added to a like drawing.
_LIGHTEST_LISTED, _LIGHTEST_ADDED = 1e-3, 1e-5
_MOST_PATHS = 1000
_MARKS = "-=#$"


class Placement(NamedTuple):
    """Where some electrons are, by atom. An atom, or a pair of them, stands once for each bond, pair or radical."""

    bonds: tuple[Edge, ...] = ()
    pairs: tuple[int, ...] = ()
    radicals: tuple[int, ...] = ()


def joined(placements: Iterable[Placement]) -> Placement:
    return Placement(*(tuple(sorted(chain(*parts))) for parts in zip(Placement(), *placements, strict=True)))


def placement_of(path: Sequence[int], moves: Moves, homes: Sequence[int]) -> Placement:
    edges = (moves.edges[moves.bonds.index(move)] for move in path if move in moves.bonds)
    bonds = sorted((min(homes[i], homes[j]), max(homes[i], homes[j])) for i, j in edges)
    pairs, radicals = (
        sorted(homes[kind.index(move)] for move in path if move in kind) for kind in (moves.pairs, moves.radicals)
    )
    return Placement(tuple(bonds), tuple(pairs), tuple(radicals))


def leading_placements(fit: Fit, homes: Sequence[int]) -> dict[Placement, float]:
    """Return the heaviest, with their weights. Paths that differ only in an atom's π plane are one drawing."""
    paths, weights = fit.distribution.heaviest(), defaultdict[Placement, float](float)
    first = next(paths)
    wanted = _MOST_PATHS if len(set(homes)) < len(homes) else MOST_LISTED
    for weight, path in (first, *takewhile(lambda entry: entry[0] > _LIGHTEST_ADDED * first[0], islice(paths, wanted))):
        weights[placement_of(path, fit.moves, homes)] += weight
    heaviest = max(weights.values())
    ranked = sorted(weights, key=lambda placement: (-round(weights[placement] / heaviest, 3), placement))[:MOST_LISTED]
    ranked = [placement for placement in ranked if weights[placement] > _LIGHTEST_LISTED * heaviest]
    return {drawing: weights[drawing] for drawing in sorted(ranked, key=lambda drawing: -round(weights[drawing], 7))}


@dataclass(frozen=True, eq=False)
class Describer:
    """``kernels`` are the atoms' valence electrons."""

    layout: SiteLayout
    labels: Sequence[str]
    kernels: Sequence[int]

    def lewis(self, placed: Placement, others: Placement, atoms: Iterable[int]) -> Lewis:
        """Describe the placement of a system of ``atoms``, with the ``others`` of the molecule around it."""
        frame = Frame(
            (*self.layout.frame, *others.bonds),
            tuple(others.pairs.count(atom) for atom in range(len(self.kernels))),
            tuple(self.kernels),
        )
        radicals = (*placed.radicals, *others.radicals)
        charges = frame.charges(Counter(chain(*placed.bonds, placed.pairs * 2, radicals)))
        text = self._text(placed, {atom: charges[atom] for atom in sorted(atoms) if charges[atom]})
        sigma = tuple(self.layout.sigma)
        return Lewis(text, placed.bonds, placed.pairs, radicals, charges, sigma, frame.bonds, frame.pairs)

    def _text(self, placement: Placement, charges: dict[int, int]) -> str:
        """A bond's mark counts the fixed σ bond too, so that a π bond reads C1=O2."""
        labels, words = self.labels, []
        for ends, count in Counter(placement.bonds).items():
            order = count + (ends in self.layout.frame)
            mark = _MARKS[order - 1] if order <= len(_MARKS) else f"({order})"
            words.append(f"{labels[ends[0]]}{mark}{labels[ends[1]]}")
        words += [f"{labels[atom]}:" for atom in placement.pairs] + [f"{labels[atom]}." for atom in placement.radicals]
        signs = [f"{labels[atom]}{'+' * charge}{'-' * -charge}" for atom, charge in charges.items()]
        return " ".join([*words, f"[{' '.join(signs)}]"] if signs else words)
