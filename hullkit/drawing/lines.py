"""A hull's lines, as curves in space cut from its shell."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array, Numbers
from hullkit.drawing import edges, grid
from hullkit.drawing.creases import Crease, is_central, named_creases, off_centre
from hullkit.drawing.measures import Measures
from hullkit.errors import HullkitError, between
from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.mesh import Mesh, area_vectors
from hullkit.geometry.outline import deck_edges, is_symmetric
from hullkit.geometry.sections import cut
from hullkit.statics.hydrostatics import waterline_spans


class Line(NamedTuple):
    """One cut, in as many pieces as it has. `position` is its x, y or z; for a diagonal, its z on the centre plane."""

    label: str
    position: float
    pieces: list[Array]
    slope: float = 0.0  # a diagonal's, in degrees below the level


@dataclass(frozen=True, kw_only=True)
class Lines:
    """Where there are `frames`, the `stations` are those of them that are drawn. No cut runs over the deck."""

    hull: Hull
    draft: float | None
    symmetric: bool
    datum: grid.Datum
    measures: Measures
    frames: grid.Named
    stations: list[Line]
    waterlines: list[Line]
    design_waterline: list[Line]
    buttocks: list[Line]
    diagonals: list[Line]
    deck: list[Array]
    chines: list[Array]
    creases: list[Crease]
    transom: list[Array]

    @property
    def station_layer(self) -> str:
        return "FRAMES" if self.frames else "STATIONS"

    @property
    def levels(self) -> list[Line]:
        """The waterlines and the DWL, from the keel up."""
        return sorted([*self.waterlines, *self.design_waterline], key=lambda line: line.position)

    def by_layer(self) -> dict[str, list[Array]]:
        """Every curve on the hull, with the buttocks and diagonals of both sides."""
        centre = self.hull.centreline
        cuts = {
            self.station_layer: self.stations,
            "WATERLINES": self.waterlines,
            "DWL": self.design_waterline,
            "BUTTOCKS": self.buttocks,
            "DIAGONALS": self.diagonals,
        }
        layers = {layer: [piece for line in lines for piece in line.pieces] for layer, lines in cuts.items()}
        if self.symmetric:
            for layer in ("BUTTOCKS", "DIAGONALS"):
                layers[layer] += [piece * [1, -1, 1] + [0, 2 * centre, 0] for piece in layers[layer]]
        planes = {centre - self.datum.y, centre, centre + self.datum.y}
        profile = [piece for y in sorted(planes) for piece in cut(mesh_of(self.hull), (0, 1, 0), y)]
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


def cut_at(mesh: Mesh, bounds: Array, axis: int, position: float, least: float = 2e-3) -> list[Array]:
    """A cut on a flat end gives that end's edge. Pieces under `least` of the hull's size that way are left out."""
    low, high = bounds[:, axis]
    margin = 1e-7 * (high - low)
    if low - 10 * margin <= position <= high + 10 * margin:
        position = float(np.clip(position, low + margin, high - margin))
    size = np.delete(np.ptp(bounds, axis=0), axis).max()
    return [piece for piece in cut(mesh, np.eye(3)[axis], position) if np.ptp(piece, axis=0).max() > least * size]


def section_at(shell: Mesh, bounds: Array, x: float) -> list[Array]:
    """A station on a flat face across the hull, such as a sternpost, shows the side that has more hull."""
    hair = 1e-7 * np.ptp(bounds[:, 0])
    if not (np.abs(shell.vertices[:, 0] - x) < hair)[shell.faces].all(axis=1).any():
        return cut_at(shell, bounds, 0, x)

    def girth(pieces: list[Array]) -> float:
        return sum(float(np.linalg.norm(np.diff(piece, axis=0), axis=1).sum()) for piece in pieces)

    return max((cut_at(shell, bounds, 0, x + step) for step in (-hair, hair)), key=girth)


class _Flats:
    """The level faces of the bottom. A waterline among them would come out in scraps, so it is cut just above them."""

    def __init__(self, shell: Mesh, bounds: Array) -> None:
        triangles = shell.triangles
        vectors, (length, beam, depth) = area_vectors(triangles), np.ptp(bounds, axis=0)
        level = vectors[:, 2] < -0.99995 * np.linalg.norm(vectors, axis=1)
        self._tops, self._areas = triangles[level, :, 2].max(axis=1), -vectors[level, 2] / (length * beam)
        self._near = 1e-3 * depth

    def is_flat(self, z: float) -> bool:
        """A rockered bottom is nearly level at its lowest too, but over an area that grows with the height allowed."""
        close, near = (self._areas[np.abs(self._tops - z) < share * self._near].sum() for share in (0.25, 1))
        return bool(near >= 0.01 and close > 0.7 * near)

    def above(self, z: float) -> float | None:
        """The height that clears a flat at z, if there is one."""
        near = np.abs(self._tops - z) < self._near
        if self._areas[near].sum() < 0.01:
            return None
        top = np.quantile(self._tops[near], 0.9, weights=self._areas[near], method="inverted_cdf")
        return max(float(top), z) + 0.005 * self._near


def _waterline(shell: Mesh, bounds: Array, flats: _Flats, label: str, z: float) -> Line:
    clear = flats.above(z)
    if clear is None:
        return Line(label, z, cut_at(shell, bounds, 2, z))
    outlines = cut_at(shell, bounds, 2, clear, least=0.04)
    anticlockwise = [np.cross(piece[:-1] - piece[0], piece[1:] - piece[0])[:, 2].sum() > 0 for piece in outlines]
    return Line(label, z, [piece for piece, solid in zip(outlines, anticlockwise, strict=True) if solid])


def _diagonals(shell: Mesh, centre: float, diagonals: Sequence[tuple[float, float]]) -> list[Line]:
    lines = []
    for number, (height, slope) in enumerate(diagonals, 1):
        between(5, 85, **{"a diagonal's angle": slope})
        normal = np.array([0, np.sin(np.radians(slope)), np.cos(np.radians(slope))])
        curves = cut(shell, normal, float(normal @ (0, centre, height)))
        lines.append(
            Line(
                f"D{number}",
                height,
                [piece for curve in curves for piece in kept(curve, curve[:, 1] - centre)],
                slope,
            )
        )
    return lines


def hull_lines(
    hull: Hull,
    draft: float | None,
    stations: int | Numbers | None = None,
    waterlines: Numbers | None = None,
    buttocks: Numbers | None = None,
    diagonals: bool | Sequence[tuple[float, float]] = False,
    frames: Numbers | None = None,
    feet: bool = False,
) -> Lines:
    bounds, centre = hull.bounds, hull.centreline
    keel, top = bounds[:, 2].tolist()
    if draft is not None and not len(waterline_spans(hull, np.eye(3), draft)):
        raise HullkitError(f"a draft of {draft:g} m is outside the hull, which spans z = {keel:.4g} to {top:.4g}")
    if frames is not None and stations is not None:
        raise HullkitError("frames are drawn in place of stations; give one or the other")
    symmetric, measures = is_symmetric(hull), Measures(feet, float(np.ptp(bounds[:, 0])))
    datum, shell = grid.datum_of(hull, draft, symmetric), Mesh(hull.vertices, hull.faces[edges.shell_faces(hull)])
    flats, all_frames = _Flats(shell, bounds), [] if frames is None else grid.frames_of(hull, frames)
    across = grid.frames_drawn(all_frames) if all_frames else grid.stations_of(hull, draft, stations)
    heights = grid.waterlines_of(hull, draft, waterlines, measures, flat=flats.is_flat(keel))
    levels = [_waterline(shell, bounds, flats, label, z) for label, z in heights]
    uprights = [
        Line(label, centre + y, cut_at(shell, bounds, 1, centre + y))
        for label, y in grid.buttocks_of(hull, draft, buttocks, datum, measures)
    ]
    if diagonals is True:
        depth, half = (top if draft is None else draft) - keel, bounds[1, 1] - centre - datum.y
        slopes = np.clip(np.degrees(np.arctan2(depth, half * np.array([1, 0.45]))), 10, 80)
        diagonals = [(keel + depth, slope) for slope in slopes.tolist()]
    on_keel = 1e-3 * np.ptp(bounds[:, 1])
    chines = [chain for chain in edges.chines(hull) if off_centre(hull, datum, hull.vertices[chain]) >= on_keel]
    chines = [
        chain if is_central(hull, datum, hull.vertices[chain]) else edges.without_posts(hull, chain) for chain in chines
    ]
    return Lines(
        hull=hull,
        draft=draft,
        symmetric=symmetric,
        datum=datum,
        measures=measures,
        frames=all_frames,
        stations=[Line(label, x, section_at(shell, bounds, x)) for label, x in across],
        waterlines=[line for line in levels if line.pieces],
        design_waterline=[] if draft is None else [Line("DWL", draft, cut_at(shell, bounds, 2, draft))],
        buttocks=[line for line in uprights if line.pieces],
        diagonals=_diagonals(shell, centre + datum.y, diagonals or ()),
        deck=deck_edges(hull),
        chines=[hull.vertices[chain] for chain in chines],
        creases=named_creases(hull, datum, chines),
        transom=edges.transom_edges(hull),
    )
