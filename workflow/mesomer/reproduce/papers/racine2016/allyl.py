"""Tables 1 to 4 and Schemes 1 to 3: the allyl cation and radical. And Appendix 3."""

from collections.abc import Iterator, Mapping

import numpy as np
import xarray as xr

from mesomer.chemistry.drawing.structures import draw, draw_stored
from mesomer.chemistry.lewis.stored import stored_structures
from mesomer.core.units import EV
from mesomer.reproduce.papers.racine2016 import PAPER
from mesomer.reproduce.scoring.causes import Cause, if_shown
from mesomer.reproduce.scoring.exhibits import Exhibit, Finding, Plot, Reason, Table, Value
from mesomer.reproduce.scoring.trials import Trials
from mesomer.studies.labels import labels_of

SETS = {"lewis2": "two Lewis structures", "lewis3": "with the long bond", "vb": "VB structures"}
# The paper's names of the structures, in the order of the study.
CATION = {"lewis2": ("1", "2"), "lewis3": ("1", "2", "d"), "vb": ("a", "b", "c", "d", "e", "f")}
RADICAL = CATION | {"vb": ("a", "b", "c", "di", "e", "f", "g", "di'")}
_KINDS = {"projected": "coefficients", "eigenvector": "eigenvector"}
_CLAIMED_GAP = 0.5
# What rounding to two decimals can do to the squared norm of a printed vector.
_ROUNDING = 0.03
Names = Mapping[str, tuple[str, ...]]


def _trust_table(table: str, source: str, data: xr.Dataset) -> Iterator[Exhibit]:
    states, rows = labels_of(data, "target"), []
    for name, label in SETS.items():
        case = data.sel(set=name, state=0)
        taus = [
            Value(f"{table}/{name}/{state}/tau", 100 * case.tau.sel(target=state).item(), source) for state in states
        ]
        gap = case.state_energy.diff("target").item() / EV
        rows.append([label, *taus, Value(f"{table}/{name}/gap", gap, source)])
    gap = case.reference_energy.diff("target").item() / EV
    rows.append(["CASSCF", None, None, Value(f"{table}/casscf/gap", gap, source)])
    caption = (
        f"Table {table[-1]}. The allyl {source}: trust factors of the two states, and the gap between their "
        "projections."
    )
    yield Table(table, caption, ["Structures", *(f"τ, {state} (%)" for state in states), "ΔE (eV)"], rows)


def _coefficient_table(table: str, source: str, data: xr.Dataset, names: Names) -> Iterator[Exhibit]:
    columns, rows = ("1", "a", "b", "c", "d", "di")[: 5 + (source == "radical")], []
    for kind, variable in _KINDS.items():
        for name, label in SETS.items():
            for state in labels_of(data, "target"):
                vector = dict(
                    zip(names[name], data[variable].sel(set=name, target=state, state=0).values, strict=False)
                )
                ids = {column: f"{table}/{kind}/{name}/{state}/c{column}" for column in columns}
                cells = [Value(id, vector[key], source) if id in PAPER else None for key, id in ids.items()]
                rows.append([kind, label, state, *cells])
    caption = f"Table {table[-1]}. The allyl {source}: projected coefficients, and eigenvectors in the same structures."
    yield Table(table, caption, ["Function", "Structures", "State", *(f"c({column})" for column in columns)], rows)


def _scheme(number: int, caption: str, case: xr.Dataset, names: tuple[str, ...]) -> Plot:
    molecule, structures = stored_structures(case.isel(target=0))
    return Plot(
        f"scheme{number}", f"Scheme {number}. {caption}", draw(molecule, structures, names, 4 if len(names) > 6 else 6)
    )


def cation_tables(cation: xr.Dataset) -> Iterator[Exhibit]:
    yield _scheme(
        1, "Two Lewis structures and the long bond, for the allyl cation.", cation.sel(set="lewis3"), CATION["lewis3"]
    )
    yield _scheme(2, "The VB structures of the allyl cation.", cation.sel(set="vb"), CATION["vb"])
    yield from _trust_table("table1", "cation", cation)
    yield from _coefficient_table("table2", "cation", cation, CATION)


def undetermined_orbital(radical: xr.Dataset, radical_check: xr.Dataset) -> Iterator[Exhibit]:
    """Structure d has no weight in the ground state, which so leaves its central orbital as it was guessed."""

    def by_id(case: xr.Dataset) -> dict[str, float]:
        return {
            f"table4/{kind}/lewis3/B1/c{name}": case[variable].sel(state=0).values[place]
            for kind, variable in _KINDS.items()
            for name, place in (("1", 0), ("d", 2))
        }

    others = {label: by_id(radical_check.sel(choice=label)) for label in labels_of(radical_check, "choice")}
    weight = radical.weights.sel(set="lewis3", target="A2", state=0).values[2]
    unstated = (
        f"the central orbital of structure d, whose weight in the state that shapes the orbitals is {weight:z.3f}"
    )
    trials = Trials(PAPER, ours := by_id(radical.sel(set="lewis3", target="B1")), others, unstated)
    yield from trials.reasons(digits=2)
    rows = [[label, *values.values()] for label, values in ({"the ground state's orbitals": ours} | others).items()]
    columns = ["With", *(f"{kind} c({name})" for kind in _KINDS for name in "1d")]
    caption = "The B1 state of the allyl radical in three Lewis structures, with other choices of the orbitals."
    yield Table(
        "radical_orbitals", caption, columns, [["printed", *(PAPER[id] for id in ours)], *rows], 2, appendix=True
    )


def _unnormalised(radical: xr.Dataset) -> Reason:
    """A wrong digit would show in the norm of the printed vector."""
    ground, id = radical.sel(set="vb", target="A2", state=0), "table4/projected/vb/A2/ca"

    def norm(half: np.ndarray) -> float:
        return float(np.append(half, -half) @ ground.overlap.values @ np.append(half, -half))

    projected, eigenvector = (
        np.array([PAPER[f"table4/{kind}/vb/A2/c{n}"] for n in RADICAL["vb"][:4]]) for kind in _KINDS
    )
    text = (
        f"In our overlaps the printed projection has the squared norm {norm(projected):.3f}, and the printed "
        f"eigenvector {norm(eigenvector):.3f}."
    )
    is_misprinted = abs(norm(eigenvector) - 1) < _ROUNDING < abs(norm(projected) - 1)
    return Reason(id, text, if_shown(Cause.SOURCE_ERROR, is_misprinted))


def radical_tables(radical: xr.Dataset) -> Iterator[Exhibit]:
    yield _scheme(3, "The VB structures of the allyl radical.", radical.sel(set="vb"), RADICAL["vb"])
    yield from _trust_table("table3", "radical", radical)
    yield _unnormalised(radical)
    yield from _coefficient_table("table4", "radical", radical, RADICAL)
    lewis2 = radical.sel(set="lewis2", state=0)
    error = (lewis2.state_energy - lewis2.reference_energy).diff("target").item() / EV
    yield Finding(
        'The radical\'s gaps are not all "within 0.5 eV" of CASSCF',
        f"With two Lewis structures the gap is {error:.1f} eV too large, as Table 3 itself shows.",
        abs(error) > _CLAIMED_GAP,
    )


def symmetry(cation: xr.Dataset, radical: xr.Dataset) -> Iterator[Exhibit]:
    gaps = []
    for data, mirrored in ((cation, [4, 5, 2, 3, 0, 1]), (radical, [4, 5, 6, 7, 0, 1, 2, 3])):
        for name, images in (("lewis2", [1, 0]), ("lewis3", [1, 0, 2]), ("vb", mirrored)):
            sizes = np.abs(data.coefficients.sel(set=name, state=0).values[:, : len(images)])
            gaps.append(np.abs(sizes - sizes[:, images]).max())
    note = (
        f"The largest difference is {max(gaps):.0e}. The structures' orbitals and the projection know no symmetry, "
        "but the CASSCF that is projected is held to C2v."
    )
    yield Value("text/symmetry_emerges", max(gaps) < 1e-3, "radical", note)


def huckel_lewis(huckel: xr.Dataset) -> Iterator[Exhibit]:
    rows = []
    for name in labels_of(huckel):
        case = huckel.sel(name=name).dropna("structure", subset=["weights"])
        shares = ", ".join(
            f"{label} ({weight:.0%})"
            for label, weight in zip(case.structure_label.values, case.weights.values, strict=True)
        )
        rows.append([name, 100 * case.huckel_tau.item(), shares])
    yield Table(
        "appendix3",
        "Appendix 3. Hückel ground states projected on Lewis structures.",
        ["Molecule", "τ (%)", "Weights"],
        rows,
        digits=1,
    )
    yield Plot("appendix3", "The Hückel-Lewis weights of butadiene.", draw_stored(huckel.sel(name="butadiene")))
    error = float(np.abs(huckel.weights.sum("structure") - 1).max())
    yield Value("appendix3/huckel_projection", error < 1e-9, "huckel", f"The sums are within {error:.0e} of one.")
