"""Tables 1 to 4, the three states of C2, and the numbers in the text."""

from collections.abc import Iterator

import xarray as xr

from mesomer.core.units import ANGSTROM
from mesomer.reproduce.papers.corongiu2007 import PAPER, quantities
from mesomer.reproduce.papers.corongiu2007.levels import (
    ALL,
    CARBON_STATES,
    TABLE_3,
    TRIPLETS,
    apart,
    bound,
    minimum,
    total,
)
from mesomer.reproduce.papers.corongiu2007.quantities import TOTAL_OF_FIRST_STEP
from mesomer.reproduce.scoring.exhibits import Exhibit, Finding, Row, Table, Value
from mesomer.studies.labels import labels_of, settings_of

# As the paper prints them, in kcal/mol.
_O2_IN_THE_TEXT, _N2_ERROR, _LAST_DIGIT = (65.88, 82.40), -1.11, 0.01


def _by_column(name: str, caption: str, columns: dict[str, str]) -> Table:
    cells = [[molecule, *(Row(f"{name}/{molecule}/{key}") for key in columns)] for molecule in ALL]
    return Table(name, caption, ["Molecule", *columns.values()], cells)


def atoms(atoms: xr.Dataset) -> Iterator[Exhibit]:
    for name in ALL:
        yield Value(f"table1/{name}/atom_hf", atoms.energy.sel(name=name).item(), "atoms")
    columns = {
        "binding_experiment": "Binding (kcal/mol)",
        "re_experiment": "Re (bohr)",
        "exact_re": "Exact, at Re",
        "exact_dissociated": "Exact, apart",
        "atom_hf_limit": "Atom, HF limit",
        "atom_hf": "Atom, HF",
    }
    yield _by_column("table1", "Table 1. Reference data, and the spherical Hartree-Fock atoms (hartree).", columns)


def states(mixed: xr.Dataset, ionic: xr.Dataset) -> Iterator[Exhibit]:
    rows = []
    for name in ALL:
        case = settings_of(ionic if name in labels_of(ionic) else mixed, name=name)
        signs = [state.split()[0][-1] for state in case["states"]]
        columns = [
            "; ".join(state for state, sign in zip(case["states"], signs, strict=True) if wanted(sign))
            for wanted in (str.isalpha, "+".__eq__, "-".__eq__)
        ]
        rows.append([name, *columns])
    caption = (
        "Table 2. The atomic states of our Heitler-London functions, each of which stands for the bond diagrams of "
        "its configuration. Li's 2p is not in the printed table, but the four structures of Table 3's footnote need "
        "it. Here C2+ is the ion C²⁺."
    )
    yield Table("table2", caption, ["Molecule", "Atoms", "Cations", "Anions"], rows)


def first_step(first: xr.Dataset) -> Iterator[Exhibit]:
    yield from (row.scored(first, "first") for row in quantities.first_step() if row.name in first["name"])
    for name in [name for name in ("He2", "Ne2") if name in first["name"]]:
        yield Value(f"text/{name}/total/hfhl_dissociated", float(apart(first, name)), "first")


def binding(first: xr.Dataset, mixed: xr.Dataset, ionic: xr.Dataset, fluorine_apart: xr.Dataset) -> Iterator[Exhibit]:
    yield from (row.scored(mixed, "mixed") for row in quantities.further_states())
    yield from (row.scored(ionic, "ionic") for row in quantities.ionic_level())
    for name in TABLE_3:
        source, data = ("first", first) if name in TOTAL_OF_FIRST_STEP else ("mixed", mixed)
        yield Value(f"table3/{name}/total/hfhl_dissociated", float(apart(mixed, name)), "mixed")
        for key, origin, energy in (
            ("hf", "first", total(first, name, "hf")),
            ("hl", source, total(data, name, "hl")),
            ("hfhl", source, total(data, name)),
            ("hfhl_ionic", "ionic", total(ionic, name)),
        ):
            yield Value(f"table3/{name}/correlation/{key}", float(energy) - PAPER[f"table1/{name}/exact_re"], origin)
    yield Value("text/F2/sigma_pi_split", fluorine_apart.binding_energy.item(), "fluorine_apart")
    rows = {
        "binding/hf": "HF",
        "binding/hl": "HL",
        "binding/hfhl_11": "HF-HL(1,1)",
        "binding/hfstar_hl_11": "HF*-HL(1,1)",
        "binding/hfhl_st": "HF-HL(S,T)",
        "binding/hfstar_hl_st": "HF*-HL(S,T)",
        "binding/hfhl_ionic": "HF-HL-i",
        "binding/hfstar_hl_ionic": "HF*-HL-i",
    }
    caption = (
        "Table 3. Binding energies (kcal/mol) from spherical atoms. HF-HL mixes two functions that were optimised "
        "apart, and HF*-HL optimises the molecular orbitals again."
    )
    cells = [[label, *(Row(f"table3/{name}/{key}") for name in TABLE_3)] for key, label in rows.items()]
    yield Table("table3", caption, ["", *TABLE_3], cells, units="kcal/mol")
    for kind, subject, columns in (
        ("total", "total energies", {"hfhl_dissociated": "Apart", "hfhl_re": "HF-HL", "hfhl_ionic_re": "HF-HL-i"}),
        (
            "correlation",
            "what is left to correlation",
            {"hf": "HF", "hl": "HL", "hfhl": "HF-HL", "hfhl_ionic": "HF-HL-i"},
        ),
    ):
        cells = [[name, *(Row(f"table3/{name}/{kind}/{key}") for key in columns)] for name in TABLE_3]
        yield Table(
            f"table3_{kind}", f"Table 3, continued: {subject} (hartree).", ["Molecule", *columns.values()], cells
        )
    others = {
        "table3/N2/binding/hl_2": "N2, binding of HL(2)",
        "table3/N2/total/hfhl_12_re": "N2, E of HF-HL(1,2)",
        "table3/O2/binding/hl_3": "O2, binding of HL(3)",
        "table3/O2/total/hfhl_13_re": "O2, E of HF-HL(1,3)",
        "text/H2/binding/hf": "H2, binding of HF",
        "text/H2/binding/hfhl_ionic": "H2, binding of HF-HL-i",
        "text/He2/total/hfhl_re": "He2, E",
        "text/He2/total/hfhl_dissociated": "He2, E apart",
        "text/Ne2/total/hfhl_re": "Ne2, E",
        "text/Ne2/total/hfhl_dissociated": "Ne2, E apart",
        "text/F2/sigma_pi_split": "F2, gain of atoms that are not spherical",
    }
    cells = [[label, Row(key)] for key, label in others.items()]
    yield Table("text", "The footnotes of Table 3, and the text.", ["", "kcal/mol or hartree"], cells)


def coulomb_hole(mixed: xr.Dataset, mixed_curves: xr.Dataset) -> Iterator[Exhibit]:
    yield from (row.scored(mixed, "mixed") for row in quantities.with_hole())
    for name in ALL:
        separate, curve = float(apart(mixed, name, True)), bound(mixed_curves, name, hole=True)
        error = float(bound(mixed, name, hole=True)) - PAPER[f"table1/{name}/binding_experiment"]
        yield Value(f"table4/{name}/binding_error", error, "mixed")
        yield Value(f"table4/{name}/total_dissociated", separate, "mixed")
        error = 1000 * (PAPER[f"table1/{name}/exact_dissociated"] - separate)
        yield Value(f"table4/{name}/dissociated_error", error, "mixed")
        distance = minimum(curve)
        note = "" if distance else "With the hole we find no well, so our number is only the end of the scan."
        yield Value(f"table4/{name}/re", distance or float(curve.distance[-1]) * ANGSTROM, "mixed_curves", note)
    columns = {
        "binding": "Binding (kcal/mol)",
        "total_re": "E at Re",
        "total_dissociated": "E apart",
        "binding_error": "Error of binding",
        "dissociated_error": "Error apart (mhartree)",
        "re": "Re (bohr)",
    }
    caption = (
        "Table 4. HF-HL-Ch, which is HF-HL(S,T) with the Coulomb hole, at the experimental distance. The hole's one "
        "parameter for each element is calibrated on the atom's exact energy, so the energies apart test nothing."
    )
    yield _by_column("table4", caption, columns)


def carbon_states(mixed: xr.Dataset) -> Iterator[Exhibit]:
    keys = {
        "binding/hf": "Binding, HF",
        "binding/hfhl_11": "Binding, HF-HL(1,1)",
        "binding/hfhl_st": "Binding, HF-HL(S,T)",
        "binding/experiment": "Binding, experiment",
        "total/hfhl_11": "E, HF-HL(1,1)",
        "total/hfhl_st": "E, HF-HL(S,T)",
        "total/coulomb_hole": "E, with the hole",
        "excitation/hfhl_st": "Excitation (eV), HF-HL(S,T)",
        "excitation/coulomb_hole": "Excitation (eV), with the hole",
    }
    ground = {key: Row(f"table3/C2/{key}") for key in ("binding/hf", "binding/hfhl_11", "binding/hfhl_st")}
    ground |= {key: Row(f"c2_states/1Sigma_g/{key}") for key in ("binding/experiment", "total/hfhl_11")}
    ground |= {"total/hfhl_st": Row("table3/C2/total/hfhl_re"), "total/coulomb_hole": Row("table4/C2/total_re")}
    rows = [
        [label, ground.get(key), *(Row(f"c2_states/{name}/{key}") for name in TRIPLETS)] for key, label in keys.items()
    ]
    places = ", ".join(f"{float(mixed.bond_length.sel(name=name)):.3f}" for name in CARBON_STATES)
    caption = f"The three lowest states of C2 (kcal/mol and hartree), at their experimental {places} bohr."
    yield Table("c2_states", caption, ["", *CARBON_STATES.values()], rows)


def inconsistencies(first: xr.Dataset, ionic: xr.Dataset) -> Iterator[Exhibit]:
    yield Finding(
        "The HF-HL(1,1) binding energy of H2 is the Hartree-Fock one",
        f"The text gives {PAPER['text/H2/binding/hf']} kcal/mol. We get "
        f"{float(bound(first, 'H2', 'hf')):.2f} with HF, and {float(bound(first, 'H2')):.2f} with HF-HL(1,1).",
        abs(bound(first, "H2", "hf") - PAPER["text/H2/binding/hf"])
        < abs(bound(first, "H2") - PAPER["text/H2/binding/hf"]),
    )
    in_table = tuple(PAPER[f"table3/O2/binding/hfstar_hl_{key}"] for key in ("11", "st"))
    yield Finding(
        "O2 has two sets of HF*-HL binding energies",
        f"Table 3 gives {in_table[0]} and {in_table[1]} kcal/mol, and the text {_O2_IN_THE_TEXT[0]:.2f} and "
        f"{_O2_IN_THE_TEXT[1]:.2f}. We are scored against the table.",
        in_table != _O2_IN_THE_TEXT,
    )
    error = PAPER["table4/N2/binding"] - PAPER["table1/N2/binding_experiment"]
    yield Finding(
        "Table 4 misprints the error of N2",
        f"It prints {_N2_ERROR} kcal/mol, but its own columns give {error:.2f}.",
        abs(error - _N2_ERROR) > _LAST_DIGIT,
    )
    yield Finding(
        "HF-HL-i binds Li2 more than nature does",
        f"The paper has {PAPER['table3/Li2/binding/hfhl_ionic']} kcal/mol, and experiment "
        f"{PAPER['table1/Li2/binding_experiment']}. We get {float(bound(ionic, 'Li2')):.2f}. Ionic structures with "
        "orbitals of their own can correlate electrons that the reference atoms leave uncorrelated.",
        PAPER["table3/Li2/binding/hfhl_ionic"] > PAPER["table1/Li2/binding_experiment"],
    )
