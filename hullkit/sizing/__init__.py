"""A bulk carrier's size from her deadweight and speed."""
