"""What follows VBSCF: breathing, splitting, dynamic correlation and a solvent."""
