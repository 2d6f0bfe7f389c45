import numpy as np
import pytest

import hullkit as hk
from hullkit.geometry.surface.misprints import suspect_lines, suspect_points

X, Z = np.linspace(0, 10, 11), np.linspace(0.5, 2, 7)
LINES = {
    "keel": 0.01 * (X - 5) ** 2,
    "deck": 2 + 0.01 * (X - 4) ** 2,
    "deck_breadths": 1.5 - 0.04 * (X - 4) ** 2,
    "stem": 9 + Z / 2,
}


def table(**changes):
    return hk.OffsetTable(stations=X, waterlines=Z, half_breadths=np.ones((11, 7)), **LINES | changes)


@pytest.mark.parametrize(
    ("line", "typed", "says"),
    [
        ("keel", 0.4, "the keel's height 0.4 m at x = 3"),
        ("deck", 2.91, "the deck's height 2.91 m at x = 3"),
        ("deck_breadths", 0.46, "the deck's half-breadth 0.46 m at x = 3"),
        ("stem", 6.925, "the stem's x 6.925 m at z = 1.25"),
    ],
)
def test_a_slip_in_a_line_is_named(line, typed, says):
    assert suspect_lines(table()) == []
    values = LINES[line].copy()
    values[3] = typed
    (warning,) = suspect_lines(table(**{line: values}))
    assert warning.startswith(f"{says} looks mistyped")


def test_a_slip_in_a_listed_point_is_named_but_a_step_is_not():
    def sections(chine):
        return [hk.Section(x=x, points=[(0, 0), (1, z), (1.2, 2)]) for x, z in zip(X, chine, strict=True)]

    assert suspect_points(sections(np.where(X > 4, 1.3, 0.3))) == []
    (warning,) = hk.loft(sections(np.where(X == 4, 1.3, 0.3)), loft="fair").warnings
    assert warning.startswith("the height 1.3 m at x = 4 looks mistyped")
