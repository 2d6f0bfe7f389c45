"""A net of points on a hull's shell, and the closed mesh that joins them."""

from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.mesh import Mesh, both_sides, grid_faces, weld
from hullkit.geometry.surface import caps


class Net(NamedTuple):
    """The port shell as [column from aft, line from the keel, xyz]; or, as a `ring`, the whole of it.

    The patches pass through `points` and are parted at the seams, which are numbers of columns and of lines. The mesh
    joins `nodes`: the same points, but for some that are slid along their station onto an offset.
    """

    points: Array
    nodes: Array
    column_seams: Array
    line_seams: Array
    ring: bool = False
    faceted: bool = False  # whether all its offsets are joined by straight lines


def _cost(net: Net, normals: Array, ahead: slice, behind: slice) -> Array:
    """How far a diagonal of each cell leaves the surface, as its normal turns; and more if it leaves the cell."""
    start = net.nodes[:-1, behind]
    diagonal = net.nodes[1:, ahead] - start
    sag = np.abs(((normals[1:, ahead] - normals[:-1, behind]) * diagonal).sum(axis=2))
    halves = np.cross(net.nodes[1:, behind] - start, diagonal), np.cross(diagonal, net.nodes[:-1, ahead] - start)
    products = halves[0] * halves[1]
    folded, folded_from_side = products.sum(axis=2) < 0, products[..., 1] < 0
    return sag + np.ptp(net.nodes) * (2 * folded + folded_from_side)


def _shell(net: Net) -> Array:
    """Two triangles a cell, parted along the diagonal that keeps closer to the surface.

    The diagonals of twisted facets take turns, so that their errors in volume cancel.
    """
    normals = np.cross(np.gradient(net.points, axis=0), np.gradient(net.points, axis=1))
    normals /= np.maximum(np.linalg.norm(normals, axis=2, keepdims=True), 1e-300)
    upper, lower = slice(1, None), slice(-1)
    rising, falling = _cost(net, normals, upper, lower), _cost(net, normals, lower, upper)
    turned = (falling < rising - 1e-12 * np.ptp(net.nodes)).ravel()
    if net.faceted:
        turned = np.indices(rising.shape).sum(axis=0).ravel() % 2 == 1
    cells = grid_faces(*net.nodes.shape[:2]).reshape(-1, 6)
    cells[turned] = cells[turned][:, [0, 1, 5, 1, 2, 5]]
    return cells.reshape(-1, 3)


def cut_down(net: Net, deck: Array) -> Net:
    """The net of a port shell without line seams near its top, cut off at a height given for each column."""
    heights, count = net.points[..., 2], net.points.shape[1]
    kept = max(int(np.argmin(np.r_[(heights < deck[:, None]).all(axis=0), False])) - 3, 0)
    first = max(min(kept, count - 2), net.line_seams[net.line_seams < kept].max(initial=0))
    points, numbers = net.points.copy(), np.arange(count, dtype=float)
    for column, height in zip(points, deck, strict=True):
        at = np.linspace(first, np.interp(height, column[first:, 2], numbers[first:]), count - first)
        column[first:] = np.column_stack([np.interp(at, numbers, values) for values in column.T])
    points[:, -1, 2] = deck
    nodes = np.concatenate([net.nodes[:, :first], points[:, first:]], axis=1)
    return Net(points, nodes, net.column_seams, np.r_[net.line_seams[net.line_seams <= first], count - 1])


def with_strake(net: Net, lines: Array) -> Net:
    """The net with more lines, as [column, line, xyz], beyond a corner at its last one."""
    points, nodes = np.hstack([net.points, lines]), np.hstack([net.nodes, lines])
    return net._replace(points=points, nodes=nodes, line_seams=np.r_[net.line_seams, points.shape[1] - 1])


def tessellate(net: Net) -> Mesh:
    """The closed mesh. A port shell is closed level across to the centre plane, and mirrored exactly."""
    vertices, faces = [net.nodes.reshape(-1, 3)], [_shell(net)]
    for edge, way in ((net.nodes[0], -1), (net.nodes[-1], 1)):
        if not caps.is_ruled(edge, net.ring):
            polygon = caps.outline(edge, net.ring)
            faces.append(caps.triangles(polygon)[:, ::way] + sum(map(len, vertices)))
            vertices.append(polygon)
    mesh = weld(np.concatenate(vertices), np.concatenate(faces))
    return mesh if net.ring or not len(mesh.faces) else both_sides(mesh)
