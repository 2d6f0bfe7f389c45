"""A hull's lines, as curves in space cut from its mesh."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array, Numbers, multiples, round_step, series
from hullkit.errors import HullkitError, between
from hullkit.geometry import kernel
from hullkit.geometry.hull import Hull, mesh_of, tree_of
from hullkit.geometry.mesh import areas, chains, open_edges, unit_normals
from hullkit.geometry.outline import deck_edges, deck_faces, is_symmetric
from hullkit.geometry.sections import creases, cut
from hullkit.io.limits import at_most
from hullkit.statics.hydrostatics import waterline_spans

CHINE_ANGLE = 24.0


class Line(NamedTuple):
    """One cut, in as many pieces as it has. `position` is its x, y or z; for a diagonal, its z on the centreline."""

    label: str
    position: float
    pieces: list[Array]


@dataclass(frozen=True, kw_only=True)
class Lines:
    hull: Hull
    draft: float | None
    symmetric: bool
    stations: list[Line]
    waterlines: list[Line]
    design_waterline: list[Line]
    buttocks: list[Line]
    diagonals: list[Line]
    deck: list[Array]
    chines: list[Array]
    transom: list[Array]

    def by_layer(self) -> dict[str, list[Array]]:
        """Every curve on the hull, with the buttocks and diagonals of both sides."""
        centre = self.hull.centreline
        cuts = {
            "STATIONS": self.stations,
            "WATERLINES": self.waterlines,
            "DWL": self.design_waterline,
            "BUTTOCKS": self.buttocks,
            "DIAGONALS": self.diagonals,
        }
        layers = {layer: [piece for line in lines for piece in line.pieces] for layer, lines in cuts.items()}
        if self.symmetric:
            for layer in ("BUTTOCKS", "DIAGONALS"):
                layers[layer] += [piece * [1, -1, 1] + [0, 2 * centre, 0] for piece in layers[layer]]
        profile = cut(mesh_of(self.hull), (0, 1, 0), centre)
        return layers | {"DECK": self.deck, "CHINES": self.chines, "TRANSOM": self.transom, "PROFILE": profile}


def kept(curve: Array, inside: Array) -> list[Array]:
    """The stretches of a curve where `inside`, given at its points, is not negative."""
    pieces: list[list[Array]] = [[]]
    for i in range(len(curve)):
        if i and (inside[i - 1] < 0) != (inside[i] < 0):
            pieces[-1].append(curve[i - 1] + inside[i - 1] / (inside[i - 1] - inside[i]) * (curve[i] - curve[i - 1]))
            if inside[i] < 0:
                pieces.append([])
        if inside[i] >= 0:
            pieces[-1].append(curve[i])
    if len(pieces) > 1 and inside[0] >= 0 and (curve[0] == curve[-1]).all():
        pieces[0] = pieces.pop() + pieces[0][1:]
    return [np.array(piece) for piece in pieces if len(piece) > 1 and np.ptp(piece, axis=0).any()]


def _cut_at(hull: Hull, axis: int, label: str, position: float) -> Line:
    low, high = hull.bounds[:, axis]
    margin = 1e-7 * (high - low)
    level = (
        float(np.clip(position, low + margin, high - margin)) if low - margin <= position <= high + margin else position
    )
    pieces = cut(mesh_of(hull), np.eye(3)[axis], level)
    return Line(label, position, [piece for piece in pieces if np.ptp(piece, axis=0).max() > 1e-4 * (high - low)])


def _stations(hull: Hull, draft: float | None, stations: int | Numbers) -> list[Line]:
    if not isinstance(stations, int):
        return [
            _cut_at(hull, 0, str(number), x)
            for number, x in enumerate(np.unique(series(stations, "stations")).tolist())
        ]
    between(3, 201, stations=stations)
    aft, forward = hull.ends
    if hull.perpendiculars is None and draft is not None:
        out = kernel.query(tree_of(hull), np.eye(3), draft)
        aft, forward = tree_of(hull).origin[0] + out[[kernel.U_MIN, kernel.U_MAX]]
    last = stations - 1
    numbers = np.unique([*range(stations), *([0.5, 1.5, last - 1.5, last - 0.5] if last >= 10 else [])])
    return [_cut_at(hull, 0, f"{number:g}", float(aft + (forward - aft) * number / last)) for number in numbers]


def _faded(hull: Hull, sharp: Array, soft: Array) -> Array:
    """The sharp creases, each followed on along softer ones while it runs straight, as a chine does forward."""
    onward: dict[int, list[int]] = {}
    for a, b in soft.tolist():
        onward.setdefault(a, []).append(b)
        onward.setdefault(b, []).append(a)
    uses, found = np.bincount(sharp.ravel(), minlength=len(hull.vertices)), sharp.tolist()
    for back, tip in [pair for a, b in found for pair in ((a, b), (b, a)) if uses[pair[1]] == 1]:
        while uses[tip] == 1:
            ways = hull.vertices[[back, *onward[tip]]] - hull.vertices[tip]
            ways /= np.maximum(np.linalg.norm(ways, axis=1, keepdims=True), 1e-300)
            straight = -ways[1:] @ ways[0]
            if straight.max() < 0.98:
                break
            back, tip = tip, onward[tip][int(straight.argmax())]
            found.append([back, tip])
            uses[[back, tip]] += 1
    return np.array(found, dtype=np.int64).reshape(-1, 2)


def _chines(hull: Hull, transom: Array) -> list[Array]:
    """The long creases that are not the deck edge, the transom's edge, or the keel and stem on the centreline."""
    sharp = creases(mesh_of(hull), CHINE_ANGLE)
    edges = _faded(hull, sharp, creases(mesh_of(hull), CHINE_ANGLE / 6))
    taken = np.zeros(len(hull.vertices), bool)
    taken[hull.faces[deck_faces(hull) | transom]] = True
    taken |= np.abs(hull.vertices[:, 1] - hull.centreline) < 1e-4 * np.ptp(hull.bounds[:, 1])
    ends = hull.vertices[edges]
    lengthwise = np.abs(ends[:, 1, 0] - ends[:, 0, 0]) > 0.5 * np.ptp(hull.bounds[:, 0])
    low = ends[:, :, 2].max(axis=1) < hull.bounds[:, 2].mean()
    keep = ~taken[edges].all(axis=1) | (lengthwise & low)
    edges = np.where((ends[:, 1, 0] < ends[:, 0, 0])[:, None], edges[:, ::-1], edges)[keep]
    curves = [hull.vertices[chain] for chain in chains(edges)]
    corners = {tuple(point) for point in hull.vertices[sharp.ravel()].tolist()}
    long = [curve for curve in curves if np.ptp(curve[:, 0]) > 0.15 * np.ptp(hull.bounds[:, 0])]
    return [curve for curve in long if np.mean([tuple(point) in corners for point in curve.tolist()]) > 0.4]


def _diagonals(hull: Hull, diagonals: Sequence[tuple[float, float]]) -> list[Line]:
    lines = []
    for number, (height, slope) in enumerate(diagonals, 1):
        between(5, 85, **{"a diagonal's angle": slope})
        normal = np.array([0, np.sin(np.radians(slope)), np.cos(np.radians(slope))])
        curves = cut(mesh_of(hull), normal, float(normal @ (0, hull.centreline, height)))
        lines.append(
            Line(
                f"D{number}",
                height,
                [piece for curve in curves for piece in kept(curve, curve[:, 1] - hull.centreline)],
            )
        )
    return lines


def hull_lines(
    hull: Hull,
    draft: float | None,
    stations: int | Numbers = 21,
    waterlines: Numbers | None = None,
    buttocks: Numbers | None = None,
    diagonals: Sequence[tuple[float, float]] = (),
) -> Lines:
    (aft, starboard, keel), (forward, port, top) = hull.bounds.tolist()
    if draft is not None and not len(waterline_spans(hull, np.eye(3), draft)):
        raise HullkitError(f"a draft of {draft:g} m is outside the hull, which spans z = {keel:.4g} to {top:.4g}")
    symmetric, centre = is_symmetric(hull), hull.centreline
    triangles = mesh_of(hull).triangles
    if waterlines is None:
        step = round_step(top - keel, 12)
        flat = areas(triangles[triangles[:, :, 2].max(axis=1) < keel + 1e-7 * (top - keel)]).sum() > 0.01 * hull.area
        bottom = [keel] if flat else []
        waterlines = [z for z in [*bottom, *multiples(keel, top, step)] if draft is None or abs(z - draft) > step / 8]
    if buttocks is None:
        half = max(port - centre, centre - starboard)
        hulls = len(waterline_spans(hull, np.eye(3), (keel + top) / 2 if draft is None else draft))
        offsets = multiples(0, 0.99 * half, round_step(half, 8 if hulls == 1 else 10))
        buttocks = offsets if symmetric else np.r_[-offsets, offsets]
    z, y = (
        np.unique(series(values, name)).tolist()
        for values, name in ((waterlines, "waterlines"), (buttocks, "buttocks"))
    )
    at_most(
        max(len(z), len(y), 0 if isinstance(stations, int) else len(series(stations, "stations"))),
        201,
        "lines of one kind",
    )
    y = sorted({abs(value) for value in y}) if symmetric else y
    names = [f"B {abs(value):g}" for value in y]
    if not symmetric:
        names = [f"{name} {'P' if value > 0 else 'S'}" for name, value in zip(names, y, strict=True)]
    transom = (unit_normals(triangles)[:, 0] < -0.8) & (triangles[:, :, 0].min(axis=1) < aft + 0.03 * (forward - aft))
    rims = [hull.vertices[chain] for chain in chains(open_edges(hull.faces[transom]))]
    return Lines(
        hull=hull,
        draft=draft,
        symmetric=symmetric,
        stations=_stations(hull, draft, stations),
        waterlines=[
            line for value in z if (line := _cut_at(hull, 2, f"WL {value:.4g}", value)).pieces and value != draft
        ],
        design_waterline=[] if draft is None else [_cut_at(hull, 2, "DWL", draft)],
        buttocks=[
            line
            for name, value in zip(names, y, strict=True)
            if (line := _cut_at(hull, 1, name, centre + value)).pieces
        ],
        diagonals=_diagonals(hull, diagonals),
        deck=deck_edges(hull),
        chines=_chines(hull, transom),
        transom=[rim for rim in rims if np.ptp(rim[:, 1]) > 0.1 * (port - starboard)],
    )
