"""Lecture 3: the formulas and exercises, as the symbolic tool derives them, against the printed ones."""

from collections.abc import Iterator

import numpy as np
import sympy as sp
import xarray as xr

from mesomer.analyses.qualitative.symbolic import BETA, S
from mesomer.chemistry.drawing import plots
from mesomer.reproduce.papers.braida2013 import PAPER
from mesomer.reproduce.scoring.exhibits import Exhibit, Finding, Plot, Row, Table, Value, provided

# What the slides print, for VB and for Hückel theory. It is only compared with, never calculated from.
PRINTED = {
    "one_electron_bond": (BETA / (1 + S),) * 2,
    "two_electron_bond": (2 * BETA * S / (1 + S**2), 2 * BETA / (1 + S)),
    "three_electron_bond": (BETA * (1 - 3 * S) / (1 - S**2),) * 2,
    "triplet_repulsion": (-2 * BETA * S / (1 - S**2),) * 2,
    "three_electron_repulsion": (-2 * BETA * S / (1 - S**2),) * 2,
    "four_electron_repulsion": (-4 * BETA * S / (1 - S**2),) * 2,
}
PRINTED_OVERLAP = "S_ac**2*S_bd**2 - 2*S_ad*S_ac*S_bc*S_bd + S_ad**2*S_bc**2"
PRINTED_ELEMENT = "h_ac*S_ac*S_bd**2 - h_ad*S_ac*S_bc*S_bd - h_ac*S_ad*S_bd*S_bc + h_ad*S_ad*S_bc**2"


def _read(text: object) -> sp.Expr:
    return sp.sympify(text.item() if isinstance(text, xr.DataArray) else text, {"beta": BETA, "S": S})


def _show(expression: sp.Expr) -> str:
    text = str(expression).replace("beta", "β").replace("**2", "²").replace("**4", "⁴")
    return text.replace("*", " ").replace("-", "−")


def _same(one: sp.Expr, other: sp.Expr) -> bool:
    return bool(sp.simplify(one - other) == 0)


def _leading(energy: sp.Expr) -> sp.Expr:
    return sp.series(energy, S, 0, 2).removeO()


def _expansion(case: xr.Dataset, name: str) -> dict[str, sp.Expr]:
    terms = (term.rstrip(")").split(" (") for term in case.expansion.sel(formula=name).item().split("; "))
    return {structure: _read(value) for value, structure in terms}


def formulas(two_centres: xr.Dataset, four_centres: xr.Dataset, allyl: xr.Dataset) -> Iterator[Exhibit]:
    energy = {name: _read(two_centres.energy_formula.sel(formula=name)) for name in two_centres.formula.values}
    rows = []
    for name, (vb, _) in PRINTED.items():
        yield Value(f"qualitative/{name}", _same(energy[name], vb), "two_centres", f"It derives {_show(energy[name])}.")
        rows.append(
            [name.replace("_", " "), _show(energy[name]), _show(energy[f"mo_{name}"]), Row(f"qualitative/{name}")]
        )
    yield Value(
        "qualitative/huckel_column",
        all(_same(energy[f"mo_{name}"], mo) for name, (_, mo) in PRINTED.items()),
        "two_centres",
    )
    chain = _read(four_centres.energy_formula.sel(system="chain", formula="two_bonds"))
    repulsion = _leading(chain - 2 * energy["two_electron_bond"])
    yield Value(
        "qualitative/bond_bond_repulsion",
        _same(repulsion, -BETA * S),
        "four_centres",
        f"It derives {_show(repulsion)}.",
    )
    rows.append(["bond-bond repulsion, to first order", _show(repulsion), None, Row("qualitative/bond_bond_repulsion")])
    yield Table(
        "qualitative",
        "Elementary interactions, derived by the determinant rules.",
        ["Interaction", "VB", "Hückel", "As printed"],
        rows,
    )
    yield from _three_electron_bond(energy)
    yield from _two_orbital_exercises(two_centres)
    yield from _four_orbital_exercises(four_centres)
    yield from _allyl(allyl)


def _three_electron_bond(energy: dict[str, sp.Expr]) -> Iterator[Exhibit]:
    """The optimum needs β to grow with the overlap, as in extended Hückel theory."""
    strength = {name: -energy[f"{name}_electron_bond"].subs(BETA, -S) for name in ("one", "two", "three")}
    (best,) = (root for root in sp.solve(sp.diff(strength["three"], S), S) if 0 < root < 1)
    yield Value("qualitative/three_electron_optimal_overlap", float(best), "two_centres", f"It is {best}.")
    figure, (axes,) = plots.panels()
    overlaps = np.linspace(0, 0.5, 101)
    for name, formula in strength.items():
        axes.plot(overlaps, sp.lambdify(S, formula)(overlaps), label=f"{name}-electron bond")
    theirs = PAPER["qualitative/three_electron_optimal_overlap"]
    plots.published_points(axes, theirs, float(strength["three"].subs(S, theirs)), "printed optimum")
    axes.set(xlabel="overlap S", ylabel="bond energy (units of k, with β = −kS)", ylim=(-0.1, 0.4))
    plots.zero_line(axes)
    axes.legend()
    others_grow = all(np.all(np.diff(sp.lambdify(S, strength[name])(overlaps)) > 0) for name in ("one", "two"))
    caption = "Bond energies against the overlap." + provided(
        others_grow and best < overlaps[-1], "Only the three-electron bond is strongest at a small overlap."
    )
    yield Plot("three_electron_bond", caption, figure)


def _two_orbital_exercises(data: xr.Dataset) -> Iterator[Exhibit]:
    def element(kind: str, bra: str, ket: str) -> sp.Expr:
        return _read(data[f"{kind}_formula"].sel(formula=bra, other_formula=ket))

    def described(name: str) -> str:
        return f"The expansion is {data.expansion.sel(formula=name).item()}."

    halves = _expansion(data, "mo_two_electron_bond") == {"a-b": 1, "a:": 1, "b:": 1}
    yield Value("h2/hf_is_half_ionic", halves, "two_centres", described("mo_two_electron_bond"))
    one_determinant = list(_expansion(data, "hybrid_lone_pairs")) == ["a: b:"]
    yield Value("water/lone_pairs_equivalent", one_determinant, "two_centres", described("hybrid_lone_pairs"))
    cations = ("three_electron_repulsion", "other_cation")
    hamiltonian, overlap = (
        sp.Matrix([[element(kind, a, b) for b in cations] for a in cations]) for kind in ("hamiltonian", "overlap")
    )
    roots = [sp.factor(root) for root in (overlap.inv() * hamiltonian).eigenvals()]
    note = f"Their energies are {' and '.join(map(_show, roots))}."
    yield Value("water/two_ionisation_energies", len(roots) == 2 and not _same(*roots), "two_centres", note)
    self_overlap = element("overlap", "four_electron_repulsion", "four_electron_repulsion")
    yield Finding(
        "The self-overlap of |a ā b b̄| is not 1 − 2S² + 4S⁴",
        f"The determinant rule gives {_show(self_overlap)}.",
        _same(self_overlap, (1 - S**2) ** 2),
    )
    squared = sp.factor(
        element("overlap", "mo_triplet_repulsion", "mo_triplet_repulsion")
        / element("overlap", "mo_one_electron_bond", "mo_one_electron_bond")
    )
    yield Finding(
        "σu is normalised with 1 − S, not 1 + S",
        f"The norm of |σg σu| over that of σg gives <a − b|a − b> = {_show(squared)}.",
        _same(squared, 2 * (1 - S)),
    )


def _four_orbital_exercises(data: xr.Dataset) -> Iterator[Exhibit]:
    general = data.sel(system="general", formula="left", other_formula="right")
    # Electrons 1 and 2 are both in a, and give equal terms.
    on_a = _read(general.hamiltonian_formula).subs(dict.fromkeys(sp.symbols("h_bc h_bd"), 0)) / 2
    matches = _same(_read(general.overlap_formula), _read(PRINTED_OVERLAP)) and _same(on_a, _read(PRINTED_ELEMENT))
    yield Value("qualitative/determinant_overlap", matches, "four_centres")
    singlet, triplet = (_read(data.energy_formula.sel(system="O2", formula=name)) for name in ("singlet", "triplet"))
    gap = sp.factor(singlet - triplet)
    positive = sp.solveset(gap.subs(BETA, -1) <= 0, S, sp.Interval.open(0, 1)) == sp.S.EmptySet
    yield Value("qualitative/o2_triplet_is_lower", positive, "four_centres", f"E(S) − E(T) = {_show(gap)}, with β < 0.")
    expansions = [_expansion(data.sel(system="TCNE"), name) for name in ("ground", "first", "second", "third")]
    sizes = [{abs(value) for structure, value in terms.items() if "-" in structure} for terms in expansions]
    counts = [sum("-" in structure for structure in terms) for terms in expansions]
    note = (
        f"Each also holds {len(expansions[0]) - counts[0]} structures with an empty orbital, which the slides leave "
        "out."
    )
    yield Value("tcne/mo_vb_mapping", counts == [6] * 4 and len(set().union(*sizes)) == 1, "four_centres", note)


def _allyl(data: xr.Dataset) -> Iterator[Exhibit]:
    energies = [_leading(_read(data.energy_formula.sel(formula=name))) for name in ("I", "II", "III")]
    matches = all(map(_same, energies, (BETA * S, BETA * S, -2 * BETA * S)))
    yield Value(
        "qualitative/allyl_structure_energies",
        matches,
        "allyl",
        f"To first order they are {', '.join(map(_show, energies))}.",
    )
    norm = _read(data.overlap_formula.sel(formula="sum", other_formula="sum"))
    yield Value(
        "qualitative/allyl_third_structure_redundant",
        norm == 0,
        "allyl",
        f"The sum of the three has the norm {_show(norm)}.",
    )
    spins = [_read(text) for text in data.spin_density.sel(formula="ground").values]
    yield Value("qualitative/allyl_central_spin_density", float(spins[1]), "allyl")
    yield Finding(
        "Exercise 5 has the signs of the spin densities wrong",
        f"The central atom has the opposite spin to the ends: {', '.join(map(_show, spins))}. The exercise gives "
        "experiment as +0.2 and RHF as −1, where RHF has a node, and so zero.",
        spins[1] < 0 < spins[0],
    )
