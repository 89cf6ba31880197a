"""Turns studies into a Snakemake run, and its stored results into the report."""
