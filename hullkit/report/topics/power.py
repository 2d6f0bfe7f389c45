"""The propeller and the power."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from hullkit.drawing.figures import panels
from hullkit.errors import MissingInput
from hullkit.propulsion.power import Power
from hullkit.propulsion.selection import PropellerChoice
from hullkit.report.page import Block, Page, Topic
from hullkit.report.table import Row, Table, named
from hullkit.report.topics.resistance import report_speeds
from hullkit.units import KNOT

if TYPE_CHECKING:
    from matplotlib.figure import Figure


_PROPELLER = "diameter_m pitch_ratio blade_area_ratio blades"


def power_table(result: Power, reached: Row | None = None) -> Table:
    keys = "thrust_kN open_water_efficiency delivered_power_kW brake_power_kW rpm service_power_kW"
    factors = "wake thrust_deduction in_range" if result.propeller else "in_range"
    rows = [
        named(result.resistance, "speed_kn total_kN effective_power_kW", i)
        | named(result, keys, i)
        | named(result.resistance, factors, i)
        for i in range(len(result.speed))
    ]
    summary = {"resistance_method": result.resistance.method} | named(result, "design_speed_kn")
    summary |= {"mcr_needed_per_engine_kW": result.mcr / 1000, "engine": result.engine}
    if result.propeller:
        summary |= {f"propeller_{key}": value for key, value in named(result.propeller, _PROPELLER).items()}
        summary |= named(result, "bollard_pull_kN bollard_rpm bollard_mcr_kW")
    return Table(rows, summary | (reached or {}), result.warnings)


def propeller_table(choice: PropellerChoice) -> Table:
    """The choice, and its open-water diagram."""
    test = choice.propeller.open_water(np.linspace(0, choice.propeller.zero_thrust, 15))
    rows = [named(test, "advance_ratio kt kq efficiency", i) for i in range(len(test.kt))]
    summary = named(choice.propeller, _PROPELLER) | named(choice, "rpm efficiency thrust_kN power_kW")
    return Table(rows, summary, choice.warnings)


def power_plot(result: Power) -> Figure:
    """Power over speed, and beside it the propeller's open-water diagram."""
    figure, axes = panels(2 if result.propeller else 1)
    curves = {
        "in service": result.service_power,
        "brake, calm water": result.brake_power,
        "effective": result.resistance.effective_power,
    }
    for name, values in curves.items():
        axes[0].plot(result.speed / KNOT, values / 1000, ".-", label=name)
    axes[0].axvline(result.design_speed / KNOT, color="grey", linestyle=":", label="design speed")
    axes[0].set(xlabel="speed, kn", ylabel="power, kW", ylim=(0, None))
    if screw := result.propeller:
        test = screw.open_water()
        for name, values in {"KT": test.kt, "10 KQ": 10 * test.kq, "efficiency": test.efficiency}.items():
            axes[1].plot(test.advance_ratio, values, label=name)
        axes[1].set(xlabel="advance ratio J", xlim=(0, None), ylim=(0, None))
        axes[1].set_title(
            f"B{screw.blades}-{100 * screw.blade_area_ratio:.0f}, D {screw.diameter:.2f} m, "
            f"P/D {screw.pitch_ratio:.3f}",
            fontsize=10,
        )
    for panel in axes:
        panel.legend(fontsize=8)
    return figure


def _section(page: Page) -> Iterator[Block]:
    if page.vessel.propulsion is None:
        raise MissingInput("add a [propulsion] table to a vessel file, with max_diameter_m or overall_efficiency")
    result = page.vessel.power(report_speeds(page))
    yield page.plot(power_plot(result), "Power for all shafts. In service it includes the sea margin.")
    yield page.table(power_table(result), "power")


TOPIC = Topic(
    "Power",
    _section,
    (
        "A propeller is of the Wageningen B-series, with at least Keller's blade area. The MCR includes the sea "
        "and engine margins.",
    ),
    terms=("Power and propeller",),
)
