"""The B-spline patches through a net, which close into one solid."""

from itertools import pairwise

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.surface import caps
from hullkit.geometry.surface.fitting import fitted
from hullkit.geometry.surface.net import Net
from hullkit.geometry.surface.patch import Body, Patch

_MOST_FACETS = 60  # a hull with more is not parted at them: its patches are of the first degree, with creases
_WEB = 2e-5  # of the length: the half-breadth given to a part with none, which a solid cannot have


def _changes(flags: Array) -> Array:
    """The nodes at which any of some rows of flags, one flag a step, changes."""
    return np.flatnonzero((flags[1:] != flags[:-1]).any(axis=1)) + 1


def _seams(net: Net, points: Array, tiny: float) -> tuple[Array, Array]:
    """The net's own, and more wherever a strake or a rim begins or ends."""
    lines = net.line_seams
    shut = np.linalg.norm(np.diff(points[:, lines], axis=1), axis=2) < tiny
    rims = points[:, [0, -1], 1] == 0
    flags = np.column_stack([shut, rims])
    columns = np.union1d(net.column_seams, _changes(flags[1:] & flags[:-1]))
    ends = (points[[0, -1], :, 1] == 0).T
    return columns, np.union1d(lines, _changes(ends[1:] & ends[:-1]))


def _parameters(points: Array, seams: Array) -> Array:
    """Along the first axis: the mean length of each step, with every row that has a length counting alike."""
    steps = np.linalg.norm(np.diff(points, axis=0), axis=2)
    means = np.empty(len(steps))
    for first, last in pairwise(seams):
        part = steps[first:last]
        shares = part / np.maximum(part.sum(axis=0), 0.05 * part.sum(axis=0).max() + 1e-300)
        means[first:last] = shares.mean(axis=1) + 1e-6
    return np.r_[0, np.cumsum(means)]


def _has_area(grid: Array, tiny: float) -> bool:
    return bool(np.ptp(grid, axis=0).max() > tiny and np.ptp(grid, axis=1).max() > tiny)


def _ruled(edge: Array, at: Array, other: Array, degree: int) -> Patch:
    """Between an edge of the shell, taken anticlockwise round the shell's outside, and a curve or a point."""
    grid = np.stack([edge, np.broadcast_to(other, edge.shape)], axis=1)
    return fitted(grid, at if at[0] < at[-1] else -at, np.array([0.0, 1.0]), degree)


def _sees(apex: Array, edge: Array) -> bool:
    """Whether a fan from the apex sweeps an anticlockwise edge without turning back."""
    rays = edge[:, 1:] - apex[1:]
    swept = rays[:-1, 0] * rays[1:, 1] - rays[:-1, 1] * rays[1:, 0]
    return bool(swept.min() >= 0 and swept.sum() > 1e-9 * (rays**2).max())


def _fans(polygon: Array, corners: Array) -> list[tuple[Array, Array]] | None:
    """An end as fans, each of the numbers of some of its points and an apex; None if these corners are too few."""
    sides = {first: np.arange(first, last + 1) for first, last in pairwise(corners)}
    sides = {first: side for first, side in sides.items() if np.ptp(polygon[side], axis=0).any()}
    lengths = np.linalg.norm(np.diff(polygon, axis=0), axis=1)
    centre = lengths @ (polygon[1:] + polygon[:-1]) / 2 / lengths.sum()
    centre[0] = polygon[0, 0]
    if all(_sees(centre, polygon[side]) for side in sides.values()):
        return [(side, centre) for side in sides.values()]
    starts, fans = np.array(list(sides)), []
    if len(starts) < 3:
        return None
    following = dict(zip(starts, np.roll(starts, -1), strict=True))
    for triangle in starts[caps.triangles(polygon[np.r_[starts, starts[0]]])]:
        edges = [sides[a] if following[a] == b else np.array([a, b]) for a, b in pairwise(np.r_[triangle, triangle[0]])]
        curved = [k for k, edge in enumerate(edges) if len(edge) > 2]
        if len(curved) > 1:
            fans += [(edge, polygon[triangle].mean(axis=0)) for edge in edges]
        else:
            k = curved[0] if curved else 0
            fans.append((edges[k], polygon[triangle[k - 1]]))
    return fans if all(_sees(apex, polygon[edge]) for edge, apex in fans) else None


def _cap_corners(polygon: Array, seams: Array, ring: bool) -> Array:
    return seams if ring else np.r_[0, seams + 1, len(polygon) - 2, len(polygon) - 1]


def _cap(edge: Array, at: Array, seams: Array, ring: bool, forward: bool, degree: int) -> list[Patch]:
    polygon = caps.outline(edge, ring)
    corners = _cap_corners(polygon, seams, ring)
    at = at if ring else np.r_[at[0] - 1, at, at[-1] + 1, at[-1] + 2]
    whole = [(np.arange(first, last + 1), polygon[:-1].mean(axis=0)) for first, last in pairwise(corners)]
    way = -1 if forward else 1
    fans = _fans(polygon, corners) or [fan for fan in whole if np.ptp(polygon[fan[0]], axis=0).any()]
    return [_ruled(polygon[side][::way], at[side][::way], apex, degree) for side, apex in fans]


def _for_caps(edge: Array, seams: Array, ring: bool) -> Array:
    """The seams, halved until the end can be covered with fans."""
    polygon = caps.outline(edge, ring)
    for _ in range(4):
        if _fans(polygon, _cap_corners(polygon, seams, ring)) is not None:
            break
        seams = np.union1d(seams, (seams[1:] + seams[:-1]) // 2)
    return seams


def _encloses(edge: Array, ring: bool, tiny: float) -> bool:
    y, z = caps.outline(edge, ring)[:, 1:].T
    return bool((y[1:] + y[:-1]) @ np.diff(z) > tiny * np.ptp(z))


def body(net: Net) -> Body:
    points = net.points.copy()
    length = np.ptp(points[..., 0])
    tiny = 1e-7 * length
    if not net.ring:
        inner = points[1:-1, 1:-1]
        on_rim = [np.abs(inner - rim).max(axis=2) < tiny for rim in (points[1:-1, :1], points[1:-1, -1:])]
        inner[..., 1] = np.where((inner[..., 1] == 0) & ~on_rim[0] & ~on_rim[1], _WEB * length, inner[..., 1])
    degree = 3
    if net.faceted and len(net.column_seams) * len(net.line_seams) > _MOST_FACETS:
        net, degree = net._replace(column_seams=net.column_seams[[0, -1]], line_seams=net.line_seams[[0, -1]]), 1
    columns, lines = _seams(net, points, tiny)
    capped = [end for end in (0, -1) if not caps.is_ruled(points[end], net.ring)]
    for end in capped:
        if _encloses(points[end], net.ring, tiny):
            lines = _for_caps(points[end], lines, net.ring)
    along, across = _parameters(points, columns), _parameters(points.swapaxes(0, 1), lines)
    bays, strakes = ([slice(first, last + 1) for first, last in pairwise(seams)] for seams in (columns, lines))
    patches = [
        fitted(points[bay, strake], along[bay], across[strake], degree)
        for bay in bays
        for strake in strakes
        if _has_area(points[bay, strake], tiny) and (net.ring or points[bay, strake, 1].any())
    ]
    rims = []
    if not net.ring:
        rims += [(points[bay, 0][::-1], along[bay][::-1]) for bay in bays]
        rims += [(points[bay, -1], along[bay]) for bay in bays]
    for end, way in ((0, 1), (-1, -1)):
        if end not in capped:
            rims += [(points[end, strake][::way], across[strake][::way]) for strake in strakes]
        elif _encloses(points[end], net.ring, tiny):
            patches += _cap(points[end], across, lines, net.ring, end == -1, degree)
    for edge, at in rims:
        if edge[:, 1].any() and np.ptp(edge[:, ::2], axis=0).max() > tiny:
            patches.append(_ruled(edge, at, edge * [1, 0, 1], degree))
    return tuple(patches) if net.ring else (*patches, *(patch.mirrored() for patch in patches))
