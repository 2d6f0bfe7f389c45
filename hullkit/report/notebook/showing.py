"""A result as rows, as a figure and as HTML."""

from __future__ import annotations

import io
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hullkit.drawing.figures import write_figure
from hullkit.errors import HullkitError, once
from hullkit.report.notebook.displays import DISPLAYS, Display
from hullkit.report.page import Picture
from hullkit.report.table import Row

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_ROWS = 60  # of a longer table, the first and the last are shown


def _display(result: object) -> Display:
    return next(DISPLAYS[kind] for kind in type(result).__mro__ if kind in DISPLAYS)


def _png(figure: Figure) -> bytes:
    picture = io.BytesIO()
    write_figure(figure, picture, "png", dpi=figure.dpi)
    return picture.getvalue()


def rows(result: object) -> list[Row]:
    table = _display(result).table(result)
    return table.rows or [table.summary]


def plot(result: object) -> Figure:
    draw = _display(result).plot
    if draw is None:
        raise HullkitError(f"{type(result).__name__} holds no curve to plot; rows() gives its numbers")
    figure = draw(result)
    vars(figure)["_repr_png_"] = partial(_png, figure)  # a notebook shows a bare figure only once pyplot is loaded
    return figure


@cache
def _template() -> Any:
    import jinja2

    source = Path(__file__).with_name("result.html").read_text(encoding="utf-8")
    return jinja2.Environment(autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined).from_string(source)


def html(result: object) -> str:
    display = _display(result)
    table, picture = display.table(result), None
    if display.picture and (figure := display.picture(result)):
        picture = Picture.of(_png(figure), "png", table.title).uri
    shown: list[int | None] = list(range(len(table.rows)))
    if len(shown) > MOST_ROWS:
        shown[MOST_ROWS // 2 : -MOST_ROWS // 2] = [None]
    warnings = once(table.warnings, getattr(result, "warnings", ()))
    return _template().render(table=table, picture=picture, shown=shown, warnings=warnings)
