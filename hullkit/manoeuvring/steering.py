"""Putting an MMG model together from a ship's particulars, its propulsion and its rudder."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from hullkit.errors import HullkitError, MissingInput, once
from hullkit.manoeuvring.empirical import Proportions, estimate
from hullkit.manoeuvring.mmg import MmgModel, Rudder
from hullkit.propulsion.b_series import thrust_coefficients
from hullkit.propulsion.power import Power
from hullkit.resistance.particulars import Particulars
from hullkit.water import Water


@dataclass(frozen=True, kw_only=True)
class Steering:
    """The rudder, and where the derivatives come from: a named empirical set, "auto" or "given".

    `coefficients` replace the set's. The other fields are those of `MmgModel`, and replace what the loading
    condition, the resistance and the propeller would give.
    """

    rudder: Rudder
    derivatives: str = "auto"
    coefficients: Mapping[str, Any] = field(default_factory=dict)
    x_g: float | None = None
    resistance_coefficient: float | None = None
    propeller_diameter: float | None = None
    kt: Sequence[float] | None = None
    wake: float | None = None
    thrust_deduction: float | None = None
    gyradius: float = 0.25
    scale: float = 1.0


def mmg_model(
    steering: Steering,
    p: Particulars,
    *,
    length: float,
    x_g: float,
    speed: float,
    power: Callable[[], Power],
    water: Water,
) -> MmgModel:
    """`power` gives the working point at the approach speed; it is called only if `steering` leaves something open."""
    if p.hulls > 1 or p.screws > 1:
        raise MissingInput("the MMG standard model is for a monohull with one screw and one rudder")
    values = {
        name: getattr(steering, name)
        for name in ("resistance_coefficient", "propeller_diameter", "kt", "wake", "thrust_deduction")
    }
    notes = list(p.warnings)
    if None in values.values():
        point = power()
        if point.propeller is None or point.resistance.wake is None or point.resistance.thrust_deduction is None:
            raise HullkitError("manoeuvring needs a propeller, not a plain overall efficiency")
        found = {
            "resistance_coefficient": float(point.resistance.total[0])
            / (water.density * length * p.draft * speed**2 / 2),
            "propeller_diameter": point.propeller.diameter,
            "kt": thrust_coefficients(point.propeller),
            "wake": float(point.resistance.wake[0]),
            "thrust_deduction": float(point.resistance.thrust_deduction[0]),
        }
        values = {name: found[name] if value is None else value for name, value in values.items()}
        notes += point.warnings
    aft, rudder = p.draft_aft or p.draft, steering.rudder
    if rudder.span > aft:
        notes.append(
            f"only {aft:.2f} m of the rudder's {rudder.span:g} m span is under water, and only that part is used"
        )
        rudder = replace(rudder, span=aft)
    x_g = x_g if steering.x_g is None else steering.x_g
    trim = (aft - (p.draft if p.draft_fwd is None else p.draft_fwd)) * length / p.lwl
    ship = Proportions(length, p.beam, p.draft, p.volume / (length * p.beam * p.draft), trim, x_g, values["wake"])
    coefficients, doubts = estimate(ship, steering.derivatives, steering.coefficients)
    values["kt"] = tuple(values["kt"])
    return MmgModel(
        length=length,
        draft=p.draft,
        volume=p.volume,
        x_g=x_g,
        speed=speed,
        **values,
        rudder=rudder,
        coefficients=coefficients,
        gyradius=steering.gyradius,
        scale=steering.scale,
        warnings=once(notes, doubts),
    )
