"""Design sweeps, and the search for the best design."""
