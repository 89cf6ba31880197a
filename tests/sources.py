"""Small files in the layout of each program."""

from mesomer import read_molecule
from mesomer.core.notices import collected_notices
from mesomer.core.units import ANGSTROM

RULE = " " + "-" * 69 + "\n"
GAUSSIAN_END = " Normal termination of Gaussian 16\n"


def read(source, *state):
    """Return the molecule, and its notices by their codes."""
    with collected_notices() as notices:
        molecule = read_molecule(source, *state)
    return molecule, {notice.code: " ".join(n for n in notices if n.code == notice.code) for notice in notices}


def rows_of(molecule):
    return [
        (symbol, *position) for symbol, position in zip(molecule.symbols, molecule.coordinates / ANGSTROM, strict=True)
    ]


def mol_file(atoms, bonds, dimensions="3D", tail=""):
    rows = [f"{x:10.4f}{y:10.4f}{z:10.4f} {symbol:<3} 0  0" for symbol, x, y, z in atoms]
    counts = f"{len(atoms):3}{len(bonds):3}  0  0  0  0  0  0  0  0999 V2000"
    lines = ["name", f"{'':20}{dimensions}", "", counts, *rows, *(f"{a:3}{b:3}{order:3}  0" for a, b, order in bonds)]
    return "\n".join(lines) + f"\n{tail}M  END\n"


def pdb_file(atoms, names=None, first_charge=""):
    """With ``names``, the column of elements is empty."""
    return "".join(
        f"HETATM{k + 1:5} {names[k] if names else symbol:<4} UNL     1    {x:8.4f}{y:8.4f}{z:8.4f}  1.00  0.00"
        f"{'' if names else symbol:>12}{first_charge * (k == 0)}\n"
        for k, (symbol, x, y, z) in enumerate(atoms)
    )


def mol2_file(atoms, charges):
    rows = [
        f"{k + 1} A{k} {x:.4f} {y:.4f} {z:.4f} {kind} 1 UNL {charges[k]}" for k, (kind, x, y, z) in enumerate(atoms)
    ]
    return f"@<TRIPOS>MOLECULE\nname\n{len(rows)} 0\nSMALL\nUSER_CHARGES\n\n@<TRIPOS>ATOM\n" + "\n".join(rows) + "\n"


def gaussian_output(*geometries, state="Charge =  1 Multiplicity = 2", end=GAUSSIAN_END):
    text = f" Entering Gaussian System\n Symbolic Z-matrix:\n {state}\n \n"
    for molecule in geometries:
        rows = enumerate(zip(molecule.numbers, molecule.coordinates / ANGSTROM, strict=True), 1)
        text += (
            f"{'':25}Standard orientation:\n{RULE} Center Atomic Atomic Coordinates\n Number Number Type X Y Z\n{RULE}"
        )
        text += "".join(f"{k:7}{n:11}{0:12}    {x:12.6f}{y:12.6f}{z:12.6f}\n" for k, (n, (x, y, z)) in rows) + RULE
    return text + end


def orca_output(atoms, charge=1, multiplicity=2, middle=""):
    rows = "".join(f"  {symbol:<3}{x:12.6f}{y:12.6f}{z:12.6f}\n" for symbol, x, y, z in atoms)
    return (
        f"   * O   R   C   A *\n{'-' * 33}\nCARTESIAN COORDINATES (ANGSTROEM)\n{'-' * 33}\n{rows}\n{middle}\n"
        f" Total Charge           Charge          ....    {charge}\n"
        f" Multiplicity           Mult            ....    {multiplicity}\n   ****ORCA TERMINATED NORMALLY****\n"
    )
