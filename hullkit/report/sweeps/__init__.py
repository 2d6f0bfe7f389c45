"""Design sweeps."""
