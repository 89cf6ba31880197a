"""The sum over paths against a slow twin that lists the structures, and the fit against closed forms."""

from itertools import islice

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mesomer.analyses.resonance.counting import Part
from mesomer.analyses.resonance.fit import fit_structures
from mesomer.analyses.resonance.lattice import Moves, build_lattice
from mesomer.analyses.resonance.picture import System
from mesomer.analyses.resonance.targets import density_targets, population_targets, purified
from rdkit import Chem
from scipy import optimize, special


def listed(moves, pairs, unpaired, left=None):
    """Yield the moves of every structure."""
    left = range(moves.sites) if left is None else left
    if not left or min(pairs, unpaired) < 0:
        yield from [[]] * (pairs == unpaired == 0)
        return
    site, *rest = left
    options = [([], 0, 0, rest), ([moves.pairs[site]], 1, 0, rest), ([moves.radicals[site]], 0, 1, rest)]
    for edge, move in zip(moves.edges, moves.bonds, strict=True):
        if site in edge and sum(edge) - site in rest:
            options.append(([move], 1, 0, [other for other in rest if other not in edge]))
    for made, paired, single, others in options:
        yield from (sorted(made + later) for later in listed(moves, pairs - paired, unpaired - single, others))


@given(st.integers(0, 1000), st.integers(2, 7), st.integers(0, 4), st.integers(0, 2))
def test_the_paths_are_the_listed_structures(seed, sites, pairs, unpaired):
    pairs = min(pairs, sites - unpaired)
    moves = Moves(sites, list(nx.gnp_random_graph(sites, 0.5, seed).edges))
    structures, lattice = list(listed(moves, pairs, unpaired)), build_lattice(moves, pairs, unpaired)
    made = np.array([np.isin(np.arange(len(moves)), moves_made) for moves_made in structures], float)[:, 1:]
    scores = np.random.default_rng(seed).normal(size=len(moves) - 1)
    weights, found = special.softmax(made @ scores), lattice.weighted(np.append(0, scores))
    assert lattice.count() == len(structures)
    assert found.log_sum == pytest.approx(special.logsumexp(made @ scores))
    assert found.means[1:] == pytest.approx(weights @ made)
    centred = made - weights @ made
    assert found.covariance()[1:, 1:] == pytest.approx(centred.T * weights @ centred)
    paths = list(found.heaviest())
    assert [weight for weight, _ in paths] == pytest.approx(np.sort(weights)[::-1])
    assert all(weight == pytest.approx(weights[structures.index(path)]) for weight, path in paths)


def huckel(smiles, electrons=None, on_site=0):
    adjacency = Chem.GetAdjacencyMatrix(Chem.MolFromSmiles(smiles)).astype(float)
    electrons = electrons or (len(adjacency) // 2,) * 2
    orbitals = np.linalg.eigh(-adjacency - np.diag(np.eye(len(adjacency))[0] * on_site))[1]
    spins = np.array([orbitals[:, :count] @ orbitals[:, :count].T for count in electrons])
    return spins, list(nx.Graph(adjacency).edges), electrons


def fitted(targets, spins, edges, electrons):
    return fit_structures(targets(spins, edges, electrons), edges, electrons)


@pytest.mark.parametrize("arguments", [("C=CC=C", None, 1.0), ("C=CC=CC", (3, 2), 0.7), ("C1=CC1=C", (1, 2), -0.4)])
def test_the_weights_minimise_the_sum_over_listed_structures(arguments):
    spins, edges, electrons = huckel(*arguments)
    targets = density_targets(spins, edges, electrons)
    fit, size = fit_structures(targets, edges, electrons), spins.shape[1]
    spins, moves = spins if electrons[0] >= electrons[1] else spins[::-1], fit.moves
    structures = list(listed(moves, min(electrons), abs(electrons[0] - electrons[1])))

    def density(move):
        if move in moves.bonds:
            i, j = edges[moves.bonds.index(move)]
            bond = np.eye(size)[i] + np.sign(spins.sum(axis=0)[i, j]) * np.eye(size)[j]
            return np.array([np.outer(bond, bond) / 2] * 2)
        site = np.diag(np.eye(size)[(move - moves.pairs.start) % size])
        return np.array([site, site * (move in moves.pairs)])

    columns = np.sqrt(2) * np.array([sum(map(density, moves_made)).ravel() for moves_made in structures]).T
    target = np.sqrt(2) * spins.ravel()
    least = optimize.nnls(np.vstack([columns, np.full(len(structures), 1e3)]), np.append(target, 1e3))[0]
    weights = np.zeros(len(structures))
    for weight, path in fit.distribution.heaviest():
        weights[structures.index(path)] = weight
    assert columns @ weights == pytest.approx(columns @ least, abs=2e-3)
    # The condition for a minimum magnifies an error in the weights by 1 / T.
    stationary = special.softmax((target - columns @ weights) @ columns / targets.temperature)
    assert weights == pytest.approx(stationary, abs=1e-8 / targets.temperature)
    unexplained = System(Part([], electrons), [], huckel(*arguments)[0], edges, targets).unexplained
    assert unexplained == pytest.approx(np.sum((target - columns @ weights) ** 2) / np.sum(target**2))


def test_a_polar_bond_has_its_closed_form():
    spins, edges, electrons = huckel("C=C", on_site=0.5)
    order, shift = 2 * spins[0, 0, 1], 2 * spins[0, 0, 0] - 1
    weight, _ = next(fitted(density_targets, spins, edges, electrons).distribution.heaviest())
    assert weight == pytest.approx((1 + order - shift) / 2, abs=1e-4)
    weight, _ = next(fitted(population_targets, spins, edges, electrons).distribution.heaviest())
    assert weight == pytest.approx(1 - shift, abs=1e-3)


def test_the_scaled_wiberg_index_of_benzene_is_one_half():
    assert population_targets(*huckel("c1ccccc1")).bonds == pytest.approx([0.5] * 6)


@given(st.integers(0, 1000), st.integers(3, 8), st.integers(1, 2), st.integers(0, 1))
def test_the_structures_give_each_site_its_electrons_and_its_spin(seed, sites, pairs, unpaired):
    graph, random = nx.connected_watts_strogatz_graph(sites, 2, 0.3, seed=seed), np.random.default_rng(seed)
    orbitals = np.linalg.eigh(np.diag(random.normal(size=sites)) - nx.to_numpy_array(graph))[1]
    electrons = (pairs + unpaired, pairs)
    spins = np.array([orbitals[:, :count] @ orbitals[:, :count].T for count in electrons])
    fit = fitted(population_targets, spins, list(graph.edges), electrons)
    assert fit.electrons == pytest.approx(spins.sum(axis=0).diagonal(), abs=5e-3)
    assert fit.radicals == pytest.approx((spins[0] - spins[1]).diagonal(), abs=5e-3)


def test_purifying_removes_correlation_but_picks_no_orbital_of_a_diradical():
    bond, antibond = np.full((2, 2), 0.5), np.eye(2) - 0.5
    assert purified(np.array([0.9 * bond + 0.1 * antibond] * 2), (1, 1))[0] == pytest.approx(bond)
    assert purified(np.array([np.diag([0.501, 0.499])] * 2), (1, 1))[0] == pytest.approx(np.eye(2) / 2)


@pytest.mark.parametrize(
    ("smiles", "heaviest", "alike"),
    [("c1ccc2ccccc2c1", 0.392, 2), ("c1cc2ccc3ccc4ccc5ccc6ccc1c7c2c3c4c5c67", 0.080, 4)],
)
def test_the_kekule_structures_of_a_huckel_density(smiles, heaviest, alike):
    weights = [weight for weight, _ in islice(fitted(density_targets, *huckel(smiles)).distribution.heaviest(), alike)]
    assert weights == pytest.approx([heaviest] * alike, abs=5e-4)


def test_c60_has_two_kinds_of_bond():
    cage = (
        "c12c3c4c5c1c1c6c7c2c2c8c3c3c9c4c4c%10c5c5c1c1c6c6c%11c7c2c2c7c8c3c3c8c9c4c4c9c%10c5c5c1c1c6c6c%11c2c2c7c3c3c8"
    )
    fit = fitted(density_targets, *huckel(cage + "c4c4c9c5c1c1c6c2c3c41"))
    assert np.sort(fit.distribution.means[fit.moves.bonds]) == pytest.approx([0.2916] * 60 + [0.4168] * 30, abs=1e-4)
