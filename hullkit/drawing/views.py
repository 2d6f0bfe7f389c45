"""What the three views share. They are drawn on canvases in metres, with margins in label heights."""

from collections.abc import Callable

import numpy as np

from hullkit._arrays import Array
from hullkit.drawing.canvas import Canvas
from hullkit.drawing.lines import Lines, kept

END = 3.0  # beyond the hull's ends and sides, for the grid and for labels
HEADING = 22.0  # half the width of the longest
Projection = Callable[[list[Array]], list[Array]]


def reach_of(lines: Lines) -> tuple[float, float]:
    """The y, from the centreline, of the two edges of what the plan shows."""
    low, high = lines.hull.bounds[:, 1] - lines.hull.centreline
    return 0.0 if lines.symmetric else float(low), float(high)


def shown(lines: Lines, curves: list[Array]) -> list[Array]:
    """The port side of a symmetric hull, or all of another, with y from the centreline."""
    centred = [curve - [0, lines.hull.centreline, 0] for curve in curves]
    if not lines.symmetric:
        return centred
    slack = 1e-9 * lines.measures.size
    return [piece for curve in centred for piece in kept(curve, curve[:, 1] + slack)]


def draw_edges(
    canvas: Canvas, lines: Lines, project: Projection, both_sides: bool = False
) -> tuple[list[list[tuple[str, list[Array]]]], list[Array]]:
    """Draw the deck edge, chines and transom. Returns what is to be named of the first two, and the rest.

    Without `both_sides`, the creases to starboard and inside a catamaran go unnamed: they lie on the others.
    """
    for layer, curves in (("DECK", lines.deck), ("CHINES", lines.chines), ("TRANSOM", lines.transom)):
        canvas.draw(layer, *project(curves))
    centre, half = lines.hull.centreline, np.ptp(lines.hull.bounds[:, 1]) / 2
    outer, inner = (
        [piece for curve in lines.deck for piece in kept(curve, side * (np.abs(curve[:, 1] - centre) - 0.6 * half))]
        for side in (1, -1)
    )
    creases = [crease for crease in lines.creases if crease.outer or both_sides or crease.name == "bridge"]
    others = [curve for curve in lines.chines if not any(np.array_equal(curve, named.curve) for named in creases)]
    named = [[(crease.name, project([crease.curve]))] for crease in creases]
    return [[("deck edge", project(outer))], *named], project([*inner, *others, *lines.transom])


def named_levels(lines: Lines) -> list[tuple[str, float]]:
    design = [(f"DWL {lines.measures.short(line.position)}", line.position) for line in lines.design_waterline]
    return design + [(line.label, line.position) for line in lines.waterlines]


def named_uprights(lines: Lines) -> list[tuple[str, float]]:
    """The centre planes and the buttocks, by their distance to port."""
    buttocks = [(line.label, line.position - lines.hull.centreline) for line in lines.buttocks]
    if not lines.datum.twin:
        return [("CL", 0.0), *buttocks]
    if all(y > lines.datum.y for _, y in buttocks) and len(lines.datum.sides) == 1:  # alike on both sides
        buttocks += [(label, 2 * lines.datum.y - y) for label, y in buttocks]
    return [("CL", 0.0), ("hull CL", lines.datum.y), *buttocks]


def draw_levels(canvas: Canvas, lines: Lines, left: float, right: float) -> list[Array]:
    """Returns the DWL, which labels keep off."""
    canvas.draw("GRID", *([(left, line.position), (right, line.position)] for line in lines.waterlines))
    design = [np.array([(left, line.position), (right, line.position)]) for line in lines.design_waterline]
    canvas.draw("DWL", *design)
    return design
