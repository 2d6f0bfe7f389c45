"""The stations at which the curves are shown."""

from collections.abc import Iterable

import numpy as np

from hullkit._arrays import Array, Numbers, series
from hullkit.errors import HullkitError
from hullkit.geometry.hull import Hull
from hullkit.strength.loads import Curves, Loads

MOST_STATIONS = 10_000
_MOST_ENDS = 60  # of loads, that join the usual stations


def asked_stations(x: Numbers) -> Array:
    stations = series(x, "x")
    if len(stations) > MOST_STATIONS:
        raise HullkitError(f"there are more stations than the limit of {MOST_STATIONS:,}")
    return stations


def usual_stations(hull: Hull, ends: Array, peaks: Iterable[float | None] = (), parts: int = 20) -> Array:
    """The loads' ends while they are few, even parts of the length, and the peaks; none next to an earlier one."""
    kept: list[float] = []
    marks = ends if len(ends) <= _MOST_ENDS else ends[[0, -1]]
    for x in (*marks, *np.linspace(*hull.ends, parts + 1), *(peak for peak in peaks if peak is not None)):
        if all(abs(x - other) > 1e-4 * np.ptp(ends) for other in kept):
            kept.append(float(x))
    return np.sort(kept)


def read_at(loads: Loads, x: Array) -> tuple[Curves, Array]:
    """Just forward of stations in any order, and the shear just aft. The foremost end has its own load per metre."""
    rising, back = np.unique(x, return_inverse=True)
    ahead, aft = loads.at(rising + loads.hair), loads.at(rising - loads.hair)
    ended = (ahead.weight == 0) & (ahead.buoyancy == 0)
    weight, buoyancy = np.where(ended, aft.weight, ahead.weight), np.where(ended, aft.buoyancy, ahead.buoyancy)
    return Curves(x, weight[back], buoyancy[back], ahead.shear[back], ahead.moment[back]), aft.shear[back]
