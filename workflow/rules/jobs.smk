# The chain of a case: reference and integrals, then solve, then project. Its plan says which links it needs.
JOB = "_jobs/{stage}/{job}.nc"
BATCH = "_jobs/{stage}/{job}.done"


rule reference:
    """Run a molecular-orbital calculation."""
    input:
        planned(JOB, "inputs"),
    output:
        JOB,
    log:
        "_jobs/{stage}/{job}.log",
    wildcard_constraints:
        stage="reference",
    priority: planned(JOB, "priority")
    threads: planned(JOB, "threads")
    resources:
        **job_resources(JOB),
    params:
        **job_params(JOB),
    shell:
        RUN_JOB


# Evaluate integrals that later jobs read.
use rule reference as integrals with:
    wildcard_constraints:
        stage="integrals",


# Solve a valence-bond or charge model.
use rule reference as solve with:
    wildcard_constraints:
        stage="solve",


# Read a wave function in terms of structures.
use rule reference as project with:
    wildcard_constraints:
        stage="project",


# Run cheap cases of one stage in one process. Each keeps its own result, and those that have one are passed over.
use rule reference as batch with:
    input:
        planned(BATCH, "inputs"),
    output:
        BATCH,
    wildcard_constraints:
        stage="[a-z]+",
    priority: planned(BATCH, "priority")
    threads: planned(BATCH, "threads")
    resources:
        **job_resources(BATCH),
    params:
        **job_params(BATCH),
