"""Valence-bond calculations, from what a user asks for to the result."""
