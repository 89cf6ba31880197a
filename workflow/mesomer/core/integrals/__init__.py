"""The Hamiltonian, and other integrals over Gaussian and Slater functions."""
