"""The 3D view: the hull afloat, with sliders for heel and draft."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pyvista as pv
from vtkmodules.vtkCommonDataModel import vtkPlane

from hullkit._arrays import Array
from hullkit.drawing.lines import CHINE_ANGLE, hull_lines
from hullkit.drawing.opengl import require_opengl
from hullkit.drawing.picture import DRY, EYE, WET
from hullkit.errors import unknown
from hullkit.geometry import kernel
from hullkit.geometry.hull import Hull, tree_of
from hullkit.geometry.origin import bare_hull
from hullkit.io.files import PathLike, writing
from hullkit.statics.condition import Condition, as_condition
from hullkit.statics.equilibrium import equilibrium
from hullkit.statics.floating import Floating
from hullkit.statics.hydrostatics import hydrostatics, water_plane
from hullkit.statics.tanks import Tank
from hullkit.water import SEA, Water

SEA_COLOUR = "#4a90c2"
_CENTRES = {"B": "#1450a0", "G": "#101010", "M": "#128a3c"}


def _curves(curves: list[Array]) -> Any:
    starts = np.cumsum([0, *map(len, curves)])
    cells = np.concatenate(
        [np.r_[len(curve), start + np.arange(len(curve))] for curve, start in zip(curves, starts, strict=False)]
    )
    return pv.PolyData(np.concatenate(curves), lines=cells)


def _surface(hull: Hull) -> Any:
    return pv.PolyData.from_regular_faces(np.array(hull.vertices), np.array(hull.faces))


class Viewer:
    """The water stays level and the hull moves. `plotter` is the pyvista plotter, for notebooks and your own additions.

    With a load (`mass` and `cog`, or a `condition`) the curve is GZ. With only a draft it is KN, for that displacement.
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
        water: Water = SEA,
        off_screen: bool = False,
        controls: bool = True,
    ) -> None:
        self._hull, self._water, self._off_screen = hull, water, off_screen
        self._load = None if mass is None and cog is None and condition is None else as_condition(mass, cog, condition)
        rest = equilibrium(hull, condition=self._load, water=water) if self._load else None
        drafts = (
            rest.draft if rest and not rest.capsized else None,
            draft,
            hull.design_draft,
            float(hull.bounds[:, 2].mean()),
        )
        start = next(value for value in drafts if value is not None)
        lines = hull_lines(bare_hull(hull), start).by_layer()
        require_opengl(window=False)
        with pv.vtk_verbosity("off"):
            self.plotter = plotter = pv.Plotter(
                off_screen=off_screen, window_size=[1500, 850], title=hull.name, lighting="none"
            )
        plotter.set_background("white")
        for position, strength in (((0.3, 0.6, 1), 0.55), ((-0.7, -0.5, 0.6), 0.3)):
            plotter.add_light(pv.Light(position=position, light_type="camera light", intensity=strength))
        skin = _surface(hull).compute_normals(
            cell_normals=False, split_vertices=True, feature_angle=CHINE_ANGLE, consistent_normals=False
        )
        self._actors = []
        for side, colour in ((1, DRY), (-1, WET)):  # the same skin twice, each cut off at the water
            actor = plotter.add_mesh(
                skin, color=colour, ambient=0.4, diffuse=0.8, specular=0.15, opacity=0.5 if tanks else 1, name=colour
            )
            actor.prop.interpolation = "phong"
            actor.mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(2, 2)
            surface = vtkPlane()
            surface.SetNormal(0, 0, side)
            actor.mapper.AddClippingPlane(surface)
            self._actors.append(actor)
        lines.pop("DWL")
        self._actors.append(
            plotter.add_mesh(
                _curves([c for curves in lines.values() for c in curves]), color="#2a2f36", line_width=1, lighting=False
            )
        )
        for tank in tanks:  # a tank's side is often the hull's, so it is drawn just behind that
            self._actors.append(plotter.add_mesh(_surface(tank.shape), color="#e0b020", ambient=0.3))
            self._actors[-1].mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(8, 200)
        length, beam, depth = np.ptp(hull.bounds, axis=0)
        self._pivot = np.array([hull.bounds[:, 0].mean(), hull.centreline, 0])
        plotter.add_mesh(
            pv.Plane(i_size=1.1 * length, j_size=2.2 * max(beam, depth), i_resolution=1, j_resolution=1),
            color=SEA_COLOUR,
            opacity=0.22,
            lighting=False,
        )
        self._chart = self._add_chart() if controls else None
        self.text = ""
        self._caption = plotter.add_text(" ", position=(15, 15), font_size=10, color="black")
        self.set_draft(start)
        if rest:
            self.set_heel(rest.heel)
        if controls:
            keel, top = hull.bounds[:, 2].tolist()
            self.heel_slider = self._add_slider("heel, deg", self.set_heel, (-90, 90), rest.heel if rest else 0, 0.04)
            limits = (keel + 0.02 * depth, top - 0.02 * depth)
            self.draft_slider = self._add_slider("draft, m", self.set_draft, limits, start, 0.36)
        plotter.camera_position = [tuple(EYE * length), (0, 0, 0), (0, 0, 1)]
        plotter.camera.view_angle = 18
        high = max(depth / 2, min(hydrostatics(hull, draft=start).kmt - start, length))  # M is in the picture too
        plotter.reset_camera(bounds=(-length / 2, length / 2, -beam / 2, beam / 2, -depth / 2, high))
        zoom = 1.15 if high < depth else 0.98
        if length > 4 * max(beam, high):
            zoom = 1.55
        plotter.camera.zoom(0.85 * zoom if controls else zoom)
        plotter.reset_camera_clipping_range()

    def _add_slider(
        self, title: str, move: Callable[[float], None], limits: tuple[float, float], value: float, left: float
    ) -> Any:
        place = {"pointa": (left, 0.92), "pointb": (left + 0.26, 0.92)}
        look = {"style": "modern", "color": "black", "title_height": 0.02, "slider_width": 0.02, "tube_width": 0.01}
        slider = self.plotter.add_slider_widget(
            lambda _: None, rng=limits, value=value, title=title, fmt="%.2f", **place, **look
        )
        # Not the widget's own callback, which pyvista also calls as it adds the slider.
        slider.AddObserver("InteractionEvent", lambda widget, _: move(widget.GetRepresentation().GetValue()))
        return slider

    def _add_chart(self) -> Any:
        chart = pv.Chart2D(
            size=(0.32, 0.32), loc=(0.67, 0.66), x_label="heel, deg", y_label="GZ, m" if self._load else "KN, m"
        )
        self._curve = chart.line([0, 1], [0, 0], color="black", width=2)
        self.marker = chart.scatter([0], [0], color=WET, size=12)
        self.plotter.add_chart(chart)
        return chart

    def _place(self, frame: Array, level: float, centres: dict[str, Array], text: str) -> None:
        matrix = np.eye(4)
        matrix[:3, :3], matrix[:2, 3], matrix[2, 3] = frame, -(frame @ self._pivot)[:2], -level
        for actor in self._actors:
            actor.user_matrix = matrix
        for name, colour in _CENTRES.items():
            self.plotter.remove_actor(f"{name}-labels", render=False)
            self.plotter.remove_actor(f"{name}-points", render=False)
            if name in centres:
                at = [matrix[:3] @ np.r_[centres[name], 1]]
                self.plotter.add_point_labels(
                    at,
                    [f"\u2022 {name}"],
                    name=name,
                    text_color=colour,
                    font_size=20,
                    shape=None,
                    show_points=False,
                    always_visible=True,
                    justification_vertical="center",
                    render=False,
                    reset_camera=False,
                )
        self.text = text
        self._caption.SetInput(text)

    def set_draft(self, draft: float) -> None:
        """Hold the hull upright at this draft, and show its hydrostatics."""
        hull, state = self._hull, hydrostatics(self._hull, draft=draft, water=self._water)
        if state.volume and (not self._load or not hasattr(self, "_floating")):
            load = self._load or as_condition(state.displacement, (state.lcb, hull.centreline, 0), None)
            self._floating = Floating(hull, load, self._water)
            self._levers = self._floating.at(np.arange(-90.0, 91, 2))
            if self._chart:
                self._curve.update(self._levers.heel, self._levers.gz)
        centres = {"B": np.array([state.lcb, state.tcb, state.kb]), "M": np.array([state.lcb, state.tcb, state.kmt])}
        text = (
            f"draft {draft:.3f} m   displacement {state.displacement / 1000:.6g} t   LCB {state.lcb:.3f} m   KB "
            f"{state.kb:.3f} m   "
            f"KM {state.kmt:.3f} m   waterplane {state.waterplane_area:.5g} m2   CB {state.cb:.3f}"
        )
        self._place(*water_plane(hull, draft), centres | ({"G": np.array(self._load.cog)} if self._load else {}), text)

    def set_heel(self, heel: float) -> None:
        """Float the hull again at this heel, free to sink and trim, and move the marker along the curve."""
        found = self._floating.near(heel, self._levers)
        frame, level, tree = kernel.frame_at(heel, float(found.trim[0])), float(found.level[0]), tree_of(self._hull)
        out = kernel.query(tree, frame, level)
        buoyancy = tree.origin + out[kernel.MX : kernel.MZ + 1] / out[kernel.VOLUME]
        radius = (
            (out[kernel.IVV] - out[kernel.MV] ** 2 / out[kernel.AREA]) / out[kernel.VOLUME]
            if out[kernel.AREA] > 0
            else 0
        )
        centres = {"B": buoyancy, "M": buoyancy + radius * frame[2]} | ({"G": found.cog[0]} if self._load else {})
        if self._chart:
            self.marker.update([heel], found.gz)
        heel, trim, lever = (
            round(float(value), digits) + 0.0 for value, digits in ((heel, 1), (found.trim[0], 2), (found.gz[0], 3))
        )
        mass = self._floating.condition.mass / 1000
        self._place(
            frame,
            level,
            centres,
            f"{mass:.6g} t   heel {heel:.1f} deg   trim {trim:.2f} deg   {'GZ' if self._load else 'KN'} {lever:.3f} m",
        )

    def screenshot(self, path: PathLike) -> None:
        suffix = Path(path).suffix.lower()
        if suffix not in (".png", ".jpg", ".jpeg"):
            raise unknown("picture format", suffix, (".png", ".jpg"))
        with writing(path, self._hull.sources) as scratch, pv.vtk_verbosity("off"):
            self.plotter.render()
            self.plotter.screenshot(scratch)

    def show(self) -> Any:
        """Open the window, or in a notebook return the widget."""
        require_opengl(window=not (self._off_screen or self.plotter.notebook))
        return self.plotter.show()
