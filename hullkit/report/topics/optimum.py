"""A search's table and its plot."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from hullkit.drawing.figures import panels, plain
from hullkit.report.table import Row, Table, label

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from hullkit.report.sweeps.optimum import Optimum

_RED, _GREY = "#b3141c", "#a8a8a8"


def optimum_table(result: Optimum) -> Table:
    """The first design beside the best, in what was varied and demanded. The summary is the best one's whole row."""
    margins = [key for key, value in result.nearest.items() if key.endswith("_margin_pct") and value is not None]
    keys = dict.fromkeys([*result.varied, result.column, *result.bounded, *margins, "in_range"])
    compared = {"start": result.designs[0], "best" if result.best else "nearest": result.nearest}
    rows = [{"design": name} | {key: row[key] for key in keys} for name, row in compared.items()]
    summary = dict(result.best or {}) | {"designs": result.tried}
    return Table(rows, summary, result.warnings, failed=result.best is None)


def _dots(panel: Any, x: list[float], rows: list[Row], result: Optimum) -> None:
    across, up = np.array(x), np.array([row[result.column] for row in rows], dtype=float)
    good = np.array([row["feasible"] for row in rows], dtype=bool)
    panel.scatter(across[~good], up[~good], 14, _GREY, marker="x", linewidths=0.8, label="misses a demand")
    panel.scatter(across[good], up[good], 12, "C0", linewidths=0, label="meets all")
    if result.best:
        best = [all(row[key] == result.best[key] for key in result.varied) for row in rows].index(True)
        panel.scatter(across[best], up[best], 130, _RED, marker="*", linewidths=0, label="best", zorder=3)
    panel.ticklabel_format(useOffset=False)
    panel.locator_params(axis="x", nbins=5)


def optimum_plot(result: Optimum) -> Figure:
    """The column against each design's turn, and against each varied number."""
    others = [key for key in result.varied if key != result.column]
    count = len(others) + 1
    across = 2 if count == 4 else min(count, 3)
    down = -(-count // across)
    figure, axes = panels(across, down, 0.5 + 2.7 * down, sharey=True)
    rows = list(result.designs)
    _dots(axes[0], list(range(1, len(rows) + 1)), rows, result)
    costs = np.array([row[result.column] if row["feasible"] else np.nan for row in rows], dtype=float)
    so_far = (np.fmax if result.maximised else np.fmin).accumulate(costs)
    axes[0].step(range(1, len(rows) + 1), so_far, where="post", color=_RED, linewidth=0.9)
    axes[0].set_xlabel("design")
    for panel, key in zip(axes[1:], others, strict=False):
        _dots(panel, [row[key] for row in rows], rows, result)
        panel.set_xlabel(plain(key))
    name = result.column if result.column in result.varied else ", ".join(filter(None, label(result.column)))
    for panel in axes[::across]:
        panel.set_ylabel(plain(name))
    for panel in axes[count:]:
        panel.set_visible(False)
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3, frameon=False)
    return figure
