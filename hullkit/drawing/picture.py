"""A still picture of the hull and its parts that needs no OpenGL."""

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from hullkit._arrays import Array
from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.jit import compiled
from hullkit.geometry.mesh import unit_normals
from hullkit.geometry.origin import bare_hull, parts_of

DRY, WET, HOUSE = "#d3dbe4", "#b8402e", "#f7f5ee"
EYE = np.array([0.72, -1.0, 0.36])  # off the starboard bow
_WIDTH, _HEIGHT, _SAMPLES = 800, 420, 2  # the most pixels, and samples along a pixel's side


@compiled
def _paint(triangles: Array, nearest: Array, owner: Array) -> None:
    """Corners are (column, row, nearness), anticlockwise. Each pixel gets the nearest triangle that covers it."""
    for i in range(len(triangles)):
        x0, y0, z0 = triangles[i, 0, 0], triangles[i, 0, 1], triangles[i, 0, 2]
        x1, y1, z1 = triangles[i, 1, 0], triangles[i, 1, 1], triangles[i, 1, 2]
        x2, y2, z2 = triangles[i, 2, 0], triangles[i, 2, 1], triangles[i, 2, 2]
        area = (x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0)
        if area <= 0:
            continue
        for row in range(int(min(y0, y1, y2)), int(max(y0, y1, y2)) + 1):
            for column in range(int(min(x0, x1, x2)), int(max(x0, x1, x2)) + 1):
                b = ((column - x0) * (y2 - y0) - (x2 - x0) * (row - y0)) / area
                c = ((x1 - x0) * (row - y0) - (column - x0) * (y1 - y0)) / area
                nearness = z0 + b * (z1 - z0) + c * (z2 - z0)
                if min(b, c, 1 - b - c) > -1e-9 and nearness > nearest[row, column]:
                    nearest[row, column], owner[row, column] = nearness, i


def flat_picture(hull: Hull, draft: float | None) -> Figure:
    """From the starboard bow, red under the draft."""
    shapes = [mesh_of(shape).triangles for shape in (bare_hull(hull), *(part.shape for part in parts_of(hull)))]
    triangles = np.concatenate(shapes)
    eye = EYE / np.linalg.norm(EYE)
    right = np.cross((0, 0, 1), eye) / np.hypot(*eye[:2])
    axes = np.array([right, np.cross(eye, right), eye])
    seen = triangles @ axes.T
    low, extent = seen.min(axis=(0, 1)), np.ptp(seen, axis=(0, 1))
    zoom = _SAMPLES * min(_WIDTH / extent[0], _HEIGHT / extent[1])
    width, height = (np.ceil(extent[:2] * zoom / _SAMPLES).astype(int) + 4).tolist()
    nearest = np.full((_SAMPLES * height, _SAMPLES * width), -np.inf)
    owner, margin = np.full(nearest.shape, -1), 2 * _SAMPLES
    _paint((seen - low) * zoom + margin, nearest, owner)

    rows, columns = np.nonzero(owner >= 0)
    faces = owner[rows, columns]
    colours = np.where((faces < len(shapes[0]))[:, None], to_rgb(DRY), to_rgb(HOUSE))
    if draft is not None:
        z = ((np.column_stack([columns, rows, nearest[rows, columns]]) - margin) / zoom + low) @ axes[:, 2]
        colours[z < draft] = to_rgb(WET)
    light = 0.55 + 0.45 * np.clip(unit_normals(triangles) @ (0.2, -0.6, 0.77), -0.3, 1)
    image = np.ones((*owner.shape, 3))
    image[rows, columns] = colours * light[faces, None]
    figure = Figure(figsize=(width / 100, height / 100), dpi=100)
    panel = figure.add_axes((0, 0, 1, 1))
    panel.imshow(image.reshape(height, _SAMPLES, width, _SAMPLES, 3).mean(axis=(1, 3)), origin="lower")
    panel.set_axis_off()
    return figure
