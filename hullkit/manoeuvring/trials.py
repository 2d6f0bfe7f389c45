"""Turning circles and zig-zags, and the verdict against IMO MSC.137(76)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

from hullkit._arrays import Array
from hullkit._shown import Shown
from hullkit.criteria.criterion import Criterion, severity, verdict
from hullkit.errors import HullkitError
from hullkit.manoeuvring.mmg import MmgModel, accelerations

_PATIENCE = 80  # ship lengths at the approach speed, after which a heading is given up
_U, _V, _R, _X, _Y, _HEADING, _RUN = range(7)


@dataclass(frozen=True, kw_only=True)
class Track(Shown, brief="time_s speed_kn"):
    """The midship point after the rudder order. x is along the first course; y and the angles are to starboard."""

    time: Array
    x: Array
    y: Array
    heading: Array
    rudder: Array
    speed: Array


@dataclass(frozen=True, kw_only=True)
class Turn(Shown, brief="rudder_deg advance_m tactical_diameter_m"):
    """Distances in m; None if the ship never reaches the heading."""

    rudder: float
    advance: float | None
    transfer: float | None
    tactical_diameter: float | None
    track: Track


@dataclass(frozen=True, kw_only=True)
class ZigZag(Shown, brief="rudder_deg first_overshoot_deg second_overshoot_deg"):
    """Overshoots in degrees, and the distance run to the first reversal; None if the ship does not get there."""

    rudder: float
    first_overshoot: float | None
    second_overshoot: float | None
    initial_run: float | None
    track: Track


@dataclass(frozen=True, kw_only=True)
class Trials(Shown, brief="passed criteria"):
    """Each pair holds the trial to starboard, then that to port."""

    model: MmgModel
    turns: tuple[Turn, Turn]
    zigzags_10: tuple[ZigZag, ZigZag]
    zigzags_20: tuple[ZigZag, ZigZag]
    criteria: tuple[Criterion, ...]
    warnings: tuple[str, ...]

    @property
    def passed(self) -> bool | None:
        """False if a criterion failed. It is never True, because the stopping test is not assessed."""
        return verdict(self.criteria)


def _event(function: Callable[[Array], float]) -> Any:
    def event(_: float, state: Array) -> float:
        return function(state)

    event.terminal, event.direction = True, 1  # type: ignore[attr-defined]
    return event


class _Voyage:
    """One run, in legs. Each ends on an event, or ends the voyage."""

    def __init__(self, model: MmgModel) -> None:
        self.model, self.time, self.rudder, self.lost = model, 0.0, 0.0, False
        self.state = np.array([model.speed, 0, 0, 0, 0, 0, 0], float)
        self._log: list[Array] = []

    def steer(self, order: float, until: Callable[[Array], float]) -> Array | None:
        """Put the rudder to `order` degrees and go on until `until` rises through zero. Returns the state there."""
        if self.lost:
            return None
        model, start, was = self.model, self.time, self.rudder
        unit, rate = model.length / model.speed, model.propeller_rate

        def rudder(time: float) -> float:
            return was + math.copysign(min(model.rudder.rate * (time - start), abs(order - was)), order - was)

        def rates(time: float, state: Array) -> list[float]:
            u, v, r, _, _, heading, _ = state.tolist()
            cos, sin = math.cos(heading), math.sin(heading)
            return [
                *accelerations(model, u, v, r, math.radians(rudder(time)), rate),
                u * cos - v * sin,
                u * sin + v * cos,
                r,
                math.hypot(u, v),
            ]

        # Beyond these the model means nothing, and unsuitable derivatives would grow without bound.
        astray = _event(
            lambda s: max(0.02 - s[_U] / model.speed, abs(s[_R]) * unit - 5, math.hypot(s[_U], s[_V]) / model.speed - 3)
        )
        scales = np.array([model.speed, model.speed, 1 / unit, model.length, model.length, 1, model.length])
        try:
            run = solve_ivp(
                rates,
                (start, start + _PATIENCE * unit),
                self.state,
                "LSODA",
                events=[_event(until), astray],
                dense_output=True,
                rtol=1e-7,
                atol=1e-9 * scales,
            )
        except (OverflowError, ZeroDivisionError):
            raise HullkitError("the motion grows without bound; check the signs and sizes of the derivatives") from None
        self.time, self.state, self.rudder = float(run.t[-1]), run.y[:, -1], rudder(float(run.t[-1]))
        times = np.linspace(start, self.time, 40)
        self._log.append(np.vstack([times, run.sol(times), [rudder(time) for time in times]]))
        self.lost = not len(run.t_events[0])
        return None if self.lost else self.state

    def track(self) -> Track:
        time, u, v, _, x, y, heading, _, rudder = np.hstack(self._log)
        return Track(time=time, x=x, y=y, heading=np.degrees(heading), rudder=rudder, speed=np.hypot(u, v))


def _past(heading: float) -> Callable[[Array], float]:
    return lambda state: math.copysign(1, heading) * (state[_HEADING] - math.radians(heading))


def turning_circle(model: MmgModel, rudder: float) -> Turn:
    voyage, side = _Voyage(model), math.copysign(1, rudder)
    square, about, *_ = (voyage.steer(rudder, _past(side * heading)) for heading in (90, 180, 360, 450))
    return Turn(
        rudder=rudder,
        advance=None if square is None else float(square[_X]),
        transfer=None if square is None else float(abs(square[_Y])),
        tactical_diameter=None if about is None else float(abs(about[_Y])),
        track=voyage.track(),
    )


def zigzag(model: MmgModel, angle: float) -> ZigZag:
    voyage, side = _Voyage(model), math.copysign(1, angle)
    reversal = voyage.steer(angle, _past(angle))
    first = voyage.steer(-angle, lambda state: -side * state[_R])
    voyage.steer(-angle, _past(-angle))
    second = voyage.steer(angle, lambda state: side * state[_R])
    voyage.steer(angle, _past(angle))
    overshoots = [None if peak is None else abs(math.degrees(peak[_HEADING])) - abs(angle) for peak in (first, second)]
    run = None if reversal is None else float(reversal[_RUN])
    return ZigZag(
        rudder=angle,
        first_overshoot=overshoots[0],
        second_overshoot=overshoots[1],
        initial_run=run,
        track=voyage.track(),
    )


def manoeuvring_trials(model: MmgModel) -> Trials:
    """The standard trials to both sides; the worse side governs each criterion."""
    turns = turning_circle(model, model.rudder.max_angle), turning_circle(model, -model.rudder.max_angle)
    tens, twenties = ((zigzag(model, angle), zigzag(model, -angle)) for angle in (10.0, 20.0))
    length = model.length
    seconds = float(np.clip(length / model.speed * math.sqrt(model.scale), 10, 30))

    def remark(value: float | None, unit: str) -> str:
        if value is None:
            return "the ship does not answer the helm"
        return f"{value / length:.2f} L" if unit == "m" else ""

    def worse(name: str, paragraph: str, limit: float, unit: str, pair: tuple[Any, Any], field: str) -> Criterion:
        rows = [
            Criterion(
                name=name,
                paragraph=f"MSC.137 {paragraph}",
                required=limit,
                actual=(value := getattr(trial, field)),
                unit=unit,
                at_most=True,
                side=side,
                note=remark(value, unit),
            )
            for trial, side in zip(pair, ("starboard", "port"), strict=True)
        ]
        return rows[1] if severity(rows[1]) < severity(rows[0]) - 1e-5 else rows[0]

    criteria = (
        worse("advance", "5.3.1", 4.5 * length, "m", turns, "advance"),
        worse("tactical diameter", "5.3.1", 5 * length, "m", turns, "tactical_diameter"),
        worse("initial turning", "5.3.2", 2.5 * length, "m", tens, "initial_run"),
        worse("10/10 first overshoot", "5.3.3.1", 5 + 0.5 * seconds, "deg", tens, "first_overshoot"),
        worse("10/10 second overshoot", "5.3.3.2", 17.5 + 0.75 * seconds, "deg", tens, "second_overshoot"),
        worse("20/20 first overshoot", "5.3.3.3", 25.0, "deg", twenties, "first_overshoot"),
        Criterion(
            name="stopping",
            paragraph="MSC.137 5.3.4",
            required=15 * length,
            actual=None,
            unit="m",
            at_most=True,
            missing="a model of the propeller going astern",
        ),
    )
    notes = list(model.warnings)
    if length * model.scale < 100:
        notes.append("MSC.137(76) is meant for ships of 100 m and more, and for chemical tankers and gas carriers")
    return Trials(
        model=model, turns=turns, zigzags_10=tens, zigzags_20=twenties, criteria=criteria, warnings=tuple(notes)
    )
