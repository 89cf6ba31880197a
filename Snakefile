# Every paper, or whatever the mesomer command has planned.

import os
import sys
from pathlib import Path

from mesomer.pipeline.attempts import ALLOWED_VARIABLE
from snakemake.utils import min_version

min_version("9.20")

# Plain `snakemake` plans for itself. The command has done so already, and so it has for a cluster's jobs.
standalone = "MESOMER_PLANNED" not in os.environ and workflow.is_main_process

if standalone:
    from mesomer.launch.folder import announce
    from mesomer.launch.standalone import prepare

    folder, held = prepare(
        Path.cwd() if workflow.overwrite_workdir else Path(workflow.basedir) / "results",
        sys.argv[1:],
        workflow.output_settings.dryrun,
    )

    workdir: folder

    # With --directory, Snakemake passes over the line above.
    os.chdir(folder)


include: "workflow/rules/common.smk"
include: "workflow/rules/jobs.smk"
include: "workflow/rules/collect.smk"
include: "workflow/rules/present.smk"
include: "workflow/rules/score.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        # Every planned file, since Snakemake does not remake a missing one while the report is up to date.
        list(STEPS),
    localrule: True


onstart:
    # On a cluster's node Snakemake always sees no retries, so the jobs inherit the number from here.
    os.environ[ALLOWED_VARIABLE] = str(1 + workflow.execution_settings.retries)


onsuccess:
    if standalone and announce(Path()):
        raise WorkflowError("Some cases failed.")
