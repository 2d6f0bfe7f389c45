"""The profile and the half-breadth plan."""

from collections.abc import Sequence

import numpy as np
import shapely

from hullkit._arrays import Array
from hullkit.drawing.axes import FOOT, HEAD, heading, level_names, side_margin, station_grid
from hullkit.drawing.canvas import Canvas
from hullkit.drawing.labels import name_curves
from hullkit.drawing.lines import Line, Lines
from hullkit.drawing.views import END, HEADING, draw_edges, draw_levels, named_levels, named_uprights, reach_of, shown
from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.outline import silhouette
from hullkit.geometry.sections import cut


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
        self._low, self._high = reach_of(lines)
        self._under = max(reaches, default=0.0)

    def _centre(self, letter: float) -> float:
        """Where the plan's centreline lies."""
        return self._keel - (FOOT + HEAD) * letter - self._high

    def frame(self, letter: float) -> Array:
        margin = side_margin([*named_levels(self._lines), *named_uprights(self._lines)]) + END
        bottom = self._centre(letter) + self._low - self._under - FOOT * letter
        middle = (self._aft + self._forward) / 2
        left = min(self._aft - margin * letter, middle - HEADING * letter)
        right = max(self._forward + END * letter, middle + HEADING * letter)
        return np.array([(left, bottom), (right, self._top + HEAD * letter)])

    def draw(self, canvas: Canvas) -> None:
        self._profile(canvas)
        self._plan(canvas)

    def _profile(self, canvas: Canvas) -> None:
        lines, hull, end = self._lines, self._lines.hull, END * canvas.letter
        left, right = self._aft - end, self._forward + end

        def project(curves: list[Array]) -> list[Array]:
            return [curve[:, ::2] for curve in shown(lines, curves)]

        station_grid(canvas, lines, self._keel, hull.bounds[1, 2])
        design = draw_levels(canvas, lines, left, right)
        level_names(canvas, named_levels(lines), left, -1)
        shadow = silhouette(hull, 1)
        outline, parts = _rings(shadow), []
        if self._parts:
            together = shapely.union_all([silhouette(part, 1) for part in self._parts])
            showing = together.boundary.difference(shadow.buffer(0.01 * canvas.mm))
            parts = [np.array(line.coords) for line in shapely.get_parts(shapely.line_merge(showing))]
        named = [(line.label, [piece[:, ::2] for piece in line.pieces]) for line in lines.buttocks]
        centre = [curve[:, ::2] for curve in cut(mesh_of(hull), (0, 1, 0), hull.centreline)]
        tunnel = shapely.MultiLineString(centre).difference(shadow.boundary.buffer(0.04 * np.ptp(hull.bounds[:, 2])))
        apart = [("CL", centre)] if tunnel.length > 5 * canvas.mm else []
        canvas.draw("BUTTOCKS", *(piece for _, pieces in (*named, *apart) for piece in pieces))
        canvas.draw("PROFILE", *outline)
        canvas.draw("PARTS", *parts)
        (((_, deck),), *creases), rest = draw_edges(canvas, lines, project)
        heading(canvas, "PROFILE", (self._aft + self._forward) / 2, self._top)
        frame = np.array([(left, self._keel), (right, self._top + end)])
        name_curves(canvas, [named, apart, *creases], [*outline, *parts, *design, *deck, *rest], frame)

    def _plan(self, canvas: Canvas) -> None:
        lines, centre, end = self._lines, self._centre(canvas.letter), END * canvas.letter
        left, right = self._aft - end, self._forward + end
        bottom, top = centre + self._low - self._under, centre + self._high

        def project(curves: list[Array]) -> list[Array]:
            return [curve[:, :2] + [0, centre] for curve in shown(lines, curves)]

        station_grid(canvas, lines, bottom, top)
        for label, y in named_uprights(lines):
            canvas.draw("CENTRELINE" if label.endswith("CL") else "GRID", [(left, centre + y), (right, centre + y)])
        level_names(canvas, [(label, centre + y) for label, y in named_uprights(lines)], left, -1)
        named = [(line.label, project(line.pieces)) for line in lines.waterlines]
        design = [(line.label, project(line.pieces)) for line in lines.design_waterline]
        diagonals = [
            (line.label, [np.column_stack([p[:, 0], centre + self._low - _along(lines, line, p)]) for p in line.pieces])
            for line in lines.diagonals
        ]
        for layer, family in (("WATERLINES", named), ("DWL", design), ("DIAGONALS", diagonals)):
            canvas.draw(layer, *(piece for _, pieces in family for piece in pieces))
        edges, rest = draw_edges(canvas, lines, project, both_sides=True)
        heading(canvas, "HALF-BREADTH PLAN" if lines.symmetric else "PLAN", (self._aft + self._forward) / 2, top)
        rest.append(np.array([(left, centre), (right, centre)]))
        name_curves(canvas, [named, design, diagonals, *edges], rest, np.array([(left, bottom), (right, top + end)]))
