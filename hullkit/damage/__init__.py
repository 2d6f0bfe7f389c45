"""Damage stability: rooms, the holes that flood them, and the rules that judge what is left."""
