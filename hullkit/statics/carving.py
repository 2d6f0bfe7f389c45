"""Cutting compartments out of a hull.

Tanks and neighbours are taken out of a compartment before it is cut to the hull. Their own boxes reach beyond the
shell, so this leaves no film of the compartment between them and the sea.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any

import numpy as np

from hullkit._arrays import place
from hullkit.errors import HullkitError, located
from hullkit.geometry.booleans import hull_solid, mesh_from, solid_box, solid_union
from hullkit.geometry.hull import Hull
from hullkit.geometry.origin import bare_hull, parts_of
from hullkit.statics.compartments import Compartment, permeabilities
from hullkit.statics.floating import Flooded
from hullkit.statics.tanks import Tank, box_of, check_tanks

Solid = Any  # of manifold3d
NOTHING = 1e-9  # of the hull's volume


def envelope(hull: Hull) -> Solid:
    """What can hold a room: the hull and its buoyant parts. A keel or a rudder is solid."""
    if not any(part.role == "appendage" for part in parts_of(hull)):
        return hull_solid(hull)
    shapes = [bare_hull(hull), *(part.shape for part in parts_of(hull) if part.role == "buoyant")]
    return solid_union([hull_solid(shape) for shape in shapes])


def uncut(hull: Hull, room: Compartment | Tank) -> Solid:
    """As it was given, before it is cut to the hull."""
    if isinstance(room, Tank):
        box = box_of(room, hull)
        return hull_solid(room.shape) if box is None else solid_box(box[::2], box[1::2])
    boxes = [solid_box(box[::2], box[1::2]) for box in np.array(room.boxes)]
    return solid_union([*boxes, *(hull_solid(shape) for shape in room.shapes)])


def boxes_meet(first: Solid, second: Solid) -> bool:
    one, other = first.bounding_box(), second.bounding_box()
    return all(max(one[k], other[k]) < min(one[3 + k], other[3 + k]) for k in range(3))


def without(solid: Solid, others: Iterable[Solid]) -> Solid:
    near = [other for other in others if boxes_meet(solid, other)]
    return solid - solid_union(near) if near else solid


def carved(hull: Hull, inside: Solid, compartment: Compartment, tanks: Iterable[Solid]) -> Hull | None:
    """The compartment within `inside`, the hull's envelope. None if the tanks take all of it."""
    with located(f"compartment '{compartment.name}'"):
        given = uncut(hull, compartment)
        room = without(given, tanks) ^ inside
        if room.volume() <= NOTHING * hull.volume:
            if (given ^ inside).volume() > NOTHING * hull.volume:
                return None
            raise HullkitError(f"it lies outside the hull, which spans {' to '.join(map(place, hull.bounds))}")
        doubts = []
        if compartment.shapes and (share := (given ^ inside).volume() / given.volume()) < 0.5:
            doubts.append(
                f"only {share:.0%} of compartment '{compartment.name}' lies inside the hull; check its units and axes"
            )
        return Hull(*mesh_from(room), name=compartment.name, warnings=tuple(doubts))


def overlaps(shapes: Sequence[Hull]) -> list[str]:
    """What would count twice if these were flooded together."""
    found = []
    for first, second in combinations(shapes, 2):
        low, high = np.maximum(first.bounds[0], second.bounds[0]), np.minimum(first.bounds[1], second.bounds[1])
        if (low < high).all():
            shared = (hull_solid(first) ^ hull_solid(second)).volume()
            if shared > 1e-5 * min(first.volume, second.volume):
                found.append(
                    f"'{first.name}' and '{second.name}' overlap by {shared:.4g} m3, "
                    f"between {place(low)} and {place(high)}"
                )
    return found


def flooded_rooms(hull: Hull, rooms: Sequence[Compartment | Tank | Flooded], tanks: Sequence[Tank]) -> list[Flooded]:
    """The rooms as the solver takes them. The load's `tanks` stay intact unless they are among them."""
    holed = [room for room in rooms if isinstance(room, Tank)]
    every = {tank.name: tank for tank in (*tanks, *holed)}
    check_tanks(hull, holed)
    found, inside = [], None
    for room in rooms:
        if isinstance(room, Flooded):
            found.append(room)
        elif isinstance(room, Tank):
            found.append(Flooded(room.name, room.shape, room.permeability))
        elif not isinstance(room, Compartment):
            raise HullkitError(f"what is flooded must be a Compartment or a Tank, not {room!r}")
        elif room.name in every:
            raise HullkitError(f"a tank and a compartment are both called '{room.name}'")
        else:
            inside = envelope(hull) if inside is None else inside
            shape = carved(hull, inside, room, [uncut(hull, tank) for tank in every.values()])
            if shape is None:
                raise HullkitError(f"compartment '{room.name}' lies wholly in tanks; flood the tanks instead")
            found.append(Flooded(room.name, shape, permeabilities(room.purpose, room.permeability).usual))
    if inside is not None and (twice := overlaps([room.shape for room in found])):
        raise HullkitError(twice[0])
    return found
