"""VB-PDFT: PySCF's pair-density functional theory (Li Manni et al., J. Chem. Theory Comput. 2014, 10, 3669).

E = V_nn + Σ h_pq D_pq + ½ Σ (pq|rs) D_pq D_rs + E_ot[ρ, Π], with the VBSCF function's density ρ and on-top density Π.
"""

import re
from dataclasses import dataclass

from pyscf import gto

from mesomer.analyses.vb.methods.correlation import Correlation, Correlator
from mesomer.analyses.vb.methods.orthonormal import as_casci, electrons_in, orthonormal_state, varying_orbitals
from mesomer.chemistry.ci.casci import require_room
from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.chemistry.nonorthogonal.optimise import Optimum
from mesomer.core.errors import InputError, quote
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.notices import Notice

_LIBXC = "S. Lehtola, C. Steigemann, M. J. T. Oliveira and M. A. L. Marques, SoftwareX 2018, 7, 1."


@dataclass(frozen=True)
class OnTop(Correlator):
    """The classical energy of the VBSCF density, plus a functional of it and of the on-top pair density."""

    functional: str = "tpbe"

    def __post_init__(self) -> None:
        from pyscf.dft import libxc
        from pyscf.mcpdft import otfnal

        if re.search(r"-(d[234]|3c)", self.functional):
            raise InputError(
                f"{quote(self.functional)} has a dispersion correction, which vb-pdft does not add. Leave it out."
            )
        try:
            if not self.functional.replace(",", "").replace("-", "").isalnum() or not self.functional.lstrip("ft"):
                raise ValueError
            parent = otfnal.get_transfnal(gto.M(atom="He", verbose=0), self.functional).otxc.removeprefix("f")[1:]
            # PySCF would drop a nonlocal part in silence, and fails late on a Laplacian.
            if libxc.is_nlc(parent) or libxc.needs_laplacian(parent):
                raise ValueError
        except (NotImplementedError, KeyError, ValueError, RuntimeError, AssertionError):
            raise InputError(
                f"{quote(self.functional)} is not an on-top functional that can be evaluated. Choose one such as tpbe, "
                "ftpbe, tblyp or tpbe0."
            ) from None

    def check(self, model: Model) -> float:
        active = varying_orbitals(model)
        require_room(len(active), electrons_in(model, active))
        return 0.0

    def check_diabatic(self) -> list[Notice]:
        return [
            Notice(
                "on-top-diabatic",
                "On-top functionals are made for whole states. Their diabatic and resonance energies can be far from "
                "those of VBSCF and BOVB, so compare them.",
            )
        ]

    def __call__(self, optimum: Optimum, integrals: Hamiltonian) -> Correlation:
        from pyscf import mcpdft
        from pyscf.dft import libxc

        casci = as_casci(orthonormal_state(optimum, integrals), integrals)
        on_top = mcpdft.CASCI(casci._scf, self.functional, casci.ncas, casci.nelecas)
        energy = on_top.energy_tot(mo_coeff=casci.mo_coeff, ci=casci.ci)[0]
        detail = (
            f"The functional {self.functional} was evaluated by Libxc {libxc.libxc_version()} on PySCF's default grid"
        )
        return Correlation(float(energy), f"on-top DFT with {self.functional}", (), ((detail, _LIBXC),))
