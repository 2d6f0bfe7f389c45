"""The vessel's main particulars."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from hullkit.criteria.immersion import deck_points
from hullkit.geometry.hull import Hull
from hullkit.geometry.origin import bare_hull
from hullkit.io.shapes.formats import save_hull
from hullkit.report.page import Block, Page, Topic
from hullkit.report.table import Row, Table, named
from hullkit.statics.hydrostatics import hydrostatics
from hullkit.statics.weights import Weight, total_weight
from hullkit.vessel import Vessel, afloat


def hull_facts(hull: Hull) -> Row:
    length, beam, depth = np.ptp(bare_hull(hull).bounds, axis=0)
    lpp = hull.ends[1] - hull.ends[0] if hull.perpendiculars else None
    return {
        "length_overall_m": length,
        "length_between_perpendiculars_m": lpp,
        "beam_overall_m": beam,
        "depth_overall_m": depth,
        "enclosed_volume_m3": hull.volume,
        "triangles": len(hull.faces),
    }


def _dimensions(page: Page) -> Row:
    hull = page.hull
    facts = {key: value for key, value in hull_facts(hull).items() if key.startswith(("length", "beam"))}
    edge = deck_points(hull, page.vessel.arrangement)
    if not len(edge):
        return facts | {"depth_overall_m": hull_facts(hull)["depth_overall_m"]}
    side = edge[edge[:, 1] >= np.median(edge[:, 1])]
    side = side[side[:, 0].argsort()]
    return facts | {"deck_edge_amidships_at_z_m": np.interp(hull.amidships, side[:, 0], side[:, 2])}


def stated_lightship(vessel: Vessel) -> Weight | None:
    """What the first condition calls so, with any structure that hullkit weighed."""
    weights = vessel.conditions[0].weights if vessel.conditions else ()
    items = [item for item in weights if "lightship" in (item.group.lower(), item.name.lower())]
    if sum(item.mass for item in items) <= 0:
        return None
    return total_weight([*items, *(item for item in weights if item.group == "structure" and item not in items)])


def _lightship(vessel: Vessel) -> Row:
    ship = stated_lightship(vessel)
    if ship is None:
        return {}
    return {"lightship_t": ship.mass / 1000, "lightship_lcg_m": ship.cog[0], "lightship_vcg_m": ship.cog[2]}


def _section(page: Page) -> Iterator[Block]:
    vessel = page.vessel
    facts = {"service_speed_kn": named(vessel, "speed_kn")["speed_kn"], "water_density_kg_m3": vessel.water.density}
    if vessel.notes:
        yield vessel.notes
    if vessel.hull is None:
        yield Table([], named(afloat(vessel, None)[1], "lwl_m beam_m draft_m volume_m3") | facts)
        return
    save_hull(vessel.hull, page.file("hull.stl"))
    page.warnings += vessel.hull.warnings
    if (draft := page.draft) is not None:
        state = hydrostatics(vessel.hull, draft=draft, water=vessel.water)
        lowest = float(vessel.hull.bounds[0, 2])
        one = "_of_one_hull" if state.hulls > 1 else ""
        facts = (
            {"design_draft_m": draft}
            | ({"draft_to_lowest_point_m": draft - lowest} if abs(lowest) > 1e-3 * state.bwl else {})
            | named(state, "displacement_t lwl_m bwl_m wetted_area_m2 lcb_m")
            | {f"cb{one}": state.cb, f"cp{one}": state.cp}
            | facts
        )
    yield Table([], _dimensions(page) | facts | _lightship(vessel))
    if vessel.hull.repairs:
        yield "The command 'hullkit check' says how the hull's file was read, and what was done to close it."


TOPIC = Topic("Particulars", _section, terms=("Dimensions", "Lightship"))
