"""Whether a load can belong to its hull: slips of a unit, or of a factor of a thousand."""

from collections.abc import Iterable

from hullkit._arrays import Point, place
from hullkit.geometry.doubts import perpendicular_doubts
from hullkit.geometry.hull import Hull
from hullkit.statics.condition import Condition
from hullkit.water import Water

_LIGHTEST = 0.004  # of what the whole hull could float; an open kayak is about 0.03


def lengths_away(hull: Hull, point: Point) -> float:
    """How far the point is outside the hull's box, over what a mast, a crane or a bowsprit can reach."""
    low, high = hull.bounds.tolist()
    length, beam, depth = (b - a for a, b in zip(low, high, strict=True))
    sideways = max(1.5 * beam, 0.3 * length)
    reaches = (
        (0.3 * length, 0.3 * length),
        (sideways, sideways),
        (max(beam, depth, 0.3 * length), 1.5 * max(length, depth)),
    )
    return max(
        max((a - value) / under, (value - b) / over)
        for value, a, b, (under, over) in zip(point, low, high, reaches, strict=True)
    )


def far_away(hull: Hull, points: Iterable[tuple[str, Point]]) -> list[str]:
    """A warning for the points that lie too far from the hull to be on board."""
    far = [(name, point) for name, point in points if lengths_away(hull, point) > 1]
    if not far:
        return []
    name, point = far[0]
    others = f" (and {len(far) - 1} more)" if len(far) > 1 else ""
    x, y, z = point
    in_mm = lengths_away(hull, point) > 10 and lengths_away(hull, (x / 1000, y / 1000, z / 1000)) < 1
    hint = "is it in mm?" if in_mm else "check its unit and origin"
    span = " to ".join(map(place, hull.bounds))
    return [f"{name}{others} lies at {place(point)} m, far from the hull, which spans {span}; {hint}"]


def load_doubts(hull: Hull, condition: Condition, water: Water) -> list[str]:
    doubts = far_away(hull, ((f"weight '{item.name}'", item.cog) for item in condition.weights if item.mass))
    doubts += perpendicular_doubts(hull)
    most = hull.volume * water.density
    if condition.mass < _LIGHTEST * most:
        doubts.append(
            f"a mass of {condition.mass / 1000:.6g} t is only {100 * condition.mass / most:.2g} % of what the hull "
            "can float; is it a thousand times too small, or the hull in other units?"
        )
    if condition.mass > most:
        doubts.append(
            f"condition '{condition.name}' has {condition.mass / 1000:.6g} t, and the hull can float "
            f"{most / 1000:.6g} t"
        )
    return doubts + [doubt for liquid in condition.liquids for doubt in liquid.tank.shape.warnings]
