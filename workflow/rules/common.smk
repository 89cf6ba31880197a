import json
import shlex

from mesomer.launch.folder import announce, claim, make_ready
from mesomer.threads import use_one_thread

use_one_thread()
os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")

if standalone:
    from mesomer.launch.plan import Plan
    from mesomer.launch.requests import paper_requests, papers

    lock = claim(Path())
    if not workflow.output_settings.dryrun:
        make_ready(Path(), papers())
    Plan(paper_requests([])).write(Path())

STEPS = json.loads(Path("_jobs/plan.json").read_text(encoding="utf-8"))
PYTHON = shlex.quote(sys.executable).replace("{", "{{").replace("}", "}}")
WORKER = PYTHON + " -m mesomer.pipeline.worker {params.specification:q} {output:q}"
# A job that dies on its last attempt is stored as a failure, so that the rest of its sweep still arrives.
RUN_JOB = WORKER + " > {log:q} 2>&1 || (test {resources.retries_left} = 0 && " + WORKER + " --crashed)"


wildcard_constraints:
    job="[^/]+",
    study="[^/_.][^/]*",
    calculation="[^/]+",


def planned(output, key):
    """Return a function that looks up `key` in the step that makes `output`."""
    return lambda wildcards: STEPS[output.format(**wildcards)][key]


def doubling(output, key):
    """Return a resource that doubles with each attempt."""
    return lambda wildcards, attempt: planned(output, key)(wildcards) * 2 ** (attempt - 1)


def retries_left(wildcards, attempt):
    return max(0, workflow.execution_settings.retries + 1 - attempt)


def job_resources(output):
    return {
        "mem_mb": doubling(output, "mem_mb"),
        "runtime": doubling(output, "minutes"),
        "retries_left": retries_left,
    }


def job_params(output):
    """A change of either reruns the job: the specification is named by its settings, and `code` is a digest."""
    return {"specification": planned(output, "specification"), "code": planned(output, "code")}
