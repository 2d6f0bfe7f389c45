"""One design of a sweep: change some numbers of a vessel file, and work out its row."""

import copy
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hullkit.criteria.criterion import overall, severity
from hullkit.errors import HullkitError, once, unknown
from hullkit.geometry.transform import design_draft
from hullkit.io.vessel.file import vessel_from
from hullkit.io.vessel.keys import respelled
from hullkit.report.table import Row, named
from hullkit.statics.equilibrium import equilibrium
from hullkit.statics.hydrostatics import hydrostatics
from hullkit.units import KNOT
from hullkit.vessel import Vessel, hull_of, service_speed

_HYDROSTATICS = "draft_m draft_aft_m draft_fwd_m trim_deg displacement_t lwl_m bwl_m wetted_area_m2 lcb_m kmt_m cb"
_STABILITY = ("gm_m", "max_gz_m", "stability_margin_pct", "governing", "passed")


def _speed_keys(speeds: Sequence[float]) -> list[str]:
    return [f"total_at_{speed / KNOT:g}_knots_kN" for speed in speeds] if len(speeds) > 1 else []


def columns(speeds: Sequence[float]) -> list[str]:
    return [
        *_HYDROSTATICS.split(),
        *_STABILITY,
        "method",
        "total_kN",
        "effective_power_kW",
        *_speed_keys(speeds),
        "error",
        "warnings",
    ]


def slot(document: dict[str, Any], key: str) -> tuple[Any, str | int, float, float]:
    """The table or list that holds the number at a dotted key, and its place there. A list takes a name or an index.

    The key may be spelled in other units than the file's, whose number is then factor (value + shift).
    """
    value: Any = document
    factor, shift = 1.0, 0.0
    for step in key.split("."):
        holder = value
        if isinstance(holder, list):
            places: dict[str, Any] = {str(i): i for i in range(len(holder))}
            places |= {
                str(item["name"]): i for i, item in enumerate(holder) if isinstance(item, dict) and "name" in item
            }
        else:
            places = {name: name for name in holder} if isinstance(holder, dict) else {}
        if step not in places and isinstance(holder, dict) and (other := respelled(step, holder)):
            step, factor, shift = other
        if step not in places:
            raise HullkitError(f"cannot vary {key}: {unknown('key in the vessel file', step, places)}")
        value = holder[places[step]]
    if type(value) not in (int, float):
        raise HullkitError(f"cannot vary {key}: it is not a number")
    return holder, places[step], factor, shift


def _figures(vessel: Vessel, condition: str | None, speeds: Sequence[float], row: Row, notes: list[str]) -> None:
    if vessel.conditions:
        rest = equilibrium(hull_of(vessel), condition=vessel.condition(condition), water=vessel.water)
        row |= named(rest.hydrostatics, _HYDROSTATICS)
        results = [vessel.stability(load) for load in ([condition] if condition else vessel.conditions)]
        worst = min(results, key=lambda result: severity(result.governing))
        margin, passed = worst.governing.relative_margin, overall(result.passed for result in results)
        largest = min(worst.starboard.largest()[1], worst.port.largest()[1])
        row |= dict(
            zip(
                _STABILITY,
                (worst.starboard.gm, largest, None if margin is None else 100 * margin, worst.governing.name, passed),
                strict=True,
            )
        )
        notes += worst.warnings
    elif vessel.hull:
        state = hydrostatics(vessel.hull, draft=design_draft(vessel.hull), water=vessel.water)
        row |= named(state, _HYDROSTATICS)
        notes += state.warnings
    if speeds or vessel.speed:
        drag = vessel.resistance(speeds or service_speed(vessel), condition)
        row |= {"method": drag.method} | named(drag, "total_kN effective_power_kW", -1)
        row |= dict(zip(_speed_keys(speeds), drag.total / 1000, strict=False))
        notes += drag.warnings


def evaluate(
    document: dict[str, Any], path: Path, changes: dict[str, float], condition: str | None, speeds: Sequence[float]
) -> Row:
    """What was worked out before any failure stays in the row."""
    document, row, notes = copy.deepcopy(document), dict[str, Any](changes), list[str]()
    for key, value in changes.items():
        holder, place, factor, shift = slot(document, key)
        number = factor * (value + shift)
        holder[place] = int(number) if type(holder[place]) is int and number.is_integer() else number
    try:
        _figures(vessel_from(document, path), condition, speeds, row, notes)
    except HullkitError as error:
        row["error"] = str(error)
    except (ArithmeticError, LookupError, ValueError, RuntimeError) as error:  # one odd design must not end the sweep
        row["error"] = f"hullkit failed on this design: {type(error).__name__}: {error}"
    return row | {"warnings": "; ".join(once(notes))}
