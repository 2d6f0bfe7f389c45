"""Patches as OpenCASCADE's faces, and its faces as triangles. Its lengths are millimetres."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakeWire
from OCP.collections import Array1_double, Array1_int, Array2_gp_Pnt
from OCP.Geom import Geom_BSplineSurface
from OCP.gp import gp_Dir, gp_Pln, gp_Pnt
from OCP.TopAbs import TopAbs_REVERSED
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS

from hullkit._arrays import Array
from hullkit.geometry.mesh import Mesh
from hullkit.geometry.surface.patch import Patch

MM = 1000.0


def members(shape: Any, kind: Any) -> Iterator[Any]:
    explorer = TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def _listed(kind: Any, values: Array) -> Any:
    array = kind(1, len(values))
    for number, value in enumerate(values.tolist(), 1):
        array.SetValue(number, value)
    return array


def _surface(patch: Patch) -> Any:
    poles = Array2_gp_Pnt(1, patch.points.shape[0], 1, patch.points.shape[1])
    for i, row in enumerate((MM * patch.points).tolist(), 1):
        for j, point in enumerate(row, 1):
            poles.SetValue(i, j, gp_Pnt(*point))
    (u, u_counts), (v, v_counts) = (np.unique(knots, return_counts=True) for knots in (patch.u_knots, patch.v_knots))
    knots = [_listed(Array1_double, (at - at[0]) / (at[-1] - at[0])) for at in (u, v)]
    counts = [_listed(Array1_int, repeats) for repeats in (u_counts, v_counts)]
    return Geom_BSplineSurface(poles, *knots, *counts, *patch.degrees)


def _plane(patch: Patch, tolerance: float) -> Any:
    """The plane that the patch lies in, facing its way; or None."""
    net = MM * patch.points
    normal = np.cross(net[1:, 1:] - net[:-1, :-1], net[:-1, 1:] - net[1:, :-1]).sum(axis=(0, 1))
    if not normal.any():
        return None
    normal /= np.linalg.norm(normal)
    return gp_Pln(gp_Pnt(*net[0, 0]), gp_Dir(*normal)) if np.ptp(net @ normal) < tolerance else None


def _outline(patch: Patch, surface: Any, tolerance: float) -> Any:
    """The patch's edges as a wire, anticlockwise from outside. Straight ones are lines."""
    net, wire = MM * patch.points, BRepBuilderAPI_MakeWire()
    sides = (
        (net[:, 0], surface.VIso(0.0)),
        (net[-1], surface.UIso(1.0)),
        (net[::-1, -1], surface.VIso(1.0).Reversed()),
        (net[0, ::-1], surface.UIso(0.0).Reversed()),
    )
    for points, curve in sides:
        if np.ptp(points, axis=0).max() < tolerance:
            continue
        chord = points[-1] - points[0]
        straight = np.abs(np.cross(points - points[0], chord)).max() < tolerance * np.linalg.norm(chord)
        ends = gp_Pnt(*points[0]), gp_Pnt(*points[-1])
        wire.Add((BRepBuilderAPI_MakeEdge(*ends) if straight else BRepBuilderAPI_MakeEdge(curve)).Edge())
    return wire.Wire() if wire.IsDone() else None


def face_of(patch: Patch, tolerance: float, planes: bool) -> Any:
    """With `planes`, a flat patch becomes a true plane, which CAD programs can sketch on and cut exactly."""
    surface = _surface(patch)
    plane = _plane(patch, tolerance) if planes else None
    outline = None if plane is None else _outline(patch, surface, tolerance)
    if outline is None:
        return BRepBuilderAPI_MakeFace(surface, tolerance).Face()
    return BRepBuilderAPI_MakeFace(plane, outline, True).Face()


def triangles_of(face: Any) -> Mesh:
    """The triangles of a face that has been meshed, in metres."""
    place = TopLoc_Location()
    found = BRep_Tool.Triangulation_s(TopoDS.Face(face), place)
    if found is None:
        return Mesh(np.empty((0, 3)), np.empty((0, 3), np.int64))
    moved = place.Transformation()
    vertices = np.array([found.Node(i + 1).Transformed(moved).Coord() for i in range(found.NbNodes())]) / MM
    faces = np.array([found.Triangle(i + 1).Get() for i in range(found.NbTriangles())], np.int64).reshape(-1, 3) - 1
    return Mesh(vertices, faces[:, ::-1] if face.Orientation() == TopAbs_REVERSED else faces)
