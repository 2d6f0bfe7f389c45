"""Hulls made from a few dimensions."""
