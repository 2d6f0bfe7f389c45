"""The chines and knuckles of a hull, by name."""

from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.drawing.edges import facing_under
from hullkit.drawing.grid import Datum
from hullkit.drawing.naming import distinct_names, is_bottom
from hullkit.geometry.hull import Hull

_MOST = 8  # on a side; a rough mesh has more, and its longest are named


class Crease(NamedTuple):
    """An `outer` one lies to port of the plane that half-breadths count from."""

    name: str
    curve: Array
    outer: bool


def off_centre(hull: Hull, datum: Datum, points: Array) -> float:
    """How far they get from the centre plane of the hull, or of its demihull."""
    return float(np.abs(np.abs(points[:, 1] - hull.centreline) - datum.y).max())


def is_central(hull: Hull, datum: Datum, points: Array) -> bool:
    """As a keel, a skeg or a stem's face is."""
    return off_centre(hull, datum, points) <= 0.08 * (hull.bounds[1, 1] - hull.centreline - datum.y)


def _named(hull: Hull, chains: list[list[int]], side: str) -> list[Crease]:
    longest = sorted(chains, key=lambda chain: -np.ptp(hull.vertices[chain, 0]))[:_MOST]
    chains = sorted(longest, key=lambda chain: hull.vertices[chain, 2].mean())
    kinds = []
    for number, chain in enumerate(chains):
        up = facing_under(hull, chain)
        if side == "inner" and number and up < -0.98:
            kinds.append("bridge")
        else:
            kinds.append(f"{side} {'chine' if is_bottom(up, number == 0) else 'knuckle'}".strip())
    names = distinct_names(kinds, [hull.vertices[chain] - (0, hull.centreline, 0) for chain in chains])
    return [Crease(name, hull.vertices[chain], not side) for name, chain in zip(names, chains, strict=True)]


def named_creases(hull: Hull, datum: Datum, chains: list[list[int]]) -> list[Crease]:
    """Those that the views show, from the keel up, without the edges of a keel or a skeg.

    A chine has the bottom under it, and a knuckle the side.
    """
    sides: dict[str, list[list[int]]] = {"": [], "inner": [], "starboard": []}
    for chain in (chain for chain in chains if not is_central(hull, datum, hull.vertices[chain])):
        y = hull.vertices[chain, 1].mean() - hull.centreline
        if y > datum.y:
            sides[""].append(chain)
        elif y > 0:
            sides["inner"].append(chain)
        elif not datum.twin and len(datum.sides) > 1:
            sides["starboard"].append(chain)
    return [crease for side, found in sides.items() for crease in _named(hull, found, side)]
