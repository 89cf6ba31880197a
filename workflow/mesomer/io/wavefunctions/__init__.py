"""Densities from the fchk and Molden files of other programs."""
