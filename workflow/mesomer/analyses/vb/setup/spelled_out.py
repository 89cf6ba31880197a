"""An active space that a study spells out: named fragments, with the orbitals on each."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from pyscf import gto

from mesomer.analyses.vb.setup.layout import Layout
from mesomer.chemistry.nonorthogonal.model import Support
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.basis.type_words import select_functions
from mesomer.core.errors import InputError, quote, suggest


def spelled_out_layout(active: Mapping[str, Any], mol: gto.Mole) -> Layout:
    """Read ``fragments`` (atoms, and a type word for their functions), ``inactive`` counts and active ``orbitals``."""
    supports = {}
    for name, fragment in active["fragments"].items():
        atoms = from_pyscf(mol).atom_indices(fragment["atoms"])
        functions = sorted(select_functions(mol, list(atoms), fragment.get("functions")))
        if not functions:
            raise InputError(f"the fragment {quote(name)} holds no function of this basis.")
        supports[name] = Support(np.eye(mol.nao)[:, functions], atoms)
    for name in (*active["inactive"], *active["orbitals"]):
        if name not in supports:
            raise InputError(f"{quote(name)} is not a fragment. {suggest(name, supports)}")
    electrons = mol.nelectron - 2 * sum(active["inactive"].values())
    if not max(mol.spin, 1) <= electrons <= 2 * len(active["orbitals"]):
        raise InputError(
            f"the inactive orbitals leave {electrons} electrons for {len(active['orbitals'])} active ones."
        )
    inactive = [supports[name] for name, count in active["inactive"].items() for _ in range(count)]
    names = [str(number) for number in range(1, len(active["orbitals"]) + 1)]
    whole = Support(np.eye(mol.nao), tuple(range(mol.natm)))
    orbitals = [supports[name] for name in active["orbitals"]]
    polyatomic = any(len(support.atoms) > 1 for support in orbitals)
    return Layout(inactive, inactive, orbitals, names, electrons, (whole, whole), freezes_to_split=polyatomic)
