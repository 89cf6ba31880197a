"""Tables I and II, Figure 1, and what p functions add."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import xarray as xr

from mesomer.chemistry.drawing import plots
from mesomer.reproduce.papers.york1995 import PAPER
from mesomer.reproduce.scoring.exhibits import Exhibit, Finding, Plot, Row, Table, Value, provided
from mesomer.studies.labels import labels_of

STATISTICS = {
    "rms_dipole": "rms D (e bohr)",
    "relative_dipole": "rel. err D",
    "rms_mu": "rms μ (hartree)",
    "relative_mu": "rel. err μ",
    "alpha": "α (Å³)",
}
# The project's copy of these two rows is a tenth of what the paper prints.
_AS_PRINTED, _TEN_TIMES = 10, (6, 16)
_OTHER_EXPONENT = 0.5
PLANAR = ("H2O", "CH3NO", "CH2O", "HCOOH")
# Table II's names for atoms, where an element has several kinds, and ours.
ATOMS = {
    "CH3OH": {"H_C": "H3", "H_O": "H6"},
    "CH3NH2": {"H_C": "H3", "H_N": "H6"},
    "CH3NO": {"H_C": "H4", "H_N": "H5"},
    "CH3CHO": {"C_1": "C1", "H_C1": "H5", "C_2": "C2", "H_C2": "H4"},
    "HCOOH": {"H_C": "H4", "O_1": "O2", "O_2": "O3", "H_O": "H5"},
}


def _complete(data: xr.Dataset) -> bool:
    return len(labels_of(data)) == sum(id.endswith("/alpha_experiment") for id in PAPER)


def table1(printed: xr.Dataset, refit: xr.Dataset) -> Iterator[Exhibit]:
    rows, refit_rows = [], []
    for name in labels_of(printed):
        theirs, ours = printed.sel(name=name), refit.sel(name=name, functions="s")
        values = (Value(f"table1/{name}/{key}", float(theirs[key]), "printed") for key in STATISTICS)
        rows.append([name, *values, Row(f"table1/{name}/alpha_experiment")])
        numbers = [float(ours[key]) for key in (*STATISTICS, "relative_induced")]
        refit_rows.append([name, int(ours.probe_charge.count()), *numbers, float(theirs.relative_induced)])
    caption = (
        "Table I. Errors against LDA over all probes, and polarizabilities, with the printed parameters of Table II."
    )
    yield Table("table1", caption, ["Molecule", *STATISTICS.values(), "α, experiment"], rows)
    caption = (
        "Table I with our refit. The paper's relative error is that of the total dipole; the last two columns give "
        "it for the induced dipole, which is what the model predicts."
    )
    columns = ["Molecule", "probes", *STATISTICS.values(), "of induced", "of induced, printed parameters"]
    yield Table("table1_refit", caption, columns, refit_rows, digits=4)
    if _complete(printed):
        yield from _all_molecules(printed)


def _all_molecules(printed: xr.Dataset) -> Iterator[Exhibit]:
    ratios = {
        name: float(printed.alpha.sel(name=name)) / PAPER[f"table1/{name}/alpha_experiment"]
        for name in labels_of(printed)
    }
    highest = max(ratios, key=ratios.__getitem__)
    yield Value(
        "text/alpha_below_experiment",
        ratios[highest] < 1,
        "printed",
        f"The highest ratio is {ratios[highest]:.2f}, for {highest}.",
    )
    for name in ("NH3", "CH3NH2"):
        case, relative = printed.sel(name=name), PAPER[f"table1/{name}/relative_mu"]
        yield Finding(
            f"Table I: rms μ of {name} is printed ten times too large",
            "Its printed relative error, times the rms of μ, implies "
            f"{relative * float(case.rms_mu / case.relative_mu):.1e} "
            f"hartree. We calculate {float(case.rms_mu):.1e}.",
            _TEN_TIMES[0] < PAPER[f"table1/{name}/rms_mu"] * _AS_PRINTED / case.rms_mu < _TEN_TIMES[1],
        )
    in_range = sum(0.04 <= PAPER[f"table1/{name}/relative_dipole"] < 0.085 for name in ratios)
    yield Finding(
        'The relative dipole errors are not "4-8%"',
        f"Table I has {in_range} of {len(ratios)} in that range. Relative to the induced dipole, the errors run from "
        f"{float(printed.relative_induced.min()):.0%} to {float(printed.relative_induced.max()):.0%}.",
        in_range < len(ratios),
    )


def table2(printed: xr.Dataset, refit: xr.Dataset) -> Iterator[Exhibit]:
    rows: list[list[Any]] = []
    for name in labels_of(refit):
        ours = refit.sel(name=name, functions="s").dropna("atom", subset=["zeta"])
        prefix = f"table2/{name}/"
        for kind in [
            id.removeprefix(prefix).removesuffix("/zeta")
            for id in PAPER
            if id.startswith(prefix) and id.endswith("/zeta")
        ]:
            atom = ATOMS.get(name, {}).get(kind) or next(a for a in ours.atom.values if a.rstrip("0123456789") == kind)
            fitted = ours.sel(atom=atom)
            rows.append(
                [name, kind, *(Value(f"{prefix}{kind}/{key}", float(fitted[key]), "refit") for key in ("zeta", "f"))]
            )
        ratio = float(ours.rms_dipole / printed.rms_dipole.sel(name=name))
        note = f"The refit's error is {ratio:.3f} of theirs."
        yield Value(f"table2/{name}/refit_no_worse", ratio <= 1.01, "refit", note)
    caption = "Table II. Our refit beside the printed parameters."
    is_apart = [abs(row[2].computed - PAPER[row[2].id]) > _OTHER_EXPONENT for row in rows]
    caption += provided(any(is_apart), "The two can lie far apart, since many sets fit about equally well.")
    yield Table("table2", caption, ["Molecule", "Atom", "ζ (1/bohr)", "f (hartree)"], rows)


def figure1(printed: xr.Dataset) -> Iterator[Exhibit]:
    figure, (axes,) = plots.panels(size=(6.6, 4.8))
    for index, name in enumerate(labels_of(printed)):
        case = printed.sel(name=name)
        axes.plot(case.lda_mu, case.mu, "o^"[index // 7], color=plots.PALETTE[index % 7], markersize=3, label=name)
    known = np.isfinite(printed.mu.values)
    levels, potentials = printed.lda_mu.values[known], printed.mu.values[known]
    slope, intercept = np.polyfit(levels, potentials, 1)
    ends = np.array([levels.min(), levels.max()])
    axes.plot(ends, slope * ends + intercept, color=plots.GREY, linewidth=0.8, zorder=0, label="linear fit")
    axes.set(xlabel="LDA highest occupied level (hartree)", ylabel="μ of the model (hartree)")
    figure.legend(loc="outside right upper")
    correlation = np.corrcoef(levels, potentials)[0, 1]
    caption = (
        f"Figure 1. The chemical potential under each of {known.sum()} probes. The line has the slope {slope:.3f}, "
        f"and r = {correlation:.4f}."
    )
    yield Plot("fig1", caption, figure)
    if _complete(printed):
        yield Value("fig1/mu_correlates", correlation > 0.95, "printed", f"It is {correlation:.4f}.")


def p_functions(refit: xr.Dataset) -> Iterator[Exhibit]:
    rows = [
        [
            name,
            *refit.held_out_rms_dipole.sel(name=name).values,
            *refit.alpha.sel(name=name).values,
            float(refit.lda_alpha.sel(name=name)[0]),
        ]
        for name in labels_of(refit)
    ]
    caption = (
        "Beyond the paper: a set of 2p functions on each atom. Errors are on probes left out of the fit, a quarter "
        "at a time."
    )
    yield Table(
        "p_functions",
        caption,
        ["Molecule", "rms D, s", "rms D, s and p", "α, s", "α, s and p", "α, LDA (Å³)"],
        rows,
        digits=4,
        units="rms D in e bohr; α in Å³",
    )
    if _complete(refit):
        errors = refit.held_out_rms_dipole.sel(name=list(PLANAR))
        ratio = float((errors.sel(functions="sp") / errors.sel(functions="s")).max())
        note = f"On left-out probes the error is at most {ratio:.2f} of the s-only one."
        yield Value("text/p_functions_improve", ratio < 1, "refit", note)


def large_basis(large_basis: xr.Dataset, refit: xr.Dataset) -> Iterator[Exhibit]:
    smaller = refit.sel(name="NH3", functions="s")
    note = (
        f"In aug-cc-pVTZ. In aug-cc-pVDZ the refit gives {float(smaller.alpha):.2f}, and the LDA polarizability goes "
        f"from {float(smaller.lda_alpha):.2f} to {float(large_basis.lda_alpha):.2f}."
    )
    yield Value("text/NH3/alpha_large_basis", float(large_basis.alpha), "large_basis", note)
