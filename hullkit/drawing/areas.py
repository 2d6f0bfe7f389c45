"""The sectional area curve on the sheet."""

import numpy as np

from hullkit._arrays import Array, round_step
from hullkit.drawing.axes import FOOT, HEAD, heading, level_names, station_grid
from hullkit.drawing.canvas import Canvas, Text
from hullkit.drawing.lines import Lines
from hullkit.statics.hydrostatics import hydrostatics, sectional_areas

SIDE = 11.0  # label heights, for the scale of areas


def draw_areas(canvas: Canvas, lines: Lines, draft: float, top: float, height: float) -> Array:
    """At the hull's own x, between `top` and `height` below it, with its margins. Returns its frame."""
    (aft, forward), letter = lines.hull.bounds[:, 0].tolist(), canvas.letter
    curve, (size, unit) = (
        sectional_areas(lines.hull, draft=draft, x=np.linspace(aft, forward, 241)),
        lines.measures.area_unit,
    )
    area, base, tall = curve.area[0] / size, top - height + FOOT * letter, height - (HEAD + FOOT) * letter
    step = round_step(float(area.max()), int(np.clip(tall / letter / 3, 2, 8)))
    levels = step * np.arange(np.ceil(area.max() / step * 1.001) + 1)
    per_area = tall / levels[-1]
    station_grid(canvas, lines, base, base + tall)
    canvas.draw("GRID", *([(aft, y), (forward, y)] for y in base + levels * per_area))
    level_names(canvas, [(f"{level:g} {unit}", base + level * per_area) for level in levels.tolist()], aft, -1)
    canvas.draw("AREA_CURVE", np.column_stack([np.r_[aft, curve.x, forward], base + np.r_[0, area, 0] * per_area]))
    lcb = hydrostatics(lines.hull, draft=draft).lcb
    canvas.draw("CENTRELINE", [(lcb, base), (lcb, base + np.interp(lcb, curve.x, area) * per_area)])
    canvas.write_first(Text("LCB", lcb, base + 0.4 * tall, letter, masks=True))
    heading(canvas, "SECTIONAL AREAS", (aft + forward) / 2, base + tall - letter)
    return np.array([(aft - SIDE * letter, top - height), (forward + 3 * letter, top)])
