"""The best design's vessel file: the user's own text, with only its numbers changed."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import tomlkit

from hullkit.errors import HullkitError, OutputError
from hullkit.io.files import refuse_inputs, writing
from hullkit.io.vessel.document import document_text, read_document
from hullkit.io.vessel.setting import beside
from hullkit.report.sweeps.study import Study
from hullkit.report.sweeps.variant import slot, varied

_FILE_KEYS = ("file", "weights_file")
Place = tuple[str | int, ...]


def _leaves(value: Any, place: Place = ()) -> Iterator[tuple[Place, Any]]:
    if isinstance(value, dict | list):
        for step, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _leaves(item, (*place, step))
    else:
        yield place, value


def _from_folder(name: str, old: Path, new: Path) -> str:
    """A path that was relative to one folder, from another."""
    if old == new or Path(name).is_absolute():
        return name
    target = beside(old, name)
    try:
        return Path(os.path.relpath(target, new)).as_posix()
    except ValueError:  # another drive
        return target.as_posix()


def _rewritten(study: Study, changes: Mapping[str, float], path: Path) -> str:
    text, before = document_text(study.path)[0], dict(_leaves(study.document))
    document = tomlkit.parse(text)
    for place, value in _leaves(varied(study.document, dict(changes))):
        if place[-1] in _FILE_KEYS and isinstance(value, str):
            value = _from_folder(value, study.path.parent, path.resolve().parent)
        if value != before[place]:
            holder: Any = document
            for step in place[:-1]:
                holder = holder[step]
            holder[place[-1]] = float(f"{value:.9g}") if isinstance(value, float) else value
    return tomlkit.dumps(document)


def check_target(study: Study, path: Path) -> None:
    """Only an earlier winner is written over, and only while nothing else in it differs from the source."""
    if path.suffix.lower() != ".toml":
        raise HullkitError(f"{path}: the best design is written as a vessel file, which ends in .toml")
    refuse_inputs(path, study.base.sources)
    if not path.exists():
        return
    try:
        earlier = read_document(path)[0]
        slots = {key: slot(earlier, key) for key in study.varied}
        values = {key: holder[place] / factor - shift for key, (holder, place, factor, shift) in slots.items()}
        same = document_text(path)[0] == _rewritten(study, values, path)
    except HullkitError:
        same = False
    if not same:
        raise OutputError(f"{path}: it holds more than an earlier result of this search; choose another name")


def save_best(study: Study, row: Mapping[str, Any], path: Path) -> None:
    check_target(study, path)
    text = _rewritten(study, {key: row[key] for key in study.varied}, path)
    with writing(path, study.base.sources) as scratch:
        scratch.write_text(text, encoding="utf-8")
