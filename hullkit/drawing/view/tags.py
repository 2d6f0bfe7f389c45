"""Text in the window, and name tags that keep clear of each other as the ship is turned."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import pyvista as pv
from matplotlib.colors import to_rgb
from vtkmodules.vtkRenderingCore import vtkActor2D, vtkPolyDataMapper2D, vtkTextActor

from hullkit._arrays import Array
from hullkit.drawing.view.ship import Mark

_FONT = Path(matplotlib.get_data_path()) / "fonts" / "ttf" / "DejaVuSans.ttf"
_FONT_FROM_FILE = 4
_SIGNS = {"centre": "\u25cf", "opening": "\u25c6", "room": "\u2022"}
_LONGEST = 48


def literal(text: str) -> str:
    """VTK reads $ as the start of a formula, and | as the edge of a column."""
    return re.sub(r"[\x00-\x09\x0b-\x1f]", " ", text).replace("$", r"\$").replace("|", "\u2223")


def text_actor(renderer: Any, size: int, colour: str = "#1b2229", backed: bool = False) -> Any:
    actor = vtkTextActor()
    look = actor.GetTextProperty()
    look.SetFontFamily(_FONT_FROM_FILE)
    look.SetFontFile(str(_FONT))
    look.SetFontSize(size)
    look.SetColor(to_rgb(colour))
    look.SetBackgroundColor(1, 1, 1)
    look.SetBackgroundOpacity(0.88 if backed else 0)
    renderer.AddViewProp(actor)
    return actor


def free_places(anchors: Array, sizes: Array, frame: Array) -> Array:
    """The middle of each tag: the nearest place to its anchor that is inside the frame and covers nothing else."""
    turns = np.radians([60, 120, -60, -120, 90, -90, 20, 160, -20, -160])
    ways = np.column_stack([np.cos(turns), np.sin(turns)])
    middles, halves = list(anchors), [np.array([7.0, 7.0])] * len(anchors)
    for anchor, size in zip(anchors, sizes, strict=True):
        half = size / 2 + 2
        steps = np.arange(10, 400, 16)[:, None, None] + min(size[0] / 4, 20)
        trials = np.clip((anchor + ways * (steps + half)).reshape(-1, 2), frame[0] + half, frame[1] - half)
        covers = (np.abs(trials[:, None] - middles) < half + np.array(halves)).all(axis=2).sum(axis=1)
        middles.append(trials[covers.argmin()])
        halves.append(half)
    return np.array(middles[len(anchors) :]).reshape(-1, 2)


class Tags:
    """`band` is the part of the window's height, in shares, that is free of controls."""

    def __init__(self, renderer: Any, band: tuple[float, float]) -> None:
        self._renderer, self._band = renderer, band
        self._actors: list[tuple[Any, Any]] = []
        self._mapper, leaders = vtkPolyDataMapper2D(), vtkActor2D()
        self._mapper.SetInputData(pv.PolyData())
        leaders.SetMapper(self._mapper)
        leaders.GetProperty().SetColor(0.15, 0.17, 0.2)
        renderer.AddViewProp(leaders)
        self.marks: Sequence[Mark] = ()
        renderer.AddObserver("StartEvent", lambda *_: self._arrange())

    def show(self, marks: Sequence[Mark]) -> None:
        self.marks = marks
        while len(self._actors) < len(marks):
            pair = text_actor(self._renderer, 15), text_actor(self._renderer, 15, backed=True)
            for actor in pair:
                actor.GetTextProperty().SetJustificationToCentered()
                actor.GetTextProperty().SetVerticalJustificationToCentered()
            pair[0].GetTextProperty().UseTightBoundingBoxOn()
            self._actors.append(pair)
        for sign, tag in self._actors:
            sign.SetInput("")
            tag.SetInput("")
        for (sign, tag), mark in zip(self._actors, marks, strict=False):
            short = mark.text if len(mark.text) <= _LONGEST else f"{mark.text[: _LONGEST - 14]}...{mark.text[-11:]}"
            sign.SetInput(_SIGNS[mark.kind])
            tag.SetInput(f" {literal(' '.join(short.split()))} ")
            sign.GetTextProperty().SetFontSize(24 if mark.kind == "opening" else 15)
            for actor in (sign, tag):
                actor.GetTextProperty().SetColor(to_rgb(mark.colour))

    def _arrange(self) -> None:
        renderer, anchors, sizes = self._renderer, [], []
        width, height = renderer.GetSize()
        for (sign, tag), mark in zip(self._actors, self.marks, strict=False):
            renderer.SetWorldPoint(*mark.at, 1)
            renderer.WorldToDisplay()
            anchors.append(renderer.GetDisplayPoint()[:2])
            sign.SetPosition(anchors[-1])
            tag.SetVisibility(0 <= anchors[-1][0] <= width and 0 <= anchors[-1][1] <= height)
            sizes.append([0.0, 0.0])
            tag.GetSize(renderer, sizes[-1])
        if not anchors:
            self._mapper.SetInputData(pv.PolyData())
            return
        frame = np.array([(0, self._band[0] * height), (width, self._band[1] * height)])
        places = free_places(np.array(anchors), np.array(sizes), frame)
        for (_, tag), place in zip(self._actors, places.round().tolist(), strict=False):
            tag.SetPosition(place)
        ends = np.clip(anchors, places - np.array(sizes) / 2, places + np.array(sizes) / 2)
        in_view = np.array([bool(tag.GetVisibility()) for _, tag in self._actors[: len(anchors)]])
        ends = np.where(in_view[:, None], ends, anchors)
        points = np.pad(np.stack([anchors, ends], axis=1).reshape(-1, 2), ((0, 0), (0, 1)))
        self._mapper.SetInputData(pv.line_segments_from_points(points))
