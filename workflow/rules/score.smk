SCORE = "scorecard.csv"


rule score:
    """Score every value against the printed one."""
    input:
        planned(SCORE, "inputs"),
    output:
        SCORE,
    log:
        "_jobs/score/score.log",
    localrule: True
    resources:
        **job_resources(SCORE),
    params:
        **job_params(SCORE),
    shell:
        PYTHON + " -m mesomer.runner.step score {params.specification:q} > {log:q} 2>&1"
