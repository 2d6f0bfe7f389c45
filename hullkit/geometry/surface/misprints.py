"""Offsets that look mistyped."""

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.offsets import OffsetTable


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
