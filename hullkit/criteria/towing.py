"""The 2008 IS Code, Part B, 2.8 (MSC.415(97)): towing. Escort work is not covered."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hullkit._arrays import Array
from hullkit.criteria.areas import area_ratio
from hullkit.criteria.criterion import Criterion
from hullkit.criteria.levers import Lever, Levers, lever_fields, waterlines_of
from hullkit.criteria.moulded import moulded_beam, moulded_draft, rule_length
from hullkit.criteria.operations import Towing
from hullkit.criteria.rule_set import RuleSet
from hullkit.units import GRAVITY

_SIDEWAYS_SPEED = 2.57  # m/s


def thrust_share(towing: Towing, length: float) -> float:
    """CT: how much of the bollard pull can act athwartships."""
    if towing.drive == "shaft":
        return 0.5
    same_end = (towing.drive == "stern-drive") == (towing.over == "stern")
    return max(0.9 / (1 + abs(towing.tow_point[0] - towing.propulsor[0]) / length), 0.7 if same_end else 0.5)


def _arm(levers: Levers, towing: Towing, height: float, heel: Array) -> Array:
    """h cos(phi) - r sin(phi), where r is the tow point's offset towards the low side."""
    to_port = towing.tow_point[1] - levers.hull.centreline
    offset = to_port if levers.side == "port" else -to_port
    return height * np.cos(np.radians(heel)) - offset * np.sin(np.radians(heel))


def self_tripping_lever(levers: Levers, towing: Towing) -> Lever:
    force = towing.bollard_pull * thrust_share(towing, rule_length(levers))
    height, weight = towing.tow_point[2] - towing.propulsor[2], GRAVITY * levers.upright.displacement
    return lambda heel: force * np.maximum(_arm(levers, towing, height, heel), 0) / weight


def tow_tripping_lever(levers: Levers, towing: Towing) -> Lever:
    ship, hull, (x, _, z) = levers.upright, levers.hull, towing.tow_point
    height = z - ship.draft + (x - hull.amidships) * math.tan(math.radians(ship.trim))
    freeboard = max(waterlines_of(levers).freeboard_amidships, 1e-6)
    deck_edge = math.degrees(math.atan(2 * freeboard / moulded_beam(levers)))
    c1 = float(np.clip(2.8 * ((x - hull.ends[0]) / (hull.ends[1] - hull.ends[0]) - 0.1), 0.1, 1))
    drag = c1 * _SIDEWAYS_SPEED**2 * levers.windage().underwater_area / (2 * GRAVITY * ship.volume)
    draft = moulded_draft(levers)

    def lever(heel: Array) -> Array:
        c2 = np.maximum(heel / (3 * deck_edge) + 0.5, 1)
        c3 = np.clip(0.26 * heel / deck_edge + 0.3, 0.5, 0.83)
        return drag * c2 * np.maximum(_arm(levers, towing, height, heel) + c3 * draft, 0)

    return lever


def _self_tripping(levers: Levers, towing: Towing | None) -> Criterion:
    row = Criterion(name="self-tripping, area A over area B", paragraph="IS B 2.8.4.2", required=1.0, actual=None)
    if towing is None:
        return replace(row, missing="towing")
    lever = self_tripping_lever(levers, towing)
    row, left = (
        replace(row, unverified="the formula and the criterion", **lever_fields(levers, lever)),
        levers.less(lever),
    )
    crossings = left.crossings()
    if crossings is None:
        return replace(row, note=f"the ship capsizes under a lever of {row.lever:.4g} m")
    steady = max(crossings[0], 0.0)
    end = max(levers.before_flooding(crossings[1]), steady)
    reserve, spent = left.area(steady, end), -left.area(0, steady)
    note = f"lever {row.lever:.4g} m; A {reserve:.4g} m rad, B {spent:.4g} m rad"
    return replace(row, actual=area_ratio(reserve, spent), note=note, shade=((0, steady), (steady, end)))


def _tow_tripping(levers: Levers, towing: Towing | None) -> Criterion:
    lever = tow_tripping_lever(levers, towing) if towing and waterlines_of(levers).has_deck_edge else None
    return levers.heel_under(
        lever,
        limit=90.0,  # which the flooding angle replaces
        name="heel in tow-tripping",
        paragraph="IS B 2.8.4.3",
        missing="deck_edge_m" if towing else "towing",
        unverified="the formula and the criterion",
    )


def tug(levers: Levers) -> Iterator[Criterion]:
    yield _self_tripping(levers, levers.arrangement.towing)
    yield _tow_tripping(levers, levers.arrangement.towing)


RULE_SET = RuleSet(name="towing", source="2008 IS Code, Part B, 2.8", ships="tugs, in addition to Part A", criteria=tug)
