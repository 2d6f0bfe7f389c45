"""GM, GZ and the girder's loads as a crest passes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from hullkit._arrays import Array
from hullkit.drawing.figures import panels, plain
from hullkit.report.table import Row, Table, named
from hullkit.report.topics.strength import CALM_COLOUR, draw_limits, entries, label_loads, verdict_summary
from hullkit.report.topics.waves import wave_summary, wave_title
from hullkit.strength.envelope import WaveEnvelope

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _by_crest(result: WaveEnvelope) -> list[Row]:
    loaded = "max_hogging_kNm max_sagging_kNm max_shear_kN" + " max_stress_MPa" * bool(result.loads[0].max_stress)
    return [
        {"crest_m": crest} | named(loads, "draft_m trim_deg") | named(levers, "gm_m") | named(loads, loaded)
        for crest, levers, loads in zip(result.crest, result.levers, result.loads, strict=True)
    ]


def _range(key: str, calm: Array, values: Array) -> dict[str, Array]:
    return {f"calm_{key}": calm, f"min_{key}": values.min(axis=0), f"max_{key}": values.max(axis=0)}


def _as_rows(columns: dict[str, Array]) -> list[Row]:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _by_heel(result: WaveEnvelope) -> list[Row]:
    return _as_rows({"heel_deg": result.heel} | _range("gz_m", result.calm_levers.gz, result.gz))


def _by_x(result: WaveEnvelope) -> list[Row]:
    shear = _range("shear_kN", result.calm_loads.shear / 1000, result.shear / 1000)
    return _as_rows(
        {"x_m": result.x} | shear | _range("moment_kNm", result.calm_loads.moment / 1000, result.moment / 1000)
    )


ROWS = {"crest": _by_crest, "heel": _by_heel, "x": _by_x}


def envelope_table(result: WaveEnvelope, by: str = "crest") -> Table:
    summary = named(result.calm_loads, "mass_t") | wave_summary(result.wave)
    del summary["crest_m"]
    summary["calm_gm_m"] = result.calm_levers.gm
    for name, i in (("min_gm", result.gm.argmin()), ("max_gm", result.gm.argmax())):
        summary |= {f"{name}_m": result.gm[i], f"{name}_crest_m": result.crest[i]}
    for name, unit in (("max_hogging", "kNm"), ("max_sagging", "kNm"), ("max_shear", "kN")):
        i = np.argmax([abs(getattr(loads, name)) for loads in result.loads])
        summary |= named(result.loads[i], f"{name}_{unit} {name}_x_m") | {f"{name}_crest_m": result.crest[i]}
    summary |= verdict_summary(result.criteria, result.wave)
    return Table(ROWS[by](result), summary, result.warnings, failed=result.passed is False)


def _band(panel: Any, along: Array, calm: Array, values: Array) -> None:
    order = np.argsort(along)
    low, high = values.min(axis=0)[order], values.max(axis=0)[order]
    panel.fill_between(along[order], low, high, facecolor="#2471a340", edgecolor="#2471a3", label="on the wave")
    panel.plot(along[order], calm[order], color=CALM_COLOUR, linewidth=1, label="still water")


def envelope_plot(result: WaveEnvelope, name: str = "") -> Figure:
    figure, (gm, gz, shear, moment) = panels(2, 2, height=6.0)
    order = np.argsort(result.crest)
    gm.plot(result.crest[order], result.gm[order], ".-", color="#2471a3")
    gm.axhline(result.calm_levers.gm, color=CALM_COLOUR, linewidth=1)
    gm.set(xlabel="x of the crest, m", ylabel="GM, m")
    _band(gz, result.heel, result.calm_levers.gz, result.gz)
    gz.axhline(0, color="black", linewidth=0.8)
    gz.set(xlabel="heel to starboard, deg", ylabel="GZ, m")
    _band(shear, result.x, result.calm_loads.shear / 1000, result.shear / 1000)
    _band(moment, result.x, result.calm_loads.moment / 1000, result.moment / 1000)
    draw_limits(result.loads[0], shear, moment)
    label_loads(shear, moment)
    shear.set(xlabel="x, m")
    figure.legend(*entries(shear, moment), loc="outside lower center", ncols=3, fontsize=8, frameon=False)
    title = [plain(name), f"{result.calm_loads.mass / 1000:.6g} t", wave_title(result.wave, crest=False)]
    figure.suptitle(", ".join(filter(None, title)))
    return figure
