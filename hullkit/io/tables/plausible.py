"""Whether the offsets that were read can be a hull's."""

import numpy as np
import shapely

from hullkit._arrays import Array
from hullkit.errors import HullkitError, counted
from hullkit.geometry.hull import Hull
from hullkit.geometry.offsets import OffsetTable, Section
from hullkit.io.tables.account import Account
from hullkit.io.tables.titles import Titles

# How far the hull's extent may be from a stated figure. A table may lack the overhangs, or go on above the deck.
_AGREES = {"length": (0, 0.85, 1.45), "lpp": (0, 0.9, 1.45), "beam": (1, 0.93, 1.1), "depth": (2, 0.5, 2.0)}


def refuse_crossing(sections: list[Section]) -> None:
    """A section that crosses itself encloses less than its loops do. Slivers from rounding do not count."""
    for section in sections:
        points = section.points
        if len(points) < 4:
            continue
        if (points[:, 0] >= 0).all() and (points[0] != points[-1]).any():
            points = np.vstack([points[0] * [0, 1], points, points[-1] * [0, 1]])
        outline = shapely.Polygon(points)
        if outline.is_valid:
            continue
        loops = shapely.polygonize(shapely.get_parts(shapely.unary_union(outline.exterior)))
        if abs(loops.area - outline.area) > 0.01 * np.prod(np.ptp(points, axis=0)):
            raise HullkitError(
                f"the section at x = {section.x:.6g} m crosses itself; list its points in their order along the curve, "
                "from the keel to the deck edge or right round"
            )


def _account_for_outer_offsets(table: OffsetTable, account: Account) -> None:
    """Half-breadths that the table's own keel and deck overrule."""
    x, z, y = table.stations, table.waterlines, np.nan_to_num(table.half_breadths)
    slack = 1e-4 * np.ptp(z)

    def first(cells: Array) -> str:
        i, j = np.argwhere(cells)[0]
        return f"{y[i, j]:.6g} m at x = {x[i]:.6g}, z = {z[j]:.6g}"

    if table.keel is not None and (under := (y > 0) & (z < table.keel[:, None] - 20 * slack)).any():
        account.doubt(f"the half-breadth {first(under)} lies under the keel's height there")
    if table.deck is None:
        return
    if (above := (y > 0) & (z > table.deck[:, None] + slack)).any():
        account.say(
            f"{counted(int(above.sum()), 'half-breadth')} above the deck only guide the side up to it, such as "
            f"{first(above)}"
        )
    if table.deck_breadths is not None:
        differs = np.abs(y - table.deck_breadths[:, None]) > 0.005 * y.max()
        if (twice := (y > 0) & differs & (np.abs(z - table.deck[:, None]) <= slack)).any():
            account.doubt(
                f"the half-breadth {first(twice)} is at the deck edge, whose own half-breadth differs and was used"
            )


def _account_for_buttocks(table: OffsetTable, account: Account) -> None:
    """Heights of buttocks that the table's own deck and waterlines overrule."""
    if table.buttocks is None or table.buttock_heights is None:
        return
    z, y = table.waterlines, table.half_breadths
    slack, apart = 1e-4 * np.ptp(z), 0.01 * np.nanmax(y, initial=0)
    tops = np.full(len(y), z[-1]) if table.deck is None else table.deck
    for i, k in np.argwhere(~np.isnan(table.buttock_heights)):
        buttock, height = table.buttocks[k], table.buttock_heights[i, k]
        level = np.abs(z - height).argmin()
        excess = buttock - y[i, level] if abs(z[level] - height) <= slack else 0.0
        on_the_bottom = not (y[i, :level] > 0).any()
        if height > tops[i] + slack:
            why = "lies above the deck"
        elif excess > apart or (excess < -apart and not on_the_bottom and height < tops[i] - slack):
            why = f"is that of a waterline whose half-breadth, {y[i, level]:.6g} m, was used instead"
        else:
            continue
        account.doubt(
            f"the height {height:.6g} m of the buttock at y = {buttock:.6g}, x = {table.stations[i]:.6g} {why}"
        )
        return


def doubt_table(table: OffsetTable, account: Account) -> None:
    _account_for_buttocks(table, account)
    _account_for_outer_offsets(table, account)
    z, y = table.waterlines, np.nan_to_num(table.half_breadths)
    lowest, highest = y[:, 0].max(), y[:, -1].max()
    below = table.keel is not None and np.nanmin(table.keel, initial=np.inf) < z[0]
    if z[0] > 0.25 * (z[1] - z[0]) and lowest > 0.2 * y.max() and not below:
        account.doubt(
            f"the lowest waterline is {z[0]:.4g} m above the baseline, and the hull was given a flat bottom there; "
            "if it goes deeper, add the offsets under it, or the keel's heights as keel_z"
        )
    if table.deck is None and lowest > 0.98 * y.max() and 0 < highest < 0.6 * lowest:
        account.doubt("the hull is widest on its lowest waterline and narrow at the top; do the heights run downwards?")


def doubt_size(hull: Hull, titles: Titles, unit: float, account: Account) -> None:
    """Compare the hull with the main dimensions that its file states, and with any hull's proportions."""
    extent = np.ptp(hull.bounds, axis=0)
    if extent[0] > 40 * extent[1] or not 0.04 < extent[2] / extent[1] < 12:
        size = " by ".join(f"{value:.4g}" for value in extent)
        account.doubt(f"the hull is {size} m; are its stations, half-breadths and heights in different units?")
    for name, (value, own) in titles.figures.items():
        readings = [value * own] if own else [value * unit, value]
        if name in _AGREES:
            axis, least, most = _AGREES[name]
            agreeing = [stated for stated in readings if least * stated <= extent[axis] <= most * stated]
            tell = account.say if agreeing else account.doubt
            tell(
                f"the file states a {name} of {(agreeing or readings)[0]:.6g} m, and the hull measures "
                f"{extent[axis]:.6g} m"
            )
        elif name == "draft":
            tell = account.say if min(readings) <= extent[2] else account.doubt
            tell(f"the file states a draft of {value:g}, and the hull is {extent[2]:.6g} m deep")
