PRESENT = "{study}/summary.json"


rule present:
    """Make a study's tables and figures."""
    input:
        planned(PRESENT, "inputs"),
    output:
        PRESENT,
        directory("{study}/tables"),
        directory("{study}/figures"),
    log:
        "_jobs/present/{study}.log",
    localrule: True
    resources:
        **job_resources(PRESENT),
    params:
        **job_params(PRESENT),
    shell:
        PYTHON + " -m mesomer.runner.step present {params.specification:q} > {log:q} 2>&1"
