"""Commands that draw a hull."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

import hullkit as hk
from hullkit.cli.damage import DamageName, flooded
from hullkit.cli.options import (
    AFLOAT,
    LOAD,
    READING,
    Afloat,
    Load,
    OptionalRange,
    OutputFile,
    Reading,
    Target,
    Us,
    note,
    numbers,
    opened,
    warn,
)
from hullkit.cli.waves import CALM, Sea


def _stations(text: str | None, unit: float) -> int | list[float] | None:
    """A count, or the positions."""
    if text is None:
        return None
    return int(text) if text.isdecimal() else numbers(text, "stations", unit)


def _frames(text: str | None, unit: float) -> float | list[float] | None:
    """A spacing, or the positions."""
    if text is None:
        return None
    values = numbers(text, "frames", unit)
    return values if len(values) > 1 else values[0]


def lines(
    source: str,
    /,
    *,
    output: OutputFile,
    draft: float | None = None,
    paper: str = "A1",
    stations: OptionalRange = None,
    frames: OptionalRange = None,
    waterlines: OptionalRange = None,
    buttocks: OptionalRange = None,
    diagonals: bool = False,
    diagonal: list[tuple[float, float]] | None = None,
    area_curve: Annotated[bool | None, Parameter(negative="--no-area-curve")] = None,
    patterns: bool = False,
    three_d: Annotated[bool, Parameter(name="--3d")] = False,
    us: Us = None,
    afloat: Afloat = AFLOAT,
    reading: Reading = READING,
) -> int:
    """Draw the lines plan.

    Args:
        output: A .dxf, .pdf, .svg or .png file.
        draft: The design waterline's z, in m.
        paper: A0, A1, A2 or A3.
        stations: How many, or a RANGE of x. By default a table's own, or else 21.
        frames: Their spacing, or a RANGE of x. They take the place of the stations.
        waterlines: RANGE of z.
        buttocks: RANGE of distances off the centreline.
        diagonals: Draw two diagonals through the bilge.
        diagonal: Z ANGLE of a diagonal of your own: its height on the centreline, and its slope in degrees.
        area_curve: Draw the sectional area curve. By default it is drawn if there is room.
        patterns: Write full-size frames and unrolled panels, for cutting, instead of the sheet.
        three_d: Write the curves in space, for Rhino, instead of the sheet.
    """
    from hullkit.drawing.sheet import pattern_warnings
    from hullkit.vessel import design_waterline

    ship = opened(source, reading, afloat, draft, us=us)
    unit = ship.system.length
    plan = hk.lines_plan(
        ship.hull,
        draft=design_waterline(ship.vessel),
        stations=_stations(stations, unit),
        frames=_frames(frames, unit),
        waterlines=None if waterlines is None else numbers(waterlines, "waterlines", unit),
        buttocks=None if buttocks is None else numbers(buttocks, "buttocks", unit),
        diagonals=[(z * unit, angle) for z, angle in diagonal or ()] or diagonals,
        area_curve=area_curve,
        paper=paper,
        feet=ship.system.us,
        water=ship.water,
    )
    plan.save(output, three_d=three_d, patterns=patterns)
    if patterns:
        for name, (low, high) in plan.strains.items():
            note(f"{name}: strain {round(low, 5) + 0.0:+.3%} to {round(high, 5) + 0.0:+.3%}")
    warn((*ship.warnings, *(pattern_warnings(plan) if patterns else plan.warnings)))
    note(f"wrote {output}")
    return 0


def view(
    source: str,
    /,
    *,
    output: Target = None,
    draft: float | None = None,
    screenshot: Path | None = None,
    tanks: bool = False,
    shading: str = "plain",
    heel: float | None = None,
    load: Load = LOAD,
    damage: DamageName = None,
    sea: Sea = CALM,
    us: Us = None,
    afloat: Afloat = AFLOAT,
    reading: Reading = READING,
) -> int:
    """Show the ship afloat in 3D. The window is redrawn whenever her files are saved.

    Args:
        output: Write an .html page that needs no network, instead of opening a window.
        draft: Start at this draft, with no load.
        screenshot: Write a .png picture instead of opening a window.
        tanks: Show the tanks and compartments through the hull.
        shading: plain, or curvature or zebra to judge fairness.
        heel: Start at this heel, in degrees to starboard.
    """
    from hullkit.drawing.opengl import require_opengl
    from hullkit.drawing.view.ship import Ship, holed, ship_of

    def read() -> Ship:
        opening = opened(source, reading, afloat, us=us)
        loaded = load != LOAD or (draft is None and opening.vessel.conditions)
        start = None if draft is None else draft * opening.system.length
        ship = ship_of(opening.vessel, opening.condition(load) if loaded else None, start, opening.system)
        ship = holed(replace(ship, wave=sea.wave(opening.system)), flooded(opening, damage))
        warn((*opening.warnings, *ship.hull.warnings))
        return ship

    ship, tanks = read(), tanks or damage is not None
    if output:
        from hullkit.drawing.view.web import write_page

        write_page(ship, output, inside=tanks, shading=shading, heel=heel)
        note(f"wrote {output}")
        if not screenshot:
            return 0
    require_opengl(window=not screenshot)
    from hullkit.drawing.view.following import Follower
    from hullkit.drawing.view.window import Window

    window = Window(
        ship, inside=tanks, shading=shading, heel=heel, off_screen=bool(screenshot), controls=not screenshot
    )
    if screenshot:
        window.screenshot(screenshot)
        window.plotter.close()
        note(f"wrote {screenshot}")
    else:
        Follower(window, read).start()
        window.show()
    return 0
