"""glTF 2, as text or binary. It is in metres with y up. It is read here because trimesh drops what it cannot read."""

import base64
import json
import struct
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError, located
from hullkit.geometry.hull import checked_mesh
from hullkit.geometry.mesh import Mesh, join
from hullkit.io.files import decode, read_bytes
from hullkit.io.limits import MESH_BYTES, TRIANGLES, at_most
from hullkit.io.shapes.shape import CURVES_ONLY, Format, Shape, Unit, named, no_surfaces, placed

_TYPES = {5120: "<i1", 5121: "<u1", 5122: "<i2", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
_LIST, _STRIP, _FAN = 4, 5, 6
_MOST_NODES = 100_000


class _Model:
    def __init__(self, data: bytes, path: Path) -> None:
        self._folder, self._buffers, self.sources = path.resolve().parent, dict[int, bytes](), list[Path]()
        self._chunk = b""
        if data[:4] == b"glTF":
            (length,) = struct.unpack_from("<I", data, 12)
            data, self._chunk = data[20 : 20 + length], data[28 + length :]
        self.tree = json.loads(decode(data)[0])

    def _load(self, uri: str | None) -> bytes:
        if uri is None:
            return self._chunk
        if uri.startswith("data:"):
            return base64.b64decode(uri.partition(",")[2])
        beside = (self._folder / unquote(uri)).resolve()
        with located(f"its buffer '{uri[:80]}'"):
            if ":" in uri or not beside.is_relative_to(self._folder):
                raise HullkitError("it must lie in the file's own folder; or export one .glb file")
            self.sources.append(beside)
            return read_bytes(beside, MESH_BYTES)

    def _view(self, at: dict[str, Any], kind: int, count: int, width: int) -> Array:
        view, item = self.tree["bufferViews"][at["bufferView"]], np.dtype(_TYPES[kind])
        if view["buffer"] not in self._buffers:
            self._buffers[view["buffer"]] = self._load(self.tree["buffers"][view["buffer"]].get("uri"))
        start = view.get("byteOffset", 0) + at.get("byteOffset", 0)
        strides = (view.get("byteStride") or width * item.itemsize, item.itemsize)
        return np.ndarray((count, width), item, self._buffers[view["buffer"]], start, strides)

    def values(self, number: int, width: int) -> Array:
        accessor = self.tree["accessors"][number]
        kind, count = accessor["componentType"], accessor["count"]
        at_most(count, 3 * TRIANGLES, "vertices")
        values = np.zeros((count, width))
        if "bufferView" in accessor:
            values[:] = self._view(accessor, kind, count, width)
        if sparse := accessor.get("sparse"):
            rows = self._view(sparse["indices"], sparse["indices"]["componentType"], sparse["count"], 1)
            values[rows[:, 0]] = self._view(sparse["values"], kind, sparse["count"], width)
        if accessor.get("normalized"):
            return np.maximum(values / np.iinfo(_TYPES[kind]).max, -1)
        return values

    def triangles(self, primitive: dict[str, Any]) -> Mesh:
        vertices, mode = self.values(primitive["attributes"]["POSITION"], 3), primitive.get("mode", _LIST)
        order = self.values(primitive["indices"], 1)[:, 0] if "indices" in primitive else np.arange(len(vertices))
        if mode == _LIST:
            return checked_mesh(vertices, order.reshape(-1, 3))
        faces = np.column_stack([order[:-2], order[1:-1], order[2:]])
        if mode == _FAN:
            faces[:, 0] = order[0]
        else:
            faces[1::2] = faces[1::2, ::-1]
        return checked_mesh(vertices, faces)

    def nodes(self) -> Iterator[tuple[dict[str, Any], Array]]:
        """The nodes of the scene that is shown, each with its whole transformation."""
        nodes = self.tree.get("nodes", [])
        if self.tree.get("scenes"):
            roots = self.tree["scenes"][self.tree.get("scene", 0)].get("nodes", [])
        else:
            children = {child for node in nodes for child in node.get("children", [])}
            roots = [number for number in range(len(nodes)) if number not in children]
        waiting = [(number, np.eye(4)) for number in roots]
        for number, above in waiting:
            at_most(len(waiting), _MOST_NODES, "nodes")
            matrix = above @ _matrix(nodes[number])
            waiting += [(child, matrix) for child in nodes[number].get("children", [])]
            yield nodes[number], matrix


def _matrix(node: dict[str, Any]) -> Array:
    if "matrix" in node:
        return np.array(node["matrix"], dtype=float).reshape(4, 4).T
    x, y, z, w = node.get("rotation", (0, 0, 0, 1))
    cross, matrix = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]]), np.eye(4)
    turn = np.eye(3) + 2 / (x * x + y * y + z * z + w * w) * (w * cross + cross @ cross)
    matrix[:3, :3] = turn * node.get("scale", (1, 1, 1))
    matrix[:3, 3] = node.get("translation", (0, 0, 0))
    return matrix


def _shape(model: _Model) -> Shape:
    needed = model.tree.get("extensionsRequired", [])
    if packed := [name for name in needed if "compression" in name]:
        raise HullkitError(f"its meshes are compressed ({named(packed)}); export it again without compression")
    meshes, others, shown, posed, count = [], Counter[str](), set(), [], 0
    for node, matrix in model.nodes():
        if "mesh" not in node:
            continue
        shown.add(node["mesh"])
        mesh = model.tree["meshes"][node["mesh"]]
        morphed = any(node.get("weights", mesh.get("weights", ())))
        if morphed or "skin" in node or "EXT_mesh_gpu_instancing" in node.get("extensions", {}):
            posed.append(str(node.get("name", node["mesh"])))
        for primitive in mesh["primitives"]:
            if primitive.get("mode", _LIST) in (_LIST, _STRIP, _FAN):
                meshes.append(placed(model.triangles(primitive), matrix))
                count += len(meshes[-1].faces)
                at_most(count, TRIANGLES, "triangles")
            else:
                others["line or point set"] += 1
    if not meshes:
        raise HullkitError(CURVES_ONLY if others else "its scene shows no mesh")
    notes, warnings = list(no_surfaces(others)), []
    if unused := [str(mesh.get("name", i)) for i, mesh in enumerate(model.tree["meshes"]) if i not in shown]:
        notes.append(f"left out the meshes that its scene does not show: {named(unused)}")
    if posed:
        warnings.append(f"took {named(posed)} once and as stored, without the skin, morph or instances; apply those")
    unit = Unit(1.0, "as glTF prescribes")
    return Shape(join(*meshes), "glTF", unit, tuple(notes), warnings=tuple(warnings), sources=tuple(model.sources))


def _read(data: bytes, path: Path) -> Shape:
    try:
        with np.errstate(all="ignore"):
            return _shape(_Model(data, path))
    except HullkitError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError, struct.error):
        raise HullkitError("it is cut short, or is not a readable glTF 2 file") from None


def _write(mesh: Mesh, path: Path) -> None:
    """One file, with its buffer inside. With no normals given, viewers shade each face flat."""
    points = (mesh.vertices[:, [0, 2, 1]] * [1, 1, -1]).astype("<f4")
    body = points.tobytes() + mesh.faces.astype("<u4").tobytes()
    extent = {"min": points.min(axis=0).tolist(), "max": points.max(axis=0).tolist()}
    buffer: dict[str, object] = {"byteLength": len(body)}
    tree = {
        "asset": {"version": "2.0", "generator": "hullkit"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"name": "hull", "mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1, "material": 0}]}],
        "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [0.7, 0.75, 0.8, 1], "metallicFactor": 0}}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": len(points), **extent},
            {"bufferView": 1, "componentType": 5125, "type": "SCALAR", "count": mesh.faces.size},
        ],
        "bufferViews": [
            {"buffer": 0, "byteLength": points.nbytes, "target": 34962},
            {"buffer": 0, "byteOffset": points.nbytes, "byteLength": len(body) - points.nbytes, "target": 34963},
        ],
        "buffers": [buffer],
    }
    if path.suffix == ".gltf":
        buffer["uri"] = "data:application/octet-stream;base64," + base64.b64encode(body).decode()
        path.write_text(json.dumps(tree), encoding="utf-8")
        return
    text = json.dumps(tree).encode()
    text += b" " * (-len(text) % 4)
    chunks = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(body), b"BIN") + body
    path.write_bytes(struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks)


FORMAT = Format((".glb", ".gltf"), _read, _write, up="+y")
