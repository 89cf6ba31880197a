"""Molecular-orbital wave functions read as Lewis structures (Racine et al., 2016)."""
