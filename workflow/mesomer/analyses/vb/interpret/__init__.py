"""What a wave function means: Lewis structures, formal charges, properties and warnings."""
