"""A load's weights, and the position in which it floats."""

from __future__ import annotations

from collections.abc import Sequence

from hullkit.report.table import Row, Table, named
from hullkit.statics.condition import Condition
from hullkit.statics.equilibrium import Equilibrium
from hullkit.statics.weights import Weight, total_weight


def _weight(item: Weight) -> Row:
    return named(item, "name group mass_t") | dict(zip(("lcg_m", "tcg_m", "vcg_m"), item.cog, strict=True))


def weights_table(items: Sequence[Weight], condition: Condition | None = None) -> Table:
    summary = {key: value for key, value in _weight(total_weight(items)).items() if key not in ("name", "group")}
    groups = dict.fromkeys(item.group for item in items)
    for group in filter(None, groups if len(groups) > 1 else ()):
        summary[f"group_{group}_t"] = sum(item.mass for item in items if item.group == group) / 1000
    slack = sum(item.free_surface_moment for item in items)
    if slack:
        summary["free_surface_moment_tm"] = slack / 1000
    if condition and (condition.liquids or slack):
        summary["free_surface_correction_m"] = condition.free_surface_correction
    return Table([_weight(item) for item in items], summary)


def equilibrium_table(rest: Equilibrium) -> Table:
    summary = named(rest, "mass_t") | dict(zip(("lcg_m", "tcg_m", "vcg_m"), rest.cog, strict=True))
    summary |= named(rest, "draft_m draft_aft_m draft_fwd_m trim_deg heel_deg gmt_m gml_m capsized")
    return Table([], summary, rest.warnings)
