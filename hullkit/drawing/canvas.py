"""A flat drawing for any back end: strokes and texts on named layers, and the windows that put it on paper."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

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
    "FRAMES": Pen("#000000", 0.18),
    "PARTS": Pen("#505050", 0.18),
    "PANELS": Pen("#000000", 0.35),
    "WATERLINES": Pen("#1c5fa8", 0.18),
    "DWL": Pen("#c02020", 0.40),
    "BUTTOCKS": Pen("#1d7a3c", 0.18),
    "DIAGONALS": Pen("#8a3fa0", 0.18, "DASHED"),
    "CHINES": Pen("#a05a10", 0.30),
    "TRANSOM": Pen("#000000", 0.30),
    "DECK": Pen("#000000", 0.35),
    "PROFILE": Pen("#000000", 0.35),
    "AREA_CURVE": Pen("#000000", 0.30),
    "LABELS": Pen("#000000", 0.13),
    "BORDER": Pen("#000000", 0.50),
    "TITLE": Pen("#000000", 0.18),
    "DETAIL": Pen("#505050", 0.09),
}
CAP_HEIGHT = 0.73  # of the font's size
TOLERANCE = 0.01  # mm on paper, by which a curve may leave its points to have fewer


class Stroke(NamedTuple):
    layer: str
    points: Array


def _width(letter: str) -> float:
    """Over the text's height."""
    if letter in " .,:-il/()'\"":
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


def _thinned(points: Array, tolerance: float, keep_extremes: bool) -> Array:
    """Overall sizes are measured from an outline, so its extreme points can be kept exactly."""
    if not keep_extremes:
        return shapely.get_coordinates(shapely.simplify(shapely.linestrings(points), tolerance))
    kept = np.unique([0, *points.argmin(axis=0), *points.argmax(axis=0), len(points) - 1])
    pieces = [_thinned(points[first : last + 1], tolerance, False)[1:] for first, last in pairwise(kept)]
    return np.concatenate([points[:1], *pieces])


@dataclass
class Canvas:
    """`mm` is one millimetre on paper, and `letter` a label's height, both in the canvas's units."""

    mm: float
    letter: float
    strokes: list[Stroke] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    _boxes: list[tuple[float, float, float, float]] = field(default_factory=list)

    def draw(self, layer: str, *curves: Array | Sequence[Sequence[float]]) -> None:
        for curve in curves:
            points = np.asarray(curve, dtype=float)
            if len(points) > 2:
                points = _thinned(points, TOLERANCE * self.mm, keep_extremes=layer == "PROFILE")
            if np.ptp(points, axis=0).max() > TOLERANCE * self.mm:
                self.strokes.append(Stroke(layer, points))

    def write(self, text: Text) -> None:
        self.texts.append(text)
        self._boxes.append(text.box)

    @property
    def boxes(self) -> Array:
        return np.array(self._boxes).reshape(-1, 4)

    def free(self, boxes: Array) -> Array:
        """Which of these boxes touch no text. They keep apart sideways, or two numbers would read as one."""
        trials, taken, gap = boxes[:, None], self.boxes, 0.5 * self.letter
        across = (taken[:, 0] < trials[..., 2] + gap) & (taken[:, 2] > trials[..., 0] - gap)
        touching = across & (taken[:, 1] < trials[..., 3]) & (taken[:, 3] > trials[..., 1])
        return touching.sum(axis=1) == 0

    def write_first(self, *choices: Text) -> Text | None:
        """Write the first that touches no other text, if any."""
        for text in choices:
            if self.free(np.array([text.box]))[0]:
                self.write(text)
                return text
        return None

    @property
    def bounds(self) -> Array:
        points = np.concatenate([*(stroke.points for stroke in self.strokes), self.boxes.reshape(-1, 2)])
        return np.array([points.min(axis=0), points.max(axis=0)])


class Window(NamedTuple):
    """A canvas in metres shown on paper, with the point `focus` at `centre`, in mm."""

    canvas: Canvas
    focus: Array
    centre: Array

    def to_paper(self, points: Array) -> Array:
        return (points - self.focus) / self.canvas.mm + self.centre


class Sheet(NamedTuple):
    """`page` is what is drawn on the paper itself, in mm."""

    paper: str
    size: tuple[float, float]
    page: Canvas
    windows: Sequence[Window]

    def on_paper(self) -> tuple[dict[str, list[Array]], list[Text]]:
        """The curves of each layer, and the texts, in mm."""
        curves: dict[str, list[Array]] = {layer: [] for layer in LAYERS}
        texts = list(self.page.texts)
        for layer, points in self.page.strokes:
            curves[layer].append(points)
        for window in self.windows:
            for layer, points in window.canvas.strokes:
                curves[layer].append(window.to_paper(points))
            for text in window.canvas.texts:
                x, y = window.to_paper(np.array([text.x, text.y])).tolist()
                texts.append(text._replace(x=x, y=y, height=text.height / window.canvas.mm))
        return curves, texts
