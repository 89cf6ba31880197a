"""Sets up a π system: one p-type orbital on each of its atoms, over a delocalised σ frame."""

import numpy as np
from pyscf import gto

from mesomer.analyses.vb.setup.layout import Layout, SetUp
from mesomer.chemistry.lewis.atomic_orbitals import AtomicOrbitals
from mesomer.chemistry.lewis.pi import PiSystem, count_pi_electrons
from mesomer.chemistry.mo.meanfield import MeanField
from mesomer.chemistry.nonorthogonal.model import Support
from mesomer.core.basis.angular import atom_functions, mirror_functions
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.errors import InputError
from mesomer.core.notices import Advice, spelled


def pi_layout(mol: gto.Mole, field: MeanField, system: PiSystem, advice: Advice | None = None) -> Layout:
    """An active orbital takes the odd functions of its atom and of that atom's hydrogens.

    With a mirror plane, the frame takes all the others. Without one it needs these too. ``advice`` says what to
    ask for if an unpaired electron lies outside.
    """
    molecule, atomic = from_pyscf(mol), AtomicOrbitals(mol)
    graph = molecule.bond_graph()
    active, even = [], []
    for atom, normal in zip(system.atoms, system.normals, strict=True):
        group = (atom, *(other for other in graph[atom] if molecule.numbers[other] == 1 and graph.degree[other] == 1))
        parts = [mirror_functions(mol, member, normal) for member in group]
        even += [part[0] for part in parts]
        active.append(Support(np.hstack([part[1] for part in parts]), group))
    others = atom_functions(mol, [a for a in range(mol.natm) if not any(a in support.atoms for support in active)])
    everywhere = tuple(range(mol.natm))
    frame = Support(np.hstack([*even, others]) if system.mirror else np.eye(mol.nao), everywhere)
    electrons = count_pi_electrons(system, atomic, field.orbitals, field.occupations)
    if electrons < mol.spin or (mol.nelectron - electrons) % 2:
        instead = f" For that state, use {spelled(**advice)}." if advice else ""
        raise InputError(
            "in the mean field an unpaired electron lies outside this π system, as in an n→π* state or in O2. Check "
            f"the charge and the multiplicity.{instead}"
        )
    # The inner shells of a heavier atom have odd orbitals too.
    odd_shells = [
        mirror_functions(atomic.minimal, atom, normal)[1].shape[1]
        for atom, normal in zip(system.atoms, system.normals, strict=True)
    ]
    inner = [
        support for support, count in zip(active, odd_shells, strict=True) for _ in range(count - 1) if system.mirror
    ]
    inactive = inner + [frame] * ((mol.nelectron - electrons) // 2 - len(inner))
    joined = Support(np.hstack([support.functions for support in active]), system.atoms)
    names = [str(atom + 1) for atom in system.atoms]
    return Layout(
        inactive,
        inactive,
        active,
        names,
        electrons,
        (frame, joined),
        system.p_orbitals(atomic),
        shares_frame=True,
        set_up=SetUp.PI_PLANE,
        lacks_mirror=not system.mirror,
    )
