"""Gives each conjugated system, and each lone orbital, its whole number of electrons."""

from typing import NamedTuple

import networkx as nx
import numpy as np

from mesomer.analyses.resonance.sites import SiteLayout
from mesomer.chemistry.lewis.intrinsic import IntrinsicDensity
from mesomer.core.errors import InputError, listed
from mesomer.core.notices import spelled

# Two places share an electron if their claims to it differ by less than this, as in the cation of a dimer.
_SHARED = 0.2
# No place gets an electron of which it holds less than this, or loses one of which it lacks less.
_LEAST_CLAIM = 0.1
# The unpaired electrons that may lie in the fixed σ bonds, and what one atom needs of them to be named.
_SPIN_IN_THE_FRAME, _SOME_SPIN = 0.6, 0.05


class Part(NamedTuple):
    """Some ``orbitals`` of a layout, with their α and β ``electrons``."""

    orbitals: list[int]
    electrons: tuple[int, int]


def count_electrons(density: IntrinsicDensity, layout: SiteLayout) -> list[Part]:
    """Round the parts' populations so that they add up. Parts that share an electron become one."""
    atoms = nx.Graph([(layout.homes[i], layout.homes[j]) for i, j in layout.edges])
    atoms.add_nodes_from(layout.homes[: layout.count])
    parts = [[k for k in range(layout.count) if layout.homes[k] in piece] for piece in nx.connected_components(atoms)]
    parts += [[k] for k in range(layout.count, len(layout.homes))]
    by_orbital, mol = density.electrons(layout.orbitals), density.atomic.mol
    to_place = np.array(mol.nelec) - np.sum(~density.atomic.outer) - len(layout.frame)
    if mol.spin - np.sum(by_orbital[0] - by_orbital[1]) > _SPIN_IN_THE_FRAME:
        raise _in_the_frame(density)
    counts, sharing = np.zeros((len(parts), 2), int), nx.empty_graph(len(parts))
    owners = np.array([index for index, part in enumerate(parts) for _ in part], dtype=int)
    for spin, (populations, count) in enumerate(zip(by_orbital, to_place, strict=True)):
        # A part's claim to its kth electron is what it holds beyond k - 1.
        claims = np.array([populations[part].sum() - rank for part in parts for rank in range(len(part))])
        order = np.argsort(-claims, kind="stable")
        last, following = claims[order[:count]].min(initial=np.inf), claims[order[count:]].max(initial=-np.inf)
        if not 0 <= count <= len(claims) or last < _LEAST_CLAIM or following > 1 - _LEAST_CLAIM:
            raise _in_the_frame(density)
        counts[:, spin] = np.bincount(owners[order[:count]], minlength=len(parts))
        nx.add_path(sharing, owners[(claims > last - _SHARED) & (claims < following + _SHARED)].tolist())
    return [
        Part(sorted(k for index in pool for k in parts[index]), tuple(counts[list(pool)].sum(axis=0).tolist()))
        for pool in nx.connected_components(sharing)
    ]


def _in_the_frame(density: IntrinsicDensity) -> InputError:
    spins = np.bincount(density.atomic.owners, (density.spins[0] - density.spins[1]).diagonal())
    carriers = [density.bonding.molecule.labels[atom] for atom in np.flatnonzero(spins > _SOME_SPIN)]
    where = f" The spin lies on {listed(carriers)}." if carriers else ""
    return InputError(
        f"the σ bonds are not all pairs of electrons, so no Lewis structure fits.{where} Name the bonds that may "
        f"break with {spelled(active=...)}, and check the charge."
    )
