"""Checks on a finished solid, by other means than those that made it."""

import numpy as np

from hullkit._arrays import place
from hullkit.errors import HullkitError
from hullkit.geometry.hull import Hull, mesh_of, tree_of
from hullkit.geometry.mesh import Mesh, area_vectors, edges_of, groups, volume_forms
from hullkit.geometry.repair.rays import cast, sample

_ASKEW = np.array([0.1234, 0.5432, 0.8305])  # a ray that runs along no hull's edges


def check_inside_and_outside(hull: Hull) -> None:
    """Independent of how it was mended: the forms of the volume agree, and each face has the solid just behind it."""
    triangles = mesh_of(hull).triangles
    forms = volume_forms(triangles).sum(axis=0)
    points, normals = sample(triangles, 600)
    step, way = 1e-7 * mesh_of(hull).size * normals, _ASKEW
    wrong = (cast(tree_of(hull), points - step, way).winding != 1) | (
        cast(tree_of(hull), points + step, way).winding != 0
    )
    if np.abs(forms / hull.volume - 1).max() > 1e-6 or wrong.mean() > 0.02:
        where = f", as at {place(points[wrong][wrong.sum() // 2])}" if wrong.any() else ""
        raise HullkitError(
            f"the surface passes through itself or lies double over {wrong.mean():.0%} of its area{where}, so its "
            "inside is uncertain; trim the overlapping surfaces in your CAD program"
        )


def share_turned(given: Mesh, hull: Hull) -> float:
    """How much of the given surface has the finished solid in front of it."""
    triangles = given.triangles
    points, normals = sample(triangles[area_vectors(triangles).any(axis=1)], 400)
    step, way = 1e-4 * mesh_of(hull).size * normals, _ASKEW
    front, back = (cast(tree_of(hull), points + side * step, way).winding for side in (1, -1))
    return float(((front == 1) & (back == 0)).mean())


def crack_doubts(hull: Hull) -> list[str]:
    """Separate closed parts with a hair's breadth between them were surely meant to touch."""
    mesh = mesh_of(hull)
    if not groups(len(mesh.vertices), edges_of(mesh.faces)).any():
        return []
    points, normals = sample(mesh.triangles, 4000)
    gaps = cast(tree_of(hull), points + 1e-8 * mesh.size * normals, normals).distance
    narrow = gaps < 3e-4 * mesh.size
    if narrow.sum() < 4:
        return []
    return [
        f"separate parts have cracks of about {np.median(gaps[narrow]):.2g} m between them, as at "
        f"{place(points[narrow][0])}, which let the sea through; make them touch, or export the outer surface alone"
    ]
