"""Where the lines are cut: stations or frames, waterlines and buttocks, with their names."""

import math
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array, Numbers, multiples, series, spaced
from hullkit.drawing.measures import Measures
from hullkit.errors import HullkitError, between, positive
from hullkit.geometry import kernel
from hullkit.geometry.hull import Hull, mesh_of, tree_of
from hullkit.geometry.origin import origin_of
from hullkit.geometry.sections import Stations
from hullkit.io.limits import at_most
from hullkit.statics.hydrostatics import waterline_spans

MOST_LINES, MOST_FRAMES = 201, 1000
_MOST_OWN, _FRAMES_DRAWN = 61, 45
Named = list[tuple[str, float]]


def _listed(values: Numbers, name: str) -> list[float]:
    found = np.unique(series(values, name)).tolist()
    at_most(len(found), MOST_LINES, "lines of one kind")
    return found


def _overhang(reach: float) -> list[float]:
    """Stations beyond an end, in spacings. None is so near the tip that it would be a speck."""
    step = 0.5 if reach < 2.2 else math.ceil(reach / 6)
    beyond = multiples(0, reach - 0.08, step).tolist()
    return [0.25] if not beyond and reach > 0.3 else beyond


def _even_stations(hull: Hull, draft: float | None, count: int) -> Named:
    between(3, MOST_LINES, stations=count)
    aft, forward = hull.ends
    if hull.perpendiculars is None and draft is not None:
        out = kernel.query(tree_of(hull), np.eye(3), draft)
        aft, forward = (tree_of(hull).origin[0] + out[[kernel.U_MIN, kernel.U_MAX]]).tolist()
    last = count - 1
    spacing, (stern, bow) = (forward - aft) / last, hull.bounds[:, 0].tolist()
    numbers = [*range(count), *([0.5, 1.5, last - 1.5, last - 0.5] if last >= 10 else [])]
    numbers += [-beyond for beyond in _overhang((aft - stern) / spacing)]
    numbers += [last + beyond for beyond in _overhang((bow - forward) / spacing)]
    return [(f"{number:g}", aft + (forward - aft) * number / last) for number in sorted(numbers)]


def _own_stations(hull: Hull, x: Array) -> Named:
    """Numbered by their spacing where most are regular, with halves and quarters; otherwise counted from aft."""
    gaps = np.diff(x)
    repeats = (np.abs(gaps[:, None] / gaps - 1) < 0.002).sum(axis=1)
    commonest = gaps[repeats.argmax()]
    start, spacings = x[0], [commonest, 2 * commonest] if repeats.max() > 2 else []
    if hull.perpendiculars:
        start, length = hull.ends[0], np.ptp(hull.ends)
        spacings = [length / count for count in sorted((10, 20), key=lambda count: abs(length / count - commonest))]
    for spacing in spacings:
        quarters = 4 * (x - start) / spacing
        regular = np.abs(quarters - quarters.round()) < 0.02
        numbers = (np.where(regular, quarters.round(), quarters) / 4).round(2) + 0.0
        wholes_drawn = np.isin(np.arange(math.ceil(numbers[0]), numbers[-1] + 0.01), numbers)
        if regular.mean() > 0.7 and 3 * wholes_drawn.sum() > 2 * len(wholes_drawn) and len(set(numbers)) == len(x):
            return [(f"{number:g}", at) for number, at in zip(numbers, x.tolist(), strict=True)]
    return [(str(number), at) for number, at in enumerate(x.tolist())]


def stations_of(hull: Hull, draft: float | None, stations: int | Numbers | None) -> Named:
    if stations is None:
        origin = origin_of(hull)
        own = np.unique(origin.stations)
        if not 5 <= len(own) <= _MOST_OWN:
            return _even_stations(hull, draft, 21)
        if len(origin.station_names) == len(own):
            return list(zip(origin.station_names, own.tolist(), strict=True))
        return _own_stations(hull, own)
    if isinstance(stations, int):
        return _even_stations(hull, draft, stations)
    return [(str(number), x) for number, x in enumerate(_listed(stations, "stations"))]


def frames_of(hull: Hull, frames: Numbers) -> Named:
    """At a spacing, with frame 0 at the aft perpendicular or else at x = 0; or at a list of x."""
    aft, forward = hull.bounds[:, 0].tolist()
    slack = 1e-6 * (forward - aft)
    if np.iterable(frames):
        listed = np.unique(series(frames, "frames")).tolist()
        found = [(str(number), x) for number, x in enumerate(listed) if aft - slack <= x <= forward + slack]
    else:
        spacing = float(series(frames, "frames")[0])
        positive(**{"the frame spacing": spacing})
        at_most((forward - aft) / spacing, MOST_FRAMES, "frames")
        zero = hull.perpendiculars[0] if hull.perpendiculars else 0.0
        numbers = range(math.ceil((aft - slack - zero) / spacing), math.floor((forward + slack - zero) / spacing) + 1)
        found = [(str(number), zero + number * spacing) for number in numbers]
    at_most(len(found), MOST_FRAMES, "frames")
    if len(found) < 2:
        raise HullkitError(
            f"fewer than two of these frames lie on the hull, which spans x = {aft:.4g} to {forward:.4g}"
        )
    return found


def frames_drawn(frames: Named) -> Named:
    """Of many frames, every second, fifth or tenth."""
    every = next(step for step in (1, 2, 5, 10, 20, 25) if len(frames) <= step * _FRAMES_DRAWN)
    return [(label, x) for label, x in frames if int(label) % every == 0]


def waterlines_of(hull: Hull, draft: float | None, given: Numbers | None, measures: Measures, flat: bool) -> Named:
    """With a `flat` bottom, its edge is the first."""
    keel, top = hull.bounds[:, 2].tolist()
    if given is None:
        step = measures.step(top - keel, 15)
        levels = [*([keel] if flat else []), *multiples(keel + step / 4, top - step / 8, step).tolist()]
        heights = [z for z in levels if draft is None or abs(z - draft) > step / 6]
    else:
        heights = [z for z in _listed(given, "waterlines") if z != draft]
    return [(f"WL {measures.short(z)}", z) for z in heights]


class Datum(NamedTuple):
    """The plane that half-breadths are counted from, as its distance to port of the centreline, and the named sides
    of it that differ. `twin` says that it is a demihull's centre plane."""

    y: float
    sides: dict[int, str]
    twin: bool = False


def datum_of(hull: Hull, draft: float | None, symmetric: bool) -> Datum:
    keel, top = hull.bounds[:, 2].tolist()
    level = keel + 0.3 * (top - keel) if draft is None else draft
    spans = waterline_spans(hull, np.eye(3), level) - hull.centreline
    if not symmetric:
        return Datum(0.0, {1: "P", -1: "S"})
    if len(spans) != 2:
        return Datum(0.0, {1: ""})
    triangles = mesh_of(hull).triangles - [0, hull.centreline, 0]
    port, middle = triangles[triangles[:, :, 1].max(axis=1) > 0], float(spans[1].mean())
    sections = Stations.of(port - [0, middle, 0], spaced(hull.bounds[:, 0], 23)[1:-1])
    z = np.linspace(keel, level, 12)[1:]
    if np.abs(sections.with_y(np.abs).breadths(z)).sum() < 0.01 * sections.breadths(z).sum():
        return Datum(middle, {1: ""}, twin=True)
    corners = port.reshape(-1, 3)
    lowest = corners[corners[:, 2] < keel + 1e-3 * (top - keel), 1]
    return Datum(float(lowest.min() + lowest.max()) / 2, {1: "out", -1: "in"}, twin=True)


def buttocks_of(hull: Hull, draft: float | None, given: Numbers | None, datum: Datum, measures: Measures) -> Named:
    """Each is named by its distance from the datum, and placed by its distance to port of the centreline."""
    starboard, port = (hull.bounds[:, 1] - hull.centreline).tolist()
    if datum.twin:
        keel, top = hull.bounds[:, 2].tolist()
        spans = waterline_spans(hull, np.eye(3), keel + 0.3 * (top - keel) if draft is None else draft)
        starboard = float(spans[1, 0]) - hull.centreline
    reach = {1: port - datum.y, -1: datum.y - starboard}
    if given is None:
        step = measures.step(max(reach.values()), 6 if datum.twin or len(datum.sides) > 1 else 11)
        offsets = [side * y for side in datum.sides for y in multiples(0, 0.97 * reach[side], step).tolist()]
    elif datum.twin and max(map(abs, listed := _listed(given, "buttocks"))) <= max(reach.values()):
        offsets = [side * abs(y) for side in datum.sides for y in listed]
    elif datum.twin or len(datum.sides) == 1:
        offsets = [abs(y) - datum.y for y in _listed(given, "buttocks")]
    else:
        offsets = _listed(given, "buttocks")
    sides = {1: "out", -1: "in"} if datum.twin and min(offsets, default=0) < 0 else datum.sides
    return [
        (f"B {measures.short(abs(y))} {sides[1 if y >= 0 else -1]}".strip(), datum.y + y) for y in sorted(set(offsets))
    ]
