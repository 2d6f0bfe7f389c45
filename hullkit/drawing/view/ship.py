"""What the 3D view shows, and how it lies in the water at each heel or draft."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array, Point
from hullkit.drawing.view.waves import sea_height
from hullkit.errors import HullkitError, between
from hullkit.geometry import kernel
from hullkit.geometry.hull import Hull
from hullkit.geometry.origin import bare_hull
from hullkit.statics.bodies import levelled
from hullkit.statics.condition import Condition, as_condition
from hullkit.statics.equilibrium import equilibrium
from hullkit.statics.floating import Flooded
from hullkit.statics.hydrostatics import hydrostatics, water_plane
from hullkit.statics.on_wave import OnWave, floated
from hullkit.statics.rest import at_rest
from hullkit.statics.tanks import Tank
from hullkit.statics.waves import Wave
from hullkit.units import METRIC, UnitSystem
from hullkit.vessel import Vessel, hull_of, layout_of
from hullkit.water import SEA, Water

CENTRES = {"B": "#1450a0", "G": "#101010", "M": "#128a3c"}
CLEAR, FLOODED = "#0f7a45", "#e01414"


class Room(NamedTuple):
    """A "tank" or a "compartment", with liquid in a `fraction` of it. In a `flooded` one the level is the sea's."""

    name: str
    kind: str
    shape: Hull
    fraction: float = 0.0
    flooded: bool = False

    @property
    def label(self) -> str:
        if self.flooded:
            return f"{self.name}, flooded"
        return f"{self.name}, {100 * self.fraction:.3g} %" if self.fraction else self.name


def tank_rooms(tanks: Sequence[Tank], load: Condition | None) -> list[Room]:
    fill = {liquid.tank.name: liquid.fraction for liquid in load.liquids} if load else {}
    return [Room(tank.name, "tank", tank.shape, fill.get(tank.name, 0.0)) for tank in tanks]


@dataclass(frozen=True, kw_only=True, eq=False)
class Ship:
    """Without a `load` she floats at `draft`. `sources` are the files that must not be written over."""

    name: str
    hull: Hull
    draft: float | None = None
    load: Condition | None = None
    rooms: Sequence[Room] = ()
    openings: Mapping[str, Point] = field(default_factory=dict)
    water: Water = SEA
    sources: Sequence[Path] = ()
    system: UnitSystem = METRIC
    wave: Wave | None = None
    flooded: Sequence[Flooded] = ()


def holed(ship: Ship, flooded: Sequence[Flooded]) -> Ship:
    """With these rooms open to the sea. Empty tanks are then left out, to keep the picture clear."""
    if not flooded:
        return ship
    if ship.load is None or ship.wave is not None:
        raise HullkitError("a flooded ship is shown with a load, and in calm water")
    names, tanks = {room.name for room in flooded}, {room.name for room in ship.rooms if room.kind == "tank"}
    dry = [room for room in ship.rooms if room.name not in names and (room.fraction or room.kind != "tank")]
    wet = [Room(name, "tank" if name in tanks else "compartment", shape, flooded=True) for name, shape, _ in flooded]
    return replace(ship, rooms=[*wet, *dry], flooded=flooded)


def ship_of(vessel: Vessel, load: Condition | None, draft: float | None, system: UnitSystem = METRIC) -> Ship:
    rooms = layout_of(vessel).listed if vessel.watertight.divided else ()
    compartments = [Room(room.name, room.kind, room.shape) for room in rooms if room.kind != "tank"]
    return Ship(
        name=vessel.name,
        hull=hull_of(vessel),
        draft=draft,
        load=load,
        rooms=[*tank_rooms(vessel.tanks, load), *compartments],
        openings={**vessel.arrangement.openings, **vessel.watertight.weathertight},
        water=vessel.water,
        system=system,
        sources=(*vessel.sources, *hull_of(vessel).sources),
    )


class Mark(NamedTuple):
    """A named point in the water's axes. Its `kind` is "centre", "opening" or "room"."""

    text: str
    kind: str
    at: Array
    colour: str = ""


class Pose(NamedTuple):
    """`matrix` takes the hull's axes to the water's, where the sea is z = 0 and each room's liquid is at its level."""

    matrix: Array
    levels: list[float]
    marks: list[Mark]
    text: str
    heel: float = 0.0
    lever: float = 0.0


def _liquid_level(room: Room, frame: Array) -> float:
    """Along the frame's up."""
    if not 0 < room.fraction < 1:
        heights = room.shape.vertices @ frame[2]
        return float(heights.max() + np.ptp(heights) if room.fraction else heights.min())
    return levelled(room.shape, frame, room.fraction * room.shape.volume)[0]


class Poses:
    """With a load the levers are GZ. With only a draft they are KN, for the displacement at the last draft set."""

    def __init__(self, ship: Ship) -> None:
        self.ship, self.lever_name = ship, "GZ" if ship.load else "KN"
        hull = ship.hull
        rest = equilibrium(hull, condition=ship.load, flooded=ship.flooded, water=ship.water) if ship.load else None
        if rest and rest.sunk:
            raise HullkitError(f"{rest.warnings[-1]}, so there is no floating position to show")
        half_depth = float(bare_hull(hull).bounds[:, 2].mean())
        drafts = (rest.draft if rest and not rest.capsized else None, ship.draft, hull.design_draft, half_depth)
        self.draft = next(draft for draft in drafts if draft is not None)
        self._float(ship.load or self._level_load(self.draft))
        self.rest = self.heeled(rest.heel) if rest else self.held(self.draft)
        if ship.wave:
            self.rest = self.heeled(at_rest(self._floating)[0].heel[0] if ship.load else 0.0)

    def _level_load(self, draft: float) -> Condition:
        state = hydrostatics(self.ship.hull, draft=draft, water=self.ship.water)
        if not state.waterplane_area:
            keel, top = self.ship.hull.bounds[:, 2]
            raise HullkitError(f"a draft of {draft:g} m is outside the hull, which spans z = {keel:.4g} to {top:.4g}")
        return as_condition(state.displacement, (state.lcb, self.ship.hull.centreline, 0), None)

    def _float(self, load: Condition) -> None:
        self._floating = floated(self.ship.hull, load, self.ship.water, self.ship.wave, flooded=self.ship.flooded)
        self.levers = self._floating.at(np.arange(-90.0, 91, 2))

    def _pose(self, frame: Array, level: float, centres: Mapping[str, Array], text: str) -> Pose:
        ship, matrix = self.ship, np.eye(4)
        pivot = np.array([ship.hull.bounds[:, 0].mean(), ship.hull.centreline, self.draft])
        matrix[:3, :3], matrix[:2, 3], matrix[2, 3] = frame, -(frame @ pivot)[:2], -level
        if ship.wave:  # G keeps its place along the wave
            cog = np.array(self._floating.condition.cog)
            matrix[0, 3] = cog[0] - pivot[0] - frame[0] @ cog
        marks = [Mark(name, "centre", matrix[:3] @ np.r_[at, 1], CENTRES[name]) for name, at in centres.items()]
        for name, position in ship.openings.items():
            at = matrix[:3] @ np.r_[position, 1]
            if at[2] <= (sea_height(ship.hull, ship.wave, at[0]) if ship.wave else 0):
                marks.append(Mark(f"{name}, flooding", "opening", at, FLOODED))
            else:
                marks.append(Mark(name, "opening", at, CLEAR))
        marks += [Mark(room.label, "room", matrix[:3] @ np.r_[room.shape.centroid, 1]) for room in ship.rooms]
        levels = [0.0 if room.flooded else _liquid_level(room, frame) - level for room in ship.rooms]
        if ship.wave:
            text += f"   on a {ship.wave.shape} {self._figure(ship.wave.height, 'm', '.3g')} high"
        return Pose(matrix, levels, marks, text)

    def _figure(self, value: float, unit: str, style: str = ".3f") -> str:
        """Converted before it is rounded."""
        shown, factor = self.ship.system.unit(unit)
        return f"{value * factor:z{style}} {shown}"

    def held(self, draft: float) -> Pose:
        """Upright at this draft, with the hydrostatics."""
        ship = self.ship
        state = hydrostatics(ship.hull, draft=draft, water=ship.water)
        if state.waterplane_area and not ship.load and state.displacement != self._floating.condition.mass:
            self._float(self._level_load(draft))
        if isinstance(self._floating, OnWave):
            state = self._floating.hydrostatics(state)
        centres = {"B": np.array([state.lcb, state.tcb, state.kb]), "M": np.array([state.lcb, state.tcb, state.kmt])}
        if ship.load:
            centres["G"] = np.array(ship.load.cog)
        write = self._figure
        text = (
            f"draft {write(draft, 'm')}   displacement {write(state.displacement / 1000, 't', '.6g')}   "
            f"LCB {write(state.lcb, 'm')}   KB {write(state.kb, 'm')}   KM {write(state.kmt, 'm')}   "
            f"waterplane {write(state.waterplane_area, 'm2', '.5g')}"
        )
        text += "" if ship.wave else f"   CB {state.cb:.3f}"
        return self._pose(*water_plane(ship.hull, draft), centres, text)

    def heeled(self, heel: float) -> Pose:
        """Afloat at this heel, free to sink and trim."""
        between(-180, 180, heel=heel)
        found = self._floating.near(heel, self.levers)
        frame, level = kernel.frame_at(heel, float(found.trim[0])), float(found.level[0])
        centres = dict(zip("BM", self._floating.centres(frame, level), strict=True))
        if self.ship.load:
            centres["G"] = found.cog[0]
        mass, lever = self._figure(self._floating.condition.mass / 1000, "t", ".6g"), self._figure(found.gz[0], "m")
        text = f"{mass}   heel {heel:z.1f} deg   trim {found.trim[0]:z.2f} deg   {self.lever_name} {lever}"
        return self._pose(frame, level, centres, text)._replace(heel=float(heel), lever=float(found.gz[0]))
