"""Laying a curved panel flat with the least strain."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from hullkit._arrays import Array
from hullkit.geometry.mesh import Mesh, area_vectors

_STEPS = 30


class Unrolled(NamedTuple):
    """The vertices on the flat, as the panel is seen from outside, and at each of them the two principal strains
    that take the flat plate to the panel. Stretching is positive."""

    points: Array
    strains: Array


def _slopes(mesh: Mesh) -> tuple[sparse.csr_array, sparse.csr_array, Array]:
    """The matrices that take values at the vertices to their slope along two axes in each face, and the faces' areas.

    A face too thin to have a slope gets none, and no area.
    """
    triangles = mesh.triangles
    vectors, opposite = area_vectors(triangles), np.roll(triangles, -2, axis=1) - np.roll(triangles, -1, axis=1)
    area, lengths = np.linalg.norm(vectors, axis=1), np.linalg.norm(opposite, axis=2)
    sound = area > 1e-10 * lengths.max(axis=1) ** 2
    divisor = np.where(sound, area, np.inf)[:, None]
    normal = vectors / divisor
    first = opposite[:, 0] / np.maximum(lengths[:, :1], 1e-300)
    gradients = np.cross(normal[:, None], opposite) / (2 * divisor[:, None])
    places, shape = (np.repeat(np.arange(len(area)), 3), mesh.faces.ravel()), (len(area), len(mesh.vertices))
    along, across = (
        sparse.csr_array(((gradients * axis[:, None]).sum(axis=2).ravel(), places), shape)
        for axis in (first, np.cross(normal, first))
    )
    return along, across, area * sound


def _least_squares(matrix: sparse.csr_array, target: Array, held: list[int]) -> Array:
    """With the unknowns `held` at zero."""
    free, answer = np.delete(np.arange(matrix.shape[1]), held), np.zeros(matrix.shape[1])
    part = sparse.csc_array(matrix)[:, free]
    normal = part.T @ part + 1e-12 * sparse.eye_array(len(free))  # for vertices that only the thinnest faces have
    options = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}
    answer[free] = splu(sparse.csc_array(normal), **options).solve(part.T @ target)
    return answer


def unroll(mesh: Mesh) -> Unrolled:
    """A map that keeps angles (Levy et al. 2002) is the start. Gauss-Newton then minimises the strain squared over the
    area, as in a thin plate with no Poisson effect. A cone, a cylinder or a plane comes out with none.
    """
    along, across, area = _slopes(mesh)
    count, weight, scaled = len(mesh.vertices), np.sqrt(area), sparse.diags_array
    sound = np.unique(mesh.faces[area > 0])
    start = sound[np.linalg.norm(mesh.vertices[sound] - mesh.vertices[0], axis=1).argmax()]
    end = sound[np.linalg.norm(mesh.vertices[sound] - mesh.vertices[start], axis=1).argmax()]

    weighted = scaled(weight) @ along, scaled(weight) @ across
    conformal = sparse.block_array([[weighted[0], -weighted[1]], [weighted[1], weighted[0]]], format="csr")
    flat = np.zeros(2 * count)
    flat[end] = 1
    flat += _least_squares(conformal, -conformal @ flat, [start, end, count + start, count + end])
    points = flat.reshape(2, count).T
    points = points / np.sqrt(np.average(((along @ points) ** 2).sum(axis=1), weights=area))

    for _ in range(_STEPS):
        first, second = along @ points, across @ points  # what the face's two axes become
        misfit = [(first**2).sum(axis=1) - 1, (second**2).sum(axis=1) - 1, np.sqrt(2) * (first * second).sum(axis=1)]
        a, b = [scaled(column) for column in first.T], [scaled(column) for column in second.T]
        slopes = [
            [2 * a[k] @ weighted[0] for k in (0, 1)],
            [2 * b[k] @ weighted[1] for k in (0, 1)],
            [np.sqrt(2) * (a[k] @ weighted[1] + b[k] @ weighted[0]) for k in (0, 1)],
        ]
        target = -np.concatenate([weight * part for part in misfit])
        step = _least_squares(sparse.block_array(slopes, format="csr"), target, [start, count + start, count + end])
        points = points + step.reshape(2, count).T
        if np.abs(step).max() < 1e-7 * mesh.size:
            break
    strains = _strains(mesh, np.stack([along @ points, across @ points], axis=2), area)
    return Unrolled(_with_strays(mesh, points, area), strains)


def _with_strays(mesh: Mesh, points: Array, area: Array) -> Array:
    """A vertex that only the thinnest faces have is placed by the nearest face that has a shape."""
    faces, placed = mesh.faces[area > 0], points.copy()
    for stray in np.setdiff1d(mesh.faces, faces):
        corners = mesh.vertices[faces] - mesh.vertices[stray]
        nearest = int(np.linalg.norm(corners, axis=2).min(axis=1).argmin())
        shares = np.linalg.lstsq((corners[nearest, 1:] - corners[nearest, 0]).T, -corners[nearest, 0])[0]
        flat = points[faces[nearest]]
        placed[stray] = flat[0] + shares @ (flat[1:] - flat[0])
    return placed


def _strains(mesh: Mesh, maps: Array, area: Array) -> Array:
    """Averaged over the faces at each vertex, since a twisted quad's two triangles are sheared opposite ways."""
    squares = (maps @ maps.swapaxes(1, 2)).reshape(-1, 4)
    around = np.bincount(mesh.faces.ravel(), np.repeat(area, 3), len(mesh.vertices))
    sums = np.column_stack(
        [np.bincount(mesh.faces.ravel(), np.repeat(area * part, 3), len(around)) for part in squares.T]
    )
    means = np.tile(np.eye(2), (len(around), 1, 1))
    means[around > 0] = (sums[around > 0] / around[around > 0, None]).reshape(-1, 2, 2)
    return 1 / np.sqrt(np.maximum(np.linalg.eigvalsh(means)[:, ::-1], 1e-12)) - 1
