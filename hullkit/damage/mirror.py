"""Whether a ship is her own mirror image, so that a damage to port need not be worked out again."""

import numpy as np

from hullkit._arrays import Array
from hullkit.damage.ship import Ship
from hullkit.geometry import kernel
from hullkit.geometry.hull import Hull, tree_of

_PLANES = ((17.0, 3.0, 0.1), (-48.0, -2.0, -0.2), (71.0, 5.0, 0.15))  # heel, trim, and height over the middle


def _fingerprint(shape: Hull, side: int, centreline: float) -> Array:
    """Its bounds, and its volumes under oblique planes, as they are or as its mirror image would have them."""
    tree, (low, high) = tree_of(shape), shape.bounds - (0, centreline, 0)
    volumes = []
    for heel, trim, height in _PLANES:
        frame = kernel.frame_at(side * heel, trim)
        level = frame[2] @ tree.origin + height * (high - low) @ np.abs(frame[2])
        volumes.append(kernel.query(tree, frame, level)[kernel.VOLUME])
    across = sorted((side * low[1], side * high[1]))
    return np.r_[low[::2], high[::2], across, np.cbrt([*volumes, shape.volume])]


def mirror_images(ship: Ship) -> list[int] | None:
    """The number of each room's image. None unless the hull, every room and every opening has one."""
    hull, rooms, openings = ship.hull, ship.zones.rooms, ship.openings
    slack = 1e-9 * ship.zones.length
    shapes = [*(room.shape for room in rooms), hull]
    own, turned = (np.array([_fingerprint(shape, side, hull.centreline) for shape in shapes]) for side in (1, -1))
    alike = np.abs(turned[:, None] - own).max(axis=2) <= slack
    if not alike[-1, -1] or not alike[:-1, :-1].any(axis=1).all():
        return None
    images = alike[:-1, :-1].argmax(axis=1).tolist()
    for room, image in zip(rooms, images, strict=True):
        if (room.permeability, room.purpose) != (rooms[image].permeability, rooms[image].purpose):
            return None
    image_of = {room.name: rooms[image].name for room, image in zip(rooms, images, strict=True)} | {None: None}
    points = np.round((openings.points - (0, hull.centreline, 0)) / slack).tolist()
    kinds = [number < openings.unprotected for number in range(len(points))]
    given = {(x, y, z, kind, into) for (x, y, z), kind, into in zip(points, kinds, openings.into, strict=True)}
    return images if given == {(x, -y, z, kind, image_of.get(into)) for x, y, z, kind, into in given} else None
