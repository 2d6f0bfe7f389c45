"""The plant behind its hull: the propulsion factors, and the choice of a propeller."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import MissingInput, between, positive
from hullkit.propulsion.b_series import Propeller
from hullkit.propulsion.selection import best_propeller
from hullkit.resistance.curve import METHODS
from hullkit.resistance.factors import FACTORS, of_small_craft
from hullkit.resistance.result import Resistance
from hullkit.water import Water

# Resistance at some speeds, given overrides for the particulars that describe the propeller.
ResistanceOf = Callable[[Array, Mapping[str, float]], Resistance]
_FULLEST_SMALL_CRAFT = 0.7  # CB


@dataclass(frozen=True, kw_only=True)
class Propulsion:
    """The plant: a given `propeller`; or the limits within which to choose one; or a plain `overall_efficiency`
    (effective over brake power).

    The propulsion factors replace the resistance method's. `shaft_height` is above the keel aft, by default 0.53
    diameters, or lower for small craft. The sea margin adds to the power in service, and the engine margin is the
    share of the MCR then left. `engines` maps names to MCRs in W; there is one engine a screw.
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


def small_craft_share(result: Resistance) -> Array:
    """The share of the methods for small craft, at each speed."""
    return sum((share for name, share in result.shares.items() if METHODS[name].small_craft), 0 * result.speed)


def shaft_depth(plant: Propulsion, design: Resistance, diameter: float) -> float:
    """A ship's screw stands above her keel. A small craft's hangs under the hull, as deep as it needs."""
    keel = design.particulars.draft_aft or design.particulars.draft
    if plant.shaft_height is not None:
        return keel - plant.shaft_height
    depth = keel - 0.53 * diameter
    return depth + float(small_craft_share(design)[0]) * max(0.7 * diameter - depth, 0)


def behind_hull(resistance: ResistanceOf, plant: Propulsion, speed: Array, screw: Propeller) -> Resistance:
    """The resistance with all three propulsion factors: the user's where given, else the method's or the defaults."""
    described = {
        "propeller_diameter": screw.diameter,
        "blade_area_ratio": screw.blade_area_ratio,
        "pitch_ratio": screw.pitch_ratio,
    }
    result = resistance(speed, described)
    given = {name: value for name in FACTORS if (value := getattr(plant, name)) is not None}
    if result.wake is None and result.particulars.block <= _FULLEST_SMALL_CRAFT:
        given = of_small_craft(result.particulars) | given
    result = replace(result, **{name: np.full(len(speed), value) for name, value in given.items()})  # type: ignore[arg-type]
    if lacking := [name for name in FACTORS if getattr(result, name) is None]:
        raise MissingInput(
            f"{result.method} gives no propulsion factors here; give {', '.join(lacking)} (or overall_efficiency) "
            "under [propulsion]"
        )
    return result


def demand(result: Resistance, plant: Propulsion) -> tuple[Array, Array]:
    """Each screw's thrust, and its speed of advance."""
    return result.total / (1 - np.asarray(result.thrust_deduction)) / plant.screws, result.speed * (
        1 - np.asarray(result.wake)
    )


def fitted(resistance: ResistanceOf, plant: Propulsion, design_speed: float, water: Water) -> Propulsion:
    """The plant with its propeller chosen for the design speed, unless it has or needs none."""
    if plant.propeller or plant.overall_efficiency:
        return plant
    speed = np.array([design_speed])
    design = resistance(speed, {})
    screw = Propeller(
        diameter=plant.max_diameter or 0.65 * design.particulars.draft, pitch_ratio=1.0, blade_area_ratio=0.6
    )
    for _ in range(8):  # the wake depends on the diameter, and the diameter on the wake
        thrust, advance = demand(behind_hull(resistance, plant, speed, screw), plant)
        last, screw = (
            screw,
            best_propeller(
                thrust=float(thrust[0]),
                advance_speed=float(advance[0]),
                shaft_depth=max(shaft_depth(plant, design, screw.diameter), 0),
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
