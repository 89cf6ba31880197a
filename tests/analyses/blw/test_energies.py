"""Block-localised energies against the literature, another program, PySCF and the valence-bond engine."""

import re
import shlex

import numpy as np
import pytest
from mesomer import CalculationError, InputError, Molecule, blw, to_pyscf
from mesomer.analyses.vb.setup.guess import starting_orbitals
from mesomer.chemistry.mo.meanfield import mean_field
from mesomer.chemistry.nonorthogonal.model import Model, Orbital, Support
from mesomer.chemistry.nonorthogonal.optimise import Monitor, optimise
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.core.basis.angular import mirror_functions
from mesomer.core.integrals.hamiltonian import build_hamiltonian
from mesomer.core.locations import ROOT
from mesomer.core.units import ANGSTROM, KCAL_PER_MOL
from molecules import ALLYL, ETHENE, FORMAMIDE, OZONE, WATER, WATER_DIMER, build, scrambled
from pyscf import dft

KJ_PER_MOL = KCAL_PER_MOL / 4.184
TURNS = np.radians(60 * np.arange(6))
BENZENE = build(
    "; ".join(f"{s} {r * np.cos(t)} {r * np.sin(t)} 0" for s, r in (("C", 1.3966), ("H", 2.4836)) for t in TURNS)
)
ETHANE = (
    "C 0 0 .765; C 0 0 -.765; H 1.02 0 1.16; H -.51 .883 1.16; H -.51 -.883 1.16; H -1.02 0 -1.16; H .51 .883 -1.16; "
    "H .51 -.883 -1.16"
)


def quick(molecule, basis="3-21g", **options):
    return blw(to_pyscf(molecule, basis), **{"functional": "hf"} | options)


def test_benzene_has_mo_s_vertical_resonance_energy():
    """J. Phys. Chem. A 2009, 113, 5163."""
    result = blw(to_pyscf(BENZENE, "6-31g*", cartesian=True))
    assert result.resonance_energy / KCAL_PER_MOL == pytest.approx(88.8, abs=0.3)


@pytest.mark.exhaustive
def test_benzene_has_mo_s_adiabatic_resonance_energy():
    result = blw(to_pyscf(BENZENE, "6-31g*", cartesian=True), optimise=True)
    assert result.adiabatic_resonance_energy / KCAL_PER_MOL == pytest.approx(61.4, abs=1)
    lengths = sorted(result.relaxed.molecule.distance(k, (k + 1) % 6) / ANGSTROM for k in range(6))
    assert lengths == pytest.approx([1.33] * 3 + [1.53] * 3, abs=0.01)


# Q-Chem 4.2, B3LYP/6-31G*, from QChem/QChem4.2 of github.com/cclib/cclib-data.
@pytest.mark.parametrize(
    ("atoms", "multiplicity", "terms"),
    [
        (
            "Na 1.237187 0 0; C -1.347085 .000371 -.00012; H -1.046164 .327057 -.99878; H -1.013267 -1.018202 .215361; "
            "H -2.433843 -.018112 .011987; H -1.033273 .707068 .772423",
            1,
            [-3.448, -18.486, -12.693],
        ),
        (
            "Na 1.215591 0 0; C -1.447596 0 0; H -1.562749 .330361 -1.023835; H -1.561982 .721445 .798205; "
            "H -1.561187 -1.052067 .225866",
            2,
            [-20.531, -12.205, -21.577],
        ),
    ],
    ids=["CH4 Na+", "CH3 Na+"],
)
def test_q_chem_s_decompositions(atoms, multiplicity, terms):
    result = blw(to_pyscf(build(atoms, 1), "6-31g*", cartesian=True), fragments=[[1]])
    assert [(part.charge, part.multiplicity) for part in result.fragments] == [(1, 1), (0, multiplicity)]
    assert np.divide(list(result.decomposition.values()), KJ_PER_MOL) == pytest.approx([*terms, sum(terms)], abs=0.3)


def test_a_flat_molecule_has_the_energy_of_pure_pi_blocks_in_the_structure_engine():
    mol = to_pyscf(build(FORMAMIDE), "6-31g**")
    even, odd = zip(*(mirror_functions(mol, atom, np.array([0, 0, 1.0])) for atom in range(6)), strict=True)
    blocks = [Support(np.hstack([odd[atom] for atom in atoms]), atoms) for atoms in ((0, 3, 4), (1, 2, 5))]
    supports = [Support(np.hstack(even), tuple(range(6)))] * 10 + blocks
    model = Model(mol, tuple(Orbital(support, False) for support in supports), [Structure(tuple(range(12)))])
    integrals = build_hamiltonian(mol)
    expected = optimise(model, integrals, starting_orbitals(model, integrals, mean_field(integrals)), Monitor(), "")
    assert blw(mol, functional="hf").energy == pytest.approx(expected.evaluation.energy, abs=1e-6)


def test_one_block_is_pyscf_s_own_determinant_with_its_gradient():
    mol = to_pyscf(build(ETHENE), "3-21g")
    result, field = blw(mol, functional="pbe", gradient=True), dft.RKS(mol, xc="pbe").run()
    assert (result.energy, result.delocalised_energy) == pytest.approx([field.e_tot] * 2, abs=1e-7)
    assert result.gradient == pytest.approx(field.Gradients().set(grid_response=True).kernel(), abs=1e-5)


def test_a_twisted_amide_loses_its_resonance_smoothly():
    angles = np.arange(0, 91, 15)
    energies = np.array([quick(build(FORMAMIDE).with_torsion((3, 0, 1, 2), a)).resonance_energy for a in angles])
    harmonics = np.cos(np.outer(np.radians(angles), [0, 2, 4]))
    assert energies == pytest.approx(harmonics @ np.linalg.lstsq(harmonics, energies)[0], abs=0.1 * KCAL_PER_MOL)
    assert np.all(np.diff(energies) < 0) and 0 < energies[-1] < energies[0] / 3


@pytest.mark.parametrize(
    "molecule",
    [build(FORMAMIDE).with_torsion((3, 0, 1, 2), 40), build(ALLYL), build("O 0 0 -1.16; C 0 0 0; O 0 0 1.16")],
    ids=["twisted amide", "allyl", "CO2"],
)
def test_the_axes_and_the_order_of_the_atoms_change_nothing(molecule):
    assert quick(scrambled(molecule, 5)[0]).resonance_energy == pytest.approx(
        quick(molecule).resonance_energy, abs=1e-6
    )


def test_two_molecules_far_apart_add_up():
    one = build(FORMAMIDE)
    both = Molecule(one.symbols * 2, np.vstack([one.coordinates, one.coordinates + 300]))
    alone, first = quick(one, "sto-3g"), quick(both, "sto-3g", structure="2=3 1:")
    assert quick(both, "sto-3g").resonance_energy == pytest.approx(2 * alone.resonance_energy, abs=1e-6)
    assert first.resonance_energy == pytest.approx(alone.resonance_energy, abs=1e-6)
    assert first.warning_codes[0] == "system-stays-delocalised" and "N7, C8 and O9" in first.warnings[0]
    terms = quick(both, "sto-3g", fragments=[range(1, 7)]).decomposition
    assert list(terms.values()) == pytest.approx([0] * 4, abs=1e-6)


def test_a_structure_is_typed_as_it_is_printed():
    heaviest, charged = quick(build(FORMAMIDE)), quick(build(FORMAMIDE), structure="N1=C2 O3: [N1+ O3-]")
    assert quick(build(FORMAMIDE), structure="2=3").energy == pytest.approx(heaviest.energy, abs=1e-8)
    assert charged.energy > heaviest.energy and charged.structure == "N1=C2 O3: [N1+ O3-]"
    assert charged.properties.mulliken_charges[2] < heaviest.properties.mulliken_charges[2] - 0.3
    assert quick(build(OZONE), structure="2-3 1:").resonance_energy > 0


def test_hyperconjugation_favours_staggered_ethane():
    staggered, bonds = build(ETHANE), "1-3 1-4 1-5 2-6 2-7 2-8"
    eclipsed = staggered.with_torsion((2, 0, 1, 5), 0)
    gain = quick(staggered, structure=bonds).resonance_energy - quick(eclipsed, structure=bonds).resonance_energy
    assert 0.3 < gain / KCAL_PER_MOL < 1.5


def test_a_solvent_raises_an_amide_s_resonance_energy():
    gas, water = (quick(build(FORMAMIDE), "sto-3g", solvent=solvent).resonance_energy for solvent in (None, "water"))
    assert water > gas + KCAL_PER_MOL


def test_fragments_are_found_or_overruled():
    radicals, ions = (quick(build(ETHANE), "sto-3g", fragments=[[1, 3, 4, 5]], fragment_charges=q) for q in ([], [1]))
    assert sorted((part.charge, part.multiplicity) for part in radicals.fragments) == [(0, -2), (0, 2)]
    assert [(part.charge, part.multiplicity) for part in ions.fragments] == [(1, 1), (-1, 1)]
    assert (
        "fragments-cut-bond" in radicals.warning_codes and ions.decomposition["total"] < radicals.decomposition["total"]
    )


def test_a_larger_basis_turns_charge_transfer_into_polarisation():
    small, large = (quick(build(WATER_DIMER), basis, fragments=[[1, 2, 3]]) for basis in ("6-31g", "aug-cc-pvdz"))
    assert large.decomposition["polarisation"] < small.decomposition["polarisation"] < 0
    assert small.decomposition["charge_transfer"] < large.decomposition["charge_transfer"] < 0
    assert large.warning_codes == ["diffuse-basis"] and not small.warnings


@pytest.mark.parametrize(
    ("atoms", "options", "message"),
    [
        (WATER, {}, "no conjugated system"),
        (FORMAMIDE, {"structure": "1=2=3"}, "asks 2 orbitals of C2"),
        (FORMAMIDE, {"structure": "1:"}, "hold 4"),
        (FORMAMIDE, {"structure": "1=2 3: [N1- O3+]"}, "formal charges"),
        (FORMAMIDE, {"structure": "pi"}, "no Lewis structure"),
        (WATER_DIMER, {"fragments": [[1, 2], [2, 3]]}, "named twice"),
        (WATER_DIMER, {"fragments": [range(1, 7)]}, "two fragments or more"),
        (WATER_DIMER, {"fragments": [[1, 2, 3]], "fragment_charges": [1, 1]}, "do not add up"),
        (WATER_DIMER, {"fragments": [[1, 2, 3]], "structure": "1-2"}, "not both"),
        (FORMAMIDE, {"fragment_charges": [1]}, "for 0 fragments"),
    ],
)
def test_what_cannot_be_meant_is_refused(atoms, options, message):
    with pytest.raises(InputError, match=message):
        quick(build(atoms), "sto-3g", **options)


def test_an_unconverged_determinant_is_no_result():
    with pytest.raises(CalculationError, match="did not converge"):
        quick(build(FORMAMIDE), max_iterations=2)


def test_a_frame_that_fills_an_empty_site_is_warned_of():
    result = quick(build("C 0 0 0; O 0 0 1.2; H .94 .1 -.6; H -.94 0 -.6"), structure="2:", functional="b3lyp")
    assert result.warning_codes[0] == "frame-changes-structure" and "C1" in result.warnings[0]


def test_the_manual_shows_what_its_commands_print(command, monkeypatch):
    monkeypatch.chdir(ROOT)
    manual = (ROOT / "docs/blw.md").read_text(encoding="utf-8")
    first, shown, second = re.findall("```(?:sh|text)\n(.*?)```", manual, re.DOTALL)
    structure, dimer = (command(*shlex.split(line)[1:])[1] for line in (first, second))
    printed, expected = (float(re.findall(r"(\S+) kcal/mol", text)[0]) for text in (structure, shown))
    assert shown.splitlines()[0] in structure and printed == pytest.approx(expected, abs=2)
    row = re.findall(r"(?m)^\| 6-31G\* \|(.*)\|", manual)[0].replace("−", "-").split("|")
    assert [*map(float, re.findall(r"(\S+) kJ/mol", dimer))] == pytest.approx([*map(float, row)], abs=0.06)


@pytest.mark.parametrize("seed", range(3))
def test_an_atom_s_sigma_and_pi_sites_go_to_the_right_bonds_in_any_order(seed):
    molecule, order = scrambled(build(FORMAMIDE), seed)
    nitrogen, carbon, oxygen = np.argsort(order)[:3] + 1
    result = quick(molecule, active=f"{oxygen}: {nitrogen}-{carbon}")
    assert 0 < (result.resonance_energy - quick(molecule).resonance_energy) / KCAL_PER_MOL < 15
    assert quick(molecule, structure=result.structure).energy == pytest.approx(result.energy, abs=1e-7)


def test_a_diradical_is_warned_of():
    assert "diradical" in quick(build("H 0 0 0; H 0 0 2.5")).warning_codes
