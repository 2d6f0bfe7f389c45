"""What is known of the hull girder, and what it may carry."""

from dataclasses import dataclass

import numpy as np

from hullkit._arrays import Array, Numbers, series
from hullkit.errors import HullkitError, between, finite, positive, unknown

RULES = ("iacs",)
KINDS = ("hogging", "sagging", "shear")
_MOST_PLACES = 1000


@dataclass(frozen=True, kw_only=True)
class GirderLimits:
    """The greatest `hogging` and `sagging` moments in N m and `shear` force in N, each of either sign.

    Each is one number for the whole length, or one for each `x`: straight between them, and level beyond.
    """

    hogging: Numbers | None = None
    sagging: Numbers | None = None
    shear: Numbers | None = None
    x: Numbers | None = None

    def __post_init__(self) -> None:
        x = np.zeros(1) if self.x is None else series(self.x, "x")
        if len(x) > _MOST_PLACES or (np.diff(x) <= 0).any():
            raise HullkitError(f"the limits' x must rise from aft forward, at up to {_MOST_PLACES} places")
        object.__setattr__(self, "x", None if self.x is None else tuple(x.tolist()))
        for kind in (kind for kind in KINDS if getattr(self, kind) is not None):
            values = np.abs(series(getattr(self, kind), kind))
            if len(values) not in (1, len(x)):
                places = "there is no x" if self.x is None else f"x has {len(x)}"
                raise HullkitError(f"the {kind} limit has {len(values)} values, and {places}; give one for each x")
            if not values.all():
                raise HullkitError(
                    f"a {kind} limit of zero cannot be met; where it tapers to nothing, give a small value"
                )
            object.__setattr__(self, kind, tuple(values.tolist()))


def limit_at(limits: GirderLimits, kind: str, x: Array) -> Array:
    values = series(getattr(limits, kind), kind)
    if limits.x is None or len(values) == 1:
        return np.full(len(x), values[0])
    return np.interp(x, series(limits.x, "x"), values)


@dataclass(frozen=True, kw_only=True)
class Girder:
    """The `neutral_axis` is a z. The moduli, in m3, are those amidships, and overrule a `Structure`'s.

    `limits` are for still water, and `wave_limits` for the whole load on a wave; `allowable_stress` (Pa) is for either.
    `rules="iacs"` adds UR S11 and S7 where there is no such limit. They take the steel's `yield_stress` (Pa), and the
    `rule_length` and `block_coefficient`, which are otherwise measured at the design draft.
    """

    neutral_axis: float | None = None
    deck_modulus: float | None = None
    keel_modulus: float | None = None
    limits: GirderLimits = GirderLimits()
    wave_limits: GirderLimits = GirderLimits()
    allowable_stress: float | None = None
    rules: str | None = None
    yield_stress: float | None = None
    rule_length: float | None = None
    block_coefficient: float | None = None

    def __post_init__(self) -> None:
        sizes = ("deck_modulus", "keel_modulus", "allowable_stress", "yield_stress", "rule_length")
        positive(**{name: getattr(self, name) for name in sizes if getattr(self, name) is not None})
        if self.neutral_axis is not None:
            finite(neutral_axis=self.neutral_axis)
        if self.block_coefficient is not None:
            between(0.1, 1, block_coefficient=self.block_coefficient)
        if self.rules is not None and self.rules not in RULES:
            raise unknown("strength rules", self.rules, RULES)
        for name in ("allowable_stress", "yield_stress"):
            if not 1e6 <= (getattr(self, name) or 1e6) <= 5e9:
                raise HullkitError(f"{name} is {getattr(self, name) / 1e6:g} MPa; check its unit")


def limit_doubts(girder: Girder, length: float) -> list[str]:
    spans = [series(limits.x, "x")[[0, -1]] for limits in (girder.limits, girder.wave_limits) if limits.x is not None]
    return [
        f"the limits' x run only from {aft:g} to {forward:g} m, and the end values hold for the rest of the ship; "
        "x is a length, not a share of it or a frame"
        for aft, forward in spans
        if 0 < forward - aft < 0.25 * length
    ]
