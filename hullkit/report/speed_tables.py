"""Tables of resistance, model tests and power."""

import math
from collections.abc import Sequence

import numpy as np

from hullkit._arrays import Array, multiples, round_step
from hullkit.errors import once
from hullkit.propulsion.power import Power
from hullkit.propulsion.selection import PropellerChoice
from hullkit.report.table import Row, Table, named
from hullkit.resistance.model_test import Extrapolation, ProhaskaFit
from hullkit.resistance.result import Resistance
from hullkit.units import GRAVITY, KNOT

_FORM = "lwl_m beam_m draft_m draft_aft_m draft_fwd_m volume_m3 wetted_area_m2"
_DISPLACEMENT = "cm cwp lcb_pct_fwd half_entrance_deg bulb_area_m2 bulb_height_m transom_area_m2 appendage_area_m2"
_PLANING = "chine_beam_m deadrise_deg deadrise_amidships_deg planing_area_m2 planing_length_m lcg_m vcg_m"
_PROPELLER = "diameter_m pitch_ratio blade_area_ratio blades"


def usual_speeds(service: float) -> Array:
    """Round speeds from about half the service speed to a little over it, in m/s."""
    knots = service / KNOT
    return np.union1d(multiples(0.5 * knots, 1.14 * knots, round_step(0.64 * knots, 12)), [round(knots, 9)]) * KNOT


def _inputs(result: Resistance) -> Row:
    p = result.particulars
    shown = named(p, _FORM) | {"cb": p.block}
    if result.method in ("savitsky", "radojcic"):
        return shown | named(p, _PLANING)
    shown |= {"cp": p.prismatic} if p.cm or p.cp else {}
    basis = {"hulls": p.hulls, "inputs_refer_to": "one hull"} if p.hulls > 1 else {}
    return basis | shown | named(p, _DISPLACEMENT) | {"form_factor": result.form_factor}


def resistance_table(results: Sequence[Resistance]) -> Table:
    """The first method in full, and the totals of any others beside it."""
    first, *others = results
    extras = [
        key
        for key in ("trim_deg", "porpoising_trim_deg", "wake", "thrust_deduction", "rotative_efficiency")
        if named(first, key)[key] is not None
    ]
    rows = [
        named(first, "speed_kn", i)
        | {"froude": speed / math.sqrt(GRAVITY * first.particulars.lwl)}
        | {f"{name}_kN": force[i] / 1000 for name, force in first.components.items()}
        | named(first, " ".join(["total_kN effective_power_kW", *extras]), i)
        | {f"total_{other.method.replace('-', '_')}_kN": other.total[i] / 1000 for other in others}
        for i, speed in enumerate(first.speed)
    ]
    return Table(rows, named(first, "method reason") | _inputs(first), once(*(result.warnings for result in results)))


def prohaska_table(fits: Sequence[ProhaskaFit]) -> Table:
    rows = [named(fit, "exponent k slope r_squared largest_error_pct") for fit in fits]
    best = max(fits, key=lambda fit: fit.r_squared)
    return Table(
        rows,
        {"best_exponent": best.exponent, "form_factor": 1 + best.k, "runs_fitted": len(best.x)},
        once(*(fit.warnings for fit in fits)),
    )


def extrapolation_table(ship: Extrapolation, fits: Sequence[ProhaskaFit], used: ProhaskaFit) -> Table:
    rows = [named(ship, "speed_kn froude ittc57_kN ittc78_kN", i) for i in range(len(ship.speed))]
    summary = {f"{key}_n{fit.exponent:g}": value for fit in fits for key, value in named(fit, "k r_squared").items()}
    return Table(
        rows, summary | {"exponent": used.exponent, "form_factor": 1 + used.k}, once(*(fit.warnings for fit in fits))
    )


def power_table(result: Power, reached: Row | None = None) -> Table:
    keys = "thrust_kN open_water_efficiency delivered_power_kW brake_power_kW rpm service_power_kW"
    rows = [
        named(result.resistance, "speed_kn total_kN effective_power_kW", i) | named(result, keys, i)
        for i in range(len(result.speed))
    ]
    summary = {"resistance_method": result.resistance.method} | named(result, "design_speed_kn")
    summary |= {"mcr_needed_per_engine_kW": result.mcr / 1000, "engine": result.engine}
    if result.propeller:
        summary |= {f"propeller_{key}": value for key, value in named(result.propeller, _PROPELLER).items()}
    return Table(rows, summary | (reached or {}), result.warnings)


def propeller_table(choice: PropellerChoice) -> Table:
    """The choice, and its open-water diagram."""
    test = choice.propeller.open_water(np.linspace(0, choice.propeller.zero_thrust, 15))
    rows = [named(test, "advance_ratio kt kq efficiency", i) for i in range(len(test.kt))]
    return Table(rows, named(choice.propeller, _PROPELLER) | named(choice, "rpm efficiency thrust_kN power_kW"))
