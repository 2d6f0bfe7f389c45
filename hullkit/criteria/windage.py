"""The ship from the side, above and under the water."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from hullkit.geometry.hull import Hull, remembered
from hullkit.geometry.outline import whole_silhouette
from hullkit.statics.hydrostatics import water_plane

Profiles = Sequence[Sequence[tuple[float, float]]]


class Windage(NamedTuple):
    """Lateral areas above and under the water, with the height and the depth of their centres."""

    area: float
    height: float
    underwater_area: float
    underwater_depth: float


def _comparable(profiles: Profiles) -> Profiles:
    return [[(float(x), float(z)) for x, z in profile] for profile in profiles]


@remembered
def _side_view(hull: Hull, profiles: Profiles) -> Any:
    import shapely

    return shapely.union_all([whole_silhouette(hull, 1), *map(shapely.Polygon, profiles)])


def lateral_shapes(hull: Hull, profiles: Profiles, draft: float, trim: float) -> tuple[Any, Any]:
    """The outlines above and under the water, turned so that the waterline is their x axis."""
    import shapely

    frame, level = water_plane(hull, draft, trim)
    shape = shapely.transform(_side_view(hull, _comparable(profiles)), lambda xz: xz @ frame[::2, ::2].T - [0, level])
    far = 2 * np.abs(shape.bounds).max()
    above, under = (shape.intersection(shapely.box(-far, 0, far, side * far)) for side in (1, -1))
    return above, under


@remembered
def _windage(hull: Hull, profiles: Profiles, draft: float, trim: float) -> Windage:
    above, under = lateral_shapes(hull, profiles, draft, trim)
    height, depth = (abs(shape.centroid.y) if shape.area else 0.0 for shape in (above, under))
    return Windage(above.area, height, under.area, depth)


def windage(hull: Hull, profiles: Profiles, draft: float, trim: float) -> Windage:
    return _windage(hull, _comparable(profiles), draft, trim)
