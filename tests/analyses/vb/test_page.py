"""Drawings, the page of one calculation, and a result in a notebook."""

import base64
import json
import re
import subprocess
import sys
from html.parser import HTMLParser

import numpy as np
import pytest
from matplotlib.patches import Circle
from mesomer import read_xyz, to_pyscf, valence_bond
from mesomer.analyses.vb.view import VBView
from mesomer.chemistry.drawing.skeleton import lay_out
from mesomer.chemistry.drawing.structures import draw, equivalent_drawings
from mesomer.core.locations import ROOT
from mesomer.runner.report.generic import exhibits
from mesomer.studies.collect import collect
from mesomer.studies.scans import along, charge_dataset
from molecules import OZONE, diatomic, xyz
from scipy.spatial.distance import cdist

GEOMETRIES = ROOT / "config/geometries"
CASES = {
    "formamide": (read_xyz(GEOMETRIES / "york1995/CH3NO.xyz"), "pi"),
    "butadiene": (read_xyz(GEOMETRIES / "butadiene.xyz"), "pi"),
    "sn2": (read_xyz(GEOMETRIES / "transition_states/sn2.xyz"), "1-2 2-3"),
    "n2": (diatomic("N", "N", 1.1), "1#2"),
}


@pytest.fixture(scope="module")
def results():
    return {name: valence_bond(to_pyscf(atoms, "sto-3g"), active=active) for name, (atoms, active) in CASES.items()}


def test_a_drawing_has_every_atom_and_every_valence_electron(results):
    for lewis in results["formamide"].wave_function.lewis:
        (panel,) = draw(CASES["formamide"][0], [lewis], [""]).axes
        assert sorted(text.get_text() for text in panel.texts if text.get_text().isalpha()) == list("CHHHNO")
        dots = sum(isinstance(patch, Circle) and patch.get_fill() for patch in panel.patches)
        assert dots + 2 * len(panel.lines) == 18


@pytest.mark.parametrize("name", ["butadiene", "sn2"])
def test_a_long_bond_passes_no_atom(name, results):
    structures = results[name].wave_function.lewis
    skeleton = lay_out(CASES[name][0], structures)
    (panel,) = draw(CASES[name][0], structures, [""] * len(structures)).axes
    arcs = [line.get_xydata() for line in panel.lines if line.is_dashed()]
    assert arcs
    assert all(
        cdist(arc[len(arc) // 4 : -len(arc) // 4], skeleton.places[list(skeleton.graph)]).min() > 0.4 for arc in arcs
    )


def test_a_transition_state_stays_straight(results):
    places = lay_out(CASES["sn2"][0], results["sn2"].wave_function.lewis).places
    assert places[0] + places[2] == pytest.approx(2 * places[1])


@pytest.mark.parametrize("name", CASES)
def test_the_drawings_are_grouped_as_the_symmetry_groups_the_structures(name, results):
    result = results[name]
    groups = equivalent_drawings(CASES[name][0], result.wave_function.lewis, result.weights["chirgwin_coulson"])
    assert [[index + 1 for index in group] for group in groups[:4]] == result.equivalent_structures[:4]
    weights = result.weights["chirgwin_coulson"]
    captions = [text.get_text() for text in VBView(result).drawing().axes[0].texts if text.get_text().endswith("%")]
    assert captions[1].endswith(f"{100 * weights[groups[1]].sum():.1f}%")


def test_a_result_in_a_notebook_and_as_a_table(results):
    result = results["sn2"]
    picture = base64.b64decode(re.search('base64,(.*?)"', result._repr_html_())[1]).decode()
    assert ">Cl<" in picture and "2 × " in picture
    table, data = result.to_pandas(), result.to_xarray()
    assert table.loc[2, ["structure_label", "weights"]].tolist() == [
        result.structures[1],
        result.weights["chirgwin_coulson"][1],
    ]
    assert data.mulliken_charges.sum() == pytest.approx(-1) and data.dipole.units == "debye"


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for key, value in attributes if key in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_the_page_stands_alone_and_a_users_text_stays_text(command, write, tmp_path):
    name = '<script>{{ 7 * 7 }}"&amp;.gjf'
    source = write(name, "# hf <iframe>\n\nozone\n\n0 1\n" + OZONE.replace("; ", "\n"))
    options = ["--pi", "--basis", "sto-3g", "--solvent", "water", "--diabatic", "1", "--json"]
    status, output, _ = command("vb", source, *options, "--report", tmp_path / "o.html")
    page, data = Page((tmp_path / "o.html").read_text(encoding="utf-8")), json.loads(output)
    assert status == 0 and name in page.text and "<iframe>" in page.text and not page.tags & {"script", "iframe"}
    assert [link[:14] for link in page.links] == ["data:image/svg", "data:image/png"]
    numbers = [
        f"{-data['energy']:.8f}",
        f"{-data['diabatic'][0]['energy']:.8f}",
        f"{data['properties']['bond_orders'][0][1]:.3f}",
    ]
    assert all(
        text in page.text for text in (*numbers, "IEF-PCM", "Tomasi", "van Lenthe", "surface charges of its own")
    )


def test_a_plain_calculation_loads_nothing_that_only_figures_and_other_formats_need(write):
    arguments = ["vb", str(write("h2.xyz", xyz("H 0 0 0; H 0 0 0.7"))), "--bond", "1", "2"]
    code = "import atexit, sys; atexit.register(lambda: print(*sys.modules)); from mesomer.cli.main import main; "
    code += f"main({arguments})"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "pyscf" in loaded
    assert not {"rdkit", "matplotlib", "xarray", "pandas", "jinja2", "pyscf.solvent", "pyscf.dft"}.intersection(loaded)


def test_a_scan_over_methods_draws_only_the_cases_that_have_structures(results):
    scan = {"bond": [1, 2], "distances": [1.1]}
    cases = [along([point], scan) for point in (charge_dataset(CASES["n2"][0], np.zeros(2)), results["n2"].to_xarray())]
    data = collect([("method", ["qeq", "vbscf"])], [{}, {}], cases)
    (caption,) = [exhibit.caption for exhibit in exhibits("c", "c", data) if "_structures" in exhibit.name]
    assert "vbscf" in caption


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("smiles:N", "--active", "1: 1-2"), ["The geometry ", "kept the inactive orbitals off"]),
        (("smiles:O", "--bond", 1, 2, "--method", "d-bovb"), ["delocalised while all the other", "tethered"]),
        (("smiles:[H][H]", "--bond", 1, 2, "--method", "vb-pdft"), ["by Libxc", "SoftwareX"]),
        (
            ("smiles:[H][H]", "--bond", 1, 2, "--method", "vb-qmc", "--samples", 1000, "--no-jastrow"),
            ["by pyqmc", "Wheeler"],
        ),
    ],
)
def test_the_paragraph_of_methods_names_all_that_moved_the_numbers(arguments, words, command, tmp_path):
    assert command("vb", *arguments, "--basis", "sto-3g", "--report", tmp_path / "a.html")[0] == 0
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert [word for word in words if word not in page] == []
