"""The loading conditions: all of them on one page, and then a page for each."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from hullkit.criteria.assess import Stability
from hullkit.criteria.levers import Levers
from hullkit.drawing.figures import panels, plain
from hullkit.errors import HullkitError, MissingInput
from hullkit.report.page import Block, Page, Topic, Verdict
from hullkit.report.table import Row, Table, named
from hullkit.report.topics.arrangement import flooding_table
from hullkit.report.topics.criteria import verdict_on
from hullkit.report.topics.gz import gz_table
from hullkit.report.topics.inputs import inputs_tables
from hullkit.report.topics.loading import weights_table
from hullkit.report.topics.stability import draw_curve, last_heel, least_peak, stability_plot, stability_table
from hullkit.statics.condition import Condition
from hullkit.statics.equilibrium import Equilibrium, equilibrium
from hullkit.statics.gz import gz_curve
from hullkit.vessel import Vessel

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PRINTED_HEELS = (0, 5, 10, 15, 20, 25, 30, 40, 50, 60, 70, 80, 90)
_WHOLE_CURVE = (0, 10, 20, 30, 45, 60, 75, 90, 105, 120, 135, 150, 180)


def rest_of(page: Page, load: Condition) -> Equilibrium:
    return equilibrium(page.hull, condition=load, water=page.vessel.water)


def stability_of(page: Page, load: Condition) -> Stability:
    return page.vessel.stability(load)


def file_stem(page: Page, condition: Condition) -> str:
    """A condition's name as part of a file name, on any system."""
    safe = "".join(c if c.isalnum() else "-" for c in condition.name).strip("-")[:40]
    unique = sum(other.name.lower() == safe.lower() for other in page.vessel.conditions) == 1 and safe == condition.name
    return safe if unique else f"{page.vessel.conditions.index(condition) + 1}_{safe}"


def _position(load: Condition, rest: Equilibrium) -> Row:
    return (
        named(rest, "draft_m draft_aft_m draft_fwd_m")
        | {"trim_by_the_stern_m": rest.draft_aft - rest.draft_fwd, "list_to_starboard_deg": rest.heel}
        | {"corrected_kg_m": load.cog[2] + load.free_surface_correction}
    )


def _line(load: Condition, rest: Equilibrium, result: Stability) -> Row:
    return (
        named(rest, "draft_aft_m draft_fwd_m")
        | {"list_deg": rest.heel, "freeboard_m": result.freeboard}
        | {"corrected_kg_m": load.cog[2] + load.free_surface_correction, "gm_m": result.levers.gm}
        | {"max_gz_m": least_peak(result)[1], "floods_at_deg": result.flooding_angle, "passed": result.passed}
    )


def _all_curves(results: dict[str, Stability]) -> Figure:
    figure, (panel,) = panels(height=3.6 + 0.09 * len(results))
    stop = max(last_heel(result.levers) for result in results.values())
    for name, result in results.items():
        levers = result.levers
        draw_curve(panel, levers, 0, min(stop, levers.heel[-1]), label=f"{plain(name[:45])}, to {levers.side}")
    panel.axhline(0, color="black", linewidth=0.8)
    panel.set(xlabel="heel, deg", ylabel="GZ, m", xlim=(0, stop))
    figure.legend(loc="outside lower center", ncols=2, fontsize=8, frameon=False)
    return figure


def _summary(page: Page) -> Iterator[Block]:
    rows, results = [], {}
    for load in page.vessel.conditions:
        row: Row = {"condition": load.name, "mass_t": load.mass / 1000}
        try:
            rest, results[load.name] = page.kept(rest_of, load), page.kept(stability_of, load)
        except HullkitError:  # its own page says why
            rows.append(row | {"passed": False})
        else:
            rows.append(row | _line(load, rest, results[load.name]))
    yield page.table(Table([{key: row.get(key) for key in max(rows, key=len)} for row in rows]), "conditions")
    yield "KG and GM allow for free surfaces, and a list is to starboard. The rest is for the worse side."
    if len(results) > 1:
        yield page.plot(_all_curves(results), "GZ for the side that governs, dotted beyond the flooding angle.")


def _levers(page: Page, load: Condition, levers: Levers) -> Iterator[Block]:
    """The file has every 5 deg, with heel and GZ positive towards the side that governs."""
    sign, stop = (1 if levers.side == "starboard" else -1), last_heel(levers)
    heel = np.arange(0.0, max(stop, 90) + 1, 5)
    curve = gz_curve(page.hull, condition=load, heel=sign * heel, water=page.vessel.water)
    table = gz_table(replace(curve, heel=heel, gz=sign * curve.gz))
    page.table(replace(table, rows=[row | {"side": levers.side} for row in table.rows]), f"gz-{file_stem(page, load)}")
    row: Row = {"heel_deg": "GZ", "unit": "m"}
    for angle, lever in zip(heel, sign * curve.gz, strict=True):
        if angle in (_PRINTED_HEELS if stop < 105 else _WHOLE_CURVE) and angle <= stop:
            row[f"{angle:g}" if levers.before_flooding(angle) == angle else f"({angle:g})"] = lever
    flooded = "; angles in brackets are beyond flooding" if any("(" in key for key in row) else ""
    yield Table([row], title=f"GZ to {levers.side}{flooded}")


def _criteria(table: Table) -> Table:
    """Without what the page has said already."""
    facts = {key: value for key, value in table.summary.items() if key not in ("heel_deg", "side", "capsized")}
    sides = {row["side"] for row in table.rows}
    if len(sides) > 1:
        return replace(table, summary=facts, title="Criteria, each to its worse side")
    rows = [{key: value for key, value in row.items() if key != "side"} for row in table.rows]
    return Table(rows, facts, title=f"Criteria, to {sides.pop()}")


def _section(page: Page, load: Condition) -> Iterator[Block]:
    vessel, stem = page.vessel, file_stem(page, load)
    page.verdicts.append(Verdict(f"Stability: {load.name}", False, "no floating position"))  # until it is found
    yield page.table(replace(weights_table(load.items, load), title="Weights"), f"weights-{stem}")
    filled = {liquid.tank.name for liquid in load.liquids if liquid.mass}
    if empty := [tank.name for tank in vessel.tanks if tank.name not in filled]:
        yield f"Empty tanks: {'; '.join(empty)}."
    rest = page.kept(rest_of, load)
    yield page.table(Table([], _position(load, rest), rest.warnings, title="At rest"))
    result = page.kept(stability_of, load)
    page.verdicts[-1] = verdict_on(f"Stability: {load.name}", result.passed, result.criteria)
    if result.starboard.opening_angles:
        yield page.table(replace(flooding_table(rest, result), title="Openings"), f"openings-{stem}")
        if result.flooding_angle is None:
            yield f"No opening goes under within {result.levers.heel[-1]:.0f} deg of heel."
    yield from inputs_tables(result.levers.arrangement)
    yield _criteria(page.table(stability_table(result), f"stability-{stem}"))
    caption = "Righting and heeling levers, with the areas that are judged. What is dotted lies beyond flooding."
    yield page.plot(stability_plot(result), caption, f"gz-{stem}")
    yield from _levers(page, load, result.levers)


def _no_conditions(page: Page) -> Iterator[Block]:
    if page.vessel.hull is None:
        raise MissingInput("add a [hull] and a [[condition]]")
    raise MissingInput("give --mass and --cog, or add a [[condition]] to a vessel file")


def topics(vessel: Vessel) -> list[Topic]:
    if not vessel.conditions:
        return [Topic("Loading conditions", _no_conditions)]
    terms = (
        "Criteria",
        "Drafts and trim",
        "Flooding angle",
        "Free-surface moments",
        "GZ",
        "Heeling moments",
        "Weights",
    )
    pages = [
        Topic(f"Condition: {load.name}", partial(_section, load=load), terms=terms, new_page=True)
        for load in vessel.conditions
    ]
    return [Topic("Loading conditions", _summary, terms=("Freeboard", "GM", "GZ"), new_page=True), *pages]
