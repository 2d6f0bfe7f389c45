"""Finding a hard chine, and measuring the planing bottom inside it."""

from collections.abc import Iterator

import numpy as np

from hullkit._arrays import Array, Point
from hullkit.geometry.hull import Hull, tree_of
from hullkit.geometry.sections import Stations
from hullkit.statics.hydrostatics import Hydrostatics

_KNUCKLE = np.radians(15)


def _chine(start: Array, end: Array) -> tuple[float, float, float, float]:
    """The keel's z, the chine's y and z, and the turn there, from the segments of a section's port half."""
    points = np.concatenate([start, end])
    keel = points[np.lexsort((points[:, 0], points[:, 1]))[0]]
    wide = points[points[:, 0] >= points[:, 0].max() * 0.9]
    chord = wide[wide[:, 1].argmax()] - keel
    corner = points[((points - keel) @ (chord[1], -chord[0])).argmax()]
    # The turn is taken over a short girth each way, so that a spray rail or a small radius counts as a chine.
    along = end - start
    near = np.minimum(
        np.linalg.norm(start - corner, axis=1), np.linalg.norm(end - corner, axis=1)
    ) <= 0.02 * np.linalg.norm(chord)
    angles = np.arctan2(along[:, 1], along[:, 0])[near & along.any(axis=1)]
    return keel[1], corner[0], corner[1], float(np.ptp(angles)) if len(angles) else 0.0


def _chines(hull: Hull, x: Array) -> Iterator[tuple[float, float, float, float]]:
    stations = Stations.of(tree_of(hull).triangles, x - tree_of(hull).origin[0])
    shift = tree_of(hull).origin[1:] - (hull.centreline, 0)
    start, end = stations.start + shift, stations.end + shift
    to_port = np.maximum(start[:, 0], end[:, 0]) > 0
    for i in range(len(x)):
        own = (stations.station == i) & to_port
        yield _chine(start[own].clip((0, -np.inf)), end[own].clip((0, -np.inf))) if own.any() else (0.0, 0.0, 0.0, 0.0)


def planing_bottom(hull: Hull, state: Hydrostatics, aft: float, cog: Point | None) -> dict[str, float]:
    """The planing particulars, from the transom's foot at `aft`; or nothing if the aft half has no wet, hard chine."""
    forward = hull.bounds[1, 0]
    x = np.linspace(aft, forward, 81)
    x[[0, -1]] += np.array([1e-6, -1e-6]) * (forward - aft)
    for keel, half, height, turn in _chines(hull, x[[8, 20, 32]]):
        if turn < _KNUCKLE or keel >= state.draft or half < 0.35 * state.bwl or height - keel > half:
            return {}
    keels, halves, heights, turns = np.array(list(_chines(hull, x))).T
    halves[(turns < _KNUCKLE / 3) | (heights > hull.bounds[1, 2] - 1e-6 * (forward - aft))] = 0
    chined = np.flatnonzero(halves > 1e-3 * halves.max())
    transom, length = x[chined[0]], x[min(chined[-1] + 1, len(x) - 1)] - x[chined[0]]
    deadrise = np.degrees(np.arctan2(heights - keels, halves))[chined].clip(0, 60)
    centre = state.lcb if cog is None else cog[0]
    found = {
        "chine_beam": 2 * halves.max(),
        "deadrise": np.interp(centre, x[chined], deadrise),
        "deadrise_amidships": np.interp(transom + length / 2, x[chined], deadrise),
        "planing_area": 2 * np.trapezoid(halves, x),
        "planing_length": length,
        "lcg": centre - transom,
    }
    if cog is not None:
        found["vcg"] = cog[2] - np.interp(centre, x, keels)
    return {name: float(value) for name, value in found.items()}
