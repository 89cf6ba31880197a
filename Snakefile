# Every paper, or whatever the mesomer command has planned.

import os
import sys
from pathlib import Path

from snakemake.utils import min_version

min_version("9.20")

# Plain `snakemake` plans for itself. The command has done so already, and so it has for a cluster's jobs.
standalone = "MESOMER_PLANNED" not in os.environ and workflow.is_main_process

if standalone:

    workdir: Path(workflow.basedir) / "results"


include: "workflow/rules/common.smk"
include: "workflow/rules/reference.smk"
include: "workflow/rules/integrals.smk"
include: "workflow/rules/solve.smk"
include: "workflow/rules/project.smk"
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


onsuccess:
    if standalone and announce(Path()):
        raise WorkflowError("Some cases failed.")
