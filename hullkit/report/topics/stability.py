"""A condition's criteria and its righting levers."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from hullkit._arrays import Array
from hullkit.criteria.assess import Stability
from hullkit.criteria.levers import Levers
from hullkit.drawing.figures import panels, plain
from hullkit.report.table import Table, named
from hullkit.report.topics.criteria import criteria_rows

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def least_peak(result: Stability) -> tuple[float, float]:
    """The angle and the value of the largest GZ, on the side where it is less."""
    return min((side.largest() for side in (result.starboard, result.port)), key=lambda peak: peak[1])


def stability_table(result: Stability) -> Table:
    angle, largest = least_peak(result)
    summary = {
        "passed": result.passed,
        "governing": result.governing.name,
        "side": result.levers.side,
        "gm_m": result.levers.gm,
        "max_gz_m": largest,
        "angle_of_max_gz_deg": angle,
    }
    summary |= named(result, "heel_deg capsized freeboard_m deck_edge_angle_deg")
    summary |= named(result, "flooding_angle_deg flooding_opening vanishing_angle_deg")
    own = result.levers.flooding_angle
    if own is not None and own < (result.flooding_angle or 0.0) + 1e-3:  # of a mirrored pair, this side's
        summary["flooding_opening"] = result.levers.flooding_opening
    return Table(criteria_rows(result.criteria), summary, result.warnings, failed=result.passed is False)


def last_heel(levers: Levers) -> float:
    """How far the curve is worth showing: until stability vanishes, but not far beyond flooding."""
    end = (levers.vanishing_angle or 0.0) + 5
    if levers.flooding_angle is not None:
        end = min(end, levers.flooding_angle + 45)
    return min(max(end, 60.0), float(levers.heel[-1]))


def draw_curve(panel: Any, levers: Levers, start: float, stop: float, **style: Any) -> None:
    """Dotted beyond the flooding angle, where it does not count."""
    end = levers.before_flooding(stop)
    counted, beyond = np.linspace(start, end, 150), np.linspace(end, stop, 60)
    (line,) = panel.plot(counted, _gz(levers, counted), **style)
    if end < stop:
        panel.plot(beyond, _gz(levers, beyond), ":", color=line.get_color(), linewidth=0.9)


def _gz(levers: Levers, heel: Array) -> list[float]:
    return [levers.gz(angle) for angle in heel.tolist()]


def _draw_criteria(panel: Any, result: Stability, heel: Array) -> None:
    sides, drawn = {"starboard": result.starboard, "port": result.port}, set()
    for number, row in enumerate(row for row in result.criteria if row.shade or row.lever):
        colour = f"C{number}"
        style = {"color": colour, "alpha": 0.22, "linewidth": 0}
        if row.lever:
            style = {"facecolor": "none", "edgecolor": colour, "hatch": "\\\\\\\\", "linewidth": 0.5}
        for piece, (low, high) in enumerate(span for span in row.shade if span[1] > span[0]):
            span, label = np.linspace(low, high, 60), None if piece else plain(row.name)
            panel.fill_between(span, row.lever_at(span), _gz(sides[row.side], span), label=label, **style)
        if row.lever and row.lever not in drawn:
            drawn.add(row.lever)
            label = f"lever {row.lever:.3g} m: {plain(row.name)}"
            panel.plot(heel, row.lever_at(heel), "--", color=colour, linewidth=1, label=label)


def stability_plot(result: Stability) -> Figure:
    """Both sides' curves; the levers and areas are drawn on the side that governs them."""
    figure, (panel,) = panels(height=3.8)
    main = result.levers
    other = result.port if main is result.starboard else result.starboard
    start, stop = min([0.0, *(low for row in result.criteria for low, _ in row.shade)]), last_heel(main)
    if start < 0:
        start -= 2
    draw_curve(panel, main, start, stop, color="black", label=f"GZ to {main.side}")
    if np.abs(main.values - other.values).max() > 2e-3 * np.abs(main.values).max():
        draw_curve(panel, other, start, stop, color="grey", linewidth=0.9, label=f"GZ to {other.side}")
    _draw_criteria(panel, result, np.linspace(start, stop, 60))
    marks = (
        (main.deck_edge_angle, "deck edge", ":"),
        (main.flooding_angle, f"floods to {main.side} at", "-."),
    )
    for angle, name, dashes in marks:
        if angle is not None and angle < stop:
            panel.axvline(angle, color="#555555", linestyle=dashes, linewidth=1, label=f"{name} {angle:.1f}°")
    panel.axhline(0, color="black", linewidth=0.8)
    panel.set(xlabel="heel, deg", ylabel="lever, m", xlim=(start, stop))
    longest = max(map(len, panel.get_legend_handles_labels()[1]))
    figure.legend(loc="outside lower center", ncols=3 if longest < 42 else 2, fontsize=8, frameon=False)
    return figure
