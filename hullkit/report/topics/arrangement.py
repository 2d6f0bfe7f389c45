"""The plan of tanks and openings, and when each opening floods."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from hullkit._arrays import Array
from hullkit.criteria.assess import Stability
from hullkit.criteria.immersion import opening_points
from hullkit.drawing.figures import panels
from hullkit.errors import MissingInput
from hullkit.geometry.origin import bare_hull, parts_of
from hullkit.geometry.outline import silhouette
from hullkit.report.page import Block, Page, Topic
from hullkit.report.table import Table
from hullkit.statics.equilibrium import Equilibrium
from hullkit.statics.hydrostatics import water_plane
from hullkit.vessel import Vessel, hull_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COLOURS = {
    "fuel": "#d9822b",
    "lube oil": "#c9b400",
    "fresh water": "#2f8fd8",
    "waste": "#8a6a55",
    "ballast": "#3fa46a",
    "cargo": "#a05cc0",
}
_UNSAID, _OPENING = "#7d8893", "#b3141c"


def flooding_table(rest: Equilibrium, result: Stability) -> Table:
    """Each opening's height over the water at rest, and the heel that brings it under."""
    hull = result.levers.hull
    names, points = opening_points(hull, result.levers.arrangement)
    frame, level = water_plane(hull, rest.draft, rest.trim, rest.heel)
    heights, starboard, port = points @ frame[2] - level, result.starboard.opening_angles, result.port.opening_angles
    first = {
        name: [side.side for side in (result.starboard, result.port) if side.flooding_opening == name]
        for name in starboard
    }
    rows = [
        {
            "opening": name,
            "over_the_water_m": heights[np.array(names) == name].min(),
            "floods_to_starboard_deg": starboard[name],
            "floods_to_port_deg": port[name],
            "first_to_flood": " and ".join(f"to {side}" for side in first[name]),
        }
        for name in starboard
    ]
    return Table(rows)


def _letter(index: int) -> str:
    """A to Z, and then AA."""
    return (_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def rings_of(shadow: Any) -> list[Array]:
    pieces = getattr(shadow, "geoms", [shadow])
    return [np.array(piece.exterior.coords) for piece in pieces if piece.geom_type == "Polygon" and piece.area]


def fill_rings(panel: Any, rings: list[Array], **style: Any) -> None:
    from matplotlib.collections import PolyCollection

    panel.add_collection(PolyCollection(rings, **style))


def label_marks(panel: Any, marks: Sequence[tuple[str, Array]], reach: float, **style: Any) -> None:
    """Marks that would be written over each other share one label."""
    groups: list[tuple[list[str], Array]] = []
    for text, at in marks:
        near = [texts for texts, there in groups if (np.abs(at - there) < (reach, reach / 2)).all()]
        if near:
            near[0].append(text)
        else:
            groups.append(([text], at))
    for texts, at in groups:
        panel.annotate(",".join(texts), tuple(at), textcoords="offset points", ha="center", **{"fontsize": 8} | style)


def _view(panel: Any, vessel: Vessel, axis: int) -> None:
    """Seen along y or z."""
    hull, plane = hull_of(vessel), [0, 3 - axis]
    reach = float(np.ptp(hull.bounds[:, 0])) / 32
    fill_rings(panel, rings_of(silhouette(bare_hull(hull), axis)), facecolor="#f4f6f8", edgecolor="black", linewidth=1)
    for part in parts_of(hull):
        dashes = "--" if part.role == "windage" else "-"
        rings = rings_of(silhouette(part.shape, axis))
        fill_rings(panel, rings, facecolor="none", edgecolor="#46515c", linewidth=0.7, linestyle=dashes)
    marks = []
    for number, tank in enumerate(vessel.tanks, 1):
        colour, shadow = _COLOURS.get(tank.holds or "", _UNSAID), silhouette(tank.shape, axis)
        fill_rings(panel, rings_of(shadow), facecolor=f"{colour}55", edgecolor=colour, linewidth=0.9)
        marks.append((str(number), np.array(shadow.centroid.coords[0])))
    label_marks(panel, marks, reach, xytext=(0, 0), va="center")
    points = np.reshape([*vessel.arrangement.openings.values()], (-1, 3))[:, plane]
    panel.plot(*points.T, "v", color=_OPENING, markersize=5)
    panel.plot(*hull.rim[:, plane].T, ".", color=_OPENING, markersize=2)
    label_marks(panel, [(_letter(i), at) for i, at in enumerate(points)], reach, xytext=(0, 5), color=_OPENING)


def arrangement_plan(vessel: Vessel, draft: float | None) -> Figure:
    """From the side and from above, to one scale."""
    hull, arrangement = hull_of(vessel), vessel.arrangement
    own = [profile for changes in vessel.condition_stability.values() for profile in changes.get("profiles", ())]
    profiles = [np.array(profile, float) for profile in (*arrangement.profiles, *own)]
    extremes = [hull.bounds, *(part.shape.bounds for part in parts_of(hull)), opening_points(hull, arrangement)[1]]
    extremes += [np.insert(profile, 1, hull.centreline, axis=1) for profile in profiles]
    corners, margin = np.vstack(extremes), 0.03 * np.ptp(hull.bounds[:, 0])
    low, high = corners.min(axis=0) - margin, corners.max(axis=0) + margin
    tallest = np.vstack([hull.bounds, opening_points(hull, arrangement)[1]])[:, 2].max()
    high[2] = min(high[2], tallest + 8 * margin)  # a mast is cut off
    length, breadth, height = high - low
    inches = min(7.5 * (height + breadth) / length + 1.4, 6.4)
    figure, (side, above) = panels(1, 2, inches, height_ratios=(height, breadth))
    _view(side, vessel, 1)
    _view(above, vessel, 2)
    fill_rings(side, profiles, facecolor="none", edgecolor="#46515c", linewidth=0.7, linestyle="--")
    if draft is not None:
        side.axhline(draft, color="#1c5fa8", linewidth=0.8)
    side.set(xlim=(low[0], high[0]), ylim=(low[2], high[2]), xlabel="x, m", ylabel="z, m", aspect="equal")
    above.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), xlabel="x, m", ylabel="y to port, m", aspect="equal")
    return figure


def _section(page: Page) -> Iterator[Block]:
    vessel, openings = page.vessel, page.vessel.arrangement.openings
    if not (vessel.tanks or openings or len(page.hull.rim)):
        raise MissingInput("add a [[tank]] or an [[opening]] to a vessel file")
    yield page.plot(
        arrangement_plan(vessel, page.draft),
        "Tanks by number and openings by letter, with the design waterline. What is dashed only catches the wind, in "
        "some conditions or in all.",
    )
    limits = ("x_from_m", "x_to_m", "y_from_m", "y_to_m", "z_from_m", "z_to_m")
    tanks = [
        {"no": number, "tank": tank.name, "holds": tank.holds}
        | dict(zip(limits, tank.shape.bounds.T.flat, strict=True))
        for number, tank in enumerate(vessel.tanks, 1)
    ]
    points = [
        {"mark": _letter(i), "opening": name, "x_m": x, "y_m": y, "z_m": z}
        for i, (name, (x, y, z)) in enumerate(openings.items())
    ]
    if tanks:
        yield Table(tanks, title="Tanks")
    if points:
        yield page.table(Table(points, title="Openings through which the ship floods"), "openings")
    if len(page.hull.rim):
        yield "The red dots are the rim of an open boat or a cockpit, which counts as an opening."


TOPIC = Topic("Tanks and openings", _section, terms=("Arrangement", "Openings", "Tanks"), new_page=True)
