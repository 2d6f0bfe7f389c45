"""Commands for hydrostatics and stability."""

from dataclasses import replace
from pathlib import Path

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
    numbers,
    opened,
    save_plot,
)
from hullkit.errors import MissingInput, unknown
from hullkit.units import TONNE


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
        draft: RANGE of the waterline's z amidships, in m. By default from keel to deck.
        trim: In degrees, by the stern.
        heel: In degrees, to starboard.
    """
    from hullkit.drawing.static_plots import hydrostatic_curves
    from hullkit.report import static_tables

    ship = opened(source, reading, afloat)
    drafts = static_tables.usual_drafts(ship.hull).tolist() if draft is None else numbers(draft, "draft")
    states = [hk.hydrostatics(ship.hull, draft=value, trim=trim, heel=heel, water=ship.water) for value in drafts]
    save_plot(plot, ship.files, lambda: hydrostatic_curves(states))
    return out.emit(static_tables.hydrostatics_table(ship.hull, states, ship.water.density), ship)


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
        draft: RANGE of drafts, in m. By default from keel to deck.
        x: RANGE of stations, in m. By default 21.
        trim: In degrees, by the stern.
        heel: In degrees, to starboard.
    """
    from hullkit.drawing.static_plots import area_curves
    from hullkit.report import static_tables

    ship = opened(source, reading)
    drafts = static_tables.usual_drafts(ship.hull) if draft is None else numbers(draft, "draft")
    result = hk.sectional_areas(ship.hull, draft=drafts, x=None if x is None else numbers(x, "x"), trim=trim, heel=heel)
    save_plot(plot, ship.files, lambda: area_curves(result))
    return out.emit(static_tables.areas_table(result), ship)


def equilibrium(
    source: str, /, *, load: Load = LOAD, out: Output = OUTPUT, afloat: Afloat = AFLOAT, reading: Reading = READING
) -> int:
    """Drafts, trim, list and GM, floating freely."""
    from hullkit.report.static_tables import equilibrium_table

    ship = opened(source, reading, afloat)
    return out.emit(
        equilibrium_table(hk.equilibrium(ship.hull, condition=ship.condition(load), water=ship.water)), ship
    )


def gz(
    source: str,
    /,
    *,
    heel: Range = "0:90:5",
    trim: float | None = None,
    load: Load = LOAD,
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
    from hullkit.drawing.static_plots import gz_plot
    from hullkit.report.static_tables import gz_table

    angles, ship = numbers(heel, "heel"), opened(source, reading, afloat)
    curve = hk.gz_curve(ship.hull, condition=ship.condition(load), heel=angles, trim=trim, water=ship.water)
    save_plot(plot, ship.files, lambda: gz_plot(curve))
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
        mass: RANGE of displacements, in tonnes.
        heel: RANGE in degrees.
        lcg: In m. By default each displacement floats level.
        trim: Hold this trim, in degrees by the stern. By default trim is free.
    """
    from hullkit.drawing.static_plots import cross_curve_plot
    from hullkit.report.static_tables import cross_curves_table

    ship = opened(source, reading, afloat)
    curves = hk.cross_curves(
        ship.hull, mass=numbers(mass, "mass", TONNE), heel=numbers(heel, "heel"), lcg=lcg, trim=trim, water=ship.water
    )
    save_plot(plot, ship.files, lambda: cross_curve_plot(curves))
    return out.emit(cross_curves_table(curves), ship)


def weights(source: str, /, *, condition: str | None = None, sheet: str | None = None, out: Output = OUTPUT) -> int:
    """The weights of a condition, or of a CSV or xlsx list, with their sum.

    Args:
        condition: A condition of the vessel file. By default its first.
        sheet: The workbook's sheet.
    """
    from hullkit.io.tables.cells import SUFFIXES
    from hullkit.io.tables.lists import read_weights
    from hullkit.report.static_tables import weights_table

    if Path(source).suffix.lower() in SUFFIXES:
        items, notes = read_weights(Path(source), sheet)
        return out.emit(replace(weights_table(items), warnings=notes), inputs=[Path(source)])
    ship = opened(source, READING)
    load = ship.vessel.condition(condition)
    return out.emit(weights_table(load.items, load), ship)


def tanks(source: str, /, *, tank: str | None = None, steps: int = 10, out: Output = OUTPUT) -> int:
    """Tank capacities, or one tank's sounding table.

    Args:
        tank: The tank to sound.
        steps: Soundings from empty to full.
    """
    from hullkit.report.static_tables import capacity_table, sounding_table

    ship = opened(source, READING)
    known = {found.name: found for found in ship.vessel.tanks}
    if not known:
        raise MissingInput(f"{source}: it has no tanks; add a [[tank]] to a vessel file")
    if tank is not None and tank not in known:
        raise unknown("tank", tank, known)
    return out.emit(capacity_table(ship.vessel.tanks) if tank is None else sounding_table(known[tank], steps), ship)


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
        rules: Any of is-code, weather, passenger and hsc, with commas. By default the vessel file's, or by the hull.
    """
    from hullkit.drawing.static_plots import stability_plot
    from hullkit.report.verdict_tables import stability_table

    ship = opened(source, reading, afloat)
    result = ship.vessel.stability(ship.condition(load), rules=rules.split(",") if rules else None)
    save_plot(plot, ship.files, lambda: stability_plot(result))
    return out.emit(stability_table(result), ship)


def limiting_kg(
    source: str,
    /,
    *,
    mass: Range,
    rules: str | None = None,
    lcg: float | None = None,
    plot: Plot = None,
    out: Output = OUTPUT,
    afloat: Afloat = AFLOAT,
    reading: Reading = READING,
) -> int:
    """The highest KG that meets the criteria, by displacement.

    Args:
        mass: RANGE of displacements, in tonnes.
        rules: As for stability.
        lcg: In m. By default each displacement floats level.
    """
    from hullkit.drawing.static_plots import limiting_kg_plot
    from hullkit.report.verdict_tables import limiting_kg_table

    ship = opened(source, reading, afloat)
    chosen, masses = rules.split(",") if rules else ship.vessel.rules, numbers(mass, "mass", TONNE)
    result = hk.limiting_kg(
        ship.hull, mass=masses, rules=chosen, arrangement=ship.vessel.arrangement, lcg=lcg, water=ship.water
    )
    save_plot(plot, ship.files, lambda: limiting_kg_plot(result))
    return out.emit(limiting_kg_table(result), ship)
