"""Moving a body's patches as its mesh was moved."""

from collections.abc import Callable

import numpy as np
from scipy.interpolate import BSpline

from hullkit._arrays import Array
from hullkit.geometry.surface.patch import Body, Patch

_LONGEST_SPAN = 1 / 80  # of the body's size, where a move bends it


def _is_affine(points: Array, moved: Array) -> bool:
    terms = np.column_stack([points - points.mean(axis=0), np.ones(len(points))])
    misfit = terms @ np.linalg.lstsq(terms, moved, rcond=None)[0] - moved
    return bool(np.abs(misfit).max() < 1e-10 * np.ptp(moved, axis=0).max())


def _halved(knots: Array, points: Array, times: int) -> tuple[Array, Array]:
    """The same curves along the first axis, with each span halved so many times. Straight ones stay as they are."""
    spline = BSpline(knots, points, len(knots) - len(points) - 1)
    for _ in range(times if spline.k > 1 else 0):
        ends = np.unique(spline.t)
        for middle in (ends[1:] + ends[:-1]) / 2:
            spline = spline.insert_knot(middle)
    return spline.t, spline.c[: len(spline.t) - spline.k - 1]


def _refined(patch: Patch, times: int) -> Patch:
    """Finer along the ship, which is the way that the moves bend."""
    lengthwise = [np.abs(np.diff(patch.points[..., 0], axis=axis)).sum(axis=axis).max() for axis in (0, 1)]
    if lengthwise[0] >= lengthwise[1]:
        u_knots, points = _halved(patch.u_knots, patch.points, times)
        return Patch(u_knots, patch.v_knots, points)
    v_knots, points = _halved(patch.v_knots, patch.points.swapaxes(0, 1), times)
    return Patch(patch.u_knots, v_knots, points.swapaxes(0, 1))


def moved_body(body: Body, move: Callable[[Array], Array], mirroring: bool) -> Body:
    """Moving the control points is exact for a shift, a turn or a stretch. For a bend, they are first set closer."""
    points = np.concatenate([patch.points.reshape(-1, 3) for patch in body])
    if not _is_affine(points, move(points)):
        steps = [
            np.abs(np.diff(patch.points[..., 0], axis=axis)).max()
            for patch in body
            for axis in (0, 1)
            if patch.degrees[axis] > 1
        ]
        coarseness = max(steps, default=0) / (_LONGEST_SPAN * np.ptp(points, axis=0).max())
        times = int(np.ceil(np.log2(np.clip(coarseness, 1, 4))))
        body = tuple(_refined(patch, times) for patch in body)
    moved = [patch._replace(points=move(patch.points.reshape(-1, 3)).reshape(patch.points.shape)) for patch in body]
    if mirroring:
        moved = [Patch(patch.v_knots, patch.u_knots, patch.points.swapaxes(0, 1)) for patch in moved]
    return tuple(moved)
