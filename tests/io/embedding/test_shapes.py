"""The geometries of SMILES strings that a force field cannot build, or that GFN2-xTB rearranges."""

from itertools import combinations

import numpy as np
import pytest
from mesomer.core.errors import InputError
from mesomer.core.units import ANGSTROM
from mesomer.io.embedding import embed as embedding
from mesomer.io.embedding.tight_binding import has_tight_binding
from rdkit import Chem
from rdkit.Chem import rdDepictor
from scipy.spatial.distance import pdist
from sources import read

pytestmark = pytest.mark.skipif(not has_tight_binding(), reason="tblite has no wheel for this platform")
REMARKS = {"xtb-geometry", "atom-numbers", "shape-held", "ion-pair"}


def built(smiles, *state):
    """Return the molecule, and the codes of its warnings."""
    molecule, notices = read(f"smiles:{smiles}", *state)
    return molecule, notices.keys() - REMARKS


def length(molecule, first, second):
    return molecule.distance(first - 1, second - 1) / ANGSTROM


def angle(molecule, first, atom, second):
    one, other = molecule.coordinates[[first - 1, second - 1]] - molecule.coordinates[atom - 1]
    return np.degrees(np.arctan2(np.linalg.norm(np.cross(one, other)), one @ other))


def distances(molecule):
    return np.sort(pdist(molecule.coordinates))


def test_benzyne_has_one_geometry_as_an_alkyne_a_cumulene_and_a_drawing(write):
    molecule, warnings = built("C1=CC#CC=C1")
    assert not warnings and length(molecule, 3, 4) == pytest.approx(1.26, abs=0.03)
    assert distances(molecule) == pytest.approx(distances(built("C1=C=C=CC=C1")[0]), abs=1e-3)
    rdDepictor.Compute2DCoords(table := Chem.MolFromSmiles("C1#CC=CC=C1"))
    drawn, _ = read(write("benzyne.mol", Chem.MolToMolBlock(table)))
    assert distances(drawn) == pytest.approx(distances(molecule), abs=1e-3)


def test_a_ring_that_would_open_is_held_with_a_warning():
    molecule, warnings = built("C1#CCCC1")
    assert warnings == {"bond-held"} and length(molecule, 2, 3) == pytest.approx(length(molecule, 1, 5), abs=1e-3)


def test_a_multiplicity_gives_the_geometry_of_its_state():
    (singlet, _), (triplet, warnings) = built("C=O"), built("C=O", None, 3)
    assert not warnings and length(triplet, 1, 2) > length(singlet, 1, 2) + 0.06


@pytest.mark.parametrize(("smiles", "state"), [("[H][H]", (None, 3)), ("C=O", (1, None))])
def test_the_geometry_of_another_state_is_owned_up_to(smiles, state):
    molecule, warnings = built(smiles, *state)
    assert warnings == {"geometry-of-other-state"}
    assert molecule.coordinates == pytest.approx(built(smiles)[0].coordinates)


def test_a_bromonium_ion_has_two_long_bonds():
    molecule, warnings = built("C1C[Br+]1")
    assert not warnings and length(molecule, 1, 3) == pytest.approx(2.0, abs=0.08)
    assert length(molecule, 1, 3) == pytest.approx(length(molecule, 2, 3), abs=2e-4)


@pytest.mark.parametrize("smiles", ["C1C[Br+]1", "FS(F)(F)F", "[Na+].[Cl-]"])
def test_without_xtb_what_no_force_field_builds_is_refused(smiles, monkeypatch):
    monkeypatch.setattr(embedding, "has_tight_binding", lambda: False)
    with pytest.raises(InputError, match="tblite"):
        built(smiles)


def test_a_file_with_an_impossible_bond_is_refused(write):
    atoms = "C 0 0 0\nBr 0 0 1.04\nH 1.03 0 -0.36\nH -0.51 0.89 -0.36\nH -0.51 -0.89 -0.36\n"
    with pytest.raises(InputError, match="C1 and Br2"):
        read(write("bromomethane.xyz", f"5\n\n{atoms}"))


@pytest.mark.parametrize(
    ("smiles", "new", "alike"),
    [("[CH+]1CC2CCC1C2", (1, 5), [(1, 5), (6, 5)]), ("C1=CC=C[CH+]CC=C1", (5, 7), [(4, 5), (7, 8)])],
)
def test_a_cation_keeps_its_bridge(smiles, new, alike):
    molecule, notices = read(f"smiles:{smiles}")
    assert notices.keys() - REMARKS == {"bond-formed"} and "C{}-C{}".format(*new) in notices["bond-formed"]
    assert length(molecule, *new) < 1.9
    assert length(molecule, *alike[0]) == pytest.approx(length(molecule, *alike[1]), abs=2e-4)


def test_a_diradical_does_not_close_its_ring():
    molecule, warnings = built("[CH2]C[CH2]", None, 1)
    assert warnings == {"force-field-geometry"} and length(molecule, 1, 3) > 2.2


def test_a_bridged_amide_is_pyramidal_and_a_selenoamide_flat():
    molecule, warnings = built("O=C1CC2CCN1CC2")
    assert not warnings and length(molecule, 2, 7) > 1.41
    assert sum(angle(molecule, first, 7, second) for first, second in combinations((2, 6, 8), 2)) < 335
    molecule, warnings = built("NC=[Se]")
    assert not warnings and np.abs(molecule.coordinates[:, 2]).max() < 2e-3
    assert distances(molecule) == pytest.approx(distances(built("[NH2+]=C[Se-]")[0]), abs=1e-3)


@pytest.mark.parametrize(
    ("smiles", "angles", "kinds_of_bond"),
    [
        ("Cl[Zn]Cl", [180], 1),
        ("F[Xe]F", [180], 1),
        ("FCl(F)F", [87, 87, 174], 2),
        ("FS(F)(F)F", [88] * 4 + [102, 173], 2),
        ("F[Xe](F)(F)F", [90] * 4 + [180] * 2, 1),
        ("FP(F)(F)(F)F", [90] * 6 + [120] * 3 + [180], 2),
        ("FS(F)(F)(F)(F)F", [90] * 12 + [180] * 3, 1),
    ],
)
def test_an_atom_has_the_shape_of_the_textbook(smiles, angles, kinds_of_bond):
    molecule, warnings = built(smiles)
    others = [1, *range(3, len(molecule.symbols) + 1)]
    found = sorted(angle(molecule, first, 2, second) for first, second in combinations(others, 2))
    assert not warnings and found == pytest.approx(angles, abs=8)
    steps = np.diff(sorted(length(molecule, 2, other) for other in others))
    assert np.sum(steps > 2e-4) == kinds_of_bond - 1


@pytest.mark.parametrize(("mark", "between_chlorines"), [("SP1", 90), ("SP2", 180)])
def test_a_square_complex_is_the_isomer_that_is_written(mark, between_chlorines):
    molecule, _ = built(f"Cl[Pt@{mark}](Cl)(<-[NH3])<-[NH3]")
    assert angle(molecule, 1, 2, 3) == pytest.approx(between_chlorines, abs=10)


def test_a_double_bond_keeps_its_isomer_without_a_force_field():
    assert length(built("C/C=C\\C=[Se]")[0], 1, 4) < 3.3 < length(built("C/C=C/C=[Se]")[0], 1, 4)


def test_sodium_lies_between_the_oxygens_of_acetate():
    molecule, notices = read("smiles:[Na+].CC(=O)[O-]")
    assert notices.keys() == {"xtb-geometry", "ion-pair", "atom-numbers"}
    assert length(molecule, 1, 4) == pytest.approx(length(molecule, 1, 5), abs=1e-3) and length(molecule, 1, 4) < 2.4


def test_ammonium_formate_keeps_its_proton_however_it_is_typed():
    molecule, warnings = built("[NH4+].[O-]C=O")
    assert warnings == {"bond-held"} and molecule.bond_graph().degree[0] == 4
    assert length(molecule, 2, 3) == pytest.approx(length(molecule, 3, 4), abs=2e-4)
    assert distances(molecule) == pytest.approx(distances(built("[O-][CH+][O-].[NH4+]")[0]), abs=1e-3)


def test_other_parts_are_placed_with_a_warning_unless_they_fly_apart():
    molecule, warnings = built("O.O")
    assert warnings == {"assumed-arrangement"} and length(molecule, 1, 2) == pytest.approx(2.9, abs=0.2)
    with pytest.raises(InputError, match="stay together"):
        built("[Cl-].[Cl-]")
