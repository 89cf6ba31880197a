"""What a drawing leaves out, and that its labels can be read."""

import base64
import re
from functools import cache

import numpy as np
import pytest
from matplotlib.path import Path
from mesomer import read_molecule, resonance, to_pyscf, valence_bond
from mesomer.chemistry.drawing.lettering import clear_parts
from mesomer.chemistry.drawing.skeleton import lay_out
from mesomer.chemistry.drawing.structures import draw_resonance, draw_weighted
from mesomer.chemistry.drawing.style import Style
from mesomer.core.notices import collected_notices
from mesomer.io.embedding.tight_binding import has_tight_binding

needs_tblite = pytest.mark.skipif(not has_tight_binding(), reason="tblite has no wheel for this platform")
QUICK = ("--functional", "hf", "--basis", "sto-3g")


@cache
def analysed(smiles):
    with collected_notices():
        molecule = read_molecule(f"smiles:{smiles}")
        return molecule, resonance(to_pyscf(molecule, "sto-3g"), functional="hf").drawn


@cache
def ozone():
    molecule = read_molecule("smiles:[O-][O+]=O")
    return molecule, valence_bond(to_pyscf(molecule, "sto-3g"), active="pi").wave_function.lewis


def texts(figure):
    return [text.get_text() for text in figure.axes[0].texts]


def crossed_labels(figure):
    """The boxes are Matplotlib's, and not those that the drawing goes by."""
    figure.set_dpi(300)
    figure.draw_without_rendering()
    (panel,) = figure.axes
    lines = [Path(line.get_transform().transform(line.get_xydata())) for line in panel.lines]
    boxes = [(text.get_text(), text.get_window_extent()) for text in panel.texts if text.get_text()]
    return [text for text, box in boxes if any(line.intersects_bbox(box, filled=False) for line in lines)]


@pytest.mark.parametrize(
    "smiles",
    [
        "CN(C)/C=C/C=C/C=O",
        "[CH2+]C1CC1",
        "[CH+]1CC2CCC1C2",
        "C1C23CC12C3",
        "CC#CC=O",
        pytest.param("[NH4+].[O-]C=O", marks=needs_tblite),
        pytest.param("C1C[Br+]1", marks=needs_tblite),
    ],
)
def test_no_bond_passes_through_a_label(smiles):
    assert not crossed_labels(draw_resonance(*analysed(smiles), Style(min_weight=3, atom_numbers=True)))


def test_no_long_bond_passes_through_a_label():
    molecule, structures = ozone()
    figure = draw_weighted(molecule, structures, [np.linspace(0.1, 0.2, len(structures))])
    assert any(line.is_dashed() for line in figure.axes[0].lines) and not crossed_labels(figure)


def test_a_line_stops_on_both_sides_of_a_label():
    before, after = clear_parts(np.array([[0.0, 0], [1, 0]]), [np.array([[0.4, -0.1], [0.6, 0.1]])])
    assert [*before[:, 0], *after[:, 0]] == pytest.approx([0, 0.4, 0.6, 1], abs=0.011)


@pytest.mark.parametrize("smiles", ["[CH+]1CC2CCC1C2", "C1C23CC12C3"])
def test_the_atoms_of_a_cage_stand_apart(smiles):
    molecule, systems = analysed(smiles)
    skeleton = lay_out(molecule, [structures[0] for structures, _ in systems])
    points = skeleton.places[list(skeleton.graph)] @ [1, 1j]
    assert np.abs(points[:, None] - points)[np.triu_indices(len(points), 1)].min() > 0.6


def test_a_cation_at_the_end_of_a_chain_is_spelled_out():
    assert {"C", "H₂", "+", "1"} <= set(texts(draw_resonance(*analysed("[CH2+]C1CC1"))))


@pytest.mark.parametrize(("min_weight", "count"), [(None, 3), (0, 4), (0.5, 4), (10, 2), (100, 1)])
def test_light_structures_are_left_out_but_never_the_heaviest(min_weight, count):
    (molecule, structures), weights = ozone(), np.array([0.6, 0.378, 0.015, 0.007])
    style = Style(min_weight=min_weight)
    for figure in (
        draw_resonance(molecule, [(structures[:4], weights)], style),
        draw_weighted(molecule, structures[:4], [weights], (), style),
    ):
        assert [text for text in texts(figure) if "%" in text] == ["60.0%", "37.8%", "1.5%", "0.7%"][:count]


@pytest.mark.parametrize(("atom_numbers", "numbers"), [(None, "123"), (True, "123456"), (False, "")])
def test_the_active_atoms_are_numbered_or_all_or_none(atom_numbers, numbers):
    figure = draw_resonance(*analysed("NC=O"), Style(atom_numbers=atom_numbers))
    assert set(filter(str.isdecimal, texts(figure))) == set(numbers)


def is_grey(svg):
    return all(colour[:2] == colour[2:4] == colour[4:] for colour in re.findall(r": #([0-9a-f]{6})", svg))


@pytest.mark.parametrize(
    "arguments",
    [("resonance", *QUICK), ("blw", *QUICK), ("vb", "--pi", *QUICK[2:]), ("project", "--pi", *QUICK[2:])],
    ids=lambda arguments: arguments[0],
)
def test_the_flags_reach_the_drawing_and_the_page(arguments, command, tmp_path):
    drawing, page = tmp_path / "a.svg", tmp_path / "a.html"
    flags = ("--min-weight", "100", "--no-colour", "--no-atom-numbers", "--draw", drawing, "--report", page)
    assert command(arguments[0], "smiles:C=O", *arguments[1:], *map(str, flags))[0] == 0
    embedded = base64.b64decode(re.search(r'svg\+xml;base64,(.*?)"', page.read_text(encoding="utf-8"))[1]).decode()
    for svg in (drawing.read_text(encoding="utf-8"), embedded):
        assert is_grey(svg) and len(re.findall(r">no\. ", svg)) <= 1
        assert ">O<" in svg and ">1<" not in svg


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--no-colour"], "--no-colour"),
        (["--atom-numbers"], "--atom-numbers"),
        (["--min-weight", "0"], "--draw or --report"),
        (["--min-weight", "nan", "--draw", "a.svg"], "0 to 100"),
        (["--min-weight", "101", "--draw", "a.svg"], "0 to 100"),
    ],
)
def test_a_flag_that_cannot_take_effect_is_refused(flags, cause, command):
    status, output, error = command("resonance", "smiles:C=O", *flags)
    assert status and not output and cause in error and len(error.strip().splitlines()) == 1
