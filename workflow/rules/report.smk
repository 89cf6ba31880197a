REPORT = "report.html"


rule report:
    """Put everything on one page."""
    input:
        planned(REPORT, "inputs"),
    output:
        REPORT,
        "benchmarks.csv",
        "_jobs/outcome.json",
    log:
        "_jobs/report/report.log",
    localrule: True
    resources:
        **job_resources(REPORT),
    params:
        **job_params(REPORT),
    shell:
        PYTHON + " -m mesomer.runner.step report {params.specification:q} > {log:q} 2>&1"
