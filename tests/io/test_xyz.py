import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mesomer.core.errors import InputError
from mesomer.io.xyz import format_xyz, parse_xyz, read_xyz
from molecules import WATER, build, xyz

CLEAN = xyz(WATER)
AS_SAVED = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "code page": CLEAN.replace("a test", "Ångström").encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "tabs": CLEAN.replace(" ", "\t"),
    "commas": CLEAN.replace(" ", ","),
    "lower case": CLEAN.lower(),
    "blank lines": "\n" + CLEAN.replace("\n", "\n\n"),
    "empty comment": CLEAN.replace("a test", ""),
    "no comment": CLEAN.replace("a test\n", ""),
    "numeric comment": CLEAN.replace("a test", "-76"),
    "no header": CLEAN.split("\n", 2)[2],
    "atomic numbers": CLEAN.replace("O ", "8 ").replace("H ", "1 "),
    "labels": CLEAN.replace("O ", "O1 ").replace("H ", "H_a "),
    "extra columns": CLEAN.replace("173\n", "173 -0.8 0.0\n").replace("692\n", "692 0.4 x\n"),
    "nuclear charges": CLEAN.replace("O ", "O 8.0 ").replace("H ", "H 1.0 "),
    "fortran": CLEAN.replace("0.1173", "1.173D-01"),
    "typeset minus": CLEAN.replace("-", "\u2212"),
}


@pytest.mark.parametrize("name", AS_SAVED)
def test_a_file_as_people_save_it_gives_the_clean_result(name, write):
    molecule = read_xyz(write("water.xyz", AS_SAVED[name]))
    assert molecule.symbols == ("O", "H", "H")
    assert molecule.coordinates == pytest.approx(build(WATER).coordinates)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("O 0", "0 0"), 'line 3: "0" is not an element. Did you mean "O"'),
        (CLEAN * 2, "line 6: a second frame"),
        (CLEAN.replace("3\n", "4\n", 1), "announces 4 atoms, but 3 follow"),
        (CLEAN.replace("3\n", "2\n", 1), "announces 2 atoms, but 3 follow"),
        (CLEAN.replace("0.1173", "0,1173"), "Use a point for decimals"),
        (CLEAN.replace("0.1173", "nan"), "line 3"),
        (CLEAN.replace("-0.7572", "0.7572"), "atoms 2 and 3 coincide"),
        (xyz("O 0 0 0.22; H 0 1.43 -0.89; H 0 -1.43 -0.89"), "in bohr"),
        ("O 0 0\nH 0 0 1\nH 0 1 0", "line 1: expected an element and three coordinates"),
        (CLEAN.replace("a test", "multiplicity=2"), "multiplicity 2 is impossible with 10 electrons"),
        ("", "no atoms"),
        (b"\x89PNG\0\1\2" * 9, "not a text file"),
    ],
)
def test_a_bad_file_names_its_cause(text, message, write):
    with pytest.raises(InputError, match=message):
        read_xyz(write("bad.xyz", text))


def test_the_comment_line_gives_unit_charge_and_spin():
    molecule = parse_xyz("2\nin Bohr, charge=-1 multiplicity=3\nO 0 0 0\nH 0 0 1.8", "oh")
    assert (molecule.distance(0, 1), molecule.charge, molecule.unpaired) == (1.8, -1, 2)
    again = parse_xyz(format_xyz(molecule, "saved"), "again")
    assert (again.charge, again.unpaired) == (-1, 2)
    assert again.coordinates == pytest.approx(molecule.coordinates)


@settings(max_examples=300)
@given(
    st.lists(
        st.sampled_from(["3", "H", "O", "0", "1.5", "1e999", "-", " ", " ", "\n", ",", "charge=", "²"])
        | st.text(max_size=3)
    )
)
def test_any_text_is_read_or_refused(words):
    try:
        molecule = parse_xyz("".join(words), "fuzz")
    except InputError as error:
        assert "fuzz" in str(error)
    else:
        assert np.isfinite(molecule.coordinates).all()
