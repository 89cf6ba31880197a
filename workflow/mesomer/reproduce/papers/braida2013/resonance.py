"""Lectures 2 and 4: resonance in formamide, and the state-correlation diagram of a substitution."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from mesomer.chemistry.drawing.curves import correlation_diagram
from mesomer.core.units import KCAL_PER_MOL
from mesomer.reproduce.scoring.exhibits import Exhibit, Plot, Table, Value


def formamide_resonance(formamide: xr.Dataset) -> Iterator[Exhibit]:
    energies = formamide.resonance_energy.sel(diabat="Lewis") / KCAL_PER_MOL
    vbscf, bovb = energies.transpose("bonds", "method").sel(bonds=["covalent", "polar"]).values.T
    scored = Value("formamide/resonance_energy", bovb[0], "formamide")
    rows = [["the slide's two", vbscf[0], scored], ["all six", vbscf[1], bovb[1]]]
    caption = "The resonance energy of formamide in 6-31G* (kcal/mol). The slide names no level."
    yield Table("formamide", caption, ["Structures", "VBSCF", "D-BOVB"], rows, digits=1, units="kcal/mol")


def formamide_barrier(formamide_rotation: xr.Dataset) -> Iterator[Exhibit]:
    states = {"Whole": formamide_rotation.energy, "Lewis": formamide_rotation.diabatic_energy.sel(diabat="Lewis")}
    flat, rows = formamide_rotation.energy.sel(name="flat"), []
    for name, energy in states.items():
        heights = ((energy - flat) / KCAL_PER_MOL).values
        rows.append([name, *heights, heights[1] - heights[0]])
    caption = (
        "Formamide's rigid rotation about C-N, by BOVB/6-31G* (kcal/mol). The Lewis state keeps nitrogen's lone pair, "
        "with a polar C=O bond. The whole function adds the C=N structure."
    )
    yield Table(
        "formamide_rotation", caption, ["State", "Flat", "Twisted", "Barrier"], rows, digits=1, units="kcal/mol"
    )


def substitution(sn2: xr.Dataset) -> Iterator[Exhibit]:
    caption = (
        "The state-correlation diagram of Cl⁻ + CH3Cl, by VBSCF/6-31G* with four electrons in three orbitals, on "
        "straight lines from the reactant complex (0) through the transition state (1) to the product complex (2)."
    )
    yield Plot("sn2_diagram", caption, correlation_diagram(sn2))
    difference = sn2.diabatic_energy.diff("diabat").squeeze()
    resonance, crossing = (
        values.sel(step=1.0).min().item() / KCAL_PER_MOL for values in (sn2.resonance_energy, abs(difference))
    )
    barrier = (sn2.energy.sel(step=1.0) - sn2.energy[0]).item() / KCAL_PER_MOL
    holds = (
        crossing < 0.1
        and difference[0] * difference[-1] < 0
        and min(resonance, barrier) > 0
        and np.argmax(sn2.energy.values) == len(sn2.step) // 2
    )
    yield Value(
        "sn2/state_correlation_diagram",
        bool(holds),
        "sn2",
        f"They cross {resonance:.0f} kcal/mol above a barrier of {barrier:.0f}.",
    )
