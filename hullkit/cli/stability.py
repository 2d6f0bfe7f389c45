"""Commands for righting levers and criteria."""

import hullkit as hk
from hullkit.cli.damage import DamageName, flooded
from hullkit.cli.options import (
    AFLOAT,
    LOAD,
    OUTPUT,
    READING,
    Afloat,
    Load,
    Output,
    Plot,
    Range,
    Reading,
    numbers,
    opened,
    save_plot,
    scaled,
)
from hullkit.cli.waves import CALM, Sea


def gz(
    source: str,
    /,
    *,
    heel: Range = "0:90:5",
    trim: float | None = None,
    load: Load = LOAD,
    damage: DamageName = None,
    sea: Sea = CALM,
    plot: Plot = None,
    out: Output = OUTPUT,
    afloat: Afloat = AFLOAT,
    reading: Reading = READING,
) -> int:
    """The righting lever curve.

    Args:
        heel: RANGE in degrees to starboard, from -180 to 180.
        trim: Hold this trim, in degrees by the stern. By default trim is free.
    """
    from hullkit.report.topics.gz import gz_plot, gz_table

    angles, ship = numbers(heel, "heel"), opened(source, reading, afloat, us=out.us)
    curve = hk.gz_curve(
        ship.hull,
        condition=ship.condition(load),
        heel=angles,
        trim=trim,
        flooded=flooded(ship, damage),
        water=ship.water,
        wave=sea.wave(ship.system),
    )
    save_plot(plot, ship.files, lambda: gz_plot(curve), ship.system)
    return out.emit(gz_table(curve), ship)


def kn(
    source: str,
    /,
    *,
    mass: Range,
    heel: Range = "10:90:10",
    lcg: float | None = None,
    trim: float | None = None,
    plot: Plot = None,
    out: Output = OUTPUT,
    afloat: Afloat = AFLOAT,
    reading: Reading = READING,
) -> int:
    """Cross curves of stability.

    Args:
        mass: RANGE of displacements, in tonnes or long tons.
        heel: RANGE in degrees.
        lcg: In m or ft. By default each displacement floats level.
        trim: Hold this trim, in degrees by the stern. By default trim is free.
    """
    from hullkit.report.topics.gz import cross_curve_plot, cross_curves_table

    ship = opened(source, reading, afloat, us=out.us)
    masses, lcg = numbers(mass, "mass", ship.system.mass), scaled(lcg, ship.system.length)
    curves = hk.cross_curves(ship.hull, mass=masses, heel=numbers(heel, "heel"), lcg=lcg, trim=trim, water=ship.water)
    save_plot(plot, ship.files, lambda: cross_curve_plot(curves), ship.system)
    return out.emit(cross_curves_table(curves), ship)


def stability(
    source: str,
    /,
    *,
    rules: str | None = None,
    load: Load = LOAD,
    plot: Plot = None,
    out: Output = OUTPUT,
    afloat: Afloat = AFLOAT,
    reading: Reading = READING,
) -> int:
    """Judge a condition against stability criteria.

    Args:
        rules: Any of is-code, weather, passenger, hsc, hsc-monohull, fishing, pontoon, wide, towing, lifting,
            lifting-alternative, grain, cfr-170.170, cfr-170.173 and iso-12217-2, with commas. By default the vessel
            file's, or by the hull.
    """
    from hullkit.report.topics.stability import stability_plot, stability_table

    ship = opened(source, reading, afloat, us=out.us)
    result = ship.vessel.stability(ship.condition(load), rules=rules.split(",") if rules else None)
    save_plot(plot, ship.files, lambda: stability_plot(result), ship.system)
    return out.emit(stability_table(result), ship)


def limiting_kg(
    source: str,
    /,
    *,
    mass: Range,
    rules: str | None = None,
    condition: str | None = None,
    lcg: float | None = None,
    plot: Plot = None,
    out: Output = OUTPUT,
    afloat: Afloat = AFLOAT,
    reading: Reading = READING,
) -> int:
    """The highest KG that meets the criteria, by displacement.

    Args:
        mass: RANGE of displacements, in tonnes or long tons.
        rules: As for stability.
        condition: Use this condition's own rules and their inputs, such as its lift or its grain.
        lcg: In m or ft. By default each displacement floats level.
    """
    from hullkit.report.topics.limiting_kg import limiting_kg_plot, limiting_kg_table
    from hullkit.vessel import judged_by

    ship = opened(source, reading, afloat, us=out.us)
    own, arrangement = judged_by(ship.vessel, ship.vessel.condition(condition) if condition else None)
    chosen, masses = rules.split(",") if rules else own, numbers(mass, "mass", ship.system.mass)
    lcg = scaled(lcg, ship.system.length)
    result = hk.limiting_kg(ship.hull, mass=masses, rules=chosen, arrangement=arrangement, lcg=lcg, water=ship.water)
    save_plot(plot, ship.files, lambda: limiting_kg_plot(result), ship.system)
    return out.emit(limiting_kg_table(result), ship)
