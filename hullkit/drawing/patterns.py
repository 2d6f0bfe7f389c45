"""Patterns for cutting: every frame and every unrolled panel at full size, laid out in rows."""

from typing import NamedTuple

import numpy as np
import shapely

from hullkit._arrays import Array
from hullkit.drawing.canvas import TOLERANCE, Canvas, Sheet, Stroke, Text, Window
from hullkit.drawing.lines import Lines, section_at
from hullkit.drawing.panels import Panel, panels_of
from hullkit.drawing.title import LETTERS, MARGIN, PAPERS, TitleBlock
from hullkit.errors import HullkitError
from hullkit.geometry.hull import mesh_of

CUTTING_TOLERANCE = 1e-4  # m
_CAPTION, _GAP = 5.0, 3.0  # in label heights
_STEPS = (1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3, 3.3, 3.6, 4, 4.5, 5, 5.5, 6, 6.5, 7, 7.5, 8, 9)
_SCALES = [round(step * 10.0**power, 6) for power in range(-3, 7) for step in _STEPS]  # nobody measures from a key


class Patterns(NamedTuple):
    sheet: Sheet
    strains: dict[str, tuple[float, float]]
    warnings: list[str]


class _Shape(NamedTuple):
    """A label of a mark is written at the middle of its longest piece."""

    captions: list[str]
    outline: list[Stroke]
    marks: list[tuple[str, str, list[Array]]]  # layer, label, pieces

    @property
    def bounds(self) -> Array:
        points = np.concatenate([stroke.points for stroke in self.outline])
        return np.array([points.min(axis=0), points.max(axis=0)])

    def size(self, letter: float) -> Array:
        width = max(Text(caption, 0, 0, letter, "left").box[2] for caption in self.captions)
        return np.maximum(np.ptp(self.bounds, axis=0), (width, 0)) + letter * np.array([_GAP, _GAP + _CAPTION])


def _within(plate: shapely.Geometry, ends: list[tuple[float, float]]) -> list[Array]:
    pieces = shapely.get_parts(plate.intersection(shapely.LineString(ends)))
    return [np.array(piece.coords) for piece in pieces if piece.length]


def _frames(lines: Lines) -> list[_Shape]:
    """Whole sections, seen from ahead, with the centreline and the DWL to set them up by."""
    hull, word, shapes = lines.hull, "Frame" if lines.frames else "Station", []
    for label, x in lines.frames or [line[:2] for line in lines.stations]:
        pieces = [piece[:, 1:] - (hull.centreline, 0) for piece in section_at(mesh_of(hull), hull.bounds, x)]
        points = np.concatenate([np.zeros((0, 2)), *pieces])
        if not pieces or np.ptp(points, axis=0).min() < 1e-4 * lines.measures.size:
            continue
        (left, bottom), (right, top) = points.min(axis=0), points.max(axis=0)
        plate = shapely.build_area(shapely.node(shapely.MultiLineString(pieces)))
        if plate.area < 1e-3 * (right - left) * (top - bottom):  # it only grazes the stems
            continue
        rules = {"CENTRELINE": [(0.0, bottom), (0.0, top)]}
        if lines.draft is not None:
            rules["DWL"] = [(left, lines.draft), (right, lines.draft)]
        marks = [(layer, "", _within(plate, ends)) for layer, ends in rules.items()]
        write = lines.measures.long
        captions = [f"{word} {label}, x {write(x, more=1)}", f"foot at z {write(bottom, more=1)}"]
        shapes.append(_Shape(captions, [Stroke("FRAMES", piece) for piece in pieces], marks))
    return shapes


def _panel(panel: Panel) -> _Shape:
    count = "cut 2, one mirrored" if panel.pair else "cut 1"
    low, high = (f"{round(100 * strain, 2) + 0.0:+.2f}" for strain in panel.strain)
    captions = [f"{panel.name.capitalize()}, {count}", f"strain {low} to {high} %"]
    marks = [("DWL" if label == "DWL" else "GRID", label, pieces) for label, pieces in panel.marks]
    return _Shape(captions, [Stroke("PANELS", rim) for rim in panel.outline], marks)


def _in_rows(sizes: list[Array], width: float) -> list[Array]:
    """The top left corner of each."""
    corners, x, top, height = [], 0.0, 0.0, 0.0
    for size in sizes:
        if x + size[0] > width:
            x, top = 0.0, height
        corners.append(np.array([x, -top]))
        x, height = x + size[0], max(height, top + size[1])
    return corners


def _spread(corners: Array, spare: Array, block: Array) -> Array:
    """The rows moved apart to fill the paper. `spare` is the room right of each shape and under it."""
    _, rows = np.unique(-corners[:, 1], return_inverse=True)
    under = spare[:, 1] - np.where(spare[:, 0] < block[0], block[1], 0)
    gap = (under / (rows + 1)).min()
    return corners - np.outer(rows + 0.5, (0, gap))


def _draw(canvas: Canvas, fine: Canvas, shape: _Shape, corner: Array) -> None:
    letter, size, (low, high) = canvas.letter, shape.size(canvas.letter), shape.bounds
    middle, top = corner[0] + size[0] / 2, corner[1] - _GAP * letter / 2
    shift = np.array([middle - (low[0] + high[0]) / 2, top - high[1]])
    for layer, points in shape.outline:
        fine.draw(layer, points + shift)
    for number, caption in enumerate(shape.captions):
        canvas.write(Text(caption, middle, low[1] + shift[1] - (1.8 + 1.9 * number) * letter, letter))
    for layer, label, pieces in shape.marks:
        fine.draw(layer, *(piece + shift for piece in pieces))
        if label and pieces:
            longest = max(pieces, key=len) + shift
            centre = (longest[0] + longest[-1]) / 2
            x, y = longest[np.linalg.norm(longest - centre, axis=1).argmin()] if len(longest) > 4 else centre
            if np.ptp(longest, axis=0).max() > 2 * letter:
                canvas.write_first(Text(label, x, y, letter, masks=True))


def lay_out(lines: Lines, paper: str) -> Patterns:
    """The paper shows them reduced, as a key."""
    panels, warnings = panels_of(lines)
    shapes = [*sorted(map(_panel, panels), key=lambda shape: -np.ptp(shape.bounds[:, 0])), *_frames(lines)]
    if not shapes:
        raise HullkitError("there is nothing to lay out: no station or frame cuts the hull")
    rows = [("Frames", "seen from ahead"), ("Panels", "seen from outside"), ("Allowance for plating or kerf", "none")]
    title = TitleBlock(lines.hull.name, "PATTERNS", "FULL SIZE IN THE DXF", rows)
    room = np.array(PAPERS[paper]) - 2 * MARGIN - (8, 8)
    block = title.size(LETTERS[paper]) + 4
    widest = max(np.ptp(shape.bounds[:, 0]) for shape in shapes)
    for scale in (scale for scale in _SCALES if scale >= 1000 * widest / room[0]):
        canvas = Canvas(scale / 1000, scale / 1000 * LETTERS[paper])
        sizes = [shape.size(canvas.letter) for shape in shapes]
        corners = _in_rows(sizes, room[0] * canvas.mm)
        spare = room - np.abs(np.array(corners) + np.array(sizes) * (1, -1)) / canvas.mm  # right of each, and under it
        if (spare >= 0).all() and (spare >= block).any(axis=1).all():
            break
    else:
        raise HullkitError(f"{len(shapes)} patterns with their captions do not fit on {paper}; choose larger paper")
    spread = _spread(np.array(corners), spare * canvas.mm, block * canvas.mm)
    fine = Canvas(min(canvas.mm, CUTTING_TOLERANCE / TOLERANCE), canvas.letter, canvas.strokes)
    for shape, corner in zip(shapes, spread, strict=True):
        _draw(canvas, fine, shape, corner)
    page = title.page(paper, lines.measures.scale(scale), "Feet and inches" if lines.measures.feet else "Metres")
    window = Window(canvas, np.zeros(2), np.array([MARGIN + 4, PAPERS[paper][1] - MARGIN - 4]))
    return Patterns(Sheet(paper, PAPERS[paper], page, [window]), {p.name: p.strain for p in panels}, warnings)
