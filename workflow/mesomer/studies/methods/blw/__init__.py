"""The block-localised wave function."""
