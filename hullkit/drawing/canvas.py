"""A flat drawing for any back end: strokes and texts on named layers, with labels kept clear of each other."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import shapely

from hullkit._arrays import Array


class Pen(NamedTuple):
    colour: str
    width: float  # mm on paper
    dashes: str = "CONTINUOUS"


DASHES = {"CONTINUOUS": (), "DASHED": (3.0, 1.2), "CENTER": (8.0, 1.2, 1.2, 1.2)}  # mm on paper
LAYERS = {
    "GRID": Pen("#a8a8a8", 0.09),
    "CENTRELINE": Pen("#505050", 0.13, "CENTER"),
    "STATIONS": Pen("#000000", 0.18),
    "WATERLINES": Pen("#1c5fa8", 0.18),
    "DWL": Pen("#c02020", 0.40),
    "BUTTOCKS": Pen("#1d7a3c", 0.18),
    "DIAGONALS": Pen("#8a3fa0", 0.18, "DASHED"),
    "CHINES": Pen("#a05a10", 0.30),
    "TRANSOM": Pen("#000000", 0.30),
    "DECK": Pen("#000000", 0.35),
    "PROFILE": Pen("#000000", 0.35),
    "AREA_CURVE": Pen("#000000", 0.30),
    "LABELS": Pen("#000000", 0.09),
    "BORDER": Pen("#000000", 0.50),
    "TITLE": Pen("#000000", 0.18),
}


class Stroke(NamedTuple):
    layer: str
    points: Array


def _width(letter: str) -> float:
    """Over the text's height."""
    if letter in " .,:-il/()":
        return 0.46
    if letter in "WMmw%@" or ord(letter) > 0x2000:
        return 1.4
    return 1.05 if letter.isupper() else 0.88


class Text(NamedTuple):
    """`height` is that of a capital, and (x, y) is the middle of the text's left end, centre or right end."""

    text: str
    x: float
    y: float
    height: float
    align: str = "center"
    layer: str = "LABELS"
    masks: bool = False  # it blanks out the lines behind it

    @property
    def box(self) -> tuple[float, float, float, float]:
        """Wide enough for the widest of the usual sans-serif fonts."""
        width, pad = self.height * sum(map(_width, self.text)), 0.2 * self.height
        left = self.x - width * {"left": 0, "center": 0.5, "right": 1}[self.align]
        return left - pad, self.y - self.height / 2 - pad, left + width + pad, self.y + self.height / 2 + pad


@dataclass
class Canvas:
    """`mm` is the length in the canvas's units of one millimetre on paper."""

    mm: float
    strokes: list[Stroke] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    _boxes: list[tuple[float, float, float, float]] = field(default_factory=list)

    def draw(self, layer: str, *curves: Array | Sequence[Sequence[float]]) -> None:
        for curve in curves:
            points = shapely.get_coordinates(shapely.simplify(shapely.LineString(curve), 0.002 * self.mm))
            if np.ptp(points, axis=0).max() > 0.01 * self.mm:
                self.strokes.append(Stroke(layer, points))

    def write(self, text: Text) -> None:
        self.texts.append(text)
        self._boxes.append(text.box)

    def _free(self, text: Text) -> bool:
        left, bottom, right, top = text.box
        boxes = np.array(self._boxes).reshape(-1, 4)
        left, right = left - 0.3 * text.height, right + 0.3 * text.height  # or two numbers would read as one
        return not ((boxes[:, 0] < right) & (boxes[:, 2] > left) & (boxes[:, 1] < top) & (boxes[:, 3] > bottom)).any()

    def beside(self, text: Text, outwards: tuple[float, float]) -> None:
        """Write at the text's place, or as little further `outwards` as is free, with a leader back."""
        moved, step = text, text.height / 2
        while not self._free(moved):
            moved = moved._replace(x=moved.x + outwards[0] * step, y=moved.y + outwards[1] * step)
        self.write(moved)
        if moved != text and not outwards[1]:
            self.draw("GRID", [(text.x, text.y), (moved.x, moved.y)])

    def on_curves(self, named: Sequence[tuple[str, list[Array]]], height: float, others: Iterable[Array] = ()) -> None:
        """Write each name on its curve, where that is furthest from the other curves.

        Curves that never part by a label's height share one label, such as "9 to 14".
        """
        bundles: list[tuple[list[str], list[Any]]] = []
        for name, pieces in named:
            if pieces:
                shape = shapely.MultiLineString(pieces).simplify(0.02 * self.mm)
                alone = name == "DWL" or not bundles or bundles[-1][0][-1] == "DWL"
                if alone or shape.hausdorff_distance(bundles[-1][1][-1]) > 0.6 * height:
                    bundles.append(([], []))
                bundles[-1][0].append(name)
                bundles[-1][1].append(shape)
        fixed, choices = [shapely.LineString(curve).simplify(0.02 * self.mm) for curve in others], []
        for names, shapes in bundles:
            middle = shapes[len(shapes) // 2]
            spots = shapely.line_interpolate_point(middle, np.linspace(0.02, 0.98, 240), normalized=True)
            rest = [*fixed, *(shape for _, other in bundles if other is not shapes for shape in other)]
            room = shapely.distance(spots[:, None], rest).min(axis=1) if rest else np.ones(len(spots))
            points = shapely.get_coordinates(spots)
            room[points[:, 1] > middle.bounds[3] - 0.2 * height] /= 10  # along the top is the deck, which all share
            name = names[0] if len(names) == 1 else f"{names[0]} to {names[-1].removeprefix('WL ')}"
            choices.append((room.max(), name, points[np.argsort(-room, kind="stable")]))
        for _, name, points in sorted(choices, key=lambda choice: choice[0]):  # the most crowded chooses first
            trials = (Text(name, x, y, height, masks=True) for x, y in points.tolist())
            if text := next(filter(self._free, trials), None):
                self.write(text)
            else:
                self.beside(Text(name, points[0, 0], points[0, 1], height, masks=True), (0, 1))
                self.draw("LABELS", [points[0], (self.texts[-1].x, self.texts[-1].box[1])])

    @property
    def bounds(self) -> Array:
        points = np.concatenate([*(stroke.points for stroke in self.strokes), np.array(self._boxes).reshape(-1, 2)])
        return np.array([points.min(axis=0), points.max(axis=0)])
