"""VB-QMC (Braïda, Toulouse, Caffarel and Umrigar, J. Chem. Phys. 2011, 134, 084108).

The energy of Ψ = J Σ_K c_K Φ_K, with J a Jastrow factor, is the mean of HΨ/Ψ over samples of Ψ².
"""

from dataclasses import dataclass, replace
from importlib.metadata import version
from importlib.util import find_spec

from pyscf import gto

from mesomer.analyses.vb.methods.correlation import Correlation, Correlator
from mesomer.analyses.vb.methods.trial import CHAINS, Trial, estimate, trial_of
from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.chemistry.nonorthogonal.optimise import Optimum
from mesomer.core.errors import InputError
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.notices import Notice, spelled

MOST_STRUCTURES = 200
_PYQMC = "W. A. Wheeler et al., J. Chem. Phys. 2023, 158, 114801."


@dataclass(frozen=True)
class Sampling(Correlator):
    """``samples`` counts the configurations that are averaged. The optimisation before takes about as many again."""

    samples: int | None = None
    seed: int = 0
    jastrow: bool = True

    def __post_init__(self) -> None:
        if self.samples is not None and not 50 * CHAINS <= self.samples <= 10**12:
            raise InputError(f"Monte Carlo takes from {50 * CHAINS} to 10^12 samples, not {self.samples}.")
        if not 0 <= self.seed < 2**32:
            raise InputError(f"a seed is a whole number from 0 to {2**32 - 1}, not {self.seed}.")
        if find_spec("pyqmc") is None:
            raise InputError('vb-qmc needs pyqmc. Install it with: pip install "mesomer[qmc]"')

    def count(self, mol: gto.Mole) -> int:
        """A sample costs more as the electrons grow, so a first try then takes fewer."""
        return self.samples or max(round(7e5 * (2 / max(mol.nelectron, 2)) ** 1.25), 20_000)

    def check(self, model: Model) -> float:
        if len(model.structures) > MOST_STRUCTURES:
            raise InputError(
                f"{len(model.structures)} structures pass Monte Carlo's limit of {MOST_STRUCTURES}. Choose fewer, "
                f"as with {spelled(structures='ionic:0-1')}."
            )
        if len(model.roots) > 1 and self.jastrow:
            raise InputError("Monte Carlo would lower an excited root to the ground state, so it takes only root 0.")
        return 0.0

    def check_diabatic(self) -> list[Notice]:
        raise InputError("vb-qmc has no diabatic states. Run each one's structures as a calculation of its own.")

    def trial(self, optimum: Optimum, integrals: Hamiltonian) -> Trial:
        from mesomer.analyses.vb.methods.qmc import with_jastrow

        trial, mol = trial_of(optimum, integrals), integrals.mol
        # One electron has nothing to be correlated with.
        if not self.jastrow or mol.nelectron == 1:
            return trial
        trial = with_jastrow(mol, trial, self.count(mol), self.seed)
        norm = (trial.coefficients @ optimum.evaluation.overlap @ trial.coefficients) ** 0.5
        return replace(trial, coefficients=trial.coefficients / norm)

    def __call__(self, optimum: Optimum, integrals: Hamiltonian) -> Correlation:
        from mesomer.analyses.vb.methods.qmc import sample

        trial, mol = self.trial(optimum, integrals), integrals.mol
        found = estimate(trial, [sample(mol, trial, self.count(mol), self.seed)], optimum.evaluation.energy)
        drawn = f"about {self.count(mol)} samples that were drawn with the seed {self.seed} by pyqmc {version('pyqmc')}"
        return replace(found, details=((f"It is {found.kind}, over {drawn}", _PYQMC),))
