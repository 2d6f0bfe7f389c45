"""Closing the ends of a shell whose last section cannot simply be ruled across: one with a tunnel, or a whole ring."""

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry import booleans


def is_ruled(edge: Array, ring: bool) -> bool:
    """Whether level lines from an end column to the centre plane close it without crossing or lying on one another."""
    if ring:
        return False
    steps = np.diff(edge, axis=0)
    wide = (edge[1:, 1] > 0) | (edge[:-1, 1] > 0)
    rising = (steps[:, 2] > 0) | ~steps.any(axis=1) | ~wide
    return bool(np.ptp(edge[:, 0]) > 0 or rising.all())


def outline(edge: Array, ring: bool) -> Array:
    """The end's polygon, anticlockwise in (y, z), with its first point repeated at the end."""
    if ring:
        return edge
    bottom, top = edge[:1] * [1, 0, 1], edge[-1:] * [1, 0, 1]
    return np.vstack([bottom, edge, top, bottom])


def triangles(polygon: Array) -> Array:
    """Triangles over such a polygon, as numbers of its points."""
    distinct = np.flatnonzero(np.diff(polygon, axis=0).any(axis=1))
    if len(distinct) < 3:
        return np.empty((0, 3), np.int64)
    return distinct[booleans.triangulate([polygon[distinct, 1:]])].reshape(-1, 3)
