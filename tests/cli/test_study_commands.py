import json

import jsonschema
import pytest
from mesomer.core.locations import CONFIG
from mesomer.io.yaml import read_yaml
from mesomer.runner.plan import Plan
from mesomer.runner.requests import paper_requests, study_request

EXAMPLES = sorted(CONFIG.glob("studies/*.yaml"))


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_study_can_be_planned(path):
    assert any(output.startswith("_jobs/") for output in Plan([study_request(path)]).steps)


def test_no_job_reads_a_case_that_is_hidden_in_a_batch():
    plan = Plan(paper_requests([]))
    assert plan.batches
    for output, step in plan.steps.items():
        assert set(step["inputs"]) <= plan.steps.keys()
        assert "/data/" in output or output in plan.batches or not plan.batches.keys() & step["inputs"]


def test_the_schema_takes_our_studies_and_marks_a_misspelt_key(command):
    validator = jsonschema.Draft202012Validator(json.loads(command("schema")[1]))
    for path in (*EXAMPLES, *CONFIG.glob("papers/*.yaml")):
        validator.validate(read_yaml(path).data)
    assert not validator.is_valid({"calculations": {"c": {"method": "qeq", "molecul": "a.xyz"}}})


def test_the_starter_never_replaces_a_file(command, tmp_path):
    path = tmp_path / "study.yaml"
    assert command("init", path)[0] == 0
    assert study_request(path).study.calculations
    path.write_text("mine")
    assert (command("init", path)[0], path.read_text()) == (2, "mine")


def test_a_step_outranks_all_that_wait_for_it_and_a_long_job_a_short_one(write):
    study = "calculations:\n  a: {method: vbscf, molecule: {atoms: F 0 0 0; F 0 0 1.4}, active: {bond: [1, 2]}, "
    plan = Plan([study_request(write("s.yaml", study + "sweep: {basis: [6-31g, cc-pv5z]}}"))])
    for step in plan.steps.values():
        assert all(plan.steps[name]["priority"] >= step["priority"] for name in step["inputs"] if name in plan.steps)
    first = max(plan.steps, key=lambda name: plan.steps[name]["priority"])
    assert "cc-pv5z" in plan.files[first.replace(".nc", ".json")]
