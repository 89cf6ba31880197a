"""SMILES, MOL files, and the inputs and outputs of Gaussian and ORCA."""

import numpy as np
import pytest
from mesomer import read_molecule
from mesomer.notes import collected_notes
from mesomer.units import ANGSTROM
from molecules import WATER, build, xyz
from pyscf import gto
from scipy.spatial.distance import pdist

ROWS = WATER.replace("; ", "\n")
CATION = build(WATER, 1)


def mol_file(atoms, bonds, dimensions="3D", tail=""):
    rows = [f"{x:10.4f}{y:10.4f}{z:10.4f} {symbol:<3} 0  0" for symbol, x, y, z in atoms]
    counts = f"{len(atoms):3}{len(bonds):3}  0  0  0  0  0  0  0  0999 V2000"
    lines = ["name", f"{'':20}{dimensions}", "", counts, *rows, *(f"{a:3}{b:3}{order:3}  0" for a, b, order in bonds)]
    return "\n".join(lines) + f"\n{tail}M  END\n"


def gaussian_output(*geometries, end=" Normal termination of Gaussian 16\n"):
    rule, text = (
        " " + "-" * 69 + "\n",
        f" Entering Gaussian System\n Symbolic Z-matrix:\n Charge =  1 Multiplicity = 2\n{ROWS}\n \n",
    )
    for molecule in geometries:
        rows = zip(molecule.numbers, molecule.coordinates / ANGSTROM, strict=True)
        text += (
            f"{'':25}Standard orientation:\n{rule} Center Atomic Atomic Coordinates\n Number Number Type X Y Z\n{rule}"
        )
        text += (
            "".join(f"{k:7}{n:11}{0:12}    {x:12.6f}{y:12.6f}{z:12.6f}\n" for k, (n, (x, y, z)) in enumerate(rows, 1))
            + rule
        )
    return text + end


ORCA_OUTPUT = f"""   * O   R   C   A *
---------------------------------
CARTESIAN COORDINATES (ANGSTROEM)
---------------------------------
{ROWS}

 Total Charge           Charge          ....    1
 Multiplicity           Mult            ....    2
   ****ORCA TERMINATED NORMALLY****
"""
WATER_ATOMS = [(symbol, *position) for symbol, position in zip("OHH", CATION.coordinates / ANGSTROM, strict=True)]
WATER_MOL = mol_file(WATER_ATOMS, [(1, 2, 1), (1, 3, 1)], tail="M  CHG  1   1   1\nM  RAD  1   1   2\n")
GAUSSIAN = f"%mem=1GB\n#p b3lyp/6-31g* opt\n\nwater\n\n1 2\n{ROWS}\n\n"
IN_BOHR = "\n".join(f"{s}(Fragment=1) -1 {x} {y} {z}" for s, (x, y, z) in zip("OHH", CATION.coordinates, strict=True))
SOURCES = {
    "a.mol": WATER_MOL,
    "a.sdf": WATER_MOL.removeprefix("name\n").replace("V2000", "v2000") + "> <id>\n7\n\n$$$$\n",
    "a.gjf": GAUSSIAN,
    "gaussian.inp": GAUSSIAN,
    "bohr.com": f"# hf units=(au)\n\n! a remark\nwater\n\n1,2 1,2\n{IN_BOHR}\n",
    "linked.com": f"# hf\n\nH2\n\n0 1\nH\nH 1 .7\n\n--Link1--\n{GAUSSIAN}--Link1--\n# freq geom=allcheck\n",
    "z.gjf": "# hf\n\nwater\n\n1 2\nO1\nX 1 1.\nH O1 r 2 a\nH 1 r 2 a 3 180. 0\n\nr = 0.957776\na 52.2399\n",
    "orca.inp": f"! B3LYP def2-SVP # a remark\n%pal nprocs 2 end\n*xyz 1 2\n{ROWS}\n*\n",
    "int.inp": "! HF\n* int 1 2\nO 0 0 0 0 0 0\nH 1 0 0 .957776 0 0\nH(1) 1 2 0 .957776 104.4798 0\n*",
    "file.inp": "! HF\n* xyzfile 1 2 water.xyz\n",
    "gaussian.log": gaussian_output(CATION.with_bond_length(0, 1, 3), CATION),
    "orca.out": ORCA_OUTPUT,
    "xyz.out": xyz(WATER).replace("a test", "charge=1"),
}


def read(source, *state):
    with collected_notes() as notes:
        return read_molecule(source, *state), " ".join(notes)


@pytest.mark.parametrize("name", SOURCES)
def test_every_format_gives_the_water_cation(name, write):
    write("water.xyz", xyz(WATER))
    path = write(name, SOURCES[name].replace("\n", "\r\n").encode("utf-8-sig"))
    molecule = read(path)[0]
    assert (molecule.symbols, molecule.charge, molecule.unpaired) == (("O", "H", "H"), 1, 1)
    assert pdist(molecule.coordinates) == pytest.approx(pdist(CATION.coordinates), abs=2e-4)
    assert read(path, 0)[0].electrons == 10 and read(path, None, 4)[0].unpaired == 3


def test_a_z_matrix_has_pyscfs_shape_and_hand(write):
    rows = "C\nF 1 1.35\nCl 1 1.77 2 108\nBr 1 1.93 2 110 3 121\nH 1 1.09 3 107 2 -118"
    ours = read(write("a.gjf", f"# hf\n\ntitle\n\n0 1\n{rows}\n"))[0].coordinates / ANGSTROM
    theirs = np.array([position for _, position in gto.mole.from_zmatrix(rows)])
    assert pdist(ours) == pytest.approx(pdist(theirs))
    assert np.linalg.det(ours[1:4] - ours[0]) == pytest.approx(np.linalg.det(theirs[1:4] - theirs[0]))


def test_what_a_file_states_beside_its_molecule_is_pointed_out(write):
    assert "scrf" in read(write("a.gjf", GAUSSIAN.replace("opt", "scrf")))[1]
    notes = read(write("a.log", gaussian_output(CATION, end=" Polarizable Continuum Model (PCM)\n")))[1]
    assert "did not finish" in notes and "solvent is not used" in notes


def test_a_smiles_string_says_where_its_geometry_comes_from_and_how_it_counts():
    molecule, notes = read("smiles:NC=O")
    assert "only a force field's" in notes and "N1 (H4 H5), C2 (H6), O3" in notes
    assert set(molecule.bond_graph().edges) == {(0, 1), (1, 2), (0, 3), (0, 4), (1, 5)}
    assert np.abs(molecule.coordinates[:, 2]).max() < 1e-2


@pytest.mark.parametrize(
    ("smiles", "charge", "unpaired", "length"),
    [("O=C=O", 0, 0, 1.16), ("[O-][O+]=O", 0, 0, 1.27), ("[CH2]C=C", 0, 1, 1.39), ("[cH-]1cccc1", -1, 0, 1.41)],
)
def test_equivalent_bonds_come_out_equal_and_near_their_measured_length(smiles, charge, unpaired, length):
    molecule = read(f"smiles:{smiles}")[0]
    assert (molecule.charge, molecule.unpaired) == (charge, unpaired)
    assert molecule.distance(0, 1) == pytest.approx(molecule.distance(1, 2), abs=2e-3)
    assert molecule.distance(0, 1) / ANGSTROM == pytest.approx(length, abs=0.09)
    assert np.abs(molecule.coordinates[:, 2]).max() < 2e-2


@pytest.mark.parametrize(("side", "smiles"), [(1, "F/C=C\\F"), (-1, "F/C=C/F")])
def test_a_flat_drawing_keeps_its_isomer(side, smiles, write):
    atoms = [("F", -0.7, 1.3, 0), ("C", 0, 0, 0), ("C", 1.5, 0, 0), ("F", 2.2, 1.3 * side, 0)]
    molecule, notes = read(write("a.mol", mol_file(atoms, [(1, 2, 1), (2, 3, 2), (3, 4, 1)], "2D")))
    assert "two dimensions" in notes and (molecule.distance(0, 3) < 3 * ANGSTROM) == (side > 0)
    assert molecule.distance(0, 3) == pytest.approx(read(f"smiles:{smiles}")[0].distance(0, 3), abs=0.01)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("smiles:C(", None, "not a SMILES"),
        ("smiles:CC O", None, "without blanks"),
        ("smiles:[Na+].[Cl-]", None, "several molecules"),
        ("smiles:c1ccnc1", None, "Kekulé"),
        ("smiles:*C", None, "stands for a group"),
        ("smiles:FS(F)(F)(F)(F)F", None, "more than four"),
        ("a.sdf", (WATER_MOL + "$$$$\n") * 2, "holds 2 molecules"),
        ("a.mol", WATER_MOL.replace("  3  2", "  9  2"), "cannot read it"),
        ("a.gjf", "# hf geom=check\n\ntitle\n\n0 1\n", "checkpoint"),
        ("a.gjf", GAUSSIAN.replace("opt", "opt=qst2"), "not one molecule"),
        ("a.gjf", "# hf\n\ntitle\n\n0 1\nH\nH 1 r\n", 'line 7: "r" is not a number'),
        ("a.gjf", GAUSSIAN.replace("1 2\n", ""), "line 6"),
        ("a.inp", f"* xyz 0 1\n{ROWS}\nQ 0.5 0 0 3\n*", "line 5"),
        ("a.inp", f"* xyz 0 1\n{ROWS}", "do not end"),
        ("a.log", " Entering Gaussian System\n", "no geometry"),
        ("a.out", "# another program\n" * 5000, "not an output of Gaussian or ORCA"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_input_is_one_line_and_status_2(name, text, message, command, write):
    status, output, error = command("charges", write(name, text) if text else name)
    assert (status, output, error.count("\n")) == (2, "", 1)
    assert message in error
