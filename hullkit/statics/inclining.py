"""The inclining test: the lightship's mass and centre of gravity, from drafts and heels under known moments.

At each heel the hull's own righting lever balances the shifted weights (Dunworth; Karolius and Vassalos). That holds
where the classical sum, which takes the metacentre as fixed, does not: with chines, flare or trim at the waterline.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hullkit._arrays import Array, Numbers, Point, point, series
from hullkit._shown import Shown
from hullkit.errors import HullkitError, once, positive
from hullkit.geometry.hull import Hull
from hullkit.statics.condition import Condition
from hullkit.statics.floating import Floating
from hullkit.statics.hydrostatics import Hydrostatics, hydrostatics, water_plane
from hullkit.statics.survey import surveyed
from hullkit.statics.tanks import Liquid
from hullkit.statics.weights import Weight, total_weight
from hullkit.water import SEA, Water

_MOST_READINGS = 200


@dataclass(frozen=True, kw_only=True)
class Inclining(Shown, brief="mass_t kg_m classical_kg_m"):
    """`mass` and `cog` are the lightship's. `kg_error` is the standard error of its KG, from the readings' scatter.

    `afloat` is the ship as inclined, `inclined_cog` its G with the liquids level, and `gm` its GM upright, with the
    free surfaces. For each reading, `heel` is from upright, and `residual` is the moment in kg m that the fit leaves.
    """

    mass: float
    cog: Point
    kg_error: float | None
    classical_kg: float
    afloat: Hydrostatics
    inclined_cog: Point
    gm: float
    classical_gm: float
    free_surface_correction: float
    moment: Array
    heel: Array
    residual: Array
    warnings: tuple[str, ...]

    @property
    def kg(self) -> float:
        return self.cog[2]

    @property
    def lightship(self) -> Weight:
        """For a condition."""
        return Weight(name="lightship", mass=self.mass, cog=self.cog)


def _pendulum_heels(deflections: Sequence[Numbers], pendulums: Numbers) -> tuple[Array, list[str]]:
    """The mean heel of each reading, and doubts about the pendulums."""
    lengths = series(pendulums, "pendulums")
    positive(pendulum=float(lengths.min()))
    rows = [series(row, "deflections") for row in deflections]
    if not rows or any(len(row) != len(lengths) for row in rows):
        raise HullkitError(f"each reading needs a deflection for each of the {len(lengths)} pendulums")
    heels, notes = np.degrees(np.arctan(np.array(rows) / lengths)), []
    spread = np.ptp(heels, axis=1)
    if spread.max() > 0.05 * np.abs(heels).max():
        notes.append(f"the pendulums differ by {spread.max():.2f} deg in reading {spread.argmax() + 1}; check it")
    return heels.mean(axis=1), notes


def _readings(moments: Array, heels: Array) -> tuple[Array, Array]:
    """With the start in front, unless it is there."""
    if len(moments) != len(heels) or len(moments) > _MOST_READINGS:
        raise HullkitError(
            f"give a heel for each moment, {_MOST_READINGS} at most; there are {len(heels)} for {len(moments)}"
        )
    if moments[0] or heels[0]:
        moments, heels = np.r_[0, moments], np.r_[0, heels]
    if not np.ptp(moments) or not np.ptp(heels):
        raise HullkitError("the readings show no moment, or no heel")
    if np.polyfit(heels, moments, 1)[0] <= 0:
        raise HullkitError("the ship heels against the moments; count both as positive to starboard")
    if np.abs(heels).max() > 30:
        raise HullkitError(f"a heel of {np.abs(heels).max():.0f} deg is no inclining test; check the units")
    return moments, heels


def _load(mass: float, cog: Array, liquids: Sequence[Liquid], slack: float) -> Condition:
    """A ship of this mass and G in all. Its first weight is what is not liquid."""
    held = (Weight(name=liquid.tank.name, mass=-liquid.mass, cog=liquid.cog) for liquid in liquids)
    solid = total_weight(
        [Weight(name="ship", mass=mass, cog=point(cog, "cog")), *held], name="the ship less its liquids"
    )
    return Condition(name="inclined", weights=[replace(solid, free_surface_moment=slack)], liquids=liquids)


def _fitted(
    hull: Hull,
    afloat: Hydrostatics,
    moments: Array,
    heels: Array,
    liquids: Sequence[Liquid],
    slack: float,
    water: Water,
) -> tuple[Condition, Array]:
    """The load that balances the readings best, and the levers left over. Trim ties LCG to KG, so it repeats."""
    phi, mass = np.radians(heels), afloat.displacement
    forward = water_plane(hull, afloat.draft, afloat.trim, afloat.heel)[0][0]
    buoyancy = np.array([afloat.lcb, afloat.tcb, afloat.kb])
    terms, cog = np.column_stack([-np.cos(phi), np.sin(phi)]), buoyancy.copy()
    for _ in range(20):
        load = _load(mass, cog, liquids, slack)
        shifted = Floating(hull, load, water, afloat.trim).at(np.array([afloat.heel])).cog[0]
        along = float((buoyancy - shifted) @ forward / forward[0])
        cog[0] += along
        loads = (_load(mass, cog - [0, moment / mass, 0], liquids, slack) for moment in moments)
        spare = np.array([Floating(hull, load, water).at(heels[i : i + 1]).gz[0] for i, load in enumerate(loads)])
        step = np.linalg.lstsq(terms, spare)[0]
        cog[1:] += step
        if max(abs(along), *np.abs(step)) < 1e-8 * afloat.bwl:
            return _load(mass, cog, liquids, slack), spare - terms @ step
    raise HullkitError("no centre of gravity fits the readings; check the drafts, the moments and their units")


def _doubts(hull: Hull, result: Inclining, removed: bool) -> list[str]:
    notes, swing = [], result.heel - result.afloat.heel
    if not removed:
        notes.append("nothing is removed, so the lightship still includes the test weights and the people on board")
    if min(swing.max(), -swing.min()) < 1:
        notes.append("the ship was heeled by less than 1 deg to one side; 1 to 4 deg to each is usual")
    if abs(result.afloat.heel) > 1:
        notes.append(
            f"the test starts at a list of {abs(result.afloat.heel):.1f} deg; the IS Code asks for 0.5 at most"
        )
    worst = int(np.abs(result.residual).argmax())
    if (share := abs(result.residual[worst]) / np.abs(result.moment).max()) > 0.03:
        notes.append(
            f"the reading at {result.heel[worst]:.2f} deg is off the fit by {share:.0%} of the largest moment; "
            "look for wind, a taut mooring, loose water or a slip"
        )
    if not hull.bounds[0, 2] < result.kg < hull.bounds[1, 2] + result.afloat.bwl:
        notes.append(f"a KG of {result.kg:.4g} m cannot be right; check the units of the moments and the deflections")
    return notes


def incline(
    hull: Hull,
    *,
    drafts: Sequence[Sequence[float]],
    moments: Numbers,
    heels: Numbers | None = None,
    deflections: Sequence[Numbers] | None = None,
    pendulums: Numbers | None = None,
    initial_heel: float | None = None,
    liquids: Sequence[Liquid] = (),
    remove: Sequence[Weight] = (),
    add: Sequence[Weight] = (),
    water: Water = SEA,
) -> Inclining:
    """Reduce an inclining test. `drafts` are the waterline's (x, z) or (x, y, z) at the start, with all on board.

    Each reading has the whole shifted moment in kg m, and either a heel or a deflection in m for each of the pendulums,
    whose lengths are in m. All count from the start, to starboard. The lightship is the ship less its `liquids` and
    what there is to `remove` (the test weights, where they start), with what there is yet to `add`.
    """
    if heels is not None and deflections is None:
        swings, notes = series(heels, "heels"), list[str]()
    elif heels is None and deflections is not None and pendulums is not None:
        swings, notes = _pendulum_heels(deflections, pendulums)
    else:
        raise HullkitError("give either heels, or deflections with the pendulums' lengths")
    moment, swings = _readings(series(moments, "moments"), swings)
    line = surveyed(hull, drafts, initial_heel)
    afloat = hydrostatics(hull, draft=line.draft, trim=line.trim, heel=line.heel, water=water)
    if not afloat.hulls:
        raise HullkitError(f"the hull has no waterplane at a draft of {line.draft:.4g} m")
    # A test has the free surfaces that are really there, not those that a rule assumes.
    real = [replace(liquid, tank=replace(liquid.tank, holds=None)) for liquid in liquids]
    mass, heel = afloat.displacement, swings + line.heel
    load, left = _fitted(hull, afloat, moment, heel, real, sum(item.free_surface_moment for item in remove), water)
    taken_off = (replace(item, mass=-item.mass) for item in remove)
    light = total_weight([load.weights[0], *taken_off, *add], name="the lightship")

    classical_gm = float(np.polyfit(np.tan(np.radians(heel)), moment / mass, 1)[0])
    gm = float(Floating(hull, load, water).at(np.zeros(1)).gmt[0])
    kmt = hydrostatics(hull, draft=line.draft, trim=line.trim, water=water).kmt
    classical_rise = kmt - classical_gm - load.free_surface_correction - load.cog[2]
    error = None
    if len(heel) > 2:
        error = float(np.sqrt(left @ left / (len(heel) - 2) / len(heel)) / np.radians(heel).std() * mass / light.mass)
    result = Inclining(
        mass=light.mass,
        cog=light.cog,
        kg_error=error,
        classical_kg=light.cog[2] + classical_rise * mass / light.mass,
        afloat=afloat,
        inclined_cog=load.cog,
        gm=gm,
        classical_gm=classical_gm,
        free_surface_correction=load.free_surface_correction,
        moment=moment,
        heel=heel,
        residual=-left * mass / np.cos(np.radians(heel)),
        warnings=(),
    )
    return replace(result, warnings=once(afloat.warnings, line.warnings, notes, _doubts(hull, result, bool(remove))))
