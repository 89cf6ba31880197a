"""Geometry optimisations in a study."""

import re

import numpy as np
import pytest
import yaml
from mesomer import read_xyz
from mesomer.core.locations import ROOT
from running import run_study

CHEAP = {"level": "rhf", "basis": "sto-3g"}


def height_of_nitrogen(data, write):
    molecule = read_xyz(write("found.xyz", data.xyz.item()))
    nitrogen = molecule.symbols.index("N")
    first, second, third = molecule.coordinates[list(molecule.bond_graph()[nitrogen])] - molecule.coordinates[nitrogen]
    normal = np.cross(second - first, third - first)
    return abs(first @ normal) / np.linalg.norm(normal)


@pytest.mark.filterwarnings("ignore::mesomer.MesomerWarning")
def test_the_manual_s_enamine_becomes_pyramidal_and_is_not_told_to_optimise(write, tmp_path):
    text = re.search(r"relax\.yaml.*?```yaml\n(.*?)```", (ROOT / "docs/studies.md").read_text("utf-8"), re.DOTALL)[1]
    found = run_study(yaml.safe_load(text)["calculations"]["amine"] | CHEAP, tmp_path)
    assert height_of_nitrogen(found, write) > 0.5
    assert (found.warnings.item(), len(found.remarks.item().splitlines())) == ("", 1) and "N3" in found.remarks.item()


def test_a_file_keeps_its_symmetry_and_the_frequencies_show_the_saddle_point(write, tmp_path):
    flat = {"atoms": "N 0 0 0; H 1 0 0; H -0.5 0.866 0; H -0.5 -0.866 0"}
    found = run_study({"method": "optimise", "molecule": flat} | CHEAP, tmp_path)
    assert height_of_nitrogen(found, write) < 1e-3
    assert run_study({"method": "enthalpy", "molecule": "found.xyz"} | CHEAP, tmp_path).warning_codes == "saddle-point"
