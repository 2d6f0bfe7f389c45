"""The scantlings command."""

import hullkit as hk
from hullkit.cli.options import (
    OUTPUT,
    READING,
    Output,
    opened,
)
from hullkit.errors import MissingInput


def scantlings(source: str, /, *, frames: bool = False, draft: float | None = None, out: Output = OUTPUT) -> int:
    """Size the structure by the Nordic Boat Standard, and weigh it.

    Args:
        frames: Show the pressures and requirements frame by frame.
        draft: The design draft, in m or ft.
    """
    from hullkit.geometry.origin import bare_hull
    from hullkit.report.topics.structure import frames_table, scantlings_table
    from hullkit.structure.scantlings import check_length

    ship = opened(source, READING, draft=draft, us=out.us)
    if ship.vessel.structure is None:
        aft, forward = bare_hull(ship.hull).bounds[:, 0].tolist()
        check_length(forward - aft)
        raise MissingInput(
            f"{source}: add a [structure] table to the vessel file, with plate thicknesses or a sea pressure"
        )
    result = hk.scantlings(ship.hull, ship.vessel.structure, water=ship.water)
    return out.emit((frames_table if frames else scantlings_table)(result), ship)
