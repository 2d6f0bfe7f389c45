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
# z/T: the tables' own waterlines, and more where the forefoot and the counter turn
_LEVELS = np.unique(np.r_[2, 5, 10, 15, 30, 50, 0:200:20, 200:240:20, 240:440:10, 440:601:20]) / 400


def _table(name: str) -> tuple[Array, Array, Array]:
    """Station numbers, z/T, and half-breadths over B/2 with a row for each station."""
    path = f"offsets/marad/{name}.csv"
    stations = list(records(path)[0])[1:]
    return np.array(stations, float), np.array(column(path, "z_over_T")), np.array([column(path, s) for s in stations])


def _agreed(stations: Array, y: Array, profile: Array) -> Array:
    """Where each tabulated waterline ends. The profiles were read off small drawings: where one disagrees with the
    offsets, the offsets win, and the profile is eased into the change.
    """
    first = np.argmax(~np.isnan(y), axis=0)
    low, high = np.where(first > 0, stations[first - 1], -np.inf), stations[first] - 0.02
    ends = np.clip(profile, low, high)
    for _ in range(2):
        ends[1:-1] = np.clip((ends[:-2] + 2 * ends[1:-1] + ends[2:]) / 4, low[1:-1], high[1:-1])
    return ends


def _half_body(stations: Array, z: Array, y: Array, ends: Array, at: Array) -> Array:
    """Half-breadths at the stations `at` and on `_LEVELS`, each waterline closing on the profile.

    Beyond the profile a waterline goes on in a straight line to negative half-breadths, as the loft expects.
    """
    fine = np.linspace(0, z[-1], 3001)
    profile, columns = fair(z, ends, fine), np.full((len(stations), len(_LEVELS)), np.nan)
    for i, row in enumerate(y):
        known = ~np.isnan(row)
        heights, values = z[known], row[known]
        if not known[0]:  # the station rises from the profile
            heights, values = np.r_[fine[(profile >= stations[i]) & (fine < heights[0])][-1], heights], np.r_[0, values]
        columns[i] = np.where(heights[0] <= _LEVELS, fair(heights, values, _LEVELS), np.nan)
    lines = []
    for end, offsets in zip(fair(z, ends, _LEVELS), columns.T, strict=True):
        used = (offsets > 0) & (stations > end + 0.01)
        knots, values = np.r_[end, stations[used]], np.r_[0, offsets[used]]
        lines.append(np.where(at >= end, fair(knots, values, at), (at - end) * values[1] / (knots[1] - end)))
    return np.array(lines).T


@cache
def _entrance() -> tuple[Array, Array]:
    stations, z, y = _table("entrance")
    stem = fair(np.array(column(_STEM, "z_m")) / _DRAFT, np.array(column(_STEM, "aft_of_fp_m")), z) * 6 / _ENTRANCE
    ends = np.where(z < 0.4, _agreed(stations, y, stem), stem)
    at = np.unique(np.r_[np.linspace(stem.min(), 0, 7), 0.04, 0.1, 0.17, 0.33, 0.42, 0.62, 0.75, 0.87, stations])
    return at / 6, _half_body(stations, z, y, ends, at)


@cache
def _run() -> tuple[Array, Array]:
    stations, z, y = _table("run")
    short, long = (np.array(column(_STERN, f"fwd_of_ap_m_LR_over_B_{ratio}")) for ratio in (1.6, 3.2))
    profile = short + (long - short) * (_RUN_OVER_BEAM - 1.6) / 1.6
    stern = fair(np.array(column(_STERN, "z_m")) / _DRAFT, profile, z) * 12 / _RUN
    transom = _TRANSOM * 12 / _RUN
    # The tables run on past the transom, which cuts them off.
    ends = np.where(z > 1, stations[0] - 0.05, np.where(z == 1, transom, _agreed(stations, y, stern)))
    at = np.r_[transom, np.arange(-0.625, 1.5, 0.125), stations[stations >= 1.5]]
    return at / 12, _half_body(stations, z, y, ends, at)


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
    (aft_of_fp, bow), (fwd_of_ap, stern) = _entrance(), _run()
    x = np.r_[fwd_of_ap * run, lpp - aft_of_fp[::-1] * entrance]
    z, y = _LEVELS * draft, np.vstack([stern, bow[::-1]]) * beam / 2
    if depth > z[-1] * (1 + 1e-9):  # the tables stop at 1.5 T: the sides go straight up from there
        z, y = np.r_[z, depth], np.column_stack([y, y[:, -1]])
    mesh = loft_surface(x, z, y, np.full(len(x), depth), resolution)

    notes = out_of_range("the MARAD series", ("L/B", lpp / beam, 4.5, 6.5), ("B/T", beam / draft, 3.0, 4.75))
    if abs(run / beam - _RUN_OVER_BEAM) > 0.06:
        notes.append(
            f"the MARAD stern is tabulated for a run of {_RUN_OVER_BEAM} B and is stretched to {run / beam:.2f} B "
            "here; "
            "the series' own stern for this hull differs aft of station 4"
        )
    name = f"MARAD {model.upper()}" if model else f"MARAD CB {cb:g}"
    return Hull(*mesh, name=name, perpendiculars=(0.0, lpp), design_draft=draft, warnings=tuple(notes))
