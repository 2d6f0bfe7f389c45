"""A vessel's rooms: its tanks, its compartments, the cells between its bulkheads, and whatever is left.

Each is cut from the hull when it is first needed.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from hullkit._arrays import place
from hullkit.damage.watertight import MOST_ROOMS, Bulkheads, Watertight, zones_between
from hullkit.errors import HullkitError, MissingInput, counted, located, unknown
from hullkit.geometry.booleans import hull_solid, mesh_from, solid_box
from hullkit.geometry.hull import Hull
from hullkit.geometry.origin import bare_hull, parts_of
from hullkit.statics.carving import Solid, carved, envelope, overlaps, uncut, without
from hullkit.statics.compartments import Permeabilities, permeabilities
from hullkit.statics.tanks import Tank

FILM = 2e-3  # of the beam: a space whose half-thickness is less lies between two meshes of one surface
REST = "rest of the hull"
_BAYS = {2: ("starboard", "port"), 3: ("starboard wing", "centre", "port wing")}


class Room(NamedTuple):
    """Its `kind` is "tank" or "compartment"."""

    name: str
    shape: Hull
    permeability: Permeabilities
    purpose: str
    kind: str = "compartment"


def _cell_name(bulkheads: Bulkheads, zone: str, bay: int, tier: int) -> str:
    words, bays = [zone], len(bulkheads.y) + 1
    if bays > 1:
        words.append(_BAYS[bays][bay] if bays in _BAYS else f"bay {bay + 1}")
    if bulkheads.decks:
        words.append(f"tier {tier + 1}")
    return " ".join(words)


def _separate(name: str, pieces: Sequence[Solid], centreline: float) -> Iterator[tuple[str, Solid]]:
    """Pieces that do not touch are rooms of their own, such as the two hulls under a catamaran's deck."""
    by_side: dict[int, list[Solid]] = {}
    for piece in sorted(pieces, key=lambda piece: piece.bounding_box()[2]):
        _, starboard, _, _, port, _ = piece.bounding_box()
        by_side.setdefault((starboard >= centreline) - (port <= centreline), []).append(piece)
    for side, own in by_side.items():
        stem = name + ("", " port", " starboard")[side] if len(by_side) > 1 else name
        if len(own) == 1:
            yield stem, own[0]
        elif len(own) == 2 and own[0].bounding_box()[5] <= own[1].bounding_box()[2]:
            yield from zip((f"{stem} lower", f"{stem} upper"), own, strict=True)
        else:
            along = sorted(own, key=lambda piece: piece.bounding_box()[0])
            yield from ((f"{stem} part {number}", piece) for number, piece in enumerate(along, 1))


class Layout:
    """An error in cutting a room names the `source` of its numbers."""

    def __init__(self, hull: Hull, tanks: Sequence[Tank], watertight: Watertight, source: str) -> None:
        self.hull, self.watertight, self._source = hull, watertight, source
        self._tanks = {tank.name: tank for tank in tanks}
        self._typed = {room.name: room for room in watertight.compartments}
        self._cut = {
            tank.name: [Room(tank.name, tank.shape, permeabilities("liquids", tank.permeability), "liquids", "tank")]
            for tank in tanks
        }
        for name in self._tanks.keys() & self._typed.keys():
            raise HullkitError(f"a tank and a compartment are both called '{name}'")

    def _tank_solids(self) -> list[Solid]:
        return [uncut(self.hull, tank) for tank in self._tanks.values()]

    def tanks_within(self, name: str) -> list[str]:
        """The tanks that were taken out of a compartment."""
        if name not in self._typed:
            return []
        given = uncut(self.hull, self._typed[name])
        shapes = {tank.name: hull_solid(tank.shape) for tank in self._tanks.values()}
        return [tank for tank, solid in shapes.items() if (given ^ solid).volume() > 1e-3 * solid.volume()]

    def _given(self, names: Iterable[str]) -> dict[str, Room]:
        """Tanks and compartments. A compartment that is all tank stands for those tanks."""
        wanted = list(names)
        if fresh := [self._typed[name] for name in wanted if name not in self._cut]:
            inside, tanks = envelope(self.hull), self._tank_solids()
            for room in fresh:
                with located(self._source):
                    shape = carved(self.hull, inside, room, tanks)
                share = permeabilities(room.purpose, room.permeability)
                if shape is None:
                    self._cut[room.name] = [self._cut[tank][0] for tank in self.tanks_within(room.name)]
                else:
                    self._cut[room.name] = [Room(room.name, shape, share, room.purpose)]
        return {room.name: room for name in wanted for room in self._cut[name]}

    def _rooms_of(self, solid: Solid, name: str, purpose: str = "void", given: float | None = None) -> Iterator[Room]:
        film = FILM * float(np.ptp(self.hull.bounds[:, 1]))
        pieces = solid.decompose()
        # A hollow comes as a piece of its own, inside out, so then the solid is kept whole.
        pieces = [solid] if any(piece.volume() < -(film**3) for piece in pieces) else pieces
        pieces = [piece for piece in pieces if piece.volume() > film * piece.surface_area()]
        for own, piece in _separate(name, pieces, self.hull.centreline):
            yield Room(own, Hull(*mesh_from(piece), name=own), permeabilities(purpose, given), purpose)

    def _cells(self, bulkheads: Bulkheads, bare: Solid, taken: Sequence[Solid]) -> Iterator[Room]:
        bounds, spans = bare_hull(self.hull).bounds, []
        for axis, places in enumerate((bulkheads.x, bulkheads.y, bulkheads.decks)):
            low, high = bounds[:, axis].tolist()
            for outside in (at for at in places if not low <= at <= high):
                raise HullkitError(
                    f"bulkheads: {'xyz'[axis]} = {outside:g} is outside the hull, which spans {low:.4g} to {high:.4g}"
                )
            spans.append(list(enumerate(pairwise([low - 1, *places, high + 1]))))
        zones = zones_between(bulkheads)
        for (zone, x), (bay, y), (tier, z) in product(*spans):
            cell = without(solid_box(*zip(x, y, z, strict=True)), taken) ^ bare
            yield from self._rooms_of(cell, _cell_name(bulkheads, zones[zone][0], bay, tier), *zones[zone][1:])

    @cached_property
    def _others(self) -> tuple[Room, ...]:
        """The rooms that no tank or compartment takes."""
        taken = [*self._tank_solids(), *(uncut(self.hull, room) for room in self._typed.values())]
        bare, bulkheads = hull_solid(bare_hull(self.hull)), self.watertight.bulkheads
        if bulkheads is None:
            rooms = list(self._rooms_of(without(bare, taken), REST))
        else:
            with located(self._source):
                rooms = list(self._cells(bulkheads, bare, taken))
        taken.append(bare)
        for part in (part for part in parts_of(self.hull) if part.role == "buoyant"):
            taken.append(hull_solid(part.shape))
            name = f"{part.name} part" if part.name in (*self._typed, *self._tanks) else part.name
            rooms += self._rooms_of(without(taken[-1], taken[:-1]), name)
        for name in {room.name for room in rooms} & {*self._typed, *self._tanks}:
            raise HullkitError(f"'{name}' is also the name of a room between the bulkheads; choose another")
        return tuple(rooms)

    def named(self, names: Iterable[str]) -> tuple[Room, ...]:
        """The rooms to flood together, each once."""
        found: dict[str, Room] = {}
        for name in names:
            if name in self._tanks or name in self._typed:
                found |= self._given([name])
                continue
            others = {room.name: room for room in self._others}
            if name not in others:
                raise unknown("room", name, [*self._typed, *self._tanks, *others])
            found[name] = others[name]
        self._check_apart(found.values())
        return tuple(found.values())

    def check_name(self, name: str) -> None:
        """Refuse a name that can be no room's, at little cost."""
        bulkheads = self.watertight.bulkheads
        stems = [zone for zone, _, _ in zones_between(bulkheads)] if bulkheads else [REST]
        stems += [part.name for part in parts_of(self.hull)]
        if name not in self._tanks and name not in self._typed and not name.startswith(tuple(stems)):
            self.named([name])

    def _check_apart(self, rooms: Iterable[Room]) -> None:
        for overlap in overlaps([room.shape for room in rooms if room.name in self._typed]):
            raise HullkitError(f"{self._source}: compartments {overlap}, which would flood twice")

    @cached_property
    def listed(self) -> tuple[Room, ...]:
        """Every room, from aft. Compartments may overlap."""
        rooms = [*self._given([*self._typed, *self._tanks]).values(), *self._others]
        if len(rooms) > MOST_ROOMS:
            raise HullkitError(f"there are {len(rooms)} rooms, and the limit is {MOST_ROOMS}")
        return tuple(sorted(rooms, key=lambda room: np.round(room.shape.bounds[0, [0, 2, 1]], 6).tolist()))

    @cached_property
    def rooms(self) -> tuple[Room, ...]:
        """Every room, for a damage that may be anywhere."""
        if not self.watertight.divided and not self._tanks:
            raise MissingInput("this needs rooms; add [[compartment]] or [bulkheads] to a vessel file")
        self._check_apart(self.listed)
        return self.listed

    def doubts(self) -> list[str]:
        """About all the rooms."""
        notes = [doubt for room in self.listed for doubt in room.shape.warnings]
        notes += [
            f"compartments {overlap}; they cannot flood together"
            for overlap in overlaps([room.shape for room in self.listed if room.name in self._typed])
        ]
        rest = [room.shape for room in self._others if room.name.startswith(REST)]
        if rest:
            largest = max(rest, key=lambda shape: shape.volume)
            notes.append(
                f"{sum(shape.volume for shape in rest) / self.hull.volume:.1%} of the hull is in no compartment, and "
                f"floods as {counted(len(rest), 'void')}; '{largest.name}' spans "
                f"{' to '.join(map(place, largest.bounds))}"
            )
        return notes
