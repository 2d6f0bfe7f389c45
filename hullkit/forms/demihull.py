"""One hull of a catamaran, from its dimensions."""

import math
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError, between, not_negative, positive, unknown
from hullkit.forms.deck import Deck
from hullkit.geometry import booleans
from hullkit.geometry.hull import Hull
from hullkit.geometry.origin import Origin, with_origin
from hullkit.geometry.solids import Solid, block, together


class _Bottom(NamedTuple):
    """The full section from the keel to the foot of its straight side, which is at `height`.

    `across` is in shares of the deck's half-breadth, and `up` of the height. The arc of a bilge starts at `corners`.
    """

    across: Array
    up: Array
    height: float
    corners: tuple[int, ...] = ()


def _plain_bottom(half: float, depth: float, lean: float, height: float, count: int | None) -> _Bottom:
    """A quarter ellipse of `count` points, sheared to meet the flared side; or without a count, a vee."""
    side, foot = 1 - lean * (depth - height) / half, 1 - lean * depth / half
    if count is None:
        t = np.linspace(0, 1, 7)
        return _Bottom(side * t, t, height)
    t = np.linspace(0, 1, count)
    across, up = np.sin(t * np.pi / 2), 1 - np.sin((1 - t) * np.pi / 2)
    return _Bottom(foot * across + (side - foot) * up, up, height)


def _rising_bottom(
    half: float, depth: float, lean: float, deadrise: float, radius: float | None, count: int | None
) -> _Bottom:
    """A straight rise of floor, then an arc of `count` points that touches it and the side; or else a chine."""
    rise, flare = math.radians(deadrise), math.atan(lean)
    y = (half - lean * depth) / (1 - lean * math.tan(rise))  # where the floor meets the side
    z = y * math.tan(rise)
    if z >= 0.95 * depth:
        raise HullkitError(f"at {deadrise:g} deg of deadrise the bottom reaches the deck; raise the depth")
    if count is None:
        return _plain_bottom(half, depth, lean, z, None)
    tangent = math.tan((math.pi / 2 - flare - rise) / 2)  # from that corner to each end of the arc, over the radius
    largest = 0.95 * min(y / math.cos(rise), (depth - z) / math.cos(flare)) / tangent
    radius = min(half / 2, largest / 2) if radius is None else radius
    between(1e-3 * half, largest, bilge_radius=radius)
    start = np.array([y, z]) - radius * tangent * np.array([math.cos(rise), math.sin(rise)])
    angles = np.linspace(rise, math.pi / 2 - flare, count)
    arc = start + radius * np.column_stack([np.sin(angles) - math.sin(rise), math.cos(rise) - np.cos(angles)])
    points = np.vstack([np.linspace((0, 0), start, 6, endpoint=False), arc])
    return _Bottom(points[:, 0] / half, points[:, 1] / arc[-1, 1], float(arc[-1, 1]), corners=(6,))


def _with_skeg(hull: Solid, start: float, length: float, width: float, top: float) -> Solid:
    low, high = (start - length, -width / 2, 0.0), (start, width / 2, top)
    skeg = block(np.column_stack([low, high]).ravel().tolist())
    return Solid(booleans.unite(hull.mesh, booleans.cuboid(low, high)), together(hull.bodies, skeg.bodies))


def demihull(
    *,
    length: float,
    beam: float,
    depth: float,
    bilge: str = "round",
    bilge_height: float | None = None,
    deadrise: float | None = None,
    bilge_radius: float | None = None,
    flare: float = 0.0,
    stem_rake: float = 0.0,
    entrance: float = 0.4,
    entrance_fullness: float = 2.0,
    rocker: float = 0.0,
    run: float = 0.5,
    forefoot: float = 0.0,
    skeg_length: float = 0.0,
    skeg_width: float | None = None,
    sheer_aft: float = 0.0,
    sheer_fwd: float = 0.0,
    camber: float = 0.0,
    draft: float | None = None,
    resolution: int = 60,
) -> Hull:
    """One hull with a transom at x = 0 and its baseline at z = 0. `length` and `beam` are the deck's.

    The bottom is a quarter ellipse (`bilge="round"`) or a vee (`"chine"`) up to `bilge_height` (half the beam). With
    `deadrise` instead, it rises straight, to a chine or to an arc of `bilge_radius`. The sides lean out by `flare`
    and the stem by `stem_rake`, in degrees from upright. The waterlines close as 1 - s^entrance_fullness over the
    forward `entrance` share of the length, where the keel rises by `forefoot`. Over the aft `run` share the bottom
    rises by `rocker`. A skeg fills that rise down to z = 0, for `skeg_length` aft of where it starts. Sheer and camber
    are as for `box`.
    """
    positive(length=length, beam=beam, depth=depth)
    not_negative(bilge_height=bilge_height or 0, rocker=rocker, forefoot=forefoot, skeg_length=skeg_length)
    between(0.05, 0.95, entrance=entrance, run=run)
    between(1, 6, entrance_fullness=entrance_fullness)
    between(4, 2000, resolution=resolution)
    if bilge not in ("round", "chine"):
        raise unknown("bilge", bilge, ("round", "chine"))
    deck = Deck((0, length), beam, depth, sheer_aft, sheer_fwd, camber)
    between(0, math.degrees(math.atan(0.45 * beam / depth)), flare=flare)
    between(0, math.degrees(math.atan(0.8 * entrance * length / (depth + sheer_fwd))), stem_rake=stem_rake)
    lean, count = math.tan(math.radians(flare)), max(resolution // 3, 4) if bilge == "round" else None
    if bilge == "chine" and bilge_radius is not None:
        raise HullkitError('a chine has no bilge_radius; give bilge = "round"')
    if deadrise is None and bilge_radius is None:
        height = min(beam / 2, 0.6 * depth) if bilge_height is None else bilge_height
        bottom = _plain_bottom(beam / 2, depth, lean, height, count)
    elif bilge_height is None:
        between(0, min(70, 85 - flare), deadrise=deadrise or 0)
        bottom = _rising_bottom(beam / 2, depth, lean, deadrise or 0, bilge_radius, count)
    else:
        raise HullkitError("deadrise and bilge_radius fix the bilge's height; leave bilge_height out")
    if max(bottom.height, rocker, forefoot) >= depth:
        raise HullkitError(f"bilge_height, rocker and forefoot must each be less than the depth ({depth:g} m)")

    shoulder = (1 - entrance) * length
    x = np.r_[np.linspace(0, shoulder, resolution // 2, endpoint=False), np.linspace(shoulder, length, resolution // 2)]
    s = np.clip((x - shoulder) / (length - shoulder), 0, 1)
    keel = np.maximum(rocker * np.maximum(1 - x / (run * length), 0) ** 2, forefoot * s**3)
    turn = bottom.height + keel * (1 - bottom.height / depth) ** 2  # it rises less than the keel, and stays under deck
    top = deck.edge(x)
    under = np.linspace(1, 0, 7 if flare or stem_rake else 2)[1:]  # a twisted side needs more than its two edges
    bilges = keel[:, None] + np.outer(np.maximum(turn - keel, 0), bottom.up)
    z = np.column_stack([bilges, top[:, None] - np.outer(top - bilges[:, -1], under)])
    y = np.outer(beam / 2 * (1 - s**entrance_fullness), np.r_[bottom.across, 1 - (1 - bottom.across[-1]) * under])
    raked = x[:, None] - math.tan(math.radians(stem_rake)) * s[:, None] * (top[:, None] - z)
    grid = np.stack([raked, y, z], axis=2)
    solid = deck.closing(grid, [resolution // 2], [*bottom.corners, len(bottom.up) - 1])
    if skeg_length:
        width = 0.06 * beam if skeg_width is None else skeg_width
        between(1e-3 * beam, beam / 2, skeg_width=width)
        if not rocker or skeg_length > run * length:
            raise HullkitError(f"a skeg needs some rocker, and can be at most as long as the run ({run * length:g} m)")
        solid = _with_skeg(solid, run * length, skeg_length, width, (turn[0] + depth) / 2)
    hull = Hull(*solid.mesh, name="demihull", design_draft=draft)
    return with_origin(hull, Origin(solid.bodies, crown=deck.crown(grid[:, -1])))
