"""Commands that measure the hull at given drafts."""

import hullkit as hk
from hullkit.cli.options import (
    AFLOAT,
    OUTPUT,
    READING,
    Afloat,
    OptionalRange,
    Output,
    Plot,
    Reading,
    numbers,
    opened,
    save_plot,
)


def hydrostatics(
    source: str,
    /,
    *,
    draft: OptionalRange = None,
    trim: float = 0.0,
    heel: float = 0.0,
    plot: Plot = None,
    out: Output = OUTPUT,
    afloat: Afloat = AFLOAT,
    reading: Reading = READING,
) -> int:
    """The hydrostatic table.

    Args:
        draft: RANGE of the waterline's z amidships, in m or ft. By default from keel to deck.
        trim: In degrees, by the stern.
        heel: In degrees, to starboard.
    """
    from hullkit.report.topics.hydrostatics import hydrostatic_curves, hydrostatics_table, usual_drafts

    ship = opened(source, reading, afloat, us=out.us)
    unit = ship.system.length
    drafts = usual_drafts(ship.hull, unit).tolist() if draft is None else numbers(draft, "draft", unit)
    states = [hk.hydrostatics(ship.hull, draft=value, trim=trim, heel=heel, water=ship.water) for value in drafts]
    save_plot(plot, ship.files, lambda: hydrostatic_curves(states), ship.system)
    return out.emit(hydrostatics_table(ship.hull, states, ship.water.density), ship)


def areas(
    source: str,
    /,
    *,
    draft: OptionalRange = None,
    x: OptionalRange = None,
    trim: float = 0.0,
    heel: float = 0.0,
    plot: Plot = None,
    out: Output = OUTPUT,
    reading: Reading = READING,
) -> int:
    """Sectional areas and Bonjean curves.

    Args:
        draft: RANGE of drafts, in m or ft. By default from keel to deck.
        x: RANGE of stations, in m or ft. By default 21.
        trim: In degrees, by the stern.
        heel: In degrees, to starboard.
    """
    from hullkit.report.topics.hydrostatics import area_curves, areas_table, usual_drafts

    ship = opened(source, reading, us=out.us)
    unit = ship.system.length
    drafts = usual_drafts(ship.hull, unit) if draft is None else numbers(draft, "draft", unit)
    stations = None if x is None else numbers(x, "x", unit)
    result = hk.sectional_areas(ship.hull, draft=drafts, x=stations, trim=trim, heel=heel)
    save_plot(plot, ship.files, lambda: area_curves(result), ship.system)
    return out.emit(areas_table(result), ship)
