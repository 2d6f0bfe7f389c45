"""The limiting KG."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from hullkit.criteria.limiting import LimitingKg, limiting_kg
from hullkit.drawing.figures import panels, plain
from hullkit.errors import HullkitError, OutputError
from hullkit.report.page import Block, Heading, Page, Topic
from hullkit.report.table import Table, named
from hullkit.report.topics.gz import usual_masses
from hullkit.statics.condition import Condition
from hullkit.vessel import Vessel, judged_by

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MARKERS, _INKS = "s^Dv+x*p", ("black", "#b3141c", "#1c5fa8")


def limiting_kg_table(result: LimitingKg) -> Table:
    rows = [
        {"displacement_t": limit.mass / 1000} | named(limit, "draft_m kg_m gm_m governing") for limit in result.limits
    ]
    return Table(rows, warnings=result.warnings)


def limiting_kg_plot(result: LimitingKg, conditions: Sequence[tuple[str, float, float]] = ()) -> Figure:
    """`conditions` are marked by name, mass and corrected KG. The line stops where no height of G passes."""
    figure, (panel,) = panels(height=4.0 + 0.09 * len(conditions))
    limits = sorted(result.limits, key=lambda limit: limit.mass)
    tonnes = [limit.mass / 1000 for limit in limits]
    panel.plot(tonnes, [math.nan if limit.kg is None else limit.kg for limit in limits], color="black", linewidth=1)
    possible = [limit for limit in limits if limit.kg is not None]
    for name in dict.fromkeys(limit.governing for limit in possible):
        own = [limit for limit in possible if limit.governing == name]
        label = f"limit: {plain(name)}"
        panel.plot([limit.mass / 1000 for limit in own], [limit.kg for limit in own], "o", label=label, markersize=5)
    for count, i in enumerate(i for i, limit in enumerate(limits) if limit.kg is None):
        low, high = tonnes[max(i - 1, 0)], tonnes[min(i + 1, len(limits) - 1)]
        panel.axvspan(low, high, color="#f6dcdc", zorder=0.5, label=None if count else "no height of G passes")
    for number, (name, mass, kg) in enumerate(conditions):
        style = {"marker": _MARKERS[number % len(_MARKERS)], "fillstyle": "none", "linestyle": "none"}
        panel.plot(mass / 1000, kg, color=_INKS[number // len(_MARKERS) % len(_INKS)], label=plain(name[:55]), **style)
    panel.set(xlabel="displacement, t", ylabel="KG, m")
    figure.legend(loc="outside lower center", ncols=2, fontsize=8, frameon=False)
    return figure


def _own_inputs(vessel: Vessel, load: Condition) -> dict[str, Any]:
    """Ice is only a weight, but other rules or inputs make another limit."""
    return {name: value for name, value in vessel.condition_stability.get(load.name, {}).items() if name != "icing"}


def peers(vessel: Vessel, load: Condition) -> list[Condition]:
    """The conditions that share a limit with this one, itself among them."""
    return [other for other in vessel.conditions if _own_inputs(vessel, other) == _own_inputs(vessel, load)]


def limits_of(page: Page, load: Condition | None = None) -> LimitingKg:
    """Under the vessel's rules, or under those of a condition."""
    rules, arrangement = judged_by(page.vessel, load)
    if load is not None:  # the curve is for the whole load, and its windage for the lightest waterline of all
        lightest = arrangement.lightest_draft or judged_by(page.vessel)[1].lightest_draft
        arrangement = replace(arrangement, lightest_draft=lightest)
    masses = page.kept(usual_masses)
    if arrangement.lifting:
        masses = masses[masses > arrangement.lifting.mass]
    return limiting_kg(page.hull, mass=masses, rules=rules, arrangement=arrangement, water=page.vessel.water)


def _curve(page: Page, loads: list[Condition], name: str) -> Iterator[Block]:
    result = page.kept(limits_of, *loads[:1])
    marks = [(load.name, load.mass, load.cog[2] + load.free_surface_correction) for load in loads]
    caption = "The highest G, corrected for free surfaces, that meets the criteria with no list or initial trim."
    if loads and judged_by(page.vessel, loads[0])[1].lifting:
        caption = "The highest G, with free surfaces and the hook load, which heels her less any stated counter-moment."
    yield page.plot(limiting_kg_plot(result, marks), caption)
    # Its range warnings are about limits that no condition need come near, so they stay beside the table.
    table = limiting_kg_table(result)
    page.table(replace(table, warnings=()), name)
    names = {"kg_m": "highest_kg_m", "gm_m": "least_gm_m"}
    rows = [{names.get(key, key): value for key, value in row.items()} for row in table.rows]
    for row in rows:
        if row["highest_kg_m"] is None:
            row["governing"] = f"do not load to this: no height of G passes {row['governing']}"
    yield Table(rows)
    for note in table.warnings:
        if note not in page.hull.warnings and "no height of G" not in note:
            yield f"At the limit: {page.system.text(note, beside=True)}."


def _section(page: Page) -> Iterator[Block]:
    """A curve for each set of rules and inputs that a condition has."""
    vessel = page.vessel
    groups = [loads for load in vessel.conditions if (loads := peers(vessel, load))[0] is load]
    if len(groups) < 2:
        yield from _curve(page, list(vessel.conditions), "limiting-kg")
        return
    for number, loads in enumerate(sorted(groups, key=lambda loads: bool(_own_inputs(vessel, loads[0]))), 1):
        yield Heading(f"Under the rules and inputs of: {'; '.join(load.name for load in loads)}")
        try:
            yield from _curve(page, loads, "limiting-kg" if number == 1 else f"limiting-kg-{number}")
        except OutputError:
            raise
        except HullkitError as error:
            yield f"There is no limiting KG here: {page.system.text(str(error), beside=True)}."


TOPIC = Topic("Limiting KG", _section, terms=("KG, highest", "GM, least", "Loading restrictions"), new_page=True)
