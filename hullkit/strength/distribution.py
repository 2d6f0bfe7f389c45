"""Where a condition's weights lie along the ship. Nothing is binned to stations, so every centre stays where it is."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError, counted, located
from hullkit.geometry.hull import Hull, mesh_of, remembered
from hullkit.geometry.lengthwise import AMOUNT, X_MOMENT, lines_aft, solid_aft, surface_aft, trapezoids
from hullkit.geometry.origin import bare_hull
from hullkit.geometry.sections import Stations
from hullkit.statics.weights import Layout, Weight, layout_of

HEAVY = 0.02  # of the displacement, for a point load
_STEEL_DEPTH = 0.8  # the weight per metre is like the section area up to this share of the depth (Watson)
_STRIPS = 100
_OVERHANG = 0.05  # of the hull's length
_MEASURES = {"lines": lines_aft, "surface": surface_aft, "solid": solid_aft}


class Body(NamedTuple):
    """A layout, and its mass in kg for each unit of its amount."""

    layout: Layout
    density: float

    def aft_of(self, x: Array) -> Array:
        """Mass, moments and mass per metre: the columns of geometry/lengthwise.py."""
        return self.density * _MEASURES[self.layout.kind](self.layout.pieces, x)


def body_of(layout: Layout, mass: float) -> Body:
    amount = Body(layout, 1.0).aft_of(np.array([np.inf]))[0, AMOUNT]
    return Body(layout, mass / amount if amount else 0.0)


def steps_of(layout: Layout) -> Array:
    """The x at which it starts and ends, and at which a part of it stands as a point load."""
    x = layout.pieces[:, :2] if layout.kind == "lines" else layout.pieces[:, :, 0]
    if not len(x):
        return np.empty(0)
    ends = np.array([x.min(), x.max()])
    if layout.kind == "solid":
        return ends
    return np.union1d(ends, x[np.ptp(x, axis=1) <= 1e-9 * np.ptp(ends), 0])


def midship_depth(hull: Hull) -> tuple[float, float]:
    """The lowest and the highest z of the bare hull's section amidships."""
    bare = bare_hull(hull)
    z = Stations.of(mesh_of(bare).triangles, np.array([hull.amidships])).start[:, 1]
    low, high = (z.min(), z.max()) if len(z) else bare.bounds[:, 2]
    return float(low), float(high)


@remembered
def _area_curve(hull: Hull) -> tuple[Array, Array]:
    bare, (keel, deck) = bare_hull(hull), midship_depth(hull)
    aft, forward = bare.bounds[:, 0]
    x, inside = np.linspace(aft, forward, _STRIPS + 1), 1e-9 * (forward - aft)
    sections = Stations.of(mesh_of(bare).triangles, np.clip(x, aft + inside, forward - inside))
    return x, np.maximum(sections.under(np.eye(3)[2], keel + _STEEL_DEPTH * (deck - keel)).areas(), 0)


def _through(x: Array, ordinates: Array, z: float) -> Array:
    """The lines under a polygon of masses per metre."""
    ends = np.column_stack([x[:-1], x[1:]])
    amounts = np.column_stack([ordinates[:-1], ordinates[1:]]) * np.diff(ends) / 2
    return trapezoids(ends, np.full_like(ends, z), amounts)


def _like_the_hull(weight: Weight, hull: Hull) -> Array:
    """The area curve times a straight line, which is a blend of one that falls to nothing and one that rises."""
    stations, areas = _area_curve(hull)
    aft, forward = weight.extent or (stations[0], stations[-1])
    x = np.r_[aft, stations[(stations > aft) & (stations < forward)], forward]
    if len(x) < _STRIPS // 5:
        x = np.union1d(x, np.linspace(aft, forward, _STRIPS // 5))
    shape, lcg = np.interp(x, stations, areas, left=0, right=0), weight.cog[0]
    if not shape[1:-1].any():
        raise HullkitError(f"it cannot be spread like the hull, which has no sections from {aft:g} to {forward:g} m")
    falling, rising = (_through(x, shape * share, weight.cog[2]) for share in (forward - x, x - aft))
    centres = []
    for lines in (falling, rising):
        whole = lines_aft(lines, np.array([np.inf]))[0]
        lines[:, 4:] /= whole[AMOUNT]
        centres.append(whole[X_MOMENT] / whole[AMOUNT])
    share = (lcg - centres[0]) / (centres[1] - centres[0])
    if not -1e-9 <= share <= 1 + 1e-9:
        raise HullkitError(
            f"spread like the hull, its LCG can lie from {centres[0]:.4g} to {centres[1]:.4g} m, and not at {lcg:g} m; "
            "take machinery and other known items out of it, or give it an extent"
        )
    falling[:, 4:] = weight.mass * ((1 - share) * falling[:, 4:] + share * rising[:, 4:])
    return falling


def _linear(weight: Weight) -> list[float]:
    """A point; a trapezoid while the LCG is in the middle third; or else a triangle from the nearer end."""
    (lcg, _, z), mass = weight.cog, weight.mass
    if weight.extent is None:
        return [lcg, lcg, z, z, mass / 2, mass / 2]
    aft, forward = weight.extent
    aft, forward = max(aft, forward - 3 * (forward - lcg)), min(forward, aft + 3 * (lcg - aft))
    lean = 6 * (lcg - (aft + forward) / 2) / (forward - aft)
    return [aft, forward, z, z, mass / 2 * (1 - lean), mass / 2 * (1 + lean)]


def _listed(names: Sequence[str]) -> str:
    more = f" and {counted(len(names) - 5, 'other')}" if len(names) > 5 else ""
    return ", ".join(names[:5]) + more


def _doubts(hull: Hull, weights: Sequence[Weight], spans: Array, displacement: float) -> list[str]:
    """`spans` are the ends between which these weights were put."""
    aft, forward = hull.bounds[:, 0] + _OVERHANG * np.ptp(hull.bounds[:, 0]) * np.array([-1, 1])
    heavy, shortened, outside = [], [], []
    for weight, (start, end) in zip(weights, spans.tolist(), strict=True):
        if start == end and abs(weight.mass) > HEAVY * displacement:
            heavy.append(f"'{weight.name}' ({weight.mass / 1000:.6g} t)")
        if weight.extent and end - start < 0.999 * (weight.extent[1] - weight.extent[0]):
            shortened.append(f"'{weight.name}' ({start:.5g} to {end:.5g} m)")
        if start < aft or end > forward:
            outside.append(f"'{weight.name}'")
    doubts = {
        f"taken as a point load, though over {HEAVY:.0%} of the displacement: {{}}; that overstates the shear and the "
        'moment there, so give extent_m, or spread = "hull"': heavy,
        "the LCG is outside the middle third of the extent, so the weight lies on a shorter triangle: {}": shortened,
        "well beyond the ends of the hull: {}; check the extent and its unit": outside,
    }
    return [text.format(_listed(names)) for text, names in doubts.items() if names]


class Distribution(NamedTuple):
    """`steps` are the x at which the mass per metre, or the mass itself, may jump. `ends` are those that were given."""

    bodies: list[Body]
    steps: Array
    ends: Array
    warnings: list[str]


def distribution(hull: Hull, weights: Sequence[Weight], displacement: float) -> Distribution:
    bodies, given, lines = [], [], [np.empty((0, 6))]
    for weight in (weight for weight in weights if weight.mass):
        if layout := layout_of(weight):
            bodies.append(body_of(layout, weight.mass))
            continue
        with located(f"weight '{weight.name}'"):
            lines.append(_like_the_hull(weight, hull) if weight.spread == "hull" else np.array([_linear(weight)]))
        given.append(weight)
    spans = np.array([(own[0, 0], own[-1, 1]) for own in lines[1:]]).reshape(-1, 2)
    steps = np.concatenate([spans.ravel(), *(steps_of(body.layout) for body in bodies)])
    bodies.append(Body(Layout("lines", np.concatenate(lines)), 1.0))
    return Distribution(bodies, steps, spans.ravel(), _doubts(hull, given, spans, displacement))
