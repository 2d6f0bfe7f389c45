"""Plots of hydrostatics and stability."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from hullkit.drawing.figures import panels, plain

if TYPE_CHECKING:  # commands import this module whether or not they plot
    from matplotlib.figure import Figure

    from hullkit.criteria.assess import Stability
    from hullkit.criteria.limiting import LimitingKg
    from hullkit.statics.gz import CrossCurves, GzCurve
    from hullkit.statics.hydrostatics import Hydrostatics, SectionalAreas

_CURVES = {
    "displacement, t": {"displacement": "displacement"},
    "area, m²": {"wetted_area": "wetted", "waterplane_area": "waterplane"},
    "x, m": {"lcb": "LCB", "lcf": "LCF"},
    "z, m": {"kb": "KB", "kmt": "KMt"},
    "MCT, t m/cm": {"mct": "MCT"},
    "coefficient": {"cb": "CB", "cp": "CP", "cm": "CM", "cwp": "CWP"},
}


def hydrostatic_curves(states: Sequence[Hydrostatics]) -> Figure:
    figure, axes = panels(3, 2, 5.6)
    afloat = [state for state in states if state.hulls]
    for panel, (label, curves) in zip(axes, _CURVES.items(), strict=True):
        for field, name in curves.items():
            size = 1000 if field in ("displacement", "mct") else 1
            panel.plot(
                [getattr(state, field) / size for state in afloat],
                [state.draft for state in afloat],
                ".-",
                label=name,
                markersize=3,
            )
        panel.set_xlabel(label)
        panel.locator_params(axis="x", nbins=4)
        if len(curves) > 1:
            panel.legend(fontsize=8)
    for panel in axes[::3]:
        panel.set_ylabel("draft, m")
    return figure


def area_curves(areas: SectionalAreas) -> Figure:
    figure, (along, up) = panels(2)
    for draft, row in zip(areas.draft, areas.area, strict=True):
        along.plot(areas.x, row, label=f"{draft:g} m")
    for column in areas.area.T:
        up.plot(column, areas.draft, ".-", linewidth=0.9, markersize=2)
    along.set(xlabel="x, m", ylabel="immersed area, m²", title="Sectional areas, one curve a draft")
    up.set(xlabel="immersed area, m²", ylabel="draft, m", title="Bonjean curves, one a station")
    return figure


def gz_plot(curve: GzCurve) -> Figure:
    figure, (panel,) = panels()
    order = np.argsort(curve.heel)
    panel.plot(curve.heel[order], curve.gz[order], ".-", label="GZ")
    panel.axhline(0, color="black", linewidth=0.8)
    panel.set(xlabel="heel to starboard, deg", ylabel="GZ, m", title=f"{curve.mass / 1000:.6g} t, GM {curve.gm:.3f} m")
    return figure


def cross_curve_plot(curves: CrossCurves) -> Figure:
    figure, (panel,) = panels()
    for heel, column in zip(curves.heel, curves.kn.T, strict=True):
        if heel:
            panel.plot(curves.mass / 1000, column, ".-", label=f"{heel:g}°", markersize=3)
    panel.set(xlabel="displacement, t", ylabel="KN, m")
    figure.legend(loc="outside right center", fontsize=8, title="heel")
    return figure


def stability_plot(result: Stability) -> Figure:
    """Both sides' curves; the levers and areas are drawn on the side that governs them."""
    figure, (panel,) = panels(height=4.4)
    sides = {"starboard": result.starboard, "port": result.port}
    main = sides[result.governing.side]
    other = result.port if main is result.starboard else result.starboard
    start = min([0.0, *(low for row in result.criteria for low, _ in row.shade)])
    vanishing = main.crossings()
    heel = np.linspace(start - 2 * (start < 0), min(max(vanishing[1] + 5 if vanishing else 60, 60), main.heel[-1]), 400)
    panel.plot(heel, [main.gz(angle) for angle in heel], color="black", label=f"GZ to {main.side}")
    if np.abs(main.values - other.values).max() > 2e-3 * np.abs(main.values).max():
        panel.plot(heel, [other.gz(angle) for angle in heel], color="grey", linewidth=0.9, label=f"GZ to {other.side}")
    drawn = set()
    for number, row in enumerate(row for row in result.criteria if row.shade or row.lever):
        for piece, (low, high) in enumerate(row.shade):
            span = np.linspace(low, high, 60)
            label = None if piece else plain(row.name)
            style = (
                {"facecolor": "none", "edgecolor": f"C{number}", "hatch": "\\\\\\\\", "linewidth": 0.5}
                if row.lever
                else {"color": f"C{number}", "alpha": 0.22, "linewidth": 0}
            )
            panel.fill_between(span, row.lever, [sides[row.side].gz(angle) for angle in span], label=label, **style)
        if row.lever and row.lever not in drawn:
            drawn.add(row.lever)
            panel.axhline(
                row.lever,
                color=f"C{number}",
                linestyle="--",
                linewidth=1,
                label=f"lever {row.lever:.3f} m: {plain(row.name)}",
            )
    for angle, name, dashes in ((main.flooding_angle, "flooding", "-."), (main.deck_edge_angle, "deck edge", ":")):
        if angle is not None and angle < heel[-1]:
            panel.axvline(angle, color="#555555", linestyle=dashes, linewidth=1, label=f"{name} {angle:.1f}°")
    panel.axhline(0, color="black", linewidth=0.8)
    panel.set(xlabel="heel, deg", ylabel="lever, m", xlim=(heel[0], heel[-1]))
    figure.legend(loc="outside lower center", ncols=3, fontsize=8, frameon=False)
    return figure


def limiting_kg_plot(result: LimitingKg, conditions: Sequence[tuple[str, float, float]] = ()) -> Figure:
    """`conditions` are marked by name, mass and corrected KG."""
    figure, (panel,) = panels()
    limits = [limit for limit in result.limits if limit.kg is not None]
    panel.plot([limit.mass / 1000 for limit in limits], [limit.kg for limit in limits], color="black", linewidth=1)
    for name in dict.fromkeys(limit.governing for limit in limits):
        own = [limit for limit in limits if limit.governing == name]
        panel.plot(
            [limit.mass / 1000 for limit in own], [limit.kg for limit in own], "o", label=plain(name), markersize=5
        )
    for name, mass, kg in conditions:
        panel.plot(mass / 1000, kg, "k+", markersize=9)
        panel.annotate(plain(name), (mass / 1000, kg), xytext=(5, 5), textcoords="offset points", fontsize=8.5)
    panel.set(xlabel="displacement, t", ylabel="highest KG, m")
    if limits:
        panel.legend(fontsize=8, title="governed by", title_fontsize=8)
    return figure
