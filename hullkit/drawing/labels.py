"""Naming curves so that no label lies on another label, or on any curve but its own."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from hullkit._arrays import Array
from hullkit.drawing.canvas import Canvas, Text

_SPOTS = 160
_TURNS = np.radians([30, 50, 70, 110, 130, 150, -30, -50, -70, -110, -130, -150])  # none passes for a grid line


class _Bundle(NamedTuple):
    name: str
    shapes: list[Any]


def _joined(first: str, last: str, count: int) -> str:
    if count == 1:
        return first
    prefix = first.split()[0] + " "
    return f"{first}{', ' if count == 2 else ' to '}{last.removeprefix(prefix)}"


def _bundles(named: Sequence[tuple[str, list[Array]]], mm: float, alike: float) -> list[_Bundle]:
    runs: list[list[tuple[str, Any]]] = []
    for name, pieces in named:
        shape = shapely.MultiLineString(pieces).simplify(0.03 * mm)
        if shape.length < 0.3 * mm:
            continue
        if not runs or not _alike(runs[-1][-1][1], shape, alike * mm):
            runs.append([])
        runs[-1].append((name, shape))
    return [_Bundle(_joined(run[0][0], run[-1][0], len(run)), [shape for _, shape in run]) for run in runs]


def _alike(first: Any, second: Any, within: float) -> bool:
    """One may run on a little further, as sections do that differ only in their sheer."""
    shorter, longer = sorted((first, second), key=lambda shape: shape.length)
    if shorter.length < 0.8 * longer.length:
        return False
    spots = shapely.line_interpolate_point(shorter, np.linspace(0, 1, 60), normalized=True)
    return bool(shapely.dwithin(longer, spots, within).all())


class _Curves:
    """Every segment of a view, with the number of the bundle that it belongs to."""

    def __init__(self, owned: Iterable[tuple[int, Any]]) -> None:
        segments, owners = [], []
        for owner, shape in owned:
            for part in shapely.get_parts(shape):
                points = shapely.get_coordinates(part)
                segments.append(np.stack([points[:-1], points[1:]], axis=1))
                owners.append(np.full(len(points) - 1, owner))
        self._tree = shapely.STRtree(shapely.linestrings(np.concatenate(segments)))
        self._owners = np.concatenate(owners)

    def met(self, shapes: Array, but: int | None = None) -> Array:
        """How many segments each shape meets, other than those of the bundle `but`."""
        which, segment = self._tree.query(shapes, predicate="intersects")
        return np.bincount(which[self._owners[segment] != but], minlength=len(shapes))

    def clearance(self, spots: Array, half: Array, pads: Iterable[float], owner: int) -> Array:
        """For a box about each spot: by how many of the growing pads it can be widened before it meets a curve."""
        found, open_ones = np.zeros(len(spots), int), np.arange(len(spots))
        for pad in pads:
            open_ones = open_ones[self.met(shapely.box(*_boxes(spots[open_ones], half + pad).T), owner) == 0]
            found[open_ones] += 1
        return found


def _boxes(middles: Array, half: Array) -> Array:
    return np.hstack([middles - half, middles + half])


def _best_first(clearance: Array) -> Array:
    """The spots in order: the clearest, and of those the ones deepest within a clear stretch."""
    padded = np.pad(clearance, 20)
    around = np.convolve(padded, np.bartlett(41), "valid") / 20
    return np.argsort(-(clearance + 0.9 * around / max(clearance.max(), 1)), kind="stable")


def _half(name: str, letter: float) -> Array:
    return np.array(Text(name, 0, 0, letter).box[2:])


def _lead(canvas: Canvas, curves: _Curves, leaders: list[Any], name: str, anchors: Array, frame: Array) -> None:
    """Write the name in clear space, with the shortest and least tangled leader to a dot on its curve."""
    half, ways = _half(name, canvas.letter), np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])
    for reaches in ((1.8, 3, 5), (7.5, 10, 14), (19, 25, 33, 45)):
        steps = (canvas.letter * np.array(reaches)[:, None, None] * ways).reshape(-1, 2)
        starts, steps = np.repeat(anchors, len(steps), axis=0), np.tile(steps, (len(anchors), 1))
        ends = starts + steps
        middles = ends + steps / np.abs(steps / half).max(axis=1, keepdims=True)
        boxes = _boxes(middles, half + 0.15 * canvas.letter)
        good = np.flatnonzero((boxes[:, :2] >= frame[0]).all(axis=1) & (boxes[:, 2:] <= frame[1]).all(axis=1))
        good = good[canvas.free(boxes[good])]
        good = good[curves.met(shapely.box(*boxes[good].T)) == 0]
        lines, drawn = shapely.linestrings(np.stack([starts, ends], axis=1)[good]), shapely.MultiLineString(leaders)
        written = shapely.STRtree(shapely.box(*canvas.boxes.T))
        clear = ~shapely.intersects(drawn, shapely.box(*boxes[good].T))
        clear &= ~shapely.dwithin(drawn, lines, 0.3 * canvas.letter)
        clear[written.query(lines, predicate="intersects")[0]] = False
        if clear.any():
            good, lines = good[clear], lines[clear]
            cost = shapely.length(lines) / canvas.letter + 0.5 * curves.met(lines) + good / len(starts)
            best = good[cost.argmin()]
            canvas.write(Text(name, middles[best, 0], middles[best, 1], canvas.letter, masks=True))
            ring = np.linspace(0, 6 * np.pi, 19)  # a tight spiral makes a solid dot in every format
            dot = starts[best] + canvas.mm * np.linspace(0, 0.22, len(ring))[:, None] * np.column_stack(
                [np.cos(ring), np.sin(ring)]
            )
            canvas.draw("LABELS", [starts[best], ends[best]], dot)
            leaders.append(lines[cost.argmin()])
            return


def name_curves(
    canvas: Canvas,
    families: Iterable[Sequence[tuple[str, list[Array]]]],
    others: Iterable[Array],
    frame: Array,
    alike: float = 0.75,
) -> None:
    """Write each name on its curve where there is room, and otherwise beside it, within the `frame`.

    Neighbours in a family that never part by `alike` mm on paper share one label, such as "9 to 14".
    """
    bundles = [bundle for family in families for bundle in _bundles(family, canvas.mm, alike)]
    if not bundles:
        return
    owned = [(number, shape) for number, bundle in enumerate(bundles) for shape in bundle.shapes]
    curves = _Curves([*owned, *((-1, shapely.LineString(curve).simplify(0.03 * canvas.mm)) for curve in others)])
    choices = []
    for number, (name, shapes) in enumerate(bundles):
        along = shapely.line_interpolate_point(shapes[len(shapes) // 2], np.linspace(0, 1, _SPOTS), normalized=True)
        spots = shapely.get_coordinates(along)
        pads = canvas.letter * np.array([0.2, 0.5, 1.0])
        clearance = curves.clearance(spots, _half(name, canvas.letter), pads, number)
        if len(shapes) > 1 or shapes[0].length < 6 * _half(name, canvas.letter).max():
            clearance[:] = 0  # the label would hide a bundle, or most of a small curve
        choices.append((int((clearance > 0).sum()), number, spots, clearance))
    crowded = []
    for _, number, spots, clearance in sorted(choices, key=lambda choice: choice[0]):  # the most crowded chooses first
        name, order = bundles[number].name, _best_first(clearance)
        usable = order[(clearance > 0)[order] & canvas.free(_boxes(spots, _half(name, canvas.letter)))[order]]
        if len(usable):
            canvas.write(Text(name, spots[usable[0], 0], spots[usable[0], 1], canvas.letter, masks=True))
        else:
            crowded.append((number, spots))
    leaders: list[Any] = []
    for number, spots in crowded:
        apart = curves.clearance(spots, np.zeros(2), canvas.mm * np.array([0.08, 0.2, 0.4, 0.7]), number)
        apart[~canvas.free(_boxes(spots, np.zeros(2)))] = -1
        order = _best_first(apart)
        distinct = order[apart[order] == apart.max()]
        anchors = spots[distinct[:: max(len(distinct) // 10, 1)]]
        _lead(canvas, curves, leaders, bundles[number].name, anchors, frame)
