"""A user's charge parameters: a YAML file with a line such as ``H: {chi: 4.5, eta: 6.9, zeta: 1.07}`` an element."""

from pathlib import Path

from mesomer.analyses.charges.parameters import checked_overrides
from mesomer.core.errors import located
from mesomer.io.yaml import read_yaml


def read_parameters(path: Path) -> dict[str, dict[str, float]]:
    document = read_yaml(path)
    for label, values in document.data.items() if isinstance(document.data, dict) else ():
        with located(document.place([label])):
            checked_overrides({label: values})
    with located(path):
        return checked_overrides(document.data)
