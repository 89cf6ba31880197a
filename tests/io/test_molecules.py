"""One molecule in every format, and what each format can get wrong."""

import numpy as np
import pytest
from mesomer import InputError
from mesomer.core.units import ANGSTROM
from molecules import ETHENE, METHANOL, WATER, build, xyz
from pyscf import gto
from scipy.spatial.distance import pdist
from sources import gaussian_output, mol2_file, mol_file, orca_output, pdb_file, read, rows_of

ROWS = WATER.replace("; ", "\n")
CATION = build(WATER, 1)


WATER_ATOMS = rows_of(CATION)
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
    "basis.gjf": GAUSSIAN + "O 0\nS 1 1.0\n 9.0 1.0\nS 2 1.0\n 2.0 0.5\n 1.0 0.5\n****\n",
    "xtb.mol": WATER_MOL.replace(" O ", " o "),
    "z.gjf": "# hf\n\nwater\n\n1 2\nO1\nX 1 1.\nH O1 r 2 a\nH 1 r 2 a 3 180. 0\n\nr = 0.957776\na 52.2399\n",
    "orca.inp": f"! B3LYP def2-SVP # a remark\n%pal nprocs 2 end\n*xyz 1 2\n{ROWS}\n*\n",
    "int.inp": "! HF\n* int 1 2\nO 0 0 0 0 0 0\nH 1 0 0 .957776 0 0\nH(1) 1 2 0 .957776 104.4798 0\n*",
    "file.inp": "! HF\n* xyzfile 1 2 water.xyz\n",
    "gaussian.log": gaussian_output(CATION.with_bond_length(0, 1, 3), CATION),
    "orca.out": orca_output(WATER_ATOMS),
    "counterpoise.gjf": "# counterpoise=2\n\nwater\n\n1,2 0,2 1,1\nO 1\nHa 1 .957776 1\nHb 1 .957776 Ha 104.4798 2\n",
    "coord": "$coord\n"
    + "".join(f"{x} {y} {z} {s.lower()} f\n" for s, (x, y, z) in zip("OHH", CATION.coordinates, strict=True))
    + "$eht charge=1 unpaired=1\n$end\n",
    "a.tmol": "$chrg 1\n$coord angs\n" + "".join(f"{x} {y} {z} {s}\n" for s, x, y, z in WATER_ATOMS) + "$end\n",
    "a.pdb": "COMPND water\n" + pdb_file(WATER_ATOMS, first_charge="1+") + "END\n",
    "a.mol2": mol2_file([("O.3", *WATER_ATOMS[0][1:]), *WATER_ATOMS[1:]], [-0.2, 0.6, 0.6]),
    "items.sdf": mol_file(WATER_ATOMS, [(1, 2, 1), (1, 3, 1)]) + "> <Real charge>\n1\n\n> <Mult>\n2\n\n$$$$\n",
    "xyz.out": xyz(WATER).replace("a test", "charge=1"),
}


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
    assert "scrf" in read(write("a.gjf", GAUSSIAN.replace("opt", "scrf")))[1]["unused-input"]


def angle(molecule, first, centre, second):
    one, other = molecule.coordinates[[first, second]] - molecule.coordinates[centre]
    return np.degrees(np.arccos(one @ other / np.linalg.norm(one) / np.linalg.norm(other)))


def test_a_line_of_modredundant_does_not_define_a_variable(write):
    rows = "O\nO 1 1.45\nH 1 .97 2 90.\nH 2 .97 1 90. 3 D"
    molecule = read(write("a.gjf", f"# hf opt=modredundant\n\nH2O2\n\n0 1\n{rows}\n\nD 115.\n\nD 3 1 2 4 S 12 15.\n"))[
        0
    ]
    one, other = molecule.coordinates[2:] - molecule.coordinates[:2]
    assert one @ other / (0.97 * ANGSTROM) ** 2 == pytest.approx(np.cos(np.radians(115)))


@pytest.mark.parametrize("side", [1, -1])
def test_a_second_angle_may_stand_for_the_dihedral(side, write):
    """The sign is that of (N - H4) · (N - H2) × (N - H3), as Molpro's manual defines this code."""
    rows = f"N\nH 1 1.01\nH 1 1.01 2 107.\nH 1 1.01 2 107. 3 105. {side}"
    molecule = read(write("a.gjf", f"# hf\n\nammonia\n\n0 1\n{rows}\n"))[0]
    assert [angle(molecule, a, 0, b) for a, b in ((1, 2), (1, 3), (2, 3))] == pytest.approx([107, 107, 105])
    assert np.sign(np.linalg.det(molecule.coordinates[0] - molecule.coordinates[[3, 1, 2]])) == side


def test_a_mol_file_s_spin_and_an_onium_without_its_charge(write):
    atoms, bonds = [("C", 0, 0, 0.17), ("H", 0, 0.86, -0.52), ("H", 0, -0.86, -0.52)], [(1, 2, 1), (1, 3, 1)]
    spins = [
        read(write("a.mol", mol_file(atoms, bonds, tail=f"M  RAD  1   1   {code}\n")))[0].unpaired for code in (1, 3)
    ]
    assert spins == [0, 2]
    corners = [("H", *0.59 * np.array(signs)) for signs in ((1, 1, 1), (-1, -1, 1), (-1, 1, -1), (1, -1, -1))]
    path = write("a.sdf", mol_file([("N", 0, 0, 0), *corners], [(1, k, 1) for k in range(2, 6)]))
    assert "N1" in read(path)[1]["assumed-charge"]
    assert read(path, 1)[1] == {}


def test_a_force_field_s_label_is_not_taken_for_a_metal(write):
    atoms, labels = rows_of(build(METHANOL)), ["CA", "OS", "HG", "HE", "1HB", "HO"]
    typed = [(label.lower(), *atom[1:]) for label, atom in zip(labels, atoms, strict=True)]
    for path in (write("a.pdb", pdb_file(atoms, labels)), write("a.mol2", mol2_file(typed, [0] * 6))):
        molecule, notices = read(path)
        assert molecule.formula == "CH4O" and "assumed-charge" in notices
    assert (
        read(write("a.pdb", pdb_file([*WATER_ATOMS, ("Ca", 0, 0, 2.4)], ["OW", "H1", "H2", "CA"])))[0].symbols[3]
        == "Ca"
    )


def in_format(suffix, atoms):
    rows = "\n".join(" ".join(map(str, atom)) for atom in atoms)
    return {
        "xyz": rows,
        "gjf": f"# hf\n\ntitle\n\n0 1\n{rows}\n",
        "inp": f"* xyz 0 1\n{rows}\n*\n",
        "out": orca_output(atoms, 0, 1),
        "pdb": pdb_file(atoms),
        "mol2": mol2_file(atoms, [0] * len(atoms)),
        "mol": mol_file(atoms, []).replace("  0  0\n", "  0  0  0  0  0 15\n"),
        "tmol": "$coord angs\n" + "".join(f"{x} {y} {z} {symbol}\n" for symbol, x, y, z in atoms),
    }[suffix]


@pytest.mark.parametrize("suffix", ["xyz", "gjf", "inp", "out", "pdb", "mol2", "mol", "tmol"])
def test_every_format_refuses_a_geometry_that_cannot_be_right(suffix, write):
    atoms = rows_of(build(ETHENE))
    for scale, message in ((ANGSTROM, "in bohr"), (1 / ANGSTROM, "most bonds are as short")):
        with pytest.raises(InputError, match=message):
            read(write(f"a.{suffix}", in_format(suffix, [(s, *scale * np.array(place)) for s, *place in atoms])))
    with pytest.raises(InputError, match=r"H5 and H6 are only 0\.20 angstrom apart, so they overlap"):
        read(write(f"a.{suffix}", in_format(suffix, [*atoms[:5], ("H", 0.2, *atoms[4][2:])])))


@pytest.mark.parametrize(
    ("atoms", "word"),
    [
        ("F 0 0 0; H 0 0 0.49", "short-contact"),
        ("C 0 0 0; H 1 0 0; H -1 0 0; H 0 1 0; H 0 -1 0", "flat-geometry"),
        ("C 0 0 0; C 1.3 0.75 0; C 2.6 0 0", "missing-hydrogens"),
    ],
)
def test_a_geometry_that_may_be_meant_gets_a_warning(atoms, word, write):
    assert word in read(write("a.xyz", xyz(atoms)))[1]


@pytest.mark.parametrize("length", [0.825, 1.5])
def test_a_drawing_that_is_flagged_as_a_geometry_is_still_a_drawing(length, write):
    atoms = [("C", 0.866 * length * k, 0.5 * length * (k % 2), 0) for k in range(4)]
    molecule, notices = read(write("a.mol", mol_file(atoms, [(1, 2, 2), (2, 3, 1), (3, 4, 2)])))
    assert "flat-geometry" in notices and molecule.distance(0, 1) / ANGSTROM == pytest.approx(1.34, abs=0.02)


@pytest.mark.parametrize(("side", "smiles"), [(1, "F/C=C\\F"), (-1, "F/C=C/F")])
def test_a_flat_drawing_keeps_its_isomer(side, smiles, write):
    atoms = [("F", -0.7, 1.3, 0), ("C", 0, 0, 0), ("C", 1.5, 0, 0), ("F", 2.2, 1.3 * side, 0)]
    molecule, notices = read(write("a.mol", mol_file(atoms, [(1, 2, 1), (2, 3, 2), (3, 4, 1)], "2D")))
    assert "flat-geometry" in notices and (molecule.distance(0, 3) < 3 * ANGSTROM) == (side > 0)
    assert molecule.distance(0, 3) == pytest.approx(read(f"smiles:{smiles}")[0].distance(0, 3), abs=0.01)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("smiles:C(", None, "not a SMILES"),
        ("smiles:CC O", None, "without blanks"),
        ("smiles:CCl(C)", None, "more bonds than"),
        ("smiles:c1ccnc1", None, "Kekulé"),
        ("smiles:*C", None, "stands for a group"),
        ("smiles:F[U](F)(F)(F)(F)F", None, "no force field"),
        ("a.mol", WATER_MOL.replace("  3  2", "  9  2"), "cannot read it"),
        ("a.gjf", "# hf geom=check\n\ntitle\n\n0 1\n", "checkpoint"),
        ("a.gjf", GAUSSIAN.replace("opt", "opt=qst2"), "not one molecule"),
        ("a.gjf", "# hf\n\ntitle\n\n0 1\nH\nH 1 r\n", 'line 7: "r" is not a number'),
        ("a.gjf", GAUSSIAN.replace("1 2\n", ""), "line 6"),
        ("a.inp", f"* xyz 0 1\n{ROWS}\nQ 0.5 0 0 3\n*", "line 5"),
        ("a.inp", f"* xyz 0 1\n{ROWS}", "do not end"),
        ("a.log", " Entering Gaussian System\n", "no geometry"),
        ("a.out", "# another program\n" * 5000, "in none of the formats that are read, which are xyz, MOL"),
        ("a.out", "Welcome to Q-Chem\n* xyz 0 1\nH 0 0 0\n*", "is an output of Q-Chem"),
        (
            "a.in",
            f"$molecule\n0 1\n{ROWS}\n$end\n",
            "is an input of Q-Chem, which is not read as a molecule. The formats",
        ),
        ("a.inp", " $CONTRL SCFTYP=RHF $END\n $DATA\nwater\nC1\n $END\n", "is an input of GAMESS"),
        ("a.nw", f"start water\ngeometry\n{ROWS}\nend\ntask scf\n", "is an input of NWChem"),
        ("a.com", f"***,water\ngeometry={{\n{ROWS}\n}}\nhf\n", "is an input of Molpro"),
        ("a.cif", "data_a\nloop_\n_atom_site_label\n", "is a CIF file"),
        ("smiles:" + "C" * 2001, None, "limit of 2000 characters"),
        ("a.gjf", "#! hf units=bohr\n\nHF\n\n0 1\n9 0 0 0\n1 0 0 1.733\n", "bohr stands in a comment"),
        ("a.inp", "! HF # bohrs\n* xyz 0 1\nF 0 0 0\nH 0 0 1.733\n*", "bohr stands in a comment"),
        ("a.gjf", "# hf\n\nH2\n\n0 1\nH\nH 1 r\n\nr .7\nr .8\n", '"r" has two values'),
        ("a.gjf", "# hf\n\nchain\n\n0 1\nH 0 0 0\nH 0 0 1\nTv 0 0 2\n", "periodic cell"),
        ("coord", "$coord frac\n0 0 0 h\n$periodic 3\n$end", "periodic cell"),
        ("control", "$title\n$coord file=coord\n$end", "control file"),
        ("a.pdb", (pdb_file(WATER_ATOMS) + "END\n") * 2, "line 5: a second model"),
        ("a.pdb", pdb_file([("C", 0, 0, 0), ("C", 1.5, 0, 0), ("O", 2, 1.3, 0.1)]), "no hydrogens"),
        ("a.mol2", mol2_file(WATER_ATOMS, [0, 0, 0]) * 2, "a second molecule"),
        ("a.mol2", mol2_file(WATER_ATOMS, [0.5, 0, 0]), "add up to +0.50"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_input_is_one_line_and_status_2(name, text, message, command, write):
    status, output, error = command("charges", write(name, text) if text else name)
    assert (status, output, error.count("\n")) == (2, "", 1)
    assert message in error
