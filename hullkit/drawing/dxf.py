"""Writing a drawing as DXF."""

import re
from typing import Any

import ezdxf
import numpy as np
from ezdxf.enums import TextEntityAlignment

from hullkit._arrays import Array
from hullkit.drawing.canvas import DASHES, LAYERS, Canvas

_ALIGN = {
    "left": TextEntityAlignment.MIDDLE_LEFT,
    "center": TextEntityAlignment.MIDDLE_CENTER,
    "right": TextEntityAlignment.MIDDLE_RIGHT,
}
_COLOURS = {
    "GRID": 8,
    "CENTRELINE": 8,
    "WATERLINES": 150,
    "DWL": 1,
    "BUTTOCKS": 94,
    "DIAGONALS": 202,
    "CHINES": 32,
}  # else 7, black or white
_STYLE = "HULLKIT"


def literal(text: str) -> str:
    """Single-line TEXT shows braces and \\P as they are; only ^, %% and \\U+ are codes there."""
    text = re.sub(r"%{2,}", lambda run: "%%%" * len(run[0]), re.sub(r"[\x00-\x1f]", " ", text)).replace("^", "^ ")
    return re.sub(r"\\(?=[UM]\+)", r"\\U+005C", text)


def _document() -> Any:
    document = ezdxf.new("R2013", units=ezdxf.units.M)
    document.header["$MEASUREMENT"], document.header["$LWDISPLAY"], document.header["$PSLTSCALE"] = 1, 1, 1
    document.styles.add(_STYLE, font="arial.ttf")
    for name, dashes in DASHES.items():
        if dashes:
            document.linetypes.add(
                name, [sum(dashes), *(length * (-1) ** i for i, length in enumerate(dashes))], description=name.title()
            )
    for name, pen in LAYERS.items():
        document.layers.add(
            name,
            color=_COLOURS.get(name, 7),
            linetype=pen.dashes.title() if pen.dashes == "CONTINUOUS" else pen.dashes,
            lineweight=round(100 * pen.width),
        )
    return document


def _fill(layout: Any, canvas: Canvas) -> None:
    for layer, points in canvas.strokes:
        closed = len(points) > 3 and bool((points[0] == points[-1]).all())
        layout.add_lwpolyline(
            points[: -1 if closed else None].tolist(), format="xy", close=closed, dxfattribs={"layer": layer}
        )
    for text in canvas.texts:
        if text.masks:
            layout.add_wipeout([text.box[:2], text.box[2:]], dxfattribs={"layer": text.layer})
        entity = layout.add_text(
            literal(text.text), height=text.height, dxfattribs={"layer": text.layer, "style": _STYLE}
        )
        entity.set_placement((text.x, text.y), align=_ALIGN[text.align])


def _keep_apart(document: Any, layout: Any) -> None:
    """LibreCAD and GDAL draw paper space over the model. The two share no layer, so the sheet can be switched off."""
    document.layers.add("DETAIL")
    for entity in layout.query("LWPOLYLINE TEXT WIPEOUT"):
        if entity.dxf.layer not in ("BORDER", "TITLE"):
            pen = document.layers.get(entity.dxf.layer).dxf
            entity.dxf.update(
                {"layer": "DETAIL", "color": pen.color, "linetype": pen.linetype, "lineweight": pen.lineweight}
            )


def _open_on(document: Any, bounds: Array) -> None:
    document.modelspace().reset_extents((*bounds[0], 0), (*bounds[1], 0))
    width, height = np.ptp(bounds, axis=0).tolist()
    view = document.set_modelspace_vport(1.1 * max(height, width / 1.4), bounds.mean(axis=0).tolist())
    view.dxf.aspect_ratio = 1.4


def sheet(model: Canvas, page: Canvas, window: Any, paper: str, size: tuple[float, float]) -> Any:
    """The model at full size, and a layout that shows it through one viewport."""
    document = _document()
    _fill(document.modelspace(), model)
    _open_on(document, model.bounds)
    document.layouts.rename("Layout1", paper)
    layout = document.layouts.get(paper)
    layout.page_setup(size=size, margins=(0, 0, 0, 0), units="mm", name=f"ISO_full_bleed_{paper}")
    document.layers.add("VIEWPORT", plot=False)
    extent = np.ptp(window.bounds, axis=0) + 2 * model.mm
    viewport = layout.add_viewport(
        window.centre.tolist(), (extent / model.mm).tolist(), window.bounds.mean(axis=0).tolist(), float(extent[1])
    )
    viewport.dxf.layer = "VIEWPORT"
    _fill(layout, page)
    _keep_apart(document, layout)
    return document


def curves_in_space(layers: dict[str, list[Array]]) -> Any:
    document = _document()
    for layer, curves in layers.items():
        for curve in curves:
            closed = bool((curve[0] == curve[-1]).all())
            document.modelspace().add_polyline3d(
                curve[: -1 if closed else None].tolist(),
                close=closed,
                dxfattribs={"layer": layer, "linetype": "Continuous"},
            )
    points = np.concatenate([curve[:, :2] for curves in layers.values() for curve in curves])
    _open_on(document, np.array([points.min(axis=0), points.max(axis=0)]))
    return document
