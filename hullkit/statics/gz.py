"""Righting levers: GZ curves and KN cross curves."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hullkit._arrays import Array, Numbers, series
from hullkit._shown import Shown
from hullkit.errors import between, limited_product
from hullkit.geometry import kernel
from hullkit.geometry.hull import Hull, tree_of
from hullkit.statics.condition import Condition, as_condition
from hullkit.statics.floating import UP_ENDED, Floating, Founders, Room, holed, open_to_sea
from hullkit.statics.on_wave import floated
from hullkit.statics.rest import check_not_up_ended
from hullkit.statics.waves import Wave, placed
from hullkit.water import SEA, Water


@dataclass(frozen=True, kw_only=True)
class GzCurve(Shown, brief="mass_t gm_m heel_deg gz_m"):
    """One value for each heel. GZ is positive when it rights a starboard heel; `gm` is from the upright waterplane.

    A draft mark means nothing near 90 deg, so the drafts here are the depth of the baseline (z = 0 on the centreline)
    measured square to the waterline in the section: the centreline draft times cos(heel).
    On a `wave` the waterline is the mean level.
    """

    heel: Array
    gz: Array
    trim: Array
    draft: Array
    draft_aft: Array
    draft_fwd: Array
    gm: float
    mass: float
    warnings: tuple[str, ...]
    wave: Wave | None = None


@dataclass(frozen=True, kw_only=True)
class CrossCurves(Shown, brief="mass_t heel_deg kn_m"):
    """KN with a row for each mass and a column for each heel. K is on the centreline at z = 0."""

    mass: Array
    heel: Array
    kn: Array
    warnings: tuple[str, ...]


def gz_curve(
    hull: Hull,
    *,
    mass: float | None = None,
    cog: Iterable[float] | None = None,
    condition: Condition | None = None,
    heel: Numbers = range(0, 91, 5),
    trim: float | None = None,
    flooded: Sequence[Room] = (),
    water: Water = SEA,
    wave: Wave | None = None,
) -> GzCurve:
    """Righting levers for `mass` kg at `cog`, or for a condition. The hull trims freely unless `trim` fixes it.

    The `flooded` compartments and tanks are open to the sea. If she sinks, the values are not numbers.
    """
    angles = series(heel, "heel")
    between(-180, 180, heel=float(angles[np.abs(angles).argmax()]))
    if trim is not None:
        between(-89, 89, trim=trim)
    load = as_condition(mass, cog, condition)
    rooms = open_to_sea(hull, flooded, load)
    try:
        floating = floated(hull, load, water, wave, trim, rooms)
        if rooms and trim is None:
            check_not_up_ended(floating.at(np.zeros(1)))
    except Founders as end:
        blank: dict[str, Any] = dict.fromkeys(
            ("gz", "trim", "draft", "draft_aft", "draft_fwd"), np.full(len(angles), np.nan)
        )
        return GzCurve(heel=angles, gm=np.nan, mass=holed(load, rooms).mass, warnings=(str(end),), **blank)
    found = floating.at(np.concatenate((angles, (0.0,))))
    keel = np.array([(x, hull.centreline, 0.0) for x in (hull.amidships, *hull.ends)])
    drafts = -found.heights(keel)[:-1].T / np.cos(np.radians(found.trim[:-1]))
    levers = found.gz[:-1]
    if rooms and trim is None:  # where she up-ends, she is lost
        lost = np.abs(found.trim[:-1]) > UP_ENDED
        levers, drafts = np.where(lost, np.nan, levers), np.where(lost, np.nan, drafts)
    return GzCurve(
        heel=angles,
        gz=levers,
        trim=found.trim[:-1],
        draft=drafts[0],
        draft_aft=drafts[1],
        draft_fwd=drafts[2],
        gm=float(found.gmt[-1]),
        mass=floating.condition.mass,
        warnings=tuple(floating.warnings(found)),
        wave=wave and placed(wave, hull),
    )


def even_keel_lcb(hull: Hull, mass: float, water: Water) -> float:
    """Where the centre of gravity must be for this mass to float with no trim."""
    level = Floating(hull, as_condition(mass, hull.centroid, None), water, 0.0).at(np.zeros(1)).level[0]
    out = kernel.query(tree_of(hull), np.eye(3), level)
    return float(tree_of(hull).origin[0] + out[kernel.MX] / out[kernel.VOLUME])


def cross_curves(
    hull: Hull,
    *,
    mass: Numbers,
    heel: Numbers = range(0, 91, 10),
    lcg: float | None = None,
    trim: float | None = None,
    water: Water = SEA,
) -> CrossCurves:
    """KN for each mass in kg. Trim is free unless fixed; without `lcg`, each mass floats level when upright."""
    masses, angles = series(mass, "mass"), series(heel, "heel")
    limited_product(250_000, masses=len(masses), heels=len(angles))
    curves = []
    for value in masses.tolist():
        keel = (even_keel_lcb(hull, value, water) if lcg is None else lcg, hull.centreline, 0.0)
        curves.append(gz_curve(hull, mass=value, cog=keel, heel=angles, trim=trim, water=water))
    notes = max((curve.warnings for curve in curves), key=len)  # the others differ only in the angle that they name
    return CrossCurves(mass=masses, heel=angles, kn=np.array([curve.gz for curve in curves]), warnings=notes)
