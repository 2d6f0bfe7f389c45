"""The inclining test."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from hullkit.drawing.figures import panels
from hullkit.errors import MissingInput, located
from hullkit.report.page import Block, Page, Topic
from hullkit.report.table import Table, named
from hullkit.statics.inclining import Inclining, incline
from hullkit.units import TONNE
from hullkit.vessel import Vessel, hull_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def inclined(vessel: Vessel) -> Inclining:
    if vessel.inclining is None:
        raise MissingInput("add an [inclining] table to a vessel file, with drafts_m and readings")
    with located("inclining"):
        return incline(hull_of(vessel), **{"water": vessel.water, **vessel.inclining})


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


def _section(page: Page) -> Iterator[Block]:
    result = inclined(page.vessel)
    yield "The mass, LCG, TCG and KG are the lightship's. The conditions use the weights that the vessel file gives."
    yield page.table(inclining_table(result), "inclining")
    yield page.plot(
        inclining_plot(result), "The inclining test's readings, by their numbers, and what the fits leave over."
    )


TOPIC = Topic("Inclining test", _section)
