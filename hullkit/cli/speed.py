"""Commands for resistance, power and manoeuvring."""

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
    Reading,
    Source,
    numbers,
    opened,
    save_plot,
)
from hullkit.errors import HullkitError
from hullkit.units import KNOT


def _speeds(text: str | None, vessel: "hk.Vessel") -> list[float]:
    from hullkit.report.speed_tables import usual_speeds
    from hullkit.vessel import service_speed

    return usual_speeds(service_speed(vessel)).tolist() if text is None else numbers(text, "speed", KNOT)


def _loaded(ship: Source, load: Load) -> "hk.Condition | None":
    return None if load == LOAD else ship.condition(load)


def resistance(
    source: str,
    /,
    *,
    speed: OptionalRange = None,
    method: str | None = None,
    draft: float | None = None,
    form_factor: str | None = None,
    whisker_spray: bool = False,
    air_drag: bool = False,
    hump: float | None = None,
    load: Load = LOAD,
    plot: Plot = None,
    out: Output = OUTPUT,
    afloat: Afloat = AFLOAT,
    reading: Reading = READING,
) -> int:
    """Resistance and effective power, with the inputs measured from the hull.

    Args:
        speed: RANGE in knots. By default around the service speed.
        method: auto, holtrop, holtrop-1982, jelsa, savitsky, radojcic or michell. Several, with commas, are compared.
        draft: Float level at this draft, instead of in a condition.
        form_factor: A measured 1 + k, or jelsa.
        whisker_spray: Add it to savitsky.
        air_drag: Add it to savitsky.
        hump: The share of Blount and Fox's hump factor to add to savitsky, such as 1 or 0.5.
    """
    from hullkit.drawing.speed_plots import resistance_plot
    from hullkit.report.speed_tables import resistance_table

    if draft is not None and load != LOAD:
        raise HullkitError("give either --draft or a load, not both")
    ship = opened(source, reading, afloat, draft)
    vessel = ship.vessel
    extras = {"whisker_spray": whisker_spray or None, "air_drag": air_drag or None, "hump": hump}
    planing = replace(vessel.planing, **{name: value for name, value in extras.items() if value is not None})  # type: ignore[arg-type]
    factor = (
        {"form_factor": form_factor if form_factor == "jelsa" else numbers(form_factor, "form-factor")[0]}
        if form_factor
        else {}
    )
    vessel = replace(
        vessel,
        planing=planing,
        particulars={**vessel.particulars, **factor},
        conditions=vessel.conditions if draft is None else (),
        tanks=(),
    )
    methods = method.split(",") if method else [vessel.resistance_method]
    results = [vessel.resistance(_speeds(speed, vessel), _loaded(ship, load), method=name) for name in methods]
    save_plot(plot, ship.files, lambda: resistance_plot(results))
    return out.emit(resistance_table(results), ship)


def prohaska(
    runs: Path,
    /,
    *,
    length: float,
    wetted_area: float,
    tank_temperature: float = 15.0,
    froude: tuple[float, float] = (0.10, 0.22),
    scale: float | None = None,
    exponent: int = 4,
    allowance: float = 0.0,
    sheet: str | None = None,
    plot: Plot = None,
    out: Output = OUTPUT,
    afloat: Afloat = AFLOAT,
) -> int:
    """The form factor from towing-tank runs, and with --scale the ship's resistance.

    Args:
        runs: A table with the columns speed_m_s and resistance_N.
        length: The model's waterline length, in m.
        wetted_area: The model's, in m2.
        tank_temperature: Of the tank's fresh water, in C. The Water options are for the ship.
        froude: The lowest and highest Froude numbers to fit.
        scale: Ship length over model length.
        exponent: The fit whose form factor ITTC-78 uses: 4, 5 or 6.
        allowance: Added to the ship's CT by ITTC-57.
        sheet: The workbook's sheet.
    """
    from hullkit.drawing.speed_plots import prohaska_plot
    from hullkit.errors import between, located
    from hullkit.report.speed_tables import extrapolation_table, prohaska_table

    between(4, 6, exponent=exponent)
    speeds, forces = hk.load_runs(runs, sheet=sheet)
    test = hk.ModelTest(
        speed=speeds,
        resistance=forces,
        length=length,
        wetted_area=wetted_area,
        water=hk.Water.at(tank_temperature, salt=False),
    )
    with located(runs):
        fits = [hk.prohaska(test, exponent=n, froude=froude) for n in (4, 5, 6)]
    save_plot(plot, [runs], lambda: prohaska_plot(fits))
    if scale is None:
        return out.emit(prohaska_table(fits), inputs=[runs])
    ship = hk.extrapolate(
        test, scale=scale, k=fits[exponent - 4].k, allowance=allowance, water=afloat.water(hk.Water())
    )
    return out.emit(extrapolation_table(ship, fits, fits[exponent - 4]), inputs=[runs])


def power(
    source: str,
    /,
    *,
    speed: OptionalRange = None,
    method: str | None = None,
    engine: float | None = None,
    load: Load = LOAD,
    plot: Plot = None,
    out: Output = OUTPUT,
    afloat: Afloat = AFLOAT,
) -> int:
    """The propeller, brake power and rpm, and the engine that is needed.

    Args:
        speed: RANGE in knots. By default around the service speed.
        method: The resistance method.
        engine: Also find the speeds that engines of this MCR each reach, in kW.
    """
    from hullkit.drawing.speed_plots import power_plot
    from hullkit.report.speed_tables import power_table

    ship = opened(source, READING, afloat)
    vessel, condition = ship.vessel, _loaded(ship, load)
    result = vessel.power(_speeds(speed, vessel), condition, method=method)
    reached, plant = {}, vessel.propulsion
    if engine is not None and plant:
        vessel, full = (
            vessel if vessel.speed else replace(vessel, speed=result.design_speed),
            1000 * engine * plant.screws,
        )
        powers = {
            "speed_at_mcr_kn": full,
            "speed_in_service_kn": full * (1 - plant.engine_margin) / (1 + plant.sea_margin),
        }
        reached = {key: vessel.speed_at(value, condition, method=method) / KNOT for key, value in powers.items()}
        there = vessel.power([value * KNOT for value in reached.values()], condition, method=method)
        result = replace(result, warnings=(*result.warnings, *there.warnings))
    save_plot(plot, ship.files, lambda: power_plot(result))
    return out.emit(power_table(result, reached), ship)


def propeller(
    *,
    advance_speed: float,
    shaft_depth: float,
    thrust: float | None = None,
    power: float | None = None,
    max_diameter: float | None = None,
    rpm: float | None = None,
    blades: int = 4,
    screws: int = 1,
    correction: str = "ittc78",
    out: Output = OUTPUT,
    afloat: Afloat = AFLOAT,
) -> int:
    """The best B-series propeller for a thrust or a power, with its open-water table.

    Args:
        advance_speed: The ship's speed times (1 - w), in knots.
        shaft_depth: Under the water, in m.
        thrust: Of one propeller, in kN.
        power: Delivered to one propeller, in kW.
        max_diameter: In m.
        rpm: The rate at which it must turn.
        blades: 2 to 7.
        screws: 1 or 2, for Keller's blade area.
        correction: For scale: ittc78, reynolds or none.
    """
    from hullkit.report.speed_tables import propeller_table

    choice = hk.best_propeller(
        advance_speed=advance_speed * KNOT,
        shaft_depth=shaft_depth,
        thrust=thrust and 1000 * thrust,
        power=power and 1000 * power,
        max_diameter=max_diameter,
        rpm=rpm,
        blades=blades,
        screws=screws,
        correction=correction,
        water=afloat.water(hk.Water()),
    )
    return out.emit(propeller_table(choice))


def manoeuvre(
    source: str,
    /,
    *,
    speed: float | None = None,
    derivatives: str | None = None,
    load: Load = LOAD,
    plot: Plot = None,
    out: Output = OUTPUT,
    afloat: Afloat = AFLOAT,
) -> int:
    """Simulate the IMO manoeuvring trials.

    Args:
        speed: The approach speed in knots. By default the service speed.
        derivatives: Estimate them by yoshimura-masumoto or kijima, instead of as the vessel file says.
    """
    from hullkit.drawing.speed_plots import trials_plot
    from hullkit.report.verdict_tables import trials_table

    ship = opened(source, READING, afloat)
    result = ship.vessel.trials(_loaded(ship, load), speed=speed and speed * KNOT, derivatives=derivatives)
    save_plot(plot, ship.files, lambda: trials_plot(result))
    return out.emit(trials_table(result), ship)
