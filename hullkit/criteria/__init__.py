"""Stability criteria, one module a rule set."""
