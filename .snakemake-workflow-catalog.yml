usage:
  mandatory-flags:
    desc: >-
      The rules call the mesomer package, so install it beside Snakemake first, with `pip install .` in a clone.
      Plain `snakemake` then recalculates the five documents.
  software-stack-deployment:
    conda: false
    apptainer: false
    apptainer+conda: false
  report: false
