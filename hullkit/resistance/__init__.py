"""Calm-water resistance, one module a method."""
