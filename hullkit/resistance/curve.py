"""The resistance curve: measure, choose a method, and run it."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from typing import Any

import numpy as np

from hullkit._arrays import Array, Numbers, series
from hullkit.errors import HullkitError, MissingInput, not_negative, once, unknown
from hullkit.geometry.hull import Hull
from hullkit.geometry.transform import design_draft
from hullkit.resistance import holtrop, jelsa, michell, radojcic, savitsky
from hullkit.resistance.measure import measure_particulars, underwater
from hullkit.resistance.method import Tow
from hullkit.resistance.particulars import Particulars
from hullkit.resistance.result import Resistance
from hullkit.resistance.savitsky import PlaningOptions
from hullkit.units import GRAVITY, KNOT
from hullkit.water import SEA, Water

_LISTED = (
    holtrop.METHOD,
    holtrop.METHOD_1982,
    jelsa.METHOD,
    savitsky.METHOD,
    radojcic.METHOD,
    michell.METHOD,
)
METHODS = {method.name: method for method in _LISTED}


def _far_from_measured(measured: Particulars, given: Mapping[str, Any]) -> list[str]:
    sizes = {name: getattr(measured, name) for name in ("lwl", "beam", "draft", "volume", "wetted_area")}
    return [
        f"the given {name} is {given[name]:.5g}, and the hull's own {size:.5g}; check its unit"
        for name, size in sizes.items()
        if size and given.get(name) and not 0.5 < given[name] / size < 2
    ]


def overridden(measured: Particulars | None, overrides: Mapping[str, Any]) -> Particulars:
    """The measured particulars with the user's in their place. A `form_factor` of "jelsa" takes that series' value."""
    known = [field.name for field in fields(Particulars)]
    for name in overrides:
        if name not in known:
            raise unknown("particular", name, known)
    values = dict(overrides)
    from_series = values.get("form_factor") == "jelsa"
    if from_series:
        del values["form_factor"]
    if measured is None:
        lacking = [name for name in ("lwl", "beam", "draft", "volume") if name not in values]
        if lacking:
            raise MissingInput(f"with no hull, [particulars] needs {', '.join(lacking)}")
        result = Particulars(**values)
    else:
        level = replace(measured, draft_aft=None, draft_fwd=None) if "draft" in values else measured
        result = replace(level, **values)
        result = replace(result, warnings=once(result.warnings, _far_from_measured(measured, values)))
    return replace(result, form_factor=jelsa.form_factor_for(result)) if from_series else result


def choose_method(p: Particulars, top_speed: float, has_mesh: bool) -> tuple[str, str]:
    """A method for this hull up to this speed, and why."""
    slender, wide = p.lwl / p.beam, p.beam / p.draft
    unit_speed = math.sqrt(GRAVITY * p.volume ** (1 / 3))
    if p.hulls > 1:
        if slender >= 8 and has_mesh:
            return "michell", f"a multihull with slender hulls (L/B {slender:.1f}), whose waves interfere"
        return "holtrop", f"a multihull whose hulls (L/B {slender:.1f}) " + (
            "are too wide for thin-ship theory" if has_mesh else "are not drawn"
        )
    if p.chine_beam and top_speed >= 1.5 * unit_speed:
        return "savitsky", f"a hard-chine hull, which begins to plane at about {1.5 * unit_speed / KNOT:.0f} kn"
    level = abs((p.draft_aft or p.draft) - p.draft) <= 0.05 * p.draft
    in_series = 0.79 <= p.block <= 0.85 and 3.74 <= slender <= 7.26 and 2.99 <= wide <= 5.01
    if in_series and level and (slender < 5 or wide > 3.95) and top_speed <= 0.42 * unit_speed:
        return (
            "jelsa",
            f"a full, wide or shallow ship (CB {p.block:.2f}, L/B {slender:.1f}, B/T {wide:.1f}), "
            "as in the Jelsa series",
        )
    if has_mesh and slender >= 8 and wide < 2.1:
        return "michell", f"a thin hull (L/B {slender:.1f}, B/T {wide:.1f}), deeper than Holtrop's ships"
    return "holtrop", f"a displacement hull, at Froude numbers up to {top_speed / math.sqrt(GRAVITY * p.lwl):.2f}"


def resistance_curve(
    hull: Hull | Particulars,
    *,
    speed: Numbers,
    method: str = "auto",
    draft: float | None = None,
    trim: float = 0.0,
    cog: Iterable[float] | None = None,
    overrides: Mapping[str, Any] | None = None,
    planing: PlaningOptions | None = None,
    water: Water = SEA,
) -> Resistance:
    """Calm-water resistance at speeds in m/s, for a hull at a draft and trim, or for bare particulars.

    `overrides` replaces particulars by name. `method` is one of holtrop, holtrop-1982, jelsa, savitsky, radojcic and
    michell; "auto" picks one, and the result's `reason` says why.
    """
    speeds = series(speed, "speed")
    not_negative(speed=speeds.min())
    moving = speeds > 0
    if not moving.any():
        raise HullkitError("give at least one speed above zero")
    if speeds.max() > 150:
        raise HullkitError(f"a speed of {speeds.max() / KNOT:.4g} kn is beyond any method; check its unit")
    if method not in ("auto", *METHODS):
        raise unknown("resistance method", method, ("auto", *METHODS))
    measured = (
        hull
        if isinstance(hull, Particulars)
        else measure_particulars(hull, draft=design_draft(hull, draft), trim=trim, cog=cog)
    )
    p, v, reason = overridden(measured, overrides or {}), speeds[moving], "as asked"
    if method == "auto":
        method, reason = choose_method(p, float(v.max()), isinstance(hull, Hull))
    body = None
    if METHODS[method].needs_shape and isinstance(hull, Hull):
        body = underwater(hull, design_draft(hull, draft), trim)
    result = METHODS[method].run(Tow(p, v, water, planing or PlaningOptions(), body))
    if not (np.isfinite(result.total) & (result.total > 0)).all():
        raise HullkitError(
            f"{method} gives no positive resistance for this hull; it is too far outside the method's range"
        )

    def spread(values: Array, at_rest: float) -> Array:
        full = np.full(len(speeds), at_rest)
        full[moving] = values
        return full

    extras: dict[str, Any] = {
        name: spread(values, 0.0 if name == "trim" else values[v.argmin()])
        for name in ("wake", "thrust_deduction", "rotative_efficiency", "trim", "porpoising_trim")
        if (values := getattr(result, name)) is not None
    }
    components = {name: spread(force, 0.0) for name, force in result.components.items() if force.any()}
    notes = once(p.warnings, result.warnings)
    return replace(result, speed=speeds, components=components, reason=reason, warnings=notes, **extras)
