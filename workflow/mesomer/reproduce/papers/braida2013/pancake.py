"""Lecture 3: the pancake bond of the TCNE dimer, and the bonds that it is compared with."""

from collections.abc import Iterator

import numpy as np
import xarray as xr
from scipy.interpolate import CubicSpline

from mesomer.chemistry.drawing import plots
from mesomer.chemistry.drawing.structures import draw_stored
from mesomer.core.units import ANGSTROM, KCAL_PER_MOL
from mesomer.io.xyz import parse_xyz
from mesomer.reproduce.papers.braida2013 import PAPER
from mesomer.reproduce.scoring.exhibits import Exhibit, Plot, Reason, Row, Table, Value, provided
from mesomer.studies.labels import labels_of

CONTACT, _ABOUT = 2.9, 0.3
PAIRS = ("1_2", "3_4", "5_6")


def structures(tcne: xr.Dataset, tcne_pt2: xr.Dataset) -> Iterator[Exhibit]:
    contact, shared = tcne.sel(distance=CONTACT), tcne_pt2.sel(distance=CONTACT)
    weights, plain = (100 * case.weights.values[:6].reshape(3, 2).mean(axis=1) for case in (contact, shared))
    overlaps = [abs(case.active_overlap.values[0, 2]) for case in (contact, shared)]
    level = (
        "The printed values are from Jastrow-VB Monte Carlo, which correlates all electrons. Ours are "
        "from BOVB in which only the four active orbitals breathe. VBSCF gives the weights "
        f"{', '.join(f'{weight:.1f}' for weight in plain)} and the overlap {overlaps[1]:.2f}."
    )
    yield from (Reason(f"tcne/{id}", level) for id in (*(f"weight/{pair}" for pair in PAIRS), "interfragment_overlap"))
    cells = [Value(f"tcne/weight/{pair}", w, "tcne") for pair, w in zip(PAIRS, weights, strict=True)]
    rows = [
        [
            "BOVB",
            *cells,
            25 - weights.sum() / 2,
            Value("tcne/interfragment_overlap", overlaps[0], "tcne"),
        ],
        ["VBSCF", *plain, 25 - plain.sum() / 2, overlaps[1]],
    ]
    theirs = 25 - sum(PAPER[f"tcne/weight/{pair}"] for pair in PAIRS) / 2
    caption = (
        "The axial complex of two TCNE anions and two potassium ions at 2.9 Å, with flat monomers, in density-fitted "
        "6-31G* (6-31G on K). Weights are in %, for each structure. The printed ones are from Jastrow-VB, and leave "
        f"{theirs:.1f} for each of 7 to 10."
    )
    columns = ["Method", "1 and 2", "3 and 4", "5 and 6", "7 to 10", "Overlap between the monomers"]
    yield Table("tcne", caption, columns, rows, units="weights in %")
    yield Plot(
        "tcne_structures",
        "Its ten structures with their BOVB weights, the equivalent ones drawn once.",
        draw_stored(contact),
    )


def _curves(tcne: xr.Dataset, pt2: xr.Dataset, casscf: xr.Dataset, pair: xr.Dataset) -> dict[str, xr.DataArray]:
    """Return the energies above two ion pairs, each at the level that its curve ends in. CASSCF(2,2) ends in ROHF."""
    breathing, perturbed = (pair.sel(level=level, drop=True) for level in ("l-bovb", "vbpt2"))
    energies = {
        "CASSCF(2,2)": casscf.state_energy.sel(state=0, drop=True) - 2 * perturbed.mean_field_energy,
        "VBSCF": pt2.reference_energy - 2 * perturbed.reference_energy,
        "BOVB": tcne.energy - 2 * breathing.energy,
        "BOVB without 5 and 6": tcne.diabatic_energy.isel(diabat=0, drop=True) - 2 * breathing.energy,
        "VBPT2": pt2.energy - 2 * perturbed.energy,
    }
    return {name: energy / KCAL_PER_MOL for name, energy in energies.items()}


def binding(
    tcne: xr.Dataset, tcne_pt2: xr.Dataset, tcne_casscf: xr.Dataset, tcne_equatorial: xr.Dataset, ion_pair: xr.Dataset
) -> Iterator[Exhibit]:
    curves, colours = _curves(tcne, tcne_pt2, tcne_casscf, ion_pair), plots.METHOD_COLOURS
    loss = curves["BOVB without 5 and 6"] - curves["BOVB"]
    curves["VBPT2 less what 5 and 6 give BOVB"] = estimate = curves["VBPT2"] + loss
    levels = ("casscf", "vbscf", "l-bovb", "l-bovb", "vbpt2", "vbpt2")
    figure, (axes,) = plots.panels()
    for (name, curve), level in zip(curves.items(), levels, strict=True):
        fine = np.linspace(curve.distance.values[0], curve.distance.values[-1], 200)
        line = CubicSpline(np.log(curve.distance), curve)(np.log(fine))
        axes.plot(fine, line, "--" if "5 and 6" in name else "-", color=colours[level], label=name)
        axes.plot(curve.distance, curve, "o", color=colours[level], markersize=4)
    plots.published_points(axes, CONTACT, -PAPER["tcne/binding_axial"], "the slides' reference")
    plots.zero_line(axes)
    axes.set(xlabel="distance between the monomers (Å)", ylabel="energy above two ion pairs (kcal/mol)")
    axes.legend()
    caption = (
        "The axial complex, with rigid ion pairs. VBPT2 is NEVPT2 on the ten structures. No curve is corrected for "
        "the superposition of the bases. NEVPT2 needs all the structures, and CASPT2 is too large here, so VBPT2 "
        "without 5 and 6 is an estimate. Points are calculated, and lines are splines."
    )
    yield Plot("tcne_binding", caption, figure)
    casscf = curves["CASSCF(2,2)"]
    note = f"It is {casscf.sel(distance=CONTACT).item():.0f} kcal/mol above two ion pairs at 2.9 Å."
    yield Value(
        "tcne/gvb_does_not_bind", bool((casscf > 0).all() and (casscf.diff("distance") < 0).all()), "tcne_casscf", note
    )
    near = {name: curve.sel(distance=CONTACT).item() for name, curve in curves.items()}
    note = (
        f"At 2.9 Å VBPT2 binds by {-near['VBPT2']:.1f} kcal/mol, and structures 5 and 6 give BOVB "
        f"{loss.sel(distance=CONTACT).item():.1f}. At its lowest, that estimate lies {estimate.min().item():+.1f} "
        "kcal/mol from two ion pairs."
    )
    yield Value(
        "tcne/needs_structures_5_6", near["VBPT2"] < 0 < estimate.sel(distance=CONTACT).item(), "tcne_pt2", note
    )
    pair = ion_pair.sel(level="vbpt2")
    beside = [(2 * pair[key] - tcne_equatorial[key]).item() / KCAL_PER_MOL for key in ("reference_energy", "energy")]
    rows = [
        ["axial", -near["VBSCF"], -near["VBPT2"], near["VBSCF"] - near["VBPT2"], Row("tcne/binding_axial")],
        ["equatorial", *beside, beside[1] - beside[0], Row("tcne/binding_with_cations")],
    ]
    caption = (
        "The binding energy at 2.9 Å (kcal/mol), with the cations on the axis or between the planes. Both are against "
        "two ion pairs with the cation on the axis, and no geometry is optimised."
    )
    columns = ["Cations", "VBSCF", "VBPT2", "Dynamic correlation", "The slides' reference"]
    yield Table("tcne_conformations", caption, columns, rows, digits=1, units="kcal/mol")


def comparisons(stretched_ethane: xr.Dataset, f2_anion: xr.Dataset) -> Iterator[Exhibit]:
    columns = ["Each ionic structure of ethane at 2.9 Å, L-BOVB (%)", "F2⁻: VBSCF less D-BOVB (kcal/mol)"]
    cells = [
        Value(
            "tcne/stretched_ethane_ionic", 100 * stretched_ethane.weights.sel(structure=2).item(), "stretched_ethane"
        ),
        Value("f2_anion/dynamic_correlation", -f2_anion.energy.diff("method").item() / KCAL_PER_MOL, "f2_anion"),
    ]
    yield Table(
        "three_electron_comparisons",
        "A stretched two-electron bond, and a three-electron bond, in 6-31G*.",
        columns,
        [cells],
    )


def lengths(three_electron_lengths: xr.Dataset) -> Iterator[Exhibit]:
    found = {
        name: parse_xyz(three_electron_lengths.xyz.sel(name=name).item(), name).distance(0, 1) / ANGSTROM
        for name in labels_of(three_electron_lengths)
    }
    rows = [[name, found[name], found[f"{name} anion"]] for name in found if not name.endswith("anion")]
    is_like_tcne = all(abs(found[name] - CONTACT) < _ABOUT for name in found if name.endswith("anion"))
    caption = "Bond lengths in Å, by MP2/6-31G*. That compact basis binds the electron that ethane in truth does not."
    caption += provided(is_like_tcne, "A third electron lengthens a bond to about the 2.9 Å between the TCNE monomers.")
    yield Table(
        "three_electron_lengths",
        caption,
        ["Bond", "Two electrons", "Three electrons"],
        rows,
        digits=2,
        units="angstrom",
    )
