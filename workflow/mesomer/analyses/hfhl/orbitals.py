"""Supports and starting orbitals of the right symmetry, for an atom or for a diatomic along z."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from pyscf import gto, scf

from mesomer.analyses.hfhl.space import Function
from mesomer.analyses.vb.setup.active_guess import correlating_orbitals
from mesomer.chemistry.lewis.atomic_orbitals import AtomicOrbitals
from mesomer.chemistry.nonorthogonal.model import Support
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.errors import InputError
from mesomer.core.integrals.axial import quantum_numbers
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.numerics.linear import complement, eigenvectors_within, span

_M_OF_AXIS = {"": 0, "z": 0, "x": 1, "y": -1}


class Symmetry:
    """Gives each kind of orbital one support."""

    def __init__(self, mol: gto.Mole) -> None:
        self.mol, self.unit = mol, np.eye(mol.nao)
        self.atom, self.momentum, self.m = quantum_numbers(mol)
        self._support = cache(self._new_support)

    def _new_support(self, atom: int | None, parity: int, m: int, momentum: int | None) -> Support:
        chosen = (self.m == m) & (momentum is None or self.momentum == momentum)
        if not chosen.any():
            raise InputError("the basis has no p functions, which these states need.")
        if atom is not None:
            return Support(self.unit[:, chosen & (self.atom == atom)], (atom,))
        if not parity:
            return Support(self.unit[:, chosen], (0, 1))
        first, second = (chosen & (self.atom == end) for end in (0, 1))
        return Support(self.unit[:, first] + parity * (-1.0) ** self.momentum[second] * self.unit[:, second], (0, 1))

    def atomic(self, function: Function, spherical: bool = False) -> Support:
        """In a molecule an atom's orbital may hybridise and polarise. A ``spherical`` one keeps its l."""
        return self._support(function.owner, 0, _M_OF_AXIS[function.axis], function.shell[1] if spherical else None)

    def molecular(self, function: Function) -> Support:
        return self._support(None, function.owner, _M_OF_AXIS[function.axis], None)

    def atomic_guess(self, functions: Sequence[Function], integrals: Hamiltonian) -> Matrix:
        """Take the free atom's orbitals, and for a shell that it leaves empty those that correlate its outermost."""
        overlap, minimal = integrals.overlap, AtomicOrbitals(self.mol)
        atom, momentum, m = quantum_numbers(minimal.minimal)
        columns: list[Vector] = []
        for function in functions:
            n, own_momentum = function.shell
            known = minimal.local[
                :, (atom == function.owner) & (momentum == own_momentum) & (m == _M_OF_AXIS[function.axis])
            ]
            rank = n - own_momentum - 1
            if rank >= known.shape[1]:
                outermost = minimal.local[:, (atom == function.owner) & (momentum == 0)][:, -1:]
                free = complement(span(self.atomic(function, spherical=True).functions, overlap), known, overlap)
                known = np.hstack([known, correlating_orbitals(free, outermost, integrals)])
            if rank >= known.shape[1]:
                raise InputError(f"the basis is too small for a {n}{'sp'[own_momentum]} orbital.")
            columns.append(known[:, rank] * np.sign(known[:, rank] @ overlap @ self._outer_lobe(function)))
        return np.column_stack(columns)

    def _outer_lobe(self, function: Function) -> Vector:
        """Return a function whose sign every orbital of this kind shares, so that x, y, z and both atoms agree."""
        functions = self.atomic(function, spherical=True).functions
        return functions @ np.linspace(0.1, 1, functions.shape[1])

    def molecular_guess(self, functions: Sequence[Function], integrals: Hamiltonian) -> Matrix:
        """Take the orbitals of each symmetry by energy, in the free atoms' field and valence space."""
        overlap, fock = integrals.overlap, integrals.fock(scf.hf.init_guess_by_minao(self.mol))
        valence = overlap @ AtomicOrbitals(self.mol).orthonormal
        columns = []
        for function in functions:
            basis = span(self.molecular(function).functions, overlap, 1e-7)
            columns.append(eigenvectors_within(basis, 0.5 * valence @ valence.T - fock)[1][:, function.shell[0] - 1])
            columns[-1] = columns[-1] * np.sign(columns[-1] @ self.molecular(function).functions.sum(axis=1))
        return np.column_stack(columns)
