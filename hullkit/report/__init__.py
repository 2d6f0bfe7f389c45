"""Tables, the design report and sweeps."""
