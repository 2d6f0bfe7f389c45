"""What stands round a view: its heading, and the names of its grid lines. Margins are in label heights."""

from collections.abc import Sequence

from hullkit.drawing.canvas import Canvas, Text
from hullkit.drawing.lines import Lines

HEAD, FOOT = 6.5, 4.6
Names = Sequence[tuple[str, float]]


def heading(canvas: Canvas, text: str, x: float, top: float) -> None:
    canvas.write(Text(text, x, top + (HEAD - 1.6) * canvas.letter, 1.8 * canvas.letter))


def side_margin(names: Names) -> float:
    return 2 + max((Text(name, 0, 0, 1, "left").box[2] for name, _ in names), default=0)


def level_names(canvas: Canvas, names: Names, x: float, side: int) -> None:
    """Beside the ends of level lines. One that is crowded steps up or down, with a leader, or is left out."""
    letter = canvas.letter
    for name, z in names:
        text = Text(name, x + side * 1.5 * letter, z, letter, "left" if side > 0 else "right")
        shifts = [0, *(sign * step * letter for step in (0.35, 0.7, 1.05, 1.45) for sign in (1, -1))]
        if written := canvas.write_first(*(text._replace(y=z + shift) for shift in shifts)):
            canvas.draw("GRID", [(x, z), (x + side * 1.1 * letter, written.y)])


def upright_names(canvas: Canvas, names: Names, bottom: float) -> None:
    """Under upright lines, in two rows if need be. One that has no room in either is left out."""
    for name, x in names:
        rows = (Text(name, x, bottom - drop * canvas.letter, canvas.letter) for drop in (1.9, 3.6))
        canvas.write_first(*rows)


def station_grid(canvas: Canvas, lines: Lines, bottom: float, top: float) -> None:
    ends = dict(zip(("AP", "FP"), lines.hull.perpendiculars or (), strict=False))
    names = []
    for line in lines.stations:
        canvas.draw("GRID", [(line.position, bottom - 0.6 * canvas.letter), (line.position, top)])
        here = [name for name, x in ends.items() if abs(x - line.position) < 1e-6 * lines.measures.size]
        names.append((" ".join(dict.fromkeys([line.label, *here])), line.position))
        ends = {name: x for name, x in ends.items() if name not in here}
    canvas.draw("CENTRELINE", *([(x, bottom - 0.6 * canvas.letter), (x, top)] for x in ends.values()))
    if len(lines.frames) > len(lines.stations):
        canvas.draw("GRID", *([(x, bottom - 0.6 * canvas.letter), (x, bottom)] for _, x in lines.frames))
    upright_names(canvas, [*sorted(names, key=lambda name: "." in name[0]), *ends.items()], bottom)
