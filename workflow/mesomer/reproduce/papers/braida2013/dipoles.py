"""Lecture 2: the diradical character of the 1,3-dipoles."""

from collections.abc import Iterator

import xarray as xr

from mesomer.core.units import KCAL_PER_MOL
from mesomer.reproduce.papers.braida2013 import PAPER
from mesomer.reproduce.scoring.exhibits import Exhibit, Reason, Row, Table, Value
from mesomer.reproduce.scoring.trials import Trials
from mesomer.studies.labels import labels_of

DIRADICAL = 3


def ozone_family(allylic: xr.Dataset, allylic_energies: xr.Dataset, partner_energies: xr.Dataset) -> Iterator[Exhibit]:
    weights = 100 * allylic.weights.sel(structure=DIRADICAL)
    three, six = (dict(zip(labels_of(weights), weights.sel(set=key).values, strict=True)) for key in ("three", "six"))
    yield Reason(
        "dipoles/SO2/diradical",
        f"With all six structures, among them the doubly ionic one that the three leave out, it is {six['SO2']:.0f}%. "
        "The slide credits these two rows to another paper, which may define the diradical character otherwise.",
    )
    yield Value("dipoles/O3/diradical", three["O3"], "allylic")
    yield Value("dipoles/SO2/diradical", three["SO2"], "allylic")
    note = (
        f"They are {three['O3']:.1f}% and {three['S3']:.1f}%, or {six['O3']:.1f}% and {six['S3']:.1f}% with six "
        "structures."
    )
    yield Value("dipoles/ozone_more_diradical_than_s3", three["O3"] > three["S3"], "allylic", note)
    energy, ethylene = allylic_energies.energy, partner_energies.energy.sel(partner="ethylene")
    rows = [
        [
            name,
            three[name] if name == "S3" else Row(f"dipoles/{name}/diradical"),
            six[name],
            None
            if name == "S3"
            else (energy.sel(name=f"{name} + ethylene") - energy.sel(name=name) - ethylene).item() / KCAL_PER_MOL,
            None if name == "S3" else Row(f"dipoles/{name}/barrier"),
        ]
        for name in three
    ]
    columns = ["Molecule", "Three structures (%)", "Six structures (%)", "Barrier", "The slide's barrier"]
    caption = (
        "Diradical weights by D-BOVB/6-31G*, and the electronic barriers with ethylene by B3LYP/6-31G* (kcal/mol), "
        "from the separate reactants. The slide quotes its barriers from another paper, and names no level."
    )
    yield Table("ozone", caption, columns, rows, digits=1, units="barriers in kcal/mol")


def diradical_gap(data: xr.Dataset) -> xr.DataArray:
    return data.resonance_energy.sel(diabat="diradical", drop=True) / KCAL_PER_MOL


def _by_id(data: xr.Dataset, place: str, name: str | None = None) -> dict[str, float]:
    """Return the weights that the slides print, of each dipole or of the one that has this ``name``."""
    found: dict[str, float] = {}
    for dipole in [name] if name else labels_of(data):
        first, second, diradical = 100 * (data if name else data.sel(name=dipole)).weights.values
        values = {
            "diradical": diradical,
            "major_zwitterion": max(first, second),
            "minor_zwitterion": min(first, second),
        }
        found |= {id: value for key, value in values.items() if (id := f"dipoles/{dipole}/{place}/{key}") in PAPER}
    return found


def other_choices(
    dipoles: xr.Dataset,
    nitrile_ylide: xr.Dataset,
    bent_dipoles: xr.Dataset,
    bent_variants: xr.Dataset,
    bent_with_acetylene: xr.Dataset,
) -> Iterator[Exhibit]:
    others = {
        label: _by_id(nitrile_ylide.sel(variant=label), "reactant", "nitrilium/CH2")
        for label in labels_of(nitrile_ylide, "variant")
    }
    unstated = "the geometry or the orbitals of a dipole that has no σ-π symmetry"
    yield from Trials(PAPER, _by_id(dipoles, "reactant"), others, unstated).reasons(digits=1)
    others = {label: _by_id(bent_variants.sel(variant=label), "ts") for label in labels_of(bent_variants, "variant")}
    others["acetylene's transition state"] = _by_id(bent_with_acetylene, "ts")
    yield from Trials(PAPER, ours := _by_id(bent_dipoles, "ts"), others, unstated).reasons(digits=1)
    rows = [
        [
            *id.replace("_", " ").split("/")[1:3],
            id.split("/")[-1].replace("_", " "),
            PAPER[id],
            ours[id],
            *(weights[id] for weights in others.values()),
        ]
        for id in ours
    ]
    caption = "The weights of the bent dipoles (%), with one choice changed."
    yield Table(
        "bent_variants",
        caption,
        ["Family", "Z", "Structure", "printed", "scored", *others],
        rows,
        1,
        appendix=True,
        units="%",
    )


def weights(dipoles: xr.Dataset, bent_dipoles: xr.Dataset) -> Iterator[Exhibit]:
    rows = []
    for place, source, data in (("reactant", "dipoles", dipoles), ("ts", "bent_dipoles", bent_dipoles)):
        yield from (Value(id, value, source) for id, value in _by_id(data, place).items())
    for name in labels_of(dipoles):
        gaps = (diradical_gap(data).sel(name=name).item() for data in (dipoles, bent_dipoles))
        rows.append(
            [*name.split("/"), *(Row(f"dipoles/{name}/{place}/diradical") for place in ("reactant", "ts")), *gaps]
        )
    caption = (
        "The 1,3-dipoles by three-structure D-BOVB/6-31G*, at B3LYP/6-31G* geometries: alone, and as they are in the "
        "transition state with ethylene. G is the diradical structure's energy above the ground state (kcal/mol)."
    )
    yield Table(
        "dipoles",
        caption,
        ["Family", "Z", "Diradical (%)", "in the TS (%)", "G", "G in the TS"],
        rows,
        digits=1,
        units="G in kcal/mol",
    )
    kinds = ("major_zwitterion", "minor_zwitterion", "diradical")
    rows = [
        [label, *(Row(f"dipoles/azomethine/O/{place}/{kind}") for kind in kinds)]
        for place, label in (("reactant", "reactant"), ("ts", "TS"))
    ]
    yield Table(
        "nitrone",
        "The weights of nitrone (%).",
        ["Geometry", *(kind.replace("_", " ") for kind in kinds)],
        rows,
        units="%",
    )
    before, after = (diradical_gap(data).std().item() for data in (dipoles, bent_dipoles))
    yield Value(
        "dipoles/gaps_converge_at_ts",
        after < before,
        "bent_dipoles",
        f"Its standard deviation goes from {before:.0f} to {after:.0f} kcal/mol.",
    )
