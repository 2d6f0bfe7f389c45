"""Tank capacities and soundings."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from hullkit._arrays import multiples, round_step
from hullkit.errors import MissingInput, positive
from hullkit.io.limits import RANGE_LENGTH, at_most
from hullkit.report.page import Block, Page, Topic
from hullkit.report.table import Row, Table, named
from hullkit.statics.free_surface import free_surfaces
from hullkit.statics.tanks import Liquid, Tank


def _liquid(liquid: Liquid) -> Row:
    centre = dict(zip(("lcg_m", "tcg_m", "vcg_m"), liquid.cog, strict=True))
    return named(liquid, "volume_m3 mass_t") | centre


def capacity_table(tanks: Sequence[Tank]) -> Table:
    rows = [named(tank, "name holds density_kg_m3 permeability") | _liquid(tank.filled(fraction=1)) for tank in tanks]
    return Table(rows, {"capacity_m3": sum(tank.capacity for tank in tanks)})


def _height(tank: Tank) -> float:
    return float(np.ptp(tank.shape.bounds[:, 2]))


def sounding_table(tank: Tank, steps: int = 10, *, every: float | None = None) -> Table:
    """In equal `steps` from empty to full; or at the multiples of `every`, and full."""
    height = _height(tank)
    if every is None:
        liquids = tank.sounding_table(steps=steps)
    else:
        positive(every=every)
        at_most(height / every, RANGE_LENGTH, "soundings")
        liquids = tuple(tank.filled(sounding=float(level)) for level in (0, *multiples(0, height, every), height))
    rows = [
        {"sounding_m": liquid.sounding, "ullage_m": round(height - liquid.sounding, 9), "fraction": liquid.fraction}
        | _liquid(liquid)
        | named(liquid, "free_surface_moment_tm")
        for liquid in liquids
    ]
    return Table(rows)


def _in_per_cent(row: Row) -> Row:
    """The same, with the fill as people say it."""
    shown = {"fill_pct" if key == "fraction" else key: value for key, value in row.items()}
    return shown | {"fill_pct": 100 * row["fraction"]}


def _greatest(tank: Tank) -> Row:
    """The free-surface moment that a slack consumable counts with, whatever its level."""
    (surface,) = free_surfaces([tank.filled(fraction=sum(tank.fill_limits) / 2)])
    return {"greatest_moment_tm": surface.moment / 1000 if surface.treatment == "greatest" else None}


def _section(page: Page) -> Iterator[Block]:
    if not page.vessel.tanks:
        raise MissingInput("add a [[tank]] to a vessel file")
    capacities = page.table(capacity_table(page.vessel.tanks), "tanks")
    rows = [row | _greatest(tank) for row, tank in zip(capacities.rows, page.vessel.tanks, strict=True)]
    yield replace(capacities, rows=rows, title="Capacities, 100 % full")
    yield "A sounding is from the tank's lowest point, and an ullage from its highest, with the ship upright and level."
    unit = page.system.length
    soundings = {
        tank.name: sounding_table(tank, every=unit * round_step(_height(tank) / unit, 12)) for tank in page.vessel.tanks
    }
    page.table(Table([{"tank": name} | row for name, table in soundings.items() for row in table.rows]), "soundings")
    for name, table in soundings.items():
        yield Table([_in_per_cent(row) for row in table.rows], title=f"Soundings: {name}")


TOPIC = Topic(
    "Tanks", _section, terms=("Capacities", "Free-surface moments", "Soundings and ullages", "Tanks"), new_page=True
)
