"""The 3D view as one HTML file that needs no network. It is drawn by vtk.js, which the trame-vtk package carries."""

import base64
import hashlib
import io
import json
import re
import zipfile
from importlib.util import find_spec
from itertools import count
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from matplotlib.colors import to_rgb

from hullkit._arrays import Array
from hullkit.drawing.view.scene import (
    VIEW_ANGLE,
    Piece,
    Scene,
    camera_for,
    cells_of,
    coloured_marks,
    pools_of,
    scene_of,
)
from hullkit.drawing.view.shading import SHADINGS, Shade, Smooth, shade
from hullkit.drawing.view.ship import Pose, Poses, Ship
from hullkit.errors import MissingInput, unknown
from hullkit.io.files import PathLike, writing

MOST_TRIANGLES = 1_000_000
_ASPECTS = (0.4, 0.5, 0.65, 0.8, 1.0, 1.2, 1.4, 1.6, 1.8, 2.0, 2.3, 2.6, 3.0)  # the page takes the camera that fits it
_TYPES = {"f": ("<f4", "Float32Array"), "i": ("<u4", "Uint32Array"), "u": ("u1", "Uint8Array")}
Node = dict[str, Any]


def _library() -> str:
    package = find_spec("trame_vtk")
    if package is None or package.origin is None:
        raise MissingInput("a 3D page needs the web extra: pip install 'hullkit[web]'")
    viewer = Path(package.origin).parent / "tools" / "static_viewer.html"
    scripts = re.findall(r"<script[^>]*>(.*?)</script>", viewer.read_text(encoding="utf-8"), re.DOTALL)
    return re.sub(r"https://[\w./-]+/favicon-", "data:,", max(scripts, key=len))  # it would fetch its own icons


class _State:
    """A tree of VTK objects in the form that vtk.js loads, with each array stored once."""

    def __init__(self) -> None:
        self._numbers, self.arrays = count(1), dict[str, Node]()

    def node(self, kind: str, properties: Node, **children: list[Node]) -> Node:
        """Each keyword is a method, which is called with each of its children."""
        calls = [[method, [f"instance:${{{child['id']}}}"]] for method, nodes in children.items() for child in nodes]
        dependencies = [child for nodes in children.values() for child in nodes]
        own = {"id": str(next(self._numbers)), "type": kind, "properties": properties}
        return own | {"dependencies": dependencies, "calls": calls}

    def array(self, values: Array, kind: str = "vtkDataArray", role: str = "") -> Node:
        layout, name = _TYPES[values.dtype.kind]
        data = np.ascontiguousarray(values, layout).tobytes()
        key = hashlib.sha256(data).hexdigest()[:32] + name
        self.arrays[key] = {"type": name, "content": base64.b64encode(data).decode()}
        found = {"hash": key, "vtkClass": kind, "name": role or kind, "dataType": name, "size": values.size}
        found["numberOfComponents"] = values.size // len(values)
        return found | {"location": "pointData", "registration": role} if role else found

    def actor(self, shape: Smooth | list[Array], look: Node, scalars: Array | None = None, **mapper: Any) -> Node:
        points, cells = cells_of(shape)
        fields = [] if scalars is None else [self.array(scalars, role="setScalars")]
        if isinstance(shape, Smooth):
            fields.append(self.array(shape.normals, role="setNormals"))
        data = {"points": self.array(points, "vtkPoints"), "fields": fields}
        data["polys" if isinstance(shape, Smooth) else "lines"] = self.array(cells, "vtkCellArray")
        tables = mapper.pop("tables", [])
        drawn = self.node("vtkMapper", mapper, setInputData=[self.node("vtkPolyData", data)], setLookupTable=tables)
        return self.node("vtkActor", {}, setMapper=[drawn], setProperty=[self.node("vtkProperty", look)])

    def piece(self, piece: Piece) -> Node:
        look = {"color": to_rgb(piece.colour), "opacity": piece.opacity}
        if piece.lit and isinstance(piece.shape, Smooth):
            look |= {"ambient": 0.68, "diffuse": 0.36}
        else:
            look |= {"ambient": 1, "diffuse": 0}
        if isinstance(piece.shape, Smooth):
            look |= {"backfaceCulling": piece.side == "front"}
        return self.actor(piece.shape, look)

    def shaded(self, shell: Smooth, found: Shade) -> Node:
        steps = len(found.colours)
        nodes = [
            [(i + edge) / steps, *colour, 0.5, 0]
            for i, colour in enumerate(found.colours.tolist())
            for edge in (0, 0.99)
        ]
        table = self.node("vtkColorTransferFunction", {"nodes": nodes})
        look = {"ambient": 0.7, "diffuse": 0.35}
        return self.actor(shell, look, found.values, tables=[table], interpolateScalarsBeforeMapping=True)


def _packed(scene: Scene, shades: list[Shade]) -> str:
    """The actors come in the order of the pieces, then the shadings, then the sea."""
    state = _State()
    actors = [state.piece(piece) for piece in scene.pieces] + [state.shaded(scene.shell, found) for found in shades]
    sea = Smooth(scene.sea, np.tile([0.0, 0, 1], (len(scene.sea.vertices), 1)))
    colours = scene.sea_colours.copy()
    colours[colours[:, 3] < 0.2 * colours[:, 3].max(), :3] = (150, 200, 240)  # vtk.js greys what is nearly clear
    actors.append(state.actor(sea, {"ambient": 1, "diffuse": 0, "opacity": 0.99}, colours))
    renderer = state.node(
        "vtkRenderer",
        {"background": [1, 1, 1], "clippingRangeExpansion": 0.05, "nearClippingPlaneTolerance": 0.03},
        addViewProp=actors,
    )
    window = state.node("vtkRenderWindow", {}, addRenderer=[renderer]) | {"mtime": 1}
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as packed:
        text = json.dumps({"scene": window, "hashes": state.arrays})
        packed.writestr(zipfile.ZipInfo("index.json"), text, zipfile.ZIP_DEFLATED, 3)
    return base64.b64encode(archive.getvalue()).decode()


def _pose(scene: Scene, pose: Pose) -> Node:
    marks = [mark._asdict() | {"at": mark.at.round(5).tolist()} for mark in coloured_marks(scene, pose)]
    pools = [
        [number, surface.vertices.round(4).ravel().tolist(), np.insert(surface.faces, 0, 3, axis=1).ravel().tolist()]
        for number, surface in pools_of(scene, pose).items()
    ]
    return pose._asdict() | {"matrix": pose.matrix.T.ravel().round(8).tolist(), "marks": marks, "pools": pools}


def write_page(
    ship: Ship, path: PathLike, *, inside: bool = False, shading: str = "plain", heel: float | None = None
) -> None:
    if Path(path).suffix.lower() not in (".html", ".htm"):
        raise unknown("page format", Path(path).suffix.lower(), (".html",))
    if shading not in SHADINGS:
        raise unknown("shading", shading, SHADINGS)
    library = _library()
    if len(ship.hull.faces) > MOST_TRIANGLES:
        raise MissingInput(f"a 3D page takes up to {MOST_TRIANGLES:,} triangles; use a coarser mesh")
    poses = Poses(ship)
    scene, rest = scene_of(ship, poses.draft), poses.rest if heel is None else poses.heeled(heel)
    heeled = [poses.heeled(angle) for angle in poses.levers.heel.tolist() if abs(angle - rest.heel) > 0.5]
    ordered = sorted([rest, *heeled], key=lambda pose: pose.heel)
    shades = [shade(scene.shell, name, scene.system) for name in SHADINGS[1:]]
    view = {
        "scene": _packed(scene, shades),
        "pieces": [
            {"when": p.when, "cut": p.cut, "paint": p.paint, "surface": isinstance(p.shape, Smooth)}
            for p in scene.pieces
        ],
        "legends": {name: found.legend for name, found in zip(SHADINGS[1:], shades, strict=True)},
        "poses": [_pose(scene, pose) for pose in ordered],
        "rest": [pose.heel for pose in ordered].index(rest.heel),
        "cameras": [[aspect, *camera_for(scene, rest, aspect, (0.06, 0.94)).tolist()] for aspect in _ASPECTS],
        "angle": VIEW_ANGLE,
        "unit": ship.system.unit("m"),
    }
    here = Path(__file__).parent
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    html = environment.from_string((here / "page.html").read_text(encoding="utf-8")).render(
        ship=ship,
        lever=poses.lever_name,
        view=view,
        inside=inside,
        shading=shading,
        shadings=SHADINGS,
        library=library,
        script=(here / "page.js").read_text(encoding="utf-8"),
    )
    with writing(path, ship.sources) as scratch:
        scratch.write_text(html, encoding="utf-8")
