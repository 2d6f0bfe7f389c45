"""Tank capacities and soundings."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from hullkit.errors import MissingInput
from hullkit.report.page import Block, Page, Topic
from hullkit.report.table import Row, Table, named
from hullkit.statics.tanks import Liquid, Tank


def _liquid(liquid: Liquid) -> Row:
    centre = dict(zip(("lcg_m", "tcg_m", "vcg_m"), liquid.cog, strict=True))
    return named(liquid, "volume_m3 mass_t") | centre


def capacity_table(tanks: Sequence[Tank]) -> Table:
    rows = [named(tank, "name density_kg_m3 permeability") | _liquid(tank.filled(fraction=1)) for tank in tanks]
    return Table(rows, {"capacity_m3": sum(tank.capacity for tank in tanks)})


def sounding_table(tank: Tank, steps: int = 10) -> Table:
    rows = [
        named(q, "sounding_m fraction") | _liquid(q) | named(q, "free_surface_moment_tm")
        for q in tank.sounding_table(steps=steps)
    ]
    return Table(rows)


def _section(page: Page) -> Iterator[Block]:
    if not page.vessel.tanks:
        raise MissingInput("add a [[tank]] to a vessel file")
    yield page.table(capacity_table(page.vessel.tanks), "tanks")
    soundings = {tank.name: sounding_table(tank) for tank in page.vessel.tanks}
    page.table(Table([{"tank": name} | row for name, table in soundings.items() for row in table.rows]), "soundings")
    for name, table in soundings.items():
        yield replace(table, title=f"Soundings: {name}")


TOPIC = Topic("Tanks", _section)
