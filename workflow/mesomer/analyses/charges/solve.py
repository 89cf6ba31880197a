"""From a molecule and the name of a model to its charges."""

from pyscf import gto

from mesomer.analyses.charges import ANALYSIS, ChargeOptions, Parameters
from mesomer.analyses.charges.equalise import require_physical
from mesomer.analyses.charges.gce import MAPS, gce_energy, require_neutral_diatomic
from mesomer.analyses.charges.parameters import atom_parameters
from mesomer.analyses.charges.qeq import qeq
from mesomer.analyses.charges.qtpie import qtpie
from mesomer.analyses.charges.result import Charges, GCETerms
from mesomer.core.basis.mole import as_molecule
from mesomer.core.errors import InputError
from mesomer.core.molecule import Molecule
from mesomer.core.notices import spelled
from mesomer.core.units import ANGSTROM

# In angstrom.
_SHORTEST_BOND, _LONGEST_BOND = 0.1, 20


def charges(
    molecule: Molecule | gto.Mole,
    model: str = "qeq",
    *,
    parameters: Parameters | None = None,
    hydrogen_iteration: bool = True,
    equilibrium: float | None = None,
    perturbed: bool = False,
) -> Charges:
    """Return what the command of this name gives. ``qeq``, ``gce`` and ``qtpie`` return the bare array.

    Args:
        molecule: a ``Molecule`` or a PySCF Mole
        equilibrium: for gce: the bond length at which it equals qeq, in bohr as every length in Python is
    """
    return ANALYSIS.call(molecule, locals() | {"equilibrium": equilibrium and equilibrium / ANGSTROM})


def solve(subject: Molecule | gto.Mole, options: ChargeOptions) -> Charges:
    check(molecule := as_molecule(subject), options)
    if options.model == "gce":
        return _by_gce(molecule, options)
    if options.model == "qtpie":
        return Charges(molecule, "qtpie", qtpie(molecule, options.parameters))
    return Charges(molecule, "qeq", qeq(molecule, options.parameters, hydrogen_iteration=options.hydrogen_iteration))


def check(molecule: Molecule, options: ChargeOptions) -> None:
    atom_parameters(molecule.symbols, options.parameters)
    if options.model == "gce":
        require_neutral_diatomic(molecule)
    elif options.equilibrium is not None or options.perturbed:
        stated = spelled(perturbed=...) if options.perturbed else spelled(equilibrium=...)
        raise InputError(f"{stated} goes with {spelled(model='gce')}.")
    if options.equilibrium is not None and not _SHORTEST_BOND < options.equilibrium <= _LONGEST_BOND:
        raise InputError(f"{spelled(equilibrium=...)} takes a bond length from {_SHORTEST_BOND} to {_LONGEST_BOND} Å.")


def _by_gce(molecule: Molecule, options: ChargeOptions) -> Charges:
    energy = gce_energy(
        molecule,
        options.parameters,
        equilibrium=options.equilibrium and options.equilibrium * ANGSTROM,
        hydrogen_iteration=options.hydrogen_iteration,
        perturbed=options.perturbed,
    )
    # The perturbed form is there to show where it breaks down, so its charges are kept as they come.
    found = energy.charges if options.perturbed else require_physical(energy.charges, molecule.symbols)
    maps = ({name: point(name)[k] for name in MAPS} for point in (energy.stationary, energy.two_state) for k in (0, 1))
    terms = GCETerms(
        energy.mulliken_charges, energy.scaled_overlap, energy.a, energy.b, energy.b_tilde, energy.c, *maps
    )
    return Charges(molecule, "gce", found, terms)
