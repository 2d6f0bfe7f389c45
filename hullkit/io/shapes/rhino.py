"""The meshes in a Rhino file. It needs the `cad` extra."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from hullkit.errors import HullkitError
from hullkit.geometry.mesh import Mesh, join
from hullkit.io.shapes.shape import CURVES_ONLY, Format, Shape, require


def _rhino_meshes(model: Any, geometry: Any, depth: int = 0) -> Iterator[Mesh]:
    import rhino3dm

    if isinstance(geometry, rhino3dm.InstanceReference) and depth < 8:
        placed = np.array([[getattr(geometry.Xform, f"M{i}{j}") for j in range(4)] for i in range(3)])
        for member in model.InstanceDefinitions.FindId(geometry.ParentIdefId).GetObjectIds():
            for mesh in _rhino_meshes(model, model.Objects.FindId(member).Geometry, depth + 1):
                yield Mesh(mesh.vertices @ placed[:, :3].T + placed[:, 3], mesh.faces)
        return
    if isinstance(geometry, rhino3dm.Brep):
        found = [face.GetMesh(rhino3dm.MeshType.Any) for face in geometry.Faces]
    elif isinstance(geometry, rhino3dm.Extrusion):
        found = [geometry.GetMesh(rhino3dm.MeshType.Any)]
    elif isinstance(geometry, (rhino3dm.Surface, rhino3dm.SubD)):
        found = [None]
    else:
        found = [geometry] if isinstance(geometry, rhino3dm.Mesh) else []
    for part in found:
        if part is None:
            raise HullkitError(
                "it has surfaces that were saved without their meshes; in Rhino, shade the view and save again "
                "(not 'Save small'), or export IGES or STEP"
            )
        quads = np.array([part.Faces[i] for i in range(len(part.Faces))], dtype=np.int64).reshape(-1, 4)
        faces = np.concatenate([quads[:, :3], quads[quads[:, 2] != quads[:, 3]][:, [0, 2, 3]]])
        yield Mesh(np.array([(v.X, v.Y, v.Z) for v in part.Vertices]).reshape(-1, 3), faces)


def _read(data: bytes, suffix: str) -> Shape:
    """The visible meshes of a Rhino file in its own unit, and that unit in metres."""
    require("rhino3dm", "Rhino files")
    import rhino3dm

    model = rhino3dm.File3dm.FromByteArray(data)
    if model is None:
        raise HullkitError("it is not a readable Rhino file")
    hidden = {layer.Index for layer in model.Layers if not layer.Visible}
    shown = [
        item.Geometry
        for item in model.Objects
        if item.Attributes.Visible
        and item.Attributes.LayerIndex not in hidden
        and not item.Attributes.IsInstanceDefinitionObject
    ]
    meshes = [mesh for geometry in shown for mesh in _rhino_meshes(model, geometry)]
    if not meshes:
        raise HullkitError(CURVES_ONLY)
    return Shape(
        join(*meshes), rhino3dm.UnitSystem.UnitScale(model.Settings.ModelUnitSystem, rhino3dm.UnitSystem.Meters)
    )


FORMAT = Format((".3dm",), _read)
