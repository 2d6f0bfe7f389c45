"""Longitudinal strength: the loads along the hull girder, its section, and their limits."""
