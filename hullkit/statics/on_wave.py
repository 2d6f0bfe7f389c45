"""A loaded hull balanced on a frozen wave, at any heel. X, Y and Z are the water's axes, from G."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError
from hullkit.geometry import kernel
from hullkit.geometry.hull import Hull, mesh_of, tree_of
from hullkit.geometry.wet import Profile, Wet, wet_part
from hullkit.statics.bodies import levelled
from hullkit.statics.condition import Condition, shifting, virtual_rise
from hullkit.statics.floating import Attitudes, Floating, Flooded
from hullkit.statics.free_surface import CARGO_HEEL
from hullkit.statics.hydrostatics import Hydrostatics, water_plane
from hullkit.statics.roots import rising_root
from hullkit.statics.tanks import Liquid
from hullkit.statics.wave_buoyancy import Buoyancy, buoyancy_of, wave_hydrostatics
from hullkit.statics.waves import Wave, placed, profile_of, rise_at, wave_doubts
from hullkit.water import Water

_TOLERANCE, _RESIDUAL = 1e-11, 1e-8  # of the volume, and of the hull's size for the trimming lever
_LONGEST_HEEL, _LONGEST_TRIM = 10.0, 0.05  # steps, in degrees and in radians


class Balance(NamedTuple):
    """One attitude: the trim in radians, and the mean water's height over G. `shift` is that of G, by the liquids."""

    trim: float
    depth: float
    frame: Array
    buoyancy: Buoyancy
    shift: Array
    lever: float
    gz: float
    gmt: float
    gml: float

    @property
    def pivot(self) -> float:
        """The X about which a small trim leaves the volume as it is."""
        return (self.buoyancy.ax + self.buoyancy.slide) / self.buoyancy.area if self.buoyancy.area > 0 else 0.0


def _shifted(liquid: Liquid, frame: Array) -> tuple[Array, float, float]:
    """A slack liquid's centre, and its surface's moments in kg m for trim and for heel."""
    tank = liquid.tank
    out = levelled(tank.shape, frame, liquid.fraction * tank.shape.volume)[1]
    area, density = max(out[kernel.AREA], 1e-300), tank.density * tank.permeability
    return (
        tree_of(tank.shape).origin + out[kernel.MX : kernel.MZ + 1] / out[kernel.VOLUME],
        density * (out[kernel.IUU] - out[kernel.MU] ** 2 / area),
        density * (out[kernel.IVV] - out[kernel.MV] ** 2 / area),
    )


class OnWave:
    """Floats one hull with one load on one wave, and answers as `Floating` does. Its levels are the mean water's."""

    def __init__(
        self,
        hull: Hull,
        condition: Condition,
        water: Water,
        wave: Wave,
        trim: float | None = None,
        flooded: Sequence[Flooded] = (),
    ) -> None:
        self._water, self._calm = water, Floating(hull, condition, water, trim, flooded)
        condition = self._calm.condition
        self.hull, self.condition, self.fixed_trim, self.wave = hull, condition, trim, placed(wave, hull)
        self.flooded, self._bodies = flooded, [(hull, 1.0), *((room.shape, -room.permeability) for room in flooded)]
        self._volume, self._cog = condition.mass / water.density, np.array(condition.cog)
        self._size, self._slack = float(np.ptp(hull.bounds, axis=0).sum() / 2), shifting(condition)
        self._upright = self._from(self._calm.at(np.zeros(1)), 0, 0.0)

    def profile(self, frame: Array) -> Profile:
        return profile_of(self.wave, self.hull, frame, self._cog)

    def wet(self, frame: Array, level: float) -> Wet:
        """In the hull's axes."""
        return wet_part(mesh_of(self.hull), frame, level, self.profile(frame))

    def hydrostatics(self, mean: Hydrostatics) -> Hydrostatics:
        """What the hull displaces when the mean level is that of these calm hydrostatics."""
        frame, level = water_plane(self.hull, mean.draft, mean.trim, mean.heel)
        return wave_hydrostatics(self.hull, mean, self.wet(frame, level), frame, level, self._water)

    def buoyancy(self, frame: Array, depth: float) -> Buoyancy:
        profile = self.profile(frame)
        parts = [share * buoyancy_of(body, frame, self._cog, depth, profile) for body, share in self._bodies]
        return Buoyancy(*np.sum(parts, axis=0).tolist())

    def centres(self, frame: Array, level: float) -> tuple[Array, Array]:
        """B and M, in the hull's axes."""
        b = self.buoyancy(frame, level - float(frame[2] @ self._cog))
        centre = self._cog + np.array([b.mx, b.my, b.mz]) / b.volume @ frame
        return centre, centre + (b.ayy - b.ay**2 / b.area if b.area > 0 else 0.0) / b.volume * frame[2]

    def _balance(self, heel: float, trim: float, depth: float) -> Balance:
        frame, mass, volume = kernel.frame_at(heel, math.degrees(trim)), self.condition.mass, self._volume
        b, shift, pitch, roll = self.buoyancy(frame, depth), np.zeros(3), 0.0, 0.0
        for surface, liquid in self._slack:
            cog, for_trim, for_heel = _shifted(liquid, frame)
            if surface.treatment == "at 5 deg" and abs(heel) < CARGO_HEEL:
                for_heel = surface.moment
            shift += liquid.mass / mass * (cog - liquid.cog)
            pitch, roll = pitch - for_trim / mass, roll - for_heel / mass
        if b.area > 0:
            pitch += (b.axx + b.slide_x - b.ax * (b.ax + b.slide) / b.area) / volume
            roll += (b.ayy - b.ay**2 / b.area) / volume
        x, y, z = np.array([b.mx, b.my, b.mz]) / (b.volume or volume) - frame @ shift
        return Balance(trim, depth, frame, b, shift, lever=x, gz=-y, gmt=roll + z, gml=pitch + z)

    def _newton(self, heel: float, trim: float, depth: float) -> Balance | None:
        """On level and trim together. None unless it ends on a stable balance close by."""
        start = trim
        for _ in range(10):
            now = self._balance(heel, trim, depth)
            b, excess = now.buoyancy, now.buoyancy.volume - self._volume
            if b.area <= 0 or now.gml <= 0 or abs(excess) > self._volume / 2 or abs(trim - start) > 2 * _LONGEST_TRIM:
                return None
            if abs(excess) <= _TOLERANCE * self._volume and abs(now.lever) <= _TOLERANCE * self._size:
                return now
            turn = (now.lever - excess * (b.ax / b.area - b.mx / b.volume) / self._volume) / now.gml
            trim, depth = trim + turn, depth + now.pivot * turn - excess / b.area
        return None

    def _sunk(self, heel: float, trim: float, depth: float) -> Balance:
        """At this trim."""

        def excess(at: float) -> tuple[float, float, Balance]:
            now = self._balance(heel, trim, at)
            return now.buoyancy.volume - self._volume, max(now.buoyancy.area, 0.0), now

        heights = (self.hull.vertices - self._cog) @ kernel.frame_at(heel, math.degrees(trim))[2]
        bracket = heights.min() - self.wave.height, heights.max() + self.wave.height
        return rising_root(excess, depth, bracket, _TOLERANCE * self._volume)

    def _bracketed(self, heel: float, trim: float, depth: float) -> Balance:
        """Follow the trimming moment to the first stable balance."""
        last = self._sunk(heel, trim, depth)
        if self.fixed_trim is not None:
            return last

        def lever(at: float) -> tuple[float, float, Balance]:
            nonlocal last
            last = self._sunk(heel, at, last.depth + last.pivot * (at - last.trim))
            return -last.lever, last.gml, last

        return rising_root(lever, trim, (trim - 7, trim + 7), _TOLERANCE * self._size, _LONGEST_TRIM)

    def _solve(self, heel: float, trim: float, depth: float) -> Balance:
        free = self.fixed_trim is None
        found = (self._newton(heel, trim, depth) if free else None) or self._bracketed(heel, trim, depth)
        floats = abs(found.buoyancy.volume / self._volume - 1) <= _RESIDUAL
        if not floats or (free and abs(found.lever) > _RESIDUAL * self._size):
            raise HullkitError(
                f"no floating position balances the load on this wave at {heel:g} deg of heel; "
                "check the mass, the centre of gravity and the wave"
            )
        return found

    def _from(self, known: Attitudes, index: int, heel: float) -> Balance:
        depth = float(known.level[index] - known.up[index] @ self._cog)
        return self._solve(heel, math.radians(known.trim[index]), depth)

    def _heeled(self, last: Balance, heel: float) -> Balance:
        """Turning about the centre of flotation keeps the volume, to first order."""
        b = last.buoyancy
        centre = np.array([b.ax / b.area, b.ay / b.area, last.depth] if b.area > 0 else [0.0, 0.0, last.depth])
        up = kernel.frame_at(heel, math.degrees(last.trim))[2]
        return self._solve(heel, last.trim, float(centre @ last.frame @ up))

    def at(self, heel: Array) -> Attitudes:
        """Heel outwards from upright to each side, so that a result does not depend on which others are asked for."""
        found = {0.0: self._upright}
        for side in (1, -1):
            angles, last = side * heel[side * heel > 0], self._upright
            for angle in (side * np.union1d(angles, np.arange(0, angles.max(initial=0), _LONGEST_HEEL)))[1:].tolist():
                last = found[angle] = self._heeled(last, angle)
        return self._attitudes(heel, [found[angle] for angle in heel.tolist()])

    def near(self, heel: float, known: Attitudes) -> Attitudes:
        """One more heel, starting from the closest of those already solved."""
        return self.onwards(np.array([heel], dtype=float), known)

    def onwards(self, heel: Array, known: Attitudes) -> Attitudes:
        """A run of heels in short steps, the first starting from the closest of those already solved."""
        found = [self._from(known, int(np.abs(known.heel - heel[0]).argmin()), float(heel[0]))]
        for angle in heel[1:].tolist():
            found.append(self._heeled(found[-1], angle))
        return self._attitudes(heel, found)

    def _attitudes(self, heel: Array, found: list[Balance]) -> Attitudes:
        trim, depth, gz, gmt, gml = np.array([(one.trim, one.depth, one.gz, one.gmt, one.gml) for one in found]).T
        up, rise = np.array([one.frame[2] for one in found]), virtual_rise(self.condition)
        return Attitudes(
            heel=heel,
            trim=np.degrees(trim - 2 * np.pi * np.round(trim / (2 * np.pi))),
            up=up,
            level=depth + up @ self._cog,
            gz=gz - rise * np.sin(np.radians(heel)),
            gmt=gmt - rise * np.cos(np.radians(heel)),
            gml=gml,
            cog=self._cog + np.array([one.shift for one in found]),
        )

    def warnings(self, found: Attitudes) -> list[str]:
        """An open top floods when the wave's own surface reaches it."""
        edge, levels = np.concatenate([self.hull.lid, self.hull.rim]), found.level.copy()
        for i in range(len(levels) if len(edge) else 0):
            frame = kernel.frame_at(found.heel[i], found.trim[i])
            heights = edge @ frame[2]
            rise = rise_at(self.profile(frame), edge @ frame[0])
            levels[i] += heights.min() - (heights - rise).min()
        return [*self._calm.warnings(found._replace(level=levels)), *wave_doubts(self.wave, self.hull)]


def floated(
    hull: Hull,
    condition: Condition,
    water: Water,
    wave: Wave | None,
    trim: float | None = None,
    flooded: Sequence[Flooded] = (),
) -> Floating | OnWave:
    if wave is None:
        return Floating(hull, condition, water, trim, flooded)
    return OnWave(hull, condition, water, wave, trim, flooded)
