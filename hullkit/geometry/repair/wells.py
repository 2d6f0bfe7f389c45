"""Wells: an open boat's inside, or a cockpit. The sea can reach one only over its rim, so until then it is buoyant."""

from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.hull import Hull, mesh_of, tree_of
from hullkit.geometry.jit import compiled
from hullkit.geometry.kernel import build_tree
from hullkit.geometry.mesh import (
    Mesh,
    area_vectors,
    chains,
    compact,
    edges_of,
    groups,
    open_edges,
    twin_edges,
    unit_normals,
)
from hullkit.geometry.repair.holes import lid_across
from hullkit.geometry.repair.rays import cast

_SMALLEST = 0.002  # of the volume with the well: less is a dent or a hatch's recess
_SHALLOWEST = 0.04  # of the hull's mean depth: less is a puddle on a deck that drains
_LEAST_HELD = 0.2  # of the space between a well's sides: if it holds less, the rest drains over a sill
_DOWN = np.array([1e-4, 2e-4, -1.0])


class Well(NamedTuple):
    """The hull with one well closed. It may fall into several shells, where something stood in the well."""

    mesh: Mesh
    rim: Array
    volume: float


@compiled
def _spill(edges: Array, heights: Array, outside: Array, basin: Array, level: Array) -> None:
    """Let water rise through the edges, lowest first, and note the level at which each basin joins the sea."""
    for i in range(len(edges)):
        a, b = edges[i, 0], edges[i, 1]
        while basin[a] != a:
            basin[a] = basin[basin[a]]
            a = basin[a]
        while basin[b] != b:
            basin[b] = basin[basin[b]]
            b = basin[b]
        if outside[a] != outside[b]:
            level[b if outside[a] else a] = heights[i]
            outside[a] = outside[b] = True
        elif not outside[a]:
            basin[b] = a
    for i in range(len(basin)):
        while basin[i] != basin[basin[i]]:
            basin[i] = basin[basin[i]]


def _mean_depth(hull: Hull) -> float:
    """Unlike the whole depth, this is hardly changed by a mast or a keel."""
    return hull.volume / float(np.abs(area_vectors(mesh_of(hull).triangles)[:, 2]).sum() / 2)


def _basins(hull: Hull) -> list[tuple[float, Array]]:
    """The hollows of the surface, deepest first: the level at which each spills, and its vertices under that."""
    z, edges = hull.vertices[:, 2], edges_of(hull.faces)
    edges, lowest = edges[z[edges[:, 0]] >= z[edges[:, 1]]], z < z.max()
    lowest[edges[z[edges[:, 0]] > z[edges[:, 1]], 0]] = False
    outside = lowest.copy()
    outside[lowest] = np.isinf(cast(tree_of(hull), hull.vertices[lowest] + 1e-7 * np.ptp(z) * _DOWN, _DOWN).distance)
    if (outside == lowest).all():
        return []
    edges = edges[np.argsort(z[edges[:, 0]])]
    basin, level = np.arange(len(z)), z.copy()
    _spill(edges, z[edges[:, 0]], outside, basin, level)
    depths = np.zeros(len(z))
    np.maximum.at(depths, basin, level[basin] - z)
    deep = np.flatnonzero(depths > _SHALLOWEST * _mean_depth(hull))
    return [(level[i], np.flatnonzero((basin == i) & (z < level[i]))) for i in deep[np.argsort(-depths[deep])][:50]]


def _split(mesh: Mesh, height: Array, chosen: Array) -> Mesh:
    """Split the faces that have a chosen vertex where they cross height = 0. The vertices keep their numbers."""
    signs = np.sign(height[mesh.faces])
    crossed = chosen[mesh.faces].any(axis=1) & (signs.max(axis=1) > 0)
    points, faces, made = list[Array](), list[tuple[int, ...]](), dict[tuple[int, int], int]()
    for face in mesh.faces[crossed].tolist():
        ring, on_level = list[int](), list[int]()
        for a, b in zip(face, face[1:] + face[:1], strict=True):
            if height[a] == 0:
                on_level.append(len(ring))
            ring.append(a)
            if height[a] * height[b] < 0:
                if (b, a) not in made:
                    made[a, b] = made[b, a] = len(mesh.vertices) + len(points)
                    share = height[a] / (height[a] - height[b])
                    points.append(mesh.vertices[a] + share * (mesh.vertices[b] - mesh.vertices[a]))
                on_level.append(len(ring))
                ring.append(made[a, b])
        ring = ring[on_level[0] :] + ring[: on_level[0]]
        faces += [(ring[0], ring[k], ring[k + 1]) for k in range(1, len(ring) - 1)]
    pieces = np.array(faces, np.int64).reshape(-1, 3)
    return Mesh(np.vstack([mesh.vertices, *points]), np.concatenate([mesh.faces[~crossed], pieces]))


def _with_what_hangs_in_it(mesh: Mesh, height: Array, basin: Array) -> Array:
    """The basin's vertices, and those of a thwart or a lip that dips into its water from above."""
    edges, under = edges_of(mesh.faces), height < 0
    piece = groups(len(height), edges[under[edges].all(axis=1)])
    chosen = np.isin(piece, piece[basin]) & under
    others = np.flatnonzero(under & ~chosen)
    others = others[np.argsort(height[others])]
    feet = others[np.unique(piece[others], return_index=True)[1]]
    lining = build_tree(mesh.vertices, mesh.faces[chosen[mesh.faces].any(axis=1)])
    dipping = feet[cast(lining, mesh.vertices[feet], _DOWN).winding != 0]
    return chosen | np.isin(piece, piece[dipping])


def _sides(hull: Hull, mesh: Mesh, wet: Array, above: Array) -> Array:
    """The wet faces, and those that run on up from them with the hull to both sides: the inside up to its sheer."""
    triangles = mesh.triangles[above]
    centres, normals = triangles.mean(axis=1), unit_normals(triangles)
    deck = normals[:, 2:] > 0.8  # its facets may shelter each other, so look from a little above it
    lift = np.where(deck, 0.01 * np.ptp(mesh.triangles[wet][:, :, 2]), 1e-6 * mesh.size) * normals
    walled = np.ones(len(triangles), bool)
    for corner in range(3):
        probes = 0.6 * centres + 0.4 * triangles[:, corner] + lift
        for y in (1.0, -1.0):
            walled[walled] = np.isfinite(cast(tree_of(hull), probes[walled], np.array([0, y, 0])).distance)
    inner = wet.copy()
    inner[above] = walled
    twins = twin_edges(mesh.faces) // 3
    piece = groups(len(inner), twins[inner[twins].all(axis=1)])
    return np.isin(piece, piece[wet])


def _under(triangles: Array, level: float) -> float:
    """The faces' share of the volume, measured from a level at which the missing faces add nothing."""
    return float(area_vectors(triangles)[:, 2] @ (triangles[:, :, 2].mean(axis=1) - level))


def _closed(mesh: Mesh, lining: Array, level: float, flat: bool) -> Well:
    """Put lids in place of the lining."""
    from hullkit.geometry.booleans import triangulate

    loops = [np.array(chain[:-1]) for chain in chains(open_edges(mesh.faces[lining])) if len(chain) > 3]
    outlines = [mesh.vertices[loop, :2] - mesh.vertices[loop[0], :2] for loop in loops]
    plans = [x @ np.roll(y, -1) - y @ np.roll(x, -1) for x, y in map(np.transpose, outlines)]
    if flat:
        lids = np.concatenate(loops)[triangulate([mesh.vertices[loop, :2] for loop in loops])]
    else:
        lids = np.concatenate([loop[lid_across(mesh.vertices[loop])] for loop in loops])
    standing = [plan < -1e-6 * max(plans) for plan in plans]  # a mast or a console is no way in
    rim = np.concatenate([loop for loop, island in zip(loops, standing, strict=True) if not island])
    volume = _under(mesh.vertices[lids], level) - _under(mesh.triangles[lining], level)
    return Well(compact(mesh.vertices, np.concatenate([mesh.faces[~lining], lids])), mesh.vertices[rim], volume)


def next_well(hull: Hull) -> list[Well]:
    """The ways to close the hull's deepest well, best first: along its whole rim, and level where it spills."""
    for level, basin in _basins(hull):
        height = hull.vertices[:, 2] - level
        height[np.abs(height) < 1e-6 * np.ptp(height)] = 0
        chosen = _with_what_hangs_in_it(mesh_of(hull), height, basin)
        mesh = _split(mesh_of(hull), height, chosen)
        added = len(mesh.vertices) - len(height)
        wet = np.asarray(np.pad(chosen, (0, added))[mesh.faces].any(axis=1))
        held = -_under(mesh.triangles[wet], level)
        if held < _SMALLEST * (hull.volume + held):
            continue
        ways = [_closed(mesh, wet, level, flat=True)]
        lining = _sides(hull, mesh, wet, ~wet & (np.pad(height, (0, added))[mesh.faces].min(axis=1) >= 0))
        if (lining != wet).any():
            whole = _closed(mesh, lining, level, flat=False)
            if held < _LEAST_HELD * whole.volume:
                continue
            if whole.volume >= held:
                ways.insert(0, whole)
        return ways
    return []
