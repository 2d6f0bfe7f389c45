"""The lines plan: the views at full size, and a sheet of paper that shows them at standard scales."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hullkit._arrays import Numbers, place, series
from hullkit._shown import Shown
from hullkit.drawing.canvas import Canvas, Sheet, Window
from hullkit.drawing.compose import compose
from hullkit.drawing.lines import Lines, hull_lines
from hullkit.drawing.svg import sheet_svg
from hullkit.drawing.title import PAPERS
from hullkit.errors import HullkitError, unknown
from hullkit.geometry.hull import Hull
from hullkit.geometry.origin import bare_hull, parts_of
from hullkit.geometry.transform import design_draft
from hullkit.io.files import PathLike, writing
from hullkit.water import SEA, Water

if TYPE_CHECKING:
    from hullkit.drawing.patterns import Patterns

_FORMATS = (".dxf", ".pdf", ".svg", ".png")


@dataclass(frozen=True, kw_only=True, eq=False)
class LinesPlan(Shown, brief="paper scale"):
    """A drawn lines plan on `paper`, with its long views at 1:`scale`."""

    paper: str
    scale: float
    warnings: tuple[str, ...]
    _lines: Lines
    _model: Canvas
    _page: Canvas
    _window: Sequence[Window]

    @cached_property
    def _patterns(self) -> "Patterns":
        from hullkit.drawing.patterns import lay_out

        return lay_out(self._lines, self.paper)

    @property
    def strains(self) -> dict[str, tuple[float, float]]:
        """For each unrolled panel, the least and the greatest strain that forming it needs. Stretching is positive."""
        return dict(self._patterns.strains)

    def save(self, path: PathLike, *, three_d: bool = False, patterns: bool = False) -> None:
        """Write .dxf, .pdf, .svg or .png.

        In place of the sheet, `three_d` writes the curves in space, and `patterns` the frames and unrolled panels.
        """
        suffix = Path(path).suffix.lower()
        if suffix not in _FORMATS:
            raise unknown("drawing format", suffix, _FORMATS)
        if three_d and suffix != ".dxf":
            raise HullkitError("curves in 3D can only be written as .dxf")
        if three_d and patterns:
            raise HullkitError("patterns are flat; write them and the curves in 3D to a file each")
        sheet, measures = self._patterns.sheet if patterns else _sheet(self), self._lines.measures
        with writing(path, self._lines.hull.sources) as scratch:
            if suffix == ".dxf":
                from hullkit.drawing import dxf

                drawn = dxf.curves_in_space(self._lines.by_layer(), measures) if three_d else dxf.sheet(sheet, measures)
                drawn.saveas(scratch)
            elif suffix == ".svg":
                scratch.write_text(sheet_svg(sheet), encoding="utf-8")
            else:
                from hullkit.drawing.printing import print_sheet

                print_sheet(sheet, scratch)


def _sheet(plan: LinesPlan) -> Sheet:
    return Sheet(plan.paper, PAPERS[plan.paper], plan._page, plan._window)


def lines_of(plan: LinesPlan) -> Lines:
    return plan._lines


def pattern_warnings(plan: LinesPlan) -> list[str]:
    return [*plan._lines.hull.warnings, *plan._patterns.warnings]


def figure_of(plan: LinesPlan) -> Any:
    from hullkit.drawing.printing import sheet_figure

    return sheet_figure(_sheet(plan))


def lines_plan(
    hull: Hull,
    *,
    draft: float | None = None,
    stations: int | Numbers | None = None,
    frames: Numbers | None = None,
    waterlines: Numbers | None = None,
    buttocks: Numbers | None = None,
    diagonals: bool | Sequence[tuple[float, float]] = False,
    area_curve: bool | None = None,
    paper: str = "A1",
    feet: bool = False,
    water: Water = SEA,
) -> LinesPlan:
    """Draw the profile, half-breadth plan and body plan, with the table of offsets and the sectional area curve.

    `stations` is a count or a list of x; by default a table's own, or else 21. `frames`, a spacing or a list of x, take
    their place. `waterlines` are z, and `buttocks` distances off the centreline. A diagonal is its z on the centre
    plane and its angle below the level; True draws two through the bilge. `area_curve` is by default drawn if it fits.
    With `feet` the sheet is in feet and inches, though the arguments stay in metres.
    """
    if paper.upper() not in PAPERS:
        raise unknown("paper", paper, PAPERS)
    draft = hull.design_draft if draft is None else draft
    if area_curve:
        draft = design_draft(hull, draft)
    lines = hull_lines(bare_hull(hull), draft, stations, waterlines, buttocks, diagonals, frames, feet)
    sheet, scale, notes = compose(lines, parts_of(hull), paper.upper(), water, area_curve)
    bounds = lines.hull.bounds
    for kind, given, drawn in (("waterlines", waterlines, lines.levels), ("buttocks", buttocks, lines.buttocks)):
        wanted = set() if given is None else set(series(given, kind).tolist())
        if kind == "waterlines":
            missed = len(wanted - {line.position for line in drawn})
        else:
            missed = max(len({abs(y) for y in wanted}) - len(drawn), 0)
        if missed:
            span = f"{place(bounds[0])} to {place(bounds[1])}"
            notes.append(f"{missed} of the {kind} asked for miss the hull, which spans {span} m; check their units")
    if draft is None:
        notes.append("no design waterline is drawn; give a draft to have one")
    canvases = [window.canvas for window in sheet.windows]
    model = Canvas(canvases[0].mm, canvases[0].letter, [stroke for canvas in canvases for stroke in canvas.strokes])
    for text in (text for canvas in canvases for text in canvas.texts):
        model.write(text)
    return LinesPlan(
        paper=sheet.paper,
        scale=scale,
        warnings=(*hull.warnings, *notes),
        _lines=lines,
        _model=model,
        _page=sheet.page,
        _window=sheet.windows,
    )
