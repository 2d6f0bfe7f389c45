"""The MARAD series of full-form ships (Roseman 1987, as tabulated by Usic 2023)."""

from functools import lru_cache, partial

import numpy as np

from hullkit._arrays import Array
from hullkit._data import column, records
from hullkit.errors import HullkitError, between, out_of_range, positive, unknown
from hullkit.forms.deck import Deck
from hullkit.geometry.build import bodies_of
from hullkit.geometry.hull import Hull
from hullkit.geometry.offsets import DEFAULT_RESOLUTION, OffsetTable
from hullkit.geometry.origin import Origin, with_origin
from hullkit.geometry.surface.curves import fair_values
from hullkit.geometry.surface.from_table import table_nets
from hullkit.geometry.surface.net import Net, cut_down, tessellate, with_strake
from hullkit.geometry.surface.smoothing import smoothed_table
from hullkit.water import SEA, Water

_MODELS = "offsets/marad/models.csv"
_STEM, _STERN = "offsets/marad/stem_profile_m.csv", "offsets/marad/stern_profile_m.csv"
# The ship for which the profiles are given in metres, and the run for which the aft stations are tabulated.
_DRAFT, _ENTRANCE, _RUN, _TRANSOM, _RUN_OVER_BEAM = 12.903, 42.48, 100.42, -6.19, 2.57
_MIDDLE, _BEAM = 97.1, 38.71
_MISPRINT = 0.02 * _BEAM  # metres on that ship: how far a cell that is out of line with its neighbours may be moved


def _table(name: str) -> tuple[Array, Array, Array]:
    """Station numbers, z/T, and half-breadths over B/2 with a row for each station."""
    path = f"offsets/marad/{name}.csv"
    stations = list(records(path)[0])[1:]
    return np.array(stations, float), np.array(column(path, "z_over_T")), np.array([column(path, s) for s in stations])


def _drawn(heights: list[float], profile: Array, z: Array) -> Array:
    """A profile at the waterlines z/T. It was read off a small drawing, and disagrees with the offsets where it is
    shallow: near the keel, and on the counter. There the loft finds it from the offsets.
    """
    x = fair_values(np.array(heights), profile, z * _DRAFT)
    return np.where((z < 0.2) | ((z > 0.72) & (np.gradient(x, z * _DRAFT) < -0.45) & (z < 1)), np.nan, x)


def _entrance() -> tuple[Array, Array, Array]:
    """The stations from aft, their half-breadths over B/2, and the stem; all lengths are from the FP, in metres."""
    stations, z, y = _table("entrance")
    stem = _drawn(column(_STEM, "z_m"), np.array(column(_STEM, "aft_of_fp_m")), z)
    flare = np.maximum(z - 1, 0) ** 2  # above the water it is a parabola, within the 0.1 m to which it was read
    stem = np.where(z > 1, stem[-1] * flare / flare[-1], stem)
    return -stations[::-1] * _ENTRANCE / 6, y[::-1], -stem


def _run() -> tuple[Array, Array, Array]:
    """The same for the run, from the AP. The tables run on past the transom, which cuts them off."""
    stations, z, y = _table("run")
    short, long = (np.array(column(_STERN, f"fwd_of_ap_m_LR_over_B_{ratio}")) for ratio in (1.6, 3.2))
    profile = short + (long - short) * (_RUN_OVER_BEAM - 1.6) / 1.6
    x, stern = stations * _RUN / 12, np.where(z < 1, _drawn(column(_STERN, "z_m"), profile, z), _TRANSOM)
    # As printed, the flat of bottom doubles between stations 11 and 12. It is drawn on fairly from station 8 instead.
    kept, jump = (stations >= 1.5) & ((stations <= 8) | (stations == 12)), (stations > 8) & (stations < 12)
    y[jump, 0] = fair_values(np.r_[x[kept], _RUN + _MIDDLE], np.r_[y[kept, 0], y[-1, 0]], x[jump])
    transom, inside = np.full(len(z), np.nan), np.flatnonzero(x > _TRANSOM)[:2]
    # The design waterline has no offset abaft the transom. It is closing as a parabola does.
    transom[z == 1] = np.sqrt(np.polyval(np.polyfit(x[inside], y[inside, z == 1] ** 2, 1), _TRANSOM))
    transom[z > 1] = [fair_values(x, waterline, np.array([_TRANSOM]))[0] for waterline in y.T[z > 1]]
    return np.r_[_TRANSOM, x[x > _TRANSOM]], np.vstack([transom, y[x > _TRANSOM]]), stern


def _offsets() -> OffsetTable:
    """The table of the ship for which the profiles are given."""
    (bow_x, bow, stem), (run_x, run, stern), z = _entrance(), _run(), _table("run")[1] * _DRAFT
    fp = _RUN + _MIDDLE + _ENTRANCE
    x, y = np.r_[run_x, fp + bow_x], np.vstack([run, bow]) * _BEAM / 2
    table = OffsetTable(stations=x, waterlines=z, half_breadths=y, stern=stern, stem=fp + stem)
    return smoothed_table(table, _MISPRINT)[0]


@lru_cache(maxsize=4)
def _net(resolution: int) -> Net:
    """That ship's net, of which every other is a stretched copy."""
    return table_nets(_offsets(), resolution, False).nets[0]


def _stretched(net: Net, parts: list[float], beam: float, draft: float) -> Net:
    """The net with other lengths of run, middle body and entrance."""
    old, new = (
        np.cumsum([-run, run, run, middle, entrance, entrance])
        for run, middle, entrance in ((_RUN, _MIDDLE, _ENTRANCE), parts)
    )
    points, nodes = (
        np.dstack([np.interp(grid[..., 0], old, new), grid[..., 1:] * [beam / _BEAM, draft / _DRAFT]])
        for grid in (net.points, net.nodes)
    )
    return net._replace(points=points, nodes=nodes)


def _decked(net: Net, deck: Deck) -> Net:
    """The net cut off at the deck's edge; or, since the tables stop at 1.5 T, with its sides carried straight up."""
    top = net.points[0, -1, 2]
    heights = deck.edge(net.points[:, -1, 0])
    heights[np.abs(heights - top) < 1e-6 * top] = top
    if (heights < top).any():
        net = cut_down(net, np.minimum(heights, top))
    if (heights > top).any():
        net = with_strake(net, np.column_stack([net.points[:, -1, :2], heights])[:, None])
    return with_strake(net, deck.beams(net.points[:, -1])) if deck.camber else net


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
    sheer_aft: float = 0.0,
    sheer_fwd: float = 0.0,
    camber: float = 0.0,
    water: Water = SEA,
    resolution: int = DEFAULT_RESOLUTION,
) -> Hull:
    """A MARAD hull. Give one of: `model` (A to P) and `lpp`; `lpp`, `beam`, `draft` and `cb`; or `displacement` (kg),
    `cb`, `length_over_beam` and `beam_over_draft`. The depth is 1.5 times the draft unless given.
    The deck at side rises by `sheer_aft` and `sheer_fwd` at the perpendiculars, and by `camber` across the beam.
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
    between(4, 2000, resolution=resolution)
    depth = depth or 1.5 * draft
    if depth < draft:
        raise HullkitError(f"the depth ({depth:g} m) cannot be less than the draft ({draft:g} m)")

    entrance, run = _fraction("LE_over_L", cb) * lpp, _fraction("LR_over_L", cb) * lpp
    deck = Deck((0, lpp), beam, depth, sheer_aft, sheer_fwd, camber)
    net = _stretched(_net(resolution), [run, lpp - run - entrance, entrance], beam, draft)
    net = _decked(net, deck)
    edge = net.points[:, net.line_seams[-2] if camber else -1]

    notes = out_of_range("the MARAD series", ("L/B", lpp / beam, 4.5, 6.5), ("B/T", beam / draft, 3.0, 4.75))
    if abs(run / beam - _RUN_OVER_BEAM) > 0.06:
        notes.append(
            f"the MARAD stern is tabulated for a run of {_RUN_OVER_BEAM} B and is stretched to {run / beam:.2f} B "
            "here; "
            "the series' own stern for this hull differs aft of station 4"
        )
    name = f"MARAD {model.upper()}" if model else f"MARAD CB {cb:g}"
    hull = Hull(*tessellate(net), name=name, perpendiculars=(0.0, lpp), design_draft=draft, warnings=tuple(notes))
    return with_origin(hull, Origin(bodies=partial(bodies_of, [net]), crown=deck.crown(edge)))
