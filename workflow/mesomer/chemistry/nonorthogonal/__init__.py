"""Structures over confined orbitals: their energy, its gradient and its minimum."""
