"""The vessel's main particulars."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from hullkit.geometry.hull import Hull
from hullkit.geometry.origin import bare_hull
from hullkit.io.shapes.formats import save_hull
from hullkit.report.page import Block, Page, Topic
from hullkit.report.table import Row, Table, named
from hullkit.statics.hydrostatics import hydrostatics
from hullkit.vessel import afloat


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
        one = "_of_one_hull" if state.hulls > 1 else ""
        facts = (
            {"design_draft_m": draft}
            | named(state, "displacement_t lwl_m bwl_m wetted_area_m2 lcb_m")
            | {f"cb{one}": state.cb, f"cp{one}": state.cp}
            | facts
        )
    yield Table([], hull_facts(vessel.hull) | facts)
    if vessel.hull.repairs:
        yield f"To make a closed hull of the file, hullkit {'; '.join(vessel.hull.repairs)}."


TOPIC = Topic("Particulars", _section)
