"""What follows VBSCF: breathing, splitting and configuration interaction."""
