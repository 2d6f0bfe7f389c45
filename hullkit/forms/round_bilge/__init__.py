"""A round-bilge monohull from its dimensions and form coefficients."""
