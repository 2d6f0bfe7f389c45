"""Uniting closed shells, so that overlaps count once and inner ones not at all."""

import numpy as np

from hullkit._arrays import Array, place
from hullkit.errors import HullkitError, counted
from hullkit.geometry.mesh import Mesh, areas, edge_keys, edges_of, groups, members, part_of, volume_forms


def listed(things: list[Array], noun: str) -> str:
    things = sorted(things, key=lambda triangles: -areas(triangles).sum())
    where = ", ".join(place(triangles.mean(axis=(0, 1))) for triangles in things[:3])
    more = " and elsewhere" if len(things) > 3 else ""
    return f"{counted(len(things), noun)}, at {where}{more}"


def _volume(mesh: Mesh) -> float:
    return float(volume_forms(mesh.triangles).sum() / 3)


def union(solids: list[Mesh], done: list[str]) -> Mesh:
    from hullkit.geometry.booleans import unite

    mesh, volumes = unite(*solids), [_volume(solid) for solid in solids]
    if len(solids) > 1:
        overlap = sum(volumes) - _volume(mesh)
        shared = f"; {overlap:.4g} m3 that they share counts once" if overlap > 1e-9 * max(volumes) else ""
        done.append(f"united {listed([solid.triangles for solid in solids], 'separate part')}{shared}")
    return mesh


def united(closed: Mesh, done: list[str]) -> Mesh:
    """Shells hang together by their edges: two that share only a vertex may still lie face to face."""
    keys = edge_keys(edges_of(closed.faces))
    order = np.argsort(keys)
    neighbours = np.column_stack([order[:-1], order[1:]])[np.diff(keys[order]) == 0] // 3
    parts = members(groups(len(closed.faces), neighbours))
    shells = [part_of(closed, part) for part in parts] if len(parts) > 1 else [closed]
    volumes = np.array([_volume(shell) for shell in shells])
    if not volumes.max() > 1e-9 * np.prod(np.ptp(closed.vertices, axis=0)):
        raise HullkitError("the surface encloses no volume; it needs to be a hull's whole skin, or one side of it")
    if len(shells) == 1:
        return closed
    solids = [shell for shell, volume in zip(shells, volumes, strict=True) if volume > 1e-9 * volumes.max()]
    if len(solids) < len(shells):
        done.append(f"dropped {len(shells) - len(solids)} scraps that enclose nothing")
    return union(solids, done)
