"""Printing a sheet as PDF, SVG or PNG, at its true size."""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from hullkit.drawing.canvas import DASHES, LAYERS, Sheet, Text, Window
from hullkit.drawing.figures import write_figure

_POINTS_PER_MM, _CAP_HEIGHT = 72 / 25.4, 0.73
_PIXELS = 4400


@cache
def _font(points: float) -> FontProperties:
    return FontProperties(family=["DejaVu Sans"], size=points)


@cache
def _advance(letter: str) -> float:
    """Over the font's size."""
    widths = [text_to_path.get_text_width_height_descent(text, _font(100), False)[0] for text in (f"|{letter}|", "||")]
    return (widths[0] - widths[1]) / 100


class _Lettering(Artist):
    """All the texts as one artist. A thousand of matplotlib's own take seconds to lay out."""

    def __init__(self, texts: list[Text]) -> None:
        super().__init__()
        self._texts = texts
        self.set_zorder(3)

    def draw(self, renderer: Any) -> None:
        pen, per_mm = renderer.new_gc(), renderer.points_to_pixels(_POINTS_PER_MM)
        height = renderer.get_canvas_width_height()[1]
        for text in self._texts:
            size = text.height / _CAP_HEIGHT
            left = text.x - size * sum(map(_advance, text.text)) * {"left": 0, "center": 0.5, "right": 1}[text.align]
            y = (text.y - text.height / 2) * per_mm
            font = _font(round(size * _POINTS_PER_MM, 2))
            renderer.draw_text(pen, left * per_mm, height - y if renderer.flipy() else y, text.text, font, 0)
        pen.restore()


def sheet_figure(sheet: Sheet) -> Figure:
    width, height = sheet.size
    figure = Figure(figsize=(width / 25.4, height / 25.4))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(0, height))
    axes.set_axis_off()
    curves: dict[str, list[Any]] = {layer: [] for layer in LAYERS}
    texts = []
    for window in (*sheet.windows, Window(sheet.page, np.zeros(2), np.zeros(2))):
        for layer, points in window.canvas.strokes:
            curves[layer].append(window.to_paper(points))
        for text in window.canvas.texts:
            x, y = window.to_paper(np.array([text.x, text.y])).tolist()
            texts.append(text._replace(x=x, y=y, height=text.height / window.canvas.mm))
    for layer, pen in LAYERS.items():
        style = (0, tuple(length / pen.width for length in DASHES[pen.dashes])) if DASHES[pen.dashes] else "solid"
        look: dict[str, Any] = {"colors": pen.colour, "linewidths": pen.width * _POINTS_PER_MM, "linestyles": [style]}
        axes.add_collection(LineCollection(curves[layer], joinstyle="round", snap=False, **look), autolim=False)
    masks = [np.array(text.box)[[[0, 1], [2, 1], [2, 3], [0, 3]]] for text in texts if text.masks]
    axes.add_collection(PolyCollection(masks, facecolors="white", edgecolors="none", zorder=2.5), autolim=False)
    axes.add_artist(_Lettering([text for text in texts if text.text]))
    return figure


def print_sheet(sheet: Sheet, path: Path) -> None:
    write_figure(sheet_figure(sheet), path, path.suffix.lower()[1:], dpi=_PIXELS / sheet.size[0] * 25.4)
