"""Shear force and bending moment along the ship."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from hullkit._arrays import Array
from hullkit.criteria.criterion import Criterion, verdict
from hullkit.drawing.figures import panels, plain
from hullkit.errors import MissingInput
from hullkit.report.page import Block, Heading, Page, Topic, Verdict
from hullkit.report.table import Row, Table, named
from hullkit.report.topics.conditions import file_stem
from hullkit.report.topics.criteria import criteria_rows, verdict_on
from hullkit.report.topics.waves import wave_summary, wave_title
from hullkit.statics.waves import Wave
from hullkit.strength.result import Strength
from hullkit.units import GRAVITY

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LIMIT_COLOUR, CALM_COLOUR = "#c0392b", "#777777"
_WEIGHT_COLOUR = "#b9770e"
_PEAKS = "max_hogging_kNm max_hogging_x_m max_sagging_kNm max_sagging_x_m max_shear_kN max_shear_x_m"
_SECTION = "max_stress_MPa max_stress_x_m deck_modulus_m3 keel_modulus_m3 inertia_m4"


def _signed_limits(result: Strength) -> dict[str, Array]:
    keys = {"shear": ("shear_limit_kN", 1), "hogging": ("hogging_limit_kNm", 1), "sagging": ("sagging_limit_kNm", -1)}
    return {
        key: sign * np.interp(result.x, result.trace.x, result.limits[kind]) / 1000
        for kind, (key, sign) in keys.items()
        if kind in result.limits
    }


def _rows(result: Strength) -> list[Row]:
    jumps = np.abs(result.shear_aft - result.shear) > 1e-8 * GRAVITY * result.mass
    columns = named(result, "x_m weight_t_per_m buoyancy_t_per_m shear_kN")
    if jumps.any():
        columns["shear_aft_kN"] = np.where(jumps, result.shear_aft / 1000, np.nan)
    columns |= named(result, "moment_kNm")
    if still := result.still_water:
        columns["wave_shear_kN"] = (result.shear - still.shear) / 1000
        columns["wave_moment_kNm"] = (result.moment - still.moment) / 1000
    if result.deck_stress is not None:
        columns |= named(result, "deck_stress_MPa keel_stress_MPa")
    columns |= _signed_limits(result)
    return [
        {key: None if np.isnan(value) else value for key, value in zip(columns, row, strict=True)}
        for row in zip(*columns.values(), strict=True)
    ]


def _used(row: Criterion) -> float | None:
    """What the ship takes of a limit, or what is needed of what she has, in per cent."""
    if row.missing or row.actual is None or row.required is None or row.required <= 0:
        return None
    return 100 * (row.actual / row.required if row.at_most else row.required / row.actual)


def verdict_summary(criteria: Sequence[Criterion], wave: Wave | None) -> Row:
    if not criteria:
        return {}
    summary: Row = {f"{row.name.replace('-', '_').replace(' ', '_')}_used_pct": _used(row) for row in criteria}
    notes = [f"{row.name} fails" for row in criteria if row.passed is False]
    notes += [f"{row.name} needs {row.missing}" for row in criteria if row.missing]
    if wave and not any(row.name.startswith("on-wave") for row in criteria):
        notes.append("only still water is judged")
    if unverified := dict.fromkeys(row.unverified for row in criteria if row.unverified):
        notes.append(f"unverified: {'; '.join(unverified)}")
    return summary | {"passed": verdict(criteria), "note": "; ".join(notes) or None}


def _summary(result: Strength) -> Row:
    summary = named(result, "mass_t draft_m draft_aft_m draft_fwd_m trim_deg") | wave_summary(result.wave)
    summary |= named(result, f"{_PEAKS} shear_closure_kN moment_closure_kNm neutral_axis_m")
    return summary | (named(result, _SECTION) if result.max_stress is not None else {})


def strength_table(result: Strength) -> Table:
    summary = _summary(result) | verdict_summary(result.criteria, result.wave)
    return Table(_rows(result), summary, result.warnings, failed=result.passed is False)


def limits_table(criteria: Sequence[Criterion], warnings: Sequence[str] = ()) -> Table:
    if not criteria:
        raise MissingInput("there is nothing to judge by; give --rules iacs, or limits under [strength]")
    passed = verdict(criteria)
    return Table(criteria_rows(criteria), {"passed": passed}, warnings, failed=passed is False)


def draw_limits(result: Strength, shear: Any, moment: Any) -> None:
    sides = {"shear": (shear, (1, -1)), "hogging": (moment, (1,)), "sagging": (moment, (-1,))}
    for kind, limit in result.limits.items():
        panel, signs = sides[kind]
        for sign in signs:
            panel.plot(result.trace.x, sign * limit / 1000, "--", color=LIMIT_COLOUR, linewidth=1, label="limit")


def label_loads(shear: Any, moment: Any) -> None:
    shear.set(ylabel="shear force, kN")
    moment.set(xlabel="x, m", ylabel="moment (hogging +), kN m")
    for panel in (shear, moment):
        panel.axhline(0, color="black", linewidth=0.8)
        panel.ticklabel_format(axis="y", style="plain", useOffset=False)
        panel.margins(y=0.15)


def entries(*axes: Any) -> tuple[list[Any], list[str]]:
    """For one legend of several panels, with each label once."""
    found = {text: line for panel in axes for line, text in zip(*panel.get_legend_handles_labels(), strict=True)}
    return list(found.values()), list(found)


def _mark(panel: Any, name: str, x: float | None, value: float, unit: str, curve: Array) -> None:
    if x is not None and abs(value) > 0.01 * np.ptp(curve):
        size = f"{value / 1000:.0f}" if abs(value) > 1e6 else f"{value / 1000:.4g}"
        panel.plot(
            x, value / 1000, "v" if value < 0 else "^", color="black", markersize=5, label=f"{name} {size} {unit}"
        )


def _draw_point_loads(panel: Any, result: Strength) -> None:
    """They have no mass per metre, so they stand above the curves, each as large as its share of the heaviest."""
    x, masses = result.trace.x[1:], np.abs(np.diff(result.trace.shear)) / GRAVITY
    points = (np.diff(result.trace.x) < 1e-9 * np.ptp(x)) & (masses > 1e-6 * result.mass)
    if points.any():
        sizes, label = 6 + 50 * masses[points] / masses[points].max(), f"points, to {masses[points].max() / 1000:.4g} t"
        top = np.full(points.sum(), 0.95)
        panel.scatter(
            x[points], top, s=sizes, c=_WEIGHT_COLOUR, marker="v", label=label, transform=panel.get_xaxis_transform()
        )
        panel.margins(y=0.15)


def strength_plot(result: Strength, name: str = "") -> Figure:
    figure, (load, shear, moment) = panels(rows=3, height=6.6, sharex=True)
    trace, still = result.trace, result.still_water
    load.fill_between(trace.x, trace.weight / 1000, color=_WEIGHT_COLOUR, alpha=0.35, linewidth=0)
    load.plot(trace.x, trace.weight / 1000, color=_WEIGHT_COLOUR, linewidth=1, label="weight")
    load.plot(trace.x, trace.buoyancy / 1000, color="#2471a3", label="buoyancy")
    _draw_point_loads(load, result)
    title = [plain(name), f"{result.mass / 1000:.6g} t", wave_title(result.wave)]
    load.set(ylabel="load, t/m", title=", ".join(filter(None, title)))
    for panel, key in ((shear, "shear"), (moment, "moment")):
        panel.plot(
            trace.x, getattr(trace, key) / 1000, color="#1b2229", label="on the wave" if still else "still water"
        )
        if still:
            values = getattr(still.trace, key) / 1000
            panel.plot(still.trace.x, values, color=CALM_COLOUR, linewidth=1, label="still water")
    draw_limits(result, shear, moment)
    _mark(shear, "shear", result.max_shear_x, result.max_shear, "kN", trace.shear)
    _mark(moment, "hog", result.max_hogging_x, result.max_hogging, "kN m", trace.moment)
    _mark(moment, "sag", result.max_sagging_x, result.max_sagging, "kN m", trace.moment)
    label_loads(shear, moment)
    figure.legend(*entries(load, shear, moment), loc="outside right center", fontsize=8)
    return figure


def _section(page: Page) -> Iterator[Block]:
    vessel = page.vessel
    given = [weight for load in vessel.conditions for weight in load.weights if weight.group != "icing"]
    placed = any(weight.extent or weight.spread == "hull" for weight in given)
    if not vessel.conditions or not (placed or vessel.girder):
        raise MissingInput("give the weights their extent_m, or add a [strength] table to the vessel file")
    earlier = len(page.verdicts)
    if vessel.girder:
        page.verdicts.append(Verdict("Strength", None, "it could not be worked out"))  # until it is
    results = {load.name: vessel.strength(load) for load in vessel.conditions}
    del page.verdicts[earlier:]
    yield Table([{"condition": name} | named(result, _PEAKS) for name, result in results.items()], title="Still water")
    for load, (name, result) in zip(vessel.conditions, results.items(), strict=True):
        yield Heading(name)
        yield page.plot(strength_plot(result, name), "Weight and buoyancy, shear force and bending moment.")
        page.table(strength_table(result), f"strength-{file_stem(page, load)}")
        yield Table([], named(result, "shear_closure_kN moment_closure_kNm neutral_axis_m " + _SECTION))
        if result.criteria:
            page.verdicts.append(verdict_on(f"Strength, {name}", result.passed, result.criteria))
            yield Table(criteria_rows(result.criteria))


TOPIC = Topic(
    "Longitudinal strength",
    _section,
    ("Shear force and bending moment are those of the upright ship in still water, with no pressure on her ends.",),
    terms=("Bending moment", "Shear force"),
    new_page=True,
)
