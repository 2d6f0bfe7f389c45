"""Whether the points that the criteria use can belong to the hull."""

from hullkit.criteria.arrangement import Arrangement
from hullkit.errors import HullkitError
from hullkit.geometry.hull import Hull
from hullkit.statics.plausible import far_away, lengths_away


def arrangement_doubts(hull: Hull, arrangement: Arrangement) -> list[str]:
    """An opening that can never flood would let the ship pass, so one that is absurdly far away is an error."""
    openings = [(f"opening '{name}'", point) for name, point in arrangement.openings.items()]
    if absurd := [(name, point) for name, point in openings if lengths_away(hull, point) > 10]:
        raise HullkitError(far_away(hull, absurd)[0])
    edge = [("a point of the deck edge", point) for point in arrangement.deck_edge]
    outlines = [
        (f"a point of wind profile {number}", (x, hull.centreline, z))
        for number, profile in enumerate(arrangement.profiles, 1)
        for x, z in profile
    ]
    return [*far_away(hull, openings), *far_away(hull, edge), *far_away(hull, outlines)]
