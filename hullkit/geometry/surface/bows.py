"""Evening out how far neighbouring fore-and-aft lines bow from their chords, in each bay between two stations.

Each line is faired on its own. Two that run side by side, but end far apart, would bow differently and leave a crease.
"""

import numpy as np

from hullkit._arrays import Array

_REACH = 0.04  # of the girth: how far apart two lines may be, and still bow alike
_SHARES = (1 - np.cos(np.linspace(0, np.pi, 6))) / 2  # of a bay: its ends, and where the bows are measured
_THROUGH = np.linalg.inv(np.vander(_SHARES))[:, 1:-1]  # from values there to the polynomial through them


def probes(stations: Array) -> Array:
    """The x at which the lines' points are needed."""
    return (stations[:-1, None] + np.diff(stations)[:, None] * _SHARES[1:-1]).ravel()


def _evened(bows: Array, girth: Array, held: Array) -> Array:
    """Each line's bows, as a mean over the lines near it. The mean narrows to nothing at a line that is `held`."""
    room = np.abs(girth[:, None] - girth[held]).min(axis=1, keepdims=True)
    reach = np.minimum(_REACH * girth[-1], room / 2) + 1e-12 * girth[-1]
    weights = np.exp(-(((girth[:, None] - girth) / reach) ** 2) / 2) * np.gradient(girth)
    return np.where(held[:, None], bows, weights @ bows / weights.sum(axis=1, keepdims=True))


def even_bows(points: Array, probed: Array, knots: Array, seams: Array) -> None:
    """Move the points. All three are [line, place, xyz]: anywhere, at the probes, and on the stations.

    Seams, and lines that are straight, stay as they are. A line has a NaN for x on a station that it does not reach.
    """
    probed = probed.reshape(len(knots), max(knots.shape[1] - 1, 0), len(_SHARES) - 2, 3)
    for k in range(knots.shape[1] - 1):
        lines = np.flatnonzero(np.isfinite(knots[:, k, 0] + knots[:, k + 1, 0]))
        start, end = knots[lines, k], knots[lines, k + 1]
        shares = (points[lines, :, 0] - start[:, :1]) / (end - start)[:, :1]
        line, column = np.nonzero((shares > 0) & (shares < 1))
        steps = np.linalg.norm(np.diff(start + end, axis=0), axis=1)
        if not len(line) or not steps.any():
            continue
        girth = np.r_[0, np.cumsum(steps + 1e-9 * steps.sum())]
        edge = np.isin(lines, seams) | ~np.isin(lines - 1, lines) | ~np.isin(lines + 1, lines)
        basis = np.vander(shares[line, column], len(_SHARES)) @ _THROUGH
        for axis in (1, 2):
            first, last = start[:, axis], end[:, axis]
            bows = probed[lines, k, :, axis] - first[:, None] - np.outer(last - first, _SHARES[1:-1])
            change = _evened(bows, girth, edge | (np.abs(bows).max(axis=1) < 1e-9 * girth[-1])) - bows
            reached = np.column_stack([first, last, probed[lines, k, :, axis]])[line]
            old = points[lines[line], column, axis]
            low, high = np.minimum(reached.min(axis=1), old), np.maximum(reached.max(axis=1), old)
            points[lines[line], column, axis] = np.clip(old + (basis * change[line]).sum(axis=1), low, high)
