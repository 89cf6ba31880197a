"""A molecule in a chemist's terms: atomic orbitals, hybrids, π systems and Lewis structures."""
