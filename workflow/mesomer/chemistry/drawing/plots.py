"""The look of every figure."""

from pathlib import Path
from typing import Any

import matplotlib
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure

# The palette of Okabe and Ito, which readers with any common colour blindness can tell apart.
BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY, BLACK, GREY = PALETTE = (
    "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#000000", "#8C8C8C",
)  # fmt: skip

METHOD_COLOURS = {
    "qeq": VERMILION,
    "gce": BLUE,
    "qtpie": GREEN,
    "casscf": BLACK,
    "rhf": GREY,
    "hl": ORANGE,
    "vbscf": BLUE,
    "l-bovb": GREEN,
    "d-bovb": SKY,
    "sl-bovb": PURPLE,
    "sd-bovb": VERMILION,
    "vbpt2": PURPLE,
}

matplotlib.rcParams.update(
    {
        "axes.prop_cycle": cycler(color=PALETTE),
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.titlesize": 10,
        "axes.formatter.useoffset": False,
        "font.size": 9.5,
        "legend.frameon": False,
        "legend.fontsize": 8.5,
        "lines.markersize": 4,
        "svg.fonttype": "none",
        "svg.hashsalt": "mesomer",
        # A dollar sign in a user's label is a dollar sign.
        "text.parse_math": False,
    }
)


def panels(
    columns: int = 1, rows: int = 1, size: tuple[float, float] | None = None, **shared: Any
) -> tuple[Figure, list[Axes]]:
    width, height = size or ((6.4, 4.2) if columns == rows == 1 else (4.4, 3.4))
    figure = Figure(figsize=(width * columns, height * rows), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **shared).flat)


def zero_line(axes: Axes) -> None:
    axes.axhline(0, color=GREY, linewidth=0.6, zorder=0)


def published_points(axes: Axes, x: Any, y: Any, label: str = "printed", marker: str = "o") -> None:
    axes.plot(x, y, marker, color=BLACK, markerfacecolor="white", markersize=6, label=label, zorder=5)


def printed_rings(axes: Axes, x: Any, y: Any, colour: str, label: str = "") -> None:
    """Mark printed values in the colour of our curve for them, where a plot has several."""
    axes.plot(x, y, "o", color=colour, markerfacecolor="none", markersize=7, markeredgewidth=1.3, label=label, zorder=5)


def save(figure: Figure, stem: Path) -> None:
    """Write ``stem.svg`` and ``stem.png``."""
    figure.savefig(f"{stem}.svg", metadata={"Date": None})
    figure.savefig(f"{stem}.png", dpi=130)
