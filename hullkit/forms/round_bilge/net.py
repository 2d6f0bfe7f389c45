"""The shell as one cubic B-spline patch, whose control net is drawn as a designer would draw it.

Three lines run from the transom to the stem: the keel, a chine and the deck's edge. Each column of the net lies on the
two legs between them, and so rounds the chine off into a bilge. A B-spline never waves more than its net.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.forms.deck import Deck
from hullkit.forms.round_bilge.splines import FINE, at_greville, curve, greville, knots, through
from hullkit.geometry.surface.patch import Patch

ROWS = 8


@dataclass(frozen=True, kw_only=True)
class Outline:
    """What the user fixes. `rise` and the three leans are the tangents of their angles."""

    length: float
    draft: float
    deck: Deck
    rise: float
    side_lean: float
    stem_lean: float
    transom_lean: float
    bow_flare: float
    forefoot: float
    transom: float
    transom_depth: float
    overhang: float
    columns: int

    @property
    def amidships(self) -> float:
        """As a share of the net's length. The keel is on the baseline there, wherever the largest section is."""
        return (self.length / 2 + self.overhang) / (self.length + self.overhang)


class Shape(NamedTuple):
    """What is solved for. `half` is the half-breadth at which the side, carried on straight, crosses the waterline.

    `bilge` is the size of the rounding, in m. `fullness` draws out the middle, and `shift` moves it forward.
    `bulb` is the bulb's half-breadth.
    """

    half: float
    bilge: float
    fullness: float
    shift: float
    bulb: float = 0.0


def _change(share: Array, fullness: float) -> Array:
    """From 0 at the largest section to 1 at an end. A full end changes late, which leaves it a parallel body."""
    rate = np.exp(-fullness * (1 - FINE**2) ** 2)
    change = np.cumsum(rate) - (rate + rate[0]) / 2
    return np.interp(share, FINE, change / change[-1])


def _run(share: Array, shape: Shape, at_most: float = 1.0) -> Array:
    """For each share of the length, how far the section has changed into the transom's. The run starts `at_most`."""
    start = min(0.5 + 0.1 * shape.shift, at_most)
    return _change((start - share) / start, shape.fullness - 0.5 * shape.shift)


def _bow(share: Array, shape: Shape, at_least: float = 0.0, fine: bool = True) -> Array:
    """The same towards the stem. Unless it may be `fine`, it is never finer than a parabola, and so never hollow."""
    start, fullness = max(0.5 + 0.1 * shape.shift, at_least), shape.fullness + 0.5 * shape.shift
    return _change((share - start) / (1 - start), fullness if fine else float(np.logaddexp(3 * fullness, 0)) / 3)


def _buttock(run: Array) -> Array:
    """The keel's rise over the run, from 0 to 1. It starts aft of the largest section, and eases at the transom."""
    share = np.maximum(run - 0.07, 0) / 0.93
    return 1.7 * share**2 - 0.7 * share**3


def _rounded(breadth: Array, roundness: float) -> Array:
    """A line in plan, from 1 to 0, with its end rounded: into an ellipse's at a `roundness` of 1."""
    return np.sqrt(np.maximum(breadth**2 + roundness * breadth * (1 - breadth), 0))


def _leg(size: Array, length: Array) -> Array:
    """Where three points lie on a leg, as shares of it from the chine. They crowd at its end as the bilge grows."""
    share = size / length
    slack = np.tanh((share / 2) ** 2)  # only the slackest of bilges need more
    near, far = 0.42 * np.tanh(share / 0.42) + 0.16 * slack, 0.8 * np.tanh(3 * share) + 0.08 * slack
    return np.stack([near, far, 0.4 * far + 0.6], axis=1)


def _sections(outline: Outline, shape: Shape, share: Array, transom_z: float) -> Array:
    """The net's y and z, as [column, row, yz], with the deck level and no rise of the keel forward."""
    run, bow = _run(share, shape), _bow(share, shape)
    lift = _buttock(_run(share, shape, outline.amidships))
    draft, depth = outline.draft, outline.deck.depth
    deck_y = shape.half + outline.side_lean * (depth - draft)
    chine_y = (shape.half - outline.side_lean * draft) / (1 - outline.side_lean * outline.rise)
    keel_z = transom_z * lift

    narrowing = 1 - (1 - outline.transom) * run**2
    floor_aft = min(outline.transom * chine_y * (0.05 + 0.45 * outline.rise), 0.4 * (depth - transom_z))
    floor = chine_y * outline.rise
    floor_aft = max(floor_aft, floor - 0.6 * transom_z)  # under a deep transom the chine must still rise
    floor_fwd = 0.3 * draft + 0.4 * floor
    chine_z = keel_z + floor + (floor_aft - floor) * lift + (floor_fwd - floor) * bow**2
    keel = np.column_stack([0 * share, keel_z])
    chine = np.column_stack([chine_y * narrowing * (1 - 0.06 * run**2) * (1 - bow**2) * (1 - 0.6 * bow**2), chine_z])
    edge = np.column_stack([deck_y * narrowing * _rounded(1 - bow**2, 0.04), np.full(len(share), depth)])

    size = shape.bilge + 0.5 * draft * (bow**2 + 0.5 * run**2)
    under = _leg(size, np.hypot(np.hypot(*(keel - chine).T), 0.1 * draft))[:, ::-1, None]
    over = _leg(size, np.hypot(*(edge - chine).T))[..., None]
    net = np.concatenate(
        [
            keel[:, None],
            chine[:, None] + under * (keel - chine)[:, None],
            chine[:, None] + over * (edge - chine)[:, None],
            edge[:, None],
        ],
        axis=1,
    )
    net[:, 1, 1] -= (net[:, 1, 1] - keel_z) * bow**4  # so that the stem runs smoothly into the keel

    deck_bow, flare = _bow(share, shape, fine=False), outline.bow_flare
    flared = deck_y * narrowing * _rounded(1 - deck_bow ** (2 + 1.5 * flare), 0.04 + 0.6 * flare)
    height = np.clip((net[..., 1] - chine_z[:, None]) / (depth - chine_z[:, None]), 0, 1)
    net[..., 0] += (flared - edge[:, 0])[:, None] * height**3
    return net


def _stem(outline: Outline, z: Array) -> Array:
    """The x of the last column: straight at its rake, and rounded into the keel."""
    x = outline.stem_lean * (z - outline.draft)
    x[:3] -= min(0.75 * outline.draft, 0.06 * outline.length) * np.array([1, 0.4, 0.08])
    return x + outline.length - np.interp(outline.draft, curve(z), curve(x))


def transom_height(outline: Outline, shape: Shape) -> float:
    """The z of its foot. Under an overhang, that follows from where the keel leaves the water."""
    if not outline.overhang:
        return outline.draft - outline.transom_depth
    run = _run(np.array([outline.overhang / (outline.length + outline.overhang)]), shape, outline.amidships)
    return outline.draft / float(_buttock(np.maximum(run, 0.1))[0])


def highest_transom(outline: Outline) -> float:
    return outline.draft + 0.75 * (outline.deck.depth - outline.draft)


def shell_patch(outline: Outline, shape: Shape) -> Patch:
    """The port shell, with u from the keel to the deck and v from the transom to the stem."""
    back = 1 - greville(outline.columns)
    share = 1 - 1.5 * back**2 / (back + 0.5)  # the columns crowd towards the stem, to round it
    start = outline.transom_lean * outline.transom_depth - outline.overhang
    transom_z = min(transom_height(outline, shape), highest_transom(outline))
    y, z = _sections(outline, shape, share, transom_z).transpose(2, 0, 1)
    y[-1] = 0

    deck, aft, forward = outline.deck, (1 - share[:, None]) ** 4, share[:, None] ** 6
    level, high = z, np.clip((z - outline.draft) / (deck.depth - outline.draft), 0, 1) ** 2
    low = np.maximum(1 - z / deck.depth, 0) ** (deck.depth / outline.draft)
    for _ in range(6):  # the sheer and the forefoot depend on x, and through the rakes x depends on them
        x = (start + share * (outline.length - start))[:, None] - aft * outline.transom_lean * (z - z[:, :1])
        x += forward * (_stem(outline, z[-1]) - outline.length)
        sheer = through(deck.edge(at_greville(x[:, -1]))) - deck.depth
        bow = _bow((x - start) / (outline.length - start), shape, outline.amidships + 0.02)
        z = level + high * sheer[:, None] + low * outline.forefoot * bow**2 * (0.7 + 0.3 * bow**2)

    lowest = float(curve(z[:, 0]).min())
    z -= lowest * np.clip((outline.draft - z) / (outline.draft - lowest), 0, None)
    return Patch(knots(ROWS), knots(outline.columns), np.stack([x, y, z], axis=2).swapaxes(0, 1))


def to_length(patch: Patch, length: float, draft: float) -> Patch:
    """Stretched by a hair, so that the waterline runs exactly from x = 0 to `length`."""
    keel, transom, stem = curve(patch.points[0]), curve(patch.points[:, 0]), curve(patch.points[:, -1])
    stern = np.vstack([keel[keel[:, 2].argmin() : 0 : -1], transom])
    aft, forward = (np.interp(draft, end[:, 2], end[:, 0]) for end in (stern, stem))
    return patch._replace(points=(patch.points - [aft, 0, 0]) * [length / (forward - aft), 1, 1])
