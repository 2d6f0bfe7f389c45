"""The edges of a room or a part, and the surface of a room's liquid."""

import numpy as np
import shapely

from hullkit._arrays import Array
from hullkit.drawing.facets import facets, turns
from hullkit.drawing.thinning import thinned
from hullkit.geometry.mesh import Mesh, chains, edges_of, groups, members, twin_edges
from hullkit.geometry.sections import cut

NO_SURFACE = Mesh(np.zeros((3, 3)), np.array([[0, 1, 2]]))  # not empty, which a back end would refuse


def _far_reaching(mesh: Mesh, edges: Array) -> Array:
    """The edges that hang together over a good part of the piece of the mesh that they are on."""
    if not len(edges):
        return edges
    bodies, kept = groups(len(mesh.vertices), edges_of(mesh.faces)), np.zeros(len(edges), bool)
    sizes = [np.ptp(mesh.vertices[body], axis=0).max() for body in members(bodies)]
    _, networks = np.unique(groups(len(mesh.vertices), edges)[edges[:, 0]], return_inverse=True)
    for network in members(networks):
        ends = edges[network].ravel()
        kept[network] = np.ptp(mesh.vertices[ends], axis=0).max() > 0.3 * sizes[bodies[ends[0]]]
    return edges[kept]


def outline_of(mesh: Mesh) -> list[Array]:
    """Round each smooth face, and along a long crease within one. Short folds in a tight curve are the mesh's own."""
    twins = twin_edges(mesh.faces)
    creased = turns(mesh, twins // 3) > 35
    sides = facets(mesh, twins // 3, creased, 2e-3, 80)[twins[creased] // 3]
    edges, parting = edges_of(mesh.faces)[twins[creased]], sides[:, 0] != sides[:, 1]
    edges = np.where(sides[:, :1] > sides[:, 1:], edges[:, 1], edges[:, 0])  # a border runs one way round its facet
    folds = _far_reaching(mesh, np.sort(edges[~parting], axis=1))
    shown = _far_reaching(mesh, np.concatenate([edges[parting], folds]))
    return [thinned(mesh.vertices[chain], 3e-4 * mesh.size) for chain in chains(shown)]


def liquid_surface(walls: Mesh, matrix: Array, level: float) -> Mesh:
    """In the hull's axes. `matrix` takes those to the water's, where the surface is at z = `level`."""
    frame, height = matrix[:3, :3], level - matrix[2, 3]
    loops = [curve @ frame[:2].T for curve in cut(walls, frame[2], height)]
    if not loops:
        return NO_SURFACE
    pool = shapely.build_area(shapely.node(shapely.MultiLineString(loops))).simplify(5e-4 * walls.size)
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(pool))
    if not len(triangles):
        return NO_SURFACE
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3].reshape(-1, 2)
    points, faces = np.unique(corners, axis=0, return_inverse=True)
    return Mesh(points @ frame[:2] + height * frame[2], faces.reshape(-1, 3))
