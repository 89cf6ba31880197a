"""Why our values differ where they do, and the sweeps that show it."""

from collections.abc import Iterable, Iterator

import xarray as xr

from mesomer.papers.corongiu2007 import PAPER
from mesomer.papers.corongiu2007.levels import ALL, bound, total
from mesomer.report.cases import labels_of
from mesomer.report.exhibits import Cell, Exhibit, Reason, Table
from mesomer.units import KCAL_PER_MOL

_LEVELS = {"hl": ("HL", "hl"), "hf-hl": ("HF-HL", "hfhl_11"), "hf*-hl": ("HF*-HL", "hfstar_hl_11")}
_TRIPLETS = ("3Pi_u", "3Sigma_g")


def _for(ids: Iterable[str], text: str) -> Iterator[Reason]:
    return (Reason(id, text) for id in ids)


def _span(values: Iterable[float]) -> str:
    ordered = sorted(values)
    return f"{ordered[0]:.0f} to {ordered[-1]:.0f} kcal/mol"


def basis_sweep(first: xr.Dataset, mixed: xr.Dataset, bases: xr.Dataset, paired: xr.Dataset) -> Iterator[Exhibit]:
    rows: list[list[Cell]] = []
    for name in labels_of(bases):
        coupling = _coupling(name, mixed, bases, paired)
        for level, (label, key) in _LEVELS.items():
            id = f"table3/{name}/binding/{key}"
            values = [*bound(bases, name, level).values, float(bound(first, name, level))]
            rows.append([name, label, *values, PAPER[id]])
            explained = any(PAPER.agrees(id, value) for value in values) or min(values) < PAPER[id] < max(values)
            verdict = "The unprinted basis can explain it" if explained else "Unexplained, or only in part by the basis"
            ids = [id, *[f"table3/{name}/total/hfhl_re"] * (level == "hf-hl" and name in ("N2", "O2"))]
            yield from _for(
                ids, f"{verdict}: in our four bases the {label} binding energy is {_span(values)}.{coupling}"
            )
    yield from _for(
        [f"c2_states/{term}/{kind}/hfhl_11" for term in ("1Sigma_g", *_TRIPLETS) for kind in ("binding", "total")],
        "Unexplained, like the ground state's HF-HL(1,1) in Table 3. We swept the basis for that state only.",
    )
    caption = "How the first step depends on the basis (binding energies, kcal/mol)."
    columns = ["Molecule", "Level", *labels_of(bases, "basis"), "saturated", "printed"]
    yield Table("basis_sweep", caption, columns, rows, digits=1, appendix=True)


def _coupling(name: str, mixed: xr.Dataset, bases: xr.Dataset, paired: xr.Dataset) -> str:
    if name not in ("C2", "N2", "O2"):
        return ""
    text = (
        " The paper does not print how its first function is coupled. Ours keeps each atom in its ground term; other "
        f"terms raise HL's binding to {float(bound(mixed, name, 'hl')):.0f}."
    )
    if name in labels_of(paired):
        small = bases.sel(basis="aug-cc-pvdz")
        gain = (total(small, name, "hl") - paired.energy.sel(name=name)).item() / KCAL_PER_MOL
        text += f" Pairing the electrons bond by bond adds {gain:.0f} to it in aug-cc-pVDZ."
    return text


def further_states(
    first: xr.Dataset, mixed: xr.Dataset, ionic: xr.Dataset, mixed_curves: xr.Dataset
) -> Iterator[Exhibit]:
    levels = [float(bound(data, "C2")) for data in (first, mixed, ionic)]
    keys = ("binding/hfhl_st", "total/hfhl_st", "total/coulomb_hole", "excitation/hfhl_st", "excitation/coulomb_hole")
    yield from _for(
        [f"table3/C2/{key}" for key in ("binding/hfhl_st", "binding/hfstar_hl_st", "total/hfhl_re")]
        + [f"c2_states/{name}/{key}" for name in _TRIPLETS for key in keys],
        "Probably our reading of Table 2, whose terms for carbon are garbled. The list of states decides this number: "
        "it takes the ground state's binding from {:.0f} through {:.0f} to {:.0f} kcal/mol. ".format(*levels)
        + f"In cc-pVDZ the middle one is {float(bound(mixed_curves, 'C2').max()):.0f}.",
    )
    for name, count in (("N2", 2), ("O2", 3)):
        yield from _for(
            [f"table3/{name}/binding/hl_{count}", f"table3/{name}/total/hfhl_1{count}_re"],
            f"Probably the unprinted basis: this HL binds by {float(bound(mixed_curves, name, 'hl').max()):.0f} "
            f"kcal/mol in cc-pVDZ, and by {float(bound(mixed, name, 'hl')):.0f} in ours.",
        )


def ionic_level(ionic: xr.Dataset, minima: xr.Dataset, ion_lists: xr.Dataset) -> Iterator[Exhibit]:
    energy = ion_lists.binding_energy
    others = dict(label.split("/") for label in labels_of(ion_lists) if not label.endswith("/as listed"))
    for name in labels_of(minima):
        if name in others:
            listed, other = (
                energy.sel(name=f"{name}/{key}", basis="cc-pvtz").item() for key in ("as listed", others[name])
            )
            text = (
                f"The ionic level hangs on which ionic terms are taken. In cc-pVTZ, HF*-HL-i binds {name} by "
                f"{listed:.1f} kcal/mol with those that we read from Table 2, and by {other:.1f} {others[name]}."
            )
        else:
            text = (
                f"Unexplained. In cc-pVDZ, HF-HL-i binds {name} by {float(bound(minima, name).max()):.0f} kcal/mol, "
                f"and in our basis by {float(bound(ionic, name)):.0f}. Each of our ion pairs has orbitals of its own, "
                "which the paper's may not have; we did not test that."
            )
        keys = ("binding/hfhl_ionic", "binding/hfstar_hl_ionic", "total/hfhl_ionic_re")
        yield from _for([f"{table}/{name}/{key}" for table in ("table3", "text") for key in keys], text)
    rows = [[*label.split("/"), *energy.sel(name=label).values] for label in labels_of(ion_lists)]
    caption = "How HF*-HL-i depends on the ionic terms (binding energies, kcal/mol). Only the listed ones are scored."
    yield Table(
        "ionic_sweep", caption, ["Molecule", "Terms", *labels_of(ion_lists, "basis")], rows, digits=1, appendix=True
    )
    yield Reason("fig5/residual_peaks_at_n2", "Our ionic level differs from Table 3's, as its rows say.")


def hole(ionic: xr.Dataset, curves: xr.Dataset) -> Iterator[Exhibit]:
    for name in ALL:
        without, with_hole = (float(bound(ionic, name, "hf*-hl", flag)) for flag in (False, True))
        text = (
            "The paper's hole is not printed. Ours is calibrated on atoms alone, and changes the binding of HF*-HL-i "
            f"from {without:.2f} to {with_hole:.2f} kcal/mol."
        )
        if name == "H2":
            text += " H has no pair to calibrate on, and the hole counts again what the ionic structures correlate."
        yield from _for([f"table4/{name}/binding", f"table4/{name}/total_re"], text)
        if name in ("He2", "Be2", "Ne2"):
            well = max(float(bound(curves, name, hole=True).max()), 0)
            text = f"Our hole has a short range and holds no dispersion: the first step's well is {well:.2f} kcal/mol."
        else:
            text = "Unexplained. It is from cc-pVDZ, which is probably too small; we tried no larger basis for it."
        yield Reason(f"table4/{name}/re", text)
    yield Reason("fig7/coulomb_hole_binding", "Our hole does not mend the errors of the ionic level, as Table 4 shows.")
