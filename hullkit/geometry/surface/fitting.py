"""A cubic B-spline patch through a grid of points, which cannot fold where they do not.

Plain interpolation swings to and fro where the points' spacing changes suddenly. So the control points start on the
polygon itself, and are then moved only at right angles to it until the curve runs through the points. An edge of the
patch depends on that edge's points alone, so patches that share points share the edge.
"""

import numpy as np
from scipy.interpolate import BSpline

from hullkit._arrays import Array
from hullkit.geometry.surface.patch import Patch


def _curves(points: Array, at: Array, degree: int) -> tuple[Array, Array]:
    """The knots and control points of curves along the first axis. Straight ones need no more than their ends."""
    share = ((at - at[0]) / (at[-1] - at[0]))[:, None, None]
    size = np.ptp(points.reshape(-1, 3), axis=0).max()
    if np.abs(points[0] + share * (points[-1] - points[0]) - points).max() <= 1e-8 * size:
        return at[[0, 0, -1, -1]], points[[0, -1]]
    if degree == 1:
        return np.r_[at[0], at, at[-1]], points
    knots = np.r_[at[:1].repeat(3), at, at[-1:].repeat(3)]
    middles = np.r_[at[0], (knots[2:-4] + knots[3:-3] + knots[4:-2]) / 3, at[-1]]
    spread = BSpline.design_matrix(middles.clip(at[0], at[-1]), np.r_[at[0], at, at[-1]], 1)
    values, rows = BSpline.design_matrix(at, knots, 3), points.reshape(len(points), -1)
    tangents = np.gradient(points, axis=0)
    tangents /= np.maximum(np.linalg.norm(tangents, axis=2, keepdims=True), 1e-12 * size)
    controls = spread @ rows
    for _ in range(12):
        misses = (rows - values @ controls).reshape(points.shape)
        misses -= tangents * (misses * tangents).sum(axis=2, keepdims=True)
        controls += spread @ misses.reshape(rows.shape)
    controls = controls.reshape(-1, *points.shape[1:])
    # A curve that keeps to port must not touch the centre plane between its points.
    port = (points[..., 1] >= 0).all(axis=0)
    least = np.minimum.reduce(
        [np.pad(points[..., 1], pad, "edge") for pad in (((2, 0), (0, 0)), ((1, 1), (0, 0)), ((0, 2), (0, 0)))]
    )
    controls[..., 1] = np.where(port, np.maximum(controls[..., 1], least / 2), controls[..., 1])
    return knots, controls


def fitted(grid: Array, along: Array, across: Array, degree: int) -> Patch:
    """Through a grid as [forward, up, xyz], at these parameters; the patch faces to port."""
    across_knots, columns = _curves(grid.swapaxes(0, 1), across, degree)
    along_knots, controls = _curves(columns.swapaxes(0, 1), along, degree)
    return Patch(across_knots, along_knots, controls.swapaxes(0, 1))
