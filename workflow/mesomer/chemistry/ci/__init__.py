"""Configuration interaction over orthonormal orbitals."""
