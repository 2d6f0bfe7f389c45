"""The body plan."""

import numpy as np

from hullkit._arrays import Array
from hullkit.drawing.axes import FOOT, HEAD, heading, level_names, side_margin, upright_names
from hullkit.drawing.canvas import Canvas, Text
from hullkit.drawing.labels import name_curves
from hullkit.drawing.lines import Lines, kept
from hullkit.drawing.views import END, HEADING, draw_edges, draw_levels, named_levels, named_uprights, reach_of, shown

_ALIKE = 1.5  # mm on paper: sections any closer leave no room between them for their leaders


class BodyPlan:
    """At the hull's own z: the aft body to the left and the fore body to the right.

    An asymmetric hull has whole sections on each side, both seen from ahead, with port to the right.
    """

    def __init__(self, lines: Lines) -> None:
        self._lines, (self._low, self._high) = lines, reach_of(lines)
        self._half = self._high if lines.symmetric else 1.05 * (self._high - self._low)

    def frame(self, letter: float) -> Array:
        """About a middle at 0."""
        (keel, top), margin = self._lines.hull.bounds[:, 2], side_margin(named_levels(self._lines))
        reach = max(self._half + END * letter, HEADING * letter)
        return np.array([(-reach, keel - FOOT * letter), (reach + margin * letter, top + (HEAD + 1) * letter)])

    def draw(self, canvas: Canvas, middle: float, title: str) -> None:
        lines, (keel, top), end = self._lines, self._lines.hull.bounds[:, 2].tolist(), END * canvas.letter
        left, right = middle - self._half - end, middle + self._half + end
        others = draw_levels(canvas, lines, left, right)
        level_names(canvas, named_levels(lines), right, 1)
        heading(canvas, title, middle, top + canvas.letter)
        sides, uprights = {}, dict[float, str]()
        for side, words in ((-1, "aft body"), (1, "fore body")):
            centre, sense = middle, side
            if not lines.symmetric:
                centre, sense = middle + side * self._half - (self._high if side > 0 else self._low), 1
            uprights |= {centre + sense * y: label for label, y in named_uprights(lines)}
            sides[side], edges = self._side(canvas, side, centre, sense)
            others += edges
            at = middle + side * (self._half + end)
            canvas.write_first(
                Text(words, at, top + 4.5 * canvas.letter, canvas.letter, "left" if side < 0 else "right")
            )
        for x, label in uprights.items():
            canvas.draw("CENTRELINE" if label.endswith("CL") else "GRID", [(x, keel - canvas.mm), (x, top + canvas.mm)])
        upright_names(canvas, sorted(((label, x) for x, label in uprights.items()), key=lambda n: n[0] != "CL"), keel)
        for side, (start, stop) in ((-1, (left, middle)), (1, (middle, right))):  # no label strays to the other body
            frame = np.array([(start, keel - canvas.letter), (stop, top + end)])
            name_curves(canvas, sides[side], others, frame, alike=_ALIKE)

    def _side(
        self, canvas: Canvas, side: int, centre: float, sense: int
    ) -> tuple[list[list[tuple[str, list[Array]]]], list[Array]]:
        """Returns the curves to be named, and the others."""
        lines = self._lines
        amidships = lines.hull.amidships - 1e-6 * lines.measures.size

        def project(curves: list[Array]) -> list[Array]:
            own = [piece for curve in shown(lines, curves) for piece in kept(curve, side * (curve[:, 0] - amidships))]
            return [piece[:, 1:] * [sense, 1] + [centre, 0] for piece in own]

        named = [(line.label, project(line.pieces)) for line in lines.stations]
        canvas.draw(lines.station_layer, *(piece for _, pieces in named for piece in pieces))
        (((_, deck),), *creases), rest = draw_edges(canvas, lines, project)
        families = [named]
        if side > 0:  # they spread out forward, and crowd aft
            families += creases
        else:
            rest += [piece for ((_, pieces),) in creases for piece in pieces]
        for line in lines.diagonals if lines.symmetric or side > 0 else []:
            points = np.concatenate([np.empty((0, 3)), *line.pieces])
            if len(points):
                y, z = points[points[:, 1].argmax(), 1:] - (lines.hull.centreline, 0)
                diagonal = np.array([(centre + sense * lines.datum.y, line.position), (centre + sense * y, z)])
                canvas.draw("DIAGONALS", diagonal)
                families.append([(line.label, [diagonal])])
        return families, [*rest, *deck]
