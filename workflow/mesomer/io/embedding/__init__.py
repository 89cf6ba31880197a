"""Makes a geometry for a molecule of which only the bonds are known."""
