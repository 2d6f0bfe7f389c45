"""The dimensions that rules are written in. They are the bare hull's, and a plate, bar or fin keel is not draft."""

import numpy as np

from hullkit.criteria.levers import Levers
from hullkit.errors import HullkitError
from hullkit.geometry.hull import Hull, mesh_of, remembered
from hullkit.geometry.origin import bare_hull
from hullkit.geometry.sections import Stations

_KEEL, _GARBOARD = 0.12, 0.18  # shares of the breadth: what is narrower than the first may be keel
_LEVELS = 400


@remembered
def _midship_section(hull: Hull) -> tuple[float, float]:
    """Its breadth, and the depth of a keel: what lies under the point where the bottom would meet the centreline."""
    section = Stations.of(mesh_of(hull).triangles, np.array([hull.amidships]))
    if not len(section.start):
        return float(np.ptp(hull.bounds[:, 1])), 0.0
    beam, (bottom, top) = float(np.ptp(section.start[:, 0])), np.percentile(section.start[:, 1], [0, 100])
    z = np.linspace(bottom, top, _LEVELS + 1)[1:]
    breadths = section.breadths(z)[0]
    breadths = breadths[: breadths.argmax() + 1] / breadths.max()
    narrow = np.flatnonzero(breadths < _KEEL)
    if not len(narrow):
        return beam, 0.0
    rising = np.maximum.accumulate(breadths[narrow[-1] :])
    low, high = np.interp([_KEEL, _GARBOARD], rising, z[narrow[-1] : len(breadths)])
    keel = low - (high - low) * _KEEL / (_GARBOARD - _KEEL) - bottom
    if keel < 2 * (top - bottom) / _LEVELS:
        return beam, 0.0
    # A keel that reaches the baseline from below was drawn to start there, however it is faired into the bottom.
    return beam, float(-bottom if bottom < 0 < high and keel > -bottom / 4 else keel)


def moulded_beam(levers: Levers) -> float:
    return levers.arrangement.moulded_beam or max(_midship_section(bare_hull(levers.hull))[0], levers.upright.bwl)


def moulded_draft(levers: Levers) -> float:
    ship, base = levers.upright, levers.arrangement.moulded_base
    if base is None:
        keel = _midship_section(bare_hull(levers.hull))[1]
        return (
            ship.immersed_depth - keel if keel < 0.95 * ship.immersed_depth and ship.hulls == 1 else ship.immersed_depth
        )
    if base >= ship.draft:
        raise HullkitError(f"the moulded base, z = {base:g} m, is above the waterline, z = {ship.draft:.4g} m")
    return ship.draft - base


def rule_length(levers: Levers) -> float:
    """As given, or else between the perpendiculars or the ends."""
    return levers.arrangement.rule_length or levers.hull.ends[1] - levers.hull.ends[0]


def wind_arm(levers: Levers) -> float:
    """From the centre of the windage to half the draft."""
    return levers.windage().height + moulded_draft(levers) / 2
