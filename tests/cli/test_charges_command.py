import json
import subprocess
import sys

import pytest
from molecules import WATER, xyz


def test_json_and_own_parameters(command, write):
    file = write("w.xyz", xyz(WATER))
    status, output, _ = command("charges", file, "--json", "--charge", 1)
    assert (status, sum(json.loads(output)["charges"])) == (0, pytest.approx(1))
    _, output, _ = command("charges", file, "--json", "--parameters", write("p.yaml", "O: {chi: 4.528}"))
    assert json.loads(output)["charges"] == pytest.approx([0, 0, 0], abs=1e-9)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--model", "gce"], "neutral diatomics"),
        (["--model", "qtpi"], 'Did you mean "qtpie"'),
        (["--multiplicity", 2], "impossible"),
    ],
)
def test_bad_input_is_one_line_and_status_2(arguments, message, command, write):
    status, output, error = command("charges", write("w.xyz", xyz(WATER)), *arguments)
    assert (status, output, error.count("\n")) == (2, "", 1)
    assert message in error


def test_a_runaway_hydride_is_reported_and_can_be_avoided(command, write):
    file = write("lih.xyz", xyz("Li 0 0 0; H 0 0 1.596"))
    assert "[hydrogen-runaway]" in command("charges", file)[2]
    _, output, error = command("charges", file, "--json", "--fixed-hydrogen")
    assert not error
    assert -0.5 < json.loads(output)["charges"][1] < 0


def test_help_imports_nothing_heavy():
    code = "import sys, mesomer.cli.main; print(*{'pyscf', 'xarray', 'matplotlib', 'numpy'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "\n"
