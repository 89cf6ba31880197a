"""The derivative of an energy by the nuclear positions, when every coefficient of its wave function stays fixed.

The energy then changes only through the integrals, so dE/dR = D·dh/dR + W·dS/dR + Γ·d(μν|λσ)/dR.
"""

from dataclasses import dataclass, field

import numpy as np
from pyscf import df, gto, lib, scf
from scipy.linalg import cho_factor, cho_solve

from mesomer.core.arrays import Array, Matrix
from mesomer.core.integrals.fitting import fitting_molecule

# A term of the active pair density with a smaller weight changes no gradient.
_NEGLIGIBLE = 1e-9


@dataclass(frozen=True, eq=False)
class EnergyDerivatives:
    """The derivatives of an energy by the integrals: ``density`` is D, and ``by_overlap`` is W.

    The repulsion is Σ A_μν B_λσ (μν|λσ) over the symmetric pairs of ``coulomb``, less Σ A_μν B_λσ (μσ|λν) over those of
    ``exchange``.
    """

    density: Matrix
    by_overlap: Matrix
    coulomb: list[tuple[Matrix, Matrix]] = field(default_factory=list)
    exchange: list[tuple[Matrix, Matrix]] = field(default_factory=list)

    def add_core(self, core: Matrix, partner: Matrix) -> None:
        """Add 2J - K between the density of one spin in a ``core`` and a ``partner`` density."""
        self.coulomb.append((core + core.T, (partner + partner.T) / 2))
        self.exchange.append((core, partner))

    def add_active(self, left: Matrix, right: Matrix, pairs: Matrix) -> None:
        """Add Σ Γ_pq,rs (pq|rs), with p and r among the ``left`` orbitals, and q and s among the ``right`` ones."""
        weights, vectors = np.linalg.eigh((pairs + pairs.T) / 2)
        for weight, vector in zip(weights, vectors.T, strict=True):
            matrix = left @ vector.reshape(left.shape[1], -1) @ right.T
            if abs(weight) * np.abs(matrix + matrix.T).max() > _NEGLIGIBLE:
                self.coulomb.append((weight * (matrix + matrix.T) / 4, matrix + matrix.T))


def nuclear_gradient(mol: gto.Mole, derivatives: EnergyDerivatives, is_fitted: bool) -> Matrix:
    """Return atoms by 3. Moving an atom moves its functions, which gives minus their gradient."""
    from pyscf.grad import rhf as rhf_gradient

    by_core = rhf_gradient.Gradients(scf.hf.SCF(mol)).hcore_generator(mol)
    by_overlap = derivatives.by_overlap + derivatives.by_overlap.T
    gradient = rhf_gradient.grad_nuc(mol) - _by_atom(mol, np.sum(mol.intor("int1e_ipovlp") * by_overlap, axis=2))
    gradient += [np.sum(by_core(atom) * derivatives.density, axis=(1, 2)) for atom in range(mol.natm)]
    return gradient + (_fitted_repulsion if is_fitted else _exact_repulsion)(mol, derivatives)


def _by_atom(mol: gto.Mole, by_function: Array) -> Matrix:
    return np.array([by_function[:, start:stop].sum(axis=1) for start, stop in mol.aoslice_by_atom()[:, 2:]])


def _exact_repulsion(mol: gto.Mole, derivatives: EnergyDerivatives) -> Matrix:
    """Build Γ for one function at a time. The forces add up to zero, which spares the integrals of one atom."""
    ones, others = np.array(derivatives.coulomb).transpose(1, 0, 2, 3)
    rows, twice_off_diagonal = np.concatenate([ones, others]), lib.pack_tril(2 - np.eye(mol.nao))
    columns = 2 * lib.pack_tril(np.concatenate([others, ones])) * twice_off_diagonal
    first, second = np.array(derivatives.exchange).transpose(1, 0, 2, 3)
    # Each of the four indices of (μσ|λν) takes its turn in front.
    outer = np.concatenate([first, second, first.transpose(0, 2, 1), second.transpose(0, 2, 1)])
    inner = np.concatenate([second.transpose(0, 2, 1), first.transpose(0, 2, 1), second, first])
    lower, upper = np.tril_indices(mol.nao)
    gradient, starts = np.zeros((mol.natm, 3)), mol.ao_loc_nr()
    spared = np.argmax([sum(map(mol.bas_nprim, mol.atom_shell_ids(atom))) for atom in range(mol.natm)])
    optimiser = gto.moleintor.make_cintopt(mol._atm, mol._bas, mol._env, name := mol._add_suffix("int2e_ip1"))
    for shell in (shell for shell in range(mol.nbas) if mol.bas_atom(shell) != spared):
        shells = (shell, shell + 1, *(0, mol.nbas) * 3)
        integrals = gto.getints(name, mol._atm, mol._bas, mol._env, shells, 3, aosym="s2kl", cintopt=optimiser)
        for function, components in enumerate(integrals.transpose(1, 0, 2, 3), starts[shell]):
            exchange = np.tensordot(inner, outer[:, function], (0, 0))
            pairs = rows[:, function].T @ columns
            pairs -= (exchange[:, lower, upper] + exchange[:, upper, lower]) * twice_off_diagonal / 2
            gradient[mol.bas_atom(shell)] -= [np.vdot(component, pairs) for component in components]
    gradient[spared] = -gradient.sum(axis=0)
    return gradient


def _fitted_repulsion(mol: gto.Mole, derivatives: EnergyDerivatives) -> Matrix:
    """With the fit c = (P|Q)⁻¹(Q|μν) and Z = 2Γc, the derivative is Z·d(μν|P) - ½ (Z c')·d(P|Q)."""
    auxiliary = fitting_molecule(mol)
    fit = cho_solve(cho_factor(auxiliary.intor("int2c2e")), df.incore.aux_e2(mol, auxiliary, aosym="s2ij").T)
    twice_off_diagonal = lib.pack_tril(2 - np.eye(mol.nao))
    by_fit = np.zeros_like(fit)
    for pair in derivatives.coulomb:
        packed = lib.pack_tril(np.array(pair))
        by_fit += fit @ (packed * twice_off_diagonal).T @ packed[::-1]
    gradient = np.zeros((mol.natm, 3))
    for atom, (first_shell, last_shell, start, stop) in enumerate(auxiliary.aoslice_by_atom()):
        fitted, weights = lib.unpack_tril(fit[start:stop]), lib.unpack_tril(by_fit[start:stop])
        for first, second in derivatives.exchange:
            both = first @ fitted @ second + second @ fitted @ first
            weights -= (both + both.transpose(0, 2, 1)) / 2
        by_fit[start:stop] = lib.pack_tril(weights)
        shells = (0, mol.nbas, 0, mol.nbas, first_shell, last_shell)
        integrals = df.incore.aux_e2(mol, auxiliary, "int3c2e_ip1", comp=3, shls_slice=shells)
        on_functions = -2 * _by_atom(mol, np.einsum("xmnp,pmn->xm", integrals, weights))
        # Moving all three centres together changes nothing, which gives the part of the fitting functions.
        gradient += on_functions
        gradient[atom] -= on_functions.sum(axis=0)
    metric = (by_fit * twice_off_diagonal) @ fit.T
    return gradient + _by_atom(auxiliary, np.sum(auxiliary.intor("int2c2e_ip1") * (metric + metric.T) / 2, axis=2))
