"""From a molecule, or from its finished density, to its resonance structures."""

from typing import Any

from mesomer.analyses.resonance import ResonanceOptions, SiteOptions
from mesomer.analyses.resonance.lattice import Edge
from mesomer.analyses.resonance.picture import analyse
from mesomer.analyses.resonance.result import Resonance
from mesomer.chemistry.lewis.notation import ActiveSpace, read_active, two_atoms
from mesomer.chemistry.mo.densities import density_of
from mesomer.chemistry.mo.functionals import read_functional
from mesomer.chemistry.mo.kohn_sham import field_warnings, level_name, self_consistent
from mesomer.chemistry.mo.tight_binding import xtb_density
from mesomer.core.basis.mole import from_pyscf, with_alpha_excess
from mesomer.core.errors import InputError
from mesomer.core.integrals.solvent import read_solvent
from mesomer.core.molecule import Molecule
from mesomer.core.notices import announce
from mesomer.core.options import is_xtb
from mesomer.outlets.subject import Subject


def solve(subject: Subject, options: ResonanceOptions) -> Resonance:
    words, long_bonds = check(from_pyscf(subject.mol), options)
    if subject.density:
        if options.functional is not None or options.solvent is not None:
            raise InputError("a density that is given takes no functional and no solvent. Give a Mole for those.")
        return analyse(subject.density, words, long_bonds, options.fit)
    solvent = read_solvent(options.solvent)
    if is_xtb(options.functional):
        return analyse(xtb_density(from_pyscf(subject.mol), solvent), words, long_bonds, options.fit)
    field = self_consistent(with_alpha_excess(subject.mol), read_functional(options.functional), solvent)
    announce(field_warnings(field))
    return analyse(density_of(field, level_name(field, solvent)), words, long_bonds, options.fit)


def check(molecule: Molecule, options: ResonanceOptions) -> tuple[ActiveSpace, list[Edge]]:
    is_one_pair = len(options.long_bonds) == 2 and all(isinstance(atom, int) for atom in options.long_bonds)
    pairs: Any = [options.long_bonds] if is_one_pair else options.long_bonds
    return further_sites(molecule, options), [two_atoms(molecule, pair) for pair in pairs]


def further_sites(molecule: Molecule, options: SiteOptions) -> ActiveSpace:
    words = read_active(molecule, options.active) if options.active else ActiveSpace()
    if words.reacting:
        raise InputError('"reacting" is a word of vb. Here, name the bonds that form and break.')
    return words
