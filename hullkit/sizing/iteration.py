"""Closing the weight equation: the ship that displaces her deadweight, her own weight and her engine's."""

import math
from typing import NamedTuple

import numpy as np

from hullkit.errors import HullkitError
from hullkit.forms.marad import marad
from hullkit.geometry.hull import Hull
from hullkit.propulsion.power import Power
from hullkit.sizing.lightship import Dimensions, Lightship
from hullkit.sizing.proportions import (
    BLOCKS,
    Wishes,
    proportioned,
    usual_block,
    usual_depth,
)
from hullkit.sizing.weighing import weighed
from hullkit.statics.hydrostatics import hydrostatics
from hullkit.units import GRAVITY, KNOT, TONNE
from hullkit.water import SEA

_FASTEST = 0.23  # the Froude number at which ships have a CB of 0.7, far finer than the series


class Requirement(NamedTuple):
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


def _dimensions(wanted: Requirement, volume: float, last: _Trial | None) -> Dimensions | None:
    """For a volume, with what the last trial taught. They are rounded, and None if the limits leave no room."""
    lpp, fullness, overall = (last.ship.lpp, last.fullness, last.overall) if last else (6 * volume ** (1 / 3), 1.0, 1.0)
    usual = wanted.wishes.cb or round(float(np.clip(usual_block(wanted.speed, lpp), *BLOCKS)), 4)
    longest = wanted.max_length and wanted.max_length / overall - 0.01
    limits = (longest, wanted.max_beam, wanted.max_draft)
    found = proportioned(volume / fullness, usual, limits, wanted.wishes)
    if found is None:
        return None
    lpp, beam, cb = round(found[0], 2), min(round(found[1], 2), wanted.max_beam or math.inf), round(found[3], 4)
    draft = min(round(volume / (fullness * cb * lpp * beam), 3), wanted.max_draft or math.inf)
    depth = usual_depth(lpp, draft) if wanted.depth_over_draft is None else wanted.depth_over_draft * draft
    return Dimensions(lpp, beam, draft, round(depth, 2), cb)


def _too_large(wanted: Requirement, factor: float, volume: float, last: _Trial | None) -> HullkitError:
    """Says what the largest hull within the limits carries, and which of them hold it."""
    words = f"no MARAD hull within these limits carries {wanted.deadweight / TONNE:.6g} t"
    for _ in range(2):  # the first trial tells the length overall
        fits, too_much = 1e-6 * volume, 1.1 * volume
        for _ in range(18):
            middle = math.sqrt(fits * too_much)
            fits, too_much = (middle, too_much) if _dimensions(wanted, middle, last) else (fits, middle)
        ship = _dimensions(wanted, fits, last)
        if ship is None or fits < 5000:
            return HullkitError(f"{words}, nor any deadweight that can be sized; check them")
        try:
            last = _trial(ship, wanted.speed)
        except HullkitError:
            return HullkitError(f"{words}; ease one, or carry less")
        most = (fits * SEA.density - factor * sum(last.weights)) / TONNE
        sizes = {"length": ship.lpp * last.overall, "beam": ship.beam, "draft": ship.draft}
    held = [name for name, value in sizes.items() if value > 0.995 * (getattr(wanted, f"max_{name}") or math.inf)]
    return HullkitError(
        f"{words}: the most is about {100 * math.floor(most / 100)} t, held by the {' and the '.join(held)}"
    )


def closed(wanted: Requirement, factor: float) -> _Trial:
    """By substitution from below, which gains nearly a digit a turn, as the lightship is a small part of the whole."""
    displacement, last = 1.1 * wanted.deadweight, None
    for turn in range(1, 41):
        ship = _dimensions(wanted, displacement / SEA.density, last)
        if ship is None:
            raise _too_large(wanted, factor, displacement / SEA.density, last)
        most = _FASTEST * math.sqrt(GRAVITY * ship.lpp)
        if wanted.speed > most * (1.0 if last else 1.1):
            raise HullkitError(f"a full hull of about {ship.lpp:.0f} m cannot sensibly do over {most / KNOT:.1f} kn")
        trial = _trial(ship, wanted.speed)
        floated = SEA.density * trial.fullness * ship.cb * ship.lpp * ship.beam * ship.draft
        displacement = wanted.deadweight + factor * sum(trial.weights)
        rounding = 0.0005 / ship.draft if turn < 12 else 0.01 / ship.beam  # the draft may be held by its limit
        if last and abs(floated / displacement - 1) < 1.2 * rounding and abs(ship.lpp - last.ship.lpp) < 0.05:
            return trial
        last = trial
    raise HullkitError("the weight equation does not close: the ship is too fast, or too shallow, for her size")
