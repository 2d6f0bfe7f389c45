"""Shear force and bending moment of the upright ship, at her free trim.

With trim the loads are vertical but x is not level. A cut at x = s takes moments about the neutral axis z0 there:

    Q = g sum(m)        M = g sum(m h),    h = (s - x) cos(trim) + (z - z0) sin(trim)

over all that lies aft of it, with the displaced water as a negative mass. Both then close without any correction.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry import kernel
from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.lengthwise import PER_METRE
from hullkit.geometry.wet import wet_part
from hullkit.statics.bodies import levelled
from hullkit.statics.condition import Condition, shifting
from hullkit.statics.floating import Attitudes
from hullkit.statics.on_wave import OnWave, floated
from hullkit.statics.tanks import Liquid
from hullkit.statics.waves import Wave
from hullkit.statics.weights import Layout
from hullkit.strength.distribution import Body, Distribution, body_of, steps_of
from hullkit.units import GRAVITY
from hullkit.water import Water

_LIST = 2.0  # degrees
_GRID, _ZOOMS, _ZOOM_POINTS, _RIVALS = 200, 3, 15, 3


class Curves(NamedTuple):
    """Along rising x: weight and buoyancy in kg/m, shear in N, and moment in N m, positive when hogging."""

    x: Array
    weight: Array
    buoyancy: Array
    shear: Array
    moment: Array


def _really_slack(condition: Condition) -> Condition:
    """The Code counts a consumable with a surface that it does not have. Here every liquid is as it is."""
    liquids = [replace(held, tank=replace(held.tank, holds="ballast")) for held in condition.liquids]
    return replace(condition, liquids=liquids) if liquids else condition


def _liquid(liquid: Liquid, frame: Array) -> Body:
    shape = liquid.tank.shape
    wet = mesh_of(shape).triangles
    if liquid.fraction < 1:
        wet = wet_part(mesh_of(shape), frame, levelled(shape, frame, liquid.fraction * shape.volume)[0]).triangles
    return body_of(Layout("solid", wet), liquid.mass)


def _list_doubts(upright: Attitudes) -> list[str]:
    lever, gm = abs(float(upright.gz[0])), float(upright.gmt[0])
    if lever <= gm * math.tan(math.radians(_LIST)):
        return []
    cause = f"GM is {gm:.3f} m" if gm <= 0 else f"G is {lever:.3f} m to one side of B"
    return [f"the curves are those of the upright ship, but she will not float upright: {cause}"]


class Loads:
    """The ship balanced in calm water or on a wave, ready to be cut anywhere."""

    def __init__(
        self, hull: Hull, condition: Condition, solids: Distribution, water: Water, wave: Wave | None, axis: float
    ) -> None:
        condition = _really_slack(condition)
        floating = floated(hull, condition, water, wave)
        self.position = upright = floating.at(np.zeros(1))
        self.warnings = [*floating.warnings(upright), *solids.warnings, *_list_doubts(upright)]
        frame, level = kernel.frame_at(0.0, float(upright.trim[0])), float(upright.level[0])
        wet = floating.wet(frame, level) if isinstance(floating, OnWave) else wet_part(mesh_of(hull), frame, level)
        moved = {liquid.tank.name for _, liquid in shifting(condition)}
        liquids = [_liquid(q, frame if q.tank.name in moved else np.eye(3)) for q in condition.liquids if q.mass]
        self._sea, self._bodies = Body(Layout("solid", wet.triangles), water.density), [*solids.bodies, *liquids]
        self._axis, self._sin, self._cos = axis, frame[2, 0], frame[2, 2]
        self.ends = np.unique(np.concatenate([hull.bounds[:, 0], solids.ends, *(steps_of(q.layout) for q in liquids)]))
        self.steps = np.union1d(self.ends, solids.steps)
        self.hair = 1e-12 * float(np.abs(self.steps).max())  # so far to either side of a step is on that side

    def at(self, x: Array) -> Curves:
        """At rising x."""
        weight, buoyancy = np.sum([body.aft_of(x) for body in self._bodies], axis=0), self._sea.aft_of(x)
        mass, x_moment, z_moment, _ = (weight - buoyancy).T
        moment = (x * mass - x_moment) * self._cos + (z_moment - self._axis * mass) * self._sin
        return Curves(x, weight[:, PER_METRE], buoyancy[:, PER_METRE], GRAVITY * mass, GRAVITY * moment)

    def traced(self, marks: Array, scores: Sequence[Callable[[Curves], Array]]) -> Curves:
        """To both sides of each step, at the marks, evenly between, and ever closer round the peaks of each score."""
        even = np.linspace(self.steps[0], self.steps[-1], _GRID + 1)[1:-1] + self.hair
        inside = marks[(marks > self.steps[0]) & (marks < self.steps[-1])]
        curves = self.at(np.unique(np.concatenate([self.steps - self.hair, self.steps + self.hair, inside, even])))
        for _ in range(_ZOOMS):
            closer = [_round_peaks(curves.x, score(curves), 4 * self.hair) for score in scores]
            more = self.at(np.setdiff1d(np.concatenate(closer), curves.x))
            order = np.argsort(np.r_[curves.x, more.x])
            curves = Curves(*(np.r_[old, new][order] for old, new in zip(curves, more, strict=True)))
        return curves


def _round_peaks(x: Array, score: Array, gap: float) -> Array:
    """More x round the highest few summits. Points within `gap` of each other are the two sides of one place."""
    padded = np.r_[-np.inf, score, -np.inf]
    summits = np.flatnonzero((score >= padded[:-2]) & (score > padded[2:]) & (score > 0.9 * max(score.max(), 0)))
    at = x[summits[np.argsort(-score[summits])[:_RIVALS]]]
    before = x[np.maximum(np.searchsorted(x, at - gap) - 1, 0)]
    after = x[np.minimum(np.searchsorted(x, at + gap), len(x) - 1)]
    return np.linspace(before, after, _ZOOM_POINTS + 3)[1:-1].ravel()
