"""A builder's names for creases and panels."""

from collections.abc import Sequence

import numpy as np

from hullkit._arrays import Array


def is_bottom(up: float, lowest: bool) -> bool:
    """By the upward part of a surface's normal. The lowest may be a deep V; above it, 45 degrees begins the side."""
    return up < (-0.45 if lowest else -0.707)


def _told_apart(kind: str, shapes: Sequence[Array]) -> list[str]:
    if len(shapes) == 1:
        return [kind]
    middles = np.array([(shape.min(axis=0) + shape.max(axis=0)) / 2 for shape in shapes])
    middles[:, 1:] = [(np.abs(shape[:, 1]).mean(), shape[:, 2].mean()) for shape in shapes]
    along, across, up = np.ptp(middles, axis=0)
    axis, first, last = 2, "lower", "upper"
    if along > 0.8 * max(np.ptp(shape[:, 0]) for shape in shapes) and along > up:
        axis, first, last = 0, "aft", "fore"
    elif up < 0.1 * across:
        axis, first, last = 1, "inboard", "outboard"
    names = [f"{word} {kind}" for word in ((first, last) if len(shapes) == 2 else (first, "middle", last))]
    if len(shapes) > 3:
        names = [f"{kind} {number} from {'aft' if axis == 0 else 'keel'}" for number in range(1, len(shapes) + 1)]
    return [names[rank] for rank in middles[:, axis].argsort(kind="stable").argsort()]


def distinct_names(kinds: Sequence[str], shapes: Sequence[Array]) -> list[str]:
    """Several of a kind are named by where they lie. `shapes` are their points, with y from the centreline."""
    names: dict[int, str] = {}
    for kind in set(kinds):
        numbers = [number for number, other in enumerate(kinds) if other == kind]
        names |= dict(zip(numbers, _told_apart(kind, [shapes[number] for number in numbers]), strict=True))
    return [names[number] for number in range(len(kinds))]
