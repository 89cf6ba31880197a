"""The five papers, and the scoring of our numbers against theirs."""
