"""The textbook's resonance structures, with the weights that fit a density best."""
