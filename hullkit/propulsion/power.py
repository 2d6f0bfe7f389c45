"""From resistance to brake power and an engine, and back from an engine to a speed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.optimize import brentq

from hullkit._arrays import Array, Numbers, series
from hullkit._shown import Shown
from hullkit.errors import HullkitError, MissingInput, between, once, positive
from hullkit.propulsion.b_series import Propeller, keller_area_ratio, working_point
from hullkit.propulsion.selection import at_reynolds, best_propeller
from hullkit.resistance.particulars import Particulars
from hullkit.resistance.result import Resistance
from hullkit.units import KNOT
from hullkit.water import SEA, Water

# Resistance at some speeds, given overrides for the particulars that describe the propeller.
ResistanceOf = Callable[[Array, Mapping[str, float]], Resistance]
_FACTORS = ("wake", "thrust_deduction", "rotative_efficiency")


@dataclass(frozen=True, kw_only=True)
class Propulsion:
    """The plant: a given `propeller`; or the limits within which to choose one; or a plain `overall_efficiency`
    (effective over brake power).

    The propulsion factors replace the resistance method's. `shaft_height` is above the keel aft, by default 0.53
    diameters. The sea margin adds to the power in service, and the engine margin is the share of the MCR then left.
    `engines` maps names to MCRs in W; there is one engine a screw.
    """

    screws: int = 1
    propeller: Propeller | None = None
    blades: int = 4
    max_diameter: float | None = None
    rpm: float | None = None
    correction: str = "ittc78"
    shaft_height: float | None = None
    overall_efficiency: float | None = None
    wake: float | None = None
    thrust_deduction: float | None = None
    rotative_efficiency: float | None = None
    shaft_efficiency: float = 0.97
    sea_margin: float = 0.15
    engine_margin: float = 0.15
    engines: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        between(1, 2, screws=self.screws)
        between(-0.2, 0.9, wake=self.wake or 0, thrust_deduction=self.thrust_deduction or 0)
        between(0, 0.9, sea_margin=self.sea_margin, engine_margin=self.engine_margin)
        between(0.5, 1, shaft_efficiency=self.shaft_efficiency)
        between(0.05, 1, overall_efficiency=1 if self.overall_efficiency is None else self.overall_efficiency)
        between(0.5, 1.5, rotative_efficiency=1 if self.rotative_efficiency is None else self.rotative_efficiency)
        positive(**{f"the MCR of engine '{name}'": mcr for name, mcr in self.engines.items()})


@dataclass(frozen=True, kw_only=True)
class Power(Shown, brief="speed_kn brake_power_kW mcr_kW"):
    """Powers in W for all shafts together, one for each speed. `brake_power` is in calm water; `service_power` has the
    sea margin on top. `mcr` is what each engine needs for `design_speed`, and `engine` the smallest listed that has it.
    With a plain overall efficiency there is no propeller, and the fields that describe it are None.
    """

    speed: Array
    resistance: Resistance
    brake_power: Array
    service_power: Array
    design_speed: float
    mcr: float
    engine: str | None
    propeller: Propeller | None = None
    rpm: Array | None = None
    thrust: Array | None = None
    delivered_power: Array | None = None
    open_water_efficiency: Array | None = None
    warnings: tuple[str, ...] = ()


def _shaft_depth(plant: Propulsion, p: Particulars, diameter: float) -> float:
    return (p.draft_aft or p.draft) - (0.53 * diameter if plant.shaft_height is None else plant.shaft_height)


def behind_hull(resistance: ResistanceOf, plant: Propulsion, speed: Array, screw: Propeller) -> Resistance:
    """The resistance with all three propulsion factors: the user's where given, else the method's."""
    described = {
        "propeller_diameter": screw.diameter,
        "blade_area_ratio": screw.blade_area_ratio,
        "pitch_ratio": screw.pitch_ratio,
    }
    result = resistance(speed, described)
    given = {name: np.full(len(speed), value) for name in _FACTORS if (value := getattr(plant, name)) is not None}
    result = replace(result, **given)  # type: ignore[arg-type]
    if lacking := [name for name in _FACTORS if getattr(result, name) is None]:
        raise MissingInput(
            f"{result.method} gives no propulsion factors here; give {', '.join(lacking)} (or overall_efficiency) "
            "under [propulsion]"
        )
    return result


def _demand(result: Resistance, plant: Propulsion) -> tuple[Array, Array]:
    """Each screw's thrust, and its speed of advance."""
    return result.total / (1 - np.asarray(result.thrust_deduction)) / plant.screws, result.speed * (
        1 - np.asarray(result.wake)
    )


def fitted(resistance: ResistanceOf, plant: Propulsion, design_speed: float, water: Water) -> Propulsion:
    """The plant with its propeller chosen for the design speed, unless it has or needs none."""
    if plant.propeller or plant.overall_efficiency:
        return plant
    speed = np.array([design_speed])
    p = resistance(speed, {}).particulars
    screw = Propeller(diameter=plant.max_diameter or 0.65 * p.draft, pitch_ratio=1.0, blade_area_ratio=0.6)
    for _ in range(8):  # the wake depends on the diameter, and the diameter on the wake
        thrust, advance = _demand(behind_hull(resistance, plant, speed, screw), plant)
        last, screw = (
            screw,
            best_propeller(
                thrust=float(thrust[0]),
                advance_speed=float(advance[0]),
                shaft_depth=max(_shaft_depth(plant, p, screw.diameter), 0),
                max_diameter=plant.max_diameter,
                rpm=plant.rpm,
                blades=plant.blades,
                screws=plant.screws,
                correction=plant.correction,
                water=water,
            ).propeller,
        )
        if abs(screw.diameter / last.diameter - 1) < 1e-4 and abs(screw.pitch_ratio - last.pitch_ratio) < 1e-3:
            break
    return replace(plant, propeller=screw)


def _driven(
    resistance: ResistanceOf, plant: Propulsion, speed: Array, water: Water
) -> tuple[Resistance, Array, dict[str, Array]]:
    """The resistance, the brake power, and how the propeller works."""
    if plant.overall_efficiency or not plant.propeller:
        result = resistance(speed, {})
        return result, result.effective_power / (plant.overall_efficiency or 1), {}
    screw, result = plant.propeller, behind_hull(resistance, plant, speed, plant.propeller)
    thrust, advance = _demand(result, plant)
    points = [
        working_point(at_reynolds(screw, t, va, water), t, va, water) if va else (0.0, 1.0)
        for t, va in zip(thrust, advance, strict=True)
    ]
    rate, efficiency = np.array(points).T
    delivered = plant.screws * thrust * advance / (efficiency * np.asarray(result.rotative_efficiency))
    working = {
        "rpm": 60 * rate,
        "thrust": plant.screws * thrust,
        "delivered_power": delivered,
        "open_water_efficiency": efficiency * (rate > 0),
    }
    return result, delivered / plant.shaft_efficiency, working


def power_curve(
    resistance: ResistanceOf, plant: Propulsion, speed: Numbers, design_speed: float, water: Water = SEA
) -> Power:
    """`plant` must have been `fitted`."""
    speeds = series(speed, "speed")
    result, brake, working = _driven(resistance, plant, speeds, water)
    design, design_brake, at_design = _driven(resistance, plant, np.array([design_speed]), water)
    mcr = float(design_brake[0]) * (1 + plant.sea_margin) / (1 - plant.engine_margin) / plant.screws
    serving = sorted((rating, name) for name, rating in plant.engines.items() if rating >= mcr)
    notes = []
    if plant.engines and not serving:
        notes.append(
            f"no listed engine has the {mcr / 1000:.0f} kW needed; "
            f"the largest has {max(plant.engines.values()) / 1000:.0f} kW"
        )
    if working and (screw := plant.propeller):
        depth = _shaft_depth(plant, design.particulars, screw.diameter)
        if depth < screw.diameter / 2:
            notes.append(
                f"the propeller's tip is {screw.diameter / 2 - depth:.2f} m out of the water; the power is too low"
            )
        thrust = float(max(working["thrust"].max(), at_design["thrust"][0])) / plant.screws
        least = keller_area_ratio(
            thrust=thrust,
            diameter=screw.diameter,
            blades=screw.blades,
            shaft_depth=max(depth, 0),
            screws=plant.screws,
            water=water,
        )
        if least > 1.02 * screw.blade_area_ratio:
            top = max(speeds.max(), design_speed) / KNOT
            notes.append(
                f"at {top:.3g} kn Keller asks for a blade area ratio of {least:.2f}, "
                f"and it is {screw.blade_area_ratio:.2f}: expect cavitation"
            )
    return Power(
        speed=speeds,
        resistance=result,
        brake_power=brake,
        service_power=brake * (1 + plant.sea_margin),
        design_speed=design_speed,
        mcr=mcr,
        engine=serving[0][1] if serving else None,
        propeller=plant.propeller if working else None,
        **working,
        warnings=once(result.warnings, notes),
    )


def speed_for(
    resistance: ResistanceOf, plant: Propulsion, brake_power: float, guess: float, water: Water = SEA
) -> float:
    """The first speed, on the way up from well under `guess`, at which all shafts together take this power."""
    positive(power=brake_power)

    def excess(speed: float) -> float:
        return float(_driven(resistance, plant, np.array([speed]), water)[1][0]) - brake_power

    low = guess / 2
    while excess(low) > 0:
        low /= 1.5
    while excess(1.05 * low) < 0:
        low *= 1.05
        if low > 5 * guess:
            raise HullkitError(
                f"{brake_power / 1000:.5g} kW would drive the hull at over {low / KNOT:.0f} kn; check the power"
            )
    return float(brentq(excess, low, 1.05 * low, xtol=1e-7))
