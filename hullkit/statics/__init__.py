"""Hydrostatics, loading, equilibrium and righting levers."""
