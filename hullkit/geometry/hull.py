"""The hull: one closed triangle mesh."""

import copy
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property, wraps
from pathlib import Path
from typing import Concatenate, ParamSpec, TypeVar

import numpy as np

from hullkit._arrays import Array, Point, place, point
from hullkit._shown import Shown
from hullkit.errors import HullkitError, finite
from hullkit.geometry import kernel
from hullkit.geometry.mesh import Mesh, open_edges

P = ParamSpec("P")
R = TypeVar("R")


@dataclass(frozen=True, eq=False, repr=False)
class Hull(Shown):
    """A closed mesh with outward faces; x forward, y to port, z up, in metres.

    `perpendiculars` holds the x of the AP and the FP where they are known. `lid` holds points along a top edge that
    was open in the source, and `rim` those round an open boat's inside or a cockpit, over which it floods.
    `reading` says how the file was understood, `repairs` what was done to it, and `warnings` what remains doubtful.
    `sources` are the files that it came from, which hullkit never writes over.
    For a mesh that may be open or damaged, use `repair`.
    """

    vertices: Array
    faces: Array
    _: KW_ONLY
    name: str = "hull"
    perpendiculars: tuple[float, float] | None = None
    design_draft: float | None = None
    lid: Array = field(default_factory=lambda: np.empty((0, 3)))
    repairs: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    sources: tuple[Path, ...] = ()
    reading: tuple[str, ...] = ()
    rim: Array = field(default_factory=lambda: np.empty((0, 3)))

    def __post_init__(self) -> None:
        for name, array in zip(("vertices", "faces"), checked_mesh(self.vertices, self.faces), strict=True):
            array.flags.writeable = False
            object.__setattr__(self, name, array)
        gaps = open_edges(self.faces)
        if len(gaps):
            raise HullkitError(
                f"the mesh is not closed: {len(gaps)} edges are open or wound against their neighbour, the first at "
                f"{place(self.vertices[gaps[0, 0]])}; hullkit.repair can mend it"
            )
        if not self.volume > 1e-12 * np.prod(self.bounds[1] - self.bounds[0]):
            raise HullkitError("the mesh is flat or inside out; hullkit.repair can turn it")
        if self.design_draft is not None:
            finite(design_draft=self.design_draft)
        if self.perpendiculars is not None and not self.perpendiculars[0] < self.perpendiculars[1]:
            raise HullkitError("the aft perpendicular must lie aft of (at a smaller x than) the forward one")

    def __repr__(self) -> str:
        size = " x ".join(f"{extent:.4g}" for extent in self.bounds[1] - self.bounds[0])
        return f"<Hull {self.name!r}: {size} m, {len(self.faces)} triangles>"

    @cached_property
    def bounds(self) -> Array:
        """The lowest and the highest x, y and z, as two rows."""
        return mesh_of(self).bounds

    @property
    def volume(self) -> float:
        """The whole enclosed volume, m3."""
        return float(self._whole[kernel.VOLUME])

    @property
    def area(self) -> float:
        """The whole surface, m2."""
        return float(self._whole[kernel.WETTED])

    @property
    def centroid(self) -> Point:
        """The centre of the enclosed volume."""
        return point(tree_of(self).origin + self._whole[kernel.MX : kernel.MZ + 1] / self.volume, "centroid")

    @property
    def ends(self) -> tuple[float, float]:
        """Where the aft and forward drafts are read: the perpendiculars, or else the hull's extreme ends."""
        return self.perpendiculars or (float(self.bounds[0, 0]), float(self.bounds[1, 0]))

    @property
    def amidships(self) -> float:
        return sum(self.ends) / 2

    @cached_property
    def centreline(self) -> float:
        """The y at which drafts are read: zero, unless the hull is drawn about another plane."""
        low, high = self.bounds[:, 1]
        middle, slack = float(low + high) / 2, 1e-3 * (high - low)
        symmetric = abs(self.centroid[1] - middle) < slack
        return middle if abs(middle) > slack and (symmetric or not low < 0 < high) else 0.0

    @cached_property
    def _whole(self) -> Array:
        return kernel.query(tree_of(self), np.eye(3), 2 * self.bounds[1, 2] - self.bounds[0, 2])


def remembered(measure: Callable[Concatenate[Hull, P], R]) -> Callable[Concatenate[Hull, P], R]:
    """Keep a measure's last answer with the hull itself, so that it goes when the hull does."""

    slot = f"_last_{measure.__name__}"

    @wraps(measure)
    def recall(hull: Hull, /, *arguments: P.args, **options: P.kwargs) -> R:
        key, last = (arguments, options), hull.__dict__.get(slot)
        if last is None or last[0] != key:
            last = hull.__dict__[slot] = key, measure(hull, *arguments, **options)
        return last[1]

    return recall


def mesh_of(hull: Hull) -> Mesh:
    return Mesh(hull.vertices, hull.faces)


@remembered
def tree_of(hull: Hull) -> kernel.Tree:
    """The kernel's tree, built on first use."""
    return kernel.build_tree(hull.vertices, hull.faces)


def labelled(hull: Hull, **labels: object) -> Hull:
    """A copy with another name, notes or sources. Unlike `replace`, it keeps the checked mesh and its tree."""
    twin = copy.copy(hull)
    twin.__dict__.update(labels)
    return twin


def twin_of(hull: Hull) -> Hull:
    """For a remembered answer to refer to. The hull itself would make a cycle, and stay in memory after its use."""
    twin = copy.copy(hull)
    for slot in [slot for slot in vars(twin) if slot.startswith("_last_") and slot != "_last_tree_of"]:
        del vars(twin)[slot]
    return twin


def checked_mesh(vertices: Array, faces: Array) -> Mesh:
    """Copies of a user's arrays, in the types that the kernel takes."""
    vertices, faces = np.array(vertices, dtype=float, order="C"), np.array(faces, dtype=np.int64, order="C")
    if vertices.shape[1:] != (3,) or faces.shape[1:] != (3,) or not len(faces) or not len(vertices):
        raise HullkitError("a mesh needs vertices of shape (n, 3) and triangles of shape (m, 3); this one has none")
    if not (np.abs(vertices) < 1e12).all():
        usable = (np.abs(vertices) < 1e12).all(axis=1)
        raise HullkitError(f"vertex {np.argmin(usable) + 1} is not a finite point: {place(vertices[~usable][0])}")
    if faces.min() < 0 or faces.max() >= len(vertices):
        raise HullkitError(f"a face names a vertex that does not exist (there are {len(vertices)})")
    return Mesh(vertices, faces)
