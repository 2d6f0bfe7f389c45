"""The MMG standard model in three degrees of freedom (Yasukawa and Yoshimura 2015).

It keeps the paper's axes: origin amidships, x forward, y to starboard, and a positive rudder turns to starboard.
"""

import math
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
from numpy.polynomial.polynomial import polyroots

from hullkit.errors import HullkitError, between, finite, positive, unknown


@dataclass(frozen=True, kw_only=True)
class Coefficients:
    """The model's dimensionless numbers, on the scales rho L d U^2/2 and L; the names follow the paper.

    `y_vv`, `y_rr`, `n_vv` and `n_rr` are modulus terms (v|v|, r|r|), which some sets use in place of cubic ones. With
    `about_g` the hull's terms refer to the centre of gravity. The wake in a turn follows the "standard" law with `c1`
    and `c2_*`, or the "exponential" one, w0 exp(-4 beta^2).
    """

    m_x: float
    m_y: float
    j_z: float
    y_v: float
    y_r: float
    n_v: float
    n_r: float
    t_r: float
    a_h: float
    x_h: float
    l_r: float
    gamma_plus: float
    gamma_minus: float
    epsilon: float
    kappa: float
    x_vv: float = 0.0
    x_vr: float = 0.0
    x_rr: float = 0.0
    x_vvvv: float = 0.0
    y_vvv: float = 0.0
    y_vvr: float = 0.0
    y_vrr: float = 0.0
    y_rrr: float = 0.0
    y_vv: float = 0.0
    y_rr: float = 0.0
    n_vvv: float = 0.0
    n_vvr: float = 0.0
    n_vrr: float = 0.0
    n_rrr: float = 0.0
    n_vv: float = 0.0
    n_rr: float = 0.0
    x_p: float = -0.48
    x_r: float = -0.5
    c1: float = 2.0
    c2_plus: float = 1.6
    c2_minus: float = 1.1
    wake_law: str = "exponential"
    about_g: bool = False

    def __post_init__(self) -> None:
        finite(**{field.name: getattr(self, field.name) for field in fields(self) if field.name != "wake_law"})
        between(0, 10, m_x=self.m_x, m_y=self.m_y, j_z=self.j_z)
        if self.wake_law not in ("standard", "exponential"):
            raise unknown("wake law", self.wake_law, ("standard", "exponential"))


@dataclass(frozen=True, kw_only=True)
class Rudder:
    """A rectangular rudder. `lift_factor` multiplies its lift, for a flap; `rate` is in deg/s.

    The lift slope is Fujii's 6.13 A/(A + 2.25) unless given.
    """

    span: float
    chord: float
    lift_factor: float = 1.0
    lift_slope: float | None = None
    rate: float = 2.32
    max_angle: float = 35.0

    def __post_init__(self) -> None:
        positive(span=self.span, chord=self.chord, lift_factor=self.lift_factor, rate=self.rate)
        between(0.1, 10, lift_slope=1 if self.lift_slope is None else self.lift_slope)
        between(20, 45, max_angle=self.max_angle)


@dataclass(frozen=True, kw_only=True)
class MmgModel:
    """A single-screw ship at its approach `speed` (m/s), which fixes the propeller's rate.

    `x_g` is forward of amidships, `gyradius` is over the length, `resistance_coefficient` is R'0, and `kt` holds the
    coefficients of KT in rising powers of J. `scale` is the full-size length over this one's, for a model.
    """

    length: float
    draft: float
    volume: float
    x_g: float
    speed: float
    resistance_coefficient: float
    propeller_diameter: float
    kt: tuple[float, ...]
    wake: float
    thrust_deduction: float
    rudder: Rudder
    coefficients: Coefficients
    gyradius: float = 0.25
    scale: float = 1.0
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        names = (
            "length",
            "draft",
            "volume",
            "speed",
            "resistance_coefficient",
            "propeller_diameter",
            "gyradius",
            "scale",
        )
        positive(**{name: getattr(self, name) for name in names})
        between(-0.2, 0.9, wake=self.wake, thrust_deduction=self.thrust_deduction)
        between(-self.length / 2, self.length / 2, x_g=self.x_g)
        if len(self.kt) < 2 or not np.isfinite(self.kt).all() or self.kt[0] <= 0:
            raise HullkitError("kt needs at least two coefficients, and a positive thrust at J = 0")

    @cached_property
    def propeller_rate(self) -> float:
        """The revolutions per second that hold the approach speed."""
        advance = self.speed * (1 - self.wake)
        drag = self.resistance_coefficient * self.length * self.draft * self.speed**2 / 2
        balance = np.zeros(max(len(self.kt), 3))
        balance[: len(self.kt)] = self.kt
        balance[2] -= drag / ((1 - self.thrust_deduction) * (advance * self.propeller_diameter) ** 2)
        roots = [root.real for root in polyroots(balance) if abs(root.imag) < 1e-9 and root.real > 0]
        if not roots:
            raise HullkitError("no propeller rate balances the resistance; check kt")
        return float(advance / (min(roots) * self.propeller_diameter))

    @property
    def course_stability_index(self) -> float:
        """The growth of a small disturbance for each ship length run, with the rudder fixed. Negative is stable."""
        steps = np.diag([1, 1 / self.length]) * 1e-6 * self.speed

        def response(v: float, r: float) -> np.ndarray:
            return np.array(accelerations(self, self.speed, v, r, 0.0, self.propeller_rate)[1:])

        jacobian = np.array([(response(*step) - response(*-step)) / (2 * step.sum()) for step in steps])
        return float(np.linalg.eigvals(jacobian).real.max() * self.length / self.speed)


def _lift(rudder: Rudder) -> float:
    """The area times the lift slope."""
    aspect = rudder.span / rudder.chord
    return rudder.span * rudder.chord * rudder.lift_factor * (rudder.lift_slope or 6.13 * aspect / (aspect + 2.25))


def _hull_forces(model: MmgModel, u: float, v: float, r: float) -> tuple[float, float, float]:
    """X, Y and N amidships, over the density."""
    c, arm = model.coefficients, model.x_g if model.coefficients.about_g else 0.0
    speed = math.hypot(u, v + arm * r)
    v, r = (v + arm * r) / speed, r * model.length / speed
    x = -model.resistance_coefficient + c.x_vv * v * v + c.x_vr * v * r + c.x_rr * r * r + c.x_vvvv * v**4
    y = c.y_v * v + c.y_r * r + c.y_vvv * v**3 + c.y_vvr * v * v * r + c.y_vrr * v * r * r + c.y_rrr * r**3
    n = c.n_v * v + c.n_r * r + c.n_vvv * v**3 + c.n_vvr * v * v * r + c.n_vrr * v * r * r + c.n_rrr * r**3
    y += c.y_vv * v * abs(v) + c.y_rr * r * abs(r)
    n += c.n_vv * v * abs(v) + c.n_rr * r * abs(r)
    force = model.length * model.draft * speed**2 / 2
    return force * x, force * y, force * (n * model.length + y * arm)


def accelerations(model: MmgModel, u: float, v: float, r: float, delta: float, n: float) -> tuple[float, float, float]:
    """du/dt, dv/dt and dr/dt, with the rudder at `delta` radians and the propeller at n per second."""
    c, length, diameter = model.coefficients, model.length, model.propeller_diameter
    speed, beta = math.hypot(u, v), math.atan2(-v, u)
    turn = r * length / speed
    beta_p, beta_r = beta - c.x_p * turn, beta - c.l_r * turn
    if c.wake_law == "standard":
        c2 = c.c2_plus if beta_p > 0 else c.c2_minus
        inflow = u * (1 - model.wake) * (1 + (1 - math.exp(-c.c1 * abs(beta_p))) * (c2 - 1))
    else:
        inflow = u * (1 - model.wake * math.exp(-4 * beta_p**2))
    j = inflow / (n * diameter)
    kt = sum(k * j**power for power, k in enumerate(model.kt))
    race = math.sqrt(max(inflow**2 + 8 * kt * (n * diameter) ** 2 / math.pi, 0))
    eta = min(diameter / model.rudder.span, 1.0)
    u_r = c.epsilon * math.sqrt(eta * (inflow + c.kappa * (race - inflow)) ** 2 + (1 - eta) * inflow**2)
    v_r = speed * (c.gamma_plus if beta_r > 0 else c.gamma_minus) * beta_r
    normal = _lift(model.rudder) * (u_r**2 + v_r**2) * math.sin(delta - math.atan2(v_r, u_r)) / 2

    x, y, moment = _hull_forces(model, u, v, r)
    x += (1 - model.thrust_deduction) * n**2 * diameter**4 * kt - (1 - c.t_r) * normal * math.sin(delta)
    y -= (1 + c.a_h) * normal * math.cos(delta)
    moment -= (c.x_r + c.a_h * c.x_h) * length * normal * math.cos(delta)

    unit, m, arm = length**2 * model.draft / 2, model.volume, model.x_g * model.volume
    surge, sway = m + c.m_x * unit, m + c.m_y * unit
    yaw = m * ((model.gyradius * length) ** 2 + model.x_g**2) + c.j_z * unit * length**2
    y, moment, det = y - surge * u * r, moment - arm * u * r, sway * yaw - arm**2
    return (x + sway * v * r + arm * r * r) / surge, (yaw * y - arm * moment) / det, (sway * moment - arm * y) / det
