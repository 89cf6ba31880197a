"""Runs in which a case kills its process, its job or the whole run, and dry runs."""

import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
from mesomer.io import store
from mesomer.runner.arguments import intent_of
from mesomer.runner.plan import Plan
from mesomer.runner.requests import study_request

STUDY = "calculations: {c: {molecule: {atoms: C 0 0 0; O 0 0 1.2}, method: qeq, sweep: {parameters.O.chi: %s}}}"
# Python runs this as each process starts. A worker's QEq then does the deed of its case.
SABOTAGE = """
import os, signal, sys, time
if "mesomer.studies.worker" in sys.orig_argv and "solve" in sys.orig_argv[3]:
    from mesomer.analyses.charges import solve
    honest = solve.qeq

    def charges(molecule, parameters, **options):
        exec(%r.get(parameters["O"]["chi"], ""))
        return honest(molecule, parameters, **options)

    solve.qeq = charges
"""


@pytest.fixture
def run(write, tmp_path):
    def run(values, deeds, *arguments):
        write("sitecustomize.py", SABOTAGE % deeds)
        study, path = write("s.yaml", STUDY % values), os.pathsep.join([str(tmp_path), *sys.path])
        command = [sys.executable, "-m", "mesomer", "run", study, "-o", tmp_path / "out", "-c", "1", "--", *arguments]
        environment = os.environ | {"PYTHONPATH": path}
        return subprocess.run(command, env=environment, capture_output=True, text=True, start_new_session=True)

    return run


def files(folder, pattern="**/*"):
    return {path: path.stat().st_mtime_ns for path in folder.glob(pattern)}


def test_a_killed_run_resumes_and_a_dry_run_touches_nothing(run, tmp_path):
    folder = tmp_path / "out"
    assert run([7, 8, 9], {9: "os.killpg(0, signal.SIGKILL)"}).returncode == -9
    finished, everything = files(folder, "_jobs/solve/*.nc"), files(folder)
    assert len(finished) == 2

    rehearsal = run([7, 8, 9, 10], {}, "-np")
    assert (rehearsal.returncode, files(folder)) == (0, everything)
    assert "rule batch" in rehearsal.stdout

    assert run([7, 8, 9, 10], {}, "--until", "collect").returncode == 0
    assert finished.items() < files(folder, "_jobs/solve/*.nc").items()
    assert not list(folder.rglob("*.partial"))


def test_a_case_that_kills_its_process_or_its_job_is_retried_and_loses_nothing_else(run, tmp_path):
    deeds = {
        6: "os.kill(os.getpid(), signal.SIGKILL)",
        7: "if not os.path.exists('once'): open('once', 'w'); raise MemoryError",
        8: "os.kill(os.getppid(), signal.SIGTERM); time.sleep(9)",
    }
    done = run([6, 7, 8, 9], deeds, "--retries", "2")
    data = store.read(tmp_path / "out/s/data/c.nc")
    assert done.returncode == 1
    assert np.isnan(data.charges).all("atom").values.tolist() == [True, False, True, False]
    assert "tried 3 times" in data.error[0].item()
    assert "out of memory" in data.error[0].item()
    assert "out of time" in data.error[2].item()
    assert "out of time" in (tmp_path / "out/report.html").read_text()


@pytest.mark.parametrize("words", ["-n", "-np", "-pn", "-Fn", "--dry-run", "--dryru", "-e dryrun", "--dag"])
def test_every_spelling_of_a_dry_run(words):
    assert intent_of(words.split()).dry_run


def test_a_profile_can_ask_for_a_dry_run_and_other_flags_do_not(write, tmp_path):
    write("config.yaml", "dry-run: true")
    assert intent_of(["--profile", str(tmp_path)]).dry_run
    intent = intent_of(["-p", "--nolock", "-R", "solve"])
    assert (intent.dry_run, intent.forced, intent.keeps_old) == (False, {"solve"}, False)
    assert intent_of(["--rerun-triggers", "mtime"]).keeps_old


def test_a_thousand_cheap_cases_are_a_few_jobs(write):
    plan = Plan([study_request(write("s.yaml", STUDY % list(range(1000))))])
    assert len(plan.steps) < 10
    assert len({job.name for batch in plan.batches.values() for job in batch}) == 1000


def test_a_job_gets_the_threads_that_it_asks_for(command, write, tmp_path, monkeypatch):
    from mesomer.studies.job import Cost
    from mesomer.studies.methods import declared

    monkeypatch.setattr(declared, "Cost", lambda *sizes: Cost(*sizes, threads=8))
    write(
        "sitecustomize.py", SABOTAGE % {7: "print(os.environ['OMP_NUM_THREADS'], os.environ['OPENBLAS_NUM_THREADS'])"}
    )
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(tmp_path), *sys.path]))
    assert command("run", write("s.yaml", STUDY % [7]), "-o", tmp_path, "-c", 2, "--", "--until", "solve")[0] == 0
    assert next(tmp_path.glob("_jobs/solve/*.log")).read_text() == "2 2\n"


def test_ctrl_c_gives_one_line_and_keeps_the_finished_cases(run, tmp_path):
    stopped = run([7, 8], {8: "os.killpg(0, signal.SIGINT); time.sleep(9)"})
    assert (stopped.returncode, stopped.stderr.count("\n")) == (130, 1)
    assert "resume" in stopped.stderr
    assert len(files(tmp_path, "out/_jobs/solve/*.nc")) == 1
    assert not any("Traceback" in log.read_text() for log in tmp_path.glob("out/_jobs/solve/*.log"))


def cut_short(path):
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])


def zero_a_charge(path):
    charge = store.read(path).charges.values.flat[0].tobytes()
    assert charge in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(charge, bytes(len(charge))))


@pytest.mark.usefixtures("without_snakemake")
def test_a_damaged_result_is_calculated_again(command, write, tmp_path):
    folder = tmp_path / "out"
    arguments = ("run", write("s.yaml", STUDY % [7, 8]), "-o", folder)
    assert command(*arguments)[0] == 0
    table, data = folder / "s/tables/c.csv", folder / "s/data/c.nc"
    expected, charges = table.read_text(), store.read(data).charges
    spoiled, spared = sorted(folder.glob("_jobs/solve/*.nc"))
    written = spared.stat().st_mtime_ns

    def assert_recovery():
        assert command(*arguments)[0] == 0
        assert (table.read_text(), spared.stat().st_mtime_ns) == (expected, written)
        assert store.read(data).charges.equals(charges)

    zero_a_charge(spoiled)
    cut_short(data)
    assert_recovery()

    shutil.rmtree(folder / "_jobs/checksums")
    for path in (spoiled, data, folder / "s/summary.json", folder / "_jobs/outcome.json"):
        cut_short(path)
    assert_recovery()


@pytest.mark.usefixtures("without_snakemake")
def test_tables_outlive_a_failure_to_replace_them(command, write, tmp_path, monkeypatch):
    def full_disk(*_):
        raise OSError("No space left on device")

    assert command("run", write("s.yaml", STUDY % [7]), "-o", tmp_path)[0] == 0
    tables = files(tmp_path, "s/tables/*")
    monkeypatch.setattr("mesomer.runner.report.generic.exhibits", full_disk)
    with pytest.raises(OSError, match="No space"):
        command("run", write("s.yaml", STUDY % [8]), "-o", tmp_path)
    assert tables
    assert files(tmp_path, "s/tables/*") == tables
