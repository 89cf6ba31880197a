"""Whatever a file states is used, refused or warned about."""

import numpy as np
import pytest
from decks import deck
from mesomer import InputError, read_xyz, run_xmi
from mesomer.analyses.vb.decks.deck import parse_xmi
from mesomer.core.notices import collected_notices
from mesomer.core.units import ANGSTROM
from mesomer.io.xyz import format_xyz, parse_xyz
from molecules import WATER, build, xyz
from running import run_study

IN_BOHR = "O 0 0 0.2217; H 0 1.4309 -0.8867; H 0 -1.4309 -0.8867"
BOX = 'Lattice="8 0 0 0 8 0 0 0 8"'


def read(comment, atoms=WATER, **flags):
    with collected_notices() as notices:
        return parse_xyz(xyz(atoms).replace("a test", comment), "m.xyz", **flags), notices


@pytest.mark.parametrize(
    ("comment", "charge", "multiplicity"),
    [
        ("water cation, Charge: +1", 1, 2),
        ("charge -1", -1, 2),
        ("charge=-1=", -1, 2),
        ('charge="1" energy=-3.2', 1, 2),
        ("chrg=2 uhf=2", 2, 3),
        ("total_charge=-2.0", -2, 1),
        ("Charge = 2+", 2, 1),
        ('{"charge": 1, "multiplicity": 4}', 1, 4),
        ("charge=0 mult=3", 0, 3),
        ("charge 1, spin multiplicity 4.", 1, 4),
        ("Multiplicity: triplet", 0, 3),
        ("0 3", 0, 3),
        ("spin=0", 0, 1),
        ("charge=1 spin=1", 1, 2),
        ("S=1", 0, 3),
        ("spin=2 multiplicity=3", 0, 3),
        ("a charge transfer complex, partial charge 0.3, nuclear_charge=10", 0, 1),
        ("H=-76.3 S=45.1 magmom=0.0", 0, 1),
        ("1 3 butadiene", 0, 1),
        ("from multiwfn 3.8, charges=mulliken", 0, 1),
    ],
)
def test_charge_and_spin_in_the_comment(comment, charge, multiplicity):
    molecule, notices = read(comment)
    assert (molecule.charge, molecule.unpaired + 1, notices) == (charge, multiplicity, [])


@pytest.mark.parametrize(
    ("comment", "message"),
    [("spin=2", "could mean"), ("charge=0.5", "not a whole"), ("charge=1 chrg=2", "both 1 and 2"), ("mult=x", "whole")],
)
def test_an_open_meaning_is_refused_unless_a_flag_settles_it(comment, message):
    with pytest.raises(InputError, match=message):
        read(comment)
    assert read(comment, charge=0, multiplicity=3)[0].unpaired == 2


@pytest.mark.parametrize(
    ("comment", "charge", "code"),
    [
        ("-1 2", -1, "assumed-charge"),
        ("the Anion", 0, "assumed-charge"),
        ("triplet", 0, "assumed-spin"),
        (BOX, 0, "unused-cell"),
    ],
)
def test_a_doubt_is_a_warning(comment, charge, code, write):
    with pytest.warns(UserWarning) as caught:
        assert read_xyz(write("m.xyz", xyz(WATER).replace("a test", comment))).charge == charge
    assert [warning.message.code for warning in caught] == [code]


def test_a_warning_reaches_the_command_and_every_case_of_a_study(command, write):
    path = write("m.xyz", xyz(WATER).replace("a test", "anion"))
    assert "Warning" in command("charges", path)[2]
    data = run_study({"molecule": "m.xyz", "sweep": {"method": ["qeq", "qtpie"]}}, path.parent)
    assert data.warning_codes.values.tolist() == ["assumed-charge"] * 2


@pytest.mark.parametrize(
    ("comment", "atoms"),
    [
        *((words, WATER) for words in ("converted from bohr to Ang", "dipole_unit=e*bohr", "Niels Bohr Institute")),
        *((words, WATER) for words in ("gradient in hartree/bohr", "dipole in e bohr", "R = 1.81 bohr", "units=eV")),
        *((words, IN_BOHR) for words in ("bohr", "water (in bohr)", "Units: a.u.", "water bohr", 'unit="Bohr"')),
        ("E=-76.0 units=a.u.", WATER),
        ("geometry in atomic units", IN_BOHR),
        ("converted from angstrom to bohr", IN_BOHR),
        ("E=-76.0 coordinates in Bohr", IN_BOHR),
    ],
)
def test_only_a_statement_about_the_coordinates_sets_their_unit(comment, atoms):
    assert read(comment, atoms)[0].coordinates == pytest.approx(build(WATER).coordinates, abs=1e-3)


@pytest.mark.parametrize("comment", ["R = 4.0 bohr", "bond length in bohr: 4.0", "Niels Bohr Institute", "units=nm"])
def test_a_unit_that_the_geometry_cannot_settle_is_refused(comment):
    with pytest.raises(InputError, match="angstrom"):
        read(comment, "H 0 0 0; H 0 0 2.117")


@pytest.mark.parametrize(("centre", "length"), [("F", 1.74), ("H", 1.14)])
def test_long_bonds_are_not_taken_for_bohr(centre, length):
    molecule, _ = read("charge=-1", f"{centre} 0 0 0; F 0 0 {length}; F 0 0 -{length}")
    assert molecule.distance(0, 1) == pytest.approx(length * ANGSTROM)


def test_the_columns_of_extended_xyz():
    atoms = "; ".join(f"0.3 0.2 0.1 {line} {share}" for line, share in zip(WATER.split("; "), (1, 0, 0), strict=True))
    molecule, notices = read('Properties=forces:R:3:species:S:1:pos:R:3:initial_charges:R:1 pbc="F F F" ' + BOX, atoms)
    assert (molecule.charge, notices) == (1, [])
    assert molecule.coordinates == pytest.approx(build(WATER).coordinates)
    with pytest.raises(InputError, match="announces 4 columns"):
        read("Properties=species:S:1:pos:R:3", atoms)


@pytest.mark.parametrize("atoms", ["H 0.3 1 1; H 7.6 1 1", "H 0.3 1 1; H 23.6 1 1", "C 0 0 0; C 0 0 1.3; C 0 0 6.7"])
def test_a_bond_across_the_cell_is_refused(atoms):
    with pytest.raises(InputError, match="bonded across the cell"):
        read(BOX, atoms)


def test_the_layout_of_qm9():
    text = xyz(WATER).replace("0.1173", "1.173*^-1 -0.59") + "1600.1 3800.2 3900.3\nO O\nInChI=1S/H2O InChI=1S/H2O\n"
    assert parse_xyz(text, "qm9").coordinates == pytest.approx(build(WATER).coordinates)


def test_a_column_that_may_be_a_valence_charge_is_not_taken_for_x():
    with pytest.raises(InputError, match="nuclear charge or x"):
        read("", "H 1.0 0.000 0.000 0.000; Cl 7.0 0.000 0.000 1.275")


@pytest.mark.parametrize("label", ["He-Bq", "ghost-He", "GHOST_he", "X-He", "@He", "Gh(He)", "He:", "He :", "He1-bq"])
def test_a_ghost_is_no_atom(label):
    molecule, _ = read("", f"{WATER}; {label} 0 0 2")
    for found in (molecule, parse_xyz(format_xyz(molecule, ""), "again")):
        assert (found.formula, found.ghosts) == ("H2O", (("He", pytest.approx((0, 0, 2 * ANGSTROM))),))
    with pytest.raises(InputError, match="after all the real ones"):
        read("", f"{label} 0 0 2; {WATER}")


def hydrogen(ctrl="basis=sto-3g", atoms="H 0 0 0; H 0 0 0.75", **sections):
    return deck(atoms, f"str=full nao=2 nae=2 orbtyp=hao {ctrl}", orb="1 1; 1; 2", **sections)


def test_a_guess_in_whole_numbers(write):
    """The energy is XMVB's."""
    path = write("a.xmi", hydrogen("basis=sto-3g guess=read", gus="1 1; 1 1; 1 2"))
    assert run_xmi(path).energy == pytest.approx(-1.13711707, abs=1e-7)


def test_a_guess_in_a_correlation_consistent_basis_chooses_the_state(write):
    functions = [first + 15 * atom for first in (1, 2, 4, 6, 5) for atom in (0, 1)]
    text = deck(
        "F 0 0 0; F 0 0 1.93",
        "str=full nao=2 nae=3 nmul=2 ncharge=-1 orbtyp=hao basis=cc-pvdz guess=read",
        orb="1*10; " + "1 2 " * 5,
        gus="1*10; " + "; ".join(f"1.0 {function}" for function in functions),
    )
    result = run_xmi(write("pi.xmi", text))
    along_the_bond = result.mol.search_ao_label(["s", "pz"])
    assert result.orbitals[along_the_bond, -2:] == pytest.approx(0, abs=1e-6), "the active orbitals stay π orbitals"
    # The energy is mesomer's own, of release 0.1.0.
    assert result.energy == pytest.approx(-198.694752, abs=2e-6)


def test_five_columns_of_a_deck_hold_a_nuclear_charge(write):
    path = write("a.xmi", hydrogen("basis=cc-pvdz", "H 1.0 0.0 0.0 0.0; H 1.0 0.0 0.0 0.74"))
    plain = write("b.xmi", hydrogen("basis=cc-pvdz", "H 0 0 0; H 0 0 0.74"))
    assert run_xmi(path).energy == pytest.approx(run_xmi(plain).energy, abs=1e-9)
    atoms = "H 1.0 0.0 0.0 0.0; Cl 7.0 0.0 0.0 1.3; He 0.0 0.0 0.0 4.0"
    ctrl = 'str=full nao=2 nae=2 orbtyp=oeo basis="sto-3g; Cl=sbkjc" # basis="x"'
    mol = parse_xmi(deck(atoms, ctrl.replace("; ", ";")), "a").model.mol
    assert mol.atom_charges().tolist() == [1, 7, 0]
    assert mol.atom_coords() == pytest.approx(np.outer([0, 1.3, 4], [0, 0, ANGSTROM]))
    with pytest.raises(InputError, match="nuclear charge 7 is not that of Cl"):
        parse_xmi(hydrogen(atoms=atoms), "a")


def test_a_deck_reads_a_basis_file_beside_it(write):
    """The file holds STO-3G, and the energy is XMVB's."""
    write("Mine.nw", "H S\n3.42525091 0.15432897\n0.62391373 0.53532814\n0.16885540 0.44463454\n")
    assert run_xmi(write("a.xmi", hydrogen("basis=Mine.nw"))).energy == pytest.approx(-1.13711707, abs=1e-7)


@pytest.mark.parametrize(
    ("keywords", "sections", "word"),
    [
        ("guess=read", {}, "no $GUS"),
        ("guess=nbo", {}, "guess=nbo"),
        ("", {"gus": "1 1; 1 1; 1 2"}, '"$GUS" is not used'),
        ("ncor=1", {}, "ncor"),
        ("nstate=1 wstate(1)=1,1", {}, "nstate"),
        ("molden", {}, "molden"),
        ("", {"aim": "x"}, "$AIM"),
    ],
)
def test_an_unused_part_of_a_deck_is_named(keywords, sections, word):
    with collected_notices() as notices:
        parse_xmi(hydrogen(f"basis=sto-3g {keywords}", **sections), "a")
    assert [(notice.code, word in notice) for notice in notices] == [("unused-input", True)]
