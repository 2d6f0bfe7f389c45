"""Faces with any number of corners as triangles. They may be concave, or warped."""

from collections.abc import Sequence

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError, counted
from hullkit.geometry.mesh import Mesh
from hullkit.io.limits import TRIANGLES, at_most

_FLAT = 1e-5  # a face is flat if no corner is further from its plane than this share of its size
_MOST_CORNERS = 100_000


def from_faces(vertices: Array, faces: Sequence[Sequence[int]] | Array) -> tuple[Mesh, tuple[str, ...]]:
    """As `from_corners`, from each face's own list of vertex numbers."""
    if isinstance(faces, np.ndarray):
        return from_corners(vertices, faces.ravel(), np.full(len(faces), faces.shape[1]))
    corners = np.array([corner for face in faces for corner in face], dtype=np.int64)
    return from_corners(vertices, corners, np.array([len(face) for face in faces], dtype=np.int64))


def from_corners(vertices: Array, corners: Array, counts: Array) -> tuple[Mesh, tuple[str, ...]]:
    """The triangles in the faces' order, and a note. `corners` lists the faces' vertices, `counts` of them a face.

    A warped face becomes a fan about its centre, which encloses just what a bilinear panel does.
    """
    if not len(counts) or counts.max() < 3:
        raise HullkitError("it holds no faces")
    at_most(np.maximum(counts - 2, 0).sum(), TRIANGLES, "triangles")
    at_most(counts.max(), _MOST_CORNERS, "corners of one face")
    vertices, corners = np.asarray(vertices, dtype=float), corners.astype(np.int64)
    unknown = np.flatnonzero((corners < 0) | (corners >= len(vertices)))
    if len(unknown):
        face = np.searchsorted(np.cumsum(counts), unknown[0], "right") + 1
        raise HullkitError(f"face {face} names a vertex that does not exist (there are {len(vertices)})")
    usable = (np.abs(vertices) < 1e12).all(axis=1)
    if not usable.all():
        raise HullkitError(f"vertex {usable.argmin() + 1} is not a finite point")
    corners, counts = _without_repeats(vertices, corners, counts)
    starts, total = np.cumsum(counts) - counts, len(vertices)
    triangles, owners, centres = [np.empty((0, 3), np.int64)], [np.empty(0, np.int64)], list[Array]()
    for count in np.unique(counts[counts >= 3]):
        chosen = np.flatnonzero(counts == count)
        rings = corners[starts[chosen, None] + np.arange(count)]
        found, owner, added = _split(vertices, rings, total + sum(map(len, centres)))
        triangles.append(found)
        owners.append(chosen[owner])
        centres.append(added)
    faces = np.concatenate(triangles)[np.argsort(np.concatenate(owners), kind="stable")]
    warped = sum(map(len, centres))
    notes = (f"spanned {counted(warped, 'warped face')} through the mean of the corners",) if warped else ()
    return Mesh(np.concatenate([vertices, *centres]), faces), notes


def _without_repeats(vertices: Array, corners: Array, counts: Array) -> tuple[Array, Array]:
    """Panel files write a triangle as four corners, with one of them twice."""
    if counts.max() == 3:
        return corners, counts
    counts = counts[counts > 0]
    ends, following = np.cumsum(counts), np.arange(len(corners)) + 1
    following[ends - 1] = ends - counts
    points = vertices[corners]
    kept = (points != points[following]).any(axis=1)
    return corners[kept], np.add.reduceat(kept.astype(np.int64), ends - counts)


def _split(vertices: Array, rings: Array, first_new: int) -> tuple[Array, Array, Array]:
    """For faces with one number of corners: the triangles, the face of each, and the new vertices."""
    count = rings.shape[1]
    if count == 3:
        return rings, np.arange(len(rings)), vertices[:0]
    centres = vertices[rings].mean(axis=1)
    spokes = vertices[rings] - centres[:, None]
    sectors = np.cross(spokes, np.roll(spokes, -1, axis=1))
    normals = sectors.sum(axis=1)
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
    warp = np.abs(np.einsum("fkj,fj->fk", spokes, normals)).max(axis=1)
    seen_from_centre = (np.einsum("fkj,fj->fk", sectors, normals) > 0).all(axis=1)
    fanned = np.flatnonzero(seen_from_centre & (warp > _FLAT * np.abs(spokes).max(axis=(1, 2))))
    hubs = np.repeat(first_new + np.arange(len(fanned)), count)
    fans = np.column_stack([rings[fanned].ravel(), np.roll(rings[fanned], -1, axis=1).ravel(), hubs])
    flat = np.setdiff1d(np.arange(len(rings)), fanned)
    if count == 4:
        ears = _halves(spokes[flat], normals[flat])
    else:
        ears = np.array([_ears(spokes[i], normals[i]) for i in flat], np.int64).reshape(len(flat), 3 * (count - 2))
    cut = np.take_along_axis(rings[flat], ears, axis=1).reshape(-1, 3)
    owners = np.concatenate([np.repeat(fanned, count), np.repeat(flat, count - 2)])
    return np.concatenate([fans, cut]), owners, centres[fanned]


def _halves(points: Array, normals: Array) -> Array:
    """Cut each quadrilateral from the corner that turns least, so that the diagonal lies inside it."""
    sides = np.roll(points, -1, axis=1) - points
    turns = np.einsum("fkj,fj->fk", np.cross(np.roll(sides, 1, axis=1), sides), normals)
    second = turns[:, 1::2].min(axis=1) < 0.5 * turns[:, ::2].min(axis=1)
    return np.where(second[:, None], [1, 2, 3, 1, 3, 0], [0, 1, 2, 0, 2, 3])


def _ears(points: Array, normal: Array) -> Array:
    from hullkit.geometry.booleans import triangulate

    axis = int(np.abs(normal).argmax())
    outline = points[:, [(axis + 1) % 3, (axis + 2) % 3]] * [np.sign(normal[axis]), 1]
    found = triangulate([outline])
    if len(found) != len(points) - 2:
        raise HullkitError(f"a face with {len(points)} corners crosses itself; export the mesh as triangles")
    return found
