# For scripts that name this file. The workflow is where Snakemake's catalogue looks for it.


include: "workflow/Snakefile"
