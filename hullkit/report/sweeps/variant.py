"""One design of a sweep: change some numbers of a vessel file, and work out its row."""

import copy
from pathlib import Path
from typing import Any, NamedTuple

from hullkit.criteria.criterion import overall, severity
from hullkit.errors import HullkitError, once, unknown
from hullkit.geometry.transform import design_draft
from hullkit.io.vessel.file import vessel_from
from hullkit.io.vessel.keys import respelled
from hullkit.report.sweeps.margins import MARGINS
from hullkit.report.table import Row, named
from hullkit.statics.equilibrium import equilibrium
from hullkit.statics.hydrostatics import hydrostatics
from hullkit.units import KNOT
from hullkit.vessel import Vessel, hull_of, service_speed

_HYDROSTATICS = "draft_m draft_aft_m draft_fwd_m trim_deg displacement_t lwl_m bwl_m wetted_area_m2 lcb_m kmt_m cb"
_STABILITY = ("gm_m", "max_gz_m", "stability_margin_pct", "governing", "passed")
RESISTANCE = ("total_kN", "effective_power_kW")
_OUTSIDE = "is outside the range of"  # in the words of `out_of_range`


class Request(NamedTuple):
    """What is worked out for each design. `ranges` adds whether its series and its resistance method cover it."""

    condition: str | None
    speeds: list[float]
    margins: tuple[str, ...] = ()
    resistance: bool = True
    ranges: bool = False

    def speed_keys(self) -> list[str]:
        return [f"total_at_{speed / KNOT:g}_knots_kN" for speed in self.speeds] if len(self.speeds) > 1 else []

    def columns(self) -> list[str]:
        """A sweep with no margins has the columns that users' files have."""
        return [
            *_HYDROSTATICS.split(),
            *_STABILITY,
            *(("method", *RESISTANCE, *self.speed_keys()) if self.resistance else ()),
            *(key for name in self.margins for key in MARGINS[name].columns),
            *(("in_range",) if self.ranges else ()),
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


def varied(document: dict[str, Any], changes: dict[str, float]) -> dict[str, Any]:
    """A copy with these numbers changed."""
    document = copy.deepcopy(document)
    for key, value in changes.items():
        holder, place, factor, shift = slot(document, key)
        number = factor * (value + shift)
        holder[place] = int(number) if type(holder[place]) is int and number.is_integer() else number
    return document


def _statics(vessel: Vessel, condition: str | None, row: Row, notes: list[str]) -> None:
    if vessel.conditions:
        rest = equilibrium(hull_of(vessel), condition=vessel.condition(condition), water=vessel.water)
        row |= named(rest.hydrostatics, _HYDROSTATICS)
        results = [vessel.stability(load) for load in ([condition] if condition else vessel.conditions)]
        worst = min(results, key=lambda result: severity(result.governing))
        margin, passed = worst.governing.relative_margin, overall(result.passed for result in results)
        largest = min(worst.starboard.largest()[1], worst.port.largest()[1])
        figures = worst.starboard.gm, largest, None if margin is None else 100 * margin, worst.governing.name, passed
        row |= dict(zip(_STABILITY, figures, strict=True))
        notes += worst.warnings
    elif vessel.hull:
        state = hydrostatics(vessel.hull, draft=design_draft(vessel.hull), water=vessel.water)
        row |= named(state, _HYDROSTATICS)
        notes += state.warnings


def _figures(vessel: Vessel, request: Request, row: Row, notes: list[str]) -> None:
    condition, speeds, covered = request.condition, request.speeds, True
    _statics(vessel, condition, row, notes)
    if request.resistance and (speeds or vessel.speed):
        drag = vessel.resistance(speeds or service_speed(vessel), condition)
        row |= {"method": drag.method} | named(drag, " ".join(RESISTANCE), -1)
        row |= dict(zip(request.speed_keys(), drag.total / 1000, strict=False))
        notes += drag.warnings
        covered = bool(drag.in_range.all())
    for name in request.margins:
        figures, warnings = MARGINS[name].figures(vessel, condition, speeds)
        row |= figures
        notes += warnings
    row["in_range"] = covered and not any(_OUTSIDE in text for text in (vessel.hull.warnings if vessel.hull else ()))


def evaluate(document: dict[str, Any], path: Path, changes: dict[str, float], request: Request) -> Row:
    """What was worked out before any failure stays in the row."""
    document, row, notes = varied(document, changes), dict[str, Any](changes), list[str]()
    try:
        _figures(vessel_from(document, path), request, row, notes)
    except HullkitError as error:
        row["error"] = str(error)
    except (ArithmeticError, LookupError, ValueError, RuntimeError) as error:  # one odd design must not end the sweep
        row["error"] = f"hullkit failed on this design: {type(error).__name__}: {error}"
    return row | {"warnings": "; ".join(once(notes))}
