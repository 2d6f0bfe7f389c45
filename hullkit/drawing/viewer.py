"""The 3D view: the hull afloat, with sliders for heel and draft."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from hullkit._arrays import point
from hullkit.drawing.view.ship import Ship, holed, tank_rooms
from hullkit.drawing.view.window import Window
from hullkit.geometry.hull import Hull
from hullkit.io.files import PathLike
from hullkit.statics.condition import Condition, as_condition
from hullkit.statics.floating import Room, open_to_sea
from hullkit.statics.tanks import Tank
from hullkit.statics.waves import Wave
from hullkit.water import SEA, Water


class Viewer:
    """The water stays level and the hull moves. `plotter` is the pyvista plotter, for notebooks and your own additions.

    With a load (`mass` and `cog`, or a `condition`) the curve is GZ. With only a draft it is KN, for that displacement.
    `tanks` show through the hull, with the condition's liquids. `openings` are named points that turn red under water.
    `shading` is "plain", "curvature" or "zebra". With a `wave` she floats on it.
    `flooded` compartments and tanks are open to the sea.
    """

    def __init__(
        self,
        hull: Hull,
        *,
        draft: float | None = None,
        mass: float | None = None,
        cog: Iterable[float] | None = None,
        condition: Condition | None = None,
        tanks: Sequence[Tank] = (),
        openings: Mapping[str, Iterable[float]] | None = None,
        shading: str = "plain",
        water: Water = SEA,
        off_screen: bool = False,
        controls: bool = True,
        wave: Wave | None = None,
        flooded: Sequence[Room] = (),
    ) -> None:
        load = None if mass is None and cog is None and condition is None else as_condition(mass, cog, condition)
        self._ship = Ship(
            name=hull.name,
            hull=hull,
            draft=draft,
            load=load,
            rooms=tank_rooms(tanks, load),
            openings={name: point(at, f"opening '{name}'") for name, at in (openings or {}).items()},
            water=water,
            sources=hull.sources,
            wave=wave,
        )
        if flooded:
            self._ship = holed(self._ship, open_to_sea(hull, flooded, as_condition(mass, cog, condition)))
        self._shading = shading
        self._window = window = Window(
            self._ship, inside=bool(self._ship.rooms), shading=shading, off_screen=off_screen, controls=controls
        )
        self.plotter = window.plotter
        if controls:
            self.heel_slider, self.draft_slider, self.marker = window.heel_slider, window.draft_slider, window.marker

    @property
    def text(self) -> str:
        """The figures under the picture."""
        return self._window.pose.text

    def set_draft(self, draft: float) -> None:
        """Hold the hull upright at this draft, and show its hydrostatics."""
        self._window.set_draft(draft)

    def set_heel(self, heel: float) -> None:
        """Float the hull again at this heel, free to sink and trim, and move the marker along the curve."""
        self._window.set_heel(heel)

    def screenshot(self, path: PathLike) -> None:
        self._window.screenshot(path)

    def save_page(self, path: PathLike) -> None:
        """Write the view as an .html file that needs no network. This takes the `web` extra."""
        from hullkit.drawing.view.web import write_page

        write_page(self._ship, path, inside=bool(self._ship.rooms), shading=self._shading)

    def show(self) -> Any:
        """Open the window, or in a notebook return the widget."""
        return self._window.show()
