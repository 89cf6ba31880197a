"""The block-localised wave function: one determinant whose orbitals are confined to bonds, atoms or fragments."""
