"""Composing the sheet: the long views as large as the width allows, then the body plan, the offsets and the areas."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.drawing import areas
from hullkit.drawing.body_plan import BodyPlan
from hullkit.drawing.canvas import Canvas, Sheet, Window
from hullkit.drawing.layout import Option, Place, arrange
from hullkit.drawing.lines import Lines
from hullkit.drawing.long_views import LongViews
from hullkit.drawing.offsets import OffsetsTable, offsets_of
from hullkit.drawing.title import LETTERS, MARGIN, PAPERS, TitleBlock, particulars
from hullkit.errors import HullkitError
from hullkit.geometry.parts import Part
from hullkit.water import Water

_TABLE_TEXT = (1.6, 1.35, 1.1, 1.0, 0.9, 0.8)  # of a label's height
_AREA_SIZES = ((52, 24), (80, 30), (110, 38), (150, 46))  # in label heights
_GAP = 4.0


class Composed(NamedTuple):
    sheet: Sheet
    scale: float
    notes: list[str]


def _canvas(scale: float, paper: str) -> Canvas:
    return Canvas(scale / 1000, scale / 1000 * LETTERS[paper])


def _on_paper(view: LongViews | BodyPlan, scale: float, paper: str) -> Array:
    canvas = _canvas(scale, paper)
    return np.ptp(view.frame(canvas.letter), axis=0) / canvas.mm


def _window(canvas: Canvas, frame: Array, place: Place) -> Window:
    return Window(canvas, frame.mean(axis=0), place.corner + place.size / 2)


class _Composer:
    def __init__(self, lines: Lines, parts: Sequence[Part], paper: str, water: Water, area_curve: bool | None) -> None:
        self._lines, self._paper, self._letter, self._area_curve = lines, paper, LETTERS[paper], area_curve
        self._room = np.array(PAPERS[paper]) - 2 * MARGIN
        self._title = TitleBlock(lines.hull.name, "LINES PLAN", "MAIN PARTICULARS", particulars(lines, water))
        self._body, columns = BodyPlan(lines), offsets_of(lines)
        tables = [OffsetsTable(lines, columns, stacked) for stacked in (False, True)]
        self._tables = [(table, share * self._letter) for table in tables for share in _TABLE_TEXT]
        # What stands on deck is left off where it would cost the lines their scale, or the sheet its table.
        choices = [
            [part.shape for part in parts if part.role in roles] for roles in (("appendage", "buoyant"), ("appendage",))
        ]
        self._longs = [LongViews(lines, shapes) for shapes in choices[: 1 + (len(choices[0]) > len(choices[1]))]]

    def _extras(self) -> Iterator[dict[str, list[Option]]]:
        """What else goes on the sheet, from all to the least."""
        least = self._tables[0][0].size.prod()
        table = [Option(t.size * text, 0.5 * least * text * self._letter, (1.3, 1.35)) for t, text in self._tables]
        sizes = self._letter * np.array(_AREA_SIZES)
        curve = [Option(size, 0.3 * size.prod(), (4.5, 1.9)) for size in sizes]
        if self._area_curve is not False and self._lines.draft is not None:
            yield {"table": table, "areas": curve}
        if not self._area_curve:
            yield {"table": table}
        yield {"areas": curve} if self._area_curve else {}

    def _arranged(
        self, scale: float, long: LongViews, extras: dict[str, list[Option]]
    ) -> tuple[dict[str, Place], float] | None:
        """The places, and the body plan's scale."""
        gap, size = _GAP * self._letter, _on_paper(long, scale, self._paper)
        if (size + gap > self._room).any():
            return None
        scales = [other for other in self._lines.measures.scales if scale / 8 <= other <= scale]
        bodies = [_on_paper(self._body, other, self._paper) for other in scales]
        blocks = {"long": [Option(size)], "body": [Option(body, body.prod()) for body in bodies], **extras}
        blocks["title"] = [Option(self._title.size(self._letter) - gap / 2)]
        places = arrange(blocks, np.full(2, MARGIN), self._room, gap)
        return None if places is None else (places, scales[places["body"].option])

    def compose(self) -> Composed:
        """The long views give up one step of scale, but no more, to make room for the table of offsets."""
        lines, (*full, least) = self._lines, self._extras()
        scales = [scale for scale in lines.measures.scales if scale > 1000 * lines.measures.size / self._room[0]]
        for scale, smaller in zip(scales, [*scales[1:], scales[-1]], strict=True):
            if not self._arranged(scale, self._longs[-1], least):
                continue
            trials = [(tried, long, extras) for tried in (scale, smaller) for extras in full for long in self._longs]
            for tried, long, extras in [*trials, (scale, self._longs[-1], least)]:
                if found := self._arranged(tried, long, extras):
                    return self._drawn(tried, long, *found)
        raise HullkitError(f"the hull does not fit on {self._paper} at any standard scale; check its units")

    def _drawn(self, scale: float, long: LongViews, places: dict[str, Place], body_scale: float) -> Composed:
        lines, paper, write = self._lines, self._paper, self._lines.measures.scale
        page = self._title.page(paper, write(scale), "Feet and inches" if lines.measures.feet else "Metres")
        main, body = _canvas(scale, paper), _canvas(body_scale, paper)
        frame, body_frame = long.frame(main.letter), self._body.frame(body.letter)
        long.draw(main)
        middle = frame[1, 0] + 8 * main.letter - body_frame[0, 0]
        self._body.draw(body, middle, f"BODY PLAN, {write(body_scale)}")
        windows = [_window(main, frame, places["long"]), _window(body, np.add(body_frame, (middle, 0)), places["body"])]
        if "areas" in places and lines.draft is not None:
            windows.append(self._areas(windows[0], frame[0, 1] - 8 * main.letter, places["areas"], lines.draft))
        notes = []
        if "table" in places:
            table, text = self._tables[places["table"].option]
            table.draw(page, places["table"].corner, places["table"].size, text)
        else:
            notes.append(f"the table of offsets does not fit on {paper}; choose larger paper or fewer lines")
        return Composed(Sheet(paper, PAPERS[paper], page, windows), scale, notes)

    def _areas(self, long: Window, top: float, place: Place, draft: float) -> Window:
        """At the scale of the long views and in line with them, if its place spans them."""
        ends, margins = self._lines.hull.bounds[:, 0], self._letter * np.array([areas.SIDE, 3])
        left, right = long.to_paper(np.column_stack([ends, ends]))[:, 0] + margins * (-1, 1)
        in_line = place.corner[0] <= left and right <= place.corner[0] + place.size[0]
        mm = long.canvas.mm if in_line else np.ptp(ends) / (place.size[0] - margins.sum())
        canvas = _canvas(1000 * mm, self._paper)
        window = _window(canvas, areas.draw_areas(canvas, self._lines, draft, top, place.size[1] * mm), place)
        return window._replace(centre=np.array([(left + right) / 2, window.centre[1]])) if in_line else window


def compose(lines: Lines, parts: Sequence[Part], paper: str, water: Water, area_curve: bool | None) -> Composed:
    return _Composer(lines, parts, paper, water, area_curve).compose()
