"""Lectures 1 and 2: H2, Rumer's structures, and the limits of the basis."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from mesomer.analyses.charges.model3 import PairIntegrals, pair_integrals
from mesomer.chemistry.drawing import plots
from mesomer.chemistry.drawing.structures import draw_stored
from mesomer.core.integrals.slater import Slater
from mesomer.core.numerics.linear import matrix_power
from mesomer.core.units import KCAL_PER_MOL
from mesomer.reproduce.papers.braida2013 import PAPER
from mesomer.reproduce.scoring.exhibits import Exhibit, Finding, Plot, Row, Table, Value, provided
from mesomer.reproduce.scoring.trials import Trials
from mesomer.studies.labels import labels_of

EQUILIBRIUM = 0.74
_BETWEEN_10_AND_20 = 15
# In hartree, at 1.4 bohr. No wave function lies lower.
_EXACT_H2 = -1.1745


def hydrogen(h2_curves: xr.Dataset, h2_triplet: xr.Dataset, h2_minimal: xr.Dataset) -> Iterator[Exhibit]:
    atoms = h2_triplet.energy[-1].item()
    curves = {
        method: (h2_curves.energy.sel({"method": method}) - atoms) / KCAL_PER_MOL for method in h2_curves.method.values
    }
    classical = (h2_curves.quasi_classical_energy.sel({"method": "hl"}) - atoms) / KCAL_PER_MOL
    triplet = (h2_triplet.energy - atoms) / KCAL_PER_MOL
    figure, (axes,) = plots.panels()
    axes.plot(triplet.distance, triplet, ":", color=plots.METHOD_COLOURS["hl"], label="triplet")
    axes.plot(classical.distance, classical, "--", color=plots.METHOD_COLOURS["hl"], label="quasi-classical")
    for method, label in (("rhf", "RHF"), ("hl", "Heitler-London"), ("vbscf", "VBSCF"), ("ccsd", "full CI")):
        axes.plot(h2_curves.distance, curves[method], color=plots.METHOD_COLOURS.get(method, plots.BLACK), label=label)
    axes.set(xlabel="distance (Å)", ylabel="energy above two atoms (kcal/mol)", xlim=(0.3, 4), ylim=(-115, 160))
    plots.zero_line(axes)
    axes.legend(loc="lower right", ncols=2)
    caption = (
        "H2 in 6-31G**. The quasi-classical state is one determinant of the Heitler-London function, in its orbitals."
    )
    yield Plot("h2_curves", caption, figure)
    far = {method: curve[-1].item() for method, curve in curves.items()}
    dissociates = far["rhf"] > 100 and max(abs(far["hl"]), abs(far["vbscf"])) < 0.01
    yield Value(
        "h2/hf_dissociates_wrongly",
        dissociates,
        "h2_curves",
        f"At 6 Å, RHF is {far['rhf']:.0f} kcal/mol above the atoms.",
    )
    share = (classical.min() / curves["hl"].min()).item()
    note = f"Its well is {share:.0%} as deep. With the free atom's Slater orbital it is {_slater_share():.0%}."
    yield Value("h2/quasi_classical_is_flat", share < 0.15, "h2_curves", note)
    rise = triplet.diff("distance").max().item()
    note = f"Its largest rise is {rise:.0e} kcal/mol." if rise > 0 else "It falls all the way."
    yield Value("h2/triplet_is_repulsive", rise < 1e-4, "h2_triplet", note)
    minimal = dict(zip(h2_minimal.method.values, h2_minimal.energy.values, strict=True))
    for id, method in (("vbscf_equals_casscf", "casscf"), ("delocalised_orbitals_hide_ionics", "coulson-fischer")):
        gap = abs(minimal[method] - minimal["vbscf"])
        yield Value(f"h2/{id}", gap < 1e-7, "h2_minimal", f"In STO-3G they differ by {gap:.0e} hartree.")
    weights = 100 * h2_curves.weights.sel({"method": "vbscf", "distance": EQUILIBRIUM}).values
    yield Value("h2/covalent_weight", weights[0], "h2_curves")
    yield Finding(
        'The VBSCF weights of H2 are not "80, 20, 20"',
        f"They sum to 100%: we find {weights[0]:.0f}, {weights[1]:.0f} and {weights[2]:.0f}. The 20 is for both ionic "
        "structures.",
        max(weights[1:]) < _BETWEEN_10_AND_20 < sum(weights[1:]),
    )
    x = pair_integrals(Slater(1, 1.0), Slater(1, 1.0), 1.4)
    coulomb, exchange = _heitler_london(x)
    as_printed, right = (
        coulomb / np.sqrt(1 + x.s**2) + exchange + x.nuclear,
        (coulomb + exchange) / (1 + x.s**2) + x.nuclear,
    )
    yield Finding(
        "The Heitler-London and triplet energies divide all terms by 1 ± S²",
        "The slides divide only the first by its root. At 1.4 bohr that gives "
        f"{as_printed:.3f} hartree, where the exact energy is {_EXACT_H2}; the right formula gives {right:.3f}.",
        as_printed < _EXACT_H2 < right,
    )


def _heitler_london(x: PairIntegrals) -> tuple[float, float]:
    """Return the Coulomb and the exchange term of the covalent structure's electronic energy."""
    return x.h_a + x.h_b + x.v_a + x.v_b + x.j_ab, 2 * x.h_ab * x.s + x.k_ab


def _slater_share() -> float:
    """Return the depth of the quasi-classical well over Heitler and London's own."""
    wells = []
    for distance in np.arange(1.4, 2.2, 0.05):
        x = pair_integrals(Slater(1, 1.0), Slater(1, 1.0), distance)
        coulomb, exchange = _heitler_london(x)
        wells.append(np.array([coulomb, (coulomb + exchange) / (1 + x.s**2)]) + x.nuclear + 1)
    return float(np.divide(*np.min(wells, axis=0)))


def overlaps(
    h2_curves: xr.Dataset, h2_unconfined: xr.Dataset, lih: xr.Dataset, lih_unconfined: xr.Dataset
) -> Iterator[Exhibit]:
    h2, ids = h2_curves.sel({"method": "vbscf", "distance": EQUILIBRIUM}), ("h2/orbital_overlap", "lih/orbital_overlap")
    ours, spread = (
        {id: abs(data.active_overlap.values[0, 1]) for id, data in zip(ids, both, strict=True)}
        for both in ((h2, lih), (h2_unconfined, lih_unconfined))
    )
    yield from Trials(PAPER, ours, {"Coulson and Fischer's orbitals": spread}).reasons(digits=2)
    scored = [Value(id, ours[id], source) for id, source in zip(ids, ("h2_curves", "lih"), strict=True)]
    rows = [["VBSCF", Row("h2/covalent_weight"), *scored], ["Coulson-Fischer", None, *spread.values()]]
    columns = ["Orbitals", "Covalent weight of H2 (%)", "Orbital overlap in H2", "Orbital overlap in LiH"]
    yield Table("overlaps", "At equilibrium, in 6-31G**.", columns, rows)


def rumer_counts(rumer: xr.Dataset, benzene: xr.Dataset) -> Iterator[Exhibit]:
    sizes, rows = labels_of(rumer, "orbitals"), []
    for kind, scored in (("covalent", (4, 6, 8, 10, 12)), ("all", (4, 6, 8, 14, 28))):
        counts = dict(zip(sizes, rumer[f"{kind}_structures"].values, strict=True))
        cells = [Value(f"rumer/{kind}/{size}", n, "rumer") if size in scored else int(n) for size, n in counts.items()]
        rows.append([kind, *cells])
    caption = (
        "Singlet structures of N electrons in N orbitals. Up to 100,000 they are enumerated; past that, Weyl's "
        "formula counts."
    )
    yield Table("rumer", caption, ["Structures", *(f"N = {size}" for size in sizes)], rows)
    yield Plot(
        "rumer_benzene",
        "Benzene's five covalent Rumer structures, the equivalent ones drawn once, with their weights in 6-31G.",
        draw_stored(benzene),
    )


def benzene_tails(benzene: xr.Dataset) -> Iterator[Exhibit]:
    overlap = benzene.active_overlap.values
    phases = np.cumprod([1, *np.sign(np.diag(overlap, 1))])
    orthogonal = matrix_power(overlap * np.outer(phases, phases), -0.5)[:, 0]
    ring = np.exp(2j * np.pi * (np.arange(7) + 1.5) / 6)
    figure, panels = plots.panels(2, size=(3.2, 3.2))
    for axes, title, shares in zip(
        panels, ("strictly local", "made orthogonal"), (np.eye(6)[0], orthogonal), strict=True
    ):
        axes.plot(ring.real, ring.imag, color=plots.GREY, zorder=0)
        colours = [plots.BLUE if share > 0 else plots.VERMILION for share in shares]
        axes.scatter(ring.real[:6], ring.imag[:6], 900 * np.abs(shares), colours)
        for corner, share in zip(1.45 * ring, shares, strict=False):
            axes.text(corner.real, corner.imag, f"{share:.2f}", ha="center", va="center")
        axes.set(title=title, aspect="equal", xlim=(-1.7, 1.7), ylim=(-1.7, 1.7))
        axes.axis("off")
    for colour, sign in ((plots.BLUE, "positive"), (plots.VERMILION, "negative")):
        panels[0].scatter([], [], 60, colour, label=f"{sign} coefficient, by area")
    figure.legend(loc="outside lower center", ncols=2)
    caption = (
        "One π orbital of benzene, by its coefficients on the six strictly local ones, which overlap their neighbours "
        f"by {abs(overlap[0, 1]):.2f}. On the right is Löwdin's, the nearest orthogonal set."
    ) + provided(orthogonal[1] < 0, "It has tails of the other sign.")
    yield Plot("benzene_tails", caption, figure)


def basis_limit_figure(basis_limit: xr.Dataset) -> Iterator[Exhibit]:
    energies = basis_limit.resonance_energy.sel(diabat="covalent") / KCAL_PER_MOL
    figure, panels = plots.panels(2, size=(4.2, 3.2))
    for axes, name in zip(panels, labels_of(energies), strict=True):
        colour = plots.METHOD_COLOURS["vbscf"]
        axes.plot(energies.basis.values, energies.sel(name=name), "o-", color=colour, label="VBSCF")
        axes.legend(loc="lower left")
        axes.set(title=name, ylabel="resonance energy (kcal/mol)", xlabel="basis", ylim=(0, None))
        axes.tick_params("x", labelrotation=20)
    first, last = energies.isel(basis=0), energies.isel(basis=-1)
    caption = "The covalent-ionic resonance energy." + provided(
        (last < first).all(), "In a large basis one atom's orbital can reach its partner, and needs less ionic help."
    )
    yield Plot("basis_limit", caption, figure)
    note = "; ".join(
        f"{name}: {first.sel(name=name).item():.1f} to {last.sel(name=name).item():.1f} kcal/mol"
        for name in labels_of(energies)
    )
    yield Value("basis_limit/resonance_energy_shrinks", bool((last < first).all()), "basis_limit", f"{note}.")
