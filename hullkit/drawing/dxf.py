"""Writing a drawing as DXF."""

import re
from typing import Any

import ezdxf
import numpy as np
from ezdxf.enums import TextEntityAlignment

from hullkit._arrays import Array
from hullkit.drawing.canvas import DASHES, LAYERS, Canvas, Sheet
from hullkit.drawing.measures import INCH, Measures
from hullkit.drawing.thinning import thinned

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
_IN_SPACE = 2e-5  # of the hull's length, by which a curve in space may leave its points to have fewer


def literal(text: str) -> str:
    """Single-line TEXT shows braces and \\P as they are; only ^, %% and \\U+ are codes there."""
    text = re.sub(r"%{2,}", lambda run: "%%%" * len(run[0]), re.sub(r"[\x00-\x1f]", " ", text)).replace("^", "^ ")
    return re.sub(r"\\(?=[UM]\+)", r"\\U+005C", text)


def _document(feet: bool) -> Any:
    document = ezdxf.new("R2013", units=ezdxf.units.IN if feet else ezdxf.units.M)
    document.header["$MEASUREMENT"], document.header["$LWDISPLAY"], document.header["$PSLTSCALE"] = 1, 1, 1
    document.header["$LUNITS"] = 4 if feet else 2  # architectural, or decimal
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


def _fill(layout: Any, canvas: Canvas, unit: float) -> None:
    for layer, points in canvas.strokes:
        closed = len(points) > 3 and bool((points[0] == points[-1]).all())
        corners = (points[: -1 if closed else None] / unit).round(7).tolist()
        layout.add_lwpolyline(corners, format="xy", close=closed, dxfattribs={"layer": layer})
    for text in canvas.texts:
        if text.masks:
            layout.add_wipeout((np.reshape(text.box, (2, 2)) / unit).tolist(), dxfattribs={"layer": text.layer})
        look = {"layer": text.layer, "style": _STYLE}
        entity = layout.add_text(literal(text.text), height=text.height / unit, dxfattribs=look)
        entity.set_placement((text.x / unit, text.y / unit), align=_ALIGN[text.align])


def _open_on(document: Any, points: Array) -> None:
    bounds = np.array([points.min(axis=0), points.max(axis=0)])
    document.modelspace().reset_extents((*bounds[0], 0), (*bounds[1], 0))
    width, height = np.ptp(bounds, axis=0).tolist()
    view = document.set_modelspace_vport(1.1 * max(height, width / 1.4), bounds.mean(axis=0).tolist())
    view.dxf.aspect_ratio = 1.4


def sheet(drawn: Sheet, measures: Measures) -> Any:
    """The views at full size, and a layout with a viewport on each.

    LibreCAD and GDAL draw paper space over the model. The two share no layer, so the sheet can be switched off.
    """
    document, unit = _document(measures.feet), INCH if measures.feet else 1.0
    document.layouts.rename("Layout1", drawn.paper)
    layout = document.layouts.get(drawn.paper)
    layout.page_setup(size=drawn.size, margins=(0, 0, 0, 0), units="mm", name=f"ISO_full_bleed_{drawn.paper}")
    document.layers.add("VIEWPORT", plot=False)
    for window in drawn.windows:
        _fill(document.modelspace(), window.canvas, unit)
        middle, mm = window.canvas.bounds.mean(axis=0), window.canvas.mm
        extent = np.ptp(window.canvas.bounds, axis=0) + 2 * mm
        on_paper = window.to_paper(middle).tolist(), (extent / mm).tolist()
        viewport = layout.add_viewport(*on_paper, (middle / unit).tolist(), float(extent[1] / unit))
        viewport.dxf.layer = "VIEWPORT"
    _open_on(document, np.concatenate([window.canvas.bounds for window in drawn.windows]) / unit)
    _fill(layout, drawn.page, 1.0)
    return document


def curves_in_space(layers: dict[str, list[Array]], measures: Measures) -> Any:
    document, unit = _document(measures.feet), INCH if measures.feet else 1.0
    for layer, curves in layers.items():
        for curve in curves:
            points = thinned(curve, _IN_SPACE * measures.size) / unit
            closed = len(points) > 3 and bool((points[0] == points[-1]).all())
            document.modelspace().add_polyline3d(
                points[: -1 if closed else None].tolist(),
                close=closed,
                dxfattribs={"layer": layer, "linetype": "Continuous"},
            )
    _open_on(document, np.concatenate([curve[:, :2] for curves in layers.values() for curve in curves]) / unit)
    return document
