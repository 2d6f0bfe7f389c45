"""The meshes in a Rhino file. It needs the `cad` extra."""

from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError
from hullkit.geometry.mesh import Mesh, areas, join
from hullkit.io.limits import TRIANGLES, at_most
from hullkit.io.shapes.polygons import from_faces
from hullkit.io.shapes.shape import CURVES_ONLY, UNSTATED, Format, Shape, Unit, named, no_surfaces, placed, require

_DEEPEST = 16  # blocks within blocks


def _lost_volume(vertices: Array, normals: Array, quads: Array) -> float:
    """What lies between a render mesh and its surface, from how the surface's normals turn along each edge."""
    faces = np.concatenate([quads[:, :3], quads[:, [0, 2, 3]]])
    points, facing = vertices[faces], normals[faces]
    sags = ((np.roll(points, 1, axis=1) - points) * (np.roll(facing, 1, axis=1) - facing)).sum(axis=2) / 8
    return abs(float(areas(points) @ sags.mean(axis=1)))


class _Model:
    """Gathers what the file shows, and counts the rest."""

    def __init__(self, model: Any) -> None:
        self._model, self._count = model, 0
        self._layers = {layer.Index: layer for layer in model.Layers}
        self._parents = {layer.Id: layer for layer in model.Layers}
        self.meshes, self.others, self.lost_volume = list[Mesh](), Counter[str](), 0.0
        self.hidden, self.missing = list[str](), list[str]()
        for item in model.Objects:
            if not item.Attributes.IsInstanceDefinitionObject:
                self._gather(item, np.eye(4), 0)

    def _hiding(self, attributes: Any) -> str | None:
        """The name of what hides the object: itself, its layer, or a layer above that."""
        layer = self._layers.get(attributes.LayerIndex)
        for _ in self._layers:
            if layer is None:
                break
            if not layer.Visible:
                return f"layer {layer.Name}"
            layer = self._parents.get(layer.ParentLayerId)
        return None if attributes.Visible else f"object {attributes.Name or 'with no name'}"

    def _gather(self, item: Any, matrix: Array, depth: int) -> None:
        import rhino3dm

        at_most(depth, _DEEPEST, "blocks within blocks")
        geometry = item.Geometry
        self._count += 1
        at_most(self._count, TRIANGLES, "triangles")
        if hiding := self._hiding(item.Attributes):
            self.hidden.append(hiding)
        elif isinstance(geometry, rhino3dm.InstanceReference):
            self._block(geometry, matrix, depth)
        elif isinstance(geometry, rhino3dm.Mesh):
            self._add(geometry, matrix, rendered=False)
        elif isinstance(geometry, rhino3dm.Brep):
            for face in geometry.Faces:
                self._add(face.GetMesh(rhino3dm.MeshType.Any), matrix, rendered=True)
        elif isinstance(geometry, rhino3dm.Extrusion):
            self._add(geometry.GetMesh(rhino3dm.MeshType.Any), matrix, rendered=True)
        elif isinstance(geometry, (rhino3dm.Surface, rhino3dm.SubD)):
            self._add(None, matrix, rendered=True)
        else:
            self.others[type(geometry).__name__] += 1

    def _block(self, reference: Any, matrix: Array, depth: int) -> None:
        inner = np.array([[getattr(reference.Xform, f"M{i}{j}") for j in range(4)] for i in range(4)])
        block = self._model.InstanceDefinitions.FindId(reference.ParentIdefId)
        members = [self._model.Objects.FindId(member) for member in block.GetObjectIds()] if block else []
        if not members or None in members:
            self.missing.append(block.Name if block else "with no name")
        for member in filter(None, members):
            self._gather(member, matrix @ inner, depth + 1)

    def _add(self, part: Any, matrix: Array, rendered: bool) -> None:
        if part is None:
            raise HullkitError(
                "it has surfaces that were saved without their meshes; in Rhino, shade the view and save again "
                "(not 'Save small'), or export IGES or STEP"
            )
        quads = np.array([part.Faces[i] for i in range(len(part.Faces))], dtype=np.int64).reshape(-1, 4)
        if not len(quads):
            return
        self._count += len(quads)
        vertices = np.array([(v.X, v.Y, v.Z) for v in part.Vertices]).reshape(-1, 3)
        self.meshes.append(placed(from_faces(vertices, quads)[0], matrix))
        if rendered and len(part.Normals) == len(vertices):
            normals = np.array([(n.X, n.Y, n.Z) for n in (part.Normals[i] for i in range(len(vertices)))])
            self.lost_volume += _lost_volume(vertices, normals, quads) * abs(float(np.linalg.det(matrix)))


def _unit(system: Any) -> Unit:
    import rhino3dm

    if system.name in ("None", "Unset", "CustomUnits"):
        return UNSTATED._replace(doubt="the model has no standard unit, so it was read in metres; if not, give --units")
    return Unit(rhino3dm.UnitSystem.UnitScale(system, rhino3dm.UnitSystem.Meters), "as the model's settings say")


def _read(data: bytes, path: Path) -> Shape:
    require("rhino3dm", "Rhino files")
    import rhino3dm

    file = rhino3dm.File3dm.FromByteArray(data)
    if file is None:
        raise HullkitError("it is not a readable Rhino file")
    model = _Model(file)
    hidden = [f"left out what is hidden: {named(model.hidden)}"] if model.hidden else []
    missing = [f"left out the linked blocks {named(model.missing)}; embed them"] if model.missing else []
    if not model.meshes:
        raise HullkitError(
            "; ".join(["it shows no surface or mesh", *hidden, *missing]) if hidden or missing else CURVES_ONLY
        )
    return Shape(
        join(*model.meshes),
        "Rhino",
        _unit(file.Settings.ModelUnitSystem),
        (*hidden, *no_surfaces(model.others)),
        warnings=tuple(missing),
        lost_volume=model.lost_volume,
    )


FORMAT = Format((".3dm",), _read)
