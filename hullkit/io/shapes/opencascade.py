"""IGES and STEP through OpenCASCADE. They need the `cad` extra."""

import re
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from hullkit._arrays import place
from hullkit.errors import HullkitError, counted
from hullkit.geometry.mesh import Mesh, area_vectors, join
from hullkit.io.files import suffix_of
from hullkit.io.shapes.shape import CURVES_ONLY, UNSTATED, Format, Shape, Unit, no_surfaces, require

_DEFLECTION = 3e-5  # the most that a triangle may stray from the surface, over the hull's size
_SAMPLES = 150  # triangles of a face that are compared with its surface
_IGES_SURFACES = (108, 114, 118, 120, 122, 128, 140, 143, 144, 186, 510, 514)
_STEP_UNITS = {"INCH": 0.0254, "FOOT": 0.3048, ".MILLI.,.METRE.": 0.001, ".CENTI.,.METRE.": 0.01, "$,.METRE.": 1.0}


class _Loaded(NamedTuple):
    shape: Any  # in millimetres
    unit: Unit
    notes: list[str]
    warnings: list[str]


def _step_unit(data: bytes) -> Unit:
    """The unit that the geometry's context names. An inch is defined by another unit, which the file lists too."""
    text = re.sub(r"\s", "", data.decode("latin-1").upper())
    for listed in re.findall(r"GLOBAL_UNIT_ASSIGNED_CONTEXT\(\(([#\d,]+)\)", text)[:1]:
        for number in listed.split(","):
            entity = text.partition(f";{number}=")[2].partition(";")[0]
            for mark, metres in _STEP_UNITS.items():
                if mark in entity:
                    return Unit(metres, "as the file declares")
    doubt = "hullkit does not know the file's unit of length; check the hull's size, and if it is wrong give --units"
    return UNSTATED._replace(metres=0.001, source="as OpenCASCADE takes it", doubt=doubt)


def _hidden_in_iges(reader: Any) -> int:
    """Leave out the blanked surfaces, unless there are no others. Returns how many."""
    roots = [reader.RootForTransfer(i + 1) for i in range(reader.NbRootsForTransfer())]
    blanked = [bool(root.BlankStatus()) for root in roots if root.TypeNumber() in _IGES_SURFACES]
    return 0 if all(blanked) else sum(blanked)


def _load(data: bytes, suffix: str) -> _Loaded:
    from OCP.IFSelect import IFSelect_RetDone
    from OCP.IGESControl import IGESControl_Reader
    from OCP.Message import Message, Message_PrinterOStream
    from OCP.STEPControl import STEPControl_Reader

    Message.DefaultMessenger_s().RemovePrinters(Message_PrinterOStream.get_type_descriptor_s())  # they write to stdout
    step = suffix in (".step", ".stp")
    reader = STEPControl_Reader() if step else IGESControl_Reader()
    unreadable = HullkitError(f"it is not a readable {'STEP' if step else 'IGES'} file, or holds no geometry")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"hull{suffix}"
        path.write_bytes(data)
        if reader.ReadFile(str(path)) != IFSelect_RetDone:
            raise unreadable
    hidden, failed = 0 if step else _hidden_in_iges(reader), 0
    for number in range(1, reader.NbRootsForTransfer() + 1):
        root = reader.RootForTransfer(number)
        if hidden and root.BlankStatus():
            continue
        if not reader.TransferOneRoot(number) and (step or root.TypeNumber() in _IGES_SURFACES):
            failed += 1
    if not reader.NbShapes():
        raise unreadable
    unit = (
        _step_unit(data)
        if step
        else Unit(reader.IGESModel().GlobalSection().UnitValue() / 1000, "as the file declares")
    )
    notes = [f"left out {counted(hidden, 'hidden surface')}"] if hidden else []
    warnings = [f"left out {counted(failed, 'object')} that OpenCASCADE cannot read; export it again"] if failed else []
    return _Loaded(reader.OneShape(), unit, notes, warnings)


def _within(shape: Any, *kinds: Any) -> Iterator[Any]:
    """The shape's parts of the first kind, but for those that belong to one of the second."""
    from OCP.TopExp import TopExp_Explorer

    explorer = TopExp_Explorer(shape, *kinds)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def _meshed(shape: Any) -> tuple[Any, float]:
    """The shape with a mesh on its faces, and its size."""
    from OCP.Bnd import Bnd_Box
    from OCP.BRepBndLib import BRepBndLib
    from OCP.BRepBuilderAPI import BRepBuilderAPI_Sewing
    from OCP.BRepMesh import BRepMesh_IncrementalMesh
    from OCP.ShapeFix import ShapeFix_ShapeTolerance
    from OCP.TopAbs import TopAbs_FACE, TopAbs_SOLID

    box = Bnd_Box()
    for face in _within(shape, TopAbs_FACE):
        BRepBndLib.Add_s(face, box)
    if box.IsVoid():
        raise HullkitError(CURVES_ONLY)
    size = box.SquareExtent() ** 0.5
    if not any(True for _ in _within(shape, TopAbs_SOLID)):  # sewn faces are meshed alike along their common edges
        sewing = BRepBuilderAPI_Sewing(2e-5 * size)
        sewing.Add(shape)
        sewing.Perform()
        shape = sewing.SewedShape()
    # A face is meshed no finer than the tolerance of its edges, which may be centimetres.
    ShapeFix_ShapeTolerance().LimitTolerance(shape, 1e-7, _DEFLECTION * size)
    BRepMesh_IncrementalMesh(shape, _DEFLECTION * size, False, 0.3, True)
    return shape, size


def _triangles(face: Any) -> tuple[Mesh, float] | None:
    """The face's mesh, and the volume between that and the surface itself. None if it has no mesh."""
    from OCP.BRep import BRep_Tool
    from OCP.BRepAdaptor import BRepAdaptor_Surface
    from OCP.TopAbs import TopAbs_REVERSED
    from OCP.TopLoc import TopLoc_Location

    location = TopLoc_Location()
    patch = BRep_Tool.Triangulation_s(face, location)
    if patch is None or not patch.NbTriangles():
        return None
    moved = location.Transformation()
    vertices = np.array([patch.Node(i + 1).Transformed(moved).Coord() for i in range(patch.NbNodes())])
    faces = np.array([patch.Triangle(i + 1).Get() for i in range(patch.NbTriangles())]) - 1
    mesh = Mesh(vertices, faces[:, ::-1] if face.Orientation() == TopAbs_REVERSED else faces)
    if not patch.HasUVNodes():
        return mesh, 0.0
    surface, sample = BRepAdaptor_Surface(face), faces[:: 1 + len(faces) // _SAMPLES]
    middles = np.mean([[patch.UVNode(i + 1).Coord() for i in corners] for corners in sample.tolist()], axis=1)
    sags = np.array([surface.Value(u, v).Coord() for u, v in middles]) - vertices[sample].mean(axis=1)
    between = 0.75 * (sags * area_vectors(vertices[sample])).sum()  # exact under a paraboloid
    return mesh, abs(float(between)) * len(faces) / len(sample)


def _unmeshed(faces: list[Any], size: float, millimetres: float) -> list[str]:
    """A warning of the faces that have no mesh, unless they are mere slivers."""
    from OCP.BRepGProp import BRepGProp
    from OCP.GProp import GProp_GProps

    found = []
    for face in faces:
        measured = GProp_GProps()
        BRepGProp.SurfaceProperties_s(face, measured)
        found.append((abs(measured.Mass()), measured.CentreOfMass().Coord()))
    if sum(area for area, _ in found) < 1e-7 * size**2:
        return []
    where = place(np.array(max(found)[1]) / millimetres)
    return [f"{counted(len(faces), 'face')} could not be meshed, the largest at {where} in the file; export it again"]


def _read(data: bytes, path: Path) -> Shape:
    require("OCP", "IGES and STEP")
    from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_VERTEX
    from OCP.TopoDS import TopoDS

    shape, unit, notes, warnings = _load(data, suffix_of(path))
    loose = {"curve": (TopAbs_EDGE, TopAbs_FACE), "point": (TopAbs_VERTEX, TopAbs_EDGE)}
    others = Counter({noun: sum(1 for _ in _within(shape, *kinds)) for noun, kinds in loose.items()})
    shape, size = _meshed(shape)
    faces = [TopoDS.Face(face) for face in _within(shape, TopAbs_FACE)]
    results = [_triangles(face) for face in faces]
    meshes = [result for result in results if result]
    if not meshes:
        raise HullkitError("none of its faces could be meshed; export it again, or as STL")
    mesh, millimetres = join(*(mesh for mesh, _ in meshes)), 1000 * unit.metres
    warnings += _unmeshed([face for face, result in zip(faces, results, strict=True) if not result], size, millimetres)
    return Shape(
        Mesh(mesh.vertices / millimetres, mesh.faces),
        "STEP" if suffix_of(path) in (".step", ".stp") else "IGES",
        unit,
        (f"meshed {len(meshes)} of its {counted(len(faces), 'face')}", *notes, *no_surfaces(others)),
        warnings=tuple(warnings),
        lost_volume=sum(lost for _, lost in meshes) / millimetres**3,
    )


FORMAT = Format((".igs", ".iges", ".stp", ".step"), _read)
