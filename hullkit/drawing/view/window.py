"""The window: the scene, its sliders, its curve and its captions."""

import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pyvista as pv

from hullkit.drawing.opengl import require_opengl
from hullkit.drawing.picture import WET
from hullkit.drawing.view.actors import Actors
from hullkit.drawing.view.scene import LIGHTS, VIEW_ANGLE, camera_for, coloured_marks, scene_of
from hullkit.drawing.view.shading import SHADINGS
from hullkit.drawing.view.ship import FLOODED, Pose, Poses, Ship
from hullkit.drawing.view.tags import Tags, literal, text_actor
from hullkit.errors import HullkitError, unknown
from hullkit.geometry.origin import bare_hull
from hullkit.io.files import PathLike, writing

_SIZE = (1500, 850)
_KEYS = "t: tanks    c: curvature    z: zebra    h: whole ship"


class Window:
    """From `inside`, the rooms show through the hull."""

    def __init__(
        self,
        ship: Ship,
        *,
        inside: bool,
        shading: str = "plain",
        heel: float | None = None,
        off_screen: bool = False,
        controls: bool = True,
    ) -> None:
        if shading not in SHADINGS:
            raise unknown("shading", shading, SHADINGS)
        self.poses = Poses(ship)
        self._scene = scene_of(ship, self.poses.draft)
        self._inside, self._shading, self._off_screen, self._controls = inside, shading, off_screen, controls
        require_opengl(window=False)
        with pv.vtk_verbosity("off"):
            self.plotter = plotter = pv.Plotter(
                off_screen=off_screen, window_size=list(_SIZE), title=ship.name, lighting="none"
            )
        plotter.set_background("white")
        plotter.renderer.SetClippingRangeExpansion(0.05)  # with a coarse depth buffer, far lines show through the hull
        plotter.renderer.SetNearClippingPlaneTolerance(0.03)
        for position, strength in LIGHTS:
            plotter.add_light(pv.Light(position=position, light_type="camera light", intensity=strength))
        self.actors = Actors(plotter.renderer, self._scene)
        self.tags = Tags(plotter.renderer, (0.08, 0.74) if controls else (0.08, 1.0))
        self._caption, self._legend = text_actor(plotter.renderer, 19), text_actor(plotter.renderer, 15, "#56626e")
        self._caption.SetPosition(15, 10)
        self._legend.SetPosition(15, 40)
        self._notice = text_actor(plotter.renderer, 18, FLOODED, backed=True)
        self._notice.SetPosition(15, 75)
        self.pose, self.message = self.poses.rest, ""
        if controls:
            self._add_controls()
        self._start(self.poses.rest if heel is None else self.poses.heeled(heel))
        self.fit()

    @property
    def _unit(self) -> float:
        """The length that the draft slider and the curve are counted in."""
        return self.poses.ship.system.length

    def _add_controls(self) -> None:
        self._chart = chart = pv.Chart2D(size=(0.32, 0.26), loc=(0.67, 0.73), x_label="heel, deg")
        self.curve = chart.line([0, 1], [0, 0], color="black", width=2)
        self.marker = chart.scatter([0], [0], color=WET, size=12)
        self.plotter.add_chart(chart)
        self.heel_slider = self._add_slider("heel, deg", self.set_heel, 0.04)
        self.draft_slider = self._add_slider("draft", lambda value: self.set_draft(value * self._unit), 0.36)
        keys = {
            "t": lambda: self.look(not self._inside, "plain"),
            "c": lambda: self._toggle("curvature"),
            "z": lambda: self._toggle("zebra"),
            "h": self.fit,
        }
        for key, action in keys.items():
            self.plotter.clear_events_for_key(key)
            self.plotter.add_key_event(key, self._rendering(action))

    def _rendering(self, action: Callable[[], None]) -> Callable[[], None]:
        def act() -> None:
            action()
            self.plotter.render()

        return act

    def _add_slider(self, title: str, move: Callable[[float], None], left: float) -> Any:
        def moved(widget: Any, _: str) -> None:
            try:
                move(widget.GetRepresentation().GetValue())
            except HullkitError as error:
                self.tell(str(error))

        place = {"pointa": (left, 0.92), "pointb": (left + 0.26, 0.92)}
        look = {"style": "modern", "color": "#1b2229", "title_height": 0.02, "slider_width": 0.02, "tube_width": 0.006}
        slider = self.plotter.add_slider_widget(
            lambda _: None, rng=(-90, 90), value=0, title=title, fmt="%.2f", **place, **look
        )
        slider.AddObserver("InteractionEvent", moved)  # pyvista calls the widget's own callback as it adds the slider
        return slider

    def _start(self, pose: Pose) -> None:
        if self._controls:
            keel, top = bare_hull(self.poses.ship.hull).bounds[:, 2] / self._unit
            unit, _ = self.poses.ship.system.unit("m")
            drafts = self.draft_slider.GetRepresentation()
            drafts.SetMaximumValue(top - 0.02 * (top - keel))
            drafts.SetMinimumValue(keel + 0.02 * (top - keel))
            drafts.SetValue(self.poses.draft / self._unit)
            drafts.SetTitleText(f"draft, {unit}")
            self.heel_slider.GetRepresentation().SetValue(pose.heel)
            self._chart.y_label = f"{self.poses.lever_name}, {unit}"
        self._place(pose)
        self.look(self._inside, self._shading)

    def replace_ship(self, ship: Ship) -> None:
        """Keep the heel and the camera, unless her size has changed much. After an error the old ship stands."""
        poses = Poses(ship)
        scene = scene_of(ship, poses.draft)
        pose = poses.rest if self.pose.heel == self.poses.rest.heel else poses.heeled(self.pose.heel)
        growth = np.ptp(scene.points, axis=0) / np.ptp(self._scene.points, axis=0)
        self.actors.remove()
        self.poses, self._scene, self.actors = poses, scene, Actors(self.plotter.renderer, scene)
        self._start(pose)
        self.tell("")
        if growth.max() > 1.06 or growth.min() < 0.7:
            self.fit()

    def fit(self) -> None:
        width, height = self.plotter.window_size
        band = (0.1, 0.73) if self._controls else (0.1, 0.95)
        eye, focus = camera_for(self._scene, self.pose, width / height, band, low=self._shading != "plain")
        self.plotter.camera_position = [tuple(eye), tuple(focus), (0, 0, 1)]
        self.plotter.camera.view_angle = VIEW_ANGLE
        self.plotter.reset_camera_clipping_range()

    def _toggle(self, shading: str) -> None:
        self.look(self._inside, "plain" if self._shading == shading else shading)

    def look(self, inside: bool, shading: str) -> None:
        if shading not in SHADINGS:
            raise unknown("shading", shading, SHADINGS)
        self._inside, self._shading = inside, shading
        legend = self.actors.choose(inside, shading)
        self._legend.SetInput("        ".join(filter(None, [_KEYS if self._controls else "", legend])))
        self._place(self.pose)

    def _place(self, pose: Pose) -> None:
        self.pose = pose
        self.actors.place(pose)
        marks = [mark for mark in coloured_marks(self._scene, pose) if self._inside or mark.kind != "room"]
        self.tags.show(marks if self._shading == "plain" else [])
        self._caption.SetInput(pose.text)
        if self._controls:
            self.curve.update(self.poses.levers.heel, self.poses.levers.gz / self._unit)
            self.marker.update([pose.heel], [pose.lever / self._unit])
        self.plotter.renderer.ResetCameraClippingRange()

    def set_draft(self, draft: float) -> None:
        self._place(self.poses.held(draft))
        if self._controls:
            self.heel_slider.GetRepresentation().SetValue(0)

    def set_heel(self, heel: float) -> None:
        self._place(self.poses.heeled(heel))

    def tell(self, message: str) -> None:
        self.message = message
        lines = [piece for line in message.splitlines() for piece in textwrap.wrap(line, 130)]
        self._notice.SetInput(literal("\n".join(lines[:12])))

    def screenshot(self, path: PathLike) -> None:
        suffix = Path(path).suffix.lower()
        if suffix not in (".png", ".jpg", ".jpeg"):
            raise unknown("picture format", suffix, (".png", ".jpg"))
        with writing(path, self.poses.ship.sources) as scratch, pv.vtk_verbosity("off"):
            self.plotter.render()
            self.plotter.screenshot(scratch)

    def show(self) -> Any:
        require_opengl(window=not (self._off_screen or self.plotter.notebook))
        return self.plotter.show()
