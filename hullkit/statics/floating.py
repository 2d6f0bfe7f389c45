"""A loaded hull made ready for the solver, and the checks on what comes back."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError
from hullkit.geometry import kernel
from hullkit.geometry.hull import Hull, tree_of
from hullkit.statics import solver
from hullkit.statics.bodies import displace, grove_of
from hullkit.statics.compartments import Compartment
from hullkit.statics.condition import Condition, shifting, virtual_rise
from hullkit.statics.free_surface import CARGO_HEEL
from hullkit.statics.hydrostatics import open_top_warnings
from hullkit.statics.plausible import load_doubts
from hullkit.statics.tanks import Tank, surface_moment
from hullkit.water import Water

UP_ENDED = 45.0  # degrees of trim
_RESIDUAL = 1e-8  # of the volume, and of the hull's size for the trimming lever
_LONGEST_STEP = 10.0  # degrees of heel from one solution to the next, so that each starts near its answer


class Flooded(NamedTuple):
    """A room that is open to the sea. Its shape lies within the hull, and overlaps no other flooded room or tank."""

    name: str
    shape: Hull
    permeability: float


class Founders(HullkitError):
    """She has no floating position. For an intact ship that is bad input, and for a damaged one a result."""


class Capsizes(Founders):
    """She is stable at no heel that matters."""


Room = Compartment | Tank | Flooded


def open_to_sea(hull: Hull, rooms: Sequence[Room], load: Condition) -> list[Flooded]:
    rooms = [rooms] if isinstance(rooms, Room | str) else list(rooms)
    if all(isinstance(room, Flooded) for room in rooms):
        return rooms  # type: ignore[return-value]
    from hullkit.statics.carving import flooded_rooms

    return flooded_rooms(hull, rooms, [liquid.tank for liquid in load.liquids])


class Attitudes(NamedTuple):
    """Floating positions, one for each heel. Angles are degrees; the water is where up . p = level."""

    heel: Array
    trim: Array
    up: Array
    level: Array
    gz: Array
    gmt: Array
    gml: Array
    cog: Array

    def heights(self, points: Array) -> Array:
        """How far each point (columns) is above the water at each heel (rows)."""
        return self.up @ points.T - self.level[:, None]


def holed(condition: Condition, flooded: Sequence[Flooded]) -> Condition:
    """The load without the liquids of the flooded tanks."""
    names = {room.name for room in flooded}
    kept = [liquid for liquid in condition.liquids if liquid.tank.name not in names]
    return condition if len(kept) == len(condition.liquids) else replace(condition, liquids=kept)


def check_buoyancy(hull: Hull, mass: float, water: Water, flooded: Sequence[Flooded]) -> None:
    most = (hull.volume - sum(room.permeability * room.shape.volume for room in flooded)) * water.density
    if mass <= most * (1 + 1e-12):
        return
    if flooded and mass <= hull.volume * water.density:
        raise Founders(f"she sinks: {most / 1000:.6g} t of buoyancy is left for {mass / 1000:.6g} t")
    most = hull.volume * water.density
    slip = "; is the mass in kg, where tonnes are meant?" if 0.01 < mass / 1000 / most < 1 else ""
    raise HullkitError(
        f"the hull sinks: {mass / 1000:.6g} t is more than the {most / 1000:.6g} t "
        f"that it displaces when wholly under water; check the mass and the hull's units{slip}"
    )


class Floating:
    """Floats one hull with one load at any heel. `flooded` rooms give no buoyancy, and lose their liquids."""

    def __init__(
        self, hull: Hull, condition: Condition, water: Water, trim: float | None = None, flooded: Sequence[Flooded] = ()
    ) -> None:
        condition = holed(condition, flooded)
        self.hull, self.condition, self.fixed_trim, self.flooded = hull, condition, trim, flooded
        tree = tree_of(hull)
        self._water, self._origin, self._size = water, tree.origin, sum(tree.boxes[0, 3:].tolist())
        check_buoyancy(hull, condition.mass, water, flooded)
        moved = shifting(condition)
        slack = [liquid for _, liquid in moved]
        self._nearly_full = [(surface, liquid) for surface, liquid in moved if surface.treatment == "at 5 deg"]
        self._rise = virtual_rise(condition)
        grove = grove_of(hull, [*(room.shape for room in flooded), *(liquid.tank.shape for liquid in slack)])

        def body(shape: Hull, target: float, weight: float) -> list[float]:
            return [grove.roots[shape], target, weight, *(tree_of(shape).origin - self._origin).tolist()]

        bodies = [[0, condition.mass / water.density, 1, 0, 0, 0]]
        bodies += [body(room.shape, 0, -room.permeability) for room in flooded]
        moment = condition.mass * (condition.cog - self._origin)
        for liquid in slack:
            moment -= liquid.mass * (liquid.cog - self._origin)
            tank = liquid.tank
            weight = tank.density * tank.permeability / water.density
            bodies.append(body(tank.shape, liquid.fraction * tank.shape.volume, weight))
        self._load = grove.forest, np.array(bodies, dtype=float), 1 + len(flooded), moment / water.density
        self._upright = self._solve(np.zeros(1), 0.0, math.radians(trim or 0))[0]

    def _solve(self, heels: Array, level: float, trim: float) -> Array:
        rows, free = np.empty((len(heels), solver.SOLUTION_SIZE)), self.fixed_trim is None
        solver.solve(*self._load, np.radians(heels), free, level, trim, rows)
        for i, (volume, lever) in enumerate(rows[:, solver.VOLUME_ERROR : solver.COG].tolist()):
            if not (abs(volume) <= _RESIDUAL and (abs(lever) <= _RESIDUAL * self._size or not free)):
                raise HullkitError(
                    f"no floating position balances the load at {heels[i]:g} deg of heel; "
                    "check the mass, the centre of gravity and the hull's units"
                )
        return rows

    def at(self, heel: Array) -> Attitudes:
        """Heel outwards from upright to each side, so that a result does not depend on which others are asked for."""
        wanted = heel.tolist()
        solutions, places = [self._upright[None]], {0.0: 0}
        for side in (1, -1):
            if angles := {side * angle for angle in wanted if side * angle > 0}:
                steps = (_LONGEST_STEP * step for step in range(math.ceil(max(angles) / _LONGEST_STEP)))
                path, start = [side * angle for angle in sorted(angles.union(steps))], sum(map(len, solutions))
                solutions.append(self._solve(np.array(path), self._upright[solver.LEVEL], self._upright[solver.TRIM]))
                places |= {angle: start + i for i, angle in enumerate(path) if angle}
        return self._attitudes(heel, np.concatenate(solutions).take([places[angle] for angle in wanted], axis=0))

    def near(self, heel: float, known: Attitudes) -> Attitudes:
        """One more heel, starting from the closest of those already solved."""
        return self.onwards(np.array([heel], dtype=float), known)

    def onwards(self, heel: Array, known: Attitudes) -> Attitudes:
        """A run of heels in short steps, the first starting from the closest of those already solved."""
        i = int(np.abs(known.heel - heel[0]).argmin())
        level = float(known.level[i] - known.up[i] @ self._origin)
        return self._attitudes(heel, self._solve(heel, level, math.radians(known.trim[i])))

    def centres(self, frame: Array, level: float) -> tuple[Array, Array]:
        """B and M, with the water at this level."""
        forest, bodies, sea, _ = self._load
        work, (forward, port, up) = np.empty((2, kernel.ANSWER_SIZE)), map(tuple, frame.tolist())
        displace(forest, bodies, 0, sea, (forward, port, up), level - frame[2] @ self._origin, work)
        out = work[0]
        buoyancy = self._origin + out[kernel.MX : kernel.MZ + 1] / out[kernel.VOLUME]
        return buoyancy, buoyancy + solver.inertia(out)[1] / out[kernel.VOLUME] * frame[2]

    def _regained(self, heel: Array, trim: Array) -> Array:
        """The GM that comes back near upright, where a nearly full tank counts with its surface at 5 deg."""
        moments = np.zeros(len(heel))
        for surface, liquid in self._nearly_full:
            for i in np.flatnonzero(np.abs(heel) < CARGO_HEEL):
                moments[i] += surface_moment(liquid, heel[i], math.degrees(trim[i])) - surface.moment
        return moments / self.condition.mass

    def _attitudes(self, heel: Array, rows: Array) -> Attitudes:
        trim, up, gz, gmt = rows[:, solver.TRIM], rows[:, solver.UP :], rows[:, solver.GZ], rows[:, solver.GM_T]
        if self._rise:
            gz, gmt = gz - self._rise * np.sin(np.radians(heel)), gmt - self._rise * np.cos(np.radians(heel))
        return Attitudes(
            heel=heel,
            trim=np.degrees(trim - 2 * np.pi * np.rint(trim / (2 * np.pi))),
            up=up,
            level=rows[:, solver.LEVEL] + up @ self._origin,
            gz=gz,
            gmt=gmt + self._regained(heel, trim) if self._nearly_full else gmt,
            gml=rows[:, solver.GM_L],
            cog=rows[:, solver.COG : solver.UP] + self._origin,
        )

    def warnings(self, found: Attitudes) -> list[str]:
        notes = [*self.hull.warnings, *load_doubts(self.hull, self.condition, self._water)]
        notes += [doubt for room in self.flooded for doubt in room.shape.warnings]
        up_ended = max(map(abs, found.trim.tolist())) > UP_ENDED
        if not (up_ended or len(self.hull.lid) or len(self.hull.rim)):
            return notes
        outwards = np.argsort(np.abs(found.heel), kind="stable")
        notes += open_top_warnings(self.hull, found.up[outwards], found.level[outwards], found.heel[outwards])
        advice = "" if self.flooded else "; check the longitudinal centre of gravity"
        for i in outwards[np.abs(found.trim[outwards]) > UP_ENDED][:1]:
            notes.append(
                f"the hull up-ends: at {found.heel[i]:.3g} deg of heel it trims {found.trim[i]:.0f} deg{advice}"
            )
        return notes


def upright_waterline(hull: Hull, found: Attitudes) -> tuple[float, float]:
    """The draft amidships and the trim, in the one of these positions that has no heel."""
    i = int(np.abs(found.heel).argmin())
    return float((found.level[i] - found.up[i, 0] * hull.amidships) / found.up[i, 2]), float(found.trim[i])


def upright_draft(hull: Hull, condition: Condition, water: Water) -> float:
    return upright_waterline(hull, Floating(hull, condition, water).at(np.zeros(1)))[0]
