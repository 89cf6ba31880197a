"""Why Table I differs where it does."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from mesomer.reproduce.papers.york1995 import PAPER
from mesomer.reproduce.scoring.causes import Cause, if_shown
from mesomer.reproduce.scoring.exhibits import Exhibit, Reason, Table
from mesomer.reproduce.scoring.trials import Trials
from mesomer.studies.labels import labels_of, settings_of

_ERRORS = ("rms_dipole", "relative_dipole")


def basis(printed: xr.Dataset, compact_basis: xr.Dataset) -> Iterator[Exhibit]:
    names = labels_of(compact_basis)
    ours, compact = (
        {f"table1/{name}/{key}": float(data[key].sel(name=name)) for name in names for key in _ERRORS}
        for data in (printed, compact_basis)
    )
    trials = Trials(
        PAPER,
        ours,
        {"LDA in 6-311G(2d,2p), a basis as compact as the paper's": compact},
        "the functions of its numerical basis",
    )
    yield from trials.reasons(digits=3)
    rows = [
        [name, *(values[f"table1/{name}/{key}"] for key in _ERRORS for values in (PAPER, ours, compact))]
        for name in names
    ]
    columns = [f"{error}, {source}" for error in ("rms D", "rel. err D") for source in ("printed", "scored", "compact")]
    caption = "The dipole errors of Table I against LDA in aug-cc-pVDZ, which is scored, and in 6-311G(2d,2p)."
    yield Table("compact_basis", caption, ["Molecule", *columns], rows, appendix=True, units="rms D in e bohr")


def methane_alpha(methane: xr.Dataset, methane_misprint: xr.Dataset) -> Iterator[Exhibit]:
    lengths, id = [float(label) for label in labels_of(methane, "bonds")], "table1/CH4/alpha"
    needed = np.polyval(np.polyfit(methane.alpha.values, lengths, 1), PAPER[id])
    tried = " and ".join(f"{a:.2f} at {r:.2f} Å" for a, r in zip(methane.alpha.values, lengths, strict=True))
    changed = settings_of(methane_misprint)["parameters"]["H"]["zeta"]
    others = [
        key
        for key in (*_ERRORS, "rms_mu", "relative_mu")
        if PAPER.agrees(f"table1/CH4/{key}", methane_misprint[key].item())
    ]
    yield Reason(
        id,
        f"It follows from Table II and the geometry alone. We get {tried}, so the printed value would need bonds of "
        f"{needed:.2f} Å. With one digit of hydrogen's exponent changed, to {changed}, we get "
        f"{methane_misprint.alpha.item():.2f}, and {len(others)} of methane's 4 errors agree.",
        if_shown(Cause.SOURCE_ERROR, PAPER.agrees(id, methane_misprint.alpha.item())),
    )
