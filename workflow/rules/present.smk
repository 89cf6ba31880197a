PRESENT = "{study}/summary.json"


rule present:
    """Make a study's tables and figures."""
    input:
        planned(PRESENT, "inputs"),
    output:
        # Not the tables and figures, which Snakemake would delete before the job that may fail to replace them.
        PRESENT,
    log:
        "_jobs/present/{study}.log",
    localrule: True
    resources:
        **job_resources(PRESENT),
    params:
        **job_params(PRESENT),
    shell:
        PYTHON + " -m mesomer.runner.step present {params.specification:q} > {log:q} 2>&1"
