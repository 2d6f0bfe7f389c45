"""Propellers and engines."""
