"""Calm-water resistance."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from hullkit._arrays import Array, multiples, round_step
from hullkit.drawing.figures import panels
from hullkit.errors import HullkitError, MissingInput, once
from hullkit.report.page import Block, Page, Topic
from hullkit.report.table import Row, Table, named
from hullkit.resistance.curve import METHODS
from hullkit.resistance.result import Resistance
from hullkit.units import GRAVITY, KNOT
from hullkit.vessel import afloat

if TYPE_CHECKING:
    from matplotlib.figure import Figure


_FORM = "lwl_m beam_m draft_m draft_aft_m draft_fwd_m volume_m3 wetted_area_m2"
_DISPLACEMENT = "cm cwp lcb_pct_fwd half_entrance_deg bulb_area_m2 bulb_height_m transom_area_m2 appendage_area_m2"
_PLANING = "chine_beam_m deadrise_deg deadrise_amidships_deg planing_area_m2 planing_length_m lcg_m vcg_m"


def usual_speeds(service: float) -> Array:
    """Round speeds from about half the service speed to a little over it, in m/s."""
    knots = service / KNOT
    return np.union1d(multiples(0.5 * knots, 1.14 * knots, round_step(0.64 * knots, 12)), [round(knots, 9)]) * KNOT


def report_speeds(page: Page) -> Array:
    if page.vessel.speed:
        return usual_speeds(page.vessel.speed)
    return usual_speeds(0.25 * float(np.sqrt(GRAVITY * afloat(page.vessel, None)[1].lwl)))


def _inputs(result: Resistance) -> Row:
    p = result.particulars
    shown = named(p, _FORM) | {"cb": p.block}
    if METHODS[result.method].planing:
        return shown | named(p, _PLANING)
    shown |= {"cp": p.prismatic} if p.cm or p.cp else {}
    basis = {"hulls": p.hulls, "inputs_refer_to": "one hull"} if p.hulls > 1 else {}
    return basis | shown | named(p, _DISPLACEMENT) | {"form_factor": result.form_factor}


def resistance_table(results: Sequence[Resistance]) -> Table:
    """The first method in full, and the totals of any others beside it."""
    first, *others = results
    extras = [
        key
        for key in ("trim_deg", "porpoising_trim_deg", "wake", "thrust_deduction", "rotative_efficiency")
        if named(first, key)[key] is not None
    ]
    rows = [
        named(first, "speed_kn", i)
        | {"froude": speed / math.sqrt(GRAVITY * first.particulars.lwl)}
        | {f"{name}_kN": force[i] / 1000 for name, force in first.components.items()}
        | named(first, " ".join(["total_kN effective_power_kW", *extras]), i)
        | {f"total_{other.method.replace('-', '_')}_kN": other.total[i] / 1000 for other in others}
        for i, speed in enumerate(first.speed)
    ]
    return Table(rows, named(first, "method reason") | _inputs(first), once(*(result.warnings for result in results)))


def resistance_plot(results: Sequence[Resistance]) -> Figure:
    """One result shows its components; several are compared by their totals."""
    figure, (force, power) = panels(2)
    for result in results:
        style = {"color": "black"} if len(results) == 1 else {}
        force.plot(result.speed / KNOT, result.total / 1000, ".-", label=f"total, {result.method}", **style)
        power.plot(result.speed / KNOT, result.effective_power / 1000, ".-", **style)
    if len(results) == 1:
        for name, values in results[0].components.items():
            force.plot(results[0].speed / KNOT, values / 1000, linewidth=1, label=name)
    force.set(xlabel="speed, kn", ylabel="resistance, kN")
    power.set(xlabel="speed, kn", ylabel="effective power, kW", ylim=(0, None))
    force.legend(fontsize=8)
    return figure


def _section(page: Page) -> Iterator[Block]:
    try:
        result = page.vessel.resistance(report_speeds(page))
    except HullkitError as error:
        if page.vessel.speed or isinstance(error, MissingInput):
            raise
        raise MissingInput(f"no speed is given, and {error}") from None  # nobody asked for it: a barge, say
    where = f"in the condition '{page.vessel.conditions[0].name}'" if page.vessel.conditions else "at the design draft"
    yield page.plot(resistance_plot([result]), f"Calm-water resistance {where}.", "resistance")
    table = page.table(resistance_table([result]), "resistance")
    yield replace(
        table,
        rows=[
            {k: v for k, v in row.items() if k not in ("wake", "thrust_deduction", "rotative_efficiency")}
            for row in table.rows
        ],
    )


TOPIC = Topic(
    "Resistance",
    _section,
    (
        "Resistance comes from the empirical or thin-ship method named with it. Such estimates are commonly 10 % "
        "off a model test, and more outside their range.",
    ),
    terms=("Resistance",),
)
