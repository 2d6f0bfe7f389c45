"""Named lines, such as keel, chine and sheer, joined into sections."""

import re
from dataclasses import dataclass

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.offsets import Section
from hullkit.io.tables.account import Account

_ON_THE_CENTRELINE = r"keel|bottom|rabbet|rebate|skeg"  # unless they are given a half-breadth


@dataclass
class Edge:
    """A named line's half-breadth and height at each station, in metres. Either may be lacking altogether."""

    name: str
    y: Array | None = None
    z: Array | None = None

    @property
    def level(self) -> float:
        return float(np.nanmean(self.z)) if self.z is not None and not np.isnan(self.z).all() else np.nan


def heights_run_down(edges: dict[str, Edge]) -> bool:
    """Whether the sheer has smaller numbers than the keel or the chine, as when they are taken from a base above."""
    tops = [edges[name].level for name in ("sheer", "deck") if name in edges]
    lows = [edge.level for name, edge in edges.items() if re.search(f"chine|{_ON_THE_CENTRELINE}", name)]
    return any(top < low for top in tops[:1] for low in lows) and not any(top > low for top in tops[:1] for low in lows)


def _above(edge: Edge, other: Edge) -> bool:
    assert edge.z is not None and other.z is not None
    rise = edge.z - other.z
    return bool(np.nansum(rise) > 0 and (rise > 0).sum() > (rise < 0).sum())


def sort_out(edges: dict[str, Edge], account: Account) -> tuple[Edge | None, list[Edge], Edge | None]:
    """The line on the centre plane, the whole lines between, and the deck edge. The others are named as unused."""

    def drop(edge: Edge, why: str) -> None:
        account.doubt(f"the line '{edge.name}' was not used: {why}")

    for edge in edges.values():
        if np.isnan(edge.level):
            drop(edge, "it has no heights")
    raised = {name: edge for name, edge in edges.items() if not np.isnan(edge.level)}
    tops = [raised[name] for name in ("deck", "sheer") if name in raised]
    top = next((edge for edge in tops if edge.y is not None), next(iter(tops), None))
    centred = [edge for edge in raised.values() if edge.y is None and re.search(_ON_THE_CENTRELINE, edge.name)]
    keel = max(centred, key=lambda edge: edge.level, default=None)
    between = []
    for edge in raised.values():
        if edge is top or edge is keel:
            continue
        if edge.y is None:
            drop(edge, "it has no half-breadths")
        elif top is not None and _above(edge, top):
            drop(edge, f"it lies above the {top.name}, where the hull is closed")
        else:
            between.append(edge)
    return keel, between, top


def in_order(edges: list[Edge]) -> list[Edge]:
    """From the keel round to the sheer, by their bearing from the middle of the deck."""
    y, z = np.array([edge.y for edge in edges]), np.array([edge.z for edge in edges])
    bearings = np.arctan2(y, np.fmax.reduce(z) - z)
    wide = ~np.isnan(bearings) & (np.fmax.reduce(y) > 0.5 * np.nanmax(y))
    means = np.where(wide, bearings, 0).sum(axis=1) / np.maximum(wide.sum(axis=1), 1)
    return [edges[i] for i in np.lexsort(([edge.level for edge in edges], np.round(means, 9)))]


def _with_crown(points: Array, crown: float) -> Array:
    """A section's points, and a parabola from its deck edge to the crown on the centre plane."""
    (edge, height), shares = points[-1], np.array([0.75, 0.5, 0.25, 0])
    return np.vstack([points, np.column_stack([edge * shares, crown - (crown - height) * shares**2])])


def sections_through(
    x: Array, edges: list[Edge], smooth_points: list[Array], crown: Array | None, knuckles: Array
) -> list[Section]:
    """The edges, in their order, are corners. `smooth_points` are each station's other (y, z)."""
    corners = np.array([(edge.y, edge.z) for edge in edges]).transpose(2, 0, 1)
    sections = []
    for number, (at, sharp, smooth) in enumerate(zip(x.tolist(), corners, smooth_points, strict=True)):
        sharp = sharp[~np.isnan(sharp).any(axis=1)]
        points = np.concatenate([sharp, smooth])
        order = list(range(len(points)))
        if len(smooth):  # height decides, but breadth where the bottom is nearly flat
            near = np.linalg.norm(points[:, None] - points, axis=2) < 0.01 * np.ptp(points, axis=0).max()
            order = [i for i in order if i < len(sharp) or not near[i, :i].any()]
            order = [order[k] for k in np.argsort(points[order] @ (0.3, 1), kind="stable")]
        if not order:
            continue
        points = points[order]
        if crown is not None and crown[number] > points[-1, 1] and points[-1, 0] > 0:
            points = _with_crown(points, crown[number])
        chines = tuple(k for k, i in enumerate(order) if i < len(sharp) and 0 < k < len(points) - 1)
        sections.append(Section(x=at, points=points, chines=chines, knuckle=bool(knuckles[number])))
    return sections
