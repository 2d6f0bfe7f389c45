"""Making and saving matplotlib figures, with no window and no global state."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hullkit.errors import unknown
from hullkit.io.files import PathLike, writing

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def panels(columns: int = 1, rows: int = 1, height: float = 3.8) -> tuple[Figure, list[Any]]:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8.2, height), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False).flat)
    for panel in axes:
        panel.grid(color="#dddddd", linewidth=0.6)
        panel.set_axisbelow(True)
        panel.spines[["top", "right"]].set_visible(False)
        panel.tick_params(labelsize=8.5)
    return figure, axes


def plain(text: str) -> str:
    """A user's text, safe from matplotlib's mathematics."""
    return text.replace("$", r"\$")


def write_figure(figure: Figure, target: Path | io.BytesIO, kind: str, dpi: float = 150) -> None:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(
            target, format=kind, dpi=dpi, metadata={"Date": None, "Creator": None} if kind == "svg" else None
        )


def save_figure(figure: Figure, path: PathLike, inputs: Iterable[Path] = ()) -> None:
    suffix = Path(path).suffix.lower()
    if suffix not in (".png", ".pdf", ".svg"):
        raise unknown("picture format", suffix, (".png", ".pdf", ".svg"))
    with writing(path, inputs) as scratch:
        write_figure(figure, scratch, suffix[1:])
