"""How a hull was drawn: what stands behind its mesh."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from hullkit.geometry.hull import Hull, labelled

if TYPE_CHECKING:  # patches need scipy, which a mesh file does not
    from hullkit.geometry.surface.patch import Body


class Origin(NamedTuple):
    """`bodies` gives, when it is asked, the solids whose union is the hull. `stations` are the x of a table's own."""

    bodies: Callable[[], Sequence["Body"]] | None = None
    stations: tuple[float, ...] = ()


def with_origin(hull: Hull, origin: Origin) -> Hull:
    """It is no field of the hull, so that a hull made from it with other vertices never keeps a stale surface."""
    return labelled(hull, _origin=origin)


def origin_of(hull: Hull) -> Origin:
    return vars(hull).get("_origin", Origin())
