"""Variational Monte Carlo of a Jastrow factor times a valence-bond function, by pyqmc."""

from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import replace
from types import SimpleNamespace
from typing import Any

import numpy as np
from pyqmc.method.linemin import correlated_compute, set_wf_params
from pyqmc.method.mc import initial_guess, vmc
from pyqmc.observables.accumulators import EnergyAccumulator, LinearTransform
from pyqmc.observables.stochastic_reconfiguration import StochasticReconfiguration
from pyqmc.wf.multiplywf import MultiplyWF
from pyqmc.wf.slater import Slater
from pyqmc.wftools import generate_jastrow
from pyscf import gto, scf

from mesomer.analyses.vb.methods.trial import CHAINS, Trial
from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.errors import CalculationError

_MOST_WALKERS, _FEWEST_STEPS = 2000, 40
_ITERATIONS = 16
# The lengths that are tried along each direction, in 1/hartree. Bare cores need short ones.
_LENGTHS = (0.0, 0.01, 0.03, 0.1, 0.3)
_DETERMINANTS = "wf1det_coeff"


class _Determinants(Slater):
    """Leaves out the derivatives by the orbitals, which stay as they are."""

    def pgradient(self) -> dict[str, Matrix]:
        (alpha_sign, alpha), (beta_sign, beta) = (self._dets[spin][:, :, self._det_map[spin]] for spin in (0, 1))
        sign, logarithm = self.value()
        return {"det_coeff": alpha_sign * beta_sign * sign[:, None] * np.exp(alpha + beta - logarithm[:, None])}


class _Parameters(LinearTransform):
    """The Jastrow factor's parameters, then the structures' coefficients. A structure's determinants move as one."""

    def __init__(self, function: Any, free: dict[str, Array], expansion: Matrix) -> None:
        super().__init__(function.parameters, free)
        self.expansion = expansion
        self.jastrow_size = int(self.nparams)

    def serialize_parameters(self, parameters: Any) -> Vector:
        coefficients = np.linalg.lstsq(self.expansion, parameters[_DETERMINANTS], rcond=None)[0]
        return np.concatenate([super().serialize_parameters(parameters), coefficients])

    def serialize_gradients(self, gradients: Any) -> Matrix:
        return np.hstack([super().serialize_gradients(gradients), gradients[_DETERMINANTS] @ self.expansion])

    def deserialize(self, function: Any, values: Vector) -> dict[str, Array]:
        jastrow, coefficients = values[: self.jastrow_size], values[self.jastrow_size :]
        return super().deserialize(function, jastrow) | {_DETERMINANTS: self.expansion @ coefficients}


def _with_potentials_by_label(mol: gto.Mole) -> gto.Mole:
    """pyqmc looks a core potential up by an atom's label, such as Cl2, where PySCF also tries its element."""
    copy, cored = mol.copy(), sorted(set(mol._ecpbas[:, gto.ATOM_OF].tolist())) if len(mol._ecpbas) else []
    labels = {mol.atom_symbol(atom): mol.atom_pure_symbol(atom) for atom in cored}
    copy._ecp = {label: mol._ecp.get(label) or mol._ecp[symbol] for label, symbol in labels.items()}
    return copy


def _function(mol: gto.Mole, trial: Trial, with_jastrow: bool) -> tuple[Any, _Parameters | None]:
    amplitudes = trial.expansion @ trial.coefficients
    determinants = [(c, [list(a), list(b)]) for c, a, b in zip(amplitudes, trial.alpha, trial.beta, strict=True)]
    slater = _Determinants(mol, scf.UHF(mol), SimpleNamespace(mo_coeff=trial.orbitals), determinants=determinants)
    if not with_jastrow:
        return MultiplyWF(slater), None
    jastrow, free = generate_jastrow(mol)
    function = MultiplyWF(slater, jastrow)
    parameters = _Parameters(function, {f"wf2{name}": mask for name, mask in free.items()}, trial.expansion)
    if trial.jastrow.size:
        for name, values in parameters.deserialize(
            function, np.concatenate([trial.jastrow, trial.coefficients])
        ).items():
            function.parameters[name] = values
    return function, parameters


@contextmanager
def _seeded(*keys: int) -> Iterator[None]:
    """pyqmc draws from NumPy's global generator, which a caller gets back as it was."""
    state = np.random.get_state()  # noqa: NPY002
    np.random.seed(np.random.SeedSequence(keys).generate_state(4))  # noqa: NPY002
    try:
        yield
    finally:
        np.random.set_state(state)  # noqa: NPY002


def _time_step(mol: gto.Mole) -> float:
    """The innermost electrons of a bare nucleus move within 1/Z."""
    bare = [charge for atom, charge in enumerate(mol.atom_charges()) if not mol.atom_nelec_core(atom)]
    return float(min(0.35, 2 / max([1, *bare]) ** 2))


def _walkers(mol: gto.Mole, function: Any, samples: int) -> Any:
    """Return enough walkers for the samples, spread as the function is."""
    count = CHAINS * int(np.clip(samples / _FEWEST_STEPS / CHAINS, 1, _MOST_WALKERS / CHAINS))
    step = _time_step(mol)
    return vmc(function, initial_guess(mol, count), tstep=step, nblocks=1, nsteps_per_block=round(10 / step**0.75))[1]


def with_jastrow(mol: gto.Mole, trial: Trial, samples: int, seed: int) -> Trial:
    """Add the Jastrow factor, and lower the energy by it and the coefficients (stochastic reconfiguration)."""
    mol = _with_potentials_by_label(mol)
    function, parameters = _function(mol, trial, True)
    assert parameters
    slope = StochasticReconfiguration(
        EnergyAccumulator(mol), parameters, eps=1e-3, inverse_strategy="regularized_inverse"
    )
    history, visited, step = [], [], _time_step(mol)
    with _seeded(seed):
        walkers = _walkers(mol, function, samples)
        blocks = int(np.clip(samples / (2 * _ITERATIONS * len(walkers.configs)), 3, 400))
        for _ in range(_ITERATIONS):
            walkers = vmc(function, walkers, tstep=step, nblocks=1, nsteps_per_block=3)[1]
            found, walkers = vmc(
                function, walkers, tstep=step, nblocks=blocks, nsteps_per_block=1, accumulators={"_": slope}
            )
            history.append([found["_total"].mean(), found["_total"].std(ddof=1) / np.sqrt(blocks)])
            moves = slope.delta_p(_LENGTHS, {key: found[f"_{key}"].mean(axis=0) for key in slope.keys()})[0]  # noqa: SIM118
            places = parameters.serialize_parameters(function.parameters) + np.array(moves)
            visited.append(places[_lowest(function, walkers, places, slope, step)])
            set_wf_params(function, visited[-1], slope)
    # The last steps only follow the noise, which their mean halves.
    jastrow, coefficients = np.split(np.mean(visited[-4:], axis=0), [parameters.jastrow_size])
    return replace(trial, coefficients=coefficients, jastrow=jastrow, history=np.array(history))


def _lowest(function: Any, walkers: Any, places: Matrix, slope: Any, step: float) -> int:
    """Compare sets of parameters on the same walkers. A wide spread of local energies counts against one."""
    with redirect_stdout(None):
        found = correlated_compute(function, walkers, places, slope, nblocks=1, nsteps=1, tstep=step)
    energies = np.average(found["total"], axis=1, weights=found["weight"])
    return int(np.nanargmin(energies + 0.2 * found["total"].std(axis=1)))


class _ByChain:
    """Averages the local energy and the structures' shares over each group of walkers."""

    def __init__(self, mol: gto.Mole, trial: Trial) -> None:
        self.energy, self.structures = EnergyAccumulator(mol), trial.expansion * trial.coefficients

    def avg(self, walkers: Any, function: Any) -> dict[str, Matrix]:
        shares = function.wf_factors[0].pgradient()["det_coeff"] @ self.structures
        values = np.column_stack([self.energy(walkers, function)["total"], shares])
        return {"": values.reshape(CHAINS, -1, values.shape[1]).mean(axis=1)}


def sample(mol: gto.Mole, trial: Trial, samples: int, seed: int, run: int = 0) -> Matrix:
    """Return each chain's mean energy and weights. Every ``run`` of one seed is independent of the others."""
    mol = _with_potentials_by_label(mol)
    function = _function(mol, trial, bool(trial.jastrow.size))[0]
    with _seeded(seed, run + 1):
        walkers = _walkers(mol, function, samples)
        blocks, step = max(1, round(samples / len(walkers.configs) / 10)), _time_step(mol)
        means = vmc(function, walkers, tstep=step, nblocks=blocks, accumulators={"chains": _ByChain(mol, trial)})[0]
    if not np.isfinite(means["chains"]).all():
        raise CalculationError("the Monte Carlo samples are not finite. Try another seed, or more samples.")
    return means["chains"].mean(axis=0)
