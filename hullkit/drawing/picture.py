"""A still picture of the hull that needs no OpenGL."""

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.mesh import clip, unit_normals

DRY, WET = "#dfe3e8", "#b8402e"
EYE = np.array([0.72, -1.0, 0.36])  # off the starboard bow


def flat_picture(hull: Hull, draft: float) -> Figure:
    """The faces that look towards the eye, painted from the back to the front."""
    height = hull.vertices[:, 2] - draft
    parts = [clip(mesh_of(hull), side * height)[0].triangles for side in (1, -1)]
    triangles = np.concatenate(parts)
    colours = np.repeat([to_rgb(WET), to_rgb(DRY)], [len(part) for part in parts], axis=0)
    eye = EYE / np.linalg.norm(EYE)
    right = np.cross((0, 0, 1), eye) / np.hypot(*eye[:2])
    normals = unit_normals(triangles)
    seen = np.flatnonzero(normals @ eye > 0)
    seen = seen[np.lexsort((triangles[seen].mean(axis=1) @ eye, normals[seen, 2] > 0.9))]
    shades = colours[seen] * (0.55 + 0.45 * np.clip(normals[seen] @ (0.3, -0.75, 0.59), 0, 1))[:, None]
    figure = Figure(figsize=(10, 5))
    axes = figure.add_axes((0.02, 0.02, 0.96, 0.96), aspect="equal")
    axes.add_collection(
        PolyCollection(
            triangles[seen] @ np.array([right, np.cross(eye, right)]).T,
            facecolors=shades,
            edgecolors=shades,
            linewidths=0.3,
        )
    )
    axes.autoscale()
    axes.set_axis_off()
    return figure
