"""The MARAD series of full-form ships (Roseman 1987, as tabulated by Usic 2023)."""

from functools import cache

import numpy as np

from hullkit._arrays import Array
from hullkit._data import column, records
from hullkit.errors import HullkitError, between, out_of_range, positive, unknown
from hullkit.geometry.hull import Hull
from hullkit.geometry.loft import DEFAULT_RESOLUTION, fair, loft_surface
from hullkit.water import SEA, Water

_MODELS = "offsets/marad/models.csv"
_STEM, _STERN = "offsets/marad/stem_profile_m.csv", "offsets/marad/stern_profile_m.csv"
# The ship for which the profiles are given in metres, and the run for which the aft stations are tabulated.
_DRAFT, _ENTRANCE, _RUN, _TRANSOM, _RUN_OVER_BEAM = 12.903, 42.48, 100.42, -6.19, 2.57


def _table(name: str) -> tuple[Array, Array, Array]:
    """Station numbers, z/T, and half-breadths over B/2 with a row for each station."""
    path = f"offsets/marad/{name}.csv"
    stations = list(records(path)[0])[1:]
    return np.array(stations, float), np.array(column(path, "z_over_T")), np.array([column(path, s) for s in stations])


def _end_waterline(stations: Array, y: Array, end: float, at: Array) -> Array:
    """A waterline through its offsets to zero at `end`, and on in a straight line to negative half-breadths."""
    known = ~np.isnan(y)
    first = stations[known][0]
    earlier = stations[stations < first]
    # The profiles were read off small drawings. Where they disagree with the offsets, the offsets win.
    end = float(np.clip(end, earlier[-1] if len(earlier) else -np.inf, first - 0.05))
    inside = fair(np.r_[end, stations[known]], np.r_[0, y[known]], at)
    return np.where(at >= end, inside, (at - end) * y[known][0] / (first - end))


@cache
def _entrance() -> tuple[Array, Array, Array]:
    stations, z, y = _table("entrance")
    stem = fair(np.array(column(_STEM, "z_m")) / _DRAFT, np.array(column(_STEM, "aft_of_fp_m")), z) * 6 / _ENTRANCE
    at = np.r_[np.linspace(stem.min(), 0, 9), 0.04, 0.1, 0.17, stations]
    lines = [_end_waterline(stations, y[:, j], stem[j], at) for j in range(len(z))]
    return at / 6, z, np.array(lines).T


@cache
def _run() -> tuple[Array, Array]:
    stations, z, y = _table("run")
    short, long = (np.array(column(_STERN, f"fwd_of_ap_m_LR_over_B_{ratio}")) for ratio in (1.6, 3.2))
    profile = short + (long - short) * (_RUN_OVER_BEAM - 1.6) / 1.6
    stern = fair(np.array(column(_STERN, "z_m")) / _DRAFT, profile, z) * 12 / _RUN
    transom = _TRANSOM * 12 / _RUN
    at = np.r_[transom, np.arange(-0.5, 1.5, 0.125), stations[stations >= 1.5]]
    lines = [
        fair(stations, y[:, j], at) if y[0, j] > 0 else _end_waterline(stations, y[:, j], stern[j], at)
        for j in range(len(z))
    ]
    return at / 12, np.array(lines).T


def _fraction(name: str, cb: float) -> float:
    blocks, first = np.unique(column(_MODELS, "CB"), return_index=True)
    return float(np.interp(cb, blocks, np.array(column(_MODELS, name))[first]))


def marad(
    *,
    model: str | None = None,
    lpp: float | None = None,
    beam: float | None = None,
    draft: float | None = None,
    depth: float | None = None,
    cb: float | None = None,
    displacement: float | None = None,
    length_over_beam: float | None = None,
    beam_over_draft: float | None = None,
    water: Water = SEA,
    resolution: int = DEFAULT_RESOLUTION,
) -> Hull:
    """A MARAD hull. Give one of: `model` (A to P) and `lpp`; `lpp`, `beam`, `draft` and `cb`; or `displacement` (kg),
    `cb`, `length_over_beam` and `beam_over_draft`. The depth is 1.5 times the draft unless given.
    """
    sizes = {"lpp": lpp, "beam": beam, "draft": draft, "depth": depth, "cb": cb, "displacement": displacement}
    sizes |= {"length_over_beam": length_over_beam, "beam_over_draft": beam_over_draft}
    positive(**{name: value for name, value in sizes.items() if value is not None})
    if model is not None:
        rows = {row["model"]: row for row in records(_MODELS)}
        if model.upper() not in rows:
            raise unknown("MARAD model", model, rows)
        if cb or beam or draft or length_over_beam or beam_over_draft:
            raise HullkitError("a MARAD model letter fixes CB, L/B and B/T; give only its length or displacement")
        cb, length_over_beam, beam_over_draft = (float(rows[model.upper()][k]) for k in ("CB", "L_over_B", "B_over_T"))
    if (displacement and (lpp or beam or draft)) or (beam and length_over_beam) or (draft and beam_over_draft):
        raise HullkitError("the MARAD hull's size is given twice; give dimensions, or a displacement and ratios")
    if displacement and cb and length_over_beam and beam_over_draft:
        lpp = (displacement / water.density * length_over_beam**2 * beam_over_draft / cb) ** (1 / 3)
    beam = lpp / length_over_beam if lpp and length_over_beam else beam
    draft = beam / beam_over_draft if beam and beam_over_draft else draft
    if not (lpp and beam and draft and cb):
        raise HullkitError(
            "a MARAD hull needs a model letter and lpp; or lpp, beam, draft and cb; "
            "or displacement, cb, length_over_beam and beam_over_draft"
        )
    between(0.8, 0.875, cb=cb)
    depth = depth or 1.5 * draft
    if depth < draft:
        raise HullkitError(f"the depth ({depth:g} m) cannot be less than the draft ({draft:g} m)")

    entrance, run = _fraction("LE_over_L", cb) * lpp, _fraction("LR_over_L", cb) * lpp
    (aft_of_fp, levels, bow), (fwd_of_ap, stern) = _entrance(), _run()
    x = np.r_[fwd_of_ap * run, lpp - aft_of_fp[::-1] * entrance]
    z, y = levels * draft, np.vstack([stern, bow[::-1]]) * beam / 2
    if depth > z[-1] * (1 + 1e-9):  # the tables stop at 1.5 T: the sides go straight up from there
        z, y = np.r_[z, depth], np.column_stack([y, y[:, -1]])
    mesh = loft_surface(x, z, y, np.full(len(x), depth), resolution)

    notes = out_of_range("the MARAD series", ("L/B", lpp / beam, 4.5, 6.5), ("B/T", beam / draft, 3.0, 4.75))
    if abs(run / beam - _RUN_OVER_BEAM) > 0.06:
        notes.append(
            f"the MARAD stern is tabulated for a run of {_RUN_OVER_BEAM} B and is stretched to {run / beam:.2f} B here; "
            "the series' own stern for this hull differs aft of station 4"
        )
    name = f"MARAD {model.upper()}" if model else f"MARAD CB {cb:g}"
    return Hull(*mesh, name=name, perpendiculars=(0.0, lpp), design_draft=draft, warnings=tuple(notes))
