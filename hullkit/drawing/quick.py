"""Making a finished plot quick to save.

matplotlib's layout engine measures every label several times for each file, and its axes build five objects for each
tick. Together they take four times as long as the rest. Here the panels are placed once from the lengths of their
labels, and one artist draws a panel's scales. The curves, legends and everything else are left as they are.
"""

from functools import cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.offsetbox import OffsetBox
from matplotlib.path import Path
from matplotlib.ticker import ScalarFormatter
from matplotlib.transforms import IdentityTransform

from hullkit.drawing.figures import GRID_COLOUR, TICK_POINTS

# In inches
_EDGE, _MARK, _TICK, _LABEL, _TITLE = 0.06, 0.05, 0.1, 0.22, 0.26
_DIGIT, _DIGIT_HEIGHT = 0.636 * TICK_POINTS / 72, 0.73 * TICK_POINTS / 72


def _ticks(axis: Any) -> list[tuple[float, str]]:
    """The values within view, with their texts."""
    values, (low, high) = axis.get_major_locator()(), sorted(axis.get_view_interval())
    slack = 1e-9 * (high - low)
    labelled = zip(values, axis.get_major_formatter().format_ticks(values), strict=True)
    return [(value, text) for value, text in labelled if low - slack <= value <= high + slack]


def _width(text: str) -> float:
    return _DIGIT * (len(text) - text.count(".") / 2 + text.count("\N{MINUS SIGN}") / 3)


def _widest(ticks: list[tuple[float, str]]) -> float:
    return max((_width(text) for _, text in ticks), default=0.0)


def _is_numbered(panel: Any) -> bool:
    return bool(panel.yaxis.get_tick_params().get("labelleft", True))


def _stroke(renderer: Any, segments: list[Any], colour: str, width: float) -> None:
    pen = renderer.new_gc()
    pen.set_foreground(colour)
    pen.set_linewidth(width)
    if segments:
        path = Path(np.reshape(segments, (-1, 2)), [Path.MOVETO, Path.LINETO] * len(segments))
        renderer.draw_path(pen, path, IdentityTransform())
    pen.restore()


class _Scales(Artist):
    """A panel's grid, its two axes, their numbers and their labels."""

    zorder = 0

    def draw(self, renderer: Any) -> None:
        panel: Any = self.axes
        left, bottom, right, top = panel.bbox.extents
        inch, along, up = renderer.points_to_pixels(72), _ticks(panel.xaxis), _ticks(panel.yaxis)
        xs = [panel.transData.transform((value, 0))[0] for value, _ in along]
        ys = [panel.transData.transform((0, value))[1] for value, _ in up]
        _stroke(renderer, [(x, bottom, x, top) for x in xs] + [(left, y, right, y) for y in ys], GRID_COLOUR, 0.6)
        mark = _MARK * inch
        marks = [(x, bottom, x, bottom - mark) for x in xs] + [(left, y, left - mark, y) for y in ys]
        _stroke(renderer, [*marks, (left, bottom, right, bottom), (left, bottom, left, top)], "black", 0.8)

        if not _is_numbered(panel):
            up, ys = [], []
        under = bottom - (_TICK + _DIGIT_HEIGHT) * inch
        numbers = [(x - _width(text) * inch / 2, under, text) for x, (_, text) in zip(xs, along, strict=True)]
        numbers += [
            (left - (_TICK + _width(text)) * inch, y - _DIGIT_HEIGHT * inch / 2, text)
            for y, (_, text) in zip(ys, up, strict=True)
        ]
        pen, font = renderer.new_gc(), FontProperties(size=TICK_POINTS)
        height = renderer.get_canvas_width_height()[1]
        for x, y, text in numbers:
            renderer.draw_text(pen, x, height - y if renderer.flipy() else y, text, font, 0)
        pen.restore()
        panel.xaxis.label.set_y(under - _EDGE * inch)
        panel.yaxis.label.set_x(left - (_TICK + _widest(up) + _EDGE) * inch)
        panel.xaxis.label.draw(renderer)
        panel.yaxis.label.draw(renderer)


def _margins(panel: Any) -> tuple[float, float, float, float]:
    """What a panel needs to its left, to its right, under it and over it."""
    left = _is_numbered(panel) * (_TICK + _widest(_ticks(panel.yaxis))) + _LABEL * bool(panel.get_ylabel())
    under = _TICK + _DIGIT_HEIGHT + _LABEL * bool(panel.get_xlabel())
    return left, _widest(_ticks(panel.xaxis)) / 2, under, 0.04 + _TITLE * bool(panel.get_title())


def _spans(length: float, before: Any, after: Any, shares: Any) -> list[tuple[float, float]]:
    """The start and the size of each of a row of panels."""
    sizes = (length - before.sum() - after.sum() - 2 * _EDGE * len(shares)) * np.array(shares) / sum(shares)
    ends = np.cumsum(_EDGE + before + sizes + after + _EDGE)
    return list(zip(ends - _EDGE - after - sizes, sizes, strict=True))


def _is_plain_grid(figure: Figure) -> bool:
    """One linear panel to a cell, with no twin, inset or colour bar."""
    places: list[Any] = [panel.get_subplotspec() for panel in figure.axes]
    if None in places or figure.texts or figure.get_layout_engine() is None:
        return False
    cells = {place.num1 for place in places if place.num1 == place.num2}
    linear = all(panel.get_xscale() == panel.get_yscale() == "linear" and panel.axison for panel in figure.axes)
    return linear and len(cells) == len(places) and len({place.get_gridspec() for place in places}) == 1


def _measure_once(figure: Figure) -> None:
    """A legend is boxes within boxes, and each would measure all that it holds whenever any of them is placed."""
    for legend in filter(None, [*figure.legends, *(panel.get_legend() for panel in figure.axes)]):
        for box in legend.findobj(OffsetBox):
            vars(box)["get_bbox"] = cache(box.get_bbox)  # by renderer


def make_quick(figure: Figure) -> None:
    """Nothing more should be drawn on it afterwards. A figure that is no plain grid stays as it is."""
    if not _is_plain_grid(figure):
        return
    places: list[Any] = [panel.get_subplotspec() for panel in figure.axes]
    for axis in (axis for panel in figure.axes for axis in (panel.xaxis, panel.yaxis)):
        if isinstance(formatter := axis.get_major_formatter(), ScalarFormatter):  # no power of ten in a corner
            formatter.set_scientific(False)
            formatter.set_useOffset(False)
    _measure_once(figure)
    width, height = figure.get_size_inches().tolist()
    room, floor = width, 0.0
    for legend in figure.legends:
        box = legend.get_window_extent().transformed(figure.dpi_scale_trans.inverted())
        if box.x0 > width / 2:
            room = box.x0
        elif box.y1 < height / 2:
            floor = box.y1
        else:
            return
    grid = places[0].get_gridspec()
    needs = np.zeros((*grid.get_geometry(), 4))
    for panel, place in zip(figure.axes, places, strict=True):
        cell = place.rowspan[0], place.colspan[0]
        needs[cell] = _margins(panel)
    (left, right), (under, over) = needs.max(axis=0).T[:2], needs.max(axis=1).T[2:]
    columns = _spans(room, left, right, grid.get_width_ratios())
    rows = _spans(height - floor, over, under, grid.get_height_ratios())
    figure.set_layout_engine(None)
    for panel, place in zip(figure.axes, places, strict=True):
        (x, across), (down, up) = columns[place.colspan[0]], rows[place.rowspan[0]]
        panel.set_position((x / width, 1 - (down + up) / height, across / width, up / height))
        panel.set_axis_off()
        panel.add_artist(_Scales())
        panel.set_title(panel.get_title(), fontsize=panel.title.get_fontsize(), y=1.0)  # else it is measured too
