"""The inclining test."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from hullkit.drawing.figures import panels
from hullkit.errors import MissingInput, located
from hullkit.report.page import Block, Page, Topic
from hullkit.report.table import Row, Table, named
from hullkit.report.topics.particulars import stated_lightship
from hullkit.statics.inclining import Inclining, incline
from hullkit.statics.weights import Weight
from hullkit.units import TONNE
from hullkit.vessel import Vessel, hull_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _differences(result: Inclining, stated: Weight | None) -> list[str]:
    """By more than a test can be wrong: 1 % in mass, 0.2 % of the length in LCG, 0.5 % of the beam in KG."""
    if stated is None:
        return []
    afloat = result.afloat
    if (
        abs(stated.mass - result.mass) <= 0.01 * result.mass
        and abs(stated.cog[0] - result.cog[0]) <= 0.002 * afloat.lwl
        and abs(stated.cog[2] - result.kg) <= 0.005 * afloat.bwl
    ):
        return []
    found, used = (
        f"{ship.mass / TONNE:.5g} t at x {ship.cog[0]:.3f}, z {ship.cog[2]:.3f} m" for ship in (result, stated)
    )
    return [f"the inclining test gives a lightship of {found}, but the conditions use {used}; correct the weights"]


def inclined(vessel: Vessel) -> Inclining:
    if vessel.inclining is None:
        raise MissingInput("add an [inclining] table to a vessel file, with drafts_m and readings")
    with located("inclining"):
        result = incline(hull_of(vessel), **{"water": vessel.water, **vessel.inclining})
    return replace(result, warnings=(*result.warnings, *_differences(result, stated_lightship(vessel))))


def _tangents(result: Inclining) -> np.ndarray:
    return np.tan(np.radians(result.heel))


def inclining_table(result: Inclining) -> Table:
    rows = [
        {"reading": i} | named(result, "moment_tm heel_deg", i) | {"tangent": tangent} | named(result, "residual_tm", i)
        for i, tangent in enumerate(_tangents(result))
    ]
    afloat = result.afloat
    summary = named(result, "mass_t") | dict(zip(("lcg_m", "tcg_m", "kg_m"), result.cog, strict=True))
    summary |= named(result, "kg_error_m classical_kg_m")
    summary |= {"inclined_mass_t": afloat.displacement / TONNE, "inclined_kg_m": result.inclined_cog[2]}
    summary |= {"inclined_gm_m": result.gm} | named(result, "classical_gm_m free_surface_correction_m")
    summary |= named(afloat, "draft_m trim_deg") | {"initial_heel_deg": afloat.heel}
    return Table(rows, summary, result.warnings)


def inclining_plot(result: Inclining) -> Figure:
    """The readings with the classical straight line, and how far each is from the two fits."""
    figure, (left, right) = panels(columns=2)
    tangent, moment = _tangents(result), result.moment / TONNE
    straight = np.polyval(np.polyfit(tangent, moment, 1), tangent)
    order = tangent.argsort()
    left.plot(tangent[order], straight[order], color="C1", linewidth=1, label="classical straight line")
    left.plot(tangent, moment, "o", color="black", markersize=4, label="readings")
    for place in dict.fromkeys(moment.round(9).tolist()):
        same = np.flatnonzero(moment.round(9) == place)
        numbers = ", ".join(map(str, same))
        left.annotate(numbers, (tangent[same[0]], place), xytext=(6, -8), textcoords="offset points", fontsize=8)
    left.set(xlabel="tangent of the heel", ylabel="moment to starboard, t m")
    left.margins(0.08)
    right.axhline(0, color="black", linewidth=0.8)
    right.plot(tangent, moment - straight, "x", color="C1", label="from the straight line")
    right.plot(tangent, result.residual / TONNE, "o", color="C0", markersize=4, label="from the hull's own levers")
    right.set(xlabel="tangent of the heel", ylabel="moment left over, t m")
    figure.legend(loc="outside lower center", ncols=4, fontsize=8, frameon=False)
    return figure


def _records(test: Mapping[str, Any], density: float) -> Iterator[Table]:
    """What was measured, so that a reader can work the test again."""
    marks = [
        dict(zip(("x_m", "y_m", "z_m") if len(at) == 3 else ("x_m", "z_m"), at, strict=True)) for at in test["drafts"]
    ]
    pendulums = {f"pendulum_{number}_m": float(length) for number, length in enumerate(test.get("pendulums", ()), 1)}
    yield Table(marks, {"water_density_kg_m3": density} | pendulums, title="Draft marks")
    readings: list[Row] = [{"moment_tm": float(moment) / TONNE} for moment in test["moments"]]
    for row, heel in zip(readings, test.get("heels", ()), strict=False):
        row["heel_deg"] = float(heel)
    for row, swings in zip(readings, test.get("deflections", ()), strict=False):
        row |= {f"deflection_{number}_mm": 1000.0 * swing for number, swing in enumerate(swings, 1)}
    yield Table(readings, title="Readings, from the start")
    liquids = [Weight(name=held.tank.name, mass=held.mass, cog=held.cog) for held in test.get("liquids", ())]
    changes = {"liquid, taken off": liquids, "taken off": test.get("remove", ()), "put on": test.get("add", ())}
    rows = [
        {"name": item.name, "change": change, "mass_t": item.mass / TONNE}
        | dict(zip(("lcg_m", "tcg_m", "vcg_m"), item.cog, strict=True))
        for change, items in changes.items()
        for item in items
    ]
    if rows:
        yield Table(rows, title="From the ship as inclined to the lightship")


def _section(page: Page) -> Iterator[Block]:
    result, test = inclined(page.vessel), page.vessel.inclining or {}
    yield from _records(test, test.get("water", page.vessel.water).density)
    yield "The mass, LCG, TCG and KG are the lightship's. The conditions use the weights that the vessel file gives."
    yield page.table(inclining_table(result), "inclining")
    yield page.plot(
        inclining_plot(result), "The inclining test's readings, by their numbers, and what the fits leave over."
    )


TOPIC = Topic("Inclining test", _section)
