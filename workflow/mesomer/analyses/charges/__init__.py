"""Charge-equilibration models."""
