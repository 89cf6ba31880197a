"""Qualitative valence-bond theory, in symbols."""
