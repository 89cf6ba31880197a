"""The quantum chemistry that several analyses share."""
