"""Closing the weight equation: the ship that displaces her deadweight, her own weight and her engine's."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullkit._shown import Shown
from hullkit.errors import HullkitError, between, located, once, positive
from hullkit.forms.marad import marad
from hullkit.geometry.hull import Hull
from hullkit.propulsion.power import Power
from hullkit.sizing.lightship import Dimensions, Lightship, lightship_doubts
from hullkit.sizing.proportions import (
    BEAM_OVER_DRAFT,
    BLOCKS,
    LENGTH_OVER_BEAM,
    Wishes,
    largest_volume,
    proportioned,
    usual_block,
    usual_depth,
)
from hullkit.sizing.weighing import calibration, weighed
from hullkit.statics.hydrostatics import hydrostatics
from hullkit.units import GRAVITY, KNOT, TONNE
from hullkit.vessel import Vessel
from hullkit.water import SEA

CARGO_HEIGHT = 0.56  # the centre of full holds, in depths; the whole ship's is about the same
_LEAST_GM = 0.5
_FASTEST = 0.23  # the Froude number at which ships have a CB of 0.7, far finer than the series


@dataclass(frozen=True, kw_only=True)
class Sizing(Shown, brief="lpp_m beam_m draft_m displacement_t lightship_t mcr_kW"):
    """Masses in kg, the speed in m/s and the engine's `mcr` in W. `loa` is the length overall.

    `steel`, `outfit` and `machinery` have been multiplied by `lightship_factor`, which is 1 without a parent ship.
    """

    deadweight: float
    speed: float
    lpp: float
    loa: float
    beam: float
    draft: float
    depth: float
    cb: float
    steel: float
    outfit: float
    machinery: float
    lightship_factor: float
    mcr: float
    rpm: float
    hull: Hull
    warnings: tuple[str, ...]

    @property
    def lightship(self) -> float:
        return self.steel + self.outfit + self.machinery

    @property
    def displacement(self) -> float:
        return self.deadweight + self.lightship


class _Requirement(NamedTuple):
    deadweight: float
    speed: float
    max_length: float | None
    max_beam: float | None
    max_draft: float | None
    wishes: Wishes
    depth_over_draft: float | None


class _Trial(NamedTuple):
    """`fullness` is the hull's own block coefficient over the nominal, and `overall` its whole length over Lpp."""

    ship: Dimensions
    hull: Hull
    power: Power
    weights: Lightship
    fullness: float
    overall: float


def deck_of(lpp: float, beam: float) -> dict[str, float]:
    return {"sheer_aft": round(lpp / 480, 2), "sheer_fwd": round(lpp / 160, 2), "camber": round(beam / 55, 2)}


def _trial(ship: Dimensions, speed: float) -> _Trial:
    hull = marad(**ship._asdict(), **deck_of(ship.lpp, ship.beam))  # type: ignore[arg-type]
    fullness = hydrostatics(hull, draft=ship.draft).volume / (ship.cb * ship.lpp * ship.beam * ship.draft)
    return _Trial(ship, hull, *weighed(hull, ship, speed), fullness, float(np.ptp(hull.bounds[:, 0])) / ship.lpp)


def _dimensions(wanted: _Requirement, volume: float, last: _Trial | None) -> Dimensions:
    """For a volume, with what the last trial taught. They are rounded as a drawing would give them."""
    lpp, fullness, overall = (last.ship.lpp, last.fullness, last.overall) if last else (6 * volume ** (1 / 3), 1.0, 1.0)
    usual = wanted.wishes.cb or round(float(np.clip(usual_block(wanted.speed, lpp), *BLOCKS)), 4)
    longest = wanted.max_length and wanted.max_length / overall - 0.01
    limits = (longest, wanted.max_beam, wanted.max_draft)
    found = proportioned(volume / fullness, usual, limits, wanted.wishes)
    if found is None:
        largest = largest_volume(volume, usual, limits, wanted.wishes) * SEA.density / TONNE
        raise HullkitError(
            f"no MARAD hull within these limits carries {wanted.deadweight / TONNE:.6g} t: the largest displaces about "
            f"{float(f'{largest:.3g}'):g} t, with its own weight; ease a limit, or carry less"
        )
    lpp, beam, cb = round(found[0], 2), min(round(found[1], 2), wanted.max_beam or math.inf), round(found[3], 4)
    draft = min(round(volume / (fullness * cb * lpp * beam), 3), wanted.max_draft or math.inf)
    depth = usual_depth(lpp, draft) if wanted.depth_over_draft is None else wanted.depth_over_draft * draft
    most = _FASTEST * math.sqrt(GRAVITY * lpp)
    if wanted.speed > most * (1.0 if last else 1.1):
        raise HullkitError(f"a full hull of about {lpp:.0f} m cannot sensibly do over {most / KNOT:.1f} kn; slow down")
    return Dimensions(lpp, beam, draft, round(depth, 2), cb)


def _closed(wanted: _Requirement, factor: float) -> _Trial:
    """By substitution from below, which gains nearly a digit a turn, as the lightship is a small part of the whole."""
    displacement, last = 1.1 * wanted.deadweight, None
    for turn in range(1, 41):
        ship = _dimensions(wanted, displacement / SEA.density, last)
        trial = _trial(ship, wanted.speed)
        floated = SEA.density * trial.fullness * ship.cb * ship.lpp * ship.beam * ship.draft
        displacement = wanted.deadweight + factor * sum(trial.weights)
        rounding = 0.0005 / ship.draft if turn < 12 else 0.01 / ship.beam  # the draft may be held by its limit
        if last and abs(floated / displacement - 1) < 1.2 * rounding and abs(ship.lpp - last.ship.lpp) < 0.05:
            return trial
        last = trial
    raise HullkitError("the weight equation does not close: the ship is too fast, or too shallow, for her size")


def size(
    *,
    deadweight: float,
    speed: float,
    max_length: float | None = None,
    max_beam: float | None = None,
    max_draft: float | None = None,
    cb: float | None = None,
    length_over_beam: float | None = None,
    beam_over_draft: float | None = None,
    depth_over_draft: float | None = None,
    parent: Vessel | None = None,
) -> Sizing:
    """The MARAD bulk carrier that carries `deadweight` (kg) at `speed` (m/s) in sea water. `max_length` is overall.

    The block coefficient and the ratios are the usual ones unless given, and then yield to the limits.
    A `parent` ship's lightship calibrates the weights' formulas.
    """
    positive(deadweight=deadweight, speed=speed)
    if not 5000 * TONNE <= deadweight <= 500_000 * TONNE:
        raise HullkitError(f"the deadweight must lie between 5000 t and 500000 t, not {deadweight / TONNE:.6g} t")
    if not 8 * KNOT <= speed <= 22 * KNOT:
        raise HullkitError(f"the speed must lie between 8 and 22 kn, not {speed / KNOT:.4g} kn")
    limits = {"max_length": max_length, "max_beam": max_beam, "max_draft": max_draft}
    positive(**{name: limit for name, limit in limits.items() if limit is not None})
    for name, value, ends in (
        ("cb", cb, BLOCKS),
        ("length_over_beam", length_over_beam, LENGTH_OVER_BEAM.widest),
        ("beam_over_draft", beam_over_draft, BEAM_OVER_DRAFT.widest),
        ("depth_over_draft", depth_over_draft, (1.2, 2.2)),
    ):
        if value is not None:
            between(*ends, **{name: value})
    factor = 1.0
    if parent is not None:
        with located(f"the parent ship '{parent.name}'"):
            factor = calibration(parent, speed)

    wanted = _Requirement(
        deadweight,
        speed,
        max_length,
        max_beam,
        max_draft,
        Wishes(cb, length_over_beam, beam_over_draft),
        depth_over_draft,
    )
    ship, hull, power, weights, _, overall = _closed(wanted, factor)
    notes, usual = [*hull.warnings, *power.warnings, *lightship_doubts(ship)], usual_block(speed, ship.lpp)
    if ship.cb > usual + 0.03:
        notes.append(f"CB {ship.cb:g} is full for this speed, which costs power: such ships have about {usual:.2f}")
    gm = hydrostatics(hull, draft=ship.draft).kmt - CARGO_HEIGHT * ship.depth
    if gm < _LEAST_GM:
        notes.append(f"with full holds her GM would be about {gm:.1f} m; she is too deep for her beam")
    return Sizing(
        deadweight=deadweight,
        speed=speed,
        **ship._asdict(),
        loa=overall * ship.lpp,
        **{name: factor * mass for name, mass in weights._asdict().items()},
        lightship_factor=factor,
        mcr=power.mcr,
        rpm=float(np.asarray(power.rpm)[0]),
        hull=hull,
        warnings=once(notes),
    )
