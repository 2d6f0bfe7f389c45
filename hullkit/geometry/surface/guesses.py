"""What a loft had to decide about a table's profile, in words."""

from hullkit.errors import counted
from hullkit.geometry.surface.crossings import DOWN
from hullkit.geometry.surface.profile import Profile

_SIDING = 0.08  # of the greatest half-breadth: an end that is narrower is a stem or a sternpost


def guesses(profile: Profile, widest: float) -> list[str]:
    keels = {one.cell[0] for one in profile.knots if one.doubt and one.direction == DOWN}
    ends = {one.cell[1] for one in profile.knots if one.doubt and one.direction[0]}
    said = []
    if keels:
        said.append(
            f"at {counted(len(keels), 'station')} the keel was guessed, between two waterlines; keel_z gives it"
        )
    if ends:
        said.append(
            f"on {counted(len(ends), 'waterline')} an end was guessed, between two stations; stem and stern give it"
        )
    for top in (profile.knots[0], profile.knots[-1]):
        if top.square and top.breadth > _SIDING * widest:
            said.append(f"the end at x = {top.point[0]:.4g} is a transom, {2 * top.breadth:.3g} m wide at the top")
    return said
