"""Writing a sheet as SVG, at its true size, with a group for each layer."""

import re
from html import escape

from hullkit.drawing.canvas import CAP_HEIGHT, DASHES, LAYERS, Sheet

_ANCHORS = {"left": "start", "center": "middle", "right": "end"}
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def sheet_svg(sheet: Sheet) -> str:
    (width, height), (curves, texts) = sheet.size, sheet.on_paper()
    parts = [
        '<?xml version="1.0" encoding="utf-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}mm" height="{height:g}mm" '
        f'viewBox="0 0 {width:g} {height:g}" font-family="Arial, Helvetica, DejaVu Sans, sans-serif">',
        f'<rect width="{width:g}" height="{height:g}" fill="white"/>',
    ]
    for layer, pen in LAYERS.items():
        if curves[layer]:
            dashes = " ".join(map(str, DASHES[pen.dashes])) or "none"
            look = f'stroke="{pen.colour}" stroke-width="{pen.width}" stroke-dasharray="{dashes}"'
            parts.append(f'<g id="{layer}" fill="none" stroke-linejoin="round" {look}>')
            for curve in curves[layer]:
                points = " ".join(f"{x:.3f},{height - y:.3f}" for x, y in curve.tolist())
                parts.append(f'<polyline points="{points}"/>')
            parts.append("</g>")
    for left, bottom, right, top in (text.box for text in texts if text.masks):
        size = f'width="{right - left:.2f}" height="{top - bottom:.2f}"'
        parts.append(f'<rect x="{left:.2f}" y="{height - top:.2f}" {size} fill="white"/>')
    parts.append('<g xml:space="preserve" text-rendering="geometricPrecision">')
    for text in texts:
        place = f'x="{text.x:.2f}" y="{height - text.y + text.height / 2:.2f}" text-anchor="{_ANCHORS[text.align]}"'
        words = escape(_NOT_XML.sub(" ", text.text), quote=False)
        parts.append(f'<text {place} font-size="{text.height / CAP_HEIGHT:.2f}">{words}</text>')
    return "\n".join([*parts, "</g></svg>\n"])
