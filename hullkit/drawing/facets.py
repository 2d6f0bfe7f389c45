"""The smooth faces of a mesh: what lies between its creases."""

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.mesh import Mesh, areas, groups, unit_normals


def turns(mesh: Mesh, pairs: Array) -> Array:
    """The degrees by which the surface turns between each pair of triangles; 0 beside one that has no area."""
    normals = unit_normals(mesh.triangles)
    first, second = normals[pairs[:, 0]], normals[pairs[:, 1]]
    angles = np.degrees(np.arccos(np.clip((first * second).sum(axis=1), -1, 1)))
    return np.where(first.any(axis=1) & second.any(axis=1), angles, 0.0)


def facets(mesh: Mesh, pairs: Array, creased: Array, speck: float, sharpest: float) -> Array:
    """The number of each triangle's facet. `pairs` are neighbouring triangles, and `creased` says which are parted.

    Where a surface twists hard, its triangles fold against each other as if at creases. So a facet with less than
    `speck` of the area joins the neighbour towards which it turns least, if that is by under `sharpest` degrees.
    """
    labels, sizes = groups(len(mesh.faces), pairs[~creased]), areas(mesh.triangles)
    borders = pairs[creased]
    angles = turns(mesh, borders)
    borders = borders[np.argsort(angles, kind="stable")[: (angles < sharpest).sum()]]
    area, least = np.bincount(labels, sizes).tolist(), speck * sizes.sum()
    owner = list(range(len(area)))

    def root(label: int) -> int:
        while owner[label] != label:
            owner[label] = owner[owner[label]]
            label = owner[label]
        return label

    for sides in labels[borders].tolist():
        small, large = sorted(map(root, sides), key=area.__getitem__)
        if small != large and area[small] < least:
            owner[small] = large
            area[large] += area[small]
    return groups(len(owner), np.column_stack([np.arange(len(owner)), owner]))[labels]
