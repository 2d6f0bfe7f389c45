"""A regular wave along the ship, frozen in time."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError, finite, located, not_negative, positive, unknown
from hullkit.geometry.hull import Hull
from hullkit.geometry.wet import Profile

SHAPES = ("sine", "trochoid")
SLABS = 256  # to a wave
_BREAKING, _STEEPEST = 1 / 7, 1 / 4  # height over length
_MOST_WAVES = 50  # along the hull


@dataclass(frozen=True, kw_only=True)
class Wave:
    """`height` is from trough to crest. The `length` is by default the ship's, between her perpendiculars or her ends.

    A crest stands at x = `crest`, by default amidships; with trim, it stays that far ahead of G, measured level.
    The `shape` is "sine" or "trochoid". The water's pressure is hydrostatic under the local surface.
    """

    height: float
    length: float | None = None
    crest: float | None = None
    shape: str = "sine"

    def __post_init__(self) -> None:
        with located("wave"):
            not_negative(height=self.height)
            if self.shape not in SHAPES:
                raise unknown("shape", self.shape, SHAPES)
            if self.crest is not None:
                finite(crest=self.crest)
            if self.length is not None:
                positive(length=self.length)
                if self.height > _STEEPEST * self.length:
                    raise HullkitError(
                        f"a height of {self.height:g} m is too great for a length of {self.length:g} m; "
                        "a wave breaks at a seventh of its length"
                    )


def length_of(wave: Wave, hull: Hull) -> float:
    return hull.ends[1] - hull.ends[0] if wave.length is None else wave.length


def crest_of(wave: Wave, hull: Hull) -> float:
    return hull.amidships if wave.crest is None else wave.crest


def placed(wave: Wave, hull: Hull) -> Wave:
    """With its length and crest filled in."""
    length, overall = length_of(wave, hull), float(np.ptp(hull.bounds[:, 0]))
    if overall > _MOST_WAVES * length:
        raise HullkitError(
            f"a wave {length:g} m long passes the limit of {_MOST_WAVES} waves along a hull of {overall:.4g} m"
        )
    return replace(wave, length=length, crest=crest_of(wave, hull))


def wave_doubts(wave: Wave, hull: Hull) -> list[str]:
    length = length_of(wave, hull)
    if wave.height <= _BREAKING * length:
        return []
    return [f"a wave {wave.height:g} m high and {length:g} m long would break: it is steeper than 1 in 7"]


def elevation(shape: str, height: float, length: float, distance: Array) -> Array:
    """Above still water, at this distance from a crest."""
    phase, r, radius = 2 * np.pi * distance / length, height / 2, length / (2 * np.pi)
    if shape == "sine":
        return r * np.cos(phase)
    turn = phase
    for _ in range(12):  # Newton's method on x = R t - r sin(t)
        turn = turn - (turn - r / radius * np.sin(turn) - phase) / (1 - r / radius * np.cos(turn))
    return r * np.cos(turn) + r**2 / (2 * radius)


@lru_cache(maxsize=8)
def _heights(shape: str, height: float, length: float) -> Array:
    """Chords would cut the crests off. Each corner is moved out, so that a slab holds as much water as the wave."""
    exact = elevation(shape, height, length, np.arange(-1, SLABS + 2) * length / SLABS)
    heights = exact[1:-1] - np.diff(exact, 2) / 12
    heights[-1] = heights[0]
    return heights


def profile_of(wave: Wave, hull: Hull, frame: Array, cog: Array) -> Profile:
    """The wave as the hull meets it, with the water's axes in `frame`."""
    length = length_of(wave, hull)
    ahead = (crest_of(wave, hull) - cog[0]) % length
    return Profile(_heights(wave.shape, wave.height, length), length / SLABS, float(frame[0] @ cog + ahead))


def rise_at(profile: Profile, distance: Array) -> Array:
    """The profile's height at these horizontal distances."""
    slabs = len(profile.heights) - 1
    return np.interp((distance - profile.start) / profile.step % slabs, np.arange(slabs + 1), profile.heights)
