"""Each loading condition, judged against the stability criteria."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from hullkit.criteria.assess import Stability
from hullkit.drawing.figures import panels, plain
from hullkit.errors import MissingInput
from hullkit.report.page import Block, Page, Topic, Verdict
from hullkit.report.table import Table, named
from hullkit.report.topics.criteria import criteria_rows, verdict_on
from hullkit.report.topics.gz import gz_table
from hullkit.report.topics.loading import equilibrium_table, weights_table
from hullkit.statics.condition import Condition
from hullkit.statics.equilibrium import equilibrium
from hullkit.statics.gz import gz_curve
from hullkit.vessel import Vessel

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def stability_table(result: Stability) -> Table:
    levers = result.starboard if result.governing.side == "starboard" else result.port
    angle, largest = min((side.largest() for side in (result.starboard, result.port)), key=lambda peak: peak[1])
    summary = {
        "passed": result.passed,
        "governing": result.governing.name,
        "gm_m": levers.gm,
        "max_gz_m": largest,
        "angle_of_max_gz_deg": angle,
    }
    summary |= named(result, "heel_deg capsized freeboard_m deck_edge_angle_deg flooding_angle_deg")
    return Table(criteria_rows(result.criteria), summary, result.warnings, failed=result.passed is False)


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


def _stem(page: Page, condition: Condition) -> str:
    """A condition's name as part of a file name, on any system."""
    safe = "".join(c if c.isalnum() else "-" for c in condition.name).strip("-")[:40]
    unique = sum(other.name.lower() == safe.lower() for other in page.vessel.conditions) == 1 and safe == condition.name
    return safe if unique else f"{page.vessel.conditions.index(condition) + 1}_{safe}"


def _section(page: Page, load: Condition) -> Iterator[Block]:
    vessel, stem = page.vessel, _stem(page, load)
    page.verdicts.append(Verdict(f"Stability: {load.name}", False, "no floating position"))  # until it is found
    yield page.table(replace(weights_table(load.items, load), title="Weights"), f"weights-{stem}")
    rest = equilibrium_table(equilibrium(page.hull, condition=load, water=vessel.water))
    yield page.table(replace(rest, title="At rest"))
    result = vessel.stability(load)
    page.verdicts[-1] = verdict_on(f"Stability: {load.name}", result.passed, result.criteria)
    yield page.table(replace(stability_table(result), title="Criteria"), f"stability-{stem}")
    yield page.plot(
        stability_plot(result),
        "Righting and heeling levers, with the areas that are judged.",
        f"gz-{stem}",
    )
    curve = gz_curve(page.hull, condition=load, water=vessel.water)
    yield replace(page.table(gz_table(curve), f"gz-{stem}"), title="GZ to starboard")


def _no_conditions(page: Page) -> Iterator[Block]:
    if page.vessel.hull is None:
        raise MissingInput("add a [hull] and a [[condition]]")
    raise MissingInput("give --mass and --cog, or add a [[condition]] to a vessel file")


def topics(vessel: Vessel) -> list[Topic]:
    """One for each condition."""
    found = [Topic(f"Condition: {load.name}", partial(_section, load=load)) for load in vessel.conditions]
    return found or [Topic("Loading conditions", _no_conditions)]
