"""RASSCF and projections."""
