"""A GHS shape as a closed mesh: straight lines between its points, and flat strips between its sections."""

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.booleans import triangulate
from hullkit.geometry.mesh import Mesh, join, mirrored, weld
from hullkit.io.shapes.ghs.records import Sections
from hullkit.io.shapes.polygons import from_faces

_ROUNDING = 1e-4  # of a shape's size


def _area(points: Array) -> float:
    y, z = (points - points[0]).T
    return float(y @ np.roll(z, -1) - z @ np.roll(y, -1)) / 2


def _distinct(points: Array) -> Array:
    return points[np.r_[True, np.diff(points, axis=0).any(axis=1)]]


def _ring(points: Array) -> Array:
    """The section anticlockwise, ending on its first point."""
    ring = _distinct(np.vstack([points, points[:1]]))
    return ring[::-1] if _area(ring) < 0 else ring


def _half(points: Array) -> Array:
    """The section anticlockwise, from the centre plane and back to it. Its reflection closes it."""
    half = _distinct(np.vstack([points[:1] * [0, 1], points, points[-1:] * [0, 1]]))
    if _area(half) < 0 or (not half[:, 0].any() and half[0, 1] > half[-1, 1]):
        half = half[::-1]
    # A line along the centre plane at either end, such as one that closes the half, is no part of the surface.
    off = np.flatnonzero(half[:, 0])
    if not len(off):
        return _distinct(np.array([half.min(axis=0), half.max(axis=0)]))
    return half[off[0] - 1 : off[-1] + 2]


def _halves(x: list[float], sections: list[Array]) -> list[Array]:
    """A closed loop off the centre plane is a demihull clear of its bridge. It starts where that bridge will."""
    loops = [len(points) > 3 and points[:, 0].all() and (points[0] == points[-1]).all() for points in sections]
    bridged = [k for k, loop in enumerate(loops) if not loop]
    halves = []
    for here, points, loop in zip(x, sections, loops, strict=True):
        if loop and bridged:
            bridge = _half(sections[bridged[np.abs(np.take(x, bridged) - here).argmin()]])
            start = int(np.linalg.norm(points[:-1] - bridge[-1], axis=1).argmin())
            points = np.vstack([points[start:-1], points[: start + 1]])
        halves.append(_half(points))
    return halves


def _in_box(points: Array) -> Array:
    return (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-300)


def _spanned(curve: Array, other: Array, gap: float) -> Array:
    """The area of the triangle from each side of one section to each point of the other."""
    sides, reach = np.diff(curve, axis=0)[:, None], other[None] - curve[:-1, None]
    across = sides[..., 0] * reach[..., 1] - sides[..., 1] * reach[..., 0]
    return np.hypot(across, gap * np.linalg.norm(sides, axis=2)) / 2


def _laces(first: Array, second: Array, gap: float) -> list[tuple[int, int]]:
    """The pairs of points to join, from both starts to both ends.

    The surface is the least, but for a cost on joining unlike places: by area alone a steep rake would cave in.
    """
    unlike = gap / 2 * np.linalg.norm(_in_box(first)[:, None] - _in_box(second), axis=2)
    lengths = [np.linalg.norm(np.diff(curve, axis=0), axis=1) for curve in (first, second)]
    on_first, on_second = _spanned(first, second, gap), _spanned(second, first, gap).T
    both = np.minimum(on_first[:, :-1] + on_second[1:], on_second[:-1] + on_first[:, 1:]) * (1 - 1e-9)
    both += np.add.outer(*lengths) * (unlike[:-1, :-1] + unlike[1:, 1:]) / 2
    on_first += lengths[0][:, None] * (unlike[:-1] + unlike[1:]) / 2
    on_second += lengths[1] * (unlike[:, :-1] + unlike[:, 1:]) / 2
    cost = np.empty(unlike.shape)
    for i in range(len(first)):
        along, arriving = np.r_[0, np.cumsum(on_second[i])], np.zeros(len(second))
        if i:
            arriving = cost[i - 1] + on_first[i - 1]
            arriving[1:] = np.minimum(arriving[1:], cost[i - 1, :-1] + both[i - 1])
        cost[i] = along + np.minimum.accumulate(arriving - along) if i else along
    path = [(len(first) - 1, len(second) - 1)]
    while path[-1] != (0, 0):
        i, j = path[-1]
        steps = (((i - 1, j - 1), both), ((i - 1, j), on_first), ((i, j - 1), on_second))
        path.append(min((cost[at] + price[at], at) for at, price in steps if min(at) >= 0)[1])
    return path[::-1]


def _tube(x: list[float], curves: list[Array], closed: bool) -> Mesh:
    """Strips between the curves, and a flat face at each end."""
    starts = np.cumsum([0, *map(len, curves)])
    vertices = np.column_stack([np.repeat(x, np.diff(starts)), np.concatenate(curves)])
    faces = []
    for k in range(len(curves) - 1):
        laces = np.array(_laces(curves[k], curves[k + 1], x[k + 1] - x[k])) + starts[k : k + 2]
        faces.append(np.column_stack([laces[:-1, 0], laces[1:, 0], laces[1:, 1], laces[:-1, 1]]))
    for k, way in ((0, -1), (len(curves) - 1, 1)):
        outline = curves[k][:-1] if closed else curves[k]
        if len(outline) >= 3:
            faces.append(starts[k] + triangulate([outline])[:, ::way][:, [0, 1, 2, 2]])
    # Cut each panel from its lowest point, so that two which lie back to back are cut alike.
    panels, ranks = np.concatenate(faces), np.unique(vertices, axis=0, return_inverse=True)[1].ravel()
    order = (ranks[panels].argmin(axis=1)[:, None] + np.arange(4)) % 4
    return from_faces(vertices, np.take_along_axis(panels, order, axis=1))[0]


def _without_sheets(mesh: Mesh) -> Mesh:
    """Where a shape has no thickness, its faces lie back to back and cancel."""
    mesh = weld(*mesh)
    a, b, c = mesh.faces.T
    senses = np.sign(b - a) * np.sign(c - b) * np.sign(c - a)
    which = np.unique(np.sort(mesh.faces, axis=1), axis=0, return_inverse=True)[1].ravel()
    return weld(mesh.vertices, mesh.faces[np.bincount(which, senses)[which] != 0])


def _whole(x: list[float], sections: list[Array]) -> Mesh:
    rings = [_ring(sections[0])]
    for points in sections[1:]:
        ring = _ring(points)
        if len(ring) > 1:
            start = int(np.linalg.norm(_in_box(ring)[:-1] - _in_box(rings[-1])[0], axis=1).argmin())
            ring = np.vstack([ring[start:-1], ring[: start + 1]])
        rings.append(ring)
    return _tube(x, rings, closed=True)


def _starboard_of(points: Array, slack: float) -> Array | None:
    """One side of a whole section that starts on the centre plane, if the other side is its mirror image."""
    ring = _ring(points)
    if abs(ring[0, 0]) > slack or np.abs(ring - ring[::-1] * [-1, 1]).max() > slack:
        return None
    half = ring[: (len(ring) + 1) // 2]
    return None if half[:, 0].min() < -slack else half


def is_doubtful_pair(shape: Sections) -> bool:
    """Whether a half shape that stays off the centre plane might yet be meant to reach across it."""
    return _is_pair(shape.points) and any((points[0] != points[-1]).any() for points in shape.points)


def _is_pair(sections: list[Array]) -> bool:
    points = np.concatenate(sections)
    size = float(np.ptp(points, axis=0).max())
    clear = points[:, 0].min() > _ROUNDING * size or points[:, 0].max() < -_ROUNDING * size
    return bool(clear and max(abs(_area(section)) for section in sections) > 1e-9 * size**2)


def solid(shape: Sections, reflected: bool) -> Mesh:
    """The shape in its own axes, with its reflection if asked. It has no faces if it encloses nothing."""
    way = 1 if shape.x[0] < shape.x[-1] else -1
    x, sections = shape.x[::way], shape.points[::way]
    points = np.concatenate(sections)
    slack = _ROUNDING * float(np.ptp(points, axis=0).max())
    halves: list[Array] | None = None
    if points[:, 0].min() < -slack and points[:, 0].max() > slack:
        found = [half for section in sections if (half := _starboard_of(section, slack)) is not None]
        halves = found if len(found) == len(sections) else None
    elif reflected and _is_pair(sections):
        body = _whole(x, sections)
        return _without_sheets(join(body, mirrored(body)))
    elif reflected:
        halves = sections
    if halves is None:
        return _without_sheets(_whole(x, sections))
    outward = [np.column_stack([np.where(np.abs(y) > slack, np.abs(y), 0), z]) for y, z in map(np.transpose, halves)]
    side = _tube(x, _halves(x, outward), closed=False)
    return _without_sheets(join(side, mirrored(side)))
