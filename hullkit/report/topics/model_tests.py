"""Towing-tank runs: Prohaska's fit, and the extrapolation to the ship."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from hullkit.drawing.figures import panels
from hullkit.errors import once
from hullkit.report.table import Table, named
from hullkit.resistance.model_test import Extrapolation, ProhaskaFit

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def prohaska_table(fits: Sequence[ProhaskaFit]) -> Table:
    rows = [named(fit, "exponent k slope r_squared largest_error_pct") for fit in fits]
    best = max(fits, key=lambda fit: fit.r_squared)
    return Table(
        rows,
        {"best_exponent": best.exponent, "form_factor": 1 + best.k, "runs_fitted": len(best.x)},
        once(*(fit.warnings for fit in fits)),
    )


def extrapolation_table(ship: Extrapolation, fits: Sequence[ProhaskaFit], used: ProhaskaFit) -> Table:
    rows = [named(ship, "speed_kn froude ittc57_kN ittc78_kN", i) for i in range(len(ship.speed))]
    summary = {f"{key}_n{fit.exponent:g}": value for fit in fits for key, value in named(fit, "k r_squared").items()}
    return Table(
        rows, summary | {"exponent": used.exponent, "form_factor": 1 + used.k}, once(*(fit.warnings for fit in fits))
    )


def prohaska_plot(fits: Sequence[ProhaskaFit]) -> Figure:
    figure, axes = panels(len(fits), height=3.4)
    for panel, fit in zip(axes, fits, strict=True):
        ends = np.array([0, 1.05 * fit.x.max()])
        panel.plot(fit.x, fit.y, "o", ends, 1 + fit.k + fit.slope * ends, "k-", markersize=4, linewidth=1)
        panel.set(xlabel=f"Fn^{fit.exponent:g} / CF", xlim=ends)
        panel.set_title(f"k = {fit.k:.3f}, R² = {fit.r_squared:.3f}", fontsize=10)
    axes[0].set_ylabel("CT / CF")
    return figure
