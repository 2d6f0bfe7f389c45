"""The sea of the 3D view when there is a wave. Its x is zero where the middle of the hull is with no trim."""

import numpy as np
from matplotlib.colors import to_rgb

from hullkit._arrays import Array
from hullkit.geometry.hull import Hull
from hullkit.geometry.mesh import Mesh, grid_faces
from hullkit.statics.waves import Wave, crest_of, elevation, length_of

_TROUGH, _CREST = "#154a80", "#6db8ea"
_OPACITY, _POINTS = 0.62, 40  # points to a wave


def sea_height(hull: Hull, wave: Wave, x: Array) -> Array:
    crest = crest_of(wave, hull) - hull.bounds[:, 0].mean()
    return elevation(wave.shape, wave.height, length_of(wave, hull), x - crest)


def wavy_sea(hull: Hull, wave: Wave) -> tuple[Mesh, Array]:
    """A sheet with pale crests that fades at its edges, and its colours with their opacity. It tints what is wet."""
    length, beam, depth = np.ptp(hull.bounds, axis=0)
    count = int(_POINTS * max(1.5 * length / length_of(wave, hull), 2))
    along, across = np.meshgrid(np.linspace(-1, 1, count), np.linspace(1, -1, 25), indexing="ij")
    x = 0.75 * length * along
    z = sea_height(hull, wave, x)
    points = np.stack([x, max(2.6 * max(beam, depth), 0.4 * length) * across, z], axis=2)
    share = np.clip(0.5 + z.reshape(-1, 1) / (wave.height or 1), 0, 1)
    colours = (1 - share) * np.array(to_rgb(_TROUGH)) + share * np.array(to_rgb(_CREST))
    inside = np.clip(8 * (1 - np.maximum(np.abs(along), np.abs(across)).ravel()), 0, 1)
    rgba = np.column_stack([colours, _OPACITY * inside])
    return Mesh(points.reshape(-1, 3), grid_faces(*x.shape)), np.round(255 * rgba).astype(np.uint8)
