"""The ends of the wet body: the stem behind a bulb, and the transom. The water is at z = 0."""

from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.mesh import Mesh, area_vectors
from hullkit.geometry.sections import Stations
from hullkit.resistance.profile import Profile, closing
from hullkit.resistance.ranges import falling, rising

_BULB = (0.06, 0.1)  # of the waterline: the longest
_FACING_AFT = (0.5, 0.8)  # the cosine of a transom's rake
_BEHIND = (0.005, 0.025)  # of the waterline: how far from its end the transom may lie


class Transom(NamedTuple):
    """`depth` is that of its area's centre, and `foot` the x of its foremost edge."""

    area: float
    depth: float
    foot: float


def breadths(waterline: Array, x: Array) -> Array:
    """Of the waterplane, from the segments of its edge; `x` must rise."""
    return np.abs(
        Stations(np.zeros(1), np.zeros(len(waterline), int), *waterline[:, :, 1::-1].swapaxes(0, 1)).breadths(x)[0]
    )


def stem(mesh: Mesh, aft: float, tip: float) -> float:
    """Where the bow's profile, going up from the water, has fallen back over a bulb; else the waterline's tip.

    A reversed stem falls back all the way to the deck, and is the stem.
    """
    length = tip - aft
    near = (mesh.vertices[:, 0] > tip - _BULB[1] * length) & (mesh.vertices[:, 2] > 0)
    if not near.any():
        return tip
    bow = mesh.vertices[mesh.faces[near[mesh.faces[:, 0]] | near[mesh.faces[:, 1]] | near[mesh.faces[:, 2]]]]
    heights = np.linspace(0, 0.95 * mesh.vertices[near, 2].max(), 81)[1:]
    cuts = Stations.of(bow[:, :, [2, 0, 1]], heights)
    profile = np.full(len(heights), aft)
    np.maximum.at(profile, cuts.station, np.maximum(cuts.start[:, 0], cuts.end[:, 0]))
    fallen_back = np.maximum(tip - profile[:-3], 0) / length
    lean = (profile[:-3] - np.minimum.reduce([profile[1:-2], profile[2:-1], profile[3:]])) / (3 * heights[0])
    neck = falling(lean, 0, 0.1) * rising(fallen_back, 0, 0.001) * falling(fallen_back, *_BULB)
    lowest = np.diff(np.maximum.accumulate(neck), prepend=0)
    return tip - float(lowest @ fallen_back) * length


def transom(triangles: Array, waterline: Array, profile: Profile) -> Transom:
    """What faces aft and hangs from the end of the waterline, raked or not. A stub behind it does not hide it."""
    aft, length = float(waterline[:, :, 0].min()), float(np.ptp(waterline[:, :, 0]))
    x = np.linspace(aft, aft + length / 2, 400, endpoint=False) + 1e-6 * length
    plan = breadths(waterline, x)
    widest = int(plan.argmax())
    end = x[widest] - closing(plan[widest::-1].copy(), plan[widest]) * (x[1] - x[0]) if plan[widest] else aft
    near = triangles[triangles[:, 0, 0] < aft + length / 2]
    vectors = area_vectors(near)
    steep = -vectors[:, 0] > _FACING_AFT[0] * np.linalg.norm(vectors, axis=1)
    near, vectors = near[steep], vectors[steep]
    centre_x, _, centre_z = near.mean(axis=1).T
    share = rising(-vectors[:, 0] / np.linalg.norm(vectors, axis=1), *_FACING_AFT)
    share *= falling((centre_x - max(end, aft) + 0.8 * centre_z) / length, *_BEHIND)
    front = near[:, :, 0].max(axis=1)
    keel = np.interp(np.maximum(front, end) + profile.dx, profile.x, profile.keel)
    share *= falling(-centre_z / (keel + 1e-9 * length), 1, 1.5)  # the end of a boss or a skeg lies under the hull
    facing = -vectors[:, 0] * share
    if not facing.any():
        return Transom(0.0, 0.0, aft)
    foot = aft + (share * (front - aft))[share > 0].max()
    return Transom(float(facing.sum()), float(-facing @ centre_z / facing.sum()), float(foot))
