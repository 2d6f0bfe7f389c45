"""`auto` for a trimaran or a proa: each hull as a monohull, and Michell's interference between them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import once
from hullkit.geometry import booleans
from hullkit.geometry.hull import Hull, remembered
from hullkit.resistance import michell
from hullkit.resistance.bare import sheared, underwater
from hullkit.resistance.blend import blend, leader
from hullkit.resistance.measure import measure_particulars
from hullkit.resistance.method import Method, Tow
from hullkit.resistance.particulars import Particulars
from hullkit.resistance.result import Resistance

_NOT_OF_SHAPE = (
    "scale correlation_allowance form_factor stern_shape appendage_factor screws open_stern propeller_diameter "
    "blade_area_ratio pitch_ratio"
)


def can_be_split(tow: Tow) -> bool:
    """It is drawn, is no catamaran of like hulls, and has not been given a size in place of its own."""
    p = tow.particulars
    if p.hulls == 1 or (p.hulls == 2 and p.spacing) or tow.body is None:
        return False
    state = tow.body().state
    given, own = (
        (p.hulls, p.hulls * p.volume, p.hulls * (p.wetted_area or 0)),
        (state.hulls, state.volume, state.wetted_area),
    )
    return all(map(math.isclose, given, own))


@remembered
def _hulls(hull: Hull, draft: float, trim: float, gaps: tuple[float, ...]) -> list[tuple[Hull, Particulars]]:
    """Cut apart at the y of the `gaps`, with the water at z = 0. The largest comes first."""
    mesh = sheared(hull, draft, trim)
    low, high = mesh.bounds + np.array([[-mesh.size], [mesh.size]])
    slabs = [booleans.cuboid((low[0], a, low[2]), (high[0], b, high[2])) for a, b in pairwise((low[1], *gaps, high[1]))]
    pieces = [Hull(*booleans.intersect(mesh, slab)) for slab in slabs]
    measured = [(piece, measure_particulars(piece, draft=0.0)) for piece in pieces]
    return sorted(measured, key=lambda pair: -pair[1].volume)


def _alone(tow: Tow, hull: Hull, own: Particulars, methods: Sequence[Method], *, main: bool) -> Resistance:
    """The main hull carries all the appendages, and the air drag."""
    p = tow.particulars
    shared = {name: getattr(p, name) for name in _NOT_OF_SHAPE.split()}
    own = replace(own, **shared, appendage_area=main * p.hulls * p.appendage_area, frontal_area=p.frontal_area)
    planing = replace(tow.planing, air_drag=main and tow.planing.air_drag)
    return blend(tow._replace(particulars=own, planing=planing, body=lambda: underwater(hull, 0.0, 0.0)), methods)


def hull_by_hull(tow: Tow, methods: Sequence[Method]) -> Resistance:
    assert tow.body is not None
    body = tow.body()
    gaps = tuple((body.spans[1:, 0] + body.spans[:-1, 1]) / 2)
    hulls = _hulls(body.hull, body.state.draft, body.state.trim, gaps)
    each = [_alone(tow, hull, own, methods, main=i == 0) for i, (hull, own) in enumerate(hulls)]
    apart = sum(result.total for result in each)
    forces: dict[str, Array] = {}
    shares: dict[str, Array] = {}
    for result in each:
        for name, force in result.components.items():
            forces[name] = forces.get(name, 0) + force
        for name, share in result.shares.items():
            shares[name] = shares.get(name, 0) + share * result.total / apart
    interference = michell.michell(tow).components["interference"]
    return replace(
        each[0],
        method=leader(shares),
        particulars=tow.particulars,
        reason=f"each of the {len(each)} hulls on its own, with the interference of their waves by thin-ship theory",
        components=forces | {"interference": interference},
        in_range=np.all([result.in_range for result in each], axis=0),
        shares=shares,
        totals={},
        band=(sum(result.low for result in each) + interference, sum(result.high for result in each) + interference),
        warnings=once(*(result.warnings for result in each)),
    )
