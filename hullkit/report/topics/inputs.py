"""What the criteria were given beyond the hull and its load, so that a surveyor can repeat them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from hullkit.criteria.arrangement import Arrangement
from hullkit.criteria.own import OwnCriterion
from hullkit.report.table import Row, Table, named
from hullkit.units import split_key

_PLAIN = (
    "waters wind_pressure_Pa wind_speed_m_s lightest_draft_m sharp_bilge bilge_keel_area_m2 roll_angle_deg passengers "
    "crowding_offset_m turn_speed_kn turn_radius_m rule_length_m moulded_beam_m moulded_base_m full_superstructure "
    "icing_pct grain_moment_tm"
)
_OPERATIONS = {
    "sailing": ("category sail_area_m2 sail_centre_m hull_length_m", ()),
    "towing": ("bollard_pull_kN drive over", ("tow_point", "propulsor")),
    "lifting": ("mass_t crane_limit_deg wave_height_m counter_moment_tm", ("jib_head",)),
}
_SHAPES = {"constant": "constant", "cos": "cos(heel)", "cos2": "cos²(heel)"}
_NAMES = {"mass_t": "hook_load_t", "over": "towing_over_the", "icing_pct": "share_of_the_ice_allowance_pct"}


def _facts(arrangement: Arrangement) -> Row:
    usual = named(Arrangement(), _PLAIN)
    facts = {key: value for key, value in named(arrangement, _PLAIN).items() if value != usual[key]}
    if arrangement.passengers:
        facts |= named(arrangement, "service_speed_kn")
    for name, (keys, points) in _OPERATIONS.items():
        if operation := getattr(arrangement, name):
            facts |= named(operation, keys)
            for point in points:
                facts |= {f"{point}_{axis}_m": at for axis, at in zip("xyz", getattr(operation, point), strict=True)}
    return {
        _NAMES.get(key, key): float(value) if split_key(key)[2] else value
        for key, value in facts.items()
        if value is not None
    }


def _profile(number: int, outline: Any) -> Row:
    import shapely

    shape = shapely.Polygon(outline)
    limits = np.array(shape.bounds)[[0, 2, 1, 3]]
    extent = dict(zip(("x_from_m", "x_to_m", "z_from_m", "z_to_m"), limits, strict=True))
    return {"wind_profile": number} | extent | {"area_m2": shape.area, "centre_at_z_m": shape.centroid.y}


def _own(rule: OwnCriterion) -> Row:
    row: Row = {"own_criterion": rule.name, "measures": rule.quantity.replace("_", " ")}
    if moment := rule.moment:
        row |= {"heeling_moment_tm": moment.moment / 1000 or None, "wind_Pa": float(moment.wind_pressure) or None}
        row |= {"with_heel": _SHAPES[moment.shape]}
    return row | {"from_deg": rule.start, "to_deg": rule.stop}


def inputs_tables(arrangement: Arrangement) -> Iterator[Table]:
    """Only what was given: a rule's own figures are in its rows."""
    tables = [
        Table([], _facts(arrangement)),
        Table([_profile(number, outline) for number, outline in enumerate(arrangement.profiles, 1)]),
        Table([_own(rule) for rule in arrangement.own_rules if isinstance(rule, OwnCriterion)]),
    ]
    for number, table in enumerate(table for table in tables if table.rows or table.summary):
        table.title = "" if number else "Inputs of the criteria"
        yield table
