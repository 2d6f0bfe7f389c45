"""Offsets that look mistyped."""

from collections.abc import Sequence

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.offsets import OffsetTable, Section


def _spikes(values: Array, scale: float) -> list[int]:
    """Where a line jumps away and straight back, far more than it changes next to that."""
    known = np.flatnonzero(~np.isnan(values))
    if len(known) < 5:
        return []
    steps = np.diff(values[known])
    there, back = steps[:-1], steps[1:]
    jump = np.where(there * back < 0, np.minimum(np.abs(there), np.abs(back)), 0)
    beside = np.pad(np.abs(steps), 1)
    usual = np.maximum(beside[:-3], beside[3:])
    return known[1:-1][jump > np.maximum(0.1 * scale, 2 * usual)].tolist()


def _doubted(what: str, value: float, where: str) -> str:
    return f"{what} {value:.4g} m at {where} looks mistyped: it is far from its neighbours on both sides"


def suspect_lines(table: OffsetTable) -> list[str]:
    """Slips in the keel, the deck and the ends."""
    x, z = table.stations, table.waterlines
    depth, breadth = float(np.ptp(z)), float(np.nanmax(table.half_breadths, initial=0))
    along = {
        "the keel's height": (table.keel, depth),
        "the deck's height": (table.deck, depth),
        "the crown's height": (table.crown, depth),
        "the deck's half-breadth": (table.deck_breadths, breadth),
    }
    found = [
        _doubted(what, values[i], f"x = {x[i]:.4g}")
        for what, (values, scale) in along.items()
        if values is not None
        for i in _spikes(values, scale)
        if x[i] not in table.knuckles
    ]
    found += [
        _doubted(what, values[j], f"z = {z[j]:.4g}")
        for what, values in (("the stem's x", table.stem), ("the stern's x", table.stern))
        if values is not None
        for j in _spikes(values, float(np.ptp(x)))
        if z[j] not in table.chines
    ]
    return found[:10]


def suspect_points(sections: Sequence[Section]) -> list[str]:
    """Along each line of like points, if the sections of a part have as many; else along their extremes."""
    found = []
    for part in dict.fromkeys(section.part for section in sections):
        own = sorted((section for section in sections if section.part == part), key=lambda section: section.x)
        if len({len(section.points) for section in own}) == 1:
            lines = np.array([s.points if s.points[0, 1] <= s.points[-1, 1] else s.points[::-1] for s in own])
        else:
            lines = np.array([(section.points.min(axis=0), section.points.max(axis=0)) for section in own])
        for axis, what in enumerate(("the half-breadth", "the height")):
            scale = float(np.ptp(np.median(lines[..., axis], axis=0)))
            found += [
                _doubted(what, line[i], f"x = {own[i].x:.4g}")
                for line in lines[..., axis].T
                for i in _spikes(line, scale)
                if scale and not own[i].knuckle
            ]
    return list(dict.fromkeys(found))[:10]


def suspect_offsets(table: OffsetTable) -> list[str]:
    """Offsets that stand out from their neighbours the way a slip in typing does."""
    x, z, y = table.stations, table.waterlines, np.nan_to_num(table.half_breadths)
    if min(y.shape) < 3:
        return []
    scale = np.percentile(y[y > 0], 90)

    def bulge(values: Array, at: Array) -> Array:
        """How far each value is off the straight line between its neighbours along the first axis."""
        share = ((at[1:-1] - at[:-2]) / (at[2:] - at[:-2]))[:, None]
        return np.pad(values[1:-1] - (1 - share) * values[:-2] - share * values[2:], ((1, 1), (0, 0)))

    def spike(values: Array) -> Array:
        """How far each value is above both neighbours along the first axis, or (negative) below both."""
        rises = np.array([values[1:-1] - values[:-2], values[1:-1] - values[2:]])
        return np.pad(np.maximum(rises.min(axis=0), 0) + np.minimum(rises.max(axis=0), 0), ((1, 1), (0, 0)))

    along, up = bulge(y, x), bulge(y.T, z).T
    twist = bulge(along.T, z).T
    twist[:, [0, -1]] = along[:, [0, -1]] - along[:, [1, -2]]
    twist[[0, -1]] = up[[0, -1]] - up[[1, -2]]
    lengthwise, upwards = spike(y) * np.sign(twist), spike(y.T).T * np.sign(twist)
    both = np.minimum(lengthwise, upwards) > 0.02 * scale
    odd = (np.abs(twist) > np.where(both, 0.04, 0.15) * scale) & (
        np.maximum(lengthwise, upwards) > np.where(both, 0, 0.1 * scale)
    )
    odd &= ~np.isin(z, table.chines) & ~np.isin(x, table.knuckles)[:, None] & (y > 0)
    padded = np.pad(y > 0, 1, constant_values=True)  # beside the profile, sudden changes are the shape itself
    odd &= (padded[2:, 1:-1] & padded[:-2, 1:-1] & padded[1:-1, 2:] & padded[1:-1, :-2]) | (y > 1.5 * scale)
    size = np.pad(np.abs(twist) * odd * (1 + both), 1)
    worst = [(i, j) for i, j in np.argwhere(odd)[:200] if size[i + 1, j + 1] >= size[i : i + 3, j : j + 3].max()]
    around = np.pad(y > 0, 1)
    inside = (y == 0) & around[2:, 1:-1] & around[:-2, 1:-1] & around[1:-1, :-2]
    gaps = [
        f"there is no hull at x = {x[i]:.4g}, z = {z[j]:.4g}, though there is on both sides and below; "
        "is an offset missing?"
        for i, j in np.argwhere(inside)[:10]
    ]
    return gaps + [
        f"the half-breadth {y[i, j]:.4g} m at x = {x[i]:.4g}, z = {z[j]:.4g} looks mistyped: "
        f"its neighbours suggest about {max(y[i, j] - twist[i, j], 0):.3g} m"
        for i, j in worst[:10]
    ]
