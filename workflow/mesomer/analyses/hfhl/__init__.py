"""Heitler-London functions from atomic terms, and the Hartree-Fock-Heitler-London method (Corongiu, 2007)."""
