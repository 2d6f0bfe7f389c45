"""Finding that a mesh is one side of a hull, and mirroring it."""

import numpy as np

from hullkit.geometry.mesh import Mesh, area_vectors, edges_of, join, mirrored, weld
from hullkit.geometry.repair.stitch import free_edges


def _slack(mesh: Mesh) -> float:
    return 2e-3 * float(np.ptp(mesh.vertices[:, 1]))


def centre_plane(mesh: Mesh) -> float | None:
    """The y of the plane along which the mesh was cut in half, if it was."""
    y, slack = mesh.vertices[:, 1], _slack(mesh)
    length, _, depth = np.ptp(mesh.vertices, axis=0)
    free = mesh.vertices[edges_of(mesh.faces)[free_edges(mesh)]]
    triangles = mesh.triangles
    lateral = np.abs(area_vectors(triangles)[:, 1])
    for plane in sorted((float(y.min()), float(y.max())), key=abs):
        on_plane = (np.abs(triangles[:, :, 1] - plane) <= slack).all(axis=1)
        rim = free[(np.abs(free[:, :, 1] - plane) <= slack).all(axis=1)]
        plane = 0.0 if abs(plane) <= slack else plane
        if len(rim) and np.abs(np.diff(rim[:, :, 0])).sum() > 0.4 * length and np.ptp(rim[:, :, 2]) > 0.02 * depth:
            if lateral[on_plane].sum() < 0.3 * np.ptp(rim[:, :, 0]) * np.ptp(rim[:, :, 2]):
                return plane
        elif plane == 0 and lateral[on_plane].sum() > 0.45 * lateral.sum():
            # Closed along y = 0 by one flat face. A barge is too, but its other side is just as flat.
            far_side = (np.abs(triangles[:, :, 1]) >= np.abs(y).max() - slack).all(axis=1)
            if lateral[far_side].sum() < 0.9 * lateral[on_plane].sum():
                return plane
        elif plane == 0 and on_plane.any():
            # An open boat with a skin, closed along y = 0 by no more than the cut through that skin.
            reach, _, height = np.ptp(triangles[on_plane], axis=(0, 1))
            if reach > 0.95 * length and height > 0.5 * depth and lateral[on_plane].sum() < 0.3 * reach * height:
                return plane
    return None


def whole(mesh: Mesh, plane: float) -> Mesh:
    """Both sides, joined along the plane."""
    vertices, offset = mesh.vertices.copy(), np.abs(mesh.vertices[:, 1] - plane)
    flat = (offset[mesh.faces] <= 1e-3 * _slack(mesh)).all(axis=1)
    half = Mesh(vertices, mesh.faces[~flat])
    rim = np.unique(edges_of(half.faces)[free_edges(half)])
    vertices[rim[offset[rim] <= _slack(mesh)], 1] = plane
    half = Mesh(vertices, half.faces[(vertices[half.faces, 1] != plane).any(axis=1)])
    return weld(*join(half, mirrored(half, plane)))
