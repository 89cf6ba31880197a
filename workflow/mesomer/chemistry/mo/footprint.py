"""The least memory of PySCF's own methods, which keep on disk or calculate again whatever else does not fit."""

from pyscf import gto

from mesomer.chemistry.lewis.atomic_orbitals import core_orbitals
from mesomer.core.memory import require_memory

_SCF_MATRICES = 60
# Arrays the size of the doubles amplitudes that are held at once.
_AMPLITUDE_ARRAYS = {"mp2": 2, "ccsd": 4, "ccsd(t)": 4}


def level_memory(mol: gto.Mole, level: str) -> float:
    """Return bytes. An open shell has three blocks of amplitudes."""
    occupied, empty = max(mol.nelec[0] - core_orbitals(mol), 0), int(mol.nao) - mol.nelec[1]
    amplitudes = (3 if mol.spin else 1) * (occupied * empty) ** 2
    return 8.0 * (_SCF_MATRICES * int(mol.nao) ** 2 + _AMPLITUDE_ARRAYS.get(level, 0) * amplitudes)


def check_level(mol: gto.Mole, level: str) -> None:
    advice = "Choose a smaller basis or a cheaper level, or cut the molecule down."
    require_memory(level_memory(mol, level), f"{level} in {mol.nao} basis functions", advice)
