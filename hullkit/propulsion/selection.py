"""Choosing the most efficient B-series propeller."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from hullkit._shown import Shown
from hullkit.errors import HullkitError, MissingInput, between, not_negative, positive
from hullkit.propulsion.b_series import (
    AREA_RATIOS,
    PITCH_RATIOS,
    Propeller,
    absorbed_power,
    keller_area_ratio,
    working_point,
)
from hullkit.water import SEA, Water


@dataclass(frozen=True, kw_only=True)
class PropellerChoice(Shown, brief="rpm efficiency thrust_kN power_kW"):
    """A propeller at its design point: thrust in N, and the power that it absorbs in open water in W."""

    propeller: Propeller
    rpm: float
    efficiency: float
    thrust: float
    power: float
    warnings: tuple[str, ...] = ()


def at_reynolds(propeller: Propeller, thrust: float, advance_speed: float, water: Water) -> Propeller:
    """The propeller with the Reynolds number of this working point, if its correction uses one."""
    if propeller.correction != "reynolds":
        return propeller
    rate = working_point(propeller, thrust, advance_speed, water)[0]
    section_speed = math.hypot(advance_speed, 0.75 * math.pi * rate * propeller.diameter)
    return replace(propeller, reynolds=propeller.chord * section_speed / water.viscosity)


def _best(
    trial: Callable[[float], PropellerChoice | None], low: float, high: float, count: int
) -> PropellerChoice | None:
    """The most thrust for its power over a range, parts of which may have no propeller at all."""

    def loss(value: float) -> float:
        found = trial(value)
        return -found.thrust / found.power if found else 0.0

    grid = np.linspace(low, high, count).tolist()
    best = int(np.argmin([loss(value) for value in grid]))
    if loss(grid[best]) == 0:
        return None
    inwards = 1e-4 * (high - low)
    if best == count - 1 and loss(high) <= loss(high - inwards):
        return trial(high)
    bounds = grid[max(best - 1, 0)], grid[min(best + 1, count - 1)]
    refined = minimize_scalar(loss, bounds=bounds, method="bounded", options={"xatol": inwards}).x
    return trial(min(float(refined), grid[best], key=loss))


def _largest_at(rpm: float, advance_speed: float, thrust: float | None, power: float | None, water: Water) -> float:
    """A diameter that no screw at this rpm exceeds: that for J = 0.08, or at the bollard for the least KT or KQ."""
    rate = rpm / 60
    if thrust:
        at_rest = (thrust / (0.1 * water.density * rate**2)) ** (1 / 4)
    else:
        at_rest = ((power or 0) / (2 * math.pi * 0.007 * water.density * rate**3)) ** (1 / 5)
    return max(advance_speed / rate / 0.08, at_rest)


def _immersion_warnings(diameter: float, shaft_depth: float) -> tuple[str, ...]:
    if shaft_depth >= diameter / 2:
        return ()
    return (
        f"the propeller's tip is {diameter / 2 - shaft_depth:.2f} m out of the water, so it draws air and these "
        f"figures do not hold; one that is immersed has a diameter under {2 * shaft_depth:.3g} m",
    )


def best_propeller(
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
    water: Water = SEA,
) -> PropellerChoice:
    """The best screw that gives `thrust` (N) or absorbs `power` (W), each for one shaft, with Keller's blade area.

    It is no larger than `max_diameter`, and turns at `rpm`; give either or both. An `advance_speed` of zero
    gives the best at the bollard.
    """
    if (thrust is None) == (power is None):
        raise HullkitError("give either the thrust or the power of one propeller")
    if max_diameter is None and rpm is None:
        raise MissingInput(
            "choosing a propeller needs its largest diameter or its rpm (max_diameter_m or rpm under [propulsion])"
        )
    given = {"thrust": thrust, "power": power, "max_diameter": max_diameter, "rpm": rpm}
    positive(**{name: value for name, value in given.items() if value is not None})
    not_negative(advance_speed=advance_speed, shaft_depth=shaft_depth)
    between(1, 2, screws=screws)

    def working(diameter: float, pitch_ratio: float, force: float) -> tuple[PropellerChoice, float]:
        keller = keller_area_ratio(
            thrust=force, diameter=diameter, blades=blades, shaft_depth=shaft_depth, screws=screws, water=water
        )
        area = float(np.clip(keller, *AREA_RATIOS))
        screw = Propeller(
            diameter=diameter, pitch_ratio=pitch_ratio, blade_area_ratio=area, blades=blades, correction=correction
        )
        screw = at_reynolds(screw, force, advance_speed, water)
        rate, efficiency = working_point(screw, force, advance_speed, water)
        absorbed = absorbed_power(screw, rate, advance_speed, water)
        return PropellerChoice(
            propeller=screw, rpm=60 * rate, efficiency=efficiency, thrust=force, power=absorbed
        ), keller

    def loaded(diameter: float, pitch_ratio: float) -> tuple[PropellerChoice, float]:
        if power is None:
            return working(diameter, pitch_ratio, thrust or 0)
        ideal = (math.pi / 2 * water.density * (diameter * power) ** 2) ** (1 / 3)  # an actuator disc's, at rest
        if advance_speed:
            ideal = min(ideal, power / advance_speed)
        if working(diameter, pitch_ratio, 1e-4 * ideal)[0].power >= power:  # it absorbs more than that with no thrust
            return working(diameter, pitch_ratio, 1e-4 * ideal)[0], math.inf
        return working(
            diameter,
            pitch_ratio,
            brentq(lambda t: working(diameter, pitch_ratio, t)[0].power - power, 1e-4 * ideal, ideal, rtol=1e-9),
        )

    def free_of_cavitation(diameter: float, pitch_ratio: float) -> PropellerChoice | None:
        choice, keller = loaded(diameter, pitch_ratio)
        return choice if keller <= AREA_RATIOS[1] else None

    def with_diameter(diameter: float) -> PropellerChoice | None:
        if rpm is None:
            return _best(lambda pitch_ratio: free_of_cavitation(diameter, pitch_ratio), *PITCH_RATIOS, 5)
        if not loaded(diameter, PITCH_RATIOS[1])[0].rpm <= rpm <= loaded(diameter, PITCH_RATIOS[0])[0].rpm:
            return None
        return free_of_cavitation(
            diameter, brentq(lambda pitch: loaded(diameter, pitch)[0].rpm - rpm, *PITCH_RATIOS, xtol=1e-9)
        )

    largest = min(max_diameter or math.inf, _largest_at(rpm, advance_speed, thrust, power, water) if rpm else math.inf)
    choice = _best(with_diameter, largest / 20 if rpm else largest / 2, largest, 40 if rpm else 3)
    if choice is None:
        raise HullkitError(
            "no B-series propeller (P/D 0.5 to 1.4, Keller's blade area up to 1.05) does this within the limits; "
            "allow a larger diameter, another rpm or a second screw"
        )
    return replace(choice, warnings=_immersion_warnings(choice.propeller.diameter, shaft_depth))
