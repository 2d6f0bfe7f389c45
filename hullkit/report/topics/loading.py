"""A load's weights, and the position in which it floats."""

from __future__ import annotations

from collections.abc import Sequence

from hullkit.report.table import Row, Table, named
from hullkit.report.topics.waves import wave_summary
from hullkit.statics.condition import Condition
from hullkit.statics.equilibrium import Equilibrium
from hullkit.statics.free_surface import FreeSurface
from hullkit.statics.weights import Weight, total_weight


def _weight(item: Weight) -> Row:
    return named(item, "name group mass_t") | dict(zip(("lcg_m", "tcg_m", "vcg_m"), item.cog, strict=True))


def _extent(item: Weight) -> Row:
    ends = dict(zip(("aft_end_m", "fwd_end_m"), item.extent, strict=True)) if item.extent else {}
    return ends | ({"spread": item.spread} if item.spread != "linear" else {})


def _given_surface(item: Weight) -> Row:
    moment = item.free_surface_moment / 1000
    return {"fill_pct": None, "free_surface_moment_tm": moment or None, "treatment": "given" if moment else None}


def _tank_surface(surface: FreeSurface) -> Row:
    moment = surface.moment / 1000
    return {
        "fill_pct": 100.0 * surface.liquid.fraction,
        "free_surface_moment_tm": moment,
        "treatment": surface.treatment,
    }


def weights_table(items: Sequence[Weight], condition: Condition | None = None) -> Table:
    summary = {key: value for key, value in _weight(total_weight(items)).items() if key not in ("name", "group")}
    groups = dict.fromkeys(item.group for item in items)
    for group in filter(None, groups if len(groups) > 1 else ()):
        summary[f"group_{group}_t"] = sum(item.mass for item in items if item.group == group) / 1000
    rows = [_weight(item) | _extent(item) for item in items]
    surfaces = [surface for surface in condition.free_surfaces if surface.liquid.mass] if condition else []
    if surfaces or any(item.free_surface_moment for item in items):
        solid = items[: len(items) - len(surfaces)]  # a condition's items end with its liquids
        more = [*map(_given_surface, solid), *map(_tank_surface, surfaces)]
        rows = [row | surface for row, surface in zip(rows, more, strict=True)]
        summary["free_surface_moment_tm"] = sum(row["free_surface_moment_tm"] or 0.0 for row in rows)
    if condition and (condition.liquids or "free_surface_moment_tm" in summary):
        summary["free_surface_correction_m"] = condition.free_surface_correction
    return Table(rows, summary)


def equilibrium_table(rest: Equilibrium) -> Table:
    summary = named(rest, "mass_t") | dict(zip(("lcg_m", "tcg_m", "vcg_m"), rest.cog, strict=True))
    summary |= named(rest, "draft_m draft_aft_m draft_fwd_m trim_deg heel_deg gmt_m gml_m capsized")
    if rest.floodwater:
        summary |= named(rest, "floodwater_t sunk")
    return Table([], summary | wave_summary(rest.wave), rest.warnings)
