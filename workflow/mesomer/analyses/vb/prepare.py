"""From a request to a problem that is ready to solve."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from pyscf import gto

from mesomer.analyses.vb.interpret.lewis import sites_of
from mesomer.analyses.vb.methods.stages import Breathe, Delocalise, Split, Stage, Widen, split_alone
from mesomer.analyses.vb.problem import Problem
from mesomer.analyses.vb.request import Request
from mesomer.analyses.vb.setup.bond import bond_layout
from mesomer.analyses.vb.setup.directed import HybridPlan, count_electrons, directed_layout, guide_geometry
from mesomer.analyses.vb.setup.guess import starting_orbitals
from mesomer.analyses.vb.setup.guide import SPIN_OUTSIDE, MeanFieldGuide, with_the_radical_active
from mesomer.analyses.vb.setup.layout import Layout, SetUp
from mesomer.analyses.vb.setup.omissions import checked_advice, record_set_up
from mesomer.analyses.vb.setup.pairings import with_chemical_pairings
from mesomer.analyses.vb.setup.pi import pi_layout
from mesomer.analyses.vb.setup.record import SetupRecord
from mesomer.analyses.vb.setup.region import choose_region
from mesomer.analyses.vb.setup.selection import choose, is_kind
from mesomer.analyses.vb.table import Step
from mesomer.chemistry.lewis.notation import ActiveSpace
from mesomer.chemistry.lewis.pi import PiSystem, pi_system, turn_towards_spin
from mesomer.chemistry.lewis.sites import Sites
from mesomer.chemistry.mo.meanfield import unpaired_within
from mesomer.chemistry.mo.state_search import find_state
from mesomer.chemistry.nonorthogonal.space import with_inactive_pairs
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.core.arrays import Matrix
from mesomer.core.basis.mole import from_pyscf, moved
from mesomer.core.errors import InputError
from mesomer.core.integrals.hamiltonian import Hamiltonian, build_hamiltonian, check_hamiltonian
from mesomer.core.integrals.solvent import read_solvent
from mesomer.core.molecule import NORMAL_BOND, Molecule
from mesomer.core.notices import Advice, Notice
from mesomer.core.units import KCAL_PER_MOL

# In units of the sum of the covalent radii. Past this, the mean field is no guide to a bond's fragments.
_STRETCHED = 1.6
# In hartree: two mean fields that differ by more are different states.
_LOWER_STATE = 1e-5
# An active orbital with fewer electrons is the positive end of its bond.
_ELECTRON_POOR = 0.8


def guide_at(mol: gto.Mole, molecule: Molecule, request: Request) -> MeanFieldGuide:
    """Return the mean field of ``mol`` itself, or of its basis at the other geometry ``molecule``."""
    same = np.array_equal(molecule.coordinates, from_pyscf(mol).coordinates)
    integrals = build_hamiltonian(mol if same else moved(mol, molecule), request.density_fitting)
    start = None if request.density is None else request.density.sum(axis=0)
    return MeanFieldGuide(integrals, *find_state(integrals, request.electronic_state, start))


def set_up(
    mol: gto.Mole, request: Request, words: ActiveSpace | None = None, like: Problem | None = None
) -> tuple[Problem, Hamiltonian]:
    """Return the problem with its starting orbitals, and the integrals.

    Along a path, ``words`` has the bonds that change, and ``like`` is the problem whose plan and structures hold.
    """
    molecule = from_pyscf(mol)
    if words is None:
        check_hamiltonian(mol, request.density_fitting)
        request.check(molecule)
        words = request.words(molecule)
    request.memory(mol)
    guide, record = lay_out(mol, request, words, like.record.plan if like else None)
    problem = _problem(guide, record, request, like)
    if guide.mol is mol:
        return problem, guide.integrals
    # Orbitals keep their coefficients when their atoms move without turning.
    del guide
    return problem.at_geometry(mol), build_hamiltonian(mol, request.density_fitting)


def lay_out(
    mol: gto.Mole,
    request: Request,
    words: ActiveSpace | None,
    plan: HybridPlan | None = None,
    given: MeanFieldGuide | None = None,
) -> tuple[MeanFieldGuide, SetupRecord]:
    """Return the set-up that the request chooses, and the mean field that it is read from.

    With an earlier ``plan``, or with the molecule's mean field ``given``, as in a projection, a bond has hybrids.
    """
    molecule = from_pyscf(mol)

    def guide_of(geometry: Molecule) -> MeanFieldGuide:
        return given if given and geometry is molecule else guide_at(mol, geometry, request)

    if words is None:
        assert request.layout
        return guide_of(molecule), SetupRecord(request.layout(mol))
    if words.reacting and not any(bond.changing for bond in words.bonds):
        raise InputError('"reacting" needs a scan from the reactants to the products. At one geometry, name the bonds.')
    chosen = SetUp.HYBRIDS if plan else request.set_up_for(molecule)
    if chosen is SetUp.PI_PLANE:
        return _one_plane(guide_of(molecule), pi_system(molecule, words.pi_numbers, request.in_plane), words)
    if chosen is SetUp.FRAGMENTS and not given and (found := _two_fragments(mol, request, words)):
        return found
    if words.is_one_pi_plane and not (request.hybrids or request.in_plane):
        # Only crossed planes, as in allene, come this far, and each is half of the π system.
        words = replace(words, planes=2)
    skeleton = plan.skeleton if plan else words.skeleton(molecule)
    guide = guide_of(guide_geometry(molecule, words, skeleton))
    layout, planned = directed_layout(molecule, guide.bonding, guide.field, words, skeleton, plan)
    if not given and (led := with_the_radical_active(guide, layout, planned, is_settled=plan is not None)):
        guide = led
        layout, planned = directed_layout(molecule, guide.bonding, guide.field, words, skeleton, plan)
    if words.reacting:
        guide = replace(guide, state=replace(guide.state, rivals=()))
    return guide, record_set_up(guide.bonding, guide.field, layout, words, planned)


def _one_plane(guide: MeanFieldGuide, system: PiSystem, words: ActiveSpace) -> tuple[MeanFieldGuide, SetupRecord]:
    """An SCF of high spin may unpair a σ electron, so it is then led to the π state."""
    bonding, first, warnings = guide.bonding, guide.field, []
    system = replace(system, normals=system.normals @ turn_towards_spin(bonding, system.normals[0]).T)
    seeds = system.p_orbitals(bonding.atomic)
    inside = bonding.unpaired @ bonding.minimal(seeds)
    has_spin_outside = np.sum(inside**2) < guide.mol.spin - SPIN_OUTSIDE
    advice = _advice_for_a_sigma_radical(guide, inside) if has_spin_outside else {}
    if guide.mol.spin > 1 and not guide.state.was_chosen and has_spin_outside:
        guide = MeanFieldGuide(guide.integrals, unpaired_within(guide.integrals, seeds))
        if guide.field.energy and first.energy and (gap := guide.field.energy - first.energy) > _LOWER_STATE:
            lower = Notice(
                "close-states",
                f"Hartree-Fock finds a state of this spin {gap / KCAL_PER_MOL:.0f} kcal/mol lower, with an unpaired "
                "electron outside the π system.",
            )
            warnings.append(lower.advising("For that state, use {}.", **advice) if advice else lower)
    record = record_set_up(guide.bonding, guide.field, pi_layout(guide.mol, guide.field, system, advice), words)
    return guide, record.adding(*warnings)


def _advice_for_a_sigma_radical(guide: MeanFieldGuide, inside: Matrix) -> Advice:
    """``inside`` is the spin density's image of the p orbitals. A radical that no one atom holds stays a spectator."""
    bonding = guide.bonding
    atom = np.bincount(bonding.atomic.owners, np.diag(bonding.unpaired) - np.sum(inside**2, axis=1)).argmax()
    checked = (checked_advice(bonding, guide.field, inside[:, :0], text) for text in (f"{atom + 1}. pi", "pi2", "pi"))
    words = next(filter(None, checked), "")
    if words == "pi":
        return {"active": words, "hybrids": True}
    return {"active": words} if words else {}


def _two_fragments(mol: gto.Mole, request: Request, words: ActiveSpace) -> tuple[MeanFieldGuide, SetupRecord] | None:
    """Return nothing where the fragments would miscount the bond's electrons, as beside a radical."""
    molecule, (first, second) = from_pyscf(mol), words.bonds[0].ends
    radii = molecule.covalent_radii[[first, second]].sum()
    if molecule.distance(first, second) > _STRETCHED * radii:
        molecule = molecule.with_bond_length(first, second, NORMAL_BOND * radii)
    guide = guide_at(mol, molecule, request)
    bonding = guide.bonding
    hybrids = np.column_stack(bonding.sigma_hybrids(first, second))
    pairs, singles = count_electrons(bonding, hybrids)
    try:
        layout = bond_layout(guide.mol, guide.field, first, second, for_ci=bool(request.level.ci_rank))
    except InputError:
        if request.inactive == "local":
            raise
        return None
    if layout.electrons - layout.spectators != 2 * pairs + singles and request.inactive != "local":
        return None
    return guide, record_set_up(bonding, guide.field, layout, words, hybrids=hybrids)


def _problem(guide: MeanFieldGuide, record: SetupRecord, request: Request, like: Problem | None) -> Problem:
    layout = record.layout
    assert layout
    warnings = list(request.unused_options())
    if request.hybrids is False and layout.set_up is SetUp.HYBRIDS:
        warnings.append(
            Notice(
                "unused-option",
                "Hybrids were turned off, but are used: neither two fragments nor one π plane holds these electrons.",
            )
        )
    record = replace(record.adding(*warnings), state=guide.state)
    mol, inactive = guide.mol, len(layout.inactive)
    structures = choose(request.choice, layout.names, layout.electrons, mol.spin, layout.spectators)
    local = layout.model(mol, with_inactive_pairs(structures, inactive))
    start = starting_orbitals(local, guide.integrals, guide.field, layout.seeds)
    is_delocalised = request.delocalises and not layout.freezes_to_delocalise
    if like is not None:
        model = replace(layout.model(mol, like.model.structures, is_delocalised), roots=like.model.roots)
        record = replace(record, region=like.record.region)
        widened, refinements = _stages(layout, request, frozenset())
        stages = widened if Step.WIDEN in request.level.steps else like.stages
        record = replace(record, frozen_bonds=like.record.frozen_bonds, overcomplete=like.record.overcomplete)
        return replace(
            like, model=model, stages=stages, refinements=refinements, start=start, field=guide.field, record=record
        )
    if is_kind(request.choice):
        count, sites = len(structures), sites_of(local, start, layout)
        structures = with_chemical_pairings(structures, sites, layout)
        if request.level.best_pairing and not request.structures:
            structures = [_best_pairing(structures, sites)]
        record = replace(record, overcomplete=len(structures) > count)
    stages, refinements = _stages(layout, request, _electron_poor(layout, guide))
    model = layout.model(mol, with_inactive_pairs(structures, inactive), is_delocalised)
    if request.seeks_region(mol):
        skeleton = record.plan.skeleton if record.plan else (record.words or ActiveSpace()).skeleton(from_pyscf(mol))
        record = replace(record, region=choose_region(model, model.confine(start), skeleton, request.region_bonds))
    return Problem(
        replace(model, roots=request.roots),
        request.level,
        stages,
        refinements,
        start,
        field=guide.field,
        record=record,
        density_fitting=request.density_fitting,
        frozen_core=request.frozen_core,
        added=request.chosen if request.chosen.correlator else None,
        correlator=request.correlator(),
        solvent=read_solvent(request.solvent),
    )


def _best_pairing(structures: Sequence[Structure], sites: Sites) -> Structure:
    """Return the structure with the most, and then the shortest, bonds between neighbours."""

    def rank(structure: Structure) -> tuple[int, float]:
        lengths = [sites.distances[bond] for bond in structure.bonds]
        return -len(sites.bonds.intersection(structure.bonds)), round(float(np.sum(lengths)), 4)

    return min(structures, key=rank)


def _electron_poor(layout: Layout, guide: MeanFieldGuide) -> frozenset[int]:
    """Return the positive ends of polar bonds. A pair there is a minor structure, which collapses if it is split."""
    if layout.seeds is None:
        return frozenset()
    images = guide.integrals.overlap @ layout.seeds
    electrons = np.einsum("mi,mi->i", images, guide.field.density @ images)
    return frozenset((np.flatnonzero(electrons < _ELECTRON_POOR) + len(layout.inactive)).tolist())


def _stages(layout: Layout, request: Request, unsplit: frozenset[int]) -> tuple[tuple[Stage, ...], tuple[Stage, ...]]:
    """Return what the method does after VBSCF: its stages, and then its refinements."""
    if Step.WIDEN in request.level.steps:
        inactive, active = layout.unconfined
        wide = [replace(active, atoms=(*support.atoms, *active.atoms)) for support in layout.active]
        return (Widen([inactive] * len(layout.inactive) + wide),), ()
    stages: list[Stage] = []
    refinements: list[Stage] = []
    if request.level.breathes:
        by_default = request.delocalises or not layout.shares_frame
        stages.append(Breathe(request.breathing == "all" if request.breathing else by_default, bool(layout.kinds)))
    if Step.SPLIT in request.level.steps:
        if layout.freezes_to_split:
            refinements.append(split_alone)
        else:
            stages.append(Split(unsplit))
    if request.delocalises and layout.freezes_to_delocalise:
        refinements.append(Delocalise(layout.delocalised + layout.active))
    return tuple(stages), tuple(refinements)
