"""The loads along the hull girder in one condition, as users get them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from hullkit._arrays import Array
from hullkit._shown import Shown
from hullkit.criteria.criterion import Criterion, verdict
from hullkit.statics.waves import Wave
from hullkit.strength.loads import Curves


@dataclass(frozen=True, kw_only=True, eq=False)
class Strength(Shown, brief="mass_t max_hogging_kNm max_sagging_kNm max_shear_kN passed"):
    """At each `x`: weight and buoyancy in kg/m, shear in N, moment in N m, and stresses in Pa (NaN where not known).

    Shear is positive when the net load aft of the cut is downward; hogging and tension are positive. Where a point load
    stands at an x, `shear` is just forward of it and `shear_aft` just aft.

    The peaks are searched for between the stations too, and one that does not exist is zero with no x. The closures
    are what is left of shear and moment ahead of the bow. `trace` has the same curves at close intervals, for drawing,
    and `limits` the "hogging", "sagging" and "shear" limits at its x. The section's figures are those amidships.

    On a `wave` the curves are the whole load, the drafts are to the mean level, and `still_water` is the calm result.
    """

    x: Array
    weight: Array
    buoyancy: Array
    shear: Array
    shear_aft: Array
    moment: Array
    deck_stress: Array | None
    keel_stress: Array | None
    max_hogging: float
    max_hogging_x: float | None
    max_sagging: float
    max_sagging_x: float | None
    max_shear: float
    max_shear_x: float | None
    max_stress: float | None
    max_stress_x: float | None
    shear_closure: float
    moment_closure: float
    mass: float
    draft: float
    draft_aft: float
    draft_fwd: float
    trim: float
    neutral_axis: float
    inertia: float | None
    deck_modulus: float | None
    keel_modulus: float | None
    trace: Curves
    limits: Mapping[str, Array]
    wave: Wave | None
    still_water: Strength | None
    criteria: tuple[Criterion, ...]
    warnings: tuple[str, ...]

    @property
    def passed(self) -> bool | None:
        """None if there is no criterion, or if none fails but one was not assessed."""
        return verdict(self.criteria)
