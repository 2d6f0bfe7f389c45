"""[inclining]"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from hullkit.errors import HullkitError, located
from hullkit.io.vessel.conditions import liquid_from
from hullkit.io.vessel.keys import Size, Table
from hullkit.io.vessel.setting import Setting
from hullkit.io.vessel.weights import WeightItem, weights_from
from hullkit.statics.tanks import Tank
from hullkit.units import TONNE


class ReadingTable(Table):
    moment_tm: float | None = None
    mass_t: Size | None = None
    distance_m: float | None = None
    deflections_mm: list[float] | None = None
    heel_deg: float | None = None


class IncliningTable(Table):
    drafts_m: list[list[float]]
    readings: list[ReadingTable]
    pendulums_m: list[Size] | None = None
    initial_heel_deg: float | None = None
    density_kg_m3: Size | None = None
    fill: dict[str, Any] = {}
    remove: list[WeightItem] = []
    add: list[WeightItem] = []


def _moment(reading: ReadingTable, before: float) -> float:
    """The whole moment, in kg m. A weight that is moved adds to the one before."""
    if reading.moment_tm is not None and reading.mass_t is None and reading.distance_m is None:
        return reading.moment_tm * TONNE
    if reading.moment_tm is None and reading.mass_t is not None and reading.distance_m is not None:
        return before + reading.mass_t * TONNE * reading.distance_m
    raise HullkitError("give either moment_tm, or the mass_t that was moved and its distance_m")


def _readings(table: IncliningTable) -> dict[str, Any]:
    moments, heels, deflections = [0.0], [], []
    for number, reading in enumerate(table.readings, 1):
        with located(f"reading {number}"):
            moments.append(_moment(reading, moments[-1]))
            swung = reading.deflections_mm
            if not table.pendulums_m and reading.heel_deg is not None and swung is None:
                heels.append(reading.heel_deg)
            elif table.pendulums_m and reading.heel_deg is None and swung and len(swung) == len(table.pendulums_m):
                deflections.append([value / 1000 for value in swung])
            else:
                raise HullkitError("give deflections_mm, one for each of pendulums_m; or heel_deg, with no pendulums")
    if deflections:
        return {"moments": moments[1:], "deflections": deflections, "pendulums": table.pendulums_m}
    return {"moments": moments[1:], "heels": heels}


def inclining_from(table: IncliningTable | None, tanks: Sequence[Tank], setting: Setting) -> dict[str, Any] | None:
    """The arguments of `incline`."""
    if table is None:
        return None
    with located("inclining"):
        if not table.readings:
            raise HullkitError("there are no readings")
        arguments = _readings(table) | {
            "drafts": table.drafts_m,
            "initial_heel": table.initial_heel_deg,
            "liquids": [liquid_from(name, fill, tanks) for name, fill in table.fill.items()],
            "remove": weights_from(table.remove, None, setting),
            "add": weights_from(table.add, None, setting),
        }
        if table.density_kg_m3 is not None:
            arguments["water"] = replace(setting.water, density=table.density_kg_m3)
    return arguments
