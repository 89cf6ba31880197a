"""Molecular-orbital calculations: SCF, RASSCF, correlated energies and geometries."""
