"""Making and saving matplotlib figures, with no window and no global state."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hullkit.errors import unknown
from hullkit.io.files import PathLike, writing
from hullkit.units import METRIC, UnitSystem

if TYPE_CHECKING:
    from matplotlib.figure import Figure

GRID_COLOUR, TICK_POINTS = "#dddddd", 8.5


def panels(columns: int = 1, rows: int = 1, height: float = 3.8, **grid: Any) -> tuple[Figure, list[Any]]:
    """Draw in metric units, and label an axis "name, unit". `grid` goes to matplotlib's `subplots`."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8.2, height), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False, **grid).flat)
    for panel in axes:
        panel.grid(color=GRID_COLOUR, linewidth=0.6)
        panel.set_axisbelow(True)
        panel.spines[["top", "right"]].set_visible(False)
        panel.tick_params(labelsize=TICK_POINTS)
    return figure, axes


def plain(text: str) -> str:
    """A user's text, safe from matplotlib's mathematics. In a name like "50 t of fish", the unit is never converted."""
    printable = re.sub(r"[\x00-\x1f]", " ", text.replace("$", r"\$"))
    return re.sub(r"(?<=\d) ", "\N{NO-BREAK SPACE}", printable)


def in_units(figure: Figure, system: UnitSystem) -> Figure:
    if system != METRIC:
        from hullkit.drawing.figure_units import convert_figure

        convert_figure(figure, system)
    return figure


def write_figure(figure: Figure, target: Path | io.BytesIO, kind: str, dpi: float = 150) -> None:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(
            target, format=kind, dpi=dpi, metadata={"Date": None, "Creator": None} if kind == "svg" else None
        )


def svg_of(figure: Figure) -> bytes:
    """For a web page. Its words stay text, so that the browser finds a font for any script."""
    from matplotlib import rc_context

    svg = io.BytesIO()
    with rc_context({"svg.fonttype": "none", "font.sans-serif": ["DejaVu Sans", "Verdana"]}):
        write_figure(figure, svg, "svg")
    return svg.getvalue()


def save_figure(figure: Figure, path: PathLike, inputs: Iterable[Path] = ()) -> None:
    suffix = Path(path).suffix.lower()
    if suffix not in (".png", ".pdf", ".svg"):
        raise unknown("picture format", suffix, (".png", ".pdf", ".svg"))
    with writing(path, inputs) as scratch:
        write_figure(figure, scratch, suffix[1:])
