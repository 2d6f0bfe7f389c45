"""The plot of a design sweep."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from hullkit.drawing.figures import panels, plain
from hullkit.units import US, split_key

if TYPE_CHECKING:  # commands import this module whether or not they plot
    from matplotlib.figure import Figure

_NAMES = {
    "displacement_t": "displacement",
    "draft_m": "draft",
    "stability_margin_pct": "stability margin",
    "total_kN": "resistance",
    "brake_power_kW": "brake power",
    "power_margin_pct": "power margin",
    "max_moment_kNm": "bending moment",
    "strength_margin_pct": "strength margin",
    "damage_margin_pct": "damage margin",
    "subdivision_margin_pct": "subdivision margin",
}
_SHOWN = {key: f"{name}, {split_key(key)[2]}" for metric, name in _NAMES.items() for key in (metric, US.key(metric)[0])}


def sweep_plot(rows: Sequence[Mapping[str, Any]], varied: Sequence[str]) -> Figure:
    """Results against the first varied number, a line for each combination of the others, coloured by the second."""
    shown = [key for key in _SHOWN if any(row.get(key) is not None for row in rows)]
    shown = shown or [key for key in ("draft_m", "draft_ft") if key in rows[0]]
    figure, axes = panels(min(len(shown), 2), (len(shown) + 1) // 2, 3.1 * ((len(shown) + 1) // 2))
    families: dict[tuple[float, ...], list[Mapping[str, Any]]] = {}
    for row in rows:
        families.setdefault(tuple(row[key] for key in varied[1:]), []).append(row)
    joined = list(families.values()) if len(families) <= 60 else []
    for panel, key in zip(axes, shown, strict=False):
        for family in joined:
            points = sorted((row[varied[0]], row[key]) for row in family if row[key] is not None)
            panel.plot([x for x, _ in points], [y for _, y in points], color="#b0b0b0", linewidth=0.8, zorder=1)
        good = [row for row in rows if row[key] is not None]
        dots = panel.scatter(
            [row[varied[0]] for row in good],
            [row[key] for row in good],
            16,
            [row[varied[1]] for row in good] if varied[1:] else "C0",
        )
        if key.endswith("_margin_pct"):
            panel.axhline(0, color="#b3141c", linewidth=0.9)
        panel.set(xlabel=plain(varied[0]), ylabel=_SHOWN[key])
        panel.ticklabel_format(useOffset=False)
    for panel in axes[len(shown) :]:
        panel.set_visible(False)
    if varied[1:]:
        figure.colorbar(dots, ax=axes, label=plain(varied[1]), shrink=0.8)
    return figure
