"""A scene as VTK actors."""

from typing import Any

import numpy as np
import pyvista as pv
from vtkmodules.vtkCommonDataModel import vtkPlane

from hullkit._arrays import Array
from hullkit.drawing.view.scene import Piece, Scene, cells_of, pools_of
from hullkit.drawing.view.shading import Smooth, shade
from hullkit.drawing.view.ship import Pose


class Actors:
    def __init__(self, renderer: Any, scene: Scene) -> None:
        self._renderer, self._scene = renderer, scene
        self._data: dict[int, Any] = {}  # pieces share their shapes, which the scene keeps alive
        self._planes: dict[str | int, Any] = {}
        self._shaded: dict[str, tuple[Any, str]] = {}
        self._matrix: Array = np.eye(4)
        self.pieces = [(piece, self._actor(piece)) for piece in scene.pieces]
        water = pv.PolyData.from_regular_faces(*scene.sea)
        water.point_data["colour"] = scene.sea_colours
        self._sea = self._added(water)
        self._sea.mapper.ScalarVisibilityOn()
        self._sea.mapper.SetColorModeToDirectScalars()
        self._sea.prop.lighting = False

    def _added(self, data: Any) -> Any:
        actor = pv.Actor(mapper=pv.DataSetMapper(data))
        actor.mapper.ScalarVisibilityOff()
        self._renderer.AddActor(actor)
        return actor

    def _polydata(self, shape: Smooth | list[Array]) -> Any:
        if id(shape) not in self._data:
            points, cells = cells_of(shape)
            if isinstance(shape, Smooth):
                self._data[id(shape)] = pv.PolyData(points, faces=cells)
                self._data[id(shape)].point_data.active_normals = shape.normals
            else:
                self._data[id(shape)] = pv.PolyData(points, lines=cells)
        return self._data[id(shape)]

    def _actor(self, piece: Piece) -> Any:
        actor, surface = self._added(self._polydata(piece.shape)), isinstance(piece.shape, Smooth)
        look = actor.prop
        look.color, look.opacity, look.line_width = piece.colour, piece.opacity, piece.width
        look.lighting = piece.lit and surface
        if look.lighting:
            look.ambient, look.diffuse, look.specular, look.specular_power = 0.62, 0.6, 0.12, 20
            look.interpolation = "phong"
        if surface:
            look.culling = {"front": "back", "both": "none"}[piece.side]
            actor.mapper.SetResolveCoincidentTopologyToPolygonOffset()
            actor.mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(1.5, 2)
        if piece.cut is not None:
            plane = self._planes.setdefault(piece.cut, vtkPlane())
            plane.SetNormal(0, 0, 1 if piece.cut == "above" else -1)
            actor.mapper.AddClippingPlane(plane)
        return actor

    def _shading(self, shading: str) -> tuple[Any, str]:
        if shading not in self._shaded:
            shell, found = self._scene.shell, shade(self._scene.shell, shading, self._scene.system)
            actor = self._actor(Piece(shell, "white"))
            table = pv.LookupTable(values=255 * np.pad(found.colours, ((0, 0), (0, 1)), constant_values=1))
            actor.mapper.dataset = self._polydata(shell).copy()
            actor.mapper.dataset.point_data["shade"] = found.values
            actor.mapper.dataset.set_active_scalars("shade")
            actor.mapper.lookup_table = table
            actor.mapper.scalar_range = (0, 1)
            actor.mapper.ScalarVisibilityOn()
            actor.mapper.InterpolateScalarsBeforeMappingOn()
            actor.prop.ambient, actor.prop.diffuse, actor.user_matrix = 0.7, 0.35, self._matrix
            self._shaded[shading] = actor, found.legend
        return self._shaded[shading]

    def choose(self, inside: bool, shading: str) -> str:
        """Show what belongs to this look, and return its legend. A shading is seen from outside, with no sea."""
        plain = shading == "plain"
        hidden = "outside" if inside and plain else "inside"
        legend = "" if plain else self._shading(shading)[1]
        for piece, actor in self.pieces:
            actor.visibility = piece.when != hidden and (plain or not piece.paint)
        for name, (actor, _) in self._shaded.items():
            actor.visibility = name == shading
        self._sea.visibility = plain
        return legend

    def _moving(self) -> list[Any]:
        return [*(actor for _, actor in self.pieces), *(actor for actor, _ in self._shaded.values())]

    def place(self, pose: Pose) -> None:
        self._matrix = pose.matrix
        for actor in self._moving():
            actor.user_matrix = pose.matrix
        for number, surface in pools_of(self._scene, pose).items():
            self.pieces[number][1].mapper.dataset = pv.PolyData.from_regular_faces(*surface)
        for cut, plane in self._planes.items():
            if isinstance(cut, int):
                plane.SetOrigin(0, 0, pose.levels[cut])

    def remove(self) -> None:
        for actor in (*self._moving(), self._sea):
            self._renderer.RemoveActor(actor)
