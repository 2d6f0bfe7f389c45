"""The three views of a lines plan, each drawn on a canvas in metres. Their margins are in label heights."""

from collections.abc import Callable, Sequence

import numpy as np
import shapely

from hullkit._arrays import Array
from hullkit.drawing.axes import FOOT, HEAD, heading, level_names, side_margin, station_grid, upright_names
from hullkit.drawing.canvas import Canvas, Text
from hullkit.drawing.labels import name_curves
from hullkit.drawing.lines import Line, Lines, kept
from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.outline import silhouette
from hullkit.geometry.sections import cut

_END = 3.0  # beyond the hull's ends and sides, for the grid and for labels
_HEADING = 22.0  # half the width of the longest
Projection = Callable[[list[Array]], list[Array]]


def _reach(lines: Lines) -> tuple[float, float]:
    """The y, from the centreline, of the two edges of what the plan shows."""
    low, high = lines.hull.bounds[:, 1] - lines.hull.centreline
    return 0.0 if lines.symmetric else float(low), float(high)


def _shown(lines: Lines, curves: list[Array]) -> list[Array]:
    """The port side of a symmetric hull, or all of another, with y from the centreline."""
    centred = [curve - [0, lines.hull.centreline, 0] for curve in curves]
    if not lines.symmetric:
        return centred
    slack = 1e-9 * lines.measures.size
    return [piece for curve in centred for piece in kept(curve, curve[:, 1] + slack)]


def _edges(
    canvas: Canvas, lines: Lines, project: Projection
) -> tuple[list[list[tuple[str, list[Array]]]], list[Array]]:
    """Draw the deck edge, chines and transom. Returns what is to be named of the first two, and the rest."""
    for layer, curves in (("DECK", lines.deck), ("CHINES", lines.chines), ("TRANSOM", lines.transom)):
        canvas.draw(layer, *project(curves))
    centre, half = lines.hull.centreline, np.ptp(lines.hull.bounds[:, 1]) / 2
    outer, inner = (
        [piece for curve in lines.deck for piece in kept(curve, side * (np.abs(curve[:, 1] - centre) - 0.6 * half))]
        for side in (1, -1)
    )
    chine = [curve for curve in lines.main_chines if curve[:, 1].mean() > centre + lines.datum.y][:1]
    others = [curve for curve in lines.chines if not any(curve is named for named in chine)]
    return [[("deck edge", project(outer))], [("chine", project(chine))]], project([*inner, *others, *lines.transom])


def _level_names(lines: Lines) -> list[tuple[str, float]]:
    design = [(f"DWL {lines.measures.short(line.position)}", line.position) for line in lines.design_waterline]
    return design + [(line.label, line.position) for line in lines.waterlines]


def _upright_names(lines: Lines) -> list[tuple[str, float]]:
    """The centre planes and the buttocks, by their distance to port."""
    buttocks = [(line.label, line.position - lines.hull.centreline) for line in lines.buttocks]
    if not lines.datum.twin:
        return [("CL", 0.0), *buttocks]
    if all(y > lines.datum.y for _, y in buttocks) and len(lines.datum.sides) == 1:  # alike on both sides
        buttocks += [(label, 2 * lines.datum.y - y) for label, y in buttocks]
    return [("CL", 0.0), ("hull CL", lines.datum.y), *buttocks]


def _levels(canvas: Canvas, lines: Lines, left: float, right: float) -> list[Array]:
    """Returns the DWL, which labels keep off."""
    canvas.draw("GRID", *([(left, line.position), (right, line.position)] for line in lines.waterlines))
    design = [np.array([(left, line.position), (right, line.position)]) for line in lines.design_waterline]
    canvas.draw("DWL", *design)
    return design


def _rings(shape: shapely.Geometry) -> list[Array]:
    return [np.array(ring.coords) for ring in shapely.get_rings(shapely.get_parts(shape))]


def _along(lines: Lines, line: Line, piece: Array) -> Array:
    """A diagonal's distance from its centre plane."""
    return np.hypot(piece[:, 1] - lines.hull.centreline - lines.datum.y, piece[:, 2] - line.position)


class LongViews:
    """The profile at the hull's own x and z, and the half-breadth plan under it. Of the `parts`, the outlines show."""

    def __init__(self, lines: Lines, parts: Sequence[Hull]) -> None:
        self._lines, self._parts = lines, parts
        corners = np.concatenate([shape.bounds for shape in (lines.hull, *parts)])
        (self._aft, _, self._keel), (self._forward, _, self._top) = corners.min(axis=0), corners.max(axis=0)
        reaches = [_along(lines, line, piece).max() for line in lines.diagonals for piece in line.pieces]
        self._low, self._high = _reach(lines)
        self._under = max(reaches, default=0.0)

    def _centre(self, letter: float) -> float:
        """Where the plan's centreline lies."""
        return self._keel - (FOOT + HEAD) * letter - self._high

    def frame(self, letter: float) -> Array:
        margin = side_margin([*_level_names(self._lines), *_upright_names(self._lines)]) + _END
        bottom = self._centre(letter) + self._low - self._under - FOOT * letter
        middle = (self._aft + self._forward) / 2
        left = min(self._aft - margin * letter, middle - _HEADING * letter)
        right = max(self._forward + _END * letter, middle + _HEADING * letter)
        return np.array([(left, bottom), (right, self._top + HEAD * letter)])

    def draw(self, canvas: Canvas) -> None:
        self._profile(canvas)
        self._plan(canvas)

    def _profile(self, canvas: Canvas) -> None:
        lines, hull, end = self._lines, self._lines.hull, _END * canvas.letter
        left, right = self._aft - end, self._forward + end

        def project(curves: list[Array]) -> list[Array]:
            return [curve[:, ::2] for curve in _shown(lines, curves)]

        station_grid(canvas, lines, self._keel, hull.bounds[1, 2])
        design = _levels(canvas, lines, left, right)
        level_names(canvas, _level_names(lines), left, -1)
        shadow = silhouette(hull, 1)
        outline, parts = _rings(shadow), []
        for part in self._parts:
            showing = silhouette(part, 1).boundary.difference(shadow.buffer(0.01 * canvas.mm))
            parts += [np.array(line.coords) for line in shapely.get_parts(shapely.line_merge(showing))]
        named = [(line.label, [piece[:, ::2] for piece in line.pieces]) for line in lines.buttocks]
        centre = [curve[:, ::2] for curve in cut(mesh_of(hull), (0, 1, 0), hull.centreline)]
        tunnel = shapely.MultiLineString(centre).difference(shadow.boundary.buffer(0.04 * np.ptp(hull.bounds[:, 2])))
        apart = [("CL", centre)] if tunnel.length > 5 * canvas.mm else []
        canvas.draw("BUTTOCKS", *(piece for _, pieces in (*named, *apart) for piece in pieces))
        canvas.draw("PROFILE", *outline)
        canvas.draw("PARTS", *parts)
        (((_, deck),), chine), rest = _edges(canvas, lines, project)
        heading(canvas, "PROFILE", (self._aft + self._forward) / 2, self._top)
        frame = np.array([(left, self._keel), (right, self._top + end)])
        name_curves(canvas, [named, apart, chine], [*outline, *parts, *design, *deck, *rest], frame)

    def _plan(self, canvas: Canvas) -> None:
        lines, centre, end = self._lines, self._centre(canvas.letter), _END * canvas.letter
        left, right = self._aft - end, self._forward + end
        bottom, top = centre + self._low - self._under, centre + self._high

        def project(curves: list[Array]) -> list[Array]:
            return [curve[:, :2] + [0, centre] for curve in _shown(lines, curves)]

        station_grid(canvas, lines, bottom, top)
        for label, y in _upright_names(lines):
            canvas.draw("CENTRELINE" if label.endswith("CL") else "GRID", [(left, centre + y), (right, centre + y)])
        level_names(canvas, [(label, centre + y) for label, y in _upright_names(lines)], left, -1)
        named = [(line.label, project(line.pieces)) for line in lines.waterlines]
        design = [(line.label, project(line.pieces)) for line in lines.design_waterline]
        diagonals = [
            (line.label, [np.column_stack([p[:, 0], centre + self._low - _along(lines, line, p)]) for p in line.pieces])
            for line in lines.diagonals
        ]
        for layer, family in (("WATERLINES", named), ("DWL", design), ("DIAGONALS", diagonals)):
            canvas.draw(layer, *(piece for _, pieces in family for piece in pieces))
        edges, rest = _edges(canvas, lines, project)
        heading(canvas, "HALF-BREADTH PLAN" if lines.symmetric else "PLAN", (self._aft + self._forward) / 2, top)
        rest.append(np.array([(left, centre), (right, centre)]))
        name_curves(canvas, [named, design, diagonals, *edges], rest, np.array([(left, bottom), (right, top + end)]))


class BodyPlan:
    """At the hull's own z: the aft body to the left and the fore body to the right.

    An asymmetric hull has whole sections on each side, both seen from ahead, with port to the right.
    """

    def __init__(self, lines: Lines) -> None:
        self._lines, (self._low, self._high) = lines, _reach(lines)
        self._half = self._high if lines.symmetric else 1.05 * (self._high - self._low)

    def frame(self, letter: float) -> Array:
        """About a middle at 0."""
        (keel, top), margin = self._lines.hull.bounds[:, 2], side_margin(_level_names(self._lines))
        reach = max(self._half + _END * letter, _HEADING * letter)
        return np.array([(-reach, keel - FOOT * letter), (reach + margin * letter, top + (HEAD + 1) * letter)])

    def draw(self, canvas: Canvas, middle: float, title: str) -> None:
        lines, (keel, top), end = self._lines, self._lines.hull.bounds[:, 2].tolist(), _END * canvas.letter
        left, right = middle - self._half - end, middle + self._half + end
        others = _levels(canvas, lines, left, right)
        level_names(canvas, _level_names(lines), right, 1)
        heading(canvas, title, middle, top + canvas.letter)
        families, uprights = [], {}
        for side, words in ((-1, "aft body"), (1, "fore body")):
            centre, sense = middle, side
            if not lines.symmetric:
                centre, sense = middle + side * self._half - (self._high if side > 0 else self._low), 1
            uprights |= {centre + sense * y: label for label, y in _upright_names(lines)}
            named, edges = self._side(canvas, side, centre, sense)
            families += named
            others += edges
            at = middle + side * (self._half + end)
            canvas.write_first(
                Text(words, at, top + 4.5 * canvas.letter, canvas.letter, "left" if side < 0 else "right")
            )
        for x, label in uprights.items():
            canvas.draw("CENTRELINE" if label.endswith("CL") else "GRID", [(x, keel - canvas.mm), (x, top + canvas.mm)])
        upright_names(canvas, sorted(((label, x) for x, label in uprights.items()), key=lambda n: n[0] != "CL"), keel)
        name_curves(canvas, families, others, np.array([(left, keel - canvas.letter), (right, top + end)]))

    def _side(
        self, canvas: Canvas, side: int, centre: float, sense: int
    ) -> tuple[list[list[tuple[str, list[Array]]]], list[Array]]:
        """Returns the curves to be named, and the others."""
        lines = self._lines
        amidships = lines.hull.amidships - 1e-6 * lines.measures.size

        def project(curves: list[Array]) -> list[Array]:
            own = [piece for curve in _shown(lines, curves) for piece in kept(curve, side * (curve[:, 0] - amidships))]
            return [piece[:, 1:] * [sense, 1] + [centre, 0] for piece in own]

        named = [(line.label, project(line.pieces)) for line in lines.stations]
        canvas.draw(lines.station_layer, *(piece for _, pieces in named for piece in pieces))
        edges, rest = _edges(canvas, lines, project)
        families = [named]
        for line in lines.diagonals if lines.symmetric or side > 0 else []:
            points = np.concatenate([np.empty((0, 3)), *line.pieces])
            if len(points):
                y, z = points[points[:, 1].argmax(), 1:] - (lines.hull.centreline, 0)
                diagonal = np.array([(centre + sense * lines.datum.y, line.position), (centre + sense * y, z)])
                canvas.draw("DIAGONALS", diagonal)
                families.append([(line.label, [diagonal])])
        return families, [*rest, *(piece for ((_, pieces),) in edges for piece in pieces)]
