"""The limiting KG."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from hullkit.criteria.limiting import LimitingKg, limiting_kg
from hullkit.drawing.figures import panels, plain
from hullkit.report.page import Block, Page, Topic
from hullkit.report.table import Table, named
from hullkit.report.topics.gz import usual_masses

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def limiting_kg_table(result: LimitingKg) -> Table:
    rows = [
        {"displacement_t": limit.mass / 1000} | named(limit, "draft_m kg_m gm_m governing") for limit in result.limits
    ]
    return Table(rows, warnings=result.warnings)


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


def _section(page: Page) -> Iterator[Block]:
    vessel = page.vessel
    result = limiting_kg(
        page.hull, mass=usual_masses(page), rules=vessel.rules, arrangement=vessel.arrangement, water=vessel.water
    )
    marks = [(load.name, load.mass, load.cog[2] + load.free_surface_correction) for load in vessel.conditions]
    yield page.plot(
        limiting_kg_plot(result, marks),
        "The highest G that meets the criteria, with no list or initial trim.",
    )
    # Its range warnings are about limits that no condition need come near, so they stay beside the table.
    table = limiting_kg_table(result)
    yield page.table(replace(table, warnings=()), "limiting-kg")
    yield from (f"At the limit: {note}." for note in table.warnings if note not in page.hull.warnings)


TOPIC = Topic("Limiting KG", _section)
