"""A study's tables and plots, and the report of a run."""
