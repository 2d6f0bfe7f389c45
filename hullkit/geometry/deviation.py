"""How far two meshes are from one another."""

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.mesh import Mesh, areas

_SAMPLES = 5000


def _scattered(mesh: Mesh) -> Array:
    """Points spread evenly over the surface, the same every time."""
    triangles = mesh.triangles
    running = np.cumsum(areas(triangles))
    chosen = np.searchsorted(running, (np.arange(_SAMPLES) + 0.5) / _SAMPLES * running[-1])
    weights = np.random.default_rng(0).dirichlet(np.ones(3), _SAMPLES)
    return np.asarray(np.einsum("ij,ijk->ik", weights, triangles[chosen]))


def _distances(points: Array, mesh: Mesh) -> Array:
    import pyvista

    surface = pyvista.PolyData.from_regular_faces(np.array(mesh.vertices), np.array(mesh.faces))
    nearest = surface.find_closest_cell(points, return_closest_point=True)[1]
    return np.asarray(np.linalg.norm(points - nearest, axis=1))


def deviation(first: Mesh, second: Mesh) -> tuple[float, float]:
    """The root mean square and the largest of the distances from points on each to the other."""
    distances = np.r_[_distances(_scattered(first), second), _distances(_scattered(second), first)]
    return float(np.sqrt(np.mean(distances**2))), float(distances.max())
