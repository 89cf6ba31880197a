"""The molecules of the survey. Their geometries are idealised from usual bond lengths, in angstrom."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from mesomer import Molecule, read_xyz
from mesomer.core.locations import CONFIG
from mesomer.core.units import ANGSTROM

Atoms = list[tuple[str, tuple[float, float, float]]]


@dataclass(frozen=True)
class Case:
    kind: str
    name: str
    molecule: Molecule
    active: str
    basis: str


def line(*parts: str | float) -> Atoms:
    """Return a linear molecule from its atoms and the distances between them."""
    heights = np.cumsum([0, *parts[1::2]])
    return [(str(symbol), (0, 0, height)) for symbol, height in zip(parts[::2], heights, strict=True)]


def cone(symbol: str, count: int, length: float, angle: float, height: float = 0, turn: float = 0) -> Atoms:
    """Return atoms round the z axis, at ``angle`` degrees from it as seen from ``height``."""
    radius, rise = length * np.sin(np.radians(angle)), length * np.cos(np.radians(angle))
    turns = np.radians(turn + 360 * np.arange(count) / count)
    return [(symbol, (radius * np.cos(phi), radius * np.sin(phi), height + rise)) for phi in turns]


def centre(symbol: str, ligand: str, count: int, length: float, angle: float) -> Atoms:
    return line(symbol) + cone(ligand, count, length, angle)


def axial(middle: str, end: str, length: float) -> Atoms:
    """Return a centre, with an atom above it and one below."""
    return [(middle, (0, 0, 0)), (end, (0, 0, length)), (end, (0, 0, -length))]


def methyl(symbol: str, length: float, middle: str = "C", ligand: str = "H", side: float = 1.09) -> Atoms:
    return line(middle, length, symbol) + cone(ligand, 3, side, 109.47)


def two_ends(first: str, length: float, second: str, count: int, side: float, angle: float, turn: float) -> Atoms:
    return (
        line(first, length, second) + cone("H", count, side, angle) + cone("H", count, side, 180 - angle, length, turn)
    )


def ring(symbols: str, side: float, hydrogens: int = 1) -> Atoms:
    count = len(symbols.split())
    radius = side / (2 * np.sin(np.pi / count))
    atoms = [(s, place) for s, (_, place) in zip(symbols.split(), cone("X", count, radius, 90), strict=True)]
    outward, rises = (1.08, [0]) if hydrogens == 1 else (0.6, [0.91, -0.91])
    return atoms + [
        ("H", (x * (1 + outward / radius), y * (1 + outward / radius), rise))
        for symbol, (x, y, _) in atoms
        for rise in rises
        if symbol in ("C", "Si", "B")
    ]


def case(kind: str, name: str, atoms: Atoms | str, active: str, charge: int = 0, spin: int | None = None) -> Case:
    if isinstance(atoms, str):
        molecule = read_xyz(CONFIG / "geometries" / f"{atoms}.xyz", charge or None, spin)
    else:
        symbols, places = zip(*atoms, strict=True)
        molecule = Molecule(symbols, np.array(places, dtype=float) * ANGSTROM, charge, spin)
    return Case(kind, name, molecule, active, "6-31g*" if max(molecule.numbers) <= 18 else "def2-svp")


ETHENE, ETHANE = two_ends("C", 1.33, "C", 2, 1.08, 121.5, 0), two_ends("C", 1.53, "C", 3, 1.09, 111, 60)
METHANE, WATER, AMMONIA = methyl("H", 1.09), centre("O", "H", 2, 0.96, 52.3), centre("N", "H", 3, 1.01, 112)
FORMALDEHYDE = line("C", 1.21, "O") + cone("H", 2, 1.11, 122)
ALLENE = line("C", 1.31, "C", 1.31, "C") + cone("H", 2, 1.08, 121) + cone("H", 2, 1.08, 59, 2.62, 90)
PROPELLANE = [
    ("C", (0, 0, 0.8)),
    ("C", (0, 0, -0.8)),
    *cone("C", 3, 1.3, 90),
    *cone("H", 3, 2.09, 90, turn=26),
    *cone("H", 3, 2.09, 90, turn=-26),
]
WATER_DIMER = [
    ("O", (0, 0, 0)),
    ("H", (0, 0, 0.97)),
    ("O", (0, 0, 2.92)),
    ("H", (0.93, 0, -0.24)),
    ("H", (-0.49, 0.76, 3.24)),
    ("H", (-0.49, -0.76, 3.24)),
]

CASES = {
    "σ bonds": [
        ("H2", line("H", 0.74, "H"), "1-2"),
        ("LiH", line("Li", 1.6, "H"), "1-2"),
        ("Li2", line("Li", 2.67, "Li"), "1-2"),
        ("HF", line("F", 0.92, "H"), "1-2"),
        ("F2", line("F", 1.41, "F"), "1-2"),
        ("NaCl", line("Na", 2.36, "Cl"), "1-2"),
        ("OH-", line("O", 0.97, "H"), "1-2", -1),
        ("water", WATER, "1-2 1-3"),
        ("H2S", centre("S", "H", 2, 1.34, 46), "1-2 1-3"),
        ("ammonia", AMMONIA, "1-2 1-3 1-4"),
        ("H3O+", centre("O", "H", 3, 0.98, 106), "1-2 1-3", 1),
        ("NH4+", methyl("H", 1.03, "N", "H", 1.03), "1-2", 1),
        ("BH4-", methyl("H", 1.24, "B", "H", 1.24), "1-2 1-3", -1),
        ("methane", METHANE, "1-2 1-3 1-4 1-5"),
        ("BeH2", axial("Be", "H", 1.33), "1-2 1-3"),
        ("MgH2", axial("Mg", "H", 1.7), "1-2 1-3"),
        ("BF3", centre("B", "F", 3, 1.31, 90), "1-2"),
        ("ethane", ETHANE, "1-2 1-3"),
        ("CH3F", methyl("F", 1.38), "1-2"),
        ("CH3Li", methyl("Li", 1.98), "1-2"),
        ("SiH3F", methyl("F", 1.6, "Si", "H", 1.47), "1-2"),
        ("H2O2", "survey/H2O2", "1-2"),
        ("hydrazine", "survey/N2H4", "1-2"),
    ],
    "multiple bonds": [
        ("ethene", ETHENE, "1=2"),
        ("ethyne", line("H", 1.06, "C", 1.2, "C", 1.06, "H"), "2#3"),
        ("N2", line("N", 1.1, "N"), "1#2"),
        ("P2", line("P", 1.89, "P"), "1#2"),
        ("CO", line("C", 1.13, "O"), "1#2"),
        ("CN-", line("C", 1.18, "N"), "1#2", -1),
        ("NO+", line("N", 1.06, "O"), "1#2", 1),
        ("HCN", line("H", 1.07, "C", 1.16, "N"), "2#3"),
        ("CS", line("C", 1.53, "S"), "1#2"),
        ("formaldehyde", FORMALDEHYDE, "1=2"),
        ("thioformaldehyde", line("C", 1.61, "S") + cone("H", 2, 1.09, 122), "1=2"),
        ("CH2NH2+", two_ends("C", 1.28, "N", 2, 1.05, 120, 0), "1=2", 1),
        ("aminoborane", two_ends("B", 1.39, "N", 2, 1.1, 121, 0), "1=2"),
        ("disilene", two_ends("Si", 2.15, "Si", 2, 1.48, 122, 0), "1=2"),
        ("allene", ALLENE, "1=2 2=3"),
        ("singlet O2", line("O", 1.22, "O"), "1#2", 0, 1),
    ],
    "π systems": [
        ("CO2", line("O", 1.16, "C", 1.16, "O"), "pi2"),
        ("N2O", line("N", 1.13, "N", 1.18, "O"), "pi2"),
        ("azide", line("N", 1.18, "N", 1.18, "N"), "pi2", -1),
        ("NO2+", line("O", 1.12, "N", 1.12, "O"), "pi2", 1),
        ("allene", ALLENE, "pi"),
        ("ketene", line("C", 1.31, "C", 1.16, "O") + cone("H", 2, 1.08, 119), "pi2"),
        ("diazomethane", "dipoles/diazonium_CH2", "pi2"),
        ("ozone", "dipoles/O3", "pi"),
        ("nitrate", centre("N", "O", 3, 1.25, 90), "pi", -1),
        ("allyl cation", "allyl/cation", "pi"),
        ("butadiene", "butadiene", "pi"),
        ("C3H3+", ring("C C C", 1.37), "pi", 1),
        ("C5H5-", ring("C C C C C", 1.41), "pi", -1),
    ],
    "lone pairs": [
        ("formamide", "york1995/CH3NO", "1=2 3:"),
        ("formaldehyde", FORMALDEHYDE, "1=2 2:"),
        ("water", WATER, "1-2 1-3 1:"),
        ("water, both pairs", WATER, "1-2 1-3 1: 1:"),
        ("ammonia", AMMONIA, "1-2 1:"),
        ("methyl anion", centre("C", "H", 3, 1.11, 111), "1-2 1:", -1),
        ("singlet CH2", centre("C", "H", 2, 1.11, 51), "1-2 1-3 1:"),
        ("methanol", "york1995/CH3OH", "1-2 2:"),
    ],
    "radicals": [
        ("H2+", line("H", 1.06, "H"), "1-2", 1),
        ("He2+", line("He", 1.08, "He"), "1-2", 1),
        ("F2-", line("F", 1.93, "F"), "1-2", -1),
        ("Cl2-", line("Cl", 2.6, "Cl"), "1-2", -1),
        ("OH", line("O", 0.97, "H"), "1-2 1."),
        ("BeH", line("Be", 1.34, "H"), "1-2"),
        ("MgH", line("Mg", 1.73, "H"), "1-2 1."),
        ("methyl", centre("C", "H", 3, 1.08, 90), "1-2"),
        ("NH2", centre("N", "H", 2, 1.02, 51.7), "1-2 1-3 1."),
        ("triplet CH2", centre("C", "H", 2, 1.08, 67), "1-2 1-3 1. 1.", 0, 3),
        ("triplet NH", line("N", 1.04, "H"), "1-2", 0, 3),
        ("O2", line("O", 1.21, "O"), "1#2", 0, 3),
        ("O2, σ alone", line("O", 1.21, "O"), "1-2", 0, 3),
        ("superoxide", line("O", 1.35, "O"), "1#2", -1),
        ("NO", line("N", 1.15, "O"), "1#2"),
        ("CN", line("C", 1.17, "N"), "1#2 1."),
        ("ethene cation", ETHENE, "1=2", 1),
        ("triplet ethene, twisted", two_ends("C", 1.46, "C", 2, 1.08, 121.5, 90), "1. 2.", 0, 3),
        ("singlet ethene, twisted", two_ends("C", 1.46, "C", 2, 1.08, 121.5, 90), "1=2"),
        ("allyl", "allyl/radical", "pi"),
        ("N2H6+", two_ends("N", 2.17, "N", 3, 1.02, 102, 60), "1-2", 1),
    ],
    "three centres": [
        ("F3-", line("F", 1.74, "F", 1.74, "F"), "1-2 2-3", -1),
        ("Cl3-", line("Cl", 2.31, "Cl", 2.31, "Cl"), "1-2 2-3", -1),
        ("FHF-", line("F", 1.14, "H", 1.14, "F"), "1-2 2-3", -1),
        ("H3", line("H", 0.93, "H", 0.93, "H"), "1-2 2-3"),
        ("H3+", cone("H", 3, 0.505, 90), "1-2 2-3 1-3", 1),
        ("H3-", line("H", 1.06, "H", 1.06, "H"), "1-2 2-3", -1),
        ("CH3-H-H", line("C", 1.4, "H", 0.9, "H") + cone("H", 3, 1.08, 103.5), "1-2 2-3"),
        ("F-CH3-F-", axial("C", "F", 1.82) + cone("H", 3, 1.07, 90), "1-2 1-3", -1),
        ("Cl-CH3-Cl-", "transition_states/sn2", "1-2 2-3"),
        ("SiH5-", axial("Si", "H", 1.62) + cone("H", 3, 1.53, 90), "1-2 1-3", -1),
        ("PH3F2", axial("P", "F", 1.66) + cone("H", 3, 1.4, 90), "1-2 1-3"),
        ("ClF3", [*axial("Cl", "F", 1.7), ("F", (1.6, 0, 0))], "1-2 1-3"),
        (
            "B2H7-",
            axial("H", "B", 1.3) + cone("H", 3, 1.21, 76, 1.3) + cone("H", 3, 1.21, 104, -1.3, 60),
            "1-2 1-3",
            -1,
        ),
    ],
    "rings": [
        ("cyclopropane", ring("C C C", 1.51, 2), "1-2"),
        ("cyclopropane, all", ring("C C C", 1.51, 2), "1-2 2-3 3-1"),
        ("oxirane", ring("O C C", 1.45, 2), "1-2 1-3"),
        ("cyclobutane", ring("C C C C", 1.55, 2), "1-2"),
        ("propellane", PROPELLANE, "1-2"),
        ("P4", [("P", (0, 0, 1.8)), *cone("P", 3, 1.273, 90)], "1-2"),
        ("C3H3+", ring("C C C", 1.37), "1-2 pi", 1),
    ],
    "dative and hydrogen bonds": [
        ("H3N-BH3", line("N", 1.66, "B") + cone("H", 3, 1.02, 111) + cone("H", 3, 1.21, 75, 1.66, 60), "1-2"),
        ("H3P-BH3", line("P", 1.94, "B") + cone("H", 3, 1.41, 117) + cone("H", 3, 1.21, 76, 1.94, 60), "1-2"),
        ("OC-BH3", line("B", 1.53, "C", 1.13, "O") + cone("H", 3, 1.21, 104), "1-2"),
        ("H3N-O", methyl("O", 1.38, "N", "H", 1.03), "1-2"),
        ("Li+ NH3", methyl("Li", 1.98, "N", "H", 1.02), "1-2", 1),
        ("water dimer", WATER_DIMER, "1-2 2-3"),
        ("FH-NH3", line("F", 0.95, "H", 1.7, "N") + cone("H", 3, 1.01, 68, 2.65), "1-2 2-3"),
        ("NCH-F-", line("N", 1.16, "C", 1.15, "H", 1.4, "F"), "2-3 4:", -1),
    ],
    "heavy atoms": [
        ("KH", line("K", 2.24, "H"), "1-2"),
        ("HBr", line("Br", 1.41, "H"), "1-2"),
        ("HI", line("I", 1.61, "H"), "1-2"),
        ("I2", line("I", 2.67, "I"), "1-2"),
        ("CsF", line("Cs", 2.35, "F"), "1-2"),
        ("KrF2", line("F", 1.88, "Kr", 1.88, "F"), "1-2 2-3"),
        ("XeF2", line("F", 1.98, "Xe", 1.98, "F"), "1-2 2-3"),
        ("I3-", line("I", 2.93, "I", 2.93, "I"), "1-2 2-3", -1),
        ("SnH4", methyl("H", 1.7, "Sn", "H", 1.7), "1-2"),
        ("PbO", line("Pb", 1.92, "O"), "1#2"),
        ("iodoethyne", line("C", 1.2, "C", 1.99, "I") + cone("H", 1, 1.06, 180), "1#2"),
    ],
    "transition metals": [
        ("ScH2+", centre("Sc", "H", 2, 1.75, 53), "1-2 1-3", 1),
        ("TiH4", methyl("H", 1.7, "Ti", "H", 1.7), "1-2"),
        ("CrH", line("Cr", 1.66, "H"), "1-2", 0, 6),
        ("MnH", line("Mn", 1.73, "H"), "1-2", 0, 7),
        ("CuH", line("Cu", 1.46, "H"), "1-2"),
        ("CuCl2-", axial("Cu", "Cl", 2.11), "1-2 1-3", -1),
        ("ZnH2", axial("Zn", "H", 1.53), "1-2 1-3"),
        ("ScN", line("Sc", 1.69, "N"), "1#2"),
        ("ScCH2+", line("C", 1.95, "Sc") + cone("H", 2, 1.1, 124), "1=2", 1),
        ("PdCO", line("Pd", 1.85, "C", 1.14, "O"), "1-2"),
        ("Au2", line("Au", 2.47, "Au"), "1-2"),
        ("PtH2", centre("Pt", "H", 2, 1.52, 43), "1-2 1-3"),
        ("ScH+", line("Sc", 1.8, "H"), "1-2", 1),
        ("TiH+", line("Ti", 1.73, "H"), "1-2", 1, 3),
        ("VH+", line("V", 1.66, "H"), "1-2", 1, 4),
        ("MnH+", line("Mn", 1.62, "H"), "1-2", 1, 6),
        ("FeH+", line("Fe", 1.6, "H"), "1-2", 1, 5),
        ("CoH", line("Co", 1.53, "H"), "1-2", 0, 3),
        ("NiH", line("Ni", 1.47, "H"), "1-2"),
        ("PdH", line("Pd", 1.53, "H"), "1-2"),
        ("AgH", line("Ag", 1.62, "H"), "1-2"),
        ("CuCH3", methyl("Cu", 1.88), "1-2"),
        ("ZnCH3+", methyl("Zn", 1.96), "1-2", 1),
        ("ScO", line("Sc", 1.67, "O"), "1#2"),
        ("TiO", line("Ti", 1.62, "O"), "1#2", 0, 3),
        ("VN", line("V", 1.57, "N"), "1#2", 0, 3),
    ],
}


def cases() -> Iterator[Case]:
    for kind, rows in CASES.items():
        yield from (case(kind, *row) for row in rows)
