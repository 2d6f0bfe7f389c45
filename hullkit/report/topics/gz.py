"""Righting levers: GZ curves, and KN cross curves."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from hullkit._arrays import Array, multiples, round_step
from hullkit.drawing.figures import panels
from hullkit.report.page import Block, Page, Topic
from hullkit.report.table import Table, named
from hullkit.report.topics.hydrostatics import deck_height
from hullkit.report.topics.waves import wave_summary, wave_title
from hullkit.statics.gz import CrossCurves, GzCurve, cross_curves
from hullkit.statics.hydrostatics import hydrostatics

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def gz_table(curve: GzCurve) -> Table:
    rows = [named(curve, "heel_deg gz_m trim_deg draft_m draft_aft_m draft_fwd_m", i) for i in range(len(curve.heel))]
    summary = named(curve, "mass_t gm_m") | wave_summary(curve.wave)
    return Table(rows, summary | {"drafts": "depth of the baseline, square to the waterline"}, curve.warnings)


def cross_curves_table(curves: CrossCurves) -> Table:
    rows = [
        {"displacement_t": mass / 1000}
        | {f"kn_at_{heel:g}_m": value for heel, value in zip(curves.heel, row, strict=True)}
        for mass, row in zip(curves.mass, curves.kn, strict=True)
    ]
    return Table(rows, warnings=curves.warnings)


def gz_plot(curve: GzCurve) -> Figure:
    figure, (panel,) = panels()
    order = np.argsort(curve.heel)
    panel.plot(curve.heel[order], curve.gz[order], ".-", label="GZ")
    panel.axhline(0, color="black", linewidth=0.8)
    title = filter(None, (f"{curve.mass / 1000:.6g} t, GM {curve.gm:.3f} m", wave_title(curve.wave)))
    panel.set(xlabel="heel to starboard, deg", ylabel="GZ, m", title=", ".join(title))
    return figure


def cross_curve_plot(curves: CrossCurves) -> Figure:
    figure, (panel,) = panels(height=3.4)
    for heel, column in zip(curves.heel, curves.kn.T, strict=True):
        if heel:
            panel.plot(curves.mass / 1000, column, ".-", label=f"{heel:g}°", markersize=3)
    panel.set(xlabel="displacement, t", ylabel="KN, m")
    figure.legend(loc="outside right center", fontsize=8, title="heel")
    return figure


def usual_masses(page: Page) -> Array:
    """Round displacements that span the conditions, or the likely drafts, and stop at the deck."""
    hull, water, unit = page.hull, page.vessel.water, page.system.mass
    deck = deck_height(hull, page.vessel.arrangement.deck_edge)
    most = min(hydrostatics(hull, draft=deck, water=water).displacement, 0.95 * hull.volume * water.density)
    known = [condition.mass for condition in page.vessel.conditions]
    if not known and (draft := page.draft) is not None:
        known = [hydrostatics(hull, draft=draft, water=water).displacement]
    high = min(1.15 * max(known), most) if any(known) else 0.85 * most
    low = min([(0.7 if page.vessel.conditions else 0.4) * high, *filter(None, known)])
    step = round_step((high - low) / unit, 8)
    return unit * multiples(max(low / unit - step, 0), min(high / unit + step, most / unit), step)


def cross_curves_of(page: Page) -> CrossCurves:
    heel = [5, 10, 15, 20, 30, 40, 50, 60, 75, 90]
    return cross_curves(page.hull, mass=page.kept(usual_masses), heel=heel, water=page.vessel.water)


def _section(page: Page) -> Iterator[Block]:
    curves = page.kept(cross_curves_of)
    yield page.plot(cross_curve_plot(curves), "KN, free to trim from level. GZ = KN - KG sin(heel).")
    table = page.table(cross_curves_table(curves), "cross-curves")
    rows = [{re.sub(r"kn_at_(\d+)", r"\1°", key): value for key, value in row.items()} for row in table.rows]
    yield Table(rows, title="KN, with the openings shut")


TOPIC = Topic("Cross curves", _section, terms=("Cross curves", "KN"), new_page=True)
