"""Hydrostatics and sectional areas."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from hullkit._arrays import Array, Point, multiples, round_step
from hullkit.drawing.figures import panels
from hullkit.errors import once
from hullkit.geometry.hull import Hull
from hullkit.geometry.origin import bare_hull
from hullkit.geometry.outline import deck_edges
from hullkit.report.page import Block, Page, Topic
from hullkit.report.table import Table, named
from hullkit.statics.hydrostatics import Hydrostatics, SectionalAreas, hydrostatics, sectional_areas

if TYPE_CHECKING:
    from matplotlib.figure import Figure


_HYDROSTATICS = (
    "volume_m3 displacement_t lcb_m tcb_m kb_m wetted_area_m2 waterplane_area_m2 lcf_m tcf_m bmt_m bml_m kmt_m kml_m "
    "tpc_t_per_cm mct_tm_per_cm lwl_m bwl_m cb cm cp cwp"
)


_CURVES = {
    "displacement, t": {"displacement": "displacement"},
    "area, m²": {"wetted_area": "wetted", "waterplane_area": "waterplane"},
    "x, m": {"lcb": "LCB", "lcf": "LCF"},
    "z, m": {"kb": "KB", "kmt": "KMt"},
    "MCT, t m/cm": {"mct": "MCT"},
    "coefficient": {"cb": "CB", "cp": "CP", "cm": "CM", "cwp": "CWP"},
}


def deck_height(hull: Hull, deck_edge: Sequence[Point] = ()) -> float:
    """The level waterline that first reaches the deck edge, a lid or a rim."""
    keel, top = bare_hull(hull).bounds[:, 2].tolist()
    edges = [np.array(deck_edge)] if deck_edge else deck_edges(hull)
    heights = np.concatenate([*edges, hull.lid, hull.rim])[:, 2]
    # What is as low as this is a ledge, a bulb or an open stem, and no deck.
    floor = keel + 0.2 * (top - keel) if hull.design_draft is None else hull.design_draft
    return float(heights[heights > floor].min(initial=top))


def usual_drafts(hull: Hull, unit: float = 1.0, deck_edge: Sequence[Point] = ()) -> Array:
    """Ten to twenty drafts between keel and deck that are round in `unit`, with the design draft."""
    keel, top = float(bare_hull(hull).bounds[0, 2]) / unit, deck_height(hull, deck_edge) / unit
    drafts = unit * multiples(keel + 0.03 * (top - keel), top, round_step(top - keel, 20))
    if hull.design_draft is None:
        return drafts
    return np.union1d(drafts[np.abs(drafts - hull.design_draft) > 1e-9 * unit], [hull.design_draft])


def hydrostatics_table(hull: Hull, states: Sequence[Hydrostatics], density: float) -> Table:
    several = any(state.hulls > 1 for state in states)
    drafts = "draft_m draft_aft_m draft_fwd_m" if states[0].trim else "draft_m"
    keys = f"{drafts} {_HYDROSTATICS} hulls" if several else f"{drafts} {_HYDROSTATICS}"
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


def hydrostatic_curves(states: Sequence[Hydrostatics]) -> Figure:
    figure, axes = panels(3, 2, 5.0, sharey=True)
    afloat = [state for state in states if state.hulls]
    for panel, (label, curves) in zip(axes, _CURVES.items(), strict=True):
        for field, name in curves.items():
            size = 1000 if field in ("displacement", "mct") else 1
            panel.plot(
                [getattr(state, field) / size for state in afloat],
                [state.draft for state in afloat],
                ".-",
                label=name,
                markersize=3,
            )
        panel.set_xlabel(label)
        panel.locator_params(axis="x", nbins=4)
        if len(curves) > 1:
            panel.legend(fontsize=8)
    for panel in axes[::3]:
        panel.set_ylabel("draft, m")
    return figure


def area_curves(areas: SectionalAreas) -> Figure:
    figure, (along, up) = panels(2, height=3.2)
    for draft, row in zip(areas.draft, areas.area, strict=True):
        along.plot(areas.x, row, label=f"{draft:g} m")
    for column in areas.area.T:
        up.plot(column, areas.draft, ".-", linewidth=0.9, markersize=2)
    along.set(xlabel="x, m", ylabel="immersed area, m²", title="Sectional areas, one curve a draft")
    up.set(xlabel="immersed area, m²", ylabel="draft, m", title="Bonjean curves, one a station")
    return figure


def states_of(page: Page) -> list[Hydrostatics]:
    drafts = usual_drafts(page.hull, page.system.length, page.vessel.arrangement.deck_edge)
    return [hydrostatics(page.hull, draft=draft, water=page.vessel.water) for draft in drafts.tolist()]


def _section(page: Page) -> Iterator[Block]:
    hull, water, states = page.hull, page.vessel.water, page.kept(states_of)
    yield page.plot(hydrostatic_curves(states), "Hydrostatic curves, upright and on an even keel, up to the deck.")
    table = page.table(hydrostatics_table(hull, states, water.density), "hydrostatics")
    keys = [key for key in table.rows[0] if key not in ("draft_m", "tcb_m", "tcf_m", "volume_m3")]
    facts = {key: value for key, value in table.summary.items() if not key.endswith("_deg")}
    for part, summary in ((keys[: len(keys) // 2], {}), (keys[len(keys) // 2 :], facts)):
        yield Table([{key: row[key] for key in ("draft_m", *part)} for row in table.rows], summary)
    areas = sectional_areas(hull, draft=[state.draft for state in states])
    page.table(areas_table(areas), "sectional-areas")
    yield page.plot(area_curves(areas), "Immersed areas of 21 stations.")


TOPIC = Topic(
    "Hydrostatics",
    _section,
    (
        "Hydrostatics and righting levers are worked out from the moulded surface itself, intact and watertight, with "
        "its buoyant parts and appendages. Trim is free. MCT takes BML for GML.",
        "Free surfaces follow the IS Code's Part B, 3.1. Liquids shift with heel and trim unless a condition asks for "
        "the correction; a consumable counts with its greatest moment, as a rise of G.",
        "The stability criteria are for the intact ship. One that rests on an unverified number says so. Amendments "
        "to the rules were not traced: check the limits against those in force.",
    ),
    terms=("Bonjean curves", "Displacement", "Hydrostatics", "KM", "MCT"),
    new_page=True,
)
