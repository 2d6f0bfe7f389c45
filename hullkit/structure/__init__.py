"""Scantlings and structural weight."""
