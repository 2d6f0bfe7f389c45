"""Plots of resistance, power and manoeuvring."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from hullkit.drawing.figures import panels
from hullkit.units import KNOT

if TYPE_CHECKING:  # commands import this module whether or not they plot
    from matplotlib.figure import Figure

    from hullkit.manoeuvring.trials import Trials
    from hullkit.propulsion.power import Power
    from hullkit.resistance.model_test import ProhaskaFit
    from hullkit.resistance.result import Resistance


def resistance_plot(results: Sequence[Resistance]) -> Figure:
    """One result shows its components; several are compared by their totals."""
    figure, (force, power) = panels(2)
    for result in results:
        style = {"color": "black"} if len(results) == 1 else {}
        force.plot(result.speed / KNOT, result.total / 1000, ".-", label=f"total, {result.method}", **style)
        power.plot(result.speed / KNOT, result.effective_power / 1000, ".-", **style)
    for name, values in results[0].components.items() if len(results) == 1 else ():
        force.plot(results[0].speed / KNOT, values / 1000, linewidth=1, label=name)
    force.set(xlabel="speed, kn", ylabel="resistance, kN")
    power.set(xlabel="speed, kn", ylabel="effective power, kW", ylim=(0, None))
    force.legend(fontsize=8)
    return figure


def prohaska_plot(fits: Sequence[ProhaskaFit]) -> Figure:
    figure, axes = panels(len(fits), height=3.4)
    for panel, fit in zip(axes, fits, strict=True):
        ends = np.array([0, 1.05 * fit.x.max()])
        panel.plot(fit.x, fit.y, "o", ends, 1 + fit.k + fit.slope * ends, "k-", markersize=4, linewidth=1)
        panel.set(xlabel=f"Fn^{fit.exponent:g} / CF", xlim=ends)
        panel.set_title(f"k = {fit.k:.3f}, R² = {fit.r_squared:.3f}", fontsize=10)
    axes[0].set_ylabel("CT / CF")
    return figure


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


def trials_plot(result: Trials) -> Figure:
    figure, (tracks, speeds, ten, twenty) = panels(2, 2, 6.4)
    length = result.model.length
    for turn, side in zip(result.turns, ("starboard", "port"), strict=True):
        tracks.plot(turn.track.y / length, turn.track.x / length, label=f"{abs(turn.rudder):g}° to {side}")
        speeds.plot(turn.track.time, turn.track.speed / KNOT)
    tracks.set(xlabel="transfer / L", ylabel="advance / L", title="Turning circles")
    tracks.set_aspect("equal", "datalim")
    tracks.legend(fontsize=8, loc="lower center", ncols=2)
    speeds.set(xlabel="time, s", ylabel="speed, kn", title="Speed in the turn", ylim=(0, None))
    for panel, (trial, _) in ((ten, result.zigzags_10), (twenty, result.zigzags_20)):
        panel.plot(trial.track.time, trial.track.heading, label="heading")
        panel.plot(trial.track.time, trial.track.rudder, color="grey", linewidth=1, label="rudder")
        panel.set(xlabel="time, s", ylabel="deg to starboard", title=f"{trial.rudder:g}/{trial.rudder:g} zig-zag")
        panel.legend(fontsize=8)
    return figure
