"""Mending the meshes that people really have."""
