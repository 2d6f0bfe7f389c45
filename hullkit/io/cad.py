"""IGES and STEP through OpenCASCADE, and the meshes in a Rhino file. They need the `cad` extra."""

import importlib.util
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from hullkit.errors import HullkitError
from hullkit.geometry.mesh import Mesh, join

_DEFLECTION = 3e-5  # the most that a triangle may stray from the surface, over the hull's size
_CURVES_ONLY = (
    "it holds curves or points but no faces; loft surfaces through them in your CAD program, "
    "or export the sections as an x-y-z list"
)


def _require(module: str, kind: str) -> None:
    if importlib.util.find_spec(module) is None:
        raise HullkitError(f'reading {kind} needs the cad extra: run  pip install ".[cad]"  in the hullkit folder')


def _read_shape(path: Path, step: bool) -> tuple[Any, float]:
    """The shape in millimetres, and the file's own unit in metres."""
    from OCP.IFSelect import IFSelect_RetDone
    from OCP.IGESControl import IGESControl_Reader
    from OCP.Message import Message, Message_PrinterOStream
    from OCP.STEPControl import STEPControl_Reader

    Message.DefaultMessenger_s().RemovePrinters(Message_PrinterOStream.get_type_descriptor_s())  # they write to stdout
    reader = STEPControl_Reader() if step else IGESControl_Reader()
    if reader.ReadFile(str(path)) != IFSelect_RetDone or not reader.TransferRoots():
        raise HullkitError(f"it is not a readable {'STEP' if step else 'IGES'} file, or holds no geometry")
    return reader.OneShape(), _step_unit(path) if step else reader.IGESModel().GlobalSection().UnitValue() / 1000


def _step_unit(path: Path) -> float:
    text = "".join(path.read_text(encoding="latin-1").upper().split())
    marks = {"'INCH'": 0.0254, "'FOOT'": 0.3048, ".MILLI.,.METRE.": 0.001, ".CENTI.,.METRE.": 0.01}
    return next((factor for mark, factor in marks.items() if mark in text), 1.0)


def _face_meshes(shape: Any) -> Iterator[Mesh]:
    from OCP.BRep import BRep_Tool
    from OCP.TopAbs import TopAbs_FACE, TopAbs_REVERSED
    from OCP.TopExp import TopExp_Explorer
    from OCP.TopLoc import TopLoc_Location
    from OCP.TopoDS import TopoDS

    explorer = TopExp_Explorer(shape, TopAbs_FACE)
    while explorer.More():
        face, location = TopoDS.Face(explorer.Current()), TopLoc_Location()
        patch = BRep_Tool.Triangulation_s(face, location)
        if patch is not None:
            placed = location.Transformation()
            vertices = np.array([patch.Node(i + 1).Transformed(placed).Coord() for i in range(patch.NbNodes())])
            faces = np.array([patch.Triangle(i + 1).Get() for i in range(patch.NbTriangles())]).reshape(-1, 3) - 1
            yield Mesh(vertices, faces[:, ::-1] if face.Orientation() == TopAbs_REVERSED else faces)
        explorer.Next()


def read_surfaces(data: bytes, suffix: str) -> tuple[Mesh, float]:
    """The meshed faces of an IGES or STEP file in its own unit, and that unit in metres."""
    _require("OCP", "IGES and STEP")
    from OCP.Bnd import Bnd_Box
    from OCP.BRepBndLib import BRepBndLib
    from OCP.BRepBuilderAPI import BRepBuilderAPI_Sewing
    from OCP.BRepMesh import BRepMesh_IncrementalMesh
    from OCP.TopAbs import TopAbs_FACE, TopAbs_SOLID
    from OCP.TopExp import TopExp_Explorer

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"hull{suffix}"
        path.write_bytes(data)
        shape, unit = _read_shape(path, suffix in (".step", ".stp"))
    if shape.IsNull() or not TopExp_Explorer(shape, TopAbs_FACE).More():
        raise HullkitError(_CURVES_ONLY)
    box = Bnd_Box()
    BRepBndLib.Add_s(shape, box)
    size = box.SquareExtent() ** 0.5
    if not TopExp_Explorer(shape, TopAbs_SOLID).More():  # sewn faces are meshed alike along their common edges
        sewing = BRepBuilderAPI_Sewing(2e-5 * size)
        sewing.Add(shape)
        sewing.Perform()
        shape = sewing.SewedShape()
    BRepMesh_IncrementalMesh(shape, _DEFLECTION * size, False, 0.3, True)
    meshes = list(_face_meshes(shape))
    if not meshes:
        raise HullkitError("none of its faces could be meshed; export it again, or as STL")
    mesh = join(*meshes)
    return Mesh(mesh.vertices / (1000 * unit), mesh.faces), unit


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


def read_rhino(data: bytes) -> tuple[Mesh, float]:
    """The visible meshes of a Rhino file in its own unit, and that unit in metres."""
    _require("rhino3dm", "Rhino files")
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
        raise HullkitError(_CURVES_ONLY)
    return join(*meshes), rhino3dm.UnitSystem.UnitScale(model.Settings.ModelUnitSystem, rhino3dm.UnitSystem.Meters)
