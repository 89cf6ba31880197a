"""Figures 4, 5 and 7: binding energies against experiment."""

from collections.abc import Iterable, Iterator

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from mesomer.chemistry.drawing.plots import BLACK, panels, printed_rings, zero_line
from mesomer.core.errors import listed
from mesomer.core.units import KCAL_PER_MOL
from mesomer.reproduce.papers.corongiu2007 import PAPER
from mesomer.reproduce.papers.corongiu2007.levels import BOUND, COLOURS, TABLE_3, apart, bound, total
from mesomer.reproduce.scoring.exhibits import Exhibit, Finding, Plot, Table, Value
from mesomer.studies.labels import labels_of

# D_e in kcal/mol, from the constants of Huber and Herzberg (1979). The paper plots such values, but prints none.
HYDRIDES = {"LiH": 58.0, "BeH": 49.8, "BH": 82.2, "CH": 83.8, "NH": 84.7, "OH": 106.6, "FH": 141.2}

_PRINTED = {
    "HF": "table3/{}/binding/hf",
    "HF-HL": "table3/{}/binding/hfhl_st",
    "HF-HL-i": "table3/{}/binding/hfhl_ionic",
    "HF*-HL-i": "table3/{}/binding/hfstar_hl_ionic",
    "HF-HL-Ch": "table4/{}/binding",
}

Series = dict[str, list[float]]


def _measured() -> dict[str, float]:
    return {name: PAPER[f"table1/{name}/binding_experiment"] for name in BOUND}


def _series(atoms: xr.Dataset, mixed: xr.Dataset, last: xr.Dataset, label: str, names: Iterable[str]) -> Series:
    """HF is measured from Hartree-Fock atoms, which lack the nearly degenerate configurations that HF-HL's have."""
    series: Series = {"HF": [], "HF-HL": [], label: []}
    for name in names:
        separate = atoms.energy.sel(name=[name, name] if name in BOUND else [f"{name[:-1]}2", "H2"]).sum()
        series["HF"].append(float(separate - total(mixed, name, "hf")) / KCAL_PER_MOL)
        series["HF-HL"].append(float(bound(mixed, name)))
        series[label].append(float(bound(last, name, hole=label.endswith("Ch"))))
    return series


def _mark_printed(axes: Axes, labels: Iterable[str], as_error: bool = False) -> None:
    measured = np.array([_measured()[name] for name in TABLE_3])
    for label in labels:
        printed = np.array([PAPER[_PRINTED[label].format(name)] for name in TABLE_3])
        printed_rings(axes, TABLE_3, measured - printed if as_error else printed, COLOURS[label])
    printed_rings(axes, [], [], BLACK, "printed")


def _against_experiment(name: str, caption: str, homopolar: Series, hydrides: Series) -> Plot:
    figure, grid = panels(2)
    for axes, measured, series in zip(grid, (_measured(), HYDRIDES), (homopolar, hydrides), strict=True):
        for label, values in series.items():
            axes.plot(list(measured), values, "o-", color=COLOURS[label], label=label)
        axes.plot(list(measured), list(measured.values()), "_", color=BLACK, markersize=16, label="experiment")
        if series is homopolar:
            _mark_printed(axes, series)
        zero_line(axes)
        axes.set_ylabel("binding energy (kcal/mol)")
        axes.legend()
    return Plot(name, caption, figure)


def ionic_binding(
    atoms: xr.Dataset, mixed: xr.Dataset, ionic: xr.Dataset, hydrides: xr.Dataset, ionic_hydrides: xr.Dataset
) -> Iterator[Exhibit]:
    homopolar = _series(atoms, mixed, ionic, "HF-HL-i", BOUND)
    polar = _series(atoms, hydrides, ionic_hydrides, "HF-HL-i", HYDRIDES)
    yield _against_experiment("fig4", "Figure 4. Binding energies with the ionic structures.", homopolar, polar)
    exact, best = np.array(list(_measured().values())), [float(bound(ionic, name, "hf*-hl")) for name in BOUND]
    figure, (axes,) = panels()
    models = homopolar | {"HF*-HL-i": best}
    for label, values in models.items():
        axes.plot(BOUND, exact - values, "o-", color=COLOURS[label], label=label)
    _mark_printed(axes, models, as_error=True)
    zero_line(axes)
    axes.set_ylabel("experiment − calculated (kcal/mol)")
    axes.legend()
    yield Plot("fig5", "Figure 5. The binding energy that each model misses.", figure)
    shares = np.delete(best / exact, BOUND.index("Be2"))
    note = f"We recover {shares.mean():.0%}, and bind {np.sum(shares > 1)} of the {len(shares)} more than experiment."
    yield Value("fig4/ionic_recovers_binding", shares.mean() > 0.9, "ionic", note)
    errors = [np.abs(np.subtract(values, list(HYDRIDES.values()))).mean() for values in polar.values()]
    note = "The mean errors are {:.1f}, {:.1f} and {:.1f} kcal/mol.".format(*errors)
    yield Value("fig4/hydrides_improve", errors[0] > errors[1] > errors[2], "hydrides", note)
    worst = BOUND[int(np.argmax(exact - best))]
    yield Value("fig5/residual_peaks_at_n2", worst == "N2", "ionic", f"Ours misses most binding for {worst}.")


def ionic_minima(ionic: xr.Dataset, ionic_hydrides: xr.Dataset) -> Iterator[Exhibit]:
    cases = dict.fromkeys(BOUND, ionic) | dict.fromkeys(HYDRIDES, ionic_hydrides)
    measured, rows = _measured() | HYDRIDES, []
    for name, data in cases.items():
        found = (apart(data, name) - data.start_energy.sel(name=name)) / KCAL_PER_MOL
        structures = int(data.weights.sel(name=name).count()) - 1
        rows.append([name, structures, *found.values, float(bound(data, name)), measured[name]])
    caption = "The binding energy of the ionic HL function from each start (kcal/mol). The most binding one is scored."
    columns = ["Molecule", "Structures", *(f"Start {k}" for k in labels_of(ionic, "start")), "HF-HL-i", "Experiment"]
    yield Table("ionic_minima", caption, columns, rows, digits=1, appendix=True, units="kcal/mol")
    beyond = {name: float(bound(data, name)) - measured[name] for name, data in cases.items()}
    beyond = {name: excess for name, excess in beyond.items() if excess > 0}
    yield Finding(
        "Our ionic level can bind more than nature does",
        f"It passes experiment for {listed(f'{name} by {excess:.0f}' for name, excess in beyond.items()) or 'none'} "
        "(kcal/mol). Ion pairs with orbitals of their own correlate electrons that the reference atoms leave "
        "uncorrelated, so a lower minimum is no better a binding energy.",
        bool(beyond),
    )


def hole_binding(atoms: xr.Dataset, mixed: xr.Dataset, hydrides: xr.Dataset) -> Iterator[Exhibit]:
    homopolar = _series(atoms, mixed, mixed, "HF-HL-Ch", BOUND)
    polar = _series(atoms, hydrides, hydrides, "HF-HL-Ch", HYDRIDES)
    yield _against_experiment("fig7", "Figure 7. Binding energies with the Coulomb hole.", homopolar, polar)
    error = np.abs(np.subtract(homopolar["HF-HL-Ch"], list(_measured().values()))).mean()
    yield Value("fig7/coulomb_hole_binding", error < 3, "mixed", f"Our mean error is {error:.1f} kcal/mol.")
