"""Outputs of Gaussian and ORCA, with what real ones have round their last geometry."""

import pytest
from mesomer import InputError
from molecules import WATER, build, diatomic
from sources import GAUSSIAN_END, gaussian_output, orca_output, read, rows_of

WATER_ROWS = rows_of(build(WATER))
NEUTRAL = "Charge =  0 Multiplicity = 1"
ORCA_6 = """Program Version 6.0.1
SCF CONVERGENCE
---------------

  Last Energy change         ...    1.0000e-08  Tolerance :   1.0000e-06
"""


@pytest.mark.parametrize("middle", [ORCA_6, "CHARACTER TABLE OF GROUP C2h\n Ag :  1.0  1.0  1.0  1.0\n"])
def test_the_rest_of_an_orca_output_does_not_matter(middle, write):
    molecule, notices = read(write("a.out", orca_output(WATER_ROWS, 0, 1, middle)))
    assert (molecule.species, notices) == ("H2O", {})
    assert molecule.coordinates == pytest.approx(build(WATER).coordinates)


@pytest.mark.parametrize(
    ("state", "end"),
    [
        (f"{NEUTRAL} in supermolecule\n Charge = -1 Multiplicity = 1 in fragment      2.", ""),
        (NEUTRAL, " Rotational constants (GHZ):***************     44.5100000     44.5100000\n"),
        (NEUTRAL, " Cartesian coordinates: (bohr)\n I=    1 X= 0.0 Y= 0.0 Z= 0.0\n I=    2 X= 0.0 Y= 0.0 Z= 1.7385\n"),
        (NEUTRAL, " Counterpoise corrected energy =  -100.0\n"),
    ],
    ids=["fragments", "overflow", "trajectory", "counterpoise"],
)
def test_nor_does_the_rest_of_a_gaussian_output(state, end, write):
    fluoride = diatomic("F", "H", 0.92)
    molecule, notices = read(write("a.log", gaussian_output(fluoride, state=state, end=end + GAUSSIAN_END)))
    assert (molecule.species, molecule.unpaired, notices) == ("HF", 0, {})
    assert molecule.coordinates == pytest.approx(fluoride.coordinates)


def test_the_geometry_and_the_charge_come_from_one_job(write):
    short, long, anion = diatomic("F", "F", 1.41), diatomic("F", "F", 1.93), "Charge = -1 Multiplicity = 2"
    first = gaussian_output(short, state=NEUTRAL, end=" Optimization completed.\n" + GAUSSIAN_END)
    molecule, _ = read(write("a.log", first + gaussian_output(long, state=anion)))
    assert (molecule.species, molecule.distance(0, 1)) == ("F2(-)", pytest.approx(long.distance(0, 1)))
    molecule, notices = read(write("a.log", first + gaussian_output(state=anion, end="")))
    assert molecule.species == "F2" and "one-of-several-geometries" in notices

    jobs = orca_output(rows_of(short), 0, 1) + "$$$$$$  JOB NUMBER  2 $$$$$$\n" + orca_output(rows_of(long), -1, 2)
    molecule, _ = read(write("a.out", jobs))
    assert (molecule.species, molecule.distance(0, 1)) == ("F2(-)", pytest.approx(long.distance(0, 1)))
    with pytest.raises(InputError, match="before it states a charge"):
        read(write("a.out", jobs.rpartition(" Total Charge")[0]))


def test_a_geometry_that_was_cut_off_is_not_read_in_part(write):
    whole = gaussian_output(build(WATER), build(WATER).with_bond_length(0, 1, 2.0), end="")
    molecule, notices = read(write("a.log", "\n".join(whole.split("\n")[:-3]) + "\n"))
    assert molecule.coordinates == pytest.approx(build(WATER).coordinates) and "unfinished-calculation" in notices


def test_at_its_lowest_print_level_orca_has_only_its_copy_of_the_input(write):
    text = "* O   R   C   A *\n|  1> ! miniprint\n|  2> * xyz -1 1\n|  3> O 0 0 0\n|  4> H 0 0 0.97\n|  5> *\n"
    assert read(write("a.out", text))[0].species == "HO(-)"


def test_surroundings_are_refused_or_pointed_out(write):
    with pytest.raises(InputError, match="embedding potentials"):
        read(write("a.out", orca_output([*WATER_ROWS, ("Ca>", 3, 3, 3)])))
    in_bohr = f"CARTESIAN COORDINATES (A.U.)\n{'-' * 28}\n  NO LB ZA\n   0 O     8.0000\n   1 H     0.0000    0\n"
    with pytest.raises(InputError, match="ghost atoms"):
        read(write("a.out", orca_output(WATER_ROWS, middle=in_bohr)))
    assert (
        "point charges"
        in read(write("a.out", orca_output(WATER_ROWS, middle="Reading the point charges")))[1]["unused-input"]
    )
    notices = read(write("a.log", gaussian_output(build(WATER), end=" Polarizable Continuum Model (PCM)\n")))[1]
    assert "unfinished-calculation" in notices and "solvent" in notices["unused-input"]
