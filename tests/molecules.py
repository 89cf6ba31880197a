"""Geometries for the tests, in angstrom."""

from dataclasses import replace

import numpy as np
from mesomer.io.xyz import parse_xyz
from scipy.spatial.transform import Rotation

WATER = "O 0 0 0.1173; H 0 0.7572 -0.4692; H 0 -0.7572 -0.4692"
OZONE = "O 0 0 0; O 0 1.0885 0.6672; O 0 -1.0885 0.6672"
ETHENE = "C 0 0 .6695; C 0 0 -.6695; H 0 .9289 1.2321; H 0 -.9289 1.2321; H 0 .9289 -1.2321; H 0 -.9289 -1.2321"
ALLYL = "C 0 1.23 -.2; C 0 0 .44; C 0 -1.23 -.2; H 0 0 1.53; H 0 2.16 .36; H 0 1.3 -1.28; H 0 -2.16 .36; H 0 -1.3 -1.28"
FORMAMIDE = "N -1.13 .17 0; C .15 -.38 0; O 1.18 .26 0; H -1.2 1.18 0; H -1.96 -.39 0; H .11 -1.49 0"
WATER_DIMER = "O -1.55 -.11 0; H -1.93 .76 0; H -.6 .04 0; O 1.35 .11 0; H 1.68 -.37 -.76; H 1.68 -.37 .76"
METHANOL = "C -.047 .663 0; O -.047 -.755 0; H -1.086 .976 0; H .438 1.071 .889; H .438 1.071 -.889; H .861 -1.056 0"
ETHYLAMMONIUM = (
    "N 1.23 -.26 0; C .02 .62 0; C -1.25 -.21 0; H 1.24 -.86 .83; H 1.24 -.86 -.83; H 2.1 .28 0; H .09 1.25 .89; "
    "H .09 1.25 -.89; H -1.32 -.84 .89; H -1.32 -.84 -.89; H -2.12 .46 0"
)


def build(atoms, charge=0, multiplicity=None):
    return parse_xyz(atoms.replace(";", "\n"), "test", charge, multiplicity, "angstrom")


def diatomic(first, second, distance, charge=0, multiplicity=None):
    return build(f"{first} 0 0 0; {second} 0 0 {distance}", charge, multiplicity)


def xyz(atoms):
    lines = [line.strip() for line in atoms.split(";")]
    return "\n".join([str(len(lines)), "a test", *lines]) + "\n"


def scrambled(molecule, seed):
    """Return the molecule turned, shifted and reordered, and the old index of each new atom."""
    random = np.random.default_rng(seed)
    order = random.permutation(len(molecule.symbols))
    coordinates = Rotation.random(rng=random).apply(molecule.coordinates[order]) + random.normal(size=3)
    return replace(molecule, symbols=tuple(molecule.symbols[old] for old in order), coordinates=coordinates), order


def benzyne(second, multiplicity=1):
    """Return benzene without the hydrogens of its first carbon and of carbon number ``second``."""
    turns = np.radians(60 * np.arange(6))
    carbons = [f"C {1.39 * np.cos(turn)} {1.39 * np.sin(turn)} 0" for turn in turns]
    hydrogens = [f"H {2.47 * np.cos(turn)} {2.47 * np.sin(turn)} 0" for turn in np.delete(turns, [0, second - 1])]
    return build("; ".join(carbons + hydrogens), 0, multiplicity)


def turned(molecule, seed):
    return replace(molecule, coordinates=Rotation.random(rng=seed).apply(np.array(molecule.coordinates)))
