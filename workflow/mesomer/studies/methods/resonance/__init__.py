"""Resonance structures from a density."""
