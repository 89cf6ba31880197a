"""Formulas of qualitative valence-bond theory, stored as text, and counts of structures."""

from typing import Any

import sympy as sp
import xarray as xr

from mesomer.analyses.qualitative.symbolic import QualitativeVB
from mesomer.chemistry.nonorthogonal.structures import count_structures, rumer_structures
from mesomer.io.store import labels, variable

_LARGEST_ENUMERATION = 100_000


def qualitative(
    orbitals: list[str],
    neighbours: list[list[str]] | None,
    functions: dict[str, dict[str, float]],
    determinants: dict[str, dict[str, list[list[float]]]],
) -> xr.Dataset:
    model = QualitativeVB(orbitals, neighbours)
    sums: dict[str, dict] = dict(functions)
    for name, determinant in determinants.items():
        doubles, singles = (
            [[sp.nsimplify(c) for c in row] for row in determinant[key]] for key in ("doubles", "singles")
        )
        sums[name] = model.expand(doubles + singles, doubles)

    def texts(dims: str, values: list, label: str) -> xr.Variable:
        return variable(dims, _as_text(values), "1", label)

    return xr.Dataset(
        {
            "expansion": variable(
                "formula",
                ["; ".join(f"{sp.nsimplify(c)} ({s})" for s, c in f.items()) for f in sums.values()],
                "1",
                "structures",
            ),
            "energy_formula": texts(
                "formula", [model.energy(f) if model.determinants(f) else sp.nan for f in sums.values()], "energy"
            ),
            "spin_density": texts(
                "formula orbital",
                [
                    list(model.spin_densities(f).values()) if model.determinants(f) else [sp.nan] * len(orbitals)
                    for f in sums.values()
                ],
                "spin density",
            ),
            "overlap_formula": texts(
                "formula other_formula",
                [[model.overlap(f, g) for g in sums.values()] for f in sums.values()],
                "overlap",
            ),
            "hamiltonian_formula": texts(
                "formula other_formula",
                [[model.hamiltonian(f, g) for g in sums.values()] for f in sums.values()],
                "Hamiltonian",
            ),
        },
        {
            "formula": labels("formula", list(sums)),
            "other_formula": labels("other_formula", list(sums)),
            "orbital": labels("orbital", orbitals),
        },
    )


def _as_text(value: object) -> Any:
    return [_as_text(item) for item in value] if isinstance(value, list) else str(value)


def rumer(orbitals: int, electrons: int, multiplicity: int) -> xr.Dataset:
    """Count by enumeration where that is quick, and otherwise by Weyl's formula."""
    counts = {}
    for name, orders in (("covalent", [0]), ("all", None)):
        count = count_structures(orbitals, electrons, multiplicity - 1, orders)
        if count <= _LARGEST_ENUMERATION:
            count = sum(1 for _ in rumer_structures(orbitals, electrons, multiplicity - 1, orders))
        counts[f"{name}_structures"] = variable("", float(count), "1", f"{name} structures")
    return xr.Dataset(counts)
