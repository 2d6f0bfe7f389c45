"""The meshes in a DXF drawing: polyface and polygon meshes, MESH entities and 3DFACEs, in blocks too."""

import io
import logging
import struct
import tempfile
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError
from hullkit.geometry.mesh import Mesh
from hullkit.io.files import decode
from hullkit.io.limits import TRIANGLES, at_most
from hullkit.io.shapes.polygons import from_faces
from hullkit.io.shapes.shape import UNSTATED, Format, Shape, Unit, named, no_surfaces, placed, tallied

_UNITS = {1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1.0, 7: 1000.0, 10: 0.9144, 14: 0.1, 21: 1200 / 3937}
_DEEPEST = 16  # blocks within blocks
_REMEDY = "turn them into meshes in your CAD program, or export STEP, IGES or STL"


def _document(data: bytes) -> tuple[Any, list[str]]:
    """The drawing, and a warning if parts of it were damaged."""
    import ezdxf
    from ezdxf import recover

    logger = logging.getLogger("ezdxf")
    if not logger.handlers:
        logger.addHandler(logging.NullHandler())
    if data.startswith(b"AutoCAD Binary DXF"):
        with tempfile.TemporaryDirectory() as folder:
            (Path(folder) / "hull.dxf").write_bytes(data)
            return ezdxf.readfile(Path(folder) / "hull.dxf"), []
    text = "\n".join(line.rstrip() for line in decode(data)[0].strip().split("\n"))
    if "EOF" not in text[-1000:].upper():
        raise HullkitError("it is cut short, or is no DXF file: it does not end with EOF")
    document, audit = recover.read(io.BytesIO(text.encode()))
    faults = [entry.message for entry in (*audit.errors, *audit.fixes)]
    lost = [fault for fault in faults if any(kind in fault for kind in ("INSERT", "MESH", "POLYLINE", "3DFACE"))]
    return document, [f"the drawing is damaged, and part of it may be missing: {fault}" for fault in lost[:1]]


def _faces(entity: Any) -> tuple[list[Any], list[Any]] | None:
    """The entity's points and faces, or None if it is no mesh."""
    from ezdxf.render import MeshBuilder

    kind = entity.dxftype()
    if kind == "3DFACE":
        corners = [entity.dxf.get(f"vtx{i}", entity.dxf.vtx2) for i in range(4)]
        return corners, [(0, 1, 2, 3)]
    if kind == "MESH":
        return list(entity.vertices), list(entity.faces)
    if kind == "POLYLINE" and (entity.is_poly_face_mesh or entity.is_polygon_mesh):
        built = MeshBuilder.from_polyface(entity)
        return built.vertices, built.faces
    return None


class _Drawing:
    """Gathers what model space shows, and counts the rest."""

    def __init__(self, document: Any) -> None:
        self._off = {layer.dxf.name.lower() for layer in document.layers if layer.is_off()}
        self._frozen = {layer.dxf.name.lower() for layer in document.layers if layer.is_frozen()}
        self._visited = 0
        self.points, self.faces = list[Array](), list[list[int]]()
        self.others, self.solids, self.hidden, self.warnings = Counter[str](), Counter[str](), list[str](), list[str]()
        self._count = 0
        self._gather(document.modelspace(), np.eye(4), "0", 0)

    def _gather(self, entities: Iterable[Any], matrix: Array, outer_layer: str, depth: int) -> None:
        from ezdxf.entities import Body

        at_most(depth, _DEEPEST, "blocks within blocks")
        for entity in entities:
            self._visited += 1
            at_most(self._visited, TRIANGLES, "entities")
            kind = entity.dxftype()
            if not entity.dxf.is_supported("layer"):
                self.others[kind] += 1
                continue
            layer = outer_layer if entity.dxf.layer == "0" else entity.dxf.layer
            off = layer.lower() in self._off and kind != "INSERT"  # a block's own layers still show
            if off or layer.lower() in self._frozen or entity.dxf.invisible:
                self.hidden.append(layer)
            elif kind == "INSERT":
                self._insert(entity, matrix, layer, depth)
            elif isinstance(entity, Body):
                self.solids[kind] += 1
            elif found := _faces(entity):
                self._add(*found, matrix)
                if kind == "MESH" and entity.dxf.subdivision_levels:
                    self.warnings.append("a smoothed MESH was read as its control net; refine it in your CAD program")
            else:
                self.others[kind] += 1

    def _insert(self, entity: Any, matrix: Array, layer: str, depth: int) -> None:
        block = entity.block()
        if block is None or block.block_record.is_xref:
            self.warnings.append(f"left out block {named([entity.dxf.name])}, which is not in this file; bind it")
            return
        at_most(entity.mcount, 10_000, "copies of a block")
        copies = entity.multi_insert() if entity.mcount > 1 else [entity]
        for copy in copies:
            self._gather(block, matrix @ np.array(list(copy.matrix44().rows())).T, layer, depth + 1)

    def _add(self, points: list[Any], faces: list[Any], matrix: Array) -> None:
        at_most(self._count, 4 * TRIANGLES, "vertices")
        vertices = np.array([tuple(point) for point in points], dtype=float).reshape(-1, 3)
        self.points.append(placed(Mesh(vertices, np.empty((0, 3), int)), matrix).vertices)
        way = 1 if np.linalg.det(matrix) > 0 else -1
        self.faces += [[self._count + corner for corner in face][::way] for face in faces]
        self._count += len(vertices)


def _unit(document: Any, data: bytes) -> Unit:
    code = (
        document.header.get("$INSUNITS", 0) if b"$INSUNITS" in data.replace(b"\0", b"") else 0
    )  # or ezdxf makes one up
    if code in _UNITS:
        return Unit(_UNITS[code], "as its $INSUNITS says")
    if code:
        return UNSTATED._replace(
            doubt=f"$INSUNITS = {code} is no unit for a hull, so it was read in metres; give --units"
        )
    return UNSTATED


def _read(data: bytes, path: Path) -> Shape:
    from ezdxf import DXFError

    try:
        document, damage = _document(data)
        drawing = _Drawing(document)
    except HullkitError:
        raise
    except (DXFError, OSError, ValueError, LookupError, TypeError, ArithmeticError, StopIteration, struct.error):
        raise HullkitError("it is not a readable DXF file") from None
    notes = list(no_surfaces(drawing.others))
    if drawing.hidden:
        notes.append(f"left out what is hidden, on layers {named(drawing.hidden)}")
    warnings = [*damage, *drawing.warnings]
    if drawing.solids:
        warnings.append(f"left out {tallied(drawing.solids)}, which DXF keeps in a closed form; {_REMEDY}")
    if not drawing.faces:
        remedy = [] if drawing.solids else ["a lines plan is no hull, so export surfaces or a table of offsets"]
        raise HullkitError("; ".join(["it shows no mesh or 3DFACE", *warnings, *notes, *remedy]))
    mesh, warped = from_faces(np.concatenate(drawing.points), drawing.faces)
    return Shape(mesh, "DXF", _unit(document, data), (*warped, *notes), warnings=tuple(dict.fromkeys(warnings)))


FORMAT = Format((".dxf",), _read)
