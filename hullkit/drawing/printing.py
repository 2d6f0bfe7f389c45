"""Printing a sheet as PDF, SVG or PNG, at its true size."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from hullkit._arrays import Array
from hullkit.drawing.canvas import DASHES, LAYERS, Canvas
from hullkit.drawing.figures import write_figure

_POINTS_PER_MM, _CAP_HEIGHT = 72 / 25.4, 0.73


def sheet_figure(model: Canvas, page: Canvas, to_paper: Callable[[Array], Array], size: tuple[float, float]) -> Figure:
    figure = Figure(figsize=(size[0] / 25.4, size[1] / 25.4))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, size[0]), ylim=(0, size[1]))
    axes.set_axis_off()
    for canvas, place in ((model, to_paper), (page, np.asarray)):
        for layer, pen in LAYERS.items():
            curves = [place(stroke.points) for stroke in canvas.strokes if stroke.layer == layer]
            style = (0, tuple(length / pen.width for length in DASHES[pen.dashes])) if DASHES[pen.dashes] else "solid"
            axes.add_collection(
                LineCollection(
                    curves,
                    colors=pen.colour,
                    linewidths=pen.width * _POINTS_PER_MM,
                    linestyles=[style],
                    joinstyle="round",
                )
            )
        masks = [place(np.array(text.box)[[[0, 1], [2, 1], [2, 3], [0, 3]]]) for text in canvas.texts if text.masks]
        axes.add_collection(PolyCollection(masks, facecolors="white", edgecolors="none", zorder=2.5))
        for text in canvas.texts:
            x, y = place(np.array([text.x, text.y - text.height / 2])).tolist()
            points = text.height / canvas.mm / _CAP_HEIGHT * _POINTS_PER_MM
            axes.text(
                x, y, text.text, fontsize=points, ha=text.align, va="baseline", parse_math=False, family="DejaVu Sans"
            )
    return figure


def print_figure(figure: Figure, path: Path) -> None:
    write_figure(figure, path, path.suffix.lower()[1:], dpi=4400 / figure.get_figwidth())
