"""Sheets as spreadsheets and databases save them, and SMARTS patterns."""

import numpy as np
import pytest
from mesomer import InputError, read_molecule, resonance, to_pyscf
from mesomer.analyses.resonance import ANALYSIS
from mesomer.core.notices import collected_notices
from mesomer.io.orbital_files import parse_density
from mesomer.io.sheets import MAX_ROWS, is_sheet, number_in, read_sheet
from mesomer.outlets.subject import Subject
from molecules import FORMAMIDE, WATER_DIMER, build, xyz
from pyscf import scf
from pyscf.tools import molden
from rdkit import Chem


def rows(write, name, content):
    return read_sheet([str(write(name, content))]).rows


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", 'name,smiles,charge\n"a, é",NC=O,\nion,[OH-],-1\n'),
        ("a.CSV", b'\xef\xbb\xbfName, SMILES ,Charge,,\r\n"a, \xc3\xa9", NC=O,,,\r\n,,,,\r\nion,[OH-],-1.0,,'),
        ("a.csv", "sep=;\nname;smiles;Total charge (e)\na, é;NC=O;\nion;[OH-];−1,0\n"),
        ("a.csv", "name\tcanonical_smiles\tcharge\na, é\tNC=O\nion\t[OH-]\t'-1\n".encode("utf-16")),
        ("a.tsv", "Made today\n\nsmiles\tname\tcharge\nsmiles:NC=O\ta, é\t\n[OH-]\tion\t1-\n"),
        ("a.smi", "SMILES\tname\tcharge\nNC=O\ta, é\n[OH-]\tion\t-1\n"),
    ],
)
def test_every_dialect_gives_the_same_rows(write, name, content):
    found = [(row.name, row.source, row.state, row.error) for row in rows(write, name, content)]
    assert found == [("a, é", "smiles:NC=O", {}, ""), ("ion", "smiles:[OH-]", {"charge": -1}, "")]


def test_a_number_is_read_in_any_language_unless_it_is_ambiguous():
    cells = ["−0,25", "0,125", "1,200.5", "1.200,5", "1 200,5", "1,200", "n/a"]
    assert list(map(number_in, cells)) == [-0.25, 0.125, 1200.5, 1200.5, 1200.5, None, None]


def test_a_list_of_smiles_strings_has_names_with_blanks(write):
    found = rows(write, "a.smi", "# a comment\nC#N hydrogen cyanide\n\nO\n[CH2] |^3:0| carbene\n")
    assert [row.name for row in found[:2]] == ["hydrogen cyanide", "O"] and "between bars" in found[2].error


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("a,,,", "no SMILES"),
        ("a,O,b.xyz,", "both"),
        ("a,O,,one", "charge"),
        ("a,O,,0.5", "charge"),
        ("1,2-a,O,,0", "more cells"),
    ],
)
def test_a_bad_row_keeps_its_place_and_its_cause(write, line, cause):
    bad, good = rows(write, "a.csv", f"name,smiles,file,charge\n{line}\nb,O\n")
    assert cause in bad.error and not good.error


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "heading"),
        ("a,b\nO,1\n", 'line is "a,b"'),
        ("smiles\n", "no molecule"),
        ("smiles,x,X\nO,1,2\n", "stands twice"),
        ('smiles,x\nO,"1\nN,2\n', "quotation mark"),
        pytest.param("smiles\n" + "O\n" * (MAX_ROWS + 1), "limit", id="too many"),
    ],
)
def test_a_sheet_that_has_no_rows_to_tell_is_refused(write, content, cause):
    with pytest.raises(InputError, match=cause):
        rows(write, "a.csv", content)


def test_records_carry_their_data_and_like_names_are_told_apart(write):
    block = Chem.MolToMolBlock(Chem.MolFromSmiles("C=O"))
    path = write("a.sdf", f"x{block}> <pKa>\n13.3\n\n$$$$\nx{block}$$$$\n{block}$$$$\n")
    sheet = read_sheet([str(path)])
    assert sheet.labels == ["x", "x (2)", "row 3"] and sheet.rows[0].cells == {"pKa": "13.3"}
    with pytest.raises(InputError, match="holds 3 molecules"):
        read_molecule(path)
    assert is_sheet(str(path)) and not is_sheet(str(write("one.sdf", f"{block}$$$$\n")))


def test_a_pattern_of_files_has_their_numbers_in_order(write, tmp_path):
    for name in ("m10.xyz", "m2.xyz", "m[1].xyz"):
        write(name, "")
    assert read_sheet(["m*.xyz"], tmp_path).labels == ["m2", "m10", "m[1]"] and not is_sheet("m[1].xyz", tmp_path)
    with pytest.raises(InputError, match="no file fits"):
        read_sheet(["*.fchk"], tmp_path)


def test_a_pattern_numbers_a_string_and_a_geometry_alike(write):
    pattern = "[O:2]=[C:1][N:3]"
    for source in ("smiles:NC=O", "smiles:O=CN", write("a.xyz", xyz(FORMAMIDE))):
        molecule = read_molecule(source, pattern=pattern)
        assert molecule.symbols == tuple("CONHHH") and molecule.distance(0, 1) < molecule.distance(0, 2)


@pytest.mark.parametrize(("smiles", "codes"), [("NCCN", []), ("NCC(C)N", ["ambiguous-pattern"])])
def test_only_matches_that_differ_are_warned_of(smiles, codes):
    with collected_notices() as notices:
        read_molecule(f"smiles:{smiles}", pattern="[NH2]C")
    assert [notice.code for notice in notices] == ["xtb-geometry", *codes, "pattern-atoms"]


def test_a_geometry_tells_like_molecules_apart(write):
    with collected_notices() as notices:
        read_molecule(write("a.xyz", xyz(WATER_DIMER)), pattern="[O:1]")
    assert notices[0].code == "ambiguous-pattern"


def test_a_record_s_own_bonds_serve_a_pattern(write):
    file = write("a.mol", Chem.MolToMolBlock(Chem.MolFromSmiles("[CH2]C=C")))
    with collected_notices() as notices:
        read_molecule(file, pattern="[CH2:1]=C")
    assert "which were C3," in notices[-1]


@pytest.mark.parametrize(("pattern", "cause"), [("[N", "not a SMARTS"), ("[N:1][C:3]", "1, 2, 3"), ("S", "not in it")])
def test_a_pattern_that_cannot_serve_is_refused(pattern, cause):
    with pytest.raises(InputError, match=cause):
        read_molecule("smiles:NC=O", pattern=pattern)


def test_a_file_s_density_follows_its_atoms(tmp_path):
    field = scf.RHF(to_pyscf(build(FORMAMIDE), "6-31g*")).run()
    molden.from_scf(field, str(path := tmp_path / "a.molden"))
    density = parse_density(path.read_text(), "a.molden", pattern="O=CN")
    turned, plain = ANALYSIS.call(Subject.of_density(density), {}), resonance(field)
    assert turned.properties.iao_charges == pytest.approx(plain.properties.iao_charges[[2, 1, 0, 3, 4, 5]], abs=1e-6)
    assert np.allclose(turned.systems[0].weights, plain.systems[0].weights, atol=1e-5)
