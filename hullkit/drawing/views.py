"""The three views of a lines plan, and the curves under them, each drawn on a canvas in metres."""

from collections.abc import Callable

import numpy as np
import shapely

from hullkit._arrays import Array, round_step
from hullkit.drawing.canvas import Canvas, Text
from hullkit.drawing.lines import Line, Lines, kept
from hullkit.geometry.hull import mesh_of
from hullkit.geometry.outline import silhouette
from hullkit.geometry.sections import cut
from hullkit.statics.hydrostatics import sectional_areas

LABEL, HEADING = 1.8, 3.5  # mm on paper
Projection = Callable[[list[Array]], list[Array]]


def _reach(lines: Lines) -> tuple[float, float]:
    """The y, from the centreline, of the two edges of what the plan shows."""
    low, high = lines.hull.bounds[:, 1] - lines.hull.centreline
    return 0.0 if lines.symmetric else float(low), float(high)


def _shown(lines: Lines, curves: list[Array]) -> list[Array]:
    """The port side of a symmetric hull, or all of another, with y from the centreline."""
    centred = [curve - [0, lines.hull.centreline, 0] for curve in curves]
    return [piece for curve in centred for piece in kept(curve, curve[:, 1])] if lines.symmetric else centred


def _heading(canvas: Canvas, text: str, x: float, top: float) -> None:
    canvas.beside(Text(text, x, top + 8 * canvas.mm, HEADING * canvas.mm), (0, 1))


def _edges(canvas: Canvas, lines: Lines, project: Projection) -> list[Array]:
    drawn = []
    for layer, curves in (("DECK", lines.deck), ("CHINES", lines.chines), ("TRANSOM", lines.transom)):
        drawn += project(curves)
        canvas.draw(layer, *project(curves))
    return drawn


def _label_edges(canvas: Canvas, lines: Lines, project: Projection, others: list[Array]) -> None:
    chines = sorted(project(lines.chines), key=lambda curve: -np.ptp(curve[:, 0]))[:1]
    canvas.on_curves([("deck edge", project(lines.deck)), ("chine", chines)], LABEL * canvas.mm, others)


def _station_grid(canvas: Canvas, lines: Lines, bottom: float, top: float) -> None:
    ends = dict(zip(lines.hull.perpendiculars or (), (" AP", " FP"), strict=False))
    for line in lines.stations:
        canvas.draw("GRID", [(line.position, bottom), (line.position, top)])
        canvas.beside(
            Text(line.label + ends.get(line.position, ""), line.position, bottom - 3 * canvas.mm, LABEL * canvas.mm),
            (0, -1),
        )


def _waterline_grid(canvas: Canvas, lines: Lines, left: float, right: float, lift: float, side: int) -> None:
    """Levels from left to right, raised by `lift` and named on one side."""
    for line in [*lines.design_waterline, *lines.waterlines]:
        z, design = line.position + lift, line.label == "DWL"
        canvas.draw("DWL" if design else "GRID", [(left, z), (right, z)])
        name = f"DWL {line.position:.4g}" if design else line.label
        x = right + canvas.mm if side > 0 else left - canvas.mm
        canvas.beside(Text(name, x, z, LABEL * canvas.mm, "left" if side > 0 else "right"), (side, 0))


def profile(canvas: Canvas, lines: Lines) -> None:
    """At the hull's own x and z."""
    (aft, _, keel), (forward, _, top) = lines.hull.bounds.tolist()
    margin = 3 * canvas.mm

    def project(curves: list[Array]) -> list[Array]:
        return [curve[:, ::2] for curve in _shown(lines, curves)]

    _station_grid(canvas, lines, keel, top)
    _waterline_grid(canvas, lines, aft - margin, forward + margin, 0.0, -1)
    outline = [np.array(ring.coords) for ring in shapely.get_rings(shapely.get_parts(silhouette(lines.hull, 1)))]
    centre = [curve[:, ::2] for curve in cut(mesh_of(lines.hull), (0, 1, 0), lines.hull.centreline)]
    apart = (
        not centre
        or shapely.MultiLineString(centre).hausdorff_distance(shapely.MultiLineString(outline)) > 0.5 * canvas.mm
    )
    named = [(line.label, [piece[:, ::2] for piece in line.pieces]) for line in lines.buttocks]
    if apart:
        named.append(("CL", centre))
    canvas.draw("BUTTOCKS", *(piece for _, pieces in named for piece in pieces))
    canvas.draw("PROFILE", *outline)
    edges = _edges(canvas, lines, project)
    canvas.on_curves(named, LABEL * canvas.mm, [*outline, *edges])
    _heading(canvas, "PROFILE", (aft + forward) / 2, top)


def half_breadths(canvas: Canvas, lines: Lines, top: float) -> None:
    """Under the profile, with its port edge at `top`."""
    (low, high), (aft, forward), margin = _reach(lines), lines.hull.bounds[:, 0].tolist(), 3 * canvas.mm
    centre = top - high

    def project(curves: list[Array]) -> list[Array]:
        return [curve[:, :2] + [0, centre] for curve in _shown(lines, curves)]

    def along(line: Line, piece: Array) -> Array:
        return np.column_stack(
            [piece[:, 0], centre + low - np.hypot(piece[:, 1] - lines.hull.centreline, piece[:, 2] - line.position)]
        )

    diagonals = [(line.label, [along(line, piece) for piece in line.pieces]) for line in lines.diagonals]
    _station_grid(
        canvas, lines, min([centre + low, *(piece[:, 1].min() for _, pieces in diagonals for piece in pieces)]), top
    )
    for label, y in [("CL", 0.0), *((line.label, line.position - lines.hull.centreline) for line in lines.buttocks)]:
        canvas.draw(
            "CENTRELINE" if label == "CL" else "GRID", [(aft - margin, centre + y), (forward + margin, centre + y)]
        )
        canvas.beside(Text(label, aft - margin - canvas.mm, centre + y, LABEL * canvas.mm, "right"), (-1, 0))
    levels = sorted([*lines.waterlines, *lines.design_waterline], key=lambda line: line.position)
    named = [(line.label, project(line.pieces)) for line in levels]
    for label, pieces in named:
        canvas.draw("DWL" if label == "DWL" else "WATERLINES", *pieces)
    canvas.draw("DIAGONALS", *(piece for _, pieces in diagonals for piece in pieces))
    edges = _edges(canvas, lines, project)
    canvas.on_curves(named + diagonals, LABEL * canvas.mm, edges)
    _label_edges(canvas, lines, project, [piece for _, pieces in named for piece in pieces])
    _heading(canvas, "HALF-BREADTH PLAN" if lines.symmetric else "PLAN", (aft + forward) / 2, top)


def body_width(lines: Lines) -> float:
    low, high = _reach(lines)
    return 2 * high if lines.symmetric else 2.1 * (high - low)


def body_plan(canvas: Canvas, lines: Lines, middle: float, heading: str = "BODY PLAN") -> None:
    """At the hull's own z, about `middle`: the aft body to its left and the fore body to its right.

    An asymmetric hull has whole sections on each side, both seen from ahead, with port to the right.
    """
    (low, high), (keel, top), half = _reach(lines), lines.hull.bounds[:, 2].tolist(), body_width(lines) / 2
    amidships = (lines.stations[0].position + lines.stations[-1].position) / 2 - 1e-9 * half
    _waterline_grid(canvas, lines, middle - half - 3 * canvas.mm, middle + half + 3 * canvas.mm, 0.0, 1)
    for side in (-1, 1):
        centre, sense = middle, side
        if not lines.symmetric:
            centre, sense = middle + side * half - (high if side > 0 else low), 1

        def project(curves: list[Array], side: int = side, centre: float = centre, sense: int = sense) -> list[Array]:
            own = [piece for curve in _shown(lines, curves) for piece in kept(curve, side * (curve[:, 0] - amidships))]
            return [piece[:, 1:] * [sense, 1] + [centre, 0] for piece in own]

        uprights = [("CL", 0.0)] if side < 0 or not lines.symmetric else []
        for label, y in [*uprights, *((line.label, line.position - lines.hull.centreline) for line in lines.buttocks)]:
            canvas.draw(
                "CENTRELINE" if label == "CL" else "GRID",
                [(centre + sense * y, keel - canvas.mm), (centre + sense * y, top + canvas.mm)],
            )
            canvas.beside(Text(label, centre + sense * y, keel - 3 * canvas.mm, LABEL * canvas.mm), (0, -1))
        named = [(line.label, project(line.pieces)) for line in lines.stations]
        canvas.draw("STATIONS", *(piece for _, pieces in named for piece in pieces))
        edges = _edges(canvas, lines, project)
        diagonals = lines.diagonals if lines.symmetric or side > 0 else []
        for line in diagonals:
            points = np.concatenate([np.empty((0, 3)), *line.pieces])
            if len(points):
                y, z = points[points[:, 1].argmax(), 1:] - (lines.hull.centreline, 0)
                canvas.draw("DIAGONALS", [(centre, line.position), (centre + sense * y, z)])
                named.append((line.label, [canvas.strokes[-1].points]))
        canvas.on_curves(named, LABEL * canvas.mm, edges)
        canvas.beside(
            Text("aft" if side < 0 else "forward", middle + side * half / 2, top + 3 * canvas.mm, LABEL * canvas.mm),
            (0, 1),
        )
    _heading(canvas, heading, middle, top)


def area_curve(canvas: Canvas, lines: Lines, draft: float, top: float) -> None:
    """The sectional area curve, drawn as high as the hull is deep."""
    aft, forward = lines.hull.bounds[:, 0].tolist()
    curve = sectional_areas(lines.hull, draft=draft, x=np.linspace(aft, forward, 201))
    step = round_step(float(curve.area.max()), 4)
    levels = step * np.arange(np.ceil(curve.area.max() / step) + 1)
    per_area = np.ptp(lines.hull.bounds[:, 2]) / levels[-1]
    base = top - levels[-1] * per_area
    _station_grid(canvas, lines, base, top)
    for area in levels.tolist():
        canvas.draw("GRID", [(aft, base + area * per_area), (forward, base + area * per_area)])
        canvas.beside(
            Text(f"{area:g} m2", aft - canvas.mm, base + area * per_area, LABEL * canvas.mm, "right"), (-1, 0)
        )
    canvas.draw("AREA_CURVE", np.column_stack([curve.x, base + curve.area[0] * per_area]))
    _heading(canvas, "SECTIONAL AREAS TO THE DWL", (aft + forward) / 2, top)
