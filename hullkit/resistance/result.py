"""What every resistance method returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from hullkit._arrays import Array
from hullkit._shown import Shown
from hullkit.resistance.particulars import Particulars


@dataclass(frozen=True, kw_only=True)
class Resistance(Shown, brief="method speed_kn total_kN"):
    """Forces in N for the whole vessel, one for each speed in m/s. The named `components` add up to `total`.

    `form_factor` is the 1 + k that was used. The other fields are None where the method does not give them: the
    propulsion factors, and a planing boat's running trim and the trim above which it porpoises (NaN off the plane).

    `shares` holds the weight of each method that was used, and `totals` what each that applies gives alone (NaN where
    it does not apply). Their spread is the `band`, from `low` to `high`, in which one that is out of its range counts
    only in part. `in_range` is true where the range of a method with weight holds.
    """

    method: str
    speed: Array
    components: Mapping[str, Array]
    particulars: Particulars
    reason: str = ""
    form_factor: float | None = None
    wake: Array | None = None
    thrust_deduction: Array | None = None
    rotative_efficiency: Array | None = None
    trim: Array | None = None
    porpoising_trim: Array | None = None
    in_range: Array = field(default_factory=lambda: np.array(True))
    shares: Mapping[str, Array] = field(default_factory=dict)
    totals: Mapping[str, Array] = field(default_factory=dict)
    band: tuple[Array, Array] | None = None
    warnings: tuple[str, ...] = ()

    @property
    def total(self) -> Array:
        return sum(self.components.values(), 0 * self.speed)

    @property
    def low(self) -> Array:
        return self.total if self.band is None else self.band[0]

    @property
    def high(self) -> Array:
        return self.total if self.band is None else self.band[1]

    @property
    def effective_power(self) -> Array:
        """In W."""
        return self.total * self.speed
