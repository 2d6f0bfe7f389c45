"""A loaded hull balanced on a frozen wave, at any heel.

X is horizontal and forward, Y horizontal and to port, and Z up, all from G. The wave does not heel with the ship, so
its surface has no slope in Y: volumes are fluxes in Y through the wet triangles, and need no cap.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError
from hullkit.geometry import kernel
from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.jit import compiled
from hullkit.geometry.wet import Wet, wet_part
from hullkit.statics.condition import Condition, shifting, virtual_rise
from hullkit.statics.floating import Attitudes, Floating
from hullkit.statics.free_surface import CARGO_HEEL
from hullkit.statics.levelling import levelled, rising_root
from hullkit.statics.waves import Wave, placed, profile_of, rise_at, wave_doubts
from hullkit.water import Water

_TOLERANCE, _RESIDUAL = 1e-11, 1e-8  # of the volume, and of the hull's size for the trimming lever
_LONGEST_HEEL, _LONGEST_TRIM = 10.0, 0.05  # steps, in degrees and in radians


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


class OnWave:
    """Floats one hull with one load on one wave, and answers as `Floating` does. Its levels are the mean water's.

    `flooded` holds rooms that are open to the sea, each with its permeability.
    """

    def __init__(
        self,
        hull: Hull,
        condition: Condition,
        water: Water,
        wave: Wave,
        trim: float | None = None,
        flooded: Sequence[tuple[Hull, float]] = (),
    ) -> None:
        self.hull, self.condition, self.fixed_trim, self.wave = hull, condition, trim, placed(wave, hull)
        self._calm = Floating(hull, condition, water, trim)
        self._bodies = [(hull, 1.0), *((room, -permeability) for room, permeability in flooded)]
        self._volume, self._cog = condition.mass / water.density, np.array(condition.cog)
        if self._volume > sum(share * body.volume for body, share in self._bodies) * (1 + 1e-12):
            raise HullkitError("the hull sinks: what is left of its buoyancy is less than its mass")
        self._size, self._slack = float(np.ptp(hull.bounds, axis=0).sum() / 2), shifting(condition)
        self._upright = self._from(self._calm.at(np.zeros(1)), 0, 0.0)

    def wet(self, body: Hull, frame: Array, level: float) -> Wet:
        """In the hull's axes."""
        return wet_part(mesh_of(body), frame, level, profile_of(self.wave, self.hull, frame, self._cog))

    def buoyancy(self, frame: Array, depth: float) -> Buoyancy:
        total = np.zeros(len(Buoyancy._fields))
        profile = profile_of(self.wave, self.hull, frame, self._cog)
        profile = profile._replace(start=profile.start - float(frame[0] @ self._cog))
        for body, share in self._bodies:
            turned = mesh_of(body)._replace(vertices=(body.vertices - self._cog) @ frame.T)
            total += share * _integrals(*wet_part(turned, np.eye(3), depth, profile))
        return Buoyancy(*total.tolist())

    def _balance(self, heel: float, trim: float, depth: float) -> Balance:
        frame, mass, volume = kernel.frame_at(heel, math.degrees(trim)), self.condition.mass, self._volume
        b, shift, pitch, roll = self.buoyancy(frame, depth), np.zeros(3), 0.0, 0.0
        for surface, liquid in self._slack:
            now = levelled(liquid, frame)
            shift += liquid.mass / mass * (now.cog - liquid.cog)
            as_at_5_deg = surface.treatment == "at 5 deg" and abs(heel) < CARGO_HEEL
            pitch, roll = pitch - now.pitch / mass, roll - (surface.moment if as_at_5_deg else now.roll) / mass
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
        return self._attitudes(np.array([heel]), [self._from(known, int(np.abs(known.heel - heel).argmin()), heel)])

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
            rise = rise_at(profile_of(self.wave, self.hull, frame, self._cog), edge @ frame[0])
            levels[i] += heights.min() - (heights - rise).min()
        return [*self._calm.warnings(found._replace(level=levels)), *wave_doubts(self.wave, self.hull)]
