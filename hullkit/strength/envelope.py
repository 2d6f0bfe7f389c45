"""GM, GZ and the girder's loads as a crest passes along the ship."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array, Numbers, series
from hullkit._shown import Shown
from hullkit.criteria.criterion import Criterion, severity, verdict
from hullkit.errors import between, limited_product, once
from hullkit.geometry.hull import Hull
from hullkit.statics.condition import Condition
from hullkit.statics.gz import GzCurve, gz_curve
from hullkit.statics.waves import Wave, crest_of, length_of, placed
from hullkit.strength.curves import spread_load, unjudged_wave
from hullkit.strength.girder import Girder
from hullkit.strength.result import Strength
from hullkit.strength.stations import asked_stations, usual_stations
from hullkit.strength.study import Study
from hullkit.structure.layout import Structure
from hullkit.water import SEA, Water

_POSITIONS = 20  # of the crest, in one wave length
_HALVINGS = 6  # of their spacing, in the search for an extreme


@dataclass(frozen=True, kw_only=True, eq=False)
class WaveEnvelope(Shown, brief="wave.height_m crest_m gm_m"):
    """A `GzCurve` in `levers` and a `Strength` in `loads` for each `crest`, and one of each for calm water.

    `gz`, `shear` and `moment` have a row for each crest, so their envelopes are `.min(axis=0)` and `.max(axis=0)`.
    Each of the `criteria` is at its worst.
    """

    wave: Wave
    crest: Array
    levers: tuple[GzCurve, ...]
    loads: tuple[Strength, ...]
    calm_levers: GzCurve
    calm_loads: Strength
    criteria: tuple[Criterion, ...]
    warnings: tuple[str, ...]

    @property
    def heel(self) -> Array:
        return self.calm_levers.heel

    @property
    def x(self) -> Array:
        return self.calm_loads.x

    @property
    def gm(self) -> Array:
        return np.array([curve.gm for curve in self.levers])

    @property
    def gz(self) -> Array:
        return np.array([curve.gz for curve in self.levers])

    @property
    def shear(self) -> Array:
        return np.array([loads.shear for loads in self.loads])

    @property
    def moment(self) -> Array:
        return np.array([loads.moment for loads in self.loads])

    @property
    def passed(self) -> bool | None:
        return verdict(self.criteria)


class _Position(NamedTuple):
    levers: GzCurve
    loads: Strength


def _summit(measure: Callable[[float], float], crests: Array, values: Array) -> float | None:
    """Where a measure is greatest, if not at one of the evenly spaced crests. It may have a kink there, so the search
    looks ever closer to both sides of each crest that is, or nearly is, the best.
    """
    rivals = (values > np.roll(values, 1)) & (values >= np.roll(values, -1))
    rivals &= values >= values.max() - 0.05 * np.ptp(values)
    best, place = values.max() + 1e-5 * np.abs(values).max(), None
    for i in sorted(np.flatnonzero(rivals), key=lambda i: -values[i])[:2]:
        value, at, step = values[i], crests[i], crests[1] - crests[0]
        for _ in range(_HALVINGS):
            step /= 2
            value, at = max((value, at), *((measure(near), near) for near in (at - step, at + step)))
        if value > best:
            best, place = value, float(at)
    return place


def _summits(study: Study, wave: Wave, crests: Array, found: list[_Position]) -> list[float]:
    """The further crests at which GM and the loads are at their extremes."""

    def gm(crest: float) -> float:
        on = replace(wave, crest=crest)
        return gz_curve(study.hull, condition=study.condition, heel=0, water=study.water, wave=on).gm

    def peak(name: str, crest: float) -> float:
        return abs(getattr(study.result(replace(wave, crest=crest), np.array([study.hull.amidships])), name))

    gms = np.array([p.levers.gm for p in found])
    summits = [_summit(gm, crests, gms), _summit(lambda crest: -gm(crest), crests, -gms)]
    for name in ("max_hogging", "max_sagging", "max_shear"):
        summits.append(_summit(partial(peak, name), crests, np.abs([getattr(p.loads, name) for p in found])))
    return sorted({at for at in summits if at is not None})


def _worst(crests: Array, found: list[_Position]) -> Iterable[Criterion]:
    for rows in zip(*(position.loads.criteria for position in found), strict=True):
        i = int(np.argmin([severity(row) for row in rows]))
        yield replace(rows[i], note=", ".join(filter(None, (rows[i].note, f"with the crest at {crests[i]:.4g} m"))))


def wave_envelope(
    hull: Hull,
    *,
    wave: Wave,
    mass: float | None = None,
    cog: Iterable[float] | None = None,
    condition: Condition | None = None,
    crest: Numbers | None = None,
    heel: Numbers = range(0, 61, 5),
    x: Numbers | None = None,
    girder: Girder | None = None,
    structure: Structure | None = None,
    water: Water = SEA,
) -> WaveEnvelope:
    """Balance the ship with the wave's crest at each x in `crest`.

    By default those are twenty, over one wave length round the wave's own crest, and the places between them at which
    GM, the moments and the shear are at their extremes.
    """
    (load, notes), wave, angles = spread_load(mass, cog, condition), placed(wave, hull), series(heel, "heel")
    study = Study(hull, load, girder or Girder(), structure, water)
    stations = usual_stations(hull, study.loads(None).ends, parts=40) if x is None else asked_stations(x)
    even = crest_of(wave, hull) + length_of(wave, hull) * (np.arange(_POSITIONS) / _POSITIONS - 0.5)
    crests = even if crest is None else series(crest, "crest")
    between(1, 500, crests=len(crests))
    limited_product(20_000, crests=len(crests), heels=len(angles))
    limited_product(1_000_000, crests=len(crests), stations=len(stations))

    def position(on: Wave | None) -> _Position:
        return _Position(gz_curve(hull, condition=load, heel=angles, water=water, wave=on), study.result(on, stations))

    calm, found = position(None), [position(replace(wave, crest=at)) for at in crests.tolist()]
    if crest is None:
        more = _summits(study, wave, crests, found)
        crests, found = np.r_[crests, more], [*found, *(position(replace(wave, crest=at)) for at in more)]
        crests, found = np.sort(crests), [found[i] for i in np.argsort(crests)]
    doubts = max((once(p.levers.warnings, p.loads.warnings) for p in found), key=len)  # the others say the same
    return WaveEnvelope(
        wave=wave,
        crest=crests,
        levers=tuple(p.levers for p in found),
        loads=tuple(p.loads for p in found),
        calm_levers=calm.levers,
        calm_loads=calm.loads,
        criteria=(*calm.loads.criteria, *_worst(crests, found)),
        warnings=once(doubts, notes, unjudged_wave(calm.loads, found[0].loads)),
    )
