"""Commands for weights, tanks and the floating position."""

from dataclasses import replace
from pathlib import Path

import hullkit as hk
from hullkit.cli.damage import DamageName, flooded
from hullkit.cli.options import (
    AFLOAT,
    LOAD,
    OUTPUT,
    READING,
    Afloat,
    Load,
    Output,
    Reading,
    opened,
    scaled,
    tell,
)
from hullkit.cli.waves import CALM, Sea
from hullkit.errors import MissingInput, unknown


def equilibrium(
    source: str,
    /,
    *,
    load: Load = LOAD,
    damage: DamageName = None,
    sea: Sea = CALM,
    out: Output = OUTPUT,
    afloat: Afloat = AFLOAT,
    reading: Reading = READING,
) -> int:
    """Drafts, trim, list and GM, floating freely."""
    from hullkit.report.topics.loading import equilibrium_table

    ship = opened(source, reading, afloat, us=out.us)
    rest = hk.equilibrium(
        ship.hull,
        condition=ship.condition(load),
        flooded=flooded(ship, damage),
        water=ship.water,
        wave=sea.wave(ship.system),
    )
    return out.emit(equilibrium_table(rest), ship)


def weights(source: str, /, *, condition: str | None = None, sheet: str | None = None, out: Output = OUTPUT) -> int:
    """The weights of a condition, or of a weight list, with their sum.

    Args:
        condition: A condition of the vessel file. By default its first.
        sheet: The workbook's sheet.
    """
    from hullkit.io.files import suffix_of
    from hullkit.io.sources import is_vessel_file
    from hullkit.io.tables.cells import SUFFIXES
    from hullkit.io.tables.weights import read_weights
    from hullkit.report.topics.loading import weights_table

    if suffix_of(Path(source)) in SUFFIXES and not is_vessel_file(Path(source)):
        items, account = read_weights(Path(source), sheet)
        tell(account)
        return out.emit(replace(weights_table(items), warnings=account.doubts), inputs=[Path(source)])
    ship = opened(source, READING, us=out.us)
    load = ship.vessel.condition(condition)
    return out.emit(weights_table(load.items, load), ship)


def tanks(
    source: str, /, *, tank: str | None = None, steps: int = 10, every: float | None = None, out: Output = OUTPUT
) -> int:
    """Tank capacities, or one tank's sounding table.

    Args:
        tank: The tank to sound.
        steps: Soundings from empty to full.
        every: Sound at multiples of this instead, in m or ft.
    """
    from hullkit.report.topics.tanks import capacity_table, sounding_table

    ship = opened(source, READING, us=out.us)
    known = {found.name: found for found in ship.vessel.tanks}
    if not known:
        raise MissingInput(f"{source}: it has no tanks; add a [[tank]] to a vessel file")
    if tank is not None and tank not in known:
        raise unknown("tank", tank, known)
    if tank is None:
        return out.emit(capacity_table(ship.vessel.tanks), ship)
    return out.emit(sounding_table(known[tank], steps, every=scaled(every, ship.system.length)), ship)
