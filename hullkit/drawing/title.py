"""The sheet's border and title block. Sizes are in label heights."""

import re
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.drawing.canvas import Canvas, Text
from hullkit.drawing.lines import Lines, cut_at
from hullkit.drawing.offsets import crossings
from hullkit.geometry.hull import mesh_of
from hullkit.statics.hydrostatics import hydrostatics
from hullkit.water import Water

MARGIN = 10.0  # mm
PAPERS = {"A0": (1189.0, 841.0), "A1": (841.0, 594.0), "A2": (594.0, 420.0), "A3": (420.0, 297.0)}
LETTERS = {"A0": 2.8, "A1": 2.2, "A2": 1.8, "A3": 1.5}  # a label's height, mm
_WIDTH, _ROW, _TEXT, _FOOT = 56.0, 2.3, 1.1, 18.0
Rows = list[tuple[str, str]]


def _depths(lines: Lines) -> dict[str, float]:
    """To the deck at side; none if the hull only ends at its table's highest waterline.

    What lies under z = 0 may be a bar keel, which is no part of the moulded depth, so then both figures are given.
    """
    hull = lines.hull
    section = np.concatenate([np.empty((0, 3)), *cut_at(mesh_of(hull), hull.bounds, 0, hull.amidships)])
    deck = crossings(lines.deck, 0, hull.amidships, 2e-7 * lines.measures.size)
    if len(hull.lid) or not len(deck) or not len(section):
        return {}
    out = np.abs(deck[:, 1] - hull.centreline)
    top, foot = float(deck[out > 0.9 * out.max(), 2].min()), float(section[:, 2].min())
    if foot < -1e-3 * top < 0:
        return {"Depth amidships, above z = 0": top, "Depth amidships, with the keel": top - foot}
    return {"Moulded depth, amidships": top - foot}


def _is_number(label: str) -> bool:
    return re.fullmatch(r"-?\d+(\.\d+)?", label) is not None


def _numbering(lines: Lines) -> Rows:
    """The end that the stations or frames count from, and their spacing if it is even."""
    word, named = "Frame" if lines.frames else "Station", lines.frames or [line[:2] for line in lines.stations]
    numbered = [(float(label), x) for label, x in named if _is_number(label)]
    if len(numbered) < 2:
        return []
    rows = [(f"{word}s count from", "aft" if numbered[-1][0] > numbered[0][0] else "forward")]
    whole = np.array([(number, x) for number, x in numbered if number.is_integer()])
    if len(whole) > 1 and np.diff(whole[:, 0]).all():
        spacings = np.abs(np.diff(whole[:, 1]) / np.diff(whole[:, 0]))
        if np.ptp(spacings) < 1e-4 * lines.measures.size:
            rows.append((f"{word} spacing", lines.measures.long(spacings.mean(), more=1)))
    return rows


def particulars(lines: Lines, water: Water) -> Rows:
    hull, write = lines.hull, lines.measures.long
    length, beam, depth = np.ptp(hull.bounds, axis=0)
    sizes = {
        "Length overall": length,
        "Length between perpendiculars": np.ptp(hull.ends) if hull.perpendiculars else 0,
        "Beam overall": beam,
        "Between the hulls' centre planes": 2 * lines.datum.y,
        **_depths(lines),
        "Bare hull's height overall": depth,
    }
    rows = [(name, write(value)) for name, value in sizes.items() if value]
    if lines.draft is not None:
        state, extreme = hydrostatics(hull, draft=lines.draft, water=water), lines.draft - hull.bounds[0, 2]
        rows += [("Length on the DWL", write(state.lwl)), ("Draft, DWL above z = 0", write(lines.draft, 1))]
        if write(extreme) != write(lines.draft):
            rows.append(("DWL above the bare hull's bottom", write(extreme, 1)))
        rows += [
            (
                f"Bare hull's displacement, {lines.measures.density(water.density)}",
                lines.measures.mass(state.displacement),
            ),
            ("LCB, forward of x = 0", write(state.lcb)),
            ("Block coefficient" + (", one hull" if state.hulls > 1 else ""), f"{state.cb:.3f}"),
        ]
    for line in lines.diagonals[:6]:
        rows.append((f"Diagonal {line.label}, from the CL", f"z {write(line.position, 1)}, {line.slope:.1f}° down"))
    return rows + _numbering(lines)


class TitleBlock(NamedTuple):
    name: str
    subject: str
    heading: str
    rows: Rows

    def size(self, letter: float) -> Array:
        return letter * np.array([_WIDTH, _FOOT + _ROW * (len(self.rows) + 1.6)])

    def page(self, paper: str, scale: str, unit: str) -> Canvas:
        """A page with its border, and this block in the lower right corner."""
        letter, page = LETTERS[paper], Canvas(1.0, LETTERS[paper])
        right, top = (side - MARGIN for side in PAPERS[paper])
        page.draw("BORDER", [(MARGIN, MARGIN), (right, MARGIN), (right, top), (MARGIN, top), (MARGIN, MARGIN)])
        corner, high = np.array([right - _WIDTH * letter, MARGIN]), self.size(1.0)[1]

        def write(text: str, x: float, y: float, height: float, align: str = "left", room: float = _WIDTH - 3) -> None:
            fitting = min(height, room / Text(text, 0, 0, 1, "left").box[2])
            at = corner + letter * np.array([x, y])
            page.write(Text(text, at[0], at[1], fitting * letter, align, "TITLE"))

        def rule(*points: tuple[float, float], layer: str = "TITLE") -> None:
            page.draw(layer, corner + letter * np.array(points))

        rule((0, 0), (0, high), (_WIDTH, high), layer="BORDER")
        for y in (3, 8, _FOOT):
            rule((0, y), (_WIDTH, y))
        write(f"Scale {scale}   {paper}   {unit}", 1.5, 1.5, 1.0, room=_WIDTH - 19)
        write("Drawn with hullkit", _WIDTH - 1.5, 1.5, 0.9, "right")
        for number, word in enumerate(("Designed", "Checked", "Date")):
            write(word, number * _WIDTH / 3 + 1.5, 7, 0.8)
            if number:
                rule((number * _WIDTH / 3, 3), (number * _WIDTH / 3, 8))
        write(self.subject, 1.5, 10.4, 1.6)
        write(" ".join(self.name.splitlines()), 1.5, 14.7, 2.4)
        write(self.heading, 1.5, high - _ROW * 0.8, _TEXT)
        for number, (label, value) in enumerate(self.rows, 1):
            write(
                label,
                1.5,
                high - _ROW * (number + 0.9),
                _TEXT,
                room=_WIDTH - 4 - _TEXT * Text(value, 0, 0, 1, "left").box[2],
            )
            write(value, _WIDTH - 1.5, high - _ROW * (number + 0.9), _TEXT, "right")
        return page
