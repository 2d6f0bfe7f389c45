"""New hulls from old: each function moves the vertices of a closed mesh and measures the result."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError, MissingInput, positive
from hullkit.geometry.hull import Hull


def design_draft(hull: Hull, draft: float | None = None) -> float:
    """`draft` if it is given, else the hull's own."""
    draft = hull.design_draft if draft is None else draft
    if draft is None:
        raise MissingInput("the hull has no design draft; give --draft, or draft_m under [hull] in a vessel file")
    return draft


def warped(hull: Hull, move: Callable[[Array], Array]) -> Hull:
    return replace(hull, vertices=move(hull.vertices), lid=move(hull.lid))


def stretched(hull: Hull, factors: Array) -> Hull:
    """Scale about the origin, with the perpendiculars and the design draft."""
    ends = (float(hull.ends[0] * factors[0]), float(hull.ends[1] * factors[0])) if hull.perpendiculars else None
    draft = None if hull.design_draft is None else float(hull.design_draft * factors[2])
    return replace(warped(hull, lambda points: points * factors), perpendiculars=ends, design_draft=draft)


def scale(hull: Hull, *, length: float | None = None, beam: float | None = None, depth: float | None = None) -> Hull:
    """Stretch the hull about its origin; a dimension that is not given stays.

    `length` is between the perpendiculars if the hull has them, else overall. `beam` and `depth` are overall.
    """
    wanted = {"length": length, "beam": beam, "depth": depth}
    positive(**{name: value for name, value in wanted.items() if value is not None})
    if not any(wanted.values()):
        raise HullkitError("give a length, a beam or a depth to scale to")
    present = [hull.ends[1] - hull.ends[0], *np.ptp(hull.bounds, axis=0)[1:]]
    return stretched(hull, np.array([(new or old) / old for new, old in zip(wanted.values(), present, strict=True)]))
