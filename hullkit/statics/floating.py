"""A loaded hull made ready for the solver, and the checks on what comes back."""

import math
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError
from hullkit.geometry.hull import Hull, tree_of
from hullkit.statics import solver
from hullkit.statics.condition import Condition, shifting, virtual_rise
from hullkit.statics.free_surface import CARGO_HEEL
from hullkit.statics.hydrostatics import open_top_warnings
from hullkit.statics.plausible import load_doubts
from hullkit.statics.tanks import surface_moment
from hullkit.water import Water

_RESIDUAL = 1e-8  # of the volume, and of the hull's size for the trimming lever
_LONGEST_STEP = 10.0  # degrees of heel from one solution to the next, so that each starts near its answer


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


class Floating:
    """Floats one hull with one load at any heel."""

    def __init__(self, hull: Hull, condition: Condition, water: Water, trim: float | None = None) -> None:
        self.hull, self.condition, self.fixed_trim = hull, condition, trim
        self._water = water
        self._tree = tree = tree_of(hull)
        volume = condition.mass / water.density
        if volume > hull.volume * (1 + 1e-12):
            slip = "; is the mass in kg, where tonnes are meant?" if 0.01 < volume / 1000 / hull.volume < 1 else ""
            raise HullkitError(
                f"the hull sinks: {condition.mass / 1000:.6g} t is more than the "
                f"{hull.volume * water.density / 1000:.6g} t "
                f"that it displaces when wholly under water; check the mass and the hull's units{slip}"
            )
        moved = shifting(condition)
        slack = [liquid for _, liquid in moved]
        self._nearly_full = [(surface, liquid) for surface, liquid in moved if surface.treatment == "at 5 deg"]
        self._rise = virtual_rise(condition)
        moment = condition.mass * (np.array(condition.cog) - tree.origin)
        bodies, trees = [[0, volume, 1, 0, 0, 0]], [tree[:4]]
        for liquid in slack:
            moment -= liquid.mass * (np.array(liquid.cog) - tree.origin)
            tank, own = liquid.tank, tree_of(liquid.tank.shape)
            nodes, triangles = (sum(len(earlier[k]) for earlier in trees) for k in (0, 3))
            weight = tank.density * tank.permeability / water.density
            bodies.append([nodes, liquid.fraction * tank.shape.volume, weight, *(own.origin - tree.origin)])
            trees.append((own.boxes, own.sums, own.links + np.array([nodes, triangles, 0]), own.triangles))
        self._forest = tuple(map(np.concatenate, zip(*trees, strict=True))) if slack else tree[:4]
        self._bodies, self._moment = np.array(bodies, dtype=float), moment / water.density
        self._upright = self._solve(np.zeros(1), 0.0, math.radians(trim or 0))[0]

    def _solve(self, heels: Array, level: float, trim: float) -> Array:
        rows, free = np.empty((len(heels), solver.SOLUTION_SIZE)), self.fixed_trim is None
        solver.solve(self._forest, self._bodies, self._moment, np.radians(heels), free, level, trim, rows)  # type: ignore[arg-type]
        good = np.abs(rows[:, solver.VOLUME_ERROR]) <= _RESIDUAL
        if free:
            good &= np.abs(rows[:, solver.TRIM_LEVER]) <= _RESIDUAL * self._tree.boxes[0, 3:].sum()
        if not good.all():
            raise HullkitError(
                f"no floating position balances the load at {heels[~good][0]:g} deg of heel; "
                "check the mass, the centre of gravity and the hull's units"
            )
        return rows

    def at(self, heel: Array) -> Attitudes:
        """Heel outwards from upright to each side, so that a result does not depend on which others are asked for."""
        rows = np.empty((len(heel), solver.SOLUTION_SIZE))
        rows[:] = self._upright
        for side in (1, -1):
            wanted = side * heel > 0
            if wanted.any():
                angles = side * heel[wanted]
                path = np.union1d(angles, np.arange(0, angles.max(), _LONGEST_STEP))
                found = self._solve(side * path, self._upright[solver.LEVEL], self._upright[solver.TRIM])
                rows[wanted] = found[np.searchsorted(path, angles)]
        return self._attitudes(heel, rows)

    def near(self, heel: float, known: Attitudes) -> Attitudes:
        """One more heel, starting from the closest of those already solved."""
        i = int(np.abs(known.heel - heel).argmin())
        level = float(known.level[i] - known.up[i] @ self._tree.origin)
        return self._attitudes(
            np.array([heel]), self._solve(np.array([float(heel)]), level, math.radians(known.trim[i]))
        )

    def _regained(self, heel: Array, trim: Array) -> Array:
        """The GM that comes back near upright, where a nearly full tank counts with its surface at 5 deg."""
        moments = np.zeros(len(heel))
        for surface, liquid in self._nearly_full:
            for i in np.flatnonzero(np.abs(heel) < CARGO_HEEL):
                moments[i] += surface_moment(liquid, heel[i], math.degrees(trim[i])) - surface.moment
        return moments / self.condition.mass

    def _attitudes(self, heel: Array, rows: Array) -> Attitudes:
        phi, theta, origin = np.radians(heel), rows[:, solver.TRIM], self._tree.origin
        up = np.column_stack([np.sin(theta), np.cos(theta) * np.sin(phi), np.cos(theta) * np.cos(phi)])
        return Attitudes(
            heel=heel,
            trim=np.degrees(theta - 2 * np.pi * np.round(theta / (2 * np.pi))),
            up=up,
            level=rows[:, solver.LEVEL] + up @ origin,
            gz=rows[:, solver.GZ] - self._rise * np.sin(phi),
            gmt=rows[:, solver.GM_T] - self._rise * np.cos(phi) + self._regained(heel, theta),
            gml=rows[:, solver.GM_L],
            cog=rows[:, solver.COG :] + origin,
        )

    def warnings(self, found: Attitudes) -> list[str]:
        notes = [*self.hull.warnings, *load_doubts(self.hull, self.condition, self._water)]
        outwards = np.argsort(np.abs(found.heel), kind="stable")
        notes += open_top_warnings(self.hull, found.up[outwards], found.level[outwards], found.heel[outwards])
        for i in outwards[np.abs(found.trim[outwards]) > 45][:1]:
            notes.append(
                f"the hull up-ends: at {found.heel[i]:.3g} deg of heel it trims {found.trim[i]:.0f} deg; "
                "check the longitudinal centre of gravity"
            )
        return notes


def upright_waterline(hull: Hull, found: Attitudes) -> tuple[float, float]:
    """The draft amidships and the trim, in the one of these positions that has no heel."""
    i = int(np.abs(found.heel).argmin())
    return float((found.level[i] - found.up[i, 0] * hull.amidships) / found.up[i, 2]), float(found.trim[i])


def upright_draft(hull: Hull, condition: Condition, water: Water) -> float:
    return upright_waterline(hull, Floating(hull, condition, water).at(np.zeros(1)))[0]
