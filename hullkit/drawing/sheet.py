"""The lines plan: the views at full size, and a sheet of paper that shows them at a standard scale."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from hullkit._arrays import Array, Numbers
from hullkit._shown import Shown
from hullkit.drawing import views
from hullkit.drawing.canvas import Canvas, Text
from hullkit.drawing.lines import Lines, hull_lines
from hullkit.errors import HullkitError, unknown
from hullkit.geometry.hull import Hull
from hullkit.geometry.origin import bare_hull
from hullkit.geometry.transform import design_draft
from hullkit.io.files import PathLike, writing
from hullkit.statics.hydrostatics import hydrostatics
from hullkit.water import SEA, Water

PAPERS = {"A0": (1189.0, 841.0), "A1": (841.0, 594.0), "A2": (594.0, 420.0), "A3": (420.0, 297.0)}
_SCALES = [
    step * 10.0**power
    for power in range(-3, 7)
    for step in (1, 1.5, 2, 2.5, 3, 4, 5, 7.5)
    if power > 0 or step in (1, 2, 2.5, 5)
]
_MARGIN, _BLOCK_WIDTH, _ROW = 10.0, 130.0, 5.5
_FORMATS = (".dxf", ".pdf", ".svg", ".png")


class Window(NamedTuple):
    """A part of the model shown on paper: its bounds in metres, where its middle is in mm, and its scale."""

    bounds: Array
    centre: Array
    scale: float

    def to_paper(self, points: Array) -> Array:
        return (points - self.bounds.mean(axis=0)) * 1000 / self.scale + self.centre


@dataclass(frozen=True, kw_only=True, eq=False)
class LinesPlan(Shown, brief="paper scale"):
    """A drawn lines plan at 1:`scale` on `paper`."""

    paper: str
    scale: float
    warnings: tuple[str, ...]
    _lines: Lines
    _model: Canvas
    _page: Canvas
    _window: Window

    def save(self, path: PathLike, *, three_d: bool = False) -> None:
        """Write .dxf, .pdf, .svg or .png. With `three_d`, a DXF file holds the curves in space instead of the sheet."""
        suffix = Path(path).suffix.lower()
        if suffix not in _FORMATS:
            raise unknown("drawing format", suffix, _FORMATS)
        if three_d and suffix != ".dxf":
            raise HullkitError("curves in 3D can only be written as .dxf")
        with writing(path, self._lines.hull.sources) as scratch:
            if suffix == ".dxf":
                from hullkit.drawing import dxf

                sheet = (self._model, self._page, self._window, self.paper, PAPERS[self.paper])
                (dxf.curves_in_space(self._lines.by_layer()) if three_d else dxf.sheet(*sheet)).saveas(scratch)
            else:
                from hullkit.drawing.printing import print_figure

                print_figure(figure_of(self), scratch)


def lines_of(plan: LinesPlan) -> Lines:
    return plan._lines


def figure_of(plan: LinesPlan) -> Any:
    from hullkit.drawing.printing import sheet_figure

    return sheet_figure(plan._model, plan._page, plan._window.to_paper, PAPERS[plan.paper])


def ratio(scale: float) -> str:
    return f"1:{scale:g}" if scale >= 1 else f"{1 / scale:.3g}:1"


def _model(lines: Lines, scale: float, area_curve: bool) -> Canvas:
    canvas = Canvas(scale / 1000)
    views.profile(canvas, lines)
    views.half_breadths(canvas, lines, canvas.bounds[0, 1] - 16 * canvas.mm)
    if area_curve:
        views.area_curve(canvas, lines, design_draft(lines.hull, lines.draft), canvas.bounds[0, 1] - 16 * canvas.mm)
    views.body_plan(canvas, lines, lines.hull.bounds[1, 0] + 12 * canvas.mm + views.body_width(lines) / 2)
    return canvas


def _particulars(lines: Lines, water: Water) -> list[tuple[str, str]]:
    hull = lines.hull
    length, beam, depth = np.ptp(hull.bounds, axis=0)
    digits = max(2, 3 - int(math.log10(length)))
    rows = [
        ("Length overall", length),
        ("Length between perpendiculars", np.ptp(hull.ends) if hull.perpendiculars else 0),
        ("Beam overall", beam),
        ("Depth overall", depth),
    ]
    found = [(name, f"{value:.{digits}f} m") for name, value in rows if value]
    if lines.draft is not None:
        state = hydrostatics(hull, draft=lines.draft, water=water)
        found += [
            ("Length on the waterline", f"{state.lwl:.{digits}f} m"),
            ("Draft amidships", f"{state.immersed_depth:.{digits}f} m"),
            (
                f"Displacement at {water.density:.5g} kg/m3",
                f"{state.displacement / 1000:.{6 if length > 60 else 4}g} t",
            ),
            ("Block coefficient" + (", one hull" if state.hulls > 1 else ""), f"{state.cb:.3f}"),
        ]
    gaps = np.diff([line.position for line in lines.stations if "." not in line.label])
    if len(gaps) and np.ptp(gaps) < 1e-6 * length:
        found.append(("Station spacing", f"{gaps[0]:.{digits + 1}f} m"))
    return found


def _title_block(page: Canvas, width: float, name: str, facts: list[str], particulars: list[tuple[str, str]]) -> None:
    right, left, y = width - _MARGIN, width - _MARGIN - _BLOCK_WIDTH, _MARGIN
    page.write(Text("   ".join(facts), left + 3, y + 4, 2.2, "left", "TITLE"))
    page.write(Text("LINES PLAN", left + 3, y + 12, 3.5, "left", "TITLE"))
    title = Text(" ".join(name.splitlines()), left + 3, y + 21, 5.0, "left", "TITLE")
    page.write(title._replace(height=min(5.0, 5.0 * (_BLOCK_WIDTH - 6) / (title.box[2] - title.box[0]))))
    top = y + 27 + _ROW * (len(particulars) + 1.5)
    page.write(Text("MAIN PARTICULARS", left + 3, top - _ROW * 0.8, 2.5, "left", "TITLE"))
    for number, (label, value) in enumerate(particulars, 1):
        page.write(Text(label, left + 3, top - _ROW * (number + 0.8), 2.5, "left", "TITLE"))
        page.write(Text(value, right - 3, top - _ROW * (number + 0.8), 2.5, "right", "TITLE"))
    page.draw("BORDER", [(left, y), (left, top), (right, top)])
    page.draw("TITLE", [(left, y + 8), (right, y + 8)], [(left, y + 27), (right, y + 27)])


def _enlarged_body_plan(page: Canvas, lines: Lines, scale: float, corner: Array, room: Array) -> None:
    """A long ship's body plan is small at the sheet's scale, so it is repeated larger where there is room."""
    size = np.array([views.body_width(lines), np.ptp(lines.hull.bounds[:, 2])])
    larger = next((s for s in _SCALES if s >= scale / 4 and (size * 1000 / s + (45, 30) <= room).all()), scale)
    if larger > scale / 1.5:
        return
    canvas = Canvas(larger / 1000)
    views.body_plan(canvas, lines, 0.0, f"BODY PLAN, ENLARGED, {ratio(larger)}")
    window = Window(canvas.bounds, corner + room / 2, larger)
    for stroke in canvas.strokes:
        page.draw(stroke.layer, window.to_paper(stroke.points))
    for text in canvas.texts:
        x, y = window.to_paper(np.array([text.x, text.y])).tolist()
        page.write(text._replace(x=x, y=y, height=text.height / canvas.mm))


def lines_plan(
    hull: Hull,
    *,
    draft: float | None = None,
    stations: int | Numbers = 21,
    waterlines: Numbers | None = None,
    buttocks: Numbers | None = None,
    diagonals: bool | Sequence[tuple[float, float]] = False,
    area_curve: bool = False,
    paper: str = "A1",
    water: Water = SEA,
) -> LinesPlan:
    """Draw the profile, half-breadth plan and body plan, at the largest standard scale that fits the paper.

    `stations` is a count or a list of x; `waterlines` are z, and `buttocks` distances off the centreline. A diagonal
    is its z on the centreline and its angle below the level; True draws two through the bilge.
    """
    if paper.upper() not in PAPERS:
        raise unknown("paper", paper, PAPERS)
    hull = bare_hull(hull)
    draft = hull.design_draft if draft is None else draft
    if diagonals is True:
        keel, top = hull.bounds[:, 2].tolist()
        depth, half = (top if draft is None else draft) - keel, float(hull.bounds[1, 1]) - hull.centreline
        diagonals = [
            (keel + depth, float(np.clip(math.degrees(math.atan2(depth, half * share)), 10, 80))) for share in (1, 0.45)
        ]
    lines = hull_lines(hull, draft, stations, waterlines, buttocks, diagonals or ())
    particulars, size = _particulars(lines, water), np.array(PAPERS[paper.upper()])
    block = 27 + _ROW * (len(particulars) + 1.5)
    room = size - 2 * _MARGIN - (8, 12 + block)
    least = (np.ptp(hull.bounds[:, 0]) + views.body_width(lines)) * 1000 / (room[0] - 40)
    for scale in [s for s in _SCALES if s >= least][:8] or _SCALES[-1:]:
        model = _model(lines, scale, area_curve)
        extent = np.ptp(model.bounds, axis=0) / model.mm
        if (extent <= room).all():
            break
    else:
        raise HullkitError(f"so many lines and labels do not fit on {paper}; choose larger paper or fewer lines")
    spare = room[1] - extent[1]
    window = Window(
        model.bounds, np.array([size[0] / 2, size[1] - _MARGIN - 6 - min(spare / 4, 25) - extent[1] / 2]), scale
    )
    page = Canvas(1.0)
    (left, bottom), (right, top) = (_MARGIN, _MARGIN), (size - _MARGIN).tolist()
    page.draw("BORDER", [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)])
    _title_block(
        page, size[0], hull.name, [f"Scale {ratio(scale)}", paper.upper(), "Metres", "Drawn with hullkit"], particulars
    )
    corner = np.array([_MARGIN + 4, _MARGIN + 4])
    _enlarged_body_plan(
        page,
        lines,
        scale,
        corner,
        np.array([size[0] - _BLOCK_WIDTH - _MARGIN - 4, window.centre[1] - extent[1] / 2 - 6]) - corner,
    )
    notes = hull.warnings + (("no design waterline is drawn; give a draft to have one",) if draft is None else ())
    return LinesPlan(
        paper=paper.upper(), scale=scale, warnings=notes, _lines=lines, _model=model, _page=page, _window=window
    )
