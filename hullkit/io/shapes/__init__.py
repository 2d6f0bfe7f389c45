"""Meshes and CAD files, one module a format."""
