"""Damage cases and their verdicts."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from hullkit.damage.assess import RULES, Damage
from hullkit.damage.judging import DamageCase, case_severity
from hullkit.drawing.figures import panels, plain
from hullkit.errors import MissingInput, counted
from hullkit.report.page import Block, Heading, Page, Topic, Verdict
from hullkit.report.table import Row, Table, named
from hullkit.report.topics.compartments import (
    SEA_COLOUR,
    compartments_plot,
    compartments_table,
    draw_rooms,
    openings_table,
    two_views,
)
from hullkit.report.topics.conditions import file_stem
from hullkit.report.topics.criteria import criteria_rows
from hullkit.statics.condition import Condition
from hullkit.statics.hydrostatics import water_plane
from hullkit.vessel import Vessel, layout_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COLOURS = {True: "#1d7a3a", None: "#a87400", False: "#c01818"}
_MOST_SHOWN = 12


def _governing(case: DamageCase) -> str:
    if case.governing is None:
        return f"she {case.outcome}"
    if case.passed is None:
        return "needs " + ", ".join(dict.fromkeys(row.missing for row in case.criteria if row.missing))
    return case.governing.name + " (unverified)" * bool(case.governing.unverified)


def _figures(case: DamageCase) -> Row:
    return named(case, "outcome heel_deg trim_deg draft_m gm_m range_deg gz_max_m")


def _row(number: int, case: DamageCase) -> Row:
    """The name comes last, since it may be very long."""
    opening = next((row.actual for row in case.criteria if row.name == "lowest opening"), None)
    verdict = {"lowest_opening_m": opening, "passed": case.passed, "governing": _governing(case)}
    return {"no": number, "kind": case.kind} | _figures(case) | verdict | {"name": case.name}


def damage_table(result: Damage) -> Table:
    summary = {"condition": result.condition, "rule": result.rule, "source": RULES[result.rule].source}
    extents: dict[str, list[str]] = {}
    for kind, words in result.extents:
        extents.setdefault(kind, []).append(words)
    summary |= {f"{kind.replace(' ', '_')}_size": "; ".join(words) for kind, words in extents.items()}
    counts = {"cases": len(result.cases), "failed": sum(case.passed is False for case in result.cases)}
    verdict = {"worst": result.worst.name, "passed": result.passed}
    rows = [_row(number, case) for number, case in enumerate(result.cases, 1)]
    return Table(rows, summary | counts | verdict, result.warnings, failed=result.passed is False)


def case_table(case: DamageCase) -> Table:
    summary = named(case, "name") | {"flooded": ", ".join(case.flooded)} | _figures(case) | {"passed": case.passed}
    return Table(criteria_rows(case.criteria), summary, case.warnings, failed=case.passed is False)


def damage_plot(result: Damage) -> Figure:
    """Each case is a line over the length that it floods."""
    figure, (heels, levers) = panels(1, 2, 4.6, sharex=True)
    afloat = [case for case in result.cases if case.heel is not None]
    most = 1.1 * max([5.0, *(abs(case.heel or 0) for case in afloat)])
    for passed, label in ((True, "passes"), (None, "not fully assessed"), (False, "fails")):
        if cases := [case for case in afloat if case.passed is passed]:
            style, ends = {"color": _COLOURS[passed], "linewidth": 1.4}, np.array([case.extent for case in cases]).T
            heels.hlines([abs(case.heel or 0) for case in cases], *ends, label=label, **style)
            levers.hlines([case.gz_max for case in cases], *ends, **style)
    if lost := [case.extent for case in result.cases if case.heel is None]:
        stacked = most * (1 + 0.25 * np.arange(len(lost)) / len(lost))
        heels.hlines(stacked, *np.transpose(lost), color="black", linestyle=":", label="sinks or capsizes")
        heels.axhspan(0.98 * most, 1.26 * most, color="#e8e8e8", zorder=0)
        heels.set_yticks([tick for tick in heels.get_yticks() if 0 <= tick < most])
    heels.set(ylabel="heel, deg", title=plain(f"{result.condition}: {RULES[result.rule].source}"))
    levers.set(xlabel="x, m", ylabel="largest GZ, m")
    levers.set_ylim(bottom=0)
    figure.legend(loc="outside lower center", ncols=4, fontsize=8, frameon=False)
    return figure


def case_plot(case: DamageCase) -> Figure:
    """The levers from rest to the end of the range, with the area that is judged."""
    figure, (panel,) = panels(height=3.2)
    panel.set(xlabel="heel, deg", ylabel="lever, m", title=plain(case.name[:80]))
    if case.heel is None:
        panel.text(0.5, 0.5, f"She {case.outcome}, so there is no curve.", ha="center", transform=panel.transAxes)
        panel.set(xticks=[], yticks=[])
        return figure
    heel, gz = case.curve.T
    panel.plot(heel, gz, color="black", label=f"GZ to {case.side}")
    for row in case.criteria:
        for low, high in row.shade:
            span = np.linspace(low, high, 40)
            panel.fill_between(span, row.lever, np.interp(span, heel, gz), alpha=0.25, linewidth=0, label=row.name)
        if row.lever:
            panel.axhline(row.lever, linestyle="--", linewidth=1, label=f"lever {row.lever:.3g} m")
    panel.axhline(0, color="black", linewidth=0.8)
    panel.axvline(heel[-1], color="#555555", linestyle="-.", linewidth=1, label=f"range ends at {heel[-1]:.1f}°")
    panel.set_xlim(min(0, heel[0]), 1.08 * heel[-1] + 1)
    figure.legend(loc="outside lower center", ncols=4, fontsize=8, frameon=False)
    return figure


def flooded_plot(vessel: Vessel, case: DamageCase) -> Figure:
    """The rooms that are open, and the waterline at the centreline and at the low side."""
    layout = layout_of(vessel)
    hull = layout.hull
    figure, (side, above) = two_views(hull)
    draw_rooms(side, hull, layout.listed, 1, case.flooded)
    draw_rooms(above, hull, layout.listed, 2, case.flooded)
    if case.draft is not None and case.heel is not None:
        frame, level = water_plane(hull, case.draft, case.trim or 0, case.heel)
        up, x = frame[2], hull.bounds[:, 0]
        for y, dashes in ((hull.centreline, "-"), (hull.bounds[int(case.heel < 0), 1], ":")):
            side.plot(x, (level - up[0] * x - up[1] * y) / up[2], dashes, color=SEA_COLOUR, linewidth=1)
    return figure


def _verdict(result: Damage) -> Verdict:
    failed, worst = sum(case.passed is False for case in result.cases), result.worst
    cases = counted(len(result.cases), "case")
    detail = f"{failed} of {cases} fail; worst" if failed else f"{cases}; closest"
    return Verdict(f"Damage: {result.condition}", result.passed, f"{detail}: {worst.name}, {_governing(worst)}")


def _condition(page: Page, load: Condition) -> Iterator[Block]:
    result = page.vessel.damage(load)
    page.verdicts.append(_verdict(result))
    yield Heading(f"Condition: {load.name}")
    table = page.table(damage_table(result), f"damage-{file_stem(page, load)}")
    shown, title = table.rows, ""
    if len(shown) > _MOST_SHOWN:
        yield page.plot(damage_plot(result), "Each case, over the length that it floods.")
        shown = sorted(shown, key=lambda row: case_severity(result.cases[row["no"] - 1]))[:_MOST_SHOWN]
        title = f"The {_MOST_SHOWN} worst cases; all are in the CSV file"
    yield replace(
        table, rows=[{"note" if key == "name" else key: row[key] for key in row} for row in shown], title=title
    )
    worst = result.worst
    caption = f"The worst case, {worst.name}, with the waterline at the centreline and, dotted, at the low side."
    yield page.plot(
        flooded_plot(page.vessel, worst), caption if worst.criteria else f"{worst.name}: {_governing(worst)}."
    )
    if worst.criteria:
        yield page.plot(case_plot(worst), "Its levers, from rest to the end of the range.")
        rows = [{key: row[key] for key in row if key != "side"} for row in criteria_rows(worst.criteria)]
        yield Table(rows, title="Its criteria")


def _section(page: Page) -> Iterator[Block]:
    vessel, plan = page.vessel, page.vessel.watertight
    if not (plan.divided or plan.cases):
        raise MissingInput("add [[compartment]] or [bulkheads] to a vessel file")
    yield page.plot(compartments_plot(vessel), "The rooms, by number. Tanks are dashed.")
    rooms = page.table(compartments_table(vessel), "compartments")
    yield Table([{key: row[key] for key in row if "cg_" not in key} for row in rooms.rows], title="Rooms")
    if (openings := openings_table(vessel)).rows:
        yield openings
    if plan.cases or plan.rule or not plan.index:
        for load in [vessel.condition(name) for name in plan.conditions] or vessel.conditions:
            yield from _condition(page, load)


TOPIC = Topic(
    "Damage stability",
    _section,
    assumptions=(
        "A flooded room is open to the sea at once, and a holed tank loses its liquid. Cross-flooding, flooding in "
        "time and progressive flooding are not simulated: an opening under water fails the case.",
    ),
    terms=("Compartments", "Damage stability"),
    new_page=True,
)
