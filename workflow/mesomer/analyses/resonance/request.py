"""What a user asks of the analysis, and the density that it starts from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from pyscf import gto

from mesomer.analyses.resonance.lattice import Edge
from mesomer.analyses.resonance.picture import analyse
from mesomer.analyses.resonance.solution import ResonanceSolution
from mesomer.chemistry.lewis.notation import ActiveSpace, read_active, two_atoms
from mesomer.chemistry.mo.densities import density_of
from mesomer.chemistry.mo.kohn_sham import gap_warnings, level_name, read_functional, self_consistent
from mesomer.core.basis.density import Density
from mesomer.core.basis.mole import from_pyscf, with_alpha_excess
from mesomer.core.errors import InputError, listed, quote
from mesomer.core.integrals.solvent import read_solvent
from mesomer.core.molecule import Molecule
from mesomer.core.notices import note


@dataclass(frozen=True)
class ResonanceRequest:
    active: str | None = None
    long_bonds: Sequence[Sequence[int]] = ()
    functional: str | None = None
    solvent: str | float | None = None

    def sites(self, molecule: Molecule) -> tuple[ActiveSpace, list[Edge]]:
        words = read_active(molecule, self.active) if self.active else ActiveSpace()
        if words.reacting:
            raise InputError('"reacting" is a word of vb. Here, name the bonds that form and break.')
        is_one_pair = len(self.long_bonds) == 2 and all(isinstance(own, int) for own in self.long_bonds)
        pairs: Any = [self.long_bonds] if is_one_pair else self.long_bonds
        return words, [two_atoms(molecule, pair) for pair in pairs]

    def of_molecule(self, mol: gto.Mole) -> ResonanceSolution:
        sites, functional, solvent = (
            self.sites(from_pyscf(mol)),
            read_functional(self.functional),
            read_solvent(self.solvent),
        )
        field = self_consistent(with_alpha_excess(mol), functional, solvent)
        solution = analyse(density_of(field, level_name(field, solvent)), *sites)
        return replace(solution, warnings=[*solution.warnings, *gap_warnings(field)])

    def of_density(self, density: Density) -> ResonanceSolution:
        if self.functional is not None or self.solvent is not None:
            raise InputError("a density that is given takes no functional and no solvent. Give a Mole for those.")
        return analyse(density, *self.sites(from_pyscf(density.mol)))


def reads_the_density(name: str, settings: Mapping[str, object]) -> bool:
    """Tell whether a file's own density serves, or whether one of the ``settings`` asks for a new calculation."""
    if stated := [quote(key) for key, value in settings.items() if value is not None and value is not False]:
        note(f"{name}: Its orbitals are not used: a new calculation is run at its geometry, for {listed(stated)}.")
    return not stated
