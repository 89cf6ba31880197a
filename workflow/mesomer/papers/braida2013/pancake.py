"""Lecture 3: the pancake bond of the TCNE dimer dianion, and the bonds that it is compared with."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from mesomer.papers.braida2013 import PAPER
from mesomer.report import plots
from mesomer.report.drawing import draw_stored
from mesomer.report.exhibits import Exhibit, Plot, Table, Value
from mesomer.units import ANGSTROM, KCAL_PER_MOL

CONTACT = 2.9
PAIRS = ("1_2", "3_4", "5_6")


def _interaction(energy: xr.DataArray) -> xr.DataArray:
    """Return the energy above two separate anions. At the last distance they only repel as point charges."""
    separate = energy[-1].item() - 1 / (energy.distance[-1].item() * ANGSTROM)
    return (energy[:-1] - separate) / KCAL_PER_MOL


def dimer(tcne: xr.Dataset, tcne_casscf: xr.Dataset) -> Iterator[Exhibit]:
    contact = tcne.sel(distance=CONTACT)
    weights = 100 * contact.weights.values.reshape(3, 2).mean(axis=1)
    theirs = 2 * sum(PAPER[f"tcne/weight/{pair}"] for pair in PAIRS)
    level = (
        "The printed values are from Jastrow-VB Monte Carlo, which correlates all electrons. Ours are from BOVB in "
        "which only the four active orbitals breathe."
    )
    scaled = ", ".join(f"{weight * theirs / 100:.1f}" for weight in weights)
    sums = f"{level} The printed weights sum to {theirs:.0f}%; scaled alike, ours are {scaled}."
    cells = [Value(f"tcne/weight/{pair}", w, "tcne", reason=sums) for pair, w in zip(PAIRS, weights, strict=True)]
    overlap = abs(contact.active_overlap.values[0, 2])
    cells.append(Value("tcne/interfragment_overlap", overlap, "tcne", reason=f"Unexplained. {level}"))
    caption = (
        "The TCNE dimer dianion at 2.9 Å, with flat monomers: density-fitted BOVB/6-31G*, in which the active orbitals "
        "breathe. Weights are in %, for each of two structures; the printed ones are from Jastrow-VB."
    )
    yield Table("tcne", caption, ["1 and 2", "3 and 4", "5 and 6", "Overlap between the monomers"], [cells])
    yield Plot("tcne_structures", "Its six structures, with their weights.", draw_stored(contact))
    six, casscf = _interaction(tcne.energy), _interaction(tcne_casscf.state_energy.sel(state=0))
    four = _interaction(tcne.diabatic_energy.isel(diabat=0))
    figure, (axes,) = plots.panels()
    axes.plot(six.distance, six, "o-", color=plots.METHOD_COLOURS["l-bovb"], label="BOVB, structures 1 to 6")
    axes.plot(four.distance, four, "o--", color=plots.METHOD_COLOURS["l-bovb"], label="BOVB, without 5 and 6")
    axes.plot(casscf.distance, casscf, "s-", color=plots.METHOD_COLOURS["casscf"], label="CASSCF(2,2)")
    axes.set(xlabel="distance between the monomers (Å)", ylabel="energy above two anions (kcal/mol)")
    axes.legend()
    yield Plot("tcne_binding", "The bare dianion, with no cations to offset the repulsion of its two charges.", figure)

    def repulsive(curve: xr.DataArray) -> bool:
        return bool(np.all(np.diff(curve) < 0))

    note = f"It is {casscf.sel(distance=CONTACT).item():.0f} kcal/mol above two anions at 2.9 Å."
    note += " Our BOVB does not bind the bare dianion either, so this says little about CASSCF." * repulsive(six)
    yield Value("tcne/gvb_does_not_bind", repulsive(casscf), "tcne_casscf", note)
    yield Value(
        "tcne/needs_structures_5_6",
        repulsive(four) and not repulsive(six),
        "tcne",
        f"Structures 5 and 6 lower it by {(four - six).sel(distance=CONTACT).item():.0f} kcal/mol at 2.9 Å.",
        "Our dimer is repulsive with them too. It lacks the cations of the slides' axial complex, and the dispersion "
        "that their Jastrow factor brings.",
    )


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
