"""Every Lewis structure of some sites, as the paths through a layered graph.

A path visits the sites in turn. At each it makes a *move*: a bond to a later neighbour, a lone pair, an unpaired
electron, or nothing. A *state* is the later sites that are bonded already, with the electrons placed so far. Paths that
share a state share all that follows, so a sum over 10^30 structures takes a sum over a million states.
"""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import Self

import networkx as nx
import numpy as np
from scipy import sparse

from mesomer.core.arrays import Indices, Matrix, Vector
from mesomer.core.errors import InputError
from mesomer.core.memory import require_memory

Edge = tuple[int, int]
# The first move of every lattice leaves its site empty, or passes a site that is bonded already.
NOTHING = 0
# A state's key has a bit for each later site that may be bonded, beside its counts of electrons.
_WIDEST_FRONT = 32
_BYTES_PER_STEP = 100
_STARTS_TRIED = 12


@dataclass(frozen=True)
class Moves:
    """Numbers the moves: nothing, then a bond on each edge, then a pair on each site, then an electron on each."""

    sites: int
    edges: Sequence[Edge]

    def __len__(self) -> int:
        return 1 + len(self.edges) + 2 * self.sites

    @property
    def bonds(self) -> range:
        return range(1, 1 + len(self.edges))

    @property
    def pairs(self) -> range:
        return range(self.bonds.stop, self.bonds.stop + self.sites)

    @property
    def radicals(self) -> range:
        return range(self.pairs.stop, self.pairs.stop + self.sites)


@dataclass(frozen=True, eq=False)
class Layer:
    """The steps at one site, from a state before it to a state after it. They are sorted by ``targets``."""

    sources: Indices
    targets: Indices
    moves: Indices

    @cached_property
    def starts(self) -> Indices:
        """Return the first step into each state."""
        return np.flatnonzero(np.diff(self.targets, prepend=-1))

    @cached_property
    def distinct_moves(self) -> tuple[Indices, Indices]:
        """Return them, and the place among them of each step's move."""
        return np.unique(self.moves, return_inverse=True)


def _summed(values: Vector, rows: Indices, columns: Indices) -> Matrix:
    """Return the matrix that adds up the ``values`` at their places. A sparse one costs more to set up than to use."""
    height, width = rows.max() + 1, columns.max() + 1
    sums: np.ndarray = np.bincount(rows * width + columns, values, height * width)
    return sums.reshape(height, width)


@dataclass(frozen=True, eq=False)
class Distribution:
    """Weights w ∝ exp(the sum of a path's scores). ``choices`` has each step's share of the paths into its target."""

    lattice: "Lattice"
    log_sum: float
    choices: list[Vector]

    @cached_property
    def steps(self) -> list[Vector]:
        """Return the total weight of the paths through each step."""
        states: np.ndarray = np.ones(1)
        steps: list[Vector] = []
        for layer, choices in zip(self.lattice.layers[::-1], self.choices[::-1], strict=True):
            steps.append(states[layer.targets] * choices)
            states = np.bincount(layer.sources, steps[-1])
        return steps[::-1]

    @cached_property
    def means(self) -> Vector:
        """Return the total weight of the paths that make each move."""
        size = len(self.lattice.moves)
        return np.sum([np.bincount(layer.moves, steps, size) for layer, steps in self._by_layer(self.steps)], axis=0)

    def covariance(self) -> Matrix:
        """Return that of the moves. Each state carries forward the mean moves of the paths that lead to it."""
        size = len(self.lattice.moves)
        products, earlier, carried = np.zeros((size, size)), np.zeros(0, int), np.zeros((1, 0))
        for (layer, choices), steps in zip(self._by_layer(self.choices), self.steps, strict=True):
            distinct, moves = layer.distinct_moves
            products[distinct[:, None], earlier] += _summed(steps, moves, layer.sources) @ carried
            made = _summed(choices, layer.targets, moves)[:, distinct != NOTHING]
            forward = sparse.csr_array((choices, layer.sources, np.append(layer.starts, len(choices))))
            carried = np.hstack([forward @ carried, made])
            earlier = np.concatenate([earlier, distinct[distinct != NOTHING]])
        return products + products.T + np.diag(self.means) - np.outer(self.means, self.means)

    def without_rare_steps(self, rarest: float) -> "Lattice":
        return self.lattice.keeping([steps > rarest for steps in self.steps])

    def heaviest(self) -> Iterator[tuple[float, list[int]]]:
        """Yield each path's weight and moves, the heaviest first. Each is an earlier one with a last detour."""
        layers, best, order = self.lattice.layers, [np.ones(1)], count()
        for layer, choices in self._by_layer(self.choices):
            best.append(np.maximum.reduceat(best[-1][layer.sources] * choices, layer.starts))
        waiting: list[tuple[float, int, float, int, tuple[int, ...]]] = [(-best[-1][0], next(order), 1.0, 0, ())]
        while waiting:
            *_, weight, state, made = heapq.heappop(waiting)
            for depth in range(len(layers) - len(made) - 1, -1, -1):
                layer = layers[depth]
                steps = range(*np.searchsorted(layer.targets, (state, state + 1)))
                shares = {step: weight * self.choices[depth][step] for step in steps}
                bounds = {step: shares[step] * best[depth][layer.sources[step]] for step in steps}
                taken = max(steps, key=bounds.__getitem__)
                for step in (step for step in steps if step != taken and bounds[step]):
                    detour = (shares[step], int(layer.sources[step]), (*made, int(layer.moves[step])))
                    heapq.heappush(waiting, (-bounds[step], next(order), *detour))
                weight, state, made = shares[taken], int(layer.sources[taken]), (*made, int(layer.moves[taken]))
            yield float(weight), sorted(move for move in made if move != NOTHING)

    def _by_layer(self, values: list[Vector]) -> Iterator[tuple[Layer, Vector]]:
        return zip(self.lattice.layers, values, strict=True)


@dataclass(frozen=True, eq=False)
class Lattice:
    moves: Moves
    layers: list[Layer]

    def count(self) -> int:
        paths = np.ones(1, object)
        for layer in self.layers:
            paths = np.add.reduceat(paths[layer.sources], layer.starts)
        return int(paths[0])

    def weighted(self, scores: Vector) -> Distribution:
        """``scores`` has one for each move. The sums are kept as logarithms, since the scores reach thousands."""
        sums, choices = np.zeros(1), list[Vector]()
        for layer in self.layers:
            exponents = sums[layer.sources] + scores[layer.moves]
            largest = np.maximum.reduceat(exponents, layer.starts)
            terms = np.exp(exponents - largest[layer.targets])
            totals = np.add.reduceat(terms, layer.starts)
            sums = largest + np.log(totals)
            choices.append(terms / totals[layer.targets])
        return Distribution(self, float(sums[0]), choices)

    def keeping(self, wanted: Sequence[np.ndarray]) -> Self:
        """Return the whole paths that take only ``wanted`` steps."""
        kept, reached = [], np.zeros(1, int)
        for layer, mask in zip(self.layers, wanted, strict=True):
            kept.append(mask & np.isin(layer.sources, reached, kind="table"))
            reached = layer.targets[kept[-1]]
        layers, needed = [], np.zeros(1, int)
        for layer, mask in zip(self.layers[::-1], kept[::-1], strict=True):
            mask = mask & np.isin(layer.targets, needed, kind="table")
            targets = np.searchsorted(needed, layer.targets[mask])
            needed, sources = np.unique(layer.sources[mask], return_inverse=True)
            layers.append(Layer(sources, targets, layer.moves[mask]))
        return type(self)(self.moves, layers[::-1])


def build_lattice(moves: Moves, pairs: int, unpaired: int) -> Lattice:
    """Return all the ways to place ``pairs`` as bonds or lone pairs, and ``unpaired`` electrons, one to a site."""
    graph = nx.Graph([(*edge, {"move": move}) for edge, move in zip(moves.edges, moves.bonds, strict=True)])
    graph.add_nodes_from(range(moves.sites))
    order, bits = _narrow_order(graph), dict[int, int]()
    # A key is the pairs and the unpaired electrons that are left to place, above the bits of the bonded sites.
    one_electron, one_pair = 2**_WIDEST_FRONT, 2**_WIDEST_FRONT * (unpaired + 1)
    keys, layers, steps = np.array([pairs * one_pair + unpaired * one_electron]), [], 0
    for place, site in enumerate(order):
        site_bit = bits.pop(site, 0)
        later = [other for other in graph[site] if other in order[place + 1 :]]
        is_free = keys & site_bit == 0
        has_pair, has_electron = is_free & (keys >= one_pair), is_free & (keys % one_pair >= one_electron)
        options = [(NOTHING, keys >= 0, -(keys & site_bit))]
        options += [(moves.pairs[site], has_pair, -one_pair), (moves.radicals[site], has_electron, -one_electron)]
        for other in later:
            bit = bits.setdefault(other, _free_bit([site_bit, *bits.values()], moves.sites))
            options.append((graph.edges[site, other]["move"], has_pair & (keys & bit == 0), bit - one_pair))
        sources = np.concatenate([np.flatnonzero(allowed) for _, allowed, _ in options])
        made = np.concatenate([np.full(allowed.sum(), move) for move, allowed, _ in options])
        after = np.concatenate([(keys + change)[allowed] for _, allowed, change in options])
        fits = after // one_pair + after % one_pair // one_electron < len(order) - place
        keys, targets = np.unique(after[fits], return_inverse=True)
        by_target = np.argsort(targets, kind="stable")
        layers.append(Layer(sources[fits][by_target], targets[by_target], made[fits][by_target]))
        steps += len(targets)
        require_memory(_BYTES_PER_STEP * steps, f"the structures of {moves.sites} orbitals", "Cut the molecule down.")
    return Lattice(moves, layers).keeping([np.ones(len(layer.moves), bool) for layer in layers])


def _free_bit(used: list[int], sites: int) -> int:
    for bit in (2**place for place in range(_WIDEST_FRONT)):
        if bit not in used:
            return bit
    raise InputError(f"a system of {sites} orbitals is too wide to sum over its structures. Cut the molecule down.")


def _narrow_order(graph: nx.Graph) -> list[int]:
    """Order the sites so that few later ones have an earlier neighbour. Each of those doubles the states."""

    def sweep(start: int) -> tuple[int, list[int]]:
        order, front, left, states = [], {start: None}, set(graph), 0
        while left:
            site = min(front or sorted(left), key=lambda node: len(left.intersection(graph[node]).difference(front)))
            order.append(site)
            left.remove(site)
            front = {other: None for other in (*front, *graph[site]) if other in left}
            states += 2 ** len(front)
        return states, order

    # The rim's sites lie furthest from the others.
    starts = sorted(graph, key=lambda site: -max(nx.single_source_shortest_path_length(graph, site).values()))
    return min(map(sweep, starts[:_STARTS_TRIED]))[1]
