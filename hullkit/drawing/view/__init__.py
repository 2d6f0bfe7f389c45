"""The 3D view: one scene and its poses, shown in a window or on a web page."""
