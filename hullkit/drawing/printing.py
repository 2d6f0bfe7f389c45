"""Printing a sheet as PDF or PNG, at its true size."""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import rc_context, rcParams
from matplotlib.artist import Artist
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties

from hullkit.drawing.canvas import CAP_HEIGHT, DASHES, LAYERS, Sheet, Text
from hullkit.drawing.figures import write_figure

_POINTS_PER_MM = 72 / 25.4
_PIXELS = 4400
_CORE_FONTS: Any = "pdf.use14corefonts"


@cache
def _font(points: float, core: bool) -> FontProperties:
    return FontProperties(
        family=["Helvetica" if core else "DejaVu Sans"], weight="medium" if core else "normal", size=points
    )


class _Lettering(Artist):
    """All the texts as one artist. A thousand of matplotlib's own take seconds to lay out."""

    def __init__(self, texts: list[Text]) -> None:
        super().__init__()
        self._texts = texts
        self.set_zorder(3)

    def draw(self, renderer: Any) -> None:
        pen, per_mm = renderer.new_gc(), renderer.points_to_pixels(_POINTS_PER_MM)
        height, core = renderer.get_canvas_width_height()[1], rcParams[_CORE_FONTS]

        @cache
        def advance(letter: str) -> float:
            """Over the font's size."""
            widths = [
                renderer.get_text_width_height_descent(f"|{part}|", _font(100, core), False)[0] for part in (letter, "")
            ]
            return (widths[0] - widths[1]) / renderer.points_to_pixels(100)

        for text in self._texts:
            size = text.height / CAP_HEIGHT
            left = text.x - size * sum(map(advance, text.text)) * {"left": 0, "center": 0.5, "right": 1}[text.align]
            y = (text.y - text.height / 2) * per_mm
            font = _font(round(size * _POINTS_PER_MM, 2), core)
            renderer.draw_text(pen, left * per_mm, height - y if renderer.flipy() else y, text.text, font, 0)
        pen.restore()


def sheet_figure(sheet: Sheet) -> Figure:
    width, height = sheet.size
    figure = Figure(figsize=(width / 25.4, height / 25.4))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(0, height))
    axes.set_axis_off()
    curves, texts = sheet.on_paper()
    for layer, pen in LAYERS.items():
        style = (0, tuple(length / pen.width for length in DASHES[pen.dashes])) if DASHES[pen.dashes] else "solid"
        look: dict[str, Any] = {"colors": pen.colour, "linewidths": pen.width * _POINTS_PER_MM, "linestyles": [style]}
        axes.add_collection(LineCollection(curves[layer], joinstyle="round", snap=False, **look), autolim=False)
    masks = [np.array(text.box)[[[0, 1], [2, 1], [2, 3], [0, 3]]] for text in texts if text.masks]
    axes.add_collection(PolyCollection(masks, facecolors="white", edgecolors="none", zorder=2.5), autolim=False)
    axes.add_artist(_Lettering([text for text in texts if text.text]))
    return figure


def print_sheet(sheet: Sheet, path: Path) -> None:
    """Where it has all the letters, a PDF takes the reader's own Helvetica, which is far quicker to write."""
    kind = path.suffix.lower()[1:]
    western = all(ord(letter) < 127 or letter in "²³°" for text in sheet.page.texts for letter in text.text)
    with rc_context({_CORE_FONTS: kind == "pdf" and western}):
        write_figure(sheet_figure(sheet), path, kind, dpi=_PIXELS / sheet.size[0] * 25.4)
