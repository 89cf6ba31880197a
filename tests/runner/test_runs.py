"""Whole runs, through Snakemake where that matters."""

import numpy as np
import pytest
from mesomer.io import store
from mesomer.io.csv_files import read_csv

STUDY = """title: <script>alert(1)</script>
calculations:
  "../$(touch x) {a}":
    molecule: {atoms: C 0 0 0; O 0 0 1.13}
    method: qeq
    sweep:
      kind:
        "=1+1": {}
        $soft$: {parameters.O.eta: 7}
"""


def stamps(folder):
    return {path: path.stat().st_mtime_ns for path in folder.glob("_jobs/solve/*.nc")}


def test_a_study_runs_once_grows_and_retries_a_failed_case(command, write, tmp_path):
    folder = tmp_path / "my results"
    status, output, _ = command("run", write("my study.yaml", STUDY), "-o", folder, "-c", 1)
    assert status == 0
    assert str(folder / "report.html") in output
    page, first = (folder / "report.html").read_text(), stamps(folder)
    assert "<script" not in page
    assert "http" not in page.replace("http-equiv", "")
    assert read_csv(folder / "my_study/tables/touch_x_a.csv")[0]["kind"] == "'=1+1"

    written = (folder / "report.html").stat().st_mtime_ns
    assert command("run", tmp_path / "my study.yaml", "-o", folder)[0] == 0
    assert (folder / "report.html").stat().st_mtime_ns == written

    status, output, _ = command(
        "run", write("my study.yaml", STUDY + "        bad: {molecule.charge: 13}"), "-o", folder
    )
    assert status == 1
    assert "kind = bad" in output
    assert first.items() < stamps(folder).items()
    data = store.read(folder / "my_study/data/touch_x_a.nc")
    assert np.isnan(data.charges).all("atom").values.tolist() == [False, False, True]
    assert "valence shell" in data.error.sel(kind="bad").item()

    before, deleted = stamps(folder), next(iter(first))
    deleted.unlink()
    assert command("run", tmp_path / "my study.yaml", "-o", folder)[0] == 1
    rerun = {path for path, stamp in stamps(folder).items() if stamp != before[path]}
    assert rerun == {deleted, *(before.keys() - first.keys())}


@pytest.mark.usefixtures("without_snakemake")
def test_another_study_keeps_the_earlier_report_and_a_lost_table_returns(command, write, tmp_path):
    text = "calculations: {c: {molecule: {atoms: C 0 0 0; O 0 0 1.2}, method: qeq}}"
    assert command("run", write("first.yaml", text), "-o", tmp_path)[0] == 0
    page = (tmp_path / "report.html").read_text()
    (tmp_path / "first/tables/c.csv").unlink()
    assert command("run", write("second.yaml", text), "-o", tmp_path)[0] == 0
    assert (tmp_path / "report_first.html").read_text() == page
    assert command("run", tmp_path / "first.yaml", "-o", tmp_path)[0] == 0
    assert (tmp_path / "first/tables/c.csv").is_file()


def test_bad_input_starts_nothing(command, write, tmp_path):
    status, _, error = command("run", write("s.yaml", STUDY.replace("qeq", "qqe")), "-o", tmp_path / "out")
    assert (status, error.count("\n")) == (2, 1)
    assert not (tmp_path / "out").exists()


def test_a_paper_with_other_settings_says_so(command, write, tmp_path):
    study = write("mine.yaml", "paper: morales2009\ncalculations: {hf_gvb: {basis: 6-31g}}")
    assert command("run", study, "-o", tmp_path / "out", "--", "-n")[0] == 0
    status, _, error = command(
        "run", write("bad.yaml", "paper: morales2009\ncalculations: {hf_gbv: {}}"), "-o", tmp_path
    )
    assert status == 2
    assert 'Did you mean "hf_gvb"' in error


@pytest.mark.usefixtures("without_snakemake")
def test_a_paper_end_to_end(command, tmp_path):
    status, output, _ = command("reproduce", "quick", "morales2009", "-o", tmp_path)
    assert status == 0
    assert "This machine reproduced" in output
    rows = {row["id"]: row for row in read_csv(tmp_path / "scorecard.csv")}
    row = rows["morales2009/text/HF/ce_charge"]
    stored = store.read(tmp_path / row["source"]).charges.sel(hydrogen_iteration="true", distance=0.9171, atom="H2")
    assert (row["status"], float(row["computed"])) == ("agrees", pytest.approx(float(stored)))
    assert rows["york1995/table1/H2O/alpha"]["status"] == "missing"
    assert (tmp_path / "morales2009/figures/fig1.png").is_file()


def test_snakemake_s_only_lint_is_the_one_that_the_manual_explains(command, write, tmp_path):
    study = write("s.yaml", "calculations: {c: {molecule: {atoms: C 0 0 0; O 0 0 1.2}, method: qeq}}")
    _, output, error = command("run", study, "-o", tmp_path, "--", "--lint", "--config", "basis=sto-3g")
    lints = {line.strip() for line in (output + error).splitlines() if line.startswith("    * ")}
    assert lints == {"* Specify a conda environment or container for each rule.:"}
    assert "does not read --config: basis" in error
