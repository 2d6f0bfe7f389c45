"""Commands for compartments and damage stability."""

from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter

import hullkit as hk
from hullkit.cli.options import (
    AFLOAT,
    LOAD,
    OUTPUT,
    READING,
    Afloat,
    Load,
    OptionalRange,
    Output,
    Plot,
    Reading,
    Source,
    numbers,
    opened,
    progress,
    save_plot,
    scaled,
)
from hullkit.errors import HullkitError, once, unknown

if TYPE_CHECKING:
    from hullkit.statics.floating import Flooded

DamageName = Annotated[
    str | None,
    Parameter(group="Load", help="Flood a [[damage]] of the vessel file, or rooms by their names, joined by +."),
]


def flooded(ship: Source, name: str | None) -> "list[Flooded]":
    """The rooms of --damage. What is doubtful about them joins the source's warnings."""
    if name is None:
        return []
    from hullkit.damage.assess import intact_tanks
    from hullkit.vessel import layout_of

    rooms = list(ship.vessel.flooded(name))
    ship.warnings = once(ship.warnings, intact_tanks(layout_of(ship.vessel), name, [room.name for room in rooms]))
    return rooms


def compartments(source: str, /, *, plot: Plot = None, out: Output = OUTPUT) -> int:
    """The rooms that can flood, with their names, volumes and permeabilities."""
    from hullkit.report.topics.compartments import compartments_plot, compartments_table

    ship = opened(source, READING, us=out.us)
    save_plot(plot, ship.files, lambda: compartments_plot(ship.vessel), ship.system)
    return out.emit(compartments_table(ship.vessel), ship)


def damage(
    source: str,
    /,
    *,
    rule: Annotated[str | None, Parameter(name=["--rule", "--rules"])] = None,
    case: Annotated[str | None, Parameter(name=["--case", "--damage"])] = None,
    load: Load = LOAD,
    plot: Plot = None,
    out: Output = OUTPUT,
    afloat: Afloat = AFLOAT,
) -> int:
    """Flood each damage case, and judge what is left.

    Args:
        rule: Generate its cases too, and judge by it: hsc, hsc-monohull, marpol, load-lines-a, load-lines-b60 or
            load-lines-b100. By default the vessel file's.
        case: Show each criterion of this one case, or of these rooms, joined by +.
    """
    from hullkit.report.topics.damage import case_plot, case_table, damage_plot, damage_table

    ship = opened(source, READING, afloat, us=out.us)
    if case is not None:
        result = ship.vessel.damage(ship.condition(load), rule=rule, cases=[case])
        save_plot(plot, ship.files, lambda: case_plot(result.worst), ship.system)
        return out.emit(replace(case_table(result.worst), warnings=result.warnings), ship)
    with progress() as show:
        result = ship.vessel.damage(
            ship.condition(load), rule=rule, progress=lambda *at: show(*at) if at[2] > 50 else None
        )
    save_plot(plot, ship.files, lambda: damage_plot(result), ship.system)
    return out.emit(damage_table(result), ship)


def subdivision(
    source: str, /, *, by: str = "zones", plot: Plot = None, out: Output = OUTPUT, afloat: Afloat = AFLOAT
) -> int:
    """The attained subdivision index of SOLAS 2020.

    Args:
        by: What a row is: zones (their number), draft, or case, with its p, r, v and s.
    """
    from hullkit.report.topics.subdivision import ROWS, subdivision_plot, subdivision_table

    if by not in ROWS:
        raise unknown("--by", by, ROWS)
    ship = opened(source, READING, afloat, us=out.us)
    with progress() as show:
        result = ship.vessel.subdivision(progress=show)
    save_plot(plot, ship.files, lambda: subdivision_plot(result), ship.system)
    return out.emit(subdivision_table(result, by), ship)


def _level_load(ship: Source) -> "hk.Condition":
    from hullkit.damage.ship import afloat_at
    from hullkit.geometry.transform import design_draft
    from hullkit.statics.condition import as_condition

    state = afloat_at(ship.hull, design_draft(ship.hull), ship.water)
    return as_condition(state.displacement, (state.lcb, state.tcb, state.draft), None)


def _bulkheads(vessel: "hk.Vessel", load: "hk.Condition") -> list[float]:
    from hullkit.damage.holes import main_bulkheads
    from hullkit.vessel import ship_to_damage

    if not vessel.watertight.divided:
        return []
    zones = ship_to_damage(vessel, load).zones
    return [zones.limits[limit] for limit in main_bulkheads(zones, zones.beam)[1:-1]]


def floodable_length(
    source: str,
    /,
    *,
    x: OptionalRange = None,
    permeability: float = 0.95,
    deck: float | None = None,
    draft: float | None = None,
    load: Load = LOAD,
    plot: Plot = None,
    out: Output = OUTPUT,
    afloat: Afloat = AFLOAT,
    reading: Reading = READING,
) -> int:
    """The longest room, centred at each x, that leaves the margin line dry.

    Args:
        x: RANGE of the room's middle, in m or ft. By default 41 places.
        permeability: The share of the room that water can fill.
        deck: The bulkhead deck's height, in m or ft, if it is not the hull's top.
        draft: In place of a load: level at this draft, with G at the waterline.
    """
    from hullkit.report.topics.subdivision import floodable_plot, floodable_table

    if draft is not None and load != LOAD:
        raise HullkitError("give either --draft or a load")
    ship = opened(source, reading, afloat, draft, us=out.us)
    vessel, unit = ship.vessel, ship.system.length
    loaded = draft is None and (load != LOAD or vessel.conditions)
    weights = ship.condition(load) if loaded else _level_load(ship)
    result = hk.floodable_length(
        ship.hull,
        x=None if x is None else numbers(x, "x", unit),
        permeability=permeability,
        condition=weights,
        deck=(vessel.arrangement.deck_edge or None) if deck is None else scaled(deck, unit),
        water=ship.water,
    )
    save_plot(plot, ship.files, lambda: floodable_plot(result, _bulkheads(vessel, weights)), ship.system)
    return out.emit(floodable_table(result), ship)
