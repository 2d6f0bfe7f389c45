"""Sharing the paper out. Every way of slicing it into a cell for each block is tried, with every size of each block."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array


class Option(NamedTuple):
    """A size that a block can have, in mm, and what it is `worth`. It may grow by the factors `stretch`."""

    size: Array
    worth: float = 0.0
    stretch: tuple[float, float] = (1.0, 1.0)


class Slice(NamedTuple):
    """Side by side (axis 0), or one over the other (axis 1)."""

    axis: int
    parts: tuple["Slice | str", ...]


class Place(NamedTuple):
    """Which option a block got, and the lower left corner and size of what it covers."""

    option: int
    corner: Array
    size: Array


@cache
def _slicings(names: tuple[str, ...], axis: int) -> list[Slice | str]:
    if len(names) == 1:
        return [names[0]]
    found: list[Slice | str] = []
    for split in range(1, len(names)):
        rests = [*_slicings(names[split:], 1 - axis), *(_slicings(names[split:], axis) if names[split + 1 :] else ())]
        for first, rest in product(_slicings(names[:split], 1 - axis), rests):
            more = rest.parts if isinstance(rest, Slice) and rest.axis == axis else (rest,)
            found.append(Slice(axis, (first, *more)))
    return found


def _need(tree: Slice | str, sizes: Mapping[str, Array], known: dict[Slice, Array]) -> Array:
    if isinstance(tree, str):
        return sizes[tree]
    if tree not in known:
        parts = np.array([_need(part, sizes, known) for part in tree.parts])
        known[tree] = parts.max(axis=0)
        known[tree][tree.axis] = parts[:, tree.axis].sum(axis=0)
    return known[tree]


def _cells(
    tree: Slice | str, chosen: Mapping[str, Option], corner: Array, size: Array, last: str
) -> Iterator[tuple[str, Array, Array]]:
    """Spare room goes to the parts by their size, and most of it to those that can stretch."""
    if isinstance(tree, str):
        yield tree, corner, size
        return
    axis, sizes = tree.axis, {name: option.size for name, option in chosen.items()}
    needs = np.array([_need(part, sizes, {})[axis] for part in tree.parts])
    greed = [chosen[part].stretch[axis] if isinstance(part, str) else 1.0 for part in tree.parts]
    weights = needs * greed * [part != last for part in tree.parts]
    lengths = needs + (size[axis] - needs.sum()) * weights / weights.sum()
    starts = np.cumsum(lengths) - lengths if axis == 0 else size[1] - np.cumsum(lengths)
    for part, start, length in zip(tree.parts, starts, lengths, strict=True):
        along = np.arange(2) == axis
        yield from _cells(part, chosen, corner + start * along, np.where(along, length, size), last)


def arrange(blocks: Mapping[str, Sequence[Option]], corner: Array, room: Array, gap: float) -> dict[str, Place] | None:
    """The first block goes top left and the last bottom right. Of the worthiest layouts, the most even is chosen."""
    first, *middle, last = blocks
    padded = {name: [o._replace(size=o.size + gap) for o in options] for name, options in blocks.items()}
    picks = np.array(list(product(*(range(len(options)) for options in blocks.values())))).T
    sizes = {name: np.array([o.size for o in padded[name]])[pick].T for name, pick in zip(blocks, picks, strict=True)}
    worth = sum(np.array([o.worth for o in blocks[name]])[pick] for name, pick in zip(blocks, picks, strict=True))
    known: dict[Slice, Array] = {}
    trees = [
        tree for order in permutations(middle) for axis in (1, 0) for tree in _slicings((first, *order, last), axis)
    ]
    worths = np.array([np.where((room >= _need(tree, sizes, known).T).all(axis=1), worth, -1) for tree in trees])
    if worths.max() < 0:
        return None
    layouts = []
    for number in np.argsort(-worths.max(axis=1), kind="stable")[:40].tolist():
        best = int(worths[number].argmax())
        if worths[number, best] < 0.93 * worths.max():
            break
        options = dict(zip(blocks, picks[:, best].tolist(), strict=True))
        chosen = {name: padded[name][option] for name, option in options.items()}
        places, empty = {}, 0.0
        for name, at, cell in _cells(trees[number], chosen, corner, room, last):
            size = np.minimum(cell - gap, blocks[name][options[name]].size * chosen[name].stretch)
            places[name] = Place(options[name], at + (cell - size) / 2, size)
            empty += (cell.prod() - (size + gap).prod()) ** 2
        layouts.append((worths[number, best] - 0.5 * np.sqrt(empty), places))
    return max(layouts, key=lambda layout: layout[0])[1]
