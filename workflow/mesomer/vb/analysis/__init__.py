"""What a wave function means: Lewis structures, formal charges and warnings."""
