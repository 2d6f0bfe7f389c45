"""Tables of hydrostatics, weights, tanks and righting levers."""

from collections.abc import Sequence

import numpy as np

from hullkit._arrays import Array, multiples, round_step
from hullkit.errors import once
from hullkit.geometry.hull import Hull
from hullkit.report.table import Row, Table, named
from hullkit.statics.condition import Condition
from hullkit.statics.equilibrium import Equilibrium
from hullkit.statics.gz import CrossCurves, GzCurve
from hullkit.statics.hydrostatics import Hydrostatics, SectionalAreas
from hullkit.statics.tanks import Liquid, Tank
from hullkit.statics.weights import Weight, total_weight

_HYDROSTATICS = (
    "volume_m3 displacement_t lcb_m tcb_m kb_m wetted_area_m2 waterplane_area_m2 lcf_m tcf_m bmt_m bml_m kmt_m kml_m "
    "tpc_t_per_cm mct_tm_per_cm lwl_m bwl_m cb cm cp cwp"
)


def usual_drafts(hull: Hull) -> Array:
    """About a dozen round drafts between keel and deck, with the design draft."""
    keel, top = hull.bounds[:, 2].tolist()
    top = max(hull.lid[:, 2].min(initial=top), (keel + top) / 2)
    drafts = multiples(keel + 0.03 * (top - keel), top, round_step(top - keel, 16))
    return drafts if hull.design_draft is None else np.union1d(drafts, [hull.design_draft])


def hull_facts(hull: Hull) -> Row:
    length, beam, depth = np.ptp(hull.bounds, axis=0)
    lpp = hull.ends[1] - hull.ends[0] if hull.perpendiculars else None
    return {
        "length_overall_m": length,
        "length_between_perpendiculars_m": lpp,
        "beam_overall_m": beam,
        "depth_overall_m": depth,
        "enclosed_volume_m3": hull.volume,
        "triangles": len(hull.faces),
    }


def hydrostatics_table(hull: Hull, states: Sequence[Hydrostatics], density: float) -> Table:
    several = any(state.hulls > 1 for state in states)
    keys = "draft_m " + "draft_aft_m draft_fwd_m " * bool(states[0].trim) + _HYDROSTATICS + " hulls" * several
    basis = "one hull where the waterline cuts several, else the whole" if several else "the whole hull"
    basis += ", on Lpp" if hull.perpendiculars else ", on Lwl"
    summary = named(states[0], "trim_deg heel_deg") | {
        "density_kg_m3": density,
        "amidships_x_m": hull.amidships,
        "coefficients_refer_to": basis,
    }
    return Table([named(state, keys) for state in states], summary, once(*(state.warnings for state in states)))


def areas_table(areas: SectionalAreas) -> Table:
    rows = [
        {"x_m": x, "draft_m": draft, "area_m2": areas.area[i, j]}
        for i, draft in enumerate(areas.draft)
        for j, x in enumerate(areas.x)
    ]
    return Table(rows, warnings=areas.warnings)


def equilibrium_table(rest: Equilibrium) -> Table:
    summary = named(rest, "mass_t") | dict(zip(("lcg_m", "tcg_m", "vcg_m"), rest.cog, strict=True))
    summary |= named(rest, "draft_m draft_aft_m draft_fwd_m trim_deg heel_deg gmt_m gml_m capsized")
    return Table([], summary, rest.warnings)


def gz_table(curve: GzCurve) -> Table:
    rows = [named(curve, "heel_deg gz_m trim_deg draft_m draft_aft_m draft_fwd_m", i) for i in range(len(curve.heel))]
    return Table(
        rows, named(curve, "mass_t gm_m") | {"drafts": "depth of the baseline, square to the waterline"}, curve.warnings
    )


def cross_curves_table(curves: CrossCurves) -> Table:
    rows = [
        {"displacement_t": mass / 1000}
        | {f"kn_at_{heel:g}_m": value for heel, value in zip(curves.heel, row, strict=True)}
        for mass, row in zip(curves.mass, curves.kn, strict=True)
    ]
    return Table(rows, warnings=curves.warnings)


def _weight(item: Weight) -> Row:
    return named(item, "name group mass_t") | dict(zip(("lcg_m", "tcg_m", "vcg_m"), item.cog, strict=True))


def weights_table(items: Sequence[Weight], condition: Condition | None = None) -> Table:
    summary = {key: value for key, value in _weight(total_weight(items)).items() if key not in ("name", "group")}
    groups = dict.fromkeys(item.group for item in items)
    for group in filter(None, groups if len(groups) > 1 else ()):
        summary[f"group_{group}_t"] = sum(item.mass for item in items if item.group == group) / 1000
    if condition and condition.liquids:
        summary["free_surface_correction_m"] = condition.free_surface_correction
    return Table([_weight(item) for item in items], summary)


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


def check_table(hull: Hull) -> Table:
    rows = [{"kind": "repair", "finding": note} for note in hull.repairs] + [
        {"kind": "fault", "finding": note} for note in hull.warnings
    ]
    return Table(rows, {"repairs": len(hull.repairs), "faults": len(hull.warnings)} | hull_facts(hull), hull.warnings)
