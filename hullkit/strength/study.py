"""A condition's shear force and bending moment: the peaks, the stations to show, and the verdict."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hullkit._arrays import Array, series
from hullkit.criteria.criterion import Criterion
from hullkit.errors import HullkitError, located, once
from hullkit.geometry.hull import Hull
from hullkit.statics.condition import Condition
from hullkit.statics.floating import upright_draft, upright_waterline
from hullkit.statics.waves import Wave
from hullkit.strength import judging
from hullkit.strength.distribution import distribution, midship_depth
from hullkit.strength.girder import KINDS, Girder, limit_doubts
from hullkit.strength.iacs import MILD_STEEL, RuleShip, rule_ship
from hullkit.strength.judging import DEMANDS, Check
from hullkit.strength.loads import Curves, Loads
from hullkit.strength.result import Strength
from hullkit.strength.section import Sections, sections
from hullkit.strength.stations import read_at, usual_stations
from hullkit.structure.layout import Structure
from hullkit.structure.nordic import YIELD
from hullkit.units import GRAVITY
from hullkit.water import Water

_NOTHING = 1e-9  # of the ship's weight, or of that times her length
_BARE_SECTION = (
    "the section is the bare hull's plating and longitudinals, with the whole deck: it has no hatch, inner bottom or "
    "longitudinal bulkhead. If the ship has any, give deck_modulus_m3 and keel_modulus_m3"
)


def _peak(curves: Curves, size: Array, nothing: float) -> tuple[int, float | None]:
    """Of peaks that are alike but for rounding, the aftmost."""
    first = curves.x[np.argmax(size >= size.max() * (1 - 1e-9))]
    i = int(size[curves.x <= first + 1e-3 * np.ptp(curves.x)].argmax())
    return i, round(float(curves.x[i]), 7) + 0.0 if size[i] > nothing else None


class Study:
    """One condition on one girder: what its results in calm water and on any wave share."""

    def __init__(
        self, hull: Hull, condition: Condition, girder: Girder, structure: Structure | None, water: Water
    ) -> None:
        self.hull, self.condition, self.girder, self.water = hull, condition, girder, water
        self._solids, self._notes = distribution(hull, condition.weights, condition.mass), list[str]()
        self._sections = self._sections_of(structure)
        with located("strength"):
            self._moduli, self._axis = judging.moduli_of(hull, girder, self._sections), self._neutral_axis()
        if self._sections is not None and not (girder.deck_modulus and girder.keel_modulus):
            self._notes.append(_BARE_SECTION)
        if self._moduli is not None and (lack := judging.lacking(self._moduli)):
            self._notes.append(f"there is no {lack}, and that side may be the worse; give it, if only the same value")
        self._notes += limit_doubts(girder, hull.ends[1] - hull.ends[0])
        given = (limits.x for limits in (girder.limits, girder.wave_limits) if limits.x is not None)
        self._corners = np.array([x for places in given for x in series(places, "x")])
        self._still: list[Check | Criterion] = [*judging.given_checks(girder.limits, "still-water")]
        if girder.rules:
            self._still += judging.rule_checks(hull, girder, self._rule_ship(structure), self._moduli, self._sections)

    def _sections_of(self, structure: Structure | None) -> Sections | None:
        if structure is None:
            return None
        plain = replace(structure, bulkheads=(), parts=())  # these are no part of the section
        try:
            return sections(self.hull, plain, self.hull.design_draft, self.water)
        except HullkitError as error:
            self._notes.append(f"the structure gives no section: {error}")
            return None

    def _amidships(self, x: Array, values: Array) -> float | None:
        value = float(np.interp(self.hull.amidships, x, values))
        return None if np.isnan(value) else value

    def _neutral_axis(self) -> float:
        (keel, deck), given = midship_depth(self.hull), self.girder.neutral_axis
        if given is not None and not self.hull.bounds[0, 2] <= given <= self.hull.bounds[1, 2]:
            raise HullkitError(f"the neutral axis, z = {given:g} m, is outside the hull's {keel:.4g} to {deck:.4g} m")
        if given is not None:
            return given
        if self._sections is None:
            return (keel + deck) / 2
        return float(np.interp(self.hull.amidships, self._sections.x, self._sections.neutral_axis))

    def _rule_ship(self, structure: Structure | None) -> RuleShip:
        draft, built = self.hull.design_draft, MILD_STEEL
        if draft is None:
            draft = upright_draft(self.hull, self.condition, self.water)
            self._notes.append(
                f"the hull has no design draft, so the IACS rules take this condition's, {draft:.4g} m; "
                "give draft_m under [hull]"
            )
        if structure is not None:
            built = structure.yield_stress or 1e6 * YIELD[structure.material]
            if structure.material != "steel":
                self._notes.append("IACS UR S11 is for steel ships; treat the result as rough")
        with located("strength"):
            ship = rule_ship(self.hull, self.girder, draft, self.girder.yield_stress or built)
        self._notes += ship.warnings
        return ship

    def loads(self, wave: Wave | None) -> Loads:
        return Loads(self.hull, self.condition, self._solids, self.water, wave, self._axis)

    def _judged_by(self, wave: Wave | None) -> list[Check | Criterion]:
        where = "still-water" if wave is None else "on-wave"
        limits = self._still if wave is None else judging.given_checks(self.girder.wave_limits, where)
        return [*limits, *judging.stress_checks(self.girder, self._moduli, where)]

    def result(self, wave: Wave | None, x: Array | None) -> Strength:
        """On a wave, this leaves still water out."""
        hull, moduli, loads, judged = self.hull, self._moduli, self.loads(wave), self._judged_by(wave)
        checks = [check for check in judged if isinstance(check, Check)]
        scores: list[Callable[[Curves], Array]] = [*DEMANDS.values(), *(check.used for check in checks)]
        trace = loads.traced(self._corners, [*scores, moduli.greatest] if moduli else scores)
        force = _NOTHING * GRAVITY * self.condition.mass
        moment = force * float(np.ptp(loads.steps))
        hog, hog_x = _peak(trace, DEMANDS["hogging"](trace), moment)
        sag, sag_x = _peak(trace, DEMANDS["sagging"](trace), moment)
        shear, shear_x = _peak(trace, DEMANDS["shear"](trace), force)
        stress, stress_x = _peak(trace, moduli.greatest(trace), 1e-3) if moduli else (0, None)
        notable = [at for i, at in ((hog, hog_x), (sag, sag_x)) if abs(trace.moment[i]) > 0.01 * np.ptp(trace.moment)]
        stations = usual_stations(hull, loads.ends, (*notable, shear_x)) if x is None else x
        rows, shear_aft = read_at(loads, stations)
        deck_stress, keel_stress = moduli.stresses(stations, rows.moment) if moduli else (None, None)
        draft, trim = upright_waterline(hull, loads.position)
        drop = float(np.ptp(hull.ends) / 2 * np.tan(np.radians(trim)))
        return Strength(
            **rows._asdict(),
            shear_aft=shear_aft,
            deck_stress=deck_stress,
            keel_stress=keel_stress,
            max_hogging=0.0 if hog_x is None else float(trace.moment[hog]),
            max_hogging_x=hog_x,
            max_sagging=0.0 if sag_x is None else float(trace.moment[sag]),
            max_sagging_x=sag_x,
            max_shear=0.0 if shear_x is None else float(trace.shear[shear]),
            max_shear_x=shear_x,
            max_stress=float(moduli.greatest(trace)[stress]) if moduli else None,
            max_stress_x=stress_x,
            shear_closure=float(trace.shear[-1]),
            moment_closure=float(trace.moment[-1]),
            mass=self.condition.mass,
            draft=draft,
            draft_aft=draft + drop,
            draft_fwd=draft - drop,
            trim=trim,
            neutral_axis=self._axis,
            inertia=self._amidships(self._sections.x, self._sections.inertia) if self._sections else None,
            deck_modulus=self._amidships(moduli.x, moduli.deck) if moduli else None,
            keel_modulus=self._amidships(moduli.x, moduli.keel) if moduli else None,
            trace=trace,
            limits={kind: c.limit(trace.x) for kind in KINDS for c in checks if c.demand is DEMANDS[kind]},
            wave=wave,
            still_water=None,
            criteria=tuple(row.criterion(trace) if isinstance(row, Check) else row for row in judged),
            warnings=once(loads.warnings, self._notes, self._beyond(stations, loads.steps)),
        )

    def _beyond(self, stations: Array, steps: Array) -> list[str]:
        places = {"a station": stations, "a limit's x": self._corners}
        far = {name: x[np.abs(x - steps[[0, -1]].mean()) > 0.55 * np.ptp(steps)] for name, x in places.items()}
        span = f"{steps[0]:.4g} to {steps[-1]:.4g} m"
        return [f"{name}, {x[0]:g} m, is beyond the ship, which spans {span}" for name, x in far.items() if len(x)]
