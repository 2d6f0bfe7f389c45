"""The margins that a design's row gains on request. Each is a share of its limit, and negative where that fails."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from hullkit.criteria.criterion import Criterion, overall, severity, verdict
from hullkit.errors import MissingInput, once, unknown
from hullkit.report.table import Row, named
from hullkit.vessel import Vessel, service_speed

Found = tuple[Row, Sequence[str]]  # the columns, and the warnings


class Margin(NamedTuple):
    """`figures` takes a vessel, a condition's name or None, and speeds. `limited` tells whether a vessel has limits."""

    columns: tuple[str, ...]
    figures: Callable[[Vessel, str | None, Sequence[float]], Found]
    needs: str
    possible: Callable[[Vessel], bool]
    limited: Callable[[Vessel], bool]

    def check(self, vessel: Vessel) -> None:
        if not self.possible(vessel):
            raise MissingInput(self.needs)


def _power(vessel: Vessel, condition: str | None, speeds: Sequence[float]) -> Found:
    power = vessel.power(speeds or service_speed(vessel), condition)
    largest = max(vessel.propulsion.engines.values(), default=None) if vessel.propulsion else None
    margin = None if largest is None else 100 * (1 - power.mcr / largest)
    return named(power, "brake_power_kW", -1) | named(power, "mcr_kW") | {"power_margin_pct": margin}, power.warnings


def _least_margin(criteria: Iterable[Criterion]) -> float | None:
    worst = min(criteria, key=severity, default=None)
    return None if worst is None or worst.relative_margin is None else 100 * worst.relative_margin


def _strength(vessel: Vessel, condition: str | None, speeds: Sequence[float]) -> Found:
    """In still water, and the worst of all conditions unless one is named."""
    results = [vessel.strength(load) for load in ([condition] if condition else vessel.conditions)]
    criteria = [criterion for result in results for criterion in result.criteria]
    row = {
        "max_moment_kNm": max(max(abs(result.max_hogging), abs(result.max_sagging)) for result in results) / 1000,
        "max_shear_kN": max(abs(result.max_shear) for result in results) / 1000,
        "strength_margin_pct": _least_margin(criteria),
        "strength_passed": verdict(criteria),
    }
    return row, once(*(result.warnings for result in results))


def _damage(vessel: Vessel, condition: str | None, speeds: Sequence[float]) -> Found:
    """The worst case in the conditions that the report floods. A ship that is lost has a margin of -100 %."""
    loads = [condition] if condition else vessel.watertight.conditions or [load.name for load in vessel.conditions]
    results, margins = [vessel.damage(load) for load in loads], {}
    for result in results:
        for case in result.cases:
            margin = _least_margin([case.governing] if case.governing else [])
            if margin is not None or case.passed is False:
                margins[f"{result.condition}: {case.name}"] = -100.0 if margin is None else margin
    worst = min(margins, key=margins.__getitem__, default=None)
    row = {
        "damage_margin_pct": None if worst is None else margins[worst],
        "worst_damage": worst,
        "damage_passed": overall(result.passed for result in results),
    }
    return row, once(*(result.warnings for result in results))


def _subdivision(vessel: Vessel, condition: str | None, speeds: Sequence[float]) -> Found:
    """The margin is the least of the whole index's and the three partial ones'."""
    index = vessel.subdivision()
    shares = [index.attained / index.required, *(part.attained / part.required for part in index.partials)]
    return {"attained_index": index.attained, "subdivision_margin_pct": 100 * (min(shares) - 1)}, index.warnings


def _has_rooms(vessel: Vessel) -> bool:
    return vessel.watertight.divided or bool(vessel.watertight.cases)


MARGINS = {
    "power": Margin(
        columns=("brake_power_kW", "mcr_kW", "power_margin_pct"),
        figures=_power,
        needs="power needs a [propulsion] table in the vessel file, with max_diameter_m or overall_efficiency",
        possible=lambda vessel: vessel.propulsion is not None,
        limited=lambda vessel: bool(vessel.propulsion and vessel.propulsion.engines and vessel.speed),
    ),
    "strength": Margin(
        columns=("max_moment_kNm", "max_shear_kN", "strength_margin_pct", "strength_passed"),
        figures=_strength,
        needs="strength needs a [hull] and a load; add a [[condition]] to the vessel file",
        possible=lambda vessel: bool(vessel.hull and vessel.conditions),
        limited=lambda vessel: bool(vessel.girder and vessel.conditions),
    ),
    "damage": Margin(
        columns=("damage_margin_pct", "worst_damage", "damage_passed"),
        figures=_damage,
        needs="damage needs a [[condition]] and rooms to flood; add [[compartment]] or [bulkheads] to the vessel file",
        possible=lambda vessel: bool(vessel.conditions) and _has_rooms(vessel),
        limited=lambda vessel: bool(vessel.conditions) and bool(vessel.watertight.cases or vessel.watertight.rule),
    ),
    "subdivision": Margin(
        columns=("attained_index", "subdivision_margin_pct"),
        figures=_subdivision,
        needs="the index needs a [subdivision] table in the vessel file, with its drafts and their KG",
        possible=lambda vessel: vessel.watertight.index is not None,
        limited=lambda vessel: vessel.watertight.index is not None,
    ),
}


def chosen_margins(names: Sequence[str]) -> tuple[str, ...]:
    """In the table's order, so that the columns do not depend on the order in which they are asked for."""
    names = [names] if isinstance(names, str) else names
    for name in names:
        if name not in MARGINS:
            raise unknown("margin", name, MARGINS)
    return tuple(name for name in MARGINS if name in names)


def fails(row: Row, name: str) -> bool:
    return row.get(f"{name}_passed") is False or (row.get(f"{name}_margin_pct") or 0) < 0


def margin_notes(rows: Sequence[Row]) -> list[str]:
    """For a sweep's reader, since its column `passed` is intact stability alone."""
    notes, worked = [], [row for row in rows if not row["error"]]
    for name in (name for name in MARGINS if worked and f"{name}_margin_pct" in worked[0]):
        if count := sum(fails(row, name) for row in worked):
            notes.append(f"the {name} margin fails in {count} of the {len(rows)} designs; `passed` is intact stability")
        elif all(row[f"{name}_margin_pct"] is None for row in worked):
            notes.append(f"the file sets no limit on {name}, so there is no {name} margin")
    return notes
