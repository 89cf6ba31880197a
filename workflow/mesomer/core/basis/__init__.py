"""Basis sets and core potentials, and the PySCF molecules that hold them."""
