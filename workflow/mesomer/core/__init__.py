"""What every other part builds on: a molecule, its basis and integrals, units, errors and warnings."""
