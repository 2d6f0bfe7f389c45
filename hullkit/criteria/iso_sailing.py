"""ISO 12217-2: a sailing monohull's vanishing and downflooding angles, and its stability index. Masses are in kg."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hullkit.criteria.criterion import Criterion
from hullkit.criteria.levers import Levers
from hullkit.criteria.operations import Sailing
from hullkit.criteria.rule_set import RuleSet
from hullkit.errors import HullkitError, out_of_range
from hullkit.geometry.origin import bare_hull
from hullkit.units import TONNE

_LEAST_MASS = {"A": 3000.0, "B": 1500.0}
_LEAST_STIX = {"A": 32.0, "B": 23.0, "C": 14.0, "D": 5.0}
_LEAST_FLOODING_ANGLE = {"A": 40.0, "B": 40.0, "C": 35.0, "D": 30.0}
_NOT_TESTED = "ISO 12217-2 also tests downflooding heights, recesses, stiffness and flotation, and hullkit does not"
_PARAGRAPH = "ISO 12217-2"


class Yacht(NamedTuple):
    """`energy` is the area under GZ in m deg. The sails' centre and the lateral plane's are from the waterline."""

    lh: float
    lwl: float
    bh: float
    bwl: float
    mass: float
    sail_area: float
    sail_height: float
    lateral_depth: float
    vanishing: float
    flooding: float
    gz_90: float
    gz_flooding: float
    energy: float


def least_vanishing_angle(category: str, mass: float) -> float:
    return {"A": max(130 - 0.002 * mass, 100.0), "B": max(130 - 0.005 * mass, 95.0), "C": 90.0, "D": 75.0}[category]


def _beam_displacement(y: Yacht) -> float:
    fb, share = 3.3 * y.bh / (0.03 * y.mass) ** (1 / 3), 1.25
    if fb > 2.2:
        share = 13.31 / fb**3
    elif fb < 1.45:
        share = fb**2 / 1.682
    return math.sqrt(share * y.bwl / y.bh)


def _wind_moment(y: Yacht) -> float:
    if y.flooding >= 90:
        return 1.0
    heeling = y.sail_area * (y.sail_height + y.lateral_depth) * math.cos(math.radians(y.flooding)) ** 1.3
    return math.sqrt(13 * y.mass * max(y.gz_flooding, 0) / heeling) / 17


def stix(y: Yacht) -> tuple[float, dict[str, float]]:
    """The index, and its seven factors."""
    lbs = (y.lh + 2 * y.lwl) / 3
    fr = y.gz_90 * y.mass / (2 * y.sail_area * y.sail_height)
    with_ranges = {
        "FDS": (y.energy / (15.81 * math.sqrt(y.lh)), 0.5, 1.5),
        "FIR": (y.vanishing / max(125 - y.mass / 1600, 100), 0.4, 1.5),
        "FKR": (0.875 + 0.0833 * fr if fr >= 1.5 else 0.5 + 0.333 * fr, 0.5, 1.5),
        "FDL": (math.sqrt(0.6 + 15 * y.mass * (lbs / 11) ** 0.2 / (lbs**3 * max(333 - 8 * lbs, 1))), 0.75, 1.25),
        "FBD": (_beam_displacement(y), 0.75, 1.25),
        "FWM": (_wind_moment(y), 0.5, 1.0),
        "FDF": (y.flooding / 90, 0.5, 1.25),
    }
    factors = {name: min(max(value, low), high) for name, (value, low, high) in with_ranges.items()}
    return (7 + 2.25 * lbs) * math.sqrt(math.prod(factors.values())), factors


def _index(levers: Levers, sailing: Sailing) -> Criterion:
    category, ship, stable = sailing.category, levers.upright, levers.crossings()
    doubtful = "the factors' formulas" + (" and the limit" if category in "CD" else "")
    row = Criterion(name="STIX", paragraph=_PARAGRAPH, required=_LEAST_STIX[category], actual=None, unverified=doubtful)
    if sailing.sail_area is None or sailing.sail_centre is None:
        return replace(row, missing="sail_area_m2 and sail_centre_m")
    if sailing.sail_centre <= ship.draft:
        raise HullkitError(f"the sails' centre, z = {sailing.sail_centre:g} m, is not above the waterline")
    if stable is None:
        return replace(row, note="the boat capsizes")
    length, beam, _ = np.ptp(bare_hull(levers.hull).bounds, axis=0).tolist()
    flooding = levers.before_flooding(180.0)
    yacht = Yacht(
        lh=sailing.hull_length or length,
        lwl=ship.lwl,
        bh=beam,
        bwl=ship.bwl,
        mass=ship.displacement,
        sail_area=sailing.sail_area,
        sail_height=sailing.sail_centre - ship.draft,
        lateral_depth=levers.windage().underwater_depth,
        vanishing=stable[1],
        flooding=flooding,
        gz_90=levers.gz(90),
        gz_flooding=levers.gz(flooding),
        energy=math.degrees(levers.area(max(stable[0], 0), stable[1])),
    )
    index, factors = stix(yacht)
    doubts = out_of_range(
        _PARAGRAPH, ("the hull's length, m", yacht.lh, 6, 24), ("the number of hulls", ship.hulls, 1, 1)
    )
    note = ", ".join(f"{name} {value:.3f}" for name, value in factors.items())
    return replace(row, actual=index, note=note, warnings=(*doubts, _NOT_TESTED))


def sailing_boat(levers: Levers) -> Iterator[Criterion]:
    sailing, mass = levers.arrangement.sailing, levers.upright.displacement
    row = Criterion(
        name="angle of vanishing stability",
        paragraph=_PARAGRAPH,
        required=None,
        actual=levers.vanishing_angle,
        unit="deg",
    )
    if sailing is None:
        yield replace(row, missing="sailing")
        yield Criterion(name="STIX", paragraph=_PARAGRAPH, required=None, actual=None, missing="sailing")
        return
    category = sailing.category
    doubtful = "the limit" if category in "CD" else ""
    yield replace(row, required=least_vanishing_angle(category, mass), note=f"category {category}", unverified=doubtful)
    yield _index(levers, sailing)
    if levers.arrangement.openings:
        yield Criterion(
            name="downflooding angle",
            paragraph=_PARAGRAPH,
            required=_LEAST_FLOODING_ANGLE[category],
            actual=levers.before_flooding(180.0),
            unit="deg",
            note=f"opening '{levers.flooding_opening}'"
            if levers.flooding_opening
            else "no opening floods to this side",
            unverified="the limit",
        )
    if category in _LEAST_MASS:
        yield Criterion(
            name="mass", paragraph=_PARAGRAPH, required=_LEAST_MASS[category] / TONNE, actual=mass / TONNE, unit="t"
        )


RULE_SET = RuleSet(
    name="iso-12217-2",
    source="ISO 12217-2",
    ships="sailing monohulls of 6 to 24 m",
    criteria=sailing_boat,
    whole_curve=True,
)
