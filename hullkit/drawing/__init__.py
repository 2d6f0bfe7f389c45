"""The lines plan, plots and the 3D view."""
