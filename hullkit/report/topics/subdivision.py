"""The SOLAS attained index, and floodable length."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from hullkit.damage.floodable import FloodableLength
from hullkit.damage.index import WEIGHTS, IndexCase, Subdivision
from hullkit.drawing.figures import panels
from hullkit.errors import MissingInput
from hullkit.report.page import Block, Page, Topic, Verdict
from hullkit.report.table import Row, Table, named

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LEFT_OUT = "cross-flooding, flooding in time, intermediate stages, escape routes, and other service trims"
UNVERIFIED = "K, v, the moments and caps of s, the permeabilities by draft, R under 100 m, and p over 198 m"
_MOST_SHOWN = 10


def _summary(result: Subdivision) -> Row:
    summary: Row = {"attained_index": result.attained, "required_index": result.required}
    summary |= {f"{part.loading}_index": part.attained for part in result.partials}
    summary |= {"required_at_each_draft": result.partials[0].required, "passed": result.passed, "ship": result.ship}
    summary |= named(result, "length_m beam_m") | {"zones": len(result.limits) - 1, "cases": len(result.cases)}
    return summary | {"left_out": LEFT_OUT, "unverified": UNVERIFIED}


def _size(case: IndexCase) -> int:
    return case.zones[1] - case.zones[0] + 1


def _by_zones(result: Subdivision) -> Iterator[Row]:
    for count in sorted({_size(case) for case in result.cases}):
        cases = [case for case in result.cases if _size(case) == count]
        parts = {name: sum(case.contribution for case in cases if case.loading == name) for name in WEIGHTS}
        possible = sum(WEIGHTS[case.loading] * case.probability for case in cases)
        attained = sum(WEIGHTS[name] * part for name, part in parts.items())
        yield {"zones": count, "probability": possible} | parts | {"attained": attained}


def _by_draft(result: Subdivision) -> Iterator[Row]:
    for part in result.partials:
        yield named(part, "loading draft_m trim_deg displacement_t kg_m gm_m attained required")


def _case(case: IndexCase) -> Row:
    zones = "-".join(map(str, dict.fromkeys(case.zones)))
    figures = named(case, "side b_m height_m p r v s contribution heel_deg outcome")
    return {"loading": case.loading, "zones": zones} | figures | {"flooded": " + ".join(case.flooded)}


ROWS = {"zones": _by_zones, "draft": _by_draft, "case": lambda result: map(_case, result.cases)}


def subdivision_table(result: Subdivision, by: str = "zones") -> Table:
    return Table(list(ROWS[by](result)), _summary(result), result.warnings, failed=not result.passed)


def subdivision_plot(result: Subdivision) -> Figure:
    """A damage is the point over its middle, at the height of its length."""
    from matplotlib.collections import PolyCollection

    figure, views = panels(1, 3, 5.4, sharex=True)
    x, top = result.limits, 0.0
    for panel, part in zip(views, result.partials, strict=True):
        sums: dict[tuple[int, int], np.ndarray] = {}
        for case in (case for case in result.cases if case.loading == part.loading):
            sums[case.zones] = np.add(sums.get(case.zones, 0), (case.contribution, case.probability))
        cells = []
        for first, last in sums:
            corners = [
                (x[first - 1], x[last]),
                (x[first], x[last]),
                (x[first], x[last - 1]),
                (x[first - 1], x[last - 1]),
            ]
            cells.append([((aft + fore) / 2, fore - aft) for aft, fore in corners if fore >= aft])
            top = max(top, x[last] - x[first - 1])
        shown = PolyCollection(cells, array=[won / all_ for won, all_ in sums.values()], cmap="RdYlGn", clim=(0, 1))
        shown.set(edgecolor="#303030", linewidth=0.5)
        panel.add_collection(shown)
        panel.axhline(result.longest, color="black", linestyle="--", linewidth=0.8)
        panel.set_title(f"{part.loading} draft, {part.draft:.4g} m: index {part.attained:.4f}", fontsize=9, loc="left")
        panel.set(ylabel="damage length, m", xlim=(x[0], x[-1]), ylim=(0, min(top, 1.25 * result.longest)))
        panel.grid(False)
    tag = {"facecolor": "white", "linewidth": 0, "pad": 1, "alpha": 0.8}
    for number, (aft, forward) in enumerate(pairwise(x), 1):
        if forward - aft > 0.02 * result.length:
            views[-1].text(
                (aft + forward) / 2, 0.03 * result.longest, str(number), ha="center", va="bottom", fontsize=7, bbox=tag
            )
    views[-1].set(xlabel="x, m")
    figure.colorbar(shown, ax=views, label="probability of survival", shrink=0.6, aspect=30)
    return figure


def floodable_table(result: FloodableLength) -> Table:
    rows = [
        named(result, "x_m length_m", i) | {"limited_by": "the end" if result.at_end[i] else "the margin line"}
        for i in range(len(result.x))
    ]
    return Table(rows, named(result, "permeability mass_t"), result.warnings)


def floodable_plot(result: FloodableLength, bulkheads: Sequence[float] = ()) -> Figure:
    """A compartment may flood if its triangle stays under the curve."""
    figure, (panel,) = panels()
    order, (aft, forward), top = np.argsort(result.x), result.ends, 1.15 * float(result.length.max()) or 1.0
    panel.plot(result.x[order], result.length[order], ".-", label=f"permeability {result.permeability:g}")
    panel.plot([aft, (aft + forward) / 2, forward], [0, forward - aft, 0], ":", color="grey", linewidth=0.8)
    for number, (start, stop) in enumerate(pairwise([aft, *bulkheads, forward] if bulkheads else ())):
        label = None if number else "compartments"
        panel.plot([start, (start + stop) / 2, stop], [0, stop - start, 0], color="black", linewidth=0.8, label=label)
        top = max(top, 1.05 * (stop - start))
    panel.set(xlabel="x of the room's middle, m", ylabel="floodable length, m", xlim=(aft, forward), ylim=(0, top))
    figure.legend(loc="outside lower center", ncols=2, fontsize=8, frameon=False)
    return figure


def _section(page: Page) -> Iterator[Block]:
    if page.vessel.watertight.index is None:
        raise MissingInput("add a [subdivision] table to a vessel file")
    result = page.vessel.subdivision()
    short = [part.loading for part in result.partials if part.attained < part.required]
    detail = f"A = {result.attained:.4f} against R = {result.required:.4f}"
    detail += f"; too low at the {' and '.join(short)} draft" if short else ""
    page.verdicts.append(Verdict("Subdivision index", result.passed, detail))
    page.table(subdivision_table(result, "case"), "subdivision")
    yield Table(list(_by_draft(result)), title="By draft")
    yield Table(list(_by_zones(result)), _summary(result), title="By the number of zones")
    yield page.plot(
        subdivision_plot(result),
        "Each group of zones, by its chance of survival. No damage is longer than the dashed line.",
    )
    losses = sorted(result.cases, key=lambda case: WEIGHTS[case.loading] * (case.contribution - case.probability))
    rows = [_case(case) for case in losses[:_MOST_SHOWN] if case.s < 1]
    if rows:
        notes = [f"she {row.pop('outcome')}, with {row.pop('flooded')}" for row in rows]
        rows = [row | {"note": note} for row, note in zip(rows, notes, strict=True)]
        yield Table(rows, title="The cases that cost the most; all are in the CSV file")


TOPIC = Topic(
    "Subdivision index",
    _section,
    assumptions=(f"The SOLAS index leaves out {LEFT_OUT}. Not checked against a text of the rule: {UNVERIFIED}.",),
    terms=("Attained index", "Subdivision"),
    new_page=True,
)
