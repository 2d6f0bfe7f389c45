"""Commands for longitudinal strength, and for a passing wave."""

from dataclasses import replace
from typing import Any, Literal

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
    Range,
    Reading,
    Source,
    numbers,
    opened,
    save_plot,
)
from hullkit.cli.waves import CALM, SWELL, Sea, Swell
from hullkit.errors import located


def _arguments(ship: Source, load: Load, x: str | None, rules: str | None) -> dict[str, Any]:
    condition, girder = ship.condition(load), ship.vessel.girder or hk.Girder()
    given = {"condition": condition} if load.mass is None else {"mass": condition.mass, "cog": condition.cog}
    return given | {
        "x": None if x is None else numbers(x, "x", ship.system.length),
        "girder": replace(girder, rules=rules or girder.rules),
        "structure": ship.vessel.structure,
        "water": ship.water,
    }


def strength(
    source: str,
    /,
    *,
    x: OptionalRange = None,
    rules: str | None = None,
    criteria: bool = False,
    load: Load = LOAD,
    sea: Sea = CALM,
    plot: Plot = None,
    out: Output = OUTPUT,
    afloat: Afloat = AFLOAT,
    reading: Reading = READING,
) -> int:
    """Shear force and bending moment along the ship, against their limits.

    Args:
        x: RANGE of stations, in m or ft. By default every twentieth of the length, the loads' ends and the peaks.
        rules: iacs judges still water by UR S11 and S7, where the vessel file gives no limit.
        criteria: A row for each limit, in place of the stations.
    """
    from hullkit.report.topics.strength import limits_table, strength_plot, strength_table

    ship = opened(source, reading, afloat, us=out.us)
    wave, given = sea.wave(ship.system), _arguments(ship, load, x, rules)
    with located(source):
        result = hk.strength_curves(ship.hull, wave=wave, **given)
    save_plot(plot, ship.files, lambda: strength_plot(result, ship.condition(load).name), ship.system)
    return out.emit(limits_table(result.criteria, result.warnings) if criteria else strength_table(result), ship)


def envelope(
    source: str,
    /,
    *,
    by: Literal["crest", "heel", "x"] = "crest",
    crest: OptionalRange = None,
    heel: Range = "0:60:5",
    x: OptionalRange = None,
    load: Load = LOAD,
    swell: Swell = SWELL,
    plot: Plot = None,
    out: Output = OUTPUT,
    afloat: Afloat = AFLOAT,
    reading: Reading = READING,
) -> int:
    """GM, GZ, shear force and bending moment as the crest of a wave passes.

    Args:
        by: A row for each crest; or the least and greatest GZ at each heel, or shear and moment at each x.
        crest: RANGE of its x, in m or ft. By default one wave length, with the places of the extremes.
        heel: RANGE in degrees to starboard.
        x: RANGE of stations, in m or ft.
    """
    from hullkit.report.topics.envelope import envelope_plot, envelope_table

    ship = opened(source, reading, afloat, us=out.us)
    result = hk.wave_envelope(
        ship.hull,
        wave=swell.passing(ship.system),
        crest=None if crest is None else numbers(crest, "crest", ship.system.length),
        heel=numbers(heel, "heel"),
        **_arguments(ship, load, x, None),
    )
    save_plot(plot, ship.files, lambda: envelope_plot(result, ship.condition(load).name), ship.system)
    return out.emit(envelope_table(result, by), ship)
