"""Plots of the results that no command draws by themselves."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from hullkit.drawing.figures import panels, plain
from hullkit.drawing.sheet import LinesPlan, figure_of
from hullkit.geometry.hull import Hull
from hullkit.manoeuvring.trials import Track
from hullkit.propulsion.b_series import OpenWater
from hullkit.report.table import Table, label
from hullkit.report.topics import hydrostatics as topic
from hullkit.statics.condition import Condition
from hullkit.statics.drafts import HydrostaticCurves
from hullkit.statics.equilibrium import Equilibrium
from hullkit.statics.hydrostatics import Hydrostatics
from hullkit.statics.tanks import Tank
from hullkit.structure.scantlings import Scantlings
from hullkit.vessel import Vessel, design_waterline, hull_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SHEET_PIXELS = 1600


def columns(table_of: Callable[[Any], Table], across: str, keys: str) -> Callable[[Any], Figure]:
    """A plot of some of a table's columns, which share a unit, against another."""

    def plot(result: Any) -> Figure:
        rows, (figure, (panel,)) = table_of(result).rows, panels()
        for key in keys.split():
            panel.plot([row[across] for row in rows], [row[key] for row in rows], label=label(key)[0])
        names = " and ".join(label(key)[0] for key in keys.split())
        panel.set(xlabel=", ".join(label(across)), ylabel=f"{names}, {label(keys.split()[0])[1]}")
        panel.legend(fontsize=8)
        return figure

    return plot


def hull(result: Hull) -> Figure:
    from hullkit.drawing.picture import flat_picture

    return flat_picture(result, result.design_draft)


def vessel(result: Vessel) -> Figure:
    from hullkit.drawing.picture import flat_picture

    return flat_picture(hull_of(result), design_waterline(result))


def lines_plan(plan: LinesPlan) -> Figure:
    figure = figure_of(plan)
    figure.set_dpi(_SHEET_PIXELS / figure.get_figwidth())
    return figure


def _centres(state: Hydrostatics, more: dict[str, tuple[float, float]]) -> Figure:
    """B, F and M from the side, with the waterline."""
    figure, (panel,) = panels(height=3.4)
    panel.axhline(state.draft, color="#4a90c2", label=f"draft amidships, {state.draft:.3f} m")
    panel.axhline(0, color="black", linewidth=0.8)
    centres = {"B": (state.lcb, state.kb), "M": (state.lcb, state.kmt)} if state.volume else {}
    for name, (x, z) in (centres | more).items():
        panel.plot(x, z, "o", label=f"{name} at x {x:.3f}, z {z:.3f} m")
        panel.annotate(name, (x, z), xytext=(6, 4), textcoords="offset points")
    if state.lwl:
        panel.set_xlim(state.lcb - state.lwl / 2, state.lcb + state.lwl / 2)
    panel.margins(y=0.12)
    panel.set(xlabel="x, m", ylabel="z, m", title=f"{state.displacement / 1000:.6g} t")
    figure.legend(loc="outside right center", fontsize=8)
    return figure


def hydrostatics(state: Hydrostatics) -> Figure:
    return _centres(state, {})


def hydrostatic_curves(curves: HydrostaticCurves) -> Figure:
    return topic.hydrostatic_curves(sorted(curves, key=lambda state: state.draft))


def equilibrium(rest: Equilibrium) -> Figure:
    figure = _centres(rest.hydrostatics, {"G": rest.cog[::2]})
    figure.axes[0].set_title(f"{rest.mass / 1000:.6g} t, GM {rest.gmt:.3f} m after any free surfaces")
    return figure


def _masses(items: Any, title: str) -> Figure:
    heaviest = sorted(items, key=lambda item: abs(item.mass))[-30:]
    figure, (panel,) = panels(height=1.4 + 0.24 * len(heaviest))
    bars = panel.barh(range(len(heaviest)), [item.mass / 1000 for item in heaviest])
    panel.bar_label(bars, fmt="%.6g", fontsize=8, padding=3)
    panel.set_yticks(range(len(heaviest)), [plain(item.name[:40]) for item in heaviest])
    panel.margins(x=0.1)
    panel.set(xlabel="mass, t", title=plain(title) + (": the heaviest items" if len(heaviest) < len(items) else ""))
    return figure


def condition(load: Condition) -> Figure:
    return _masses(load.items, load.name)


def scantlings(result: Scantlings) -> Figure:
    return _masses(result.weights, "Structure")


def tank(result: Tank) -> Figure:
    figure, (volume, moment) = panels(2)
    liquids = result.sounding_table(steps=40)
    soundings = [liquid.sounding for liquid in liquids]
    volume.plot([liquid.volume for liquid in liquids], soundings)
    moment.plot([liquid.free_surface_moment / 1000 for liquid in liquids[1:-1]], soundings[1:-1])
    volume.set(xlabel="volume, m³", ylabel="sounding, m", title=plain(result.name))
    moment.set(xlabel="free-surface moment, t m", xlim=(0, 1.1 * moment.get_xlim()[1]), ylim=volume.get_ylim())
    return figure


def open_water(test: OpenWater) -> Figure:
    figure, (panel,) = panels()
    for name, values in {"KT": test.kt, "10 KQ": 10 * test.kq, "efficiency": test.efficiency}.items():
        panel.plot(test.advance_ratio, values, ".-", label=name, markersize=3)
    panel.set(xlabel="advance ratio J")
    panel.legend(fontsize=8)
    return figure


def track(result: Track) -> Figure:
    figure, (panel,) = panels(height=4.6)
    panel.plot(result.y, result.x)
    panel.set(xlabel="transfer, m", ylabel="advance, m")
    panel.set_aspect("equal", "datalim")
    return figure
