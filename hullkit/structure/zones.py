"""Dividing the hull's surface into structural zones, and measuring each."""

from functools import cached_property

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.mesh import areas, clip, unit_normals
from hullkit.geometry.sections import Stations, cut, merged_spans
from hullkit.statics.hydrostatics import waterline_spans

SURFACES = ("bottom", "side", "deck", "bridge", "transom")
ZONES = (*SURFACES, "bulkhead")


class Zones:
    """Deck faces up and the transom aft. Bottom faces down, or slopes under the water. The bridge is the dry
    structure between two hulls, but for its deck. The rest is side.
    """

    def __init__(self, hull: Hull, draft: float) -> None:
        self.hull, self.draft = hull, draft
        self.spans = waterline_spans(hull, np.eye(3), draft)
        height = hull.vertices[:, 2] - draft
        wet = clip(mesh_of(hull), height)[0].triangles
        level = (height[hull.faces] == 0).all(axis=1)
        triangles = np.concatenate([wet, clip(mesh_of(hull), -height)[0].triangles, mesh_of(hull).triangles[level]])
        normals, centres, under = unit_normals(triangles), triangles.mean(axis=1), np.arange(len(triangles)) < len(wet)
        between = np.zeros(len(triangles), bool)
        for low, high in zip(self.spans[:-1, 1], self.spans[1:, 0], strict=True):
            between |= (triangles[:, :, 1].max(axis=1) > low) & (triangles[:, :, 1].min(axis=1) < high)
        aft = centres[:, 0] < hull.bounds[0, 0] + 0.1 * np.ptp(hull.bounds[:, 0])
        tests = {
            "deck": (normals[:, 2] > 0.7) & ~under,
            "transom": (normals[:, 0] < -0.8) & aft,
            "bridge": between & ~under & (np.abs(normals[:, 1]) < 0.2),
            "bottom": normals[:, 2] < np.where(under, -0.1, -0.5),
        }
        zone = np.select(list(tests.values()), list(tests), "side")
        self.triangles = {
            name: triangles[zone == name] for name in SURFACES if areas(triangles[zone == name]).sum() > 0
        }

    def inside(self, x: Array) -> Array:
        """These stations, with any at the very stern moved just inside."""
        aft, forward = self.hull.bounds[:, 0]
        return np.maximum(x, aft + 1e-12 * (forward - aft))

    def girths(self, zone: str, x: Array) -> Array:
        """The zone's part of the sections at x, as 3-D segments."""
        found = Stations.of(self.triangles[zone], self.inside(x))
        return np.stack([np.column_stack([x[found.station], end]) for end in (found.start, found.end)], axis=1)

    def span(self, zone: str, x: float) -> float:
        """The longest stretch of a frame between supports: the keel, the zone's edges, a multihull's inner sides."""
        segments = self.girths(zone, np.array([x]))
        if not len(segments):
            return 0.0
        y, lengths = segments[:, :, 1], np.linalg.norm(segments[:, 1] - segments[:, 0], axis=1)
        if zone in ("deck", "bridge"):
            inner = np.r_[self.spans[:-1, 1], self.spans[1:, 0]]
            stretches = merged_spans(y.min(axis=1), y.max(axis=1), 1e-9)
            return max(
                float(np.diff(np.unique(np.r_[ends, np.clip(inner, *ends)])).max(initial=0)) for ends in stretches
            )
        supports = np.sort(np.r_[self.spans.mean(axis=1), (self.spans[:-1, 1] + self.spans[1:, 0]) / 2])
        low, width = y.min(axis=1)[:, None], np.ptp(y, axis=1)[:, None]
        before = np.where(width > 1e-12, np.clip((supports - low) / np.maximum(width, 1e-12), 0, 1), low < supports)
        return float(np.diff(np.r_[0, lengths @ before, lengths.sum()]).max())

    @cached_property
    def keels(self) -> Array:
        """Segments along the bottom of each hull's centre plane."""
        curves = [curve for y in self.spans.mean(axis=1) for curve in cut(mesh_of(self.hull), (0, 1, 0), y)]
        segments = np.concatenate([np.stack([curve[:-1], curve[1:]], axis=1) for curve in curves])
        along = segments[:, 1] - segments[:, 0]
        return segments[-along[:, 0] > 0.2 * np.linalg.norm(along, axis=1)]
