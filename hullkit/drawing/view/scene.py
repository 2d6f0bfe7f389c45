"""The surfaces and lines of the 3D view, for any back end."""

from typing import NamedTuple

import numpy as np
from matplotlib.colors import to_hex, to_rgb

from hullkit._arrays import Array
from hullkit.drawing.edges import CHINE_ANGLE, seams, shell_faces
from hullkit.drawing.lines import hull_lines
from hullkit.drawing.picture import DECK, DRY, EYE, HOUSE, INK, WET
from hullkit.drawing.thinning import thinned
from hullkit.drawing.view.rooms import NO_SURFACE, liquid_surface, outline_of
from hullkit.drawing.view.shading import Smooth, smoothed
from hullkit.drawing.view.ship import Mark, Pose, Room, Ship
from hullkit.drawing.view.waves import wavy_sea
from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.mesh import Mesh, grid_faces
from hullkit.geometry.origin import bare_hull, parts_of
from hullkit.units import UnitSystem

VIEW_ANGLE = 16.0
LIGHTS = (((-0.3, 0.7, 1.0), 0.62), ((0.8, -0.4, 0.8), 0.36))  # seen from the camera, and their strengths
_GRID, _COMPARTMENT, _SEA = "#56626e", "#5d6b7a", "#4a90c2"
_VEIL = "#8794a3"
_TANKS = ("#d98a00", "#1f77c8", "#2a9a48", "#8f4fc0", "#00999e", "#c8438f", "#7f8a12", "#96552f", "#4650c8", "#d4592a")


class Piece(NamedTuple):
    """A surface or a set of curves, in the hull's axes.

    `when` it shows is "always", "outside" or "inside", where the rooms show. `cut` keeps what is "above" or
    "under" the sea, or under the liquid of the room with that number. `side` is "front" or "both".
    A liquid's surface has a shape only in a pose: its `pool` is its room's number and walls.
    """

    shape: Smooth | list[Array]
    colour: str
    when: str = "always"
    cut: str | int | None = None
    side: str = "front"
    opacity: float = 1.0
    lit: bool = True
    width: float = 1.0
    paint: bool = False  # it gives way to a shading
    pool: tuple[int, Mesh] | None = None


class Scene(NamedTuple):
    pieces: list[Piece]
    shell: Smooth
    room_colours: list[str]
    points: Array  # all that must be in the picture
    sea: Mesh
    sea_colours: Array
    system: UnitSystem


def _paler(colour: str, share: float) -> str:
    red, green, blue = (value + share * (1 - value) for value in to_rgb(colour))
    return to_hex((red, green, blue))


def _painted(surface: Smooth, dry: str, paint: bool = False) -> list[Piece]:
    """Opaque from outside. With the rooms showing, it is a veil."""
    return [
        Piece(surface, dry, "outside", "above", paint=paint),
        Piece(surface, WET, "outside", "under", paint=paint),
        Piece(surface, _VEIL, "inside", "above", side="both", opacity=0.13),
        Piece(surface, WET, "inside", "under", side="both", opacity=0.13),
    ]


def _room(room: Room, number: int, colour: str, inset: float) -> list[Piece]:
    """A little smaller than it is, since it shares its walls with the hull and its neighbours."""
    middle, size = room.shape.bounds.mean(axis=0), np.ptp(room.shape.bounds, axis=0)
    outwards = smoothed(mesh_of(room.shape), 180)
    inner = outwards.mesh.vertices - np.minimum(inset, 0.05 * size) * outwards.normals
    mesh = Mesh(np.clip(inner, middle - size / 2, middle + size / 2), outwards.mesh.faces)
    walls = smoothed(mesh, CHINE_ANGLE)
    pieces = [Piece(outline_of(mesh_of(room.shape)), colour, "inside", width=1.6)]
    if room.kind == "tank":
        pieces.append(Piece(walls, colour, "inside", opacity=0.12))
    if room.fraction or room.flooded:
        liquid = _SEA if room.flooded else colour
        pieces.append(Piece(walls, liquid, "inside", number))
        if room.flooded or room.fraction < 1:
            blank = Smooth(NO_SURFACE, np.eye(3))
            pieces.append(Piece(blank, _paler(liquid, 0.5), "inside", side="both", lit=False, pool=(number, mesh)))
    return pieces


def _sea(hull: Hull) -> tuple[Mesh, Array]:
    """An oval that fades out, and its colours with their opacity."""
    length, beam, depth = np.ptp(hull.bounds, axis=0)
    radius, angle = np.meshgrid(np.linspace(0, 1, 13), np.linspace(0, 2 * np.pi, 65), indexing="ij")
    across = max(2.2 * max(beam, depth), 0.45 * length)
    points = np.stack([0.85 * length * radius * np.cos(angle), across * radius * np.sin(angle), 0 * radius], axis=2)
    opacity = 0.24 * np.sin(np.pi / 2 * np.clip(2.2 * (1 - radius.ravel()), 0, 1)) ** 2
    colours = np.column_stack([np.tile(to_rgb(_SEA), (radius.size, 1)), opacity])
    return Mesh(points.reshape(-1, 3), grid_faces(*radius.shape)), np.round(255 * colours).astype(np.uint8)


def scene_of(ship: Ship, draft: float) -> Scene:
    bare, parts = bare_hull(ship.hull), parts_of(ship.hull)
    on_deck = ~shell_faces(bare)
    shell = smoothed(Mesh(bare.vertices, bare.faces[~on_deck]), CHINE_ANGLE, seams(bare, 1.0))
    pieces = _painted(shell, DRY, paint=True)
    if on_deck.any():
        pieces += _painted(smoothed(Mesh(bare.vertices, bare.faces[on_deck]), CHINE_ANGLE), DECK)
    keel, top = bare.bounds[:, 2]
    lines = hull_lines(bare, draft if keel < draft < top else None).by_layer()
    grid = [curve for layer in ("STATIONS", "WATERLINES", "BUTTOCKS") for curve in lines[layer]]
    edges = [
        thinned(curve, 2e-5 * mesh_of(bare).size) for layer in ("DECK", "CHINES", "TRANSOM") for curve in lines[layer]
    ]
    pieces += [Piece(grid, _GRID, "outside", opacity=0.55, paint=True), Piece(edges, INK, width=1.3)]
    for part in parts:
        pieces += _painted(smoothed(mesh_of(part.shape), CHINE_ANGLE), HOUSE)
        pieces.append(Piece(outline_of(mesh_of(part.shape)), INK))
    colours = [_TANKS[i % len(_TANKS)] if room.kind == "tank" else _COMPARTMENT for i, room in enumerate(ship.rooms)]
    for number, room in enumerate(ship.rooms):
        pieces += _room(room, number, colours[number], 1e-3 * mesh_of(bare).size)
    points = [bare.vertices, *(part.shape.vertices for part in parts), np.reshape([*ship.openings.values()], (-1, 3))]
    pieces = [piece for piece in pieces if len(piece.shape)]
    if ship.wave:  # no plane parts wet from dry, so the hull has one colour, which the sea tints
        pieces = [p._replace(cut=None) if p.cut == "above" else p for p in pieces if p.cut != "under"]
    sea = wavy_sea(ship.hull, ship.wave) if ship.wave else _sea(bare)
    return Scene(pieces, shell, colours, np.concatenate(points), *sea, ship.system)


def camera_for(scene: Scene, pose: Pose, aspect: float, frame: tuple[float, float], low: bool = False) -> Array:
    """The eye and its focus, for a ship that fills the picture between two shares of its height.

    From `low`, the eye is under the water, where the shape is.
    """
    towards = EYE * (1, 1, -0.6 if low else 1)
    towards = towards / np.linalg.norm(towards)
    right = np.cross((0, 0, 1), towards) / np.hypot(*towards[:2])
    axes = np.array([right, np.cross(towards, right), towards])
    seen = (scene.points @ pose.matrix[:3, :3].T + pose.matrix[:3, 3]) @ axes.T
    slope = np.tan(np.radians(VIEW_ANGLE / 2))
    edges = slope * np.array([(-0.94 * aspect, 0.94 * aspect), (2 * frame[0] - 1, 2 * frame[1] - 1)])
    # A point is within an edge while (point - eye) across, over its distance ahead, is within that edge's slope.
    reach = [[seen[:, k] + edge * seen[:, 2] for edge in edges[k]] for k in (0, 1)]
    limits = np.array([(first.min(), second.max()) for first, second in reach])
    back = float((np.ptp(limits, axis=1) / np.ptp(edges, axis=1)).max())
    across = limits.mean(axis=1) - edges.mean(axis=1) * back
    return np.array([[*across, back], [*across, (seen[:, 2].min() + seen[:, 2].max()) / 2]]) @ axes


def cells_of(shape: Smooth | list[Array]) -> tuple[Array, Array]:
    """The points, and the cells as VTK lists them: each its count, and then its points' numbers."""
    if isinstance(shape, Smooth):
        return shape.mesh.vertices, np.pad(shape.mesh.faces, ((0, 0), (1, 0)), constant_values=3).ravel()
    counts = np.array([len(curve) for curve in shape])
    return np.concatenate(shape), np.insert(np.arange(counts.sum()), np.cumsum(counts) - counts, counts)


def pools_of(scene: Scene, pose: Pose) -> dict[int, Mesh]:
    """The liquids' surfaces, by the numbers of their pieces."""
    pools = {number: piece.pool for number, piece in enumerate(scene.pieces) if piece.pool}
    return {number: liquid_surface(walls, pose.matrix, pose.levels[room]) for number, (room, walls) in pools.items()}


def coloured_marks(scene: Scene, pose: Pose) -> list[Mark]:
    """A room's tag takes the room's colour."""
    colours = iter(scene.room_colours)
    return [mark._replace(colour=next(colours)) if mark.kind == "room" else mark for mark in pose.marks]
