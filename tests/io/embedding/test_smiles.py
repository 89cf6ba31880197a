"""The geometry of a SMILES string."""

import numpy as np
import pytest
from mesomer.core.units import ANGSTROM
from mesomer.io.embedding import embed as embedding
from mesomer.io.embedding.tight_binding import has_tight_binding
from scipy.spatial.distance import pdist
from sources import read

needs_tblite = pytest.mark.skipif(not has_tight_binding(), reason="tblite has no wheel for this platform")


def thickness(molecule):
    return np.abs(molecule.coordinates[:, 2]).max()


def test_a_smiles_string_says_where_its_geometry_comes_from_and_how_it_counts():
    molecule, notices = read("smiles:NC=O")
    assert notices.keys() == {"xtb-geometry", "atom-numbers"} and "N1 (H4 H5), C2 (H6), O3" in notices["atom-numbers"]
    assert set(molecule.bond_graph().edges) == {(0, 1), (1, 2), (0, 3), (0, 4), (1, 5)}
    assert thickness(molecule) < 1e-2


@pytest.mark.parametrize(
    ("smiles", "charge", "unpaired", "length"),
    [("O=C=O", 0, 0, 1.16), ("[O-][O+]=O", 0, 0, 1.27), ("[CH2]C=C", 0, 1, 1.39), ("[cH-]1cccc1", -1, 0, 1.41)],
)
@pytest.mark.parametrize("installed", {False, has_tight_binding()})
def test_equivalent_bonds_come_out_equal_and_near_their_measured_length(
    smiles, charge, unpaired, length, installed, monkeypatch
):
    monkeypatch.setattr(embedding, "has_tight_binding", lambda: installed)
    molecule, notices = read(f"smiles:{smiles}")
    assert (molecule.charge, molecule.unpaired) == (charge, unpaired)
    assert molecule.distance(0, 1) == pytest.approx(molecule.distance(1, 2), abs=2e-3)
    assert molecule.distance(0, 1) / ANGSTROM == pytest.approx(length, abs=0.09)
    assert thickness(molecule) < 2e-2
    assert ("force-field-geometry" in notices) != installed


@needs_tblite
@pytest.mark.parametrize(
    "forms",
    [
        "C=[N+]=[N-] [CH2-][N+]#N",
        "CCC(=O)[CH-]C CCC([O-])=CC",
        "CNC(C)=O C[NH+]=C(C)[O-]",
        "[CH2]c1ccccc1 C=C1C=C[CH]C=C1",
        "CS(=O)CC C[S+]([O-])CC",
        "[S-]C#N [N-]=C=S",
    ],
)
def test_every_resonance_form_gives_one_geometry(forms):
    first, second = (np.sort(pdist(read(f"smiles:{form}")[0].coordinates)) for form in forms.split())
    assert first == pytest.approx(second, abs=1e-3)


@needs_tblite
@pytest.mark.parametrize("smiles", ["[cH+]1cc1", "B1NBNBN1", "Nc1ccccc1", "NC(N)=O"])
def test_a_conjugated_molecule_is_flat(smiles):
    assert thickness(read(f"smiles:{smiles}")[0]) < 2e-3


@needs_tblite
def test_chlorine_dioxide_is_bent_and_ammonia_is_no_plane():
    """The measured angle is 117.4 degrees."""
    molecule = read("smiles:O=Cl[O]")[0]
    assert np.degrees(2 * np.arcsin(molecule.distance(0, 2) / molecule.distance(0, 1) / 2)) == pytest.approx(
        117, abs=10
    )
    assert thickness(read("smiles:N")[0]) > 0.4


def test_each_enantiomer_has_its_own_hand():
    """Seen from the first neighbour, @ puts the other three anticlockwise."""
    for mark, sign in (("@", 1), ("@@", -1)):
        first, _, *others = read(f"smiles:C[C{mark}](F)(Cl)Br")[0].coordinates[:5]
        towards_viewer = np.cross(others[1] - others[0], others[2] - others[0]) @ (first - others[0])
        assert np.sign(towards_viewer) == sign


@needs_tblite
def test_a_zwitterion_keeps_its_proton():
    molecule, notices = read("smiles:[NH3+]CC(=O)[O-]")
    assert molecule.bond_graph().degree[0] == 4 and "force-field-geometry" in notices


def test_a_long_chain_is_built():
    molecule, _ = read(f"smiles:{'C' * 65}OO")
    assert (molecule.formula, len(molecule.bond_graph().edges)) == ("C65H132O2", 198)
