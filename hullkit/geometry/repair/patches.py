"""Patches: stretches of surface that hang together. Which way each faces, and which do not belong to the skin."""

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError
from hullkit.geometry.kernel import Tree, build_tree
from hullkit.geometry.mesh import (
    Mesh,
    area_vectors,
    areas,
    compact,
    edge_keys,
    edges_of,
    groups,
    members,
    open_edges,
    twin_edges,
    volume_forms,
)
from hullkit.geometry.repair.rays import cast, sample

_MOST_PATCHES = 5000
_MOST_LOOSE_TRIANGLES = 2000


def wound_alike(mesh: Mesh) -> tuple[Mesh, list[Array]]:
    """Wind the faces of each patch the same way. Also returns each patch's faces."""
    twins, edges, count = twin_edges(mesh.faces), edges_of(mesh.faces), len(mesh.faces)
    a, b = twins.T // 3
    against = edges[twins[:, 0], 0] == edges[twins[:, 1], 0]
    # Each face has two sides, numbered f and f + count. Across an edge, like sides join.
    joins = [np.column_stack([a, b + count * against]), np.column_stack([a + count, b + count * ~against])]
    front, back = np.split(groups(2 * count, np.concatenate(joins)), 2)
    faces = np.where((front > back)[:, None], mesh.faces[:, ::-1], mesh.faces)
    found, patch = np.unique(np.minimum(front, back), return_inverse=True)
    if len(found) > _MOST_PATCHES:
        raise HullkitError(
            f"the mesh falls into {len(found)} separate pieces; export the hull's skin alone, with its surfaces joined"
        )
    return Mesh(mesh.vertices, faces), members(patch)


def _subset(mesh: Mesh, patches: list[Array]) -> Mesh:
    return compact(mesh.vertices, mesh.faces[np.sort(np.concatenate(patches))])


def without_copies(mesh: Mesh) -> tuple[Mesh, list[Array]]:
    """Drop the open patches that lie on other ones. Also returns the triangles of each."""
    mesh, patches = wound_alike(mesh)
    triangles, gap = mesh.triangles, 3e-5 * mesh.size
    area = areas(triangles)
    patches.sort(key=lambda faces: area[faces].sum())
    tree, kept, dropped = build_tree(*mesh), list(patches), []

    def covered(tree: Tree, faces: Array, layers: int) -> bool:
        points, normals = sample(triangles[faces], 40)
        hits = cast(tree, points - gap * normals, normals)
        if layers == 1:
            return bool((hits.distance < 2 * gap).mean() >= 0.9)
        # The patch itself is in the tree. Another layer adds a crossing, or cancels the patch's own.
        crossings = hits.winding - cast(tree, points + gap * normals, normals).winding
        return bool((crossings != 1).mean() >= 0.9)

    if sum(len(faces) == 1 for faces in patches) > _MOST_LOOSE_TRIANGLES:  # a tangle, which the stitching refuses
        return mesh, []
    for faces in patches[:-1]:
        if area[faces].sum() > gap * gap and covered(tree, faces, 2) and len(open_edges(mesh.faces[faces])):
            others = [other for other in kept if other is not faces]
            low, high = triangles[faces].min(axis=(0, 1)) - gap, triangles[faces].max(axis=(0, 1)) + gap
            near = np.concatenate(others)
            near = near[((triangles[near].max(axis=1) >= low) & (triangles[near].min(axis=1) <= high)).all(axis=1)]
            if len(near) and covered(build_tree(mesh.vertices, mesh.faces[near]), faces, 1):
                kept = others
                dropped.append(triangles[faces])
    return _subset(mesh, kept), dropped


def _openness(tree: Tree, triangles: Array, count: int) -> tuple[float, float]:
    """The share of rays that escape from the patch's front, and from its back."""
    points, normals = sample(triangles, count)
    scatter = np.random.default_rng(0).normal(size=points.shape)
    scatter /= np.linalg.norm(scatter, axis=1, keepdims=True)
    low = points[:, 2] - tree.origin[2] < 0.3 * tree.boxes[0, 5]
    shares = []
    for side in (normals, -normals):
        starts, ways = points + 1e-6 * tree.boxes[0, 3:].sum() * side, side + 0.95 * scatter
        walled = np.isfinite([cast(tree, starts, np.array([0, y, 0])).distance for y in (1, -1)]).all(axis=0)
        # Low down between the two sides, a way up and out is only the missing deck.
        escapes = np.isinf(cast(tree, starts, ways).distance) & ~(walled & low & (ways[:, 2] > 0))
        shares.append(float(escapes.mean()))
    return shares[0], shares[1]


def outer_skin(mesh: Mesh) -> tuple[Mesh, list[Array]]:
    """Turn each patch outwards, and drop the plates that have no inside and outside. Also returns their triangles."""
    mesh, patches = wound_alike(mesh)
    triangles, faces = mesh.triangles, mesh.faces.copy()
    area = areas(triangles)
    patches.sort(key=lambda patch: -area[patch].sum())
    tree, doubtful = None, []
    for number, patch in enumerate(patches):
        if not len(open_edges(faces[patch])):
            outward = volume_forms(triangles[patch]).sum()
        else:
            tree = tree or build_tree(*mesh)
            front, back = _openness(tree, triangles[patch], int(40 + 2000 * area[patch].sum() / area.sum()))
            outward = front - back
            doubtful.append((abs(outward), abs(outward) < 0.3 * max(front, back) + 0.03, number))
        if outward < 0:
            faces[patch] = faces[patch, ::-1]
    gone = set()
    if len(doubtful) > 1 or (doubtful and len(patches) > 1):
        _, edge, uses = np.unique(edge_keys(edges_of(faces)), return_inverse=True, return_counts=True)
        for _, two_sided, number in sorted(doubtful):
            own, times = np.unique(edge.reshape(-1, 3)[patches[number]], return_counts=True)
            rim = own[times == 1]
            # Where three sheets meet, the one that is least like a skin goes, unless that opens more than it closes.
            spare = (uses[rim] > 2).sum() > (uses[rim] == 2).sum()
            facing = area_vectors(triangles[patches[number]])
            loose = (uses[rim] == 1).all() and np.linalg.norm(facing.sum(axis=0)) > 0.99 * area[patches[number]].sum()
            if number and (two_sided or spare or loose):
                uses[own] -= times
                gone.add(number)
    kept = [patch for number, patch in enumerate(patches) if number not in gone]
    return _subset(Mesh(mesh.vertices, faces), kept), [triangles[patches[number]] for number in sorted(gone)]
