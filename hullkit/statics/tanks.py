"""Tanks and the liquid in them, measured by the same kernel as the hull."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from weakref import WeakKeyDictionary

import numpy as np

from hullkit._arrays import Array, Point, place, point, series
from hullkit._shown import Shown
from hullkit.errors import HullkitError, between, finite, likely_density, located, positive, unknown
from hullkit.geometry import kernel
from hullkit.geometry.hull import Hull, mesh_of, tree_of
from hullkit.geometry.mesh import Mesh, volume_forms
from hullkit.statics.bodies import levelled

CONSUMABLES = ("fuel", "lube oil", "fresh water", "waste")
CONTENTS = (*CONSUMABLES, "ballast", "cargo")
NOMINALLY_FULL = 0.98
_CUT_FROM = WeakKeyDictionary[Hull, tuple[Array, Array]]()  # the mesh that a tank's shape was cut from, and the box


@dataclass(frozen=True, kw_only=True)
class Tank(Shown, brief="name capacity_m3 density_kg_m3"):
    """A closed `shape` for a liquid of `density` kg/m3, which can take up the `permeability` share of it.

    It `holds` "fuel", "lube oil", "fresh water" or "waste", which count with their greatest free surface between the
    `fill_limits`; or "ballast" or "cargo", whose level is fixed.
    """

    name: str
    shape: Hull
    density: float = 1025.0
    permeability: float = 1.0
    holds: str | None = None
    fill_limits: tuple[float, float] = (0.0, NOMINALLY_FULL)

    def __post_init__(self) -> None:
        with located(f"tank '{self.name}'"):
            positive(density=self.density, permeability=self.permeability)
            between(0, 1, permeability=self.permeability)
            likely_density(self.density, least=68)  # liquid hydrogen is the lightest
            if self.holds is not None and self.holds not in CONTENTS:
                raise unknown("liquid", self.holds, CONTENTS)
            limits = tuple(series(self.fill_limits, "fill_limits").tolist())
            if len(limits) != 2 or not 0 <= limits[0] < limits[1] <= 1:
                raise HullkitError("fill_limits are two fractions from 0 to 1, the lower first")
            object.__setattr__(self, "fill_limits", limits)

    @classmethod
    def from_box(
        cls,
        hull: Hull,
        box: Sequence[float],
        *,
        name: str,
        density: float = 1025.0,
        permeability: float = 1.0,
        holds: str | None = None,
        fill_limits: tuple[float, float] = (0.0, NOMINALLY_FULL),
    ) -> "Tank":
        """The part of the box (x from, x to, y from, y to, z from, z to) that lies inside the hull."""
        from hullkit.geometry import booleans

        with located(f"tank '{name}'"):
            limits = box_limits(box)
            mesh = booleans.mesh_from(booleans.hull_solid(hull) ^ booleans.solid_box(limits[::2], limits[1::2]))
            if _volume(mesh) <= 1e-12 * hull.volume:
                raise HullkitError(f"it lies outside the hull, which spans {' to '.join(map(place, hull.bounds))}")
        shape = Hull(*mesh, name=name, warnings=_cut_doubts(name, mesh, limits))
        _CUT_FROM[shape] = hull.vertices, limits
        return cls(
            name=name, shape=shape, density=density, permeability=permeability, holds=holds, fill_limits=fill_limits
        )

    @property
    def capacity(self) -> float:
        """The liquid that the full tank holds, m3."""
        return self.shape.volume * self.permeability

    def filled(
        self, *, fraction: float | None = None, mass: float | None = None, sounding: float | None = None
    ) -> "Liquid":
        """The liquid at a `fraction` of the capacity, a `mass` in kg, or a `sounding` above the tank's lowest point."""
        tree, (bottom, top) = tree_of(self.shape), self.shape.bounds[:, 2]
        with located(f"tank '{self.name}'"):
            if [fraction, mass, sounding].count(None) != 2:
                raise HullkitError("give its fill as one of fraction, mass and sounding")
            if mass is not None:
                finite(mass=mass)
                most = self.capacity * self.density
                if not 0 <= mass <= most * (1 + 1e-9):
                    raise HullkitError(f"it holds from 0 to {most / 1000:.6g} t, not {mass / 1000:.6g} t")
                fraction = min(mass / most, 1.0)
            if sounding is not None:
                between(0, (top - bottom) * (1 + 1e-9), sounding=sounding)
                wet = kernel.query(tree, np.eye(3), bottom + sounding)[kernel.VOLUME] / self.shape.volume
                fraction = 1.0 if sounding >= top - bottom else float(np.clip(wet, 0, 1))
            assert fraction is not None
            between(0, 1, fill=fraction)
        level, centre, inertia = (top if fraction else bottom), self.shape.centroid, 0.0
        if 0 < fraction < 1:
            level, out = levelled(self.shape, np.eye(3), fraction * self.shape.volume)
            centre = point(tree.origin + out[kernel.MX : kernel.MZ + 1] / out[kernel.VOLUME], "centre")
            inertia = out[kernel.IVV] - out[kernel.MV] ** 2 / out[kernel.AREA]
        elif fraction == 0:
            lowest = self.shape.vertices[self.shape.vertices[:, 2] <= bottom + 1e-9 * (top - bottom)]
            centre = point((lowest.min(axis=0) + lowest.max(axis=0)) / 2, "centre")
        return Liquid(
            tank=self,
            fraction=fraction,
            sounding=float(level - bottom),
            volume=fraction * self.capacity,
            mass=fraction * self.capacity * self.density,
            cog=centre,
            free_surface_moment=float(inertia * self.permeability * self.density),
        )

    def sounding_table(self, *, steps: int = 10) -> tuple["Liquid", ...]:
        """The liquid at evenly spaced soundings, from empty to full."""
        between(1, 10_000, steps=steps)
        height = float(np.ptp(self.shape.bounds[:, 2]))
        return tuple(self.filled(sounding=float(sounding)) for sounding in np.linspace(0, height, steps + 1))


@dataclass(frozen=True, kw_only=True)
class Liquid:
    """What `Tank.filled` puts in a tank, upright and on an even keel. The free-surface moment is in kg m."""

    tank: Tank
    fraction: float
    sounding: float
    volume: float
    mass: float
    cog: Point
    free_surface_moment: float


def surface_moment(liquid: Liquid, heel: float, trim: float = 0.0) -> float:
    """The free-surface moment in kg m, with the tank heeled and trimmed."""
    tank = liquid.tank
    _, out = levelled(tank.shape, kernel.frame_at(heel, trim), liquid.fraction * tank.shape.volume)
    inertia = out[kernel.IVV] - out[kernel.MV] ** 2 / out[kernel.AREA] if out[kernel.AREA] > 0 else 0.0
    return float(inertia * tank.permeability * tank.density)


def box_limits(box: Sequence[float]) -> Array:
    limits = series(box, "box")
    if len(limits) != 6 or (limits[1::2] <= limits[::2]).any():
        raise HullkitError("a box is x from, x to, y from, y to, z from, z to, with each 'to' the greater")
    return limits


def box_of(tank: Tank, hull: Hull) -> Array | None:
    """The box that the tank is, if it was cut from this hull."""
    vertices, box = _CUT_FROM.get(tank.shape, (None, None))
    return box if vertices is hull.vertices else None


def _volume(mesh: Mesh) -> float:
    return float(volume_forms(mesh.triangles).sum() / 3) if len(mesh.faces) else 0.0


def _cut_doubts(name: str, kept: Mesh, box: Array) -> tuple[str, ...]:
    """A box is meant to be cut by the shell. It is doubtful if most of it is beyond the tank's own extent."""
    sizes = box[1::2] - box[::2]
    if np.prod(np.ptp(kept.bounds, axis=0) / sizes) >= 0.5:
        return ()
    return (
        f"tank '{name}' was cut to the hull, and keeps only {_volume(kept) / np.prod(sizes):.0%} of its box: it spans "
        f"{' to '.join(map(place, kept.bounds))}. If that is meant, give a box of about that size",
    )


def check_tanks(hull: Hull, tanks: Sequence[Tank]) -> None:
    """Refuse tanks that share a name, overlap, or stick out of the hull."""
    from hullkit.geometry import booleans

    for first, second in combinations(tanks, 2):
        if first.name == second.name:
            raise HullkitError(f"two tanks are called '{first.name}'")
        low = np.maximum(first.shape.bounds[0], second.shape.bounds[0])
        high = np.minimum(first.shape.bounds[1], second.shape.bounds[1])
        if (low < high).all():
            shared = _volume(booleans.intersect(mesh_of(first.shape), mesh_of(second.shape)))
            if shared > 1e-6 * min(first.shape.volume, second.shape.volume):
                raise HullkitError(
                    f"tanks '{first.name}' and '{second.name}' overlap by {shared:.4g} m3, "
                    f"between {place(low)} and {place(high)}"
                )
    for tank in tanks:
        if box_of(tank, hull) is not None:
            continue
        outside = 1 - _volume(booleans.intersect(mesh_of(hull), mesh_of(tank.shape))) / tank.shape.volume
        if outside > 0.005:
            raise HullkitError(f"tank '{tank.name}': {outside:.1%} of it lies outside the hull")
