"""Smooth normals that stop at creases, and the shadings that show whether a surface is fair."""

from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.mesh import Mesh, area_vectors, edge_keys, edges_of, groups, twin_edges, unit_normals
from hullkit.units import METRIC, UnitSystem

SHADINGS = ("plain", "curvature", "zebra")
STRIPES = 24  # pairs of them, over half a turn of the normal
_LAMP = np.array([0.5, 0.56, -0.66])  # on each side; oblique, so that no flat bottom or side lies on a stripe's edge


class Smooth(NamedTuple):
    """A mesh that is cut apart along its creases, with a normal at each vertex."""

    mesh: Mesh
    normals: Array


def _unit(vectors: Array) -> Array:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300)


def _at_vertices(mesh: Mesh, per_corner: Array) -> Array:
    return np.bincount(mesh.faces.ravel(), per_corner.ravel(), len(mesh.vertices))


def smoothed(mesh: Mesh, crease: float, seams: Array | None = None) -> Smooth:
    """Cut where it turns by more than `crease` degrees, and along the `seams`, which are pairs of vertex numbers.

    Each face counts by its angle at the vertex, which does not depend on how a quad was cut in two.
    """
    triangles, twins = mesh.triangles, twin_edges(mesh.faces)
    facing = unit_normals(triangles)
    gentle = (facing[twins[:, 0] // 3] * facing[twins[:, 1] // 3]).sum(axis=1) > np.cos(np.radians(crease))
    if seams is not None:
        gentle &= ~np.isin(edge_keys(edges_of(mesh.faces)[twins[:, 0]]), edge_keys(seams))
    tails = twins[gentle]  # an edge's row is also the number of the corner that it starts from
    heads = tails - tails % 3 + (tails + 1) % 3
    same = np.concatenate([np.column_stack([tails[:, 0], heads[:, 1]]), np.column_stack([heads[:, 0], tails[:, 1]])])
    corners = groups(mesh.faces.size, same)
    vertices = np.empty((corners.max() + 1, 3))
    vertices[corners] = triangles.reshape(-1, 3)
    split = Mesh(vertices, corners.reshape(-1, 3))
    sides = _unit(np.roll(triangles, -1, axis=1) - triangles)
    angles = np.arccos(np.clip(-(sides * np.roll(sides, 1, axis=1)).sum(axis=2), -1, 1))
    return Smooth(split, _unit(np.column_stack([_at_vertices(split, angles * facing[:, [k]]) for k in range(3)])))


def gaussian_curvature(surface: Smooth) -> Array:
    """At each vertex, in 1/m2: the area that the normals sweep, over the surface's own. A crease adds nothing.

    Both areas are spread over a few rings of neighbours, or the figure would show how the surface was meshed.
    """
    mesh = surface.mesh
    own = area_vectors(mesh.triangles)
    swept = (area_vectors(surface.normals[mesh.faces]) * _unit(own)).sum(axis=1)
    around = [_at_vertices(mesh, np.repeat(values, 3)) for values in (swept, np.linalg.norm(own, axis=1))]
    touching = np.maximum(np.bincount(mesh.faces.ravel(), minlength=len(mesh.vertices)), 1)
    for _ in range(int(np.clip(np.sqrt(len(own)) / 16, 1, 20))):
        shared = [(values / touching)[mesh.faces].mean(axis=1) for values in around]
        around = [_at_vertices(mesh, np.repeat(values, 3)) for values in shared]
    return around[0] / np.maximum(around[1], 1e-300)


class Shade(NamedTuple):
    """Values from 0 to 1 at the vertices, the colours that share that range evenly, and what they mean."""

    values: Array
    colours: Array
    legend: str


def shade(surface: Smooth, shading: str, system: UnitSystem = METRIC) -> Shade:
    if shading == "zebra":
        folded = np.column_stack([surface.normals[:, 0], np.abs(surface.normals[:, 1]), surface.normals[:, 2]])
        angles = np.arccos(np.clip(folded @ _unit(_LAMP), -1, 1))
        colours = np.tile([[0.1] * 3, [0.97] * 3], (STRIPES, 1))
        return Shade(angles / np.pi, colours, "Zebra: the stripes of a fair surface flow, with no kink or wobble")
    from matplotlib import colormaps

    length, beam, _ = np.ptp(surface.mesh.bounds, axis=0)
    full = 16 / (length * beam)  # set by the size alone, so that two versions of a hull can be compared
    curvature = gaussian_curvature(surface) / full
    values = 0.5 + 0.5 * np.sign(curvature) * np.sqrt(np.minimum(np.abs(curvature), 1))
    unit, per_metre = system.unit("m")
    limit = f"{full / per_metre**2:.2g} per {unit}²"
    legend = f"Gaussian curvature: red is domed, blue a saddle, grey developable; full colour at {limit}"
    return Shade(values, colormaps["coolwarm"](np.linspace(0, 1, 41))[:, :3], legend)
