"""Heitler-London functions as bond diagrams over real orbitals: lone pairs, singlet bonds and unpaired electrons.

A diagram is summed with its images in the mirror planes, the quarter turn and the inversion, with the signs of the
molecular term. That group cannot tell Λ from Λ ± 4, so the complete set is projected on Λ as well.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, product

import numpy as np

from mesomer.analyses.hfhl.space import Filling, Function, Space, filling_of, functions_of_pair
from mesomer.analyses.hfhl.terms import AtomicState, Term
from mesomer.chemistry.nonorthogonal.structures import Structure, matchings, sort_with_sign
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.errors import InputError

_QUARTER_TURN = {"x": "y", "y": "x"}


def bond_diagrams(
    first: AtomicState,
    second: AtomicState,
    term: Term,
    functions: Sequence[Function],
    most_bonds: bool = False,
    perfect_pairing: bool = False,
) -> list[tuple[str, Structure]]:
    """Return the independent diagrams of two configurations with their labels, those with more bonds first.

    With ``most_bonds`` the orbitals are occupied only in the ways that make the most bonds between the atoms, and
    with ``perfect_pairing`` the spins too are paired only so.
    """
    used, found = _diagrams(first, second, term, most_bonds, perfect_pairing)
    return [
        (label, structure.renumbered(lambda index: list(functions).index(used[index]))) for label, structure in found
    ]


@cache
def _diagrams(
    first: AtomicState, second: AtomicState, term: Term, most_bonds: bool, perfect_pairing: bool
) -> tuple[list[Function], list[tuple[str, Structure]]]:
    swaps = bool(term.parity) and first.charge == second.charge
    functions = functions_of_pair(first, second, swaps)
    space = Space(functions, [filling_of(first, second), filling_of(second, first)][: 1 + swaps], term.unpaired)
    diagrams = list(_all_diagrams(functions, filling_of(first, second), term.unpaired))
    diagrams.sort(key=lambda diagram: -_bond_count(diagram, functions))
    vectors = np.reshape([_vector(diagram, space) for diagram in diagrams], (len(diagrams), len(space.space))).T
    if diagrams:
        vectors = _symmetrised(vectors, space, term, swaps, exact=not most_bonds or term.projection > 2)
    allowed = np.flatnonzero(np.linalg.norm(vectors, axis=0) > 1e-8).tolist()
    if not allowed:
        raise InputError(f'no bond diagram of "{first.text}" and "{second.text}" has the symmetry of {term.text}.')
    if most_bonds:
        counts = {index: _bond_count(diagrams[index], functions) for index in allowed}
        best = [index for index in allowed if counts[index] == counts[allowed[0]]]
        occupied = {_occupation(diagrams[index]) for index in best}
        allowed = best if perfect_pairing else [i for i in allowed if _occupation(diagrams[i]) in occupied]
    return functions, [
        (_label(diagrams[index], functions, (first.symbol, second.symbol)), space.structure(vectors[:, index]))
        for index in _independent(vectors, allowed)
    ]


def _all_diagrams(functions: Sequence[Function], filling: Filling, unpaired: int) -> Iterator[Structure]:
    choices = []
    for (owner, shell), count in filling.items():
        places = [index for index, function in enumerate(functions) if function[:2] == (owner, shell)]
        spreads = (spread for spread in product(range(3), repeat=len(places)) if sum(spread) == count)
        choices.append([list(zip(places, spread, strict=True)) for spread in spreads])
    for choice in product(*choices):
        doubles, singles = (tuple(place for shell in choice for place, held in shell if held == n) for n in (2, 1))
        for free in combinations(singles, unpaired):
            paired = tuple(i for i in singles if i not in free)
            if len(paired) % 2 == 0:
                yield from (Structure(doubles, bonds, free) for bonds in matchings(paired, len(paired) // 2))


def _bond_count(diagram: Structure, functions: Sequence[Function]) -> int:
    """Count the pairs between the atoms whose orbitals overlap: σ with σ, x with x and y with y."""
    ends = [(functions[i], functions[j]) for i, j in diagram.bonds]
    return sum(a.owner != b.owner and (a.axis or "z") == (b.axis or "z") for a, b in ends)


def _occupation(diagram: Structure) -> tuple[frozenset[int], frozenset[int]]:
    return frozenset(diagram.doubles), frozenset(diagram.orbitals)


def _vector(diagram: Structure, space: Space) -> Vector:
    vector = np.zeros(len(space.space))
    for coefficient, alpha, beta in diagram.determinants():
        bits = sum(1 << i for i in alpha) + sum(1 << i + len(space.functions) for i in beta)
        sign = sort_with_sign(alpha)[1] * sort_with_sign(beta)[1]
        vector[np.searchsorted(space.space.determinants, bits)] += sign * coefficient
    return vector / np.linalg.norm(vector)


def _symmetrised(vectors: Matrix, space: Space, term: Term, swaps: bool, exact: bool) -> Matrix:
    even_in_y = term.reflection or 1
    characters = [(space.mirror("y"), even_in_y), (space.mirror("x"), even_in_y * (-1) ** term.projection)]
    if term.projection % 2 == 0:
        turned = [space.functions.index(f._replace(axis=_QUARTER_TURN.get(f.axis, f.axis))) for f in space.functions]
        signs = [-1 if function.axis == "y" else 1 for function in space.functions]
        characters.append((space.symmetry(turned, signs), (-1) ** (term.projection // 2)))
    if swaps:
        characters.append((space.inversion(), term.parity))
    for operation, character in characters:
        vectors = (vectors + character * (operation @ vectors)) / 2
    if exact:
        generator = space.rotation("z")
        largest = sum(function.axis in ("x", "y") for function in space.functions)
        for other in range(term.projection % 2, largest + 1, 2):
            if other != term.projection:
                vectors = -(generator @ (generator @ vectors) + other**2 * vectors) / (term.projection**2 - other**2)
    return vectors


def _independent(vectors: Matrix, candidates: Sequence[int]) -> Iterator[int]:
    """Yield the candidates whose columns the earlier ones do not span."""
    basis = np.zeros((len(vectors), 0))
    for index in candidates:
        new = vectors[:, index] - basis @ (basis.T @ vectors[:, index])
        if (length := np.linalg.norm(new)) > 1e-6:
            basis = np.column_stack([basis, new / length])
            yield index


def _label(diagram: Structure, functions: Sequence[Function], symbols: tuple[str, str]) -> str:
    """Write "O1(2pz)-O2(2pz) O1(2px): O2(2px).", without the 1s cores."""
    names = [f"{symbols[f.owner]}{f.owner + 1}({f.shell[0]}{'sp'[f.shell[1]]}{f.axis})" for f in functions]
    pairs = [i for i in diagram.doubles if functions[i].shell[0] > 1 or symbols[functions[i].owner] in ("H", "He")]
    words = [f"{names[i]}-{names[j]}" for i, j in diagram.bonds] + [f"{names[i]}:" for i in pairs]
    return " ".join(words + [f"{names[i]}." for i in diagram.unpaired]) or "cores"
