"""What a hull displaces under a wave.

X is horizontal and forward, Y horizontal and to port, and Z up. The wave does not heel with the ship, so its surface
has no slope in Y: volumes are fluxes in Y through the wet triangles, and need no cap.
"""

from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.hull import Hull
from hullkit.geometry.jit import compiled
from hullkit.geometry.mesh import Mesh, areas
from hullkit.geometry.wet import Profile, Wet, wet_part
from hullkit.statics.hydrostatics import Hydrostatics
from hullkit.water import Water


class Buoyancy(NamedTuple):
    """The volume and its moments, then the waterplane's as seen from above.

    As the bow rises, a point of the waterline also moves aft by Z and meets another height of the wave. The last two
    are the integrals of Z times the wave's slope, and of X times that.
    """

    volume: float
    mx: float
    my: float
    mz: float
    area: float
    ax: float
    ay: float
    axx: float
    ayy: float
    slide: float
    slide_x: float


@compiled
def _integrals(triangles: Array, waterline: Array) -> Array:
    out = np.zeros(11)
    for t in triangles:
        seen = (t[1, 2] - t[0, 2]) * (t[2, 0] - t[0, 0]) - (t[1, 0] - t[0, 0]) * (t[2, 2] - t[0, 2])
        y = t[0, 1] + t[1, 1] + t[2, 1]
        out[0] += seen * y / 6
        for k in range(3):
            products = t[0, k] * t[0, 1] + t[1, k] * t[1, 1] + t[2, k] * t[2, 1] + (t[0, k] + t[1, k] + t[2, k]) * y
            out[1 + k] += seen * products / (48 if k == 1 else 24)
    for edge in waterline:  # Green's theorem, by Gauss's two points
        dx, dy, dz = edge[1, 0] - edge[0, 0], edge[1, 1] - edge[0, 1], edge[1, 2] - edge[0, 2]
        for share in (0.5 - 12**-0.5, 0.5 + 12**-0.5):
            x, y, z = edge[0, 0] + share * dx, edge[0, 1] + share * dy, edge[0, 2] + share * dz
            for k, strip in enumerate((y, x * y, y * y / 2, x * x * y, y**3 / 3)):
                out[4 + k] += strip * dx / 2
            out[9] += y * z * dz / 2
            out[10] += x * y * z * dz / 2
    return out


def buoyancy_of(body: Hull, frame: Array, origin: Array, depth: float, profile: Profile) -> Array:
    """The fields of `Buoyancy`, about an `origin` that lies `depth` under the mean level."""
    turned = Mesh((body.vertices - origin) @ frame.T, body.faces)
    from_origin = profile._replace(start=profile.start - float(frame[0] @ origin))
    return _integrals(*wet_part(turned, np.eye(3), depth, from_origin))


def wave_hydrostatics(
    hull: Hull, mean: Hydrostatics, wet: Wet, frame: Array, level: float, water: Water
) -> Hydrostatics:
    """Of what is `wet`, with the drafts of the `mean` level. There are no form coefficients on a wave."""
    middle = hull.bounds.mean(axis=0)
    triangles, waterline = ((points - middle) @ frame.T for points in wet)
    b = Buoyancy(*_integrals(triangles, waterline).tolist())
    values = {name: getattr(mean, name) for name in ("draft", "draft_aft", "draft_fwd", "trim", "heel")}
    if b.volume <= 0:
        return Hydrostatics(**values, warnings=(*hull.warnings, "the hull is clear of the water"))
    lcb, tcb, kb = (middle + np.array([b.mx, b.my, b.mz]) / b.volume @ frame).tolist()
    values |= {"volume": b.volume, "displacement": b.volume * water.density, "lcb": lcb, "tcb": tcb, "kb": kb}
    values |= {"wetted_area": float(areas(triangles).sum()), "kmt": kb, "kml": kb}
    if b.area > 0:
        bmt, bml = (b.ayy - b.ay**2 / b.area) / b.volume, (b.axx - b.ax**2 / b.area) / b.volume
        lcf, tcf, _ = (middle + np.array([b.ax / b.area, b.ay / b.area, level - frame[2] @ middle]) @ frame).tolist()
        lwl, bwl, _ = np.ptp(waterline.reshape(-1, 3), axis=0).tolist()
        values |= {"waterplane_area": b.area, "lcf": lcf, "tcf": tcf, "lwl": lwl, "bwl": bwl, "bmt": bmt, "bml": bml}
        values |= {"kmt": kb + bmt * float(frame[2, 2]), "kml": kb + bml * float(frame[2, 2])}
        values["tpc"] = b.area * water.density / 100
        values["mct"] = b.volume * water.density * bml / (100 * (hull.ends[1] - hull.ends[0]))
    return Hydrostatics(**values, warnings=hull.warnings)
