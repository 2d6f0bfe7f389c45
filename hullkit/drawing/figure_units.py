"""Showing a plot that was drawn in metric units in other ones. An axis says its unit in its label: "GZ, m"."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import AutoLocator, FuncFormatter

from hullkit.units import UnitSystem

_PLAIN_POWERS, _RAISED_POWERS = str.maketrans("²³⁴", "234"), str.maketrans("234", "²³⁴")


class _ConvertedTicks(AutoLocator):
    """At values that are round after they are multiplied by `factor`."""

    def __init__(self, factor: float) -> None:
        super().__init__()
        self.factor = factor

    def tick_values(self, vmin: float, vmax: float) -> Any:
        return np.asarray(super().tick_values(vmin * self.factor, vmax * self.factor)) / self.factor


def _convert_axis(axis: Any, system: UnitSystem) -> None:
    name, comma, printed = axis.get_label_text().rpartition(", ")
    unit, factor = system.unit(printed.translate(_PLAIN_POWERS))
    if not comma or factor == 1:
        return
    axis.set_label_text(f"{name}, {unit.translate(_RAISED_POWERS)}")
    ticks = _ConvertedTicks(factor)
    if axis.axis_name == "x" and axis.axes.get_position().width < 0.4:
        ticks.set_params(nbins=3)  # the numbers are longer, and a narrow panel has no room for more
    axis.set_major_locator(ticks)
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{round(value * factor, 9) + 0.0:.10g}"))


def convert_figure(figure: Figure, system: UnitSystem) -> None:
    """Change the scales, and the figures in titles, legends and notes."""
    texts, legends = [*figure.texts], [*figure.legends]
    for panel in figure.axes:
        _convert_axis(panel.xaxis, system)
        _convert_axis(panel.yaxis, system)
        texts += [panel.title, *panel.texts]
        legends += filter(None, [panel.get_legend()])
    for text in [*texts, *(text for legend in legends for text in legend.get_texts())]:
        text.set_text(system.text(text.get_text()))
