"""What several commands print, and their checks on the files that they write."""

import math
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mesomer.core.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pyscf import gto

    from mesomer.chemistry.mo.properties import Properties
    from mesomer.core.arrays import Vector

MOST_ROWS = 30
HEADINGS = {
    "chirgwin_coulson": "weight",
    "error": "error",
    "lowdin": "Löwdin",
    "inverse": "inverse",
    "renormalized": "renorm.",
    "hiberty": "Hiberty",
}
LEGEND = (
    "A-B is a bond, A: a lone pair, A. an unpaired electron; formal charges follow in brackets.\n"
    "Weights are in %. The first is Chirgwin-Coulson's, which can be slightly negative for a minor structure."
)
NO_CHARGES = "There are no formal charges, since the inactive electrons fit no one Lewis structure."


def active_line(electrons: int, orbitals: Sequence[str]) -> str:
    counts = [f"{n} {noun}{'s' * (n != 1)}" for n, noun in ((electrons, "electron"), (len(orbitals), "orbital"))]
    return f"Active {' in '.join(counts)}: {', '.join(orbitals)}"


def heaviest(weights: Mapping[str, "Vector"]) -> list[int]:
    return (-weights["chirgwin_coulson"].round(5)).argsort(kind="stable").tolist()


def print_structures(
    structures: Sequence[str],
    coefficients: "Vector",
    weights: Mapping[str, "Vector"],
    groups: Sequence[Sequence[int]],
    count: int,
) -> None:
    """Print a row for each group of equivalent structures, out of ``count`` structures in all."""
    main, grouped = weights["chirgwin_coulson"], any(len(group) > 1 for group in groups)
    width = max(9, *(len(structures[group[0]]) for group in groups))
    headings = "".join(f"{HEADINGS[kind]:>9}" for kind in weights) + "    alike together" * grouped
    print(f"{'':>4}  {'structure':<{width}} {'coeff.':>8}{headings}")
    for index, *others in groups:
        shares = "".join(f"{_percent(values[index]):9.1f}" for values in weights.values())
        shares += f"{len(others) + 1:9}{_percent(main[[index, *others]].sum()):9.1f}" * grouped
        print(f"{index + 1:>4}  {structures[index]:<{width}} {round(coefficients[index], 4) + 0.0:8.4f}{shares}")
    shown = [index for group in groups for index in group]
    if count > len(shown):
        listed, rest = "all" if count == len(structures) else len(structures), _percent(1 - main[shown].sum())
        print(f"      and {count - len(shown)} more, with {rest:.1f}% together (--json lists {listed})")


def _percent(share: float) -> float:
    return round(100 * share, 1) + 0.0


def print_pairs(totals: "Vector") -> None:
    shares = [f"{pairs}: {_percent(total):.1f}" for pairs, total in enumerate(totals) if total]
    print(f"\nWeights by number of doubly occupied active orbitals  {'   '.join(shares)}")


def plain_properties(properties: "Properties") -> dict[str, Any]:
    """JSON has no NaN, so the overlaps of an orbital that is not used become null."""
    plain = {key: value if isinstance(value, str) else value.tolist() for key, value in vars(properties).items()}
    overlaps = [[None if math.isnan(value) else value for value in row] for row in properties.active_overlaps.tolist()]
    return plain | {"active_overlaps": overlaps}


def print_properties(title: str, own: "Properties", mol: "gto.Mole", sites: Sequence[str] = ()) -> None:
    from mesomer.chemistry.lewis.structure import WEAKEST_BOND
    from mesomer.core.basis.mole import atom_labels

    atoms = atom_labels(mol)
    print(f"\nProperties of {title}\n  atom    Mulliken   Löwdin     spin")
    for label, *values in zip(atoms, own.mulliken_charges, own.lowdin_charges, own.spin_populations, strict=True):
        print(f"  {label:<7}" + "".join(f"{round(value, 3) + 0.0:+9.3f}" for value in values))
    tables = [("Bond orders", atoms, own.bond_orders)] + [("Overlaps", list(sites), own.active_overlaps)] * bool(sites)
    for heading, names, matrix in tables:
        pairs = [(i, j) for i, j in combinations(range(len(names)), 2) if abs(matrix[i, j]) >= WEAKEST_BOND]
        listed = ", ".join(f"{names[i]}-{names[j]} {matrix[i, j]:.3f}" for i, j in pairs)
        print(f"  {heading:<12} {listed or f'all under {WEAKEST_BOND}'}")
    components = ", ".join(f"{round(value, 3) + 0.0:.3f}" for value in own.dipole)
    print(f"  {'Dipole':<12} {math.hypot(*own.dipole):.3f} debye ({components})")


def note_listing(listed: int, count: int) -> None:
    if listed < count:
        print(
            f"Note: The leading {listed} of {count} structures are listed. Löwdin, inverse, renormalised and Hiberty "
            "weights are left out, since they need the norm or the overlaps of every structure.",
            file=sys.stderr,
        )


def warn(messages: Sequence[str]) -> None:
    for message in messages:
        print(f"Warning: {message}", file=sys.stderr)


class Progress:
    """Says on standard error how a run is getting on, once it has taken a few seconds, and at each geometry."""

    def __init__(self) -> None:
        self.due = time.monotonic() + 3

    def __call__(self, stage: str, evaluations: int, energy: float) -> None:
        from mesomer.chemistry.mo.relaxation import GEOMETRY_STAGE

        if (is_step := stage.startswith(GEOMETRY_STAGE)) or time.monotonic() > self.due:
            count = f"{'step' if is_step else 'evaluation'} {evaluations}"
            print(f"{stage}: {count}, energy {energy:.8f}", file=sys.stderr, flush=True)
            self.due = time.monotonic() + 3


def check_output(path: Path | None, suffixes: Sequence[str] = ()) -> None:
    """Refuse a file that could not be written, before the work and not after it."""
    if path is not None and (path.is_dir() or not path.parent.is_dir()):
        raise InputError(f"{path}: cannot be written. Name a file in a folder that exists.")
    if path is not None and suffixes and path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: the name must end in {' or '.join(suffixes)}.")


@contextmanager
def writing(path: Path) -> Iterator[Path]:
    try:
        yield path
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}).") from None


def write_drawing(path: Path | None, figure: Callable[[], "Figure"]) -> None:
    if path:
        from mesomer.chemistry.drawing.structures import save

        with writing(path):
            save(figure(), path)


def write_page(path: Path | None, page: Callable[[], str]) -> None:
    if path:
        with writing(path):
            path.write_text(page(), encoding="utf-8", errors="replace")
