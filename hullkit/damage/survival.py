"""The factor s of SOLAS II-1/7-2, for any set of rooms at one draft."""

import math
from typing import NamedTuple

from hullkit.criteria.arrangement import PASSENGER_MASS
from hullkit.criteria.windage import windage
from hullkit.damage import probability
from hullkit.damage.holes import Opened
from hullkit.damage.residual import Afloat, flood
from hullkit.damage.ship import Ship, afloat_at
from hullkit.damage.watertight import IndexLoads
from hullkit.statics.condition import as_condition
from hullkit.statics.floating import Flooded

_EITHER_SIDE = ("floats", "lolls", "sinks", "capsizes", "heels too far")  # the other outcomes name an opening


class Survival(NamedTuple):
    s: float
    outcome: str
    heel: float | None = None


class Loading:
    """The ship at one of the three drafts. It remembers each set of rooms that it has flooded."""

    def __init__(
        self, ship: Ship, loads: IndexLoads, images: list[int] | None, name: str, draft: float, kg: float, trim: float
    ) -> None:
        self.ship, self.kind, self.name, self.kg, self._images = ship, loads.ship, name, kg, images
        self.state = state = afloat_at(ship.hull, draft, ship.water, trim)
        lcg = state.lcb + (kg - state.kb) * math.tan(math.radians(trim))
        self._load = as_condition(state.displacement, (lcg, state.tcb, kg), None)
        self._lever = self._heeling_moment(loads) / state.displacement if loads.ship == "passenger" else 0.0
        self._known: dict[Opened, Survival] = {}

    def _heeling_moment(self, loads: IndexLoads) -> float:
        """In kg m: the worst of crowding, wind and launching (7-2.4)."""
        ship, state = self.ship, self.state
        passengers = (loads.persons or 0) if ship.arrangement.passengers is None else ship.arrangement.passengers
        sides = windage(ship.hull, ship.arrangement.profiles, state.draft, state.trim)
        wind = 120 * sides.area * (sides.height + state.immersed_depth / 2) / 9.806
        return max(PASSENGER_MASS * passengers * 0.45 * ship.beam, wind, ship.watertight.launching_moment)

    def _at_rest(self, afloat: Afloat, ro_ro: bool) -> Survival:
        lowest, heel = afloat.lowest_opening(), afloat.heel
        if lowest and lowest[1] <= 0:
            return Survival(0.0, f"floods through '{lowest[0]}'", heel)
        if abs(heel) >= probability.HEEL_LIMITS[self.kind][1]:
            return Survival(0.0, "heels too far", heel)
        sure_range, sure_gz = probability.targets(ro_ro)
        s = 1.0
        for residual in afloat.residuals((sure_range, max(sure_gz, self._lever + 0.04))):
            gz_max = residual.largest()
            under_moment = probability.s_moment(gz_max, self._lever) if self._lever else 1.0
            s = min(s, probability.s_final(self.kind, heel, gz_max, residual.range, ro_ro) * under_moment)
        return Survival(s, "lolls" if afloat.lolls else "floats", heel)

    def survival(self, opened: Opened) -> Survival:
        if opened not in self._known and self._images:
            image = self._known.get(frozenset(self._images[number] for number in opened))
            if image and image.outcome in _EITHER_SIDE:
                self._known[opened] = image._replace(heel=image.heel and -image.heel)
        if opened not in self._known:
            ship = self.ship
            rooms = [ship.zones.rooms[number] for number in sorted(opened)]
            flooded = [Flooded(room.name, room.shape, getattr(room.permeability, self.name)) for room in rooms]
            ro_ro = self.kind == "passenger" and any(room.purpose == "ro-ro" for room in rooms)
            found = flood(ship.hull, self._load, ship.water, flooded, ship.openings)
            results = [Survival(0.0, found)] if isinstance(found, str) else [self._at_rest(at, ro_ro) for at in found]
            self._known[opened] = min(results, key=lambda result: result.s)
        return self._known[opened]

    def worst(self, choices: tuple[Opened, ...]) -> Opened:
        worst = choices[0]
        for opened in choices:
            if self.survival(opened).s < self.survival(worst).s:
                worst = opened
            if self.survival(worst).s == 0:
                break
        return worst
