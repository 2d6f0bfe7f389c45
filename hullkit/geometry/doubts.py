"""Signs that a hull file was read in the wrong units or axes."""

import numpy as np

from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.mesh import area_vectors


def unit_doubts(hull: Hull) -> list[str]:
    length = float(np.ptp(hull.bounds, axis=0).max())
    if length > 500:
        units = "mm" if length > 1500 else "mm, cm, in or ft"
        return [f"the hull is {length:.5g} m long; if the file is in {units}, give --units"]
    if length < 0.1:
        return [f"the hull is only {length:.3g} m long; check its units (--units)"]
    return []


def shape_doubts(hull: Hull) -> list[str]:
    extent = np.ptp(hull.bounds, axis=0)
    lopsided = np.abs(hull.centroid - hull.bounds.mean(axis=0)) / extent
    doubts = []
    if extent[0] < extent.max() / 1.2:
        axis = "xyz"[extent.argmax()]
        doubts.append(
            f"the hull is longest along {axis}, not x; if its bow points that way, give --bow +{axis} or -{axis}"
        )
    elif lopsided[1] > 0.01 and lopsided[2] < 0.001:
        doubts.append("the hull is symmetric in z but not in y, as if it lay on its side; try --up +y or --up -y")
    if 2 * hull.volume / hull.area < 0.03 * extent.min():
        doubts.append(
            "the solid is very thin for its size; if it models the plating, its volume is the plating's and not the "
            "hull's: export the outer surface alone"
        )
    return doubts


def bow_doubts(hull: Hull) -> list[str]:
    triangles = mesh_of(hull).triangles
    vectors = area_vectors(triangles)
    flat = np.abs(vectors[:, 0]) > 0.95 * np.linalg.norm(vectors, axis=1)
    share = (triangles[:, :, 0].mean(axis=1) - hull.bounds[0, 0]) / np.ptp(hull.bounds[:, 0])
    aft, forward = (np.abs(vectors[flat & end, 0]).sum() for end in (share < 0.01, share > 0.99))
    if forward > 3 * aft + 0.1 * hull.volume / np.ptp(hull.bounds[:, 0]):
        return ["the forward end is flat like a transom and the other is not; give --bow -x if the bow is at -x"]
    return []


def up_doubts(hull: Hull) -> list[str]:
    if hull.centroid[2] < hull.bounds[0, 2] + 0.47 * np.ptp(hull.bounds[:, 2]) and not len(hull.lid):
        return ["the hull is fuller low down than high up; give --up -z if it is upside down, or --up +z if not"]
    return []
