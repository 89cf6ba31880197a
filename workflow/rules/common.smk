import json
import shlex

from mesomer.studies.job import PLAN
from mesomer.core.threads import use_one_thread

use_one_thread()
os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")

STEPS = json.loads(Path(PLAN).read_text(encoding="utf-8"))
PYTHON = shlex.quote(sys.executable).replace("{", "{{").replace("}", "}}")
RUN_JOB = (
    PYTHON
    + " -m mesomer.studies.worker {params.specification:q} {output:q} {resources.mem_mb} {resources.runtime}"
    + " >> {log:q} 2>&1"
)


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


def job_resources(output):
    return {"mem_mb": doubling(output, "mem_mb"), "runtime": doubling(output, "minutes")}


def job_params(output):
    """A change of either reruns the job: the specification is named by its settings, and `code` is a digest."""
    return {"specification": planned(output, "specification"), "code": planned(output, "code")}
