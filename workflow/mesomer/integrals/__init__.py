"""Basis sets, and the Hamiltonian and other integrals over Slater and Gaussian functions."""
