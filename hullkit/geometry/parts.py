"""What is built on a hull or hung from it: a forecastle, a deckhouse, a keel, a rudder."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hullkit._arrays import Array, place, series
from hullkit.errors import HullkitError, located, once, unknown
from hullkit.geometry import booleans
from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.origin import Assembly, Origin, bare_hull, origin_of, parts_of, with_mesh, with_origin
from hullkit.geometry.outline import deck_edges
from hullkit.geometry.solids import Solid, bar, block

ROLES = ("buoyant", "appendage", "windage")
MOST_PARTS = 200
_FAR = 0.1  # of the hull's length: a wider gap is a slip in units or axes
_INSET = 2e-4  # of the beam: about a plate's thickness, which keeps a part's sides clear of the hull's own


@dataclass(frozen=True, kw_only=True, eq=False)
class Part:
    """A closed `shape` in the hull's axes, which may reach into the hull. Every part catches the wind.

    A "buoyant" part is weathertight. An "appendage" is too, and its wetted area adds to the resistance. A "windage"
    part displaces nothing.
    """

    name: str
    shape: Hull
    role: str = "buoyant"

    def __post_init__(self) -> None:
        if self.role not in ROLES:
            with located(f"part '{self.name}'"):
                raise unknown("role", self.role, ROLES)

    @classmethod
    def from_box(
        cls, box: Sequence[float], *, name: str, role: str = "buoyant", top: Sequence[float] | None = None
    ) -> "Part":
        """A box (x from, x to, y from, y to, z from, z to). With `top` (x from, x to, y from, y to) it tapers."""
        with located(f"part '{name}'"):
            solid = block(_limits(box, "box", "xyz"), None if top is None else _limits(top, "top", "xy"))
        return cls(name=name, shape=_shape(solid, name), role=role)

    @classmethod
    def on_deck(cls, hull: Hull, box: Sequence[float], *, name: str, role: str = "buoyant") -> "Part":
        """What of a box stands on the deck, inside its edge: a forecastle or a poop. Its foot is the deck itself."""
        with located(f"part '{name}'"):
            solid = bar(_over_deck(hull, _limits(box, "box", "xyz")))
        return cls(name=name, shape=_shape(solid, name), role=role)


def _shape(solid: Solid, name: str) -> Hull:
    return with_origin(Hull(*solid.mesh, name=name), Origin(solid.bodies))


def _limits(values: Sequence[float], what: str, axes: str) -> list[float]:
    limits = series(values, what)
    if len(limits) != 2 * len(axes) or not (limits[::2] < limits[1::2]).all():
        order = ", ".join(f"{axis} from, {axis} to" for axis in axes)
        raise HullkitError(f"the {what} is [{order}], each from less than its to")
    return limits.tolist()


def _outermost(edges: Array, x: Array, side: int) -> Array:
    """The (y, z) at which the deck's edge lies furthest to one side, at each x."""
    start, end = edges[:, 0], edges[:, 1]
    share = (x[:, None] - start[:, 0]) / (end[:, 0] - start[:, 0])
    reach = np.where((share >= 0) & (share <= 1), side * (start[:, 1] + share * (end[:, 1] - start[:, 1])), -np.inf)
    if np.isinf(reach.max(axis=1)).any():
        raise HullkitError("the deck under it has a step or a gap; give a part for each stretch")
    best = reach.argmax(axis=1)
    return start[best, 1:] + share[np.arange(len(x)), best, None] * (end[best, 1:] - start[best, 1:])


def _over_deck(hull: Hull, limits: list[float]) -> Array:
    """The corners of a part that stands on the deck, at each station."""
    aft, forward, starboard, port, _, top = limits
    curves = deck_edges(hull)
    if not curves:
        raise HullkitError("the hull has no deck for it to stand on")
    edges = np.concatenate([np.stack([curve[:-1], curve[1:]], axis=1) for curve in curves])
    inset = _INSET * float(np.ptp(edges[..., 1]))
    first, last = max(aft, edges[..., 0].min() + inset), min(forward, edges[..., 0].max() - inset)
    off_deck = HullkitError(f"it does not stand on the deck, which spans {_span(edges.reshape(-1, 3))}")
    if last - first < 10 * inset:
        raise off_deck
    edges = edges[(edges[..., 0].max(axis=1) >= first) & (edges[..., 0].min(axis=1) <= last)]
    edges = edges[edges[:, 0, 0] != edges[:, 1, 0]]
    x = np.unique(edges[..., 0])
    x = np.r_[first, x[(x > first + inset) & (x < last - inset) & (np.diff(x, prepend=-np.inf) > inset)], last]
    if last - first > 200 * inset:  # where the deck ends in a point, the part goes on nearly to it
        tips = np.array([first + 20 * inset, last - 20 * inset])
        x = np.union1d(x, tips[np.abs(tips[:, None] - x).min(axis=1) > inset])
    left, right = _outermost(edges, x, 1), _outermost(edges, x, -1)
    sides = np.maximum(right[:, 0] + inset, starboard), np.minimum(left[:, 0] - inset, port)
    foot = np.minimum(left[:, 1], right[:, 1]) - inset
    wide = sides[1] - sides[0] > inset
    if wide.sum() < 2:
        raise off_deck
    clear = wide & (foot + 2 * inset < top)  # where the sheer rises above its top, it ends
    if clear.sum() < 2:
        raise HullkitError(f"its top (z = {top:g}) is not above the deck, which rises to z = {foot[wide].max():.4g}")
    head = np.full(len(x), top)
    rings = [(x, sides[0], foot), (x, sides[1], foot), (x, sides[1], head), (x, sides[0], head)]
    return np.array(rings).transpose(2, 0, 1)[clear]


def _span(points: Array) -> str:
    return f"{place(points.min(axis=0))} to {place(points.max(axis=0))}"


def _loose(bare: Hull, parts: Sequence[Part], pieces: booleans.Pieces) -> list[str]:
    """A warning for each part that is not joined to the hull, even through others."""
    length, notes = float(np.ptp(bare.bounds[:, 0])), []
    joined, waiting = [0], list(range(1, len(parts) + 1))

    def gap(number: int, reach: float) -> float:
        nearest = reach
        for other in reversed(joined):  # the hull costs most, so it comes last
            nearest = pieces.gap(number, other, nearest)
            if nearest <= 1e-7 * length:
                return 0.0
        return nearest

    while waiting:
        number = next((number for number in waiting if gap(number, 1e-6 * length) == 0), None)
        if number is None:
            distance, number = min((gap(number, _FAR * length), number) for number in waiting)
            part = parts[number - 1]
            if distance >= _FAR * length:
                raise HullkitError(
                    f"part '{part.name}' lies far from the hull: it spans {_span(part.shape.bounds)}, and the hull "
                    f"{_span(bare.bounds)}; check its position, units and axes"
                )
            notes.append(f"part '{part.name}' touches nothing: it is {distance:.3g} m clear, and counts where it is")
        waiting.remove(number)
        joined.append(number)
    return notes


def add_parts(hull: Hull, parts: Sequence[Part]) -> Hull:
    """The hull with these parts as well. Its mesh is the union of all that is weathertight."""
    if not parts:
        return hull
    bare, parts = bare_hull(hull), (*parts_of(hull), *parts)
    if len(parts) > MOST_PARTS:
        raise HullkitError(f"there are {len(parts)} parts, and a hull can have {MOST_PARTS}; join some in one file")
    names = [part.name for part in parts]
    for name in names:
        if names.count(name) > 1:
            raise HullkitError(f"two parts are called '{name}'")
    pieces = booleans.Pieces([mesh_of(bare), *(mesh_of(part.shape) for part in parts)])
    notes = _loose(bare, parts, pieces)
    tight = [number for number, part in enumerate(parts, 1) if part.role != "windage"]
    mesh, owners = pieces.union([0, *tight]) if tight else (mesh_of(bare), np.zeros(len(bare.faces), np.int64))
    if not (owners == 0).any():
        raise HullkitError("the parts enclose the whole hull; check their units")
    for number in sorted(set(tight) - set(np.unique(owners).tolist())):
        notes.append(f"part '{names[number - 1]}' lies wholly inside the hull or other parts, and adds nothing")
    sources = dict.fromkeys(path for shape in (hull, *(part.shape for part in parts)) for path in shape.sources)
    origin = origin_of(bare)._replace(assembly=Assembly(bare, parts, owners))
    return with_mesh(hull, *mesh, origin, warnings=once(hull.warnings, notes), sources=tuple(sources))
