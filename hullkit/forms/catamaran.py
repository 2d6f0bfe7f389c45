"""Two of any demihull, joined by a bridge."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError, between, finite, positive
from hullkit.geometry import booleans
from hullkit.geometry.hull import Hull
from hullkit.geometry.mesh import Mesh, mirrored
from hullkit.geometry.origin import Origin, bare_hull, origin_of, parts_of, with_mesh
from hullkit.geometry.parts import Part, add_parts
from hullkit.geometry.solids import Solid, block, shell, together
from hullkit.geometry.transform import affine, moved_bodies, warped

if TYPE_CHECKING:
    from hullkit.geometry.surface.patch import Body

_MIRROR = np.diag([1.0, -1.0, 1.0])
_PROUD = 1e-4  # of its length: in CAD a curved bridge stands this much above the decks, as equal curves cannot be cut


def _refitted(demihull: Hull) -> list["Body"]:
    from hullkit.geometry.refit import refitted

    return refitted(demihull)


def _curved_bridge(crown: Array, start: float, end: float, half: float, underside: float) -> Solid:
    """Its top is level across, and follows the middle of the hulls' decks."""
    crown, slack = crown[np.argsort(crown[:, 0])], 1e-6 * (end - start)
    x = np.r_[start, crown[(crown[:, 0] > start + slack) & (crown[:, 0] < end - slack), 0], end]
    tops = np.asarray(np.interp(x, crown[:, 0], crown[:, 2]))
    side = np.array([[(at, half, underside), (at, half, top)] for at, top in zip(x, tops, strict=True)])
    proud = side + np.array([(0, 0, 0), (0, 0, _PROUD * (end - start))])
    return Solid(shell(side).mesh, shell(proud).bodies)


def _bridge(demihull: Hull, spacing: float, height: float, span: tuple[float, float] | None) -> Solid:
    finite(bridge_height=height)
    (aft, _, keel), (forward, _, deck) = demihull.bounds
    crown = origin_of(demihull).crown
    deck = deck if crown is None else crown[:, 2].min()
    start, end = span or (aft, aft + 0.85 * (forward - aft))
    between(aft - 1e-9, forward + 1e-9, bridge_start=start, bridge_end=end)
    if not (start < end and keel < height < deck):
        raise HullkitError(f"the bridge must run forward and lie between the keel and the deck (z = {deck:g})")
    if crown is not None:
        return _curved_bridge(crown, start, end, spacing / 2, height)
    mesh = booleans.cuboid((start, -spacing / 2, height), (end, spacing / 2, deck))
    return Solid(mesh, block((start, end, -spacing / 2, spacing / 2, height, deck)).bodies)


def _pair(part: Part, shift: Array) -> tuple[Part, Part]:
    port = warped(part.shape, affine(offset=shift))
    starboard = warped(port, affine(_MIRROR), mirroring=True)
    return (
        replace(part, name=f"{part.name}, port", shape=port),
        replace(part, name=f"{part.name}, starboard", shape=starboard),
    )


def catamaran(
    demihull: Hull,
    *,
    spacing: float,
    bridge_height: float | None = None,
    bridge_span: tuple[float, float] | None = None,
) -> Hull:
    """Two hulls as one body, with their centre planes `spacing` apart. `demihull` becomes the port one.

    With `bridge_height` (the z of its underside) a bridge joins them up to the deck, over `bridge_span` (two x values;
    by default from the stern over 85 % of the length). It follows a form's sheer. Both hulls get the demihull's parts.
    """
    positive(spacing=spacing)
    one, origin = bare_hull(demihull), origin_of(demihull)
    shift, inner = np.array([0, spacing / 2 - one.centreline, 0]), one.bounds[0, 1]
    if inner + shift[1] <= 0:
        least = 2 * (one.centreline - inner)
        raise HullkitError(f"at a spacing of {spacing:g} m the hulls touch; it must be more than {least:.4g} m")
    bodies = moved_bodies(origin.bodies or partial(_refitted, one), affine(offset=shift))
    port = Solid(Mesh(one.vertices + shift, one.faces), bodies)
    solids = [port, Solid(mirrored(port.mesh), moved_bodies(bodies, affine(_MIRROR), mirroring=True))]
    if bridge_height is not None:
        solids.append(_bridge(one, spacing, bridge_height, bridge_span))
    elif bridge_span is not None:
        raise HullkitError("bridge_span needs a bridge_height")
    mesh = booleans.unite(*(solid.mesh for solid in solids))
    lid, rim = (np.concatenate([edge + shift, (edge + shift) @ _MIRROR]) for edge in (one.lid, one.rim))
    both = Origin(together(*(solid.bodies for solid in solids)), origin.stations, refitted=origin.bodies is None)
    both = both._replace(station_names=origin.station_names)
    hull = with_mesh(one, *mesh, both, name="catamaran", lid=lid, rim=rim)
    return add_parts(hull, [twin for part in parts_of(demihull) for twin in _pair(part, shift)])
