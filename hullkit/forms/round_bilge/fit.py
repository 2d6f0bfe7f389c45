"""Solving for the shape that has the beam and the coefficients that were asked for."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from hullkit._arrays import Array
from hullkit.errors import HullkitError
from hullkit.forms.round_bilge.net import Shape
from hullkit.geometry.mesh import Mesh, area_vectors, clip, grid_faces
from hullkit.geometry.sections import Stations

_CLOSE = 1e-3  # a fit that misses by more is refused


class Figures(NamedTuple):
    """`lcb` is in per cent of the length, forward of amidships. `bulb` is its section over the largest."""

    beam: float
    cm: float
    cp: float
    lcb: float
    bulb: float


def measured(grid: Array, length: float, draft: float, added: tuple[float, float]) -> Figures:
    """Of a port shell, [station, point, xyz]. `added` is a skeg's volume, and its moment about x = 0."""
    points = grid.reshape(-1, 3)
    wet, rim = clip(Mesh(points, grid_faces(*grid.shape[:2])), points[:, 2] - draft)
    triangles, beam = wet.triangles, 2 * float(wet.vertices[rim, 1].max())
    x, y, facing = triangles[..., 0], triangles[..., 1], area_vectors(triangles)[:, 1]
    volume = 2 * facing @ y.mean(axis=1) + added[0]
    moment = 2 * facing @ (x.sum(axis=1) * y.sum(axis=1) + (x * y).sum(axis=1)) / 12 + added[1]
    cuts = Stations.of(triangles, np.r_[np.linspace(0.2, 0.8, 61), 1.0001] * length)
    (y0, z0), (y1, z1) = cuts.start.T, cuts.end.T
    areas = np.abs(cuts.total((y0 + y1) * (z1 - z0)))
    largest, lcb = float(areas.max()), 100 * (moment / volume / length - 0.5)
    return Figures(beam, largest / (beam * draft), volume / (largest * length), lcb, areas[-1] / largest)


def _misses(found: Figures, wanted: Figures) -> Array:
    misses = [*(np.divide(found[:3], wanted[:3]) - 1), (found.lcb - wanted.lcb) / 100]
    return np.array([*misses, found.bulb - wanted.bulb] if wanted.bulb else misses)


def _out_of_reach(found: Figures, wanted: Figures) -> HullkitError:
    worst = Figures._fields[int(np.abs(_misses(found, wanted)).argmax())]
    if worst in ("beam", "cm"):
        change = "more" if wanted.cm < found.cm else "less"
        return HullkitError(
            f"CM {wanted.cm:g} is out of reach: the nearest is {found.cm:.3f}; give {change} deadrise or flare"
        )
    if worst == "bulb":
        return HullkitError(f"a bulb of {wanted.bulb:g} is out of reach: the nearest is {found.bulb:.3f}")
    if found.cp > wanted.cp:
        advice = "a shallower or narrower transom" if found.lcb < wanted.lcb else "more forefoot, or a smaller bulb"
    else:
        advice = "less forefoot or rake, or a bulb" if found.lcb < wanted.lcb else "a deeper or wider transom"
    return HullkitError(
        f"CP {wanted.cp:g} with the LCB at {wanted.lcb:+g} % is out of reach with these ends: the nearest fair hull "
        f"has CP {found.cp:.3f} and {found.lcb:+.1f} %; try {advice}"
    )


def fitted(figures_of: Callable[[Shape], Figures], wanted: Figures, draft: float) -> Shape:
    """The bounds keep the hull fair: beyond them the waterlines turn hollow, or the shoulders hard."""
    half = wanted.beam / 2
    size, egg = math.sqrt(half * draft), wanted.bulb * wanted.cm * half * 1.4

    def shape(values: Array) -> Shape:
        breadth, rounding, fullness, shift, *bulb = values.tolist()
        return Shape(half * breadth, size * math.exp(rounding), fullness, shift, egg * sum(bulb))

    unknowns = [  # each with its first guess, its bounds and its scale
        (1.0, 0.9, 1.6, 0.1),
        (math.log(0.9 * math.sqrt(1 - wanted.cm)), -4.0, 1.2, 1.0),
        (9 * (wanted.cp - 0.58), -1.2, 5.0, 2.0),
        (wanted.lcb / 4, -2.0, 2.0, 1.0),
        (1.1, 0.3, 4.0, 1.0),
    ]
    start, low, high, scale = np.array(unknowns[: 5 if wanted.bulb else 4]).T

    def misses(values: Array) -> Array:
        return _misses(figures_of(shape(values)), wanted)

    result = least_squares(misses, start, bounds=(low, high), x_scale=scale, ftol=1e-3, gtol=1e-8, max_nfev=40)
    if np.abs(result.fun).max() > _CLOSE:
        raise _out_of_reach(figures_of(shape(result.x)), wanted)
    return shape(result.x)
