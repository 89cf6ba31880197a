"""Pictures of Lewis structures and orbitals, and the look of every figure and page."""
