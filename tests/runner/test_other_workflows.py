"""A user's study through plain Snakemake, and mesomer as a rule of another workflow."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from mesomer import InputError
from mesomer.core.locations import ROOT
from mesomer.runner.standalone import PlainRun, job_folder

STUDY = "calculations:\n  quick: {method: qeq, molecules: sheet.csv}\n"
SHEET = "name,smiles,x\nwater,O,1\nbad,N(C,2\nammonia,N,3\n"


def snakemake(folder, *arguments):
    command = [sys.executable, "-m", "snakemake", "--cores", "2", *map(str, arguments)]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


@pytest.mark.usefixtures("without_snakemake")
def test_a_sheet_with_a_bad_row_gives_the_same_table_as_through_the_command(command, write, tmp_path):
    write("sheet.csv", SHEET)
    assert command("run", write("mine.yaml", STUDY), "-o", tmp_path / "ours")[0] == 1
    done = snakemake(tmp_path, "--snakefile", ROOT / "Snakefile", "--config", "study=mine.yaml")
    assert done.returncode == 1 and "bad" in done.stdout, done.stderr
    ours, plain = ((tmp_path / name / "mine/tables/quick.csv").read_text() for name in ("ours", "results"))
    assert ours == plain and ours.count("\n") == 4


def test_a_config_file_may_name_the_study_or_be_it(write, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write("sheet.csv", SHEET)
    write("mine.yaml", STUDY)
    write("config.yaml", "study: mine.yaml")
    for config, file in (({"study": "mine.yaml"}, "config.yaml"), ({"calculations": {}}, "mine.yaml")):
        run = PlainRun(config, ["--configfile", file, "-n", "results/mine"], False, True)
        assert (
            run.aliases == {"results/mine": ["mine/summary.json"]} and job_folder(config) == Path("results").resolve()
        )
    PlainRun({"study": "mine.yaml", "basis": "sto-3g"}, ["-n"], False, True)
    assert "and not: basis" in capsys.readouterr().err
    with pytest.raises(InputError, match="one whole file"):
        PlainRun({"calculations": {}}, ["--config", "calculations={}"], False, True)


def test_the_example_workflow_runs(tmp_path):
    pytest.importorskip("tblite")
    shutil.copy(ROOT / "examples/workflow/Snakefile", tmp_path)
    done = snakemake(tmp_path)
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "most_conjugated.txt").read_text() == "thioformamide\n"
