"""Sewing patches into solids and uniting those. Nothing leaves here that OpenCASCADE does not find valid."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRepAlgoAPI import BRepAlgoAPI_Fuse
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepBuilderAPI import BRepBuilderAPI_Copy, BRepBuilderAPI_Sewing, BRepBuilderAPI_Transform
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.collections import List_TopoDS_Shape
from OCP.gp import gp_Trsf
from OCP.GProp import GProp_GProps
from OCP.IMeshTools import IMeshTools_Parameters
from OCP.Message import Message, Message_PrinterOStream
from OCP.ShapeFix import ShapeFix_Solid
from OCP.ShapeUpgrade import ShapeUpgrade_UnifySameDomain
from OCP.TopAbs import TopAbs_FACE, TopAbs_SHELL, TopAbs_SOLID
from OCP.TopoDS import TopoDS

from hullkit.errors import HullkitError
from hullkit.geometry.mesh import Mesh, join
from hullkit.geometry.surface.patch import Body
from hullkit.io.surfaces.faces import MM, face_of, members, triangles_of

_GAPS = (1e-7, 1e-6, 1e-5, 1e-4)  # that sewing may close, over the body's size; the least that serves is taken
_SWELLS = (0, 2e-4, 1e-3)  # faces that touch at a tangent cannot always be cut, but those of a swollen body cross
_SMALLEST = 2e-3  # side of a triangle, over the size; or every ripple of a refitted surface is chased for minutes
_DEFLECTION = 3e-5  # the most that a triangle strays from its face, over the size


class Sewn(NamedTuple):
    """A valid solid, and its faces in the order of the patches. A patch too small to sew has None."""

    solid: Any
    faces: list[Any]


def silence() -> None:
    """OpenCASCADE's messages would go to stdout."""
    Message.DefaultMessenger_s().RemovePrinters(Message_PrinterOStream.get_type_descriptor_s())


def is_valid(shape: Any) -> bool:
    return bool(BRepCheck_Analyzer(shape).IsValid())


def count(shape: Any, kind: Any) -> int:
    return sum(1 for _ in members(shape, kind))


def tessellated(shape: Any, size: float) -> Mesh:
    wanted = IMeshTools_Parameters()
    wanted.Deflection = wanted.DeflectionInterior = _DEFLECTION * MM * size
    wanted.Angle = wanted.AngleInterior = 0.8
    wanted.MinSize = _SMALLEST * MM * size
    BRepMesh_IncrementalMesh(shape, wanted)
    return join(*map(triangles_of, members(shape, TopAbs_FACE)))


def _properties(shape: Any) -> Any:
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(shape, properties, 1e-6)
    return properties


def volume_of(shape: Any) -> float:
    return float(_properties(shape).Mass()) / MM**3


def _sewn(body: Body, size: float, gap: float, planes: bool) -> Sewn | None:
    faces, sewing = [face_of(patch, 1e-9 * size, planes) for patch in body], BRepBuilderAPI_Sewing(gap * size)
    for face in faces:
        sewing.Add(face)
    sewing.Perform()
    shells = list(members(sewing.SewedShape(), TopAbs_SHELL))
    if sewing.NbFreeEdges() or len(shells) != 1:
        return None
    solid = ShapeFix_Solid().SolidFromShell(TopoDS.Shell(shells[0]))
    if not is_valid(solid):
        return None
    kept = list(members(solid, TopAbs_FACE))
    twins = [sewing.Modified(face) for face in faces]
    return Sewn(solid, [next((face for face in kept if face.IsSame(twin)), None) for twin in twins])


def sewn(body: Body, planes: bool = True) -> Sewn:
    points = np.concatenate([patch.points.reshape(-1, 3) for patch in body])
    size = MM * float(np.linalg.norm(np.ptp(points, axis=0)))
    for gap in _GAPS:
        for flat in (True, False) if planes else (False,):
            if found := _sewn(body, size, gap, flat):
                return found
    raise HullkitError("its surfaces do not close into a valid solid; `hullkit mesh` writes it as triangles")


def _swollen(solid: Any, share: float) -> Any:
    swell = gp_Trsf()
    swell.SetScale(_properties(solid).CentreOfMass(), 1 + share)
    return BRepBuilderAPI_Transform(solid, swell, True).Shape()


def _most_shared(first: Any, second: Any) -> float:
    """The volume that their bounding boxes share, in m3."""
    boxes = Bnd_Box(), Bnd_Box()
    for shape, box in zip((first, second), boxes, strict=True):
        BRepBndLib.Add_s(shape, box)
    low = np.max([box.CornerMin().Coord() for box in boxes], axis=0)
    high = np.min([box.CornerMax().Coord() for box in boxes], axis=0)
    return float(np.prod(np.maximum(high - low, 0) / MM))


def _fused(first: Any, second: Any, size: float) -> Any:
    """Their union, or None if it is not valid or not as large as it must be."""
    fuse, arguments, tools = BRepAlgoAPI_Fuse(), List_TopoDS_Shape(), List_TopoDS_Shape()
    arguments.Append(first)
    tools.Append(second)
    fuse.SetArguments(arguments)
    fuse.SetTools(tools)
    fuse.SetNonDestructive(True)
    fuse.SetFuzzyValue(1e-8 * MM * size)
    fuse.Build()
    if not fuse.IsDone() or not is_valid(fuse.Shape()):
        return None
    volumes = [volume_of(shape) for shape in (first, second)]
    least = max(*volumes, sum(volumes) - _most_shared(first, second))  # a fuse can lose a whole body
    return fuse.Shape() if 0.999 * least < volume_of(fuse.Shape()) < 1.001 * sum(volumes) else None


def _tidied(shape: Any) -> Any:
    """With the faces that lie in one plane joined, and a single solid out of its wrapping."""
    unify = ShapeUpgrade_UnifySameDomain(BRepBuilderAPI_Copy(shape).Shape(), False, True, False)
    unify.Build()
    shape = unify.Shape() if is_valid(unify.Shape()) else shape
    solids = list(members(shape, TopAbs_SOLID))
    return solids[0] if len(solids) == 1 else shape


def _joined(whole: Any, solid: Any, size: float, swells: Sequence[float]) -> tuple[Any, float]:
    """The union, and by how much the solid was swollen for it. One that leaves them apart is the last resort."""
    apart = None
    for share in swells:
        shape = _fused(whole, _swollen(solid, share) if share else solid, size)
        if shape is not None and count(shape, TopAbs_SOLID) <= count(whole, TopAbs_SOLID):
            return shape, share
        apart = shape if apart is None else apart
    if apart is None:
        raise HullkitError("OpenCASCADE cannot unite its bodies into a valid solid; a .3dm file keeps them apart")
    return apart, 0


def united(solids: Sequence[Any], size: float) -> Any:
    """One solid, or several where they do not touch. A failure is slow, so what worked last is tried first."""
    solids = sorted(solids, key=volume_of, reverse=True) if solids[1:] else solids
    whole, share = _tidied(solids[0]), 0.0
    for solid in solids[1:]:
        whole, share = _joined(whole, _tidied(solid), size, [share, *(other for other in _SWELLS if other != share)])
    return _tidied(whole) if solids[1:] else whole
