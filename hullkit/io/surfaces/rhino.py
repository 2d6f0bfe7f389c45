"""A Rhino file of NURBS surfaces, in metres. rhino3dm cannot trim, so bodies that overlap are left whole."""

import base64
import ctypes
from collections.abc import Sequence
from typing import Any, NamedTuple

import rhino3dm

from hullkit.geometry.mesh import Mesh
from hullkit.geometry.surface.patch import Patch

_VERSION = 7


class Layer(NamedTuple):
    """Patches, each with the triangles that a viewer shows for it."""

    name: str
    faces: Sequence[tuple[Patch, Mesh]]
    visible: bool = True


def _surface(patch: Patch) -> Any:
    orders = [degree + 1 for degree in patch.degrees]
    surface = rhino3dm.NurbsSurface.Create(3, False, *orders, *patch.points.shape[:2])
    for knots, values in ((surface.KnotsU, patch.u_knots), (surface.KnotsV, patch.v_knots)):
        for number, value in enumerate(values[1:-1].tolist()):  # Rhino leaves out the first and the last
            knots[number] = value
    for i, row in enumerate(patch.points.tolist()):
        for j, point in enumerate(row):
            surface.Points[i, j] = rhino3dm.Point4d(*point, 1)
    return surface


def _render_mesh(triangles: Mesh) -> Any:
    mesh = rhino3dm.Mesh()
    mesh.Vertices.UseDoublePrecisionVertices = True
    for point in triangles.vertices.tolist():
        mesh.Vertices.AddPoint3d(*point)
    for face in triangles.faces.tolist():
        mesh.Faces.AddFace(*face)
    mesh.Normals.ComputeNormals()
    # The face that is given this mesh frees it, and so would Python, which is a crash: Python must never let it go.
    ctypes.pythonapi.Py_IncRef(ctypes.py_object(mesh))
    return mesh


def rhino_file(layers: Sequence[Layer]) -> bytes:
    model = rhino3dm.File3dm()
    model.ApplicationName = "hullkit"
    model.Settings.ModelUnitSystem = rhino3dm.UnitSystem.Meters
    for number, (name, faces, visible) in enumerate(layers, 1):
        layer, attributes = rhino3dm.Layer(), rhino3dm.ObjectAttributes()
        # A layer's name must be its own, and free of Rhino's marks; the objects bear the name as it is.
        layer.Name = f"{number} " + "".join(c if c.isalnum() or c in ",-_" else " " for c in name).strip()
        layer.Visible = visible
        attributes.LayerIndex, attributes.Name = model.Layers.Add(layer), name
        for patch, triangles in faces:
            brep = rhino3dm.Brep.CreateFromSurface(_surface(patch))
            brep.Faces[0].SetMesh(_render_mesh(triangles), rhino3dm.MeshType.Render)
            model.Objects.AddBrep(brep, attributes)
    options = rhino3dm.File3dmWriteOptions()
    options.Version = _VERSION
    return base64.b64decode(model.Encode(options))
