"""IGES and STEP through OpenCASCADE. They need the `cad` extra."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from hullkit.errors import HullkitError
from hullkit.geometry.mesh import Mesh, join
from hullkit.io.shapes.shape import CURVES_ONLY, Format, Shape, require

_DEFLECTION = 3e-5  # the most that a triangle may stray from the surface, over the hull's size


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


def _read(data: bytes, suffix: str) -> Shape:
    """The meshed faces of an IGES or STEP file in its own unit, and that unit in metres."""
    require("OCP", "IGES and STEP")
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
        raise HullkitError(CURVES_ONLY)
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
    return Shape(Mesh(mesh.vertices / (1000 * unit), mesh.faces), unit)


FORMAT = Format((".igs", ".iges", ".stp", ".step"), _read)
