"""Fair surfaces: curves, B-spline patches, lofting and tessellation."""
