"""The rooms that can flood: their table, and their plan."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from hullkit.damage.layout import Room
from hullkit.drawing.figures import panels
from hullkit.geometry.hull import Hull
from hullkit.geometry.outline import silhouette
from hullkit.report.table import Table
from hullkit.report.topics.arrangement import fill_rings, label_marks, rings_of
from hullkit.vessel import Vessel, damage_rule, layout_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SEA_COLOUR = "#1c5fa8"
_TAG = {"facecolor": "#f4f6f8", "linewidth": 0, "pad": 0.3}
_LIMITS = ("x_from_m", "x_to_m", "y_from_m", "y_to_m", "z_from_m", "z_to_m")


def compartments_table(vessel: Vessel) -> Table:
    layout, rule = layout_of(vessel), damage_rule(vessel)
    rows = [
        {"no": number, "name": room.name, "purpose": "tank" if room.kind == "tank" else room.purpose}
        | {"permeability": rule.permeability(room), "volume_m3": room.shape.volume}
        | dict(zip(("lcg_m", "tcg_m", "vcg_m"), room.shape.centroid, strict=True))
        | dict(zip(_LIMITS, room.shape.bounds.T.flat, strict=True))
        for number, room in enumerate(layout.listed, 1)
    ]
    summary = {"rooms": len(rows), "volume_m3": sum(room.shape.volume for room in layout.listed)}
    return Table(rows, summary | {"hull_volume_m3": layout.hull.volume}, layout.doubts())


def openings_table(vessel: Vessel) -> Table:
    plan = vessel.watertight
    kinds = {"unprotected": vessel.arrangement.openings, "weathertight": plan.weathertight}
    rows = [
        {"opening": name, "kind": kind, "into": plan.into.get(name), "x_m": x, "y_m": y, "z_m": z}
        for kind, openings in kinds.items()
        for name, (x, y, z) in openings.items()
    ]
    return Table(rows, title="Openings")


def draw_rooms(panel: Any, hull: Hull, rooms: Sequence[Room], axis: int, flooded: Sequence[str] = ()) -> None:
    """Seen along y or z. Tanks are dashed, and the `flooded` rooms blue."""
    fill_rings(panel, rings_of(silhouette(hull, axis)), facecolor="#f4f6f8", edgecolor="black", linewidth=1)
    for room in rooms:
        style = {"edgecolor": "#46515c", "linewidth": 0.6, "linestyle": "--" if room.kind == "tank" else "-"}
        shade = f"{SEA_COLOUR}55" if room.name in flooded else "none"
        fill_rings(panel, rings_of(silhouette(room.shape, axis)), facecolor=shade, **style)
    margin = 0.02 * np.ptp(hull.bounds[:, 0])
    low, high = hull.bounds[0] - margin, hull.bounds[1] + margin
    upwards = "z, m" if axis == 1 else "y to port, m"
    panel.set(xlim=(low[0], high[0]), ylim=(low[3 - axis], high[3 - axis]), ylabel=upwards, aspect="equal")


def two_views(hull: Hull) -> tuple[Figure, list[Any]]:
    """Panels for the side and for the plan, to one scale."""
    length, breadth, height = np.ptp(hull.bounds, axis=0) + 0.04 * np.ptp(hull.bounds[:, 0])
    figure, views = panels(1, 2, min(7.5 * (height + breadth) / length + 1.1, 6.4), height_ratios=(height, breadth))
    views[1].set(xlabel="x, m")
    for view in views:
        view.grid(False)
    return figure, views


def compartments_plot(vessel: Vessel) -> Figure:
    layout = layout_of(vessel)
    figure, views = two_views(layout.hull)
    for axis, panel in enumerate(views, 1):
        draw_rooms(panel, layout.hull, layout.listed, axis)
        marks = [
            (str(number), np.array(room.shape.centroid)[[0, 3 - axis]]) for number, room in enumerate(layout.listed, 1)
        ]
        label_marks(
            panel,
            marks,
            float(np.ptp(layout.hull.bounds[:, 0])) / 50,
            xytext=(0, 0),
            va="center",
            fontsize=6.5,
            bbox=_TAG,
        )
    return figure
