from importlib import import_module
from inspect import signature

import pytest
from mesomer.io.yaml import read_yaml
from mesomer.runner.requests import PAPER_FOLDER, papers


@pytest.mark.parametrize("paper", papers())
def test_the_sections_use_exactly_the_calculations_of_their_paper(paper):
    sections = import_module(f"mesomer.reproduce.papers.{paper}.paper").SECTIONS
    used = {name for section in sections for name in signature(section).parameters}
    assert used == set(read_yaml(PAPER_FOLDER / f"{paper}.yaml").data["calculations"])
