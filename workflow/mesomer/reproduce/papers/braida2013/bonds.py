"""Lecture 2: the three tables of bond energies."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
import xarray as xr

from mesomer.chemistry.lewis.stored import stored_structures
from mesomer.core.units import KCAL_PER_MOL
from mesomer.reproduce.papers.braida2013 import PAPER
from mesomer.reproduce.scoring.causes import Cause, if_shown
from mesomer.reproduce.scoring.exhibits import Cell, Exhibit, Reason, Row, Table, Value
from mesomer.reproduce.scoring.trials import Trials
from mesomer.studies.labels import labels_of

HEADINGS = {
    "rhf": "RHF",
    "b3lyp": "B3LYP",
    "ccsd": "CCSD",
    "vbscf": "VBSCF",
    "l_bovb": "L-BOVB",
    "sd_bovb": "SD-BOVB",
    "vbcis": "VBCIS",
    "vbcisd": "VBCISD",
}
BASES = {"631gs": "6-31G*", "631gss": "6-31G**", "ccpvtz": "cc-pVTZ"}


def ladder(f2_ladder: xr.Dataset) -> Iterator[Exhibit]:
    rows: list[list[Cell]] = []
    bases = labels_of(f2_ladder, "basis")
    columns = [column for column in labels_of(f2_ladder, "column") if column in HEADINGS]
    by_basis = {
        basis: {f"f2_ladder/{key}": f2_ladder.bond_energy.sel(basis=basis, column=key).item() for key in columns}
        for basis in bases
    }
    ours, unconfined = by_basis.pop(bases[0]), f2_ladder.bond_energy.sel(column="gvb").values
    by_basis["CASSCF(2,2), which the slide equates with VBSCF"] = ours | {"f2_ladder/vbscf": unconfined[0]}
    yield from Trials(PAPER, ours, by_basis, "its basis").reasons(digits=1)
    for column in columns:
        values = f2_ladder.bond_energy.sel(column=column).values
        rows.append([HEADINGS[column], Value(f"f2_ladder/{column}", values[0], "f2_ladder"), *values[1:]])
    rows.insert(columns.index("vbscf") + 1, ["CASSCF(2,2)", *unconfined])
    rows.append(["exact", Row("f2_ladder/exact"), *[None] * (len(bases) - 1)])
    yield Table(
        "f2_ladder",
        "The bond energy of F2 at 1.43 Å (kcal/mol). The slides' basis is not printed.",
        ["Method", *bases],
        rows,
        digits=1,
        units="kcal/mol",
    )


def energies(bond_energies: xr.Dataset, monte_carlo: xr.Dataset) -> Iterator[Exhibit]:
    columns = [column for column in labels_of(bond_energies, "column") if column in HEADINGS]
    rows, sizes = [], []
    for name in labels_of(bond_energies):
        case = bond_energies.sel(name=name)
        cells = [
            Value(
                f"bond_energies/{name}/{column}",
                case.bond_energy.sel(column=column).item(),
                "bond_energies",
            )
            for column in columns
        ]
        shown = case.bond_energy.sel(column=["strictly_local", "vbpt2", "vb_pdft"]).values
        rows.append([name, *cells, *shown, _sampled(monte_carlo, name)])
        counts = {column: case.excited_structures.sel(column=column).item() for column in ("vbcis", "vbcisd")}
        sizes.append(
            [name, *(Value(f"bond_energies/{name}/{key}_structures", n, "bond_energies") for key, n in counts.items())]
        )
    caption = (
        "Bond energies (kcal/mol) at CCSD geometries, in 6-31G** for the hydrides and 6-31G* for the halogens. In "
        'every VB column the π lone pairs are delocalised; "strictly local" is L-BOVB as the slides define it. The '
        "slides name the last three methods, but give no values. VB-QMC is in cc-pVDZ with ccECP core potentials; "
        "the halogens would need far more samples."
    )
    yield Table(
        "bond_energies",
        caption,
        ["Molecule", *(HEADINGS[column] for column in columns), "strictly local", "VBPT2", "VB-PDFT", "VB-QMC"],
        rows,
        digits=1,
        units="kcal/mol",
    )
    caption = (
        "The sizes of the VBCI. Ours count every replacement, also those that symmetry or redundancy would remove."
    )
    yield Table("vbci_sizes", caption, ["Molecule", "VBCIS", "VBCISD"], sizes)


def _sampled(monte_carlo: xr.Dataset, name: str) -> str | None:
    if name not in labels_of(monte_carlo):
        return None
    atoms = Counter(stored_structures(monte_carlo.sel(name=name))[0].symbols)
    cases, counts = monte_carlo.sel(name=[name, *atoms]), np.array([-1, *atoms.values()]) / KCAL_PER_MOL
    return f"{counts @ cases.energy.values:.0f} ± {np.linalg.norm(counts * cases.energy_error.values):.0f}"


def mixed_d_functions(bond_energies: xr.Dataset, spherical_d: xr.Dataset) -> Iterator[Exhibit]:
    """A Cartesian molecule against spherical atoms would overbind, and chlorine's sixth d function matters most."""
    cartesian, rows = bond_energies.sel(column="ccsd"), []
    mixed = (spherical_d.fragment_energy - cartesian.molecule_energy) / KCAL_PER_MOL
    for name in labels_of(spherical_d):
        id, value = f"bond_energies/{name}/ccsd", mixed.sel(name=name).item()
        alike = spherical_d.bond_energy.sel(name=name).item()
        text = (
            f"A molecule with Cartesian d functions against atoms with spherical ones gives {value:.1f}. With "
            f"spherical ones throughout we get {alike:.1f}."
        )
        yield Reason(id, text, if_shown(Cause.SOURCE_ERROR, PAPER.agrees(id, value) and not PAPER.agrees(id, alike)))
        rows.append([name, PAPER[id], cartesian.bond_energy.sel(name=name).item(), alike, value])
    caption = "CCSD bond energies (kcal/mol) with either kind of d functions."
    columns = ["Molecule", "printed", "Cartesian (scored)", "spherical", "Cartesian molecule, spherical atoms"]
    yield Table("d_functions", caption, columns, rows, digits=1, appendix=True, units="kcal/mol")


def survey(
    bond_survey: xr.Dataset, pi_ionic: xr.Dataset, local_survey: xr.Dataset, hybrid_survey: xr.Dataset
) -> Iterator[Exhibit]:
    rows = []
    yield from _bovb_trials(bond_survey, pi_ionic, local_survey, hybrid_survey).reasons(digits=1)
    for name in labels_of(bond_survey):
        case, (bond, basis) = bond_survey.sel(name=name), name.split("/")
        values = {column: case.bond_energy.sel(column=column).item() for column in ("bovb", "vbcisd", "ccsd_t")}
        values["vbcisd"] = case.davidson_bond_energy.sel(column="vbcisd").item()
        yield Reason(f"bond_survey/{name}/vbcisd", _vbci_checks(name, case))
        cells = [Value(f"bond_survey/{name}/{column}", value, "bond_survey") for column, value in values.items()]
        rows.append([bond, BASES[basis], *cells, Row(f"bond_survey/{bond}/experiment")])
    caption = (
        "Bond energies (kcal/mol) at MP2/6-31G* geometries, to relaxed radicals. BOVB is the SD level, and VBCISD has "
        "the Davidson correction. H3Si-F has two structures."
    )
    yield Table(
        "bond_survey", caption, ["Bond", "Basis", "BOVB", "VBCISD", "CCSD(T)", "Experiment"], rows, units="kcal/mol"
    )
    rows = [
        [name.split("/")[0], Row(f"bond_survey/{name}/bovb")]
        + [data.bond_energy.sel(name=name).item() for data in (local_survey, hybrid_survey)]
        for name in labels_of(local_survey)
    ]
    caption = (
        "The polyatomic bonds by three rules (kcal/mol): SD-BOVB on two fragments, which is scored; the same without "
        "the delocalising step; and hybrids of fixed direction over unconfined inactive orbitals."
    )
    yield Table(
        "survey_rules", caption, ["Bond", "Two fragments", "Local", "Hybrids"], rows, digits=1, units="kcal/mol"
    )


def _bovb_trials(survey: xr.Dataset, pi_ionic: xr.Dataset, local: xr.Dataset, hybrid: xr.Dataset) -> Trials:
    def by_id(energies: xr.DataArray) -> dict[str, float]:
        return {f"bond_survey/{name}/bovb": energies.sel(name=name).item() for name in labels_of(energies)}

    ours = survey.sel(column="bovb")
    others = {
        "structures in the π orbitals": (ours.fragment_energy - pi_ionic.energy) / KCAL_PER_MOL,
        "local inactive orbitals": local.bond_energy,
        "hybrids of fixed direction": hybrid.bond_energy,
    }
    return Trials(
        PAPER,
        by_id(ours.bond_energy),
        {label: by_id(energies) for label, energies in others.items()},
        "its structures, nor how far its inactive orbitals reach",
    )


def _vbci_checks(name: str, case: xr.Dataset) -> str:
    plain, coupled = case.bond_energy.sel(column=["vbcisd", "ccsd_t"]).values
    return (
        f"Without the Davidson correction we get {plain:.1f}. As a check of the geometry and basis, our "
        f"CCSD(T) is {coupled:.1f} and theirs {PAPER[f'bond_survey/{name}/ccsd_t']}."
    )
