"""Closing what is left open: a deck, a transom, small leaks."""

from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array, place
from hullkit.errors import HullkitError
from hullkit.geometry.jit import compiled
from hullkit.geometry.kernel import corner, dot, normal_of
from hullkit.geometry.mesh import Mesh, areas, chains, edges_of, groups, open_edges

LARGEST_LEAK = 0.02  # of the surface, for any one hole that is neither a deck nor an end


class Patch(NamedTuple):
    kind: str  # "deck", "end" or "leak"
    faces: Array
    area: float
    place: str


@compiled
def _least_area(points: Array, cost: Array, apex: Array) -> None:
    for span in range(2, len(points)):
        for i in range(len(points) - span):
            j = i + span
            cost[i, j] = np.inf
            for k in range(i + 1, j):
                normal = normal_of(corner(points, i, 0), corner(points, k, 0), corner(points, j, 0))
                total = cost[i, k] + cost[k, j] + dot(normal, normal) ** 0.5
                if total < cost[i, j]:
                    cost[i, j], apex[i, j] = total, k


def _film(points: Array) -> Array:
    """The triangles of least area that span a loop."""
    if len(points) > 500:  # too many to search, and so long a leak is a crack: zip it from end to end
        first = int(np.linalg.norm(points - points[0], axis=1).argmax())
        return _zip(points, first, int(np.linalg.norm(points - points[first], axis=1).argmax()))
    count = len(points)
    apex = np.zeros((count, count), np.int64)
    _least_area(np.ascontiguousarray(points), np.zeros((count, count)), apex)
    faces, spans = [], [(0, count - 1)]
    while spans:
        i, j = spans.pop()
        if j - i > 1:
            faces.append((i, apex[i, j], j))
            spans += [(i, apex[i, j]), (apex[i, j], j)]
    return np.array(faces)


def _zip(points: Array, first: int, last: int) -> Array:
    """Lace the two sides of a loop together from `first` to `last`, keeping the laces short."""
    count = len(points)
    ring = np.roll(points, -first, axis=0)
    last, a, b = (last - first) % count, 1, count - 1
    faces = [(0, a, b)]
    while b - a > 1:
        ahead = np.linalg.norm(ring[a + 1] - ring[b]) <= np.linalg.norm(ring[a] - ring[b - 1])
        if a < last and (ahead or b <= last):
            faces.append((a, a + 1, b))
            a += 1
        else:
            faces.append((a, b - 1, b))
            b -= 1
    return (np.array(faces) + first) % count


def lid_across(points: Array) -> Array:
    """Span a loop with strips from side to side, which follow a sheer."""
    port = points[:, 1] > (points[:, 1].min() + points[:, 1].max()) / 2
    crossings = np.flatnonzero(port != np.roll(port, 1))
    if len(crossings) < 2:
        return _film(points)
    ends = crossings[np.argsort(points[crossings, 0])]
    nearer = [min((end, end - 1), key=lambda i: abs(points[i, 1] - points[:, 1].mean())) % len(points) for end in ends]
    return _zip(points[:, ::2], nearer[-1], nearer[0]) if nearer[0] != nearer[-1] else _film(points)


def _area_vector(points: Array) -> Array:
    centred = points - points.mean(axis=0)
    return np.cross(centred, np.roll(centred, -1, axis=0)).sum(axis=0) / 2


def _split_transom(vertices: Array, loop: Array) -> tuple[Array, list[Array]]:
    """Where a deck's rim runs down round an open transom, part the two. Returns the rest, and the transom's faces."""
    from hullkit.geometry.booleans import triangulate

    loop = np.roll(loop, -int(vertices[loop, 2].argmin()))
    steps = np.roll(vertices[loop], -1, axis=0) - vertices[loop]
    lengthwise = np.flatnonzero(np.abs(steps[:, 0]) > 0.75 * np.linalg.norm(steps, axis=1))
    if len(lengthwise) < 2:
        return loop, []
    end, rest = np.r_[loop[lengthwise[-1] + 1 :], loop[: lengthwise[0] + 1]], loop[lengthwise[0] : lengthwise[-1] + 2]
    rest = rest if lengthwise[-1] + 1 < len(loop) else np.r_[rest, loop[0]]
    facing, deck = _area_vector(vertices[end]), _area_vector(vertices[rest])
    if (
        len(end) < 3
        or abs(facing[0]) <= 0.7 * np.linalg.norm(facing)
        or deck[2] <= max(abs(facing[0]), 0.7 * np.linalg.norm(deck))
    ):
        return loop, []
    return rest, [end[triangulate([vertices[end, 1:] * [np.sign(facing[0]), 1]])]]


def _level_lids(mesh: Mesh, loops: list[Array]) -> tuple[list[Array], list[Array]]:
    """Close the level loops at the very top together, so that a moonpool stays open. Also returns the other loops."""
    from hullkit.geometry.booleans import triangulate

    z = mesh.vertices[:, 2]
    at_top = [z[loop].min() >= z.max() - 1e-5 * mesh.size for loop in loops]
    level = [loop for loop, top in zip(loops, at_top, strict=True) if top]
    if not level or sum(_area_vector(mesh.vertices[loop])[2] for loop in level) <= 0:
        return [], loops
    rim = np.concatenate(level)
    top = float(np.median(z[rim]))
    z[rim] = 0.0 if abs(top) < 1e-6 * mesh.size else top  # exactly level, so that the waterline may lie on it
    lid = rim[triangulate([mesh.vertices[loop, :2] for loop in level])]
    return [lid], [loop for loop, top in zip(loops, at_top, strict=True) if not top]


def close_holes(mesh: Mesh) -> list[Patch]:
    """A patch for every hole in an outward-facing mesh. A level rim is made exactly level, in place."""
    surface, (low, high) = areas(mesh.triangles).sum(), (mesh.vertices.min(axis=0), mesh.vertices.max(axis=0))
    length, _, depth = high - low
    loops = [np.array(chain[:0:-1]) for chain in chains(open_edges(mesh.faces)) if len(chain) > 3]
    shell = groups(len(mesh.vertices), edges_of(mesh.faces)) if loops else np.zeros(len(mesh.vertices), int)
    main = np.bincount(shell[mesh.faces[:, 0]], areas(mesh.triangles)).argmax()
    parted = [_split_transom(mesh.vertices, loop) for loop in loops]
    lids, loops = _level_lids(mesh, [rest for rest, _ in parted])
    found = [("deck" if areas(mesh.vertices[lid]).sum() > 0.002 * surface else "leak", lid) for lid in lids]
    found += [("end", faces) for _, ends in parted for faces in ends]
    for loop in loops:
        points = mesh.vertices[loop]
        facing, centre = _area_vector(points), points.mean(axis=0)
        size = float(np.linalg.norm(facing))
        at_end = min(points[:, 0].min() - low[0], high[0] - points[:, 0].max()) < 0.02 * length
        if (
            facing[2] > 0.7 * size > 0.004 * surface
            and points[:, 2].max() > low[2] + 0.5 * depth
            and abs(facing[1]) < 0.2 * size
        ):
            found.append(("deck", loop[lid_across(points)]))
        elif abs(facing[0]) > 0.7 * size > 0.001 * surface and at_end and np.ptp(points[:, 0]) < 0.15 * length:
            found.append(("end", loop[_film(points)]))
        else:
            faces = loop[_film(points)]
            share = areas(mesh.vertices[faces]).sum() / surface
            if shell[loop[0]] != main and share * surface < 1.01 * size:  # the flat foot of a rudder or a deckhouse
                found.append(("end", faces))
                continue
            if share > LARGEST_LEAK:
                raise HullkitError(
                    f"there is a hole of {share:.0%} of the surface around {place(centre)} that is neither a deck nor "
                    "a transom, so its shape would be a guess; close it in your CAD program, or, if the hull is not "
                    "drawn with z up and the bow at +x, give --up and --bow"
                )
            found.append(("leak", faces))
    return [
        Patch(
            kind, faces, float(areas(mesh.vertices[faces]).sum()), place(mesh.vertices[np.unique(faces)].mean(axis=0))
        )
        for kind, faces in found
    ]
