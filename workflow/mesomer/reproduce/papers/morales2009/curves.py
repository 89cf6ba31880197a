"""Table 1, and the charges along the dissociation of HF, LiH and NaCl."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from mesomer.analyses.charges.parameters import atom_parameters
from mesomer.chemistry.drawing import plots
from mesomer.core.integrals import slater
from mesomer.core.units import EV
from mesomer.reproduce.papers.morales2009 import PAPER
from mesomer.reproduce.scoring.exhibits import Exhibit, Finding, Plot, Row, Table, Value, provided
from mesomer.studies.labels import settings_of

EQUILIBRIUM = 0.9171
NEUTRAL = 0.01
CLOSE = 0.1
# An iteration has run away if it multiplies a charge by this. A curve jumps if one step changes its charge by this.
_RUNAWAY, _JUMP = 1.5, 0.5
_STYLES: dict[str, dict[str, Any]] = {
    "I": {"color": plots.METHOD_COLOURS["gce"], "label": "VB/GCE I"},
    "II": {"color": plots.GREEN, "label": "VB/GCE II, our reading"},
    "II as printed": {"color": plots.GREEN, "linestyle": ":", "label": "VB/GCE II, as printed"},
}


def table1(hf_gce: xr.Dataset) -> Iterator[Exhibit]:
    fluorine = atom_parameters(["F"], settings_of(hf_gce, model="II")["parameters"])[0].orbital
    from_eq18 = float(slater.coulomb(fluorine, fluorine, 0)) / 2 / EV
    keys = [(model, name) for model in ("I", "II") for name in ("chi", "eta", "zeta")]
    rows = [
        [
            atom,
            *(
                from_eq18 if (model, atom, name) == ("II", "F", "eta") else Row(f"table1/{model}/{atom}/{name}")
                for model, name in keys
            ),
        ]
        for atom in ("F", "H")
    ]
    columns = [f"{model}: {name}" for model in ("I", "II") for name in ("χ (eV)", "η (eV)", "ζ (1/bohr)")]
    caption = "Table 1. Parameters of VB/GCE I and II. Fluorine's η in II is J_AA/2 (eq 18), which we calculate."
    yield Table("table1", caption, ["Atom", *columns], rows)


def _on_first_atom(data: xr.Dataset, name: str = "charges") -> xr.DataArray:
    return data[name].isel(atom=0)


def _rms(curve: xr.DataArray, target: xr.DataArray) -> float:
    """Return the root mean square difference over the range of distances, whatever their spacing."""
    squares = (curve - target) ** 2
    return float(np.sqrt(squares.integrate("distance") / np.ptp(squares.distance.values)))


def _reference_curves(axes: Axes, gvb: xr.Dataset, ce: xr.DataArray, name: str = "GVB(1/2)") -> None:
    colour = plots.METHOD_COLOURS["casscf"]
    axes.plot(gvb.distance, _on_first_atom(gvb), "o-", color=colour, markersize=3, label=f"{name}, ESP")
    axes.plot(gvb.distance, _on_first_atom(gvb, "mulliken_charges"), "--", color=colour, label=f"{name}, Mulliken")
    ce = ce.sel(distance=slice(None, gvb.distance.max()))
    axes.plot(ce.distance, ce, color=plots.METHOD_COLOURS["qeq"], label="CE")
    axes.set(xlabel="distance (Å)", ylabel=f"charge on {str(gvb.atom.values[0])[:-1]} (e)")
    plots.zero_line(axes)


def hydrogen_fluoride(hf_ce: xr.Dataset, hf_gce: xr.Dataset, hf_gvb: xr.Dataset) -> Iterator[Exhibit]:
    ce = _on_first_atom(hf_ce.sel(hydrogen_iteration="true"))
    for name, variable, caption in (
        (
            "fig1",
            "charges",
            "Figure 1. The charge on fluorine as HF dissociates, with the VB/GCE charges of eq 36.",
        ),
        ("fig2", "mulliken_charges", "Figure 2. The same, with the Mulliken charges of VB/GCE (eq 35)."),
    ):
        figure, (axes,) = plots.panels()
        _reference_curves(axes, hf_gvb, ce)
        for model, style in _STYLES.items():
            axes.plot(hf_gce.distance, _on_first_atom(hf_gce.sel(model=model), variable), **style)
        plots.published_points(axes, EQUILIBRIUM, -PAPER["text/HF/ce_charge"], "CE, printed")
        plots.published_points(axes, EQUILIBRIUM, -PAPER["text/HF/experimental_charge"], "experiment", "s")
        axes.set_ylim(-0.8, 0.45)
        axes.legend(ncols=2, loc="upper right")
        yield Plot(name, caption, figure)
    yield from _equilibrium(hf_ce, hf_gce, hf_gvb)
    yield from _dissociation(hf_ce, hf_gce, hf_gvb)
    yield from _closeness(hf_gce, _on_first_atom(hf_gvb))


def _equilibrium(hf_ce: xr.Dataset, hf_gce: xr.Dataset, hf_gvb: xr.Dataset) -> Iterator[Exhibit]:
    ce, gce, esp = (-_on_first_atom(data).sel(distance=EQUILIBRIUM) for data in (hf_ce, hf_gce, hf_gvb))
    iterated, fixed = (float(ce.sel(hydrogen_iteration=flag)) for flag in ("true", "false"))
    yield Value("text/HF/ce_charge", iterated, "hf_ce", f"Without the hydrogen iteration it is {fixed:.3f}.")
    yield Table(
        "equilibrium",
        "The charge on hydrogen in HF at equilibrium (e).",
        ["R (Å)", "CE", "GVB(1/2) ESP", "Experiment"],
        [
            [
                Row("text/HF/bond_length"),
                Row("text/HF/ce_charge"),
                float(esp),
                Row("text/HF/experimental_charge"),
            ]
        ],
        units="charges in e",
    )
    gap = abs(float(gce.sel(model="I")) - iterated)
    yield Value("fig1/gce_equals_ce_at_equilibrium", gap < 1e-7, "hf_gce", f"They differ by {gap:.0e} e.")


def _dissociation(hf_ce: xr.Dataset, hf_gce: xr.Dataset, hf_gvb: xr.Dataset) -> Iterator[Exhibit]:
    far = _on_first_atom(hf_ce).isel(distance=-1)
    charge = float(far.sel(hydrogen_iteration="true"))
    fluorine, hydrogen = atom_parameters(["F", "H"], settings_of(hf_ce)["parameters"])
    limit = (hydrogen.chi - fluorine.chi) / (2 * (fluorine.eta + hydrogen.at_charge(-charge).eta))
    yield Value(
        "fig1/ce_fails_at_dissociation",
        abs(charge - limit) < 1e-4 and abs(limit) > NEUTRAL,
        "hf_ce",
        f"At {float(far.distance):.0f} Å it is {charge:.4f} e, and eq 8 gives {limit:.4f} e.",
    )
    largest = max(
        float(abs(data[name].sel(distance=5.0)).max())
        for data in (hf_gce, hf_gvb)
        for name in ("charges", "mulliken_charges")
    )
    note = f"The largest is {largest:.4f} e, with VB/GCE II both as printed and in our reading."
    yield Value("fig1/others_dissociate", largest < NEUTRAL, "hf_gce", note)


def _closeness(hf_gce: xr.Dataset, esp: xr.DataArray) -> Iterator[Exhibit]:
    kinds = {"charges": "eq 36", "mulliken_charges": "Mulliken"}
    rms = {
        (model, kind): _rms(_on_first_atom(hf_gce.sel(model=model), kind), esp) for model in _STYLES for kind in kinds
    }
    yield Table(
        "distance_to_esp",
        "Root mean square distance to the GVB(1/2) ESP charge, from 0.5 to 5 Å (e).",
        ["Model", *kinds.values()],
        [[style["label"], *(rms[model, kind] for kind in kinds)] for model, style in _STYLES.items()],
        units="e",
    )
    one, two, literal = (rms[model, "charges"] for model in _STYLES)
    yield Value("fig1/gce1_follows_esp", one < CLOSE, "hf_gce", f"It is {one:.3f} e.")
    yield Value("fig1/gce2_follows_esp", two < CLOSE, "hf_gce", f"It is {two:.3f} e, and {literal:.1f} e as printed.")
    four = {key: value for key, value in rms.items() if key[0] != "II as printed"}
    ranking = ", ".join(
        f"{model} {kinds[kind]} {four[model, kind]:.3f}" for model, kind in sorted(four, key=four.__getitem__)
    )
    closest = min(four, key=four.__getitem__) == ("I", "mulliken_charges")
    yield Value("fig2/gce1_mulliken_is_closest", closest, "hf_gce", f"From the closest: {ranking} e.")
    literal_curve = _on_first_atom(hf_gce.sel(model="II as printed"))
    bound = float(literal_curve.sel(distance=EQUILIBRIUM))
    yield Finding(
        "VB/GCE II cannot have been calculated as printed",
        f"With the perturbed χ* of eq 36, the charge on fluorine is {bound:+.2f} e "
        f"at equilibrium and {float(literal_curve[0]):+.1f} e at 0.5 Å. Figures 1 and 2 show that and our reading.",
        bound > 0,
    )


def _long_range(id: str, source: str, models: xr.Dataset, gvb: xr.Dataset) -> Value:
    ce, gce = (float(_on_first_atom(models.sel({"method": method}))[-1]) for method in ("qeq", "gce"))
    exact = max(abs(float(_on_first_atom(gvb, name)[-1])) for name in ("charges", "mulliken_charges"))
    note = f"At {float(gvb.distance[-1]):.0f} Å: CE {ce:.3f}, VB/GCE {gce:.4f}, ab initio {exact:.4f} e."
    return Value(id, max(abs(gce), exact) < NEUTRAL < abs(ce), source, note)


def lithium_hydride(lih_models: xr.Dataset, lih_gvb: xr.Dataset) -> Iterator[Exhibit]:
    iterated, fixed = (lih_models.sel(hydrogen_iteration=flag) for flag in ("true", "false"))
    figure, (axes,) = plots.panels()
    _reference_curves(axes, lih_gvb, _on_first_atom(iterated.sel({"method": "qeq"})))
    axes.plot(iterated.distance, _on_first_atom(iterated.sel({"method": "gce"})), **_STYLES["I"])
    for method, label in (("qeq", "CE"), ("gce", "VB/GCE I")):
        curve = _on_first_atom(fixed.sel({"method": method}))
        axes.plot(fixed.distance, curve, ":", color=plots.METHOD_COLOURS[method], label=f"{label}, fixed hydrogen")
    axes.legend()
    yield Plot("lih", "The charge on hydrogen as LiH dissociates. GVB(1/2) is in 6-31G.", figure)
    yield _long_range("text/LiH/dissociates", "lih_models", iterated, lih_gvb)
    with_iteration, without = (
        float(_on_first_atom(data.sel({"method": "qeq", "distance": 1.596}))) for data in (iterated, fixed)
    )
    yield Finding(
        "The hydrogen iteration runs away in LiH",
        "A negative hydrogen grows softer and more diffuse, which makes it more negative. Near equilibrium the "
        f"iteration ends at {with_iteration:.2f} e, against {without:.2f} e without it.",
        with_iteration < min(_RUNAWAY * without, 0),
    )


def sodium_chloride(nacl_models: xr.Dataset, nacl_gvb: xr.Dataset) -> Iterator[Exhibit]:
    figure, (axes,) = plots.panels()
    _reference_curves(axes, nacl_gvb, _on_first_atom(nacl_models.sel({"method": "qeq"})), "CASSCF(2,2)")
    axes.plot(nacl_models.distance, _on_first_atom(nacl_models.sel({"method": "gce"})), **_STYLES["I"])
    axes.legend()
    caption = "The charge on chlorine as NaCl dissociates. Of the solutions of CASSCF(2,2)/3-21G, the lowest is drawn."
    jumps = abs(_on_first_atom(nacl_gvb).diff("distance")).max() > _JUMP
    caption += provided(jumps, "Its charge jumps where the ionic and the covalent one cross.")
    yield Plot("nacl", caption, figure)
    yield _long_range("text/NaCl/dissociates", "nacl_models", nacl_models, nacl_gvb)
