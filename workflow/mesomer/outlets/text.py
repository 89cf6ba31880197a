"""The lines that several commands print."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from mesomer.chemistry.lewis.structure import WEAKEST_BOND
from mesomer.chemistry.mo.properties import Properties
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.errors import counted

MOST_ROWS = 30
MOST_ROWS_OF_SEVERAL = 12
LEGEND = (
    "A-B is a bond, A: a lone pair, A. an unpaired electron; formal charges follow in brackets.\n"
    "Weights are in %. The first is Chirgwin-Coulson's, which can be slightly negative for a minor structure."
)
_HEADINGS = {
    "chirgwin_coulson": "weight",
    "error": "error",
    "lowdin": "Löwdin",
    "inverse": "inverse",
    "renormalized": "renorm.",
    "hiberty": "Hiberty",
}


def rounded(value: float, digits: int) -> float:
    """Round, so that what would print as -0.0 prints as 0.0."""
    return round(value, digits) + 0.0


def typeset(value: float, digits: int) -> str:
    """Return a number for a page, with a true minus sign."""
    return f"{rounded(value, digits):.{digits}f}".replace("-", "−")


def pairs(matrix: Matrix, names: Sequence[str], dash: str = "–") -> list[tuple[str, float]]:
    """Return the bond orders or overlaps that are worth listing."""
    places = combinations(range(min(len(names), len(matrix))), 2)
    return [(f"{names[i]}{dash}{names[j]}", matrix[i, j]) for i, j in places if abs(matrix[i, j]) >= WEAKEST_BOND]


def active_line(electrons: int, orbitals: Sequence[str]) -> str:
    return f"Active {counted(electrons, 'electron')} in {counted(len(orbitals), 'orbital')}: {', '.join(orbitals)}"


def heaviest(weights: Mapping[str, Vector]) -> list[int]:
    return (-weights["chirgwin_coulson"].round(5)).argsort(kind="stable").tolist()


def structure_lines(
    structures: Sequence[str],
    coefficients: Vector,
    weights: Mapping[str, Vector],
    groups: Sequence[Sequence[int]],
    count: int,
) -> Iterator[str]:
    """Yield a row for each group of equivalent structures, out of ``count`` structures in all."""
    main, grouped = weights["chirgwin_coulson"], any(len(group) > 1 for group in groups)
    width = max(9, *(len(structures[group[0]]) for group in groups))
    headings = "".join(f"{_HEADINGS[kind]:>9}" for kind in weights) + ("    alike together" if grouped else "")
    yield f"{'':>4}  {'structure':<{width}} {'coeff.':>8}{headings}"
    for index, *others in groups:
        shares = "".join(f"{_percent(values[index]):9.1f}" for values in weights.values())
        if grouped:
            shares += f"{len(others) + 1:9}{_percent(main[[index, *others]].sum()):9.1f}"
        yield f"{index + 1:>4}  {structures[index]:<{width}} {rounded(coefficients[index], 4):8.4f}{shares}"
    shown = [index for group in groups for index in group]
    if count > len(shown):
        listed, rest = "all" if count == len(structures) else len(structures), _percent(1 - main[shown].sum())
        yield f"      and {count - len(shown)} more, with {rest:.1f}% together (--json lists {listed})"


def _percent(share: float) -> float:
    return rounded(100 * share, 1)


def weights_by_pairs_line(totals: Vector) -> str:
    shares = [f"{count}: {_percent(total):.1f}" for count, total in enumerate(totals) if total]
    return f"\nWeights by number of doubly occupied active orbitals  {'   '.join(shares)}"


def property_lines(title: str, found: Properties, atoms: Sequence[str], sites: Sequence[str]) -> Iterator[str]:
    yield f"\nProperties of {title}, with charges in e\n  atom    Mulliken   Löwdin     spin"
    for atom, *values in zip(atoms, found.mulliken_charges, found.lowdin_charges, found.spin_populations, strict=True):
        yield f"  {atom:<7}" + "".join(f"{rounded(value, 3):+9.3f}" for value in values)
    for heading, names, matrix in (
        ("Bond orders", atoms, found.bond_orders),
        ("Overlaps", sites, found.active_overlaps),
    ):
        if names:
            listed = ", ".join(f"{pair} {value:.3f}" for pair, value in pairs(matrix, names, "-"))
            yield f"  {heading:<12} {listed or f'all under {WEAKEST_BOND}'}"
    components = ", ".join(f"{rounded(value, 3):.3f}" for value in found.dipole)
    yield f"  {'Dipole':<12} {math.hypot(*found.dipole):.3f} debye ({components})"


def gradient_lines(title: str, gradient: Matrix, atoms: Sequence[str]) -> Iterator[str]:
    yield f"\nGradient of {title}, in hartree per bohr\n{'':7}" + "".join(f"{axis:>12}" for axis in "xyz")
    for atom, row in zip(atoms, gradient, strict=True):
        yield f"  {atom:<5}" + "".join(f"{rounded(value, 6):12.6f}" for value in row)
