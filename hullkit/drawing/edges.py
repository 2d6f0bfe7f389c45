"""The edges of a hull's shell: its chines and its transom."""

import numpy as np

from hullkit._arrays import Array
from hullkit.drawing.facets import turns
from hullkit.geometry.hull import Hull, mesh_of, remembered
from hullkit.geometry.mesh import chains, edge_keys, edges_of, open_edges, twin_edges, unit_normals
from hullkit.geometry.outline import deck_faces

CHINE_ANGLE = 24.0
_GENTLE_CHINE = 8.0  # counts where the surface on both sides of it bends far less


def _followed(vertices: Array, sharp: Array, soft: Array) -> Array:
    """The sharp creases, each followed on along softer ones while it runs straight, as a chine does forward."""
    soft = np.concatenate([soft, soft[:, ::-1]])
    soft = soft[np.argsort(soft[:, 0])]
    starts = np.searchsorted(soft[:, 0], np.arange(len(vertices) + 1))
    uses, found = np.bincount(sharp.ravel(), minlength=len(vertices)), sharp.tolist()
    for back, tip in [pair for a, b in found for pair in ((a, b), (b, a)) if uses[pair[1]] == 1]:
        while uses[tip] == 1:
            onward = soft[starts[tip] : starts[tip + 1], 1]
            ways = vertices[[back, *onward]] - vertices[tip]
            ways /= np.maximum(np.linalg.norm(ways, axis=1, keepdims=True), 1e-300)
            straight = -ways[1:] @ ways[0]
            if straight.max() < 0.98:
                break
            back, tip = tip, int(onward[straight.argmax()])
            found.append([back, tip])
            uses[[back, tip]] += 1
    return np.array(found, dtype=np.int64).reshape(-1, 2)


@remembered
def _bends(hull: Hull) -> tuple[Array, Array, Array]:
    """Each edge, the degrees by which the surface turns across it, and whether it is a crease."""
    twins, normals = twin_edges(hull.faces), unit_normals(mesh_of(hull).triangles)
    first, second = normals[twins[:, 0] // 3], normals[twins[:, 1] // 3]
    angles = turns(mesh_of(hull), twins // 3)
    edges, most = edges_of(hull.faces)[twins[:, 0]], np.zeros(len(hull.vertices))
    np.maximum.at(most, edges.ravel(), np.repeat(angles, 2))
    beside = most[hull.faces[twins // 3, (twins + 2) % 3]].max(axis=1)
    gentle = angles > np.maximum(_GENTLE_CHINE, 4 * beside)
    gentle &= np.minimum(first[:, 2], second[:, 2]) > -0.9999  # a round bilge may leave a flat bottom in one such step
    return edges, angles, (angles > CHINE_ANGLE) | gentle


def seams(hull: Hull, softest: float) -> Array:
    """The creases, followed on until they turn by less than `softest` degrees."""
    edges, angles, sharp = _bends(hull)
    return _followed(hull.vertices, edges[sharp], edges[angles >= softest])


@remembered
def shell_faces(hull: Hull) -> Array:
    """All but the deck, and the walls across the ship where the deck steps up."""
    deck, triangles = deck_faces(hull), mesh_of(hull).triangles
    if not deck.any():
        return ~deck
    normals, (length, _, depth) = unit_normals(triangles), np.ptp(hull.bounds, axis=0)
    across = (np.abs(normals[:, 0]) > 0.7) & (np.abs(normals[:, 1]) < 0.05)
    inboard = np.abs(triangles[:, :, 0] - hull.bounds[:, 0].mean()).max(axis=1) < 0.46 * length
    high = triangles[:, :, 2].min(axis=1) > triangles[deck, :, 2].min() - 1e-6 * depth
    return ~deck & ~(across & inboard & high & (normals[:, 2] > -1e-6))


def transom_faces(hull: Hull) -> Array:
    triangles, (aft, forward) = mesh_of(hull).triangles, hull.bounds[:, 0]
    return (unit_normals(triangles)[:, 0] < -0.8) & (triangles[:, :, 0].min(axis=1) < aft + 0.03 * (forward - aft))


def transom_edges(hull: Hull) -> list[Array]:
    """A round stern faces aft too, but no crease bounds it."""
    edges, _, sharp = _bends(hull)
    creased = np.zeros(len(hull.vertices), bool)
    creased[edges[sharp]] = True
    rims = [chain for chain in chains(open_edges(hull.faces[transom_faces(hull)])) if creased[chain].mean() > 0.8]
    return [hull.vertices[rim] for rim in rims if np.ptp(hull.vertices[rim, 1]) > 0.1 * np.ptp(hull.bounds[:, 1])]


def without_posts(hull: Hull, chain: list[int]) -> list[int]:
    """A chine ends where it meets a stem or the edge of a blunt end, and does not turn to run along it."""
    vertices, (edges, _, sharp) = hull.vertices, _bends(hull)
    forks = np.bincount(edges[sharp].ravel(), minlength=len(vertices)) > 2
    x, steps = vertices[chain, 0], np.diff(vertices[chain], axis=0)
    steps /= np.maximum(np.linalg.norm(steps, axis=1, keepdims=True), 1e-300)
    plumb = np.abs(steps[:, 2]) > 0.95
    corner = (forks[chain[1:-1]] | plumb[:-1] | plumb[1:]) & ((steps[:-1] * steps[1:]).sum(axis=1) < 0.8)
    steep, near = np.abs(steps[:, 2]) > 0.7, 0.12 * np.ptp(x)
    starts = np.flatnonzero(corner & steep[:-1] & (x[1:-1] - x.min() < near)) + 1
    stops = np.flatnonzero(corner & steep[1:] & (x.max() - x[1:-1] < near)) + 2
    return chain[starts.max(initial=0) : stops.min(initial=len(chain))]


def _chains(hull: Hull, softest: float) -> list[list[int]]:
    """The long creases that are not the deck edge, the transom's edge, or the keel and stem on the centreline."""
    edges, (all_edges, _, sharp) = seams(hull, softest), _bends(hull)
    taken = np.zeros(len(hull.vertices), bool)
    taken[hull.faces[deck_faces(hull) | transom_faces(hull)]] = True
    taken |= np.abs(hull.vertices[:, 1] - hull.centreline) < 1e-3 * np.ptp(hull.bounds[:, 1])
    ends = hull.vertices[edges]
    lengthwise = np.abs(ends[:, 1, 0] - ends[:, 0, 0]) > 0.5 * np.ptp(hull.bounds[:, 0])
    low = ends[:, :, 2].max(axis=1) < hull.bounds[:, 2].mean()
    keep = ~taken[edges].all(axis=1) | (lengthwise & low)
    edges = np.where((ends[:, 1, 0] < ends[:, 0, 0])[:, None], edges[:, ::-1], edges)[keep]
    creased = np.zeros(len(hull.vertices), bool)
    creased[all_edges[sharp]] = True
    long = [chain for chain in chains(edges) if np.ptp(hull.vertices[chain, 0]) > 0.15 * np.ptp(hull.bounds[:, 0])]
    return [chain for chain in long if creased[chain].mean() > 0.4]


def facing_under(hull: Hull, chain: list[int]) -> float:
    """The upward part of the normal on the side of a crease that faces most down, as a mean along it."""
    steps = np.column_stack([chain[:-1], chain[1:]])
    faces = hull.faces[np.isin(hull.faces, chain).sum(axis=1) > 1]
    keys, wanted = edge_keys(edges_of(faces)), edge_keys(steps)
    order, ups = np.argsort(wanted), np.ones(len(steps))
    beside = np.flatnonzero(np.isin(keys, wanted))
    step = order[np.searchsorted(wanted[order], keys[beside])]
    np.minimum.at(ups, step, unit_normals(hull.vertices[faces[beside // 3]])[:, 2])
    return float(np.average(ups, weights=np.linalg.norm(np.diff(hull.vertices[chain], axis=0), axis=1)))


def chines(hull: Hull) -> list[list[int]]:
    """As chains of vertices. One that fades out ends there, unless the mesh carries it straight on to the stem."""
    at_stem = np.abs(hull.vertices[:, 1] - hull.centreline) < 1e-3 * np.ptp(hull.bounds[:, 1])
    carried = [chain for chain in _chains(hull, 0) if at_stem[chain[-1]]]
    found = []
    for chain in _chains(hull, CHINE_ANGLE / 6):
        longer = (other[other.index(chain[0]) :] for other in carried if {chain[0], chain[-1]} <= set(other))
        whole = next(longer, chain)
        found.append(whole if len(whole) >= len(chain) else chain)
    return found
