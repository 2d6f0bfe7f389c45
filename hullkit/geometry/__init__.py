"""The hull mesh and everything that is measured from it or done to it."""
