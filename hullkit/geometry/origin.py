"""How a hull was drawn: the surfaces and the parts that stand behind its mesh."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.hull import Hull, labelled, remembered

if TYPE_CHECKING:  # patches need scipy, which a mesh file does not
    from hullkit.geometry.parts import Part
    from hullkit.geometry.surface.patch import Body

Bodies = Callable[[], Sequence["Body"]]


class Assembly(NamedTuple):
    """A bare hull and its parts. `owners` gives each face of their union its part's number, from 1; the hull's is 0."""

    bare: Hull
    parts: tuple["Part", ...]
    owners: Array


class Origin(NamedTuple):
    """`bodies` gives, when it is asked, the solids whose union is the bare hull. It can be pickled.

    `stations` are the x of a table's own, and `crown` holds points along the middle of a form's curved deck.
    """

    bodies: Bodies | None = None
    stations: tuple[float, ...] = ()
    crown: Array | None = None
    assembly: Assembly | None = None
    refitted: bool = False  # some of the bodies are fitted to a mesh
    station_names: tuple[str, ...] = ()  # the table's own, in the order of `stations`, if it names them


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class _Drawn(Hull):
    """A hull whose origin lasts through `dataclasses.replace`, for as long as its mesh is the one that was drawn."""

    _origin: Origin
    _drawn: Array

    def __post_init__(self) -> None:
        super().__post_init__()
        if np.array_equal(self.vertices, self._drawn):
            return
        if self._origin.assembly is not None:
            lost = "the mesh was replaced, so its parts now count as hull, and those that were only windage are gone"
            object.__setattr__(self, "warnings", (*self.warnings, lost))
        object.__setattr__(self, "_origin", Origin())

    @property
    def ends(self) -> tuple[float, float]:
        """A rudder or a bowsprit does not move the draft marks."""
        assembly = self._origin.assembly
        if self.perpendiculars is not None or assembly is None:
            return super().ends
        aft, forward = assembly.bare.bounds[:, 0].tolist()
        return aft, forward

    @cached_property
    def centreline(self) -> float:
        assembly = self._origin.assembly
        return super().centreline if assembly is None else assembly.bare.centreline


def with_origin(hull: Hull, origin: Origin) -> Hull:
    drawn = object.__new__(_Drawn)
    vars(drawn).update(vars(hull), _origin=origin, _drawn=hull.vertices)
    return drawn


def with_mesh(hull: Hull, vertices: Array, faces: Array, origin: Origin, **labels: object) -> Hull:
    """The hull's names and notes on another mesh, with that mesh's origin."""
    changed = replace(with_origin(hull, Origin()), vertices=vertices, faces=faces, **labels)  # type: ignore[arg-type]
    return with_origin(changed, origin)


def origin_of(hull: Hull) -> Origin:
    return vars(hull).get("_origin", Origin())


def parts_of(hull: Hull) -> tuple["Part", ...]:
    """Each has a `name`, a `role` and a closed `shape`, which may reach into the hull."""
    assembly = origin_of(hull).assembly
    return () if assembly is None else assembly.parts


def bare_hull(hull: Hull) -> Hull:
    """The hull without its parts, under the same name and at the same design draft. One that has none is itself."""
    assembly = origin_of(hull).assembly
    if assembly is None:
        return hull
    labels = ("name", "design_draft", "warnings", "repairs", "reading", "sources")
    return _relabelled(hull, assembly.bare, hull.perpendiculars, **{name: getattr(hull, name) for name in labels})


@remembered
def _relabelled(hull: Hull, bare: Hull, perpendiculars: tuple[float, float] | None, **labels: object) -> Hull:
    if perpendiculars != bare.perpendiculars:
        bare = replace(bare, perpendiculars=perpendiculars)
    return labelled(bare, **labels)
