"""The auxiliary basis for density fitting."""

from pyscf import df, gto

UNIVERSAL = "def2-universal-jkfit"
# The last element with each of def2's cores, and its electrons. The lanthanides keep 4s to 4f in the valence shell.
_DEF2_CORES = ((36, 0), (54, 28), (57, 46), (71, 28), (86, 60))


def fitting_molecule(mol: gto.Mole) -> gto.Mole:
    """Return Weigend's universal set where it was made for all the electrons that an atom has, and else AutoAux."""
    basis = {mol.atom_symbol(atom): UNIVERSAL for atom in range(mol.natm)}
    if others := {mol.atom_symbol(atom) for atom in range(mol.natm) if not _suits_universal(mol, atom)}:
        generated = _generated(mol)
        basis |= {label: generated[label] for label in others}
    return df.make_auxmol(mol, basis)


def _generated(mol: gto.Mole) -> dict[str, list]:
    try:
        return df.autoaux(mol)
    except (IndexError, ValueError):
        # AutoAux has no rule for the highest angular momenta of the largest sets.
        return df.aug_etb(mol)


def _suits_universal(mol: gto.Mole, atom: int) -> bool:
    number = gto.charge(mol.atom_pure_symbol(atom).rpartition("-")[2])
    core = next((electrons for last, electrons in _DEF2_CORES if number <= last), None)
    return core is not None and mol.atom_nelec_core(atom) >= core
