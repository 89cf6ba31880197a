import pytest
from sources import pdb_file, read

CHROMATE = [("Cr", 0, 0, 0), *(("O", 0.953 * x, 0.953 * y, 0.953 * x * y) for x in (1, -1) for y in (1, -1))]
CYANIDE = [("H", 0, 0, -1.07), ("C", 0, 0, 0), ("N", 0, 0, 1.16)]


@pytest.mark.parametrize(
    ("atoms", "names"),
    [
        (CHROMATE, ["CR", " O1", " O2", " O3", " O4"]),
        (CHROMATE, ["CR", "O1", "O2", "O3", "O4"]),
        ([("Fe", 0, 0, 0), ("O", 0, 0, 1.62)], ["FE", " O"]),
        ([("Co", 0, 0, 0), ("C", 0, 0, 1.56)], ["CO", " C"]),
        ([("Kr", 0, 0, 0), ("Ne", 0, 0, 3.6)], ["KR", "NE"]),
        (CYANIDE, [" HG", " CA", " NE"]),
        (CYANIDE, ["HG11", " CR", " NE"]),
        (CYANIDE, ["HE", "CA", "NZ"]),
    ],
    ids=lambda value: "" if isinstance(value[0], tuple) else ",".join(value),
)
def test_an_element_is_read_from_the_name_and_its_column(atoms, names, write):
    assert read(write("a.pdb", pdb_file(atoms, names)))[0].symbols == tuple(atom[0] for atom in atoms)


def test_each_atom_keeps_its_first_location(write):
    def record(name, letter, kind, residue, z):
        return f"HETATM    1 {name:<4}{letter}{kind} A{residue:4}    {0:8.3f}{0:8.3f}{z:8.3f}  1.00  0.00{name:>12}\n"

    rows = [
        *[("F", "A", "HFL", 1, 0), ("F", "B", "HFL", 1, 0.1), ("H", "B", "HFL", 1, 0.9), ("H", "C", "HFL", 1, 1.1)],
        *[("F", "C", "HFL", 2, 3), ("H", "C", "HFL", 2, 3.9), ("CL", "D", "HCL", 2, 3.1), ("H", "D", "HCL", 2, 4.4)],
    ]
    molecule, notices = read(write("a.pdb", "".join(record(*row) for row in rows)), 0)
    assert molecule.symbols == ("F", "H", "F", "H")
    assert molecule.coordinates[:, 2] * 0.529177 == pytest.approx([0, 0.9, 3, 3.9], abs=1e-4)
    assert set(notices) == {"one-of-several-geometries"}
