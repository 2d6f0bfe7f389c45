"""A bulk carrier from her deadweight and speed."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hullkit._shown import Shown
from hullkit.errors import HullkitError, between, located, once, positive
from hullkit.geometry.hull import Hull
from hullkit.sizing.iteration import Requirement, closed
from hullkit.sizing.lightship import lightship_doubts
from hullkit.sizing.proportions import (
    BEAM_OVER_DRAFT,
    BLOCKS,
    LENGTH_OVER_BEAM,
    Wishes,
    usual_block,
)
from hullkit.sizing.weighing import calibration
from hullkit.statics.hydrostatics import hydrostatics
from hullkit.units import KNOT, TONNE
from hullkit.vessel import Vessel

CARGO_HEIGHT = 0.56  # the centre of full holds, in depths; the whole ship's is about the same
_LEAST_GM = 0.5


@dataclass(frozen=True, kw_only=True)
class Sizing(Shown, brief="lpp_m beam_m draft_m displacement_t lightship_t mcr_kW"):
    """Masses in kg, the speed in m/s and the engine's `mcr` in W. `loa` is the length overall.

    `steel`, `outfit` and `machinery` have been multiplied by `lightship_factor`, which is 1 without a `parent`.
    `limits` holds those that were given, by their arguments' names.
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
    limits: Mapping[str, float]
    parent: str | None
    warnings: tuple[str, ...]

    @property
    def lightship(self) -> float:
        return self.steel + self.outfit + self.machinery

    @property
    def displacement(self) -> float:
        return self.deadweight + self.lightship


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

    wanted = Requirement(
        deadweight,
        speed,
        max_length,
        max_beam,
        max_draft,
        Wishes(cb, length_over_beam, beam_over_draft),
        depth_over_draft,
    )
    ship, hull, power, weights, _, overall = closed(wanted, factor)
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
        limits={name: limit for name, limit in limits.items() if limit is not None},
        parent=None if parent is None else parent.name,
        warnings=once(notes),
    )
