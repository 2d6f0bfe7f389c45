"""One condition worked by hand from the booklet's own tables, beside the computed answer."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from hullkit.errors import HullkitError, MissingInput
from hullkit.report.page import Block, Page, Topic
from hullkit.report.table import Row, Table
from hullkit.report.topics.conditions import rest_of, stability_of
from hullkit.report.topics.gz import cross_curves_of
from hullkit.report.topics.hydrostatics import states_of
from hullkit.report.topics.limiting_kg import limits_of, peers
from hullkit.statics.condition import Condition
from hullkit.vessel import Vessel

_HEEL = 30


def _read_off(mass: float, masses: Sequence[float], values: Sequence[float | None]) -> float | None:
    """Between two rows of a table. None beyond its ends, or beside a row that has no value."""
    found = float(np.interp(mass, masses, np.array(values, float), left=math.nan, right=math.nan))
    return None if math.isnan(found) else found


def _step(name: str, how: str, value: float | None, unit: str = "m", computed: float | None = None) -> Row:
    return {"quantity": name, "from": how, "by_hand": value, "computed": computed, "unit": unit}


def _limit(page: Page, load: Condition) -> float | None:
    try:
        limits = page.kept(limits_of, peers(page.vessel, load)[0]).limits
    except HullkitError:  # the limiting KG's own section says why
        return None
    return _read_off(load.mass, [row.mass for row in limits], [row.kg for row in limits])


def _steps(page: Page, load: Condition) -> list[Row]:
    rest, levers = page.kept(rest_of, load), page.kept(stability_of, load).levers
    states, curves = [state for state in page.kept(states_of) if state.hulls], page.kept(cross_curves_of)
    masses = [state.displacement for state in states]
    if not masses or not masses[0] <= load.mass <= masses[-1]:
        raise MissingInput(f"the condition '{load.name}' lies beyond the hydrostatic table, which stops at the deck")
    draft, km, lcb, mct = (
        float(np.interp(load.mass, masses, [getattr(state, name) for state in states]))
        for name in ("draft", "kmt", "lcb", "mct")
    )
    limit = _limit(page, load)
    kn = _read_off(load.mass, curves.mass.tolist(), curves.kn[:, curves.heel == _HEEL].ravel().tolist())
    lcg, tcg, solid = load.cog
    kg, trim = solid + load.free_surface_correction, load.mass * (lcb - lcg) / (100 * mct)
    towards = -tcg if levers.side == "starboard" else tcg
    gz = None if kn is None else kn - kg * math.sin(math.radians(_HEEL)) - towards * math.cos(math.radians(_HEEL))
    per_unit, table = 12 if page.system.us else 100, "the hydrostatic table, at this displacement"
    return [
        _step("displacement", "the sum of the masses", load.mass / 1000, "t"),
        _step("LCG", "the sum of mass x LCG, over the displacement", lcg),
        _step(f"TCG, towards {levers.side}", "the sum of mass x TCG, over the displacement", towards),
        _step("KG", "the sum of mass x VCG, over the displacement", solid),
        _step(
            "free-surface moment", "the sum for the slack tanks", load.free_surface_correction * load.mass / 1000, "t m"
        ),
        _step("corrected KG", "KG + free-surface moment / displacement", kg),
        _step("highest KG", "the limiting KG for its rules, at this displacement", limit),
        _step("to spare", "highest KG - corrected KG; it must not be negative", None if limit is None else limit - kg),
        _step("draft", table, draft, computed=rest.draft),
        _step("KMt", table, km),
        _step("GM", "KMt - corrected KG", km - kg, computed=levers.gm),
        _step("LCB", table, lcb),
        _step("MCT", table, mct / 1000, "t m/cm"),
        _step(
            "trim by the stern",
            f"displacement x (LCB - LCG) / ({per_unit} MCT)",
            trim,
            computed=rest.draft_aft - rest.draft_fwd,
        ),
        _step(f"KN at {_HEEL} deg", "the cross curves, at this displacement", kn),
        _step(f"GZ at {_HEEL} deg", "KN - corrected KG sin(heel) - TCG cos(heel)", gz, computed=levers.gz(_HEEL)),
    ]


def _floats(page: Page, load: Condition) -> bool:
    try:
        page.kept(stability_of, load)
        return not page.kept(rest_of, load).capsized
    except HullkitError:
        return False


def _section(page: Page) -> Iterator[Block]:
    vessel = page.vessel
    load = next((load for load in vessel.conditions if _floats(page, load)), None)
    if load is None:
        raise MissingInput("it needs a condition that floats upright")
    steps = _steps(page, load)
    yield f"The condition '{load.name}', from its weights and this booklet's tables, read in proportion between rows."
    yield Table(steps)
    yield "The computed figures differ a little, because they follow the hull's own shape at her real trim."


def topics(vessel: Vessel) -> list[Topic]:
    topic = Topic("Worked example", _section, terms=("Other loads, working out",), new_page=True)
    return [topic] if vessel.conditions and vessel.hull else []
