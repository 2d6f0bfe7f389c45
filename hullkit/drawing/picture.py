"""A still picture of the hull and its parts. It needs no OpenGL, and is quick."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from PIL import Image, ImageColor

from hullkit._arrays import Array
from hullkit.drawing.edges import CHINE_ANGLE, seams
from hullkit.drawing.view.shading import smoothed
from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.jit import compiled
from hullkit.geometry.mesh import edges_of, groups, join
from hullkit.geometry.origin import bare_hull, parts_of
from hullkit.geometry.outline import deck_faces

if TYPE_CHECKING:
    from matplotlib.figure import Figure

DRY, WET, DECK, HOUSE, INK = "#d3dbe4", "#b8402e", "#b9c4b4", "#f7f5ee", "#232a31"
EYE = np.array([0.72, -1.0, 0.36])  # off the starboard bow
_SAMPLES, _MARGIN = 2, 8  # along a pixel's side, and samples round the ship


@compiled
def _paint(corners: Array, paints: Array, regions: Array, wet: Array, image: Array, outline: Array) -> None:
    """Corners are (column, row, nearness, light, freeboard). Each sample shows the nearest triangle that covers it,
    and is marked in `outline` if its neighbour lies on another smooth region, or far behind."""
    rows, columns = outline.shape
    nearest, region = np.full((rows, columns), -1e30, np.float32), np.full((rows, columns), -1, np.int32)
    for i in range(len(corners)):
        p, q, r = corners[i, 0], corners[i, 1], corners[i, 2]
        area = (q[0] - p[0]) * (r[1] - p[1]) - (r[0] - p[0]) * (q[1] - p[1])
        if area <= 0:
            continue
        for row in range(int(min(p[1], q[1], r[1])), int(max(p[1], q[1], r[1])) + 1):
            for column in range(int(min(p[0], q[0], r[0])), int(max(p[0], q[0], r[0])) + 1):
                b = ((column - p[0]) * (r[1] - p[1]) - (r[0] - p[0]) * (row - p[1])) / area
                c = ((q[0] - p[0]) * (row - p[1]) - (column - p[0]) * (q[1] - p[1])) / area
                a = 1 - b - c
                if min(a, b, c) > -1e-9 and a * p[2] + b * q[2] + c * r[2] > nearest[row, column]:
                    nearest[row, column], region[row, column] = a * p[2] + b * q[2] + c * r[2], regions[i]
                    paint = wet if a * p[4] + b * q[4] + c * r[4] < 0 else paints[i]
                    for k in range(3):
                        image[row, column, k] = paint[k] * (a * p[3] + b * q[3] + c * r[3])
    for row in range(rows - 1):
        for column in range(columns - 1):
            here, beside, above = region[row, column], region[row, column + 1], region[row + 1, column]
            step = abs(nearest[row, column] - nearest[row + 1, column])
            outline[row, column] = here != beside or here != above or step > 0.03 * columns


def still_picture(hull: Hull, draft: float | None, width: int = 1300, height: int = 620) -> Image.Image:
    """From the starboard bow, red under the draft, and no larger than this many pixels."""
    bare = bare_hull(hull)
    surfaces = [smoothed(mesh_of(bare), CHINE_ANGLE, seams(bare, 1.0))]
    surfaces += [smoothed(mesh_of(part.shape), CHINE_ANGLE) for part in parts_of(hull)]
    vertices, faces = join(*(surface.mesh for surface in surfaces))
    eye = EYE / np.linalg.norm(EYE)
    right = np.cross((0, 0, 1), eye) / np.hypot(*eye[:2])
    seen = vertices @ np.array([right, np.cross(eye, right), eye]).T
    extent = np.ptp(seen, axis=0)[:2]
    zoom = ((_SAMPLES * np.array([width, height]) - 2 * _MARGIN) / extent).min()
    normals = np.concatenate([surface.normals for surface in surfaces])
    light = 0.72 + 0.28 * np.clip(normals @ (0.1, -0.78, 0.62), -0.7, 1)
    freeboard = np.ones(len(vertices)) if draft is None else vertices[:, 2] - draft
    corners = np.column_stack([(seen - seen.min(axis=0)) * zoom + _MARGIN, light, freeboard])[faces]

    dry, deck, house, wet = (np.array(ImageColor.getrgb(colour), float) for colour in (DRY, DECK, HOUSE, WET))
    paints = np.tile(house, (len(faces), 1))
    paints[: len(bare.faces)] = np.where(deck_faces(bare)[:, None], deck, dry)
    columns, rows = (_SAMPLES * np.ceil((extent * zoom + 2 * _MARGIN) / _SAMPLES - 1e-6).astype(int)).tolist()
    image, outline = np.full((rows, columns, 3), 255, np.uint8), np.zeros((rows, columns), bool)
    _paint(corners, paints, groups(len(vertices), edges_of(faces))[faces[:, 0]], wet, image, outline)
    image[outline] = ImageColor.getrgb(INK)
    return Image.fromarray(image).reduce(_SAMPLES).transpose(Image.Transpose.FLIP_TOP_BOTTOM)


def flat_picture(hull: Hull, draft: float | None) -> Figure:
    from matplotlib.figure import Figure

    picture = still_picture(hull, draft, 820, 420)
    figure = Figure(figsize=(picture.width / 100, picture.height / 100), dpi=100)
    panel = figure.add_axes((0, 0, 1, 1))
    panel.imshow(picture)
    panel.set_axis_off()
    return figure
