"""Making the hull that a vessel file's [hull] table describes."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from hullkit.errors import HullkitError, located, unknown
from hullkit.forms.catamaran import catamaran, demihull
from hullkit.forms.chine import hard_chine
from hullkit.forms.marad import marad
from hullkit.forms.simple import box, wigley
from hullkit.geometry.hull import Hull
from hullkit.geometry.transform import scale, warped
from hullkit.io import schema
from hullkit.io.hulls import load_hull
from hullkit.statics.variation import family_member, lackenby, resize_demihulls
from hullkit.water import Water

_FORMS: dict[str, tuple[type[schema.AnyHull], Callable[..., Hull]]] = {
    "box": (schema.Box, box),
    "wigley": (schema.Wigley, wigley),
    "marad": (schema.Marad, marad),
    "hard-chine": (schema.HardChine, hard_chine),
    "demihull": (schema.Demihull, demihull),
    "catamaran": (schema.Catamaran, catamaran),
}
_TRANSFORMS: dict[str, tuple[type[schema.Table], Callable[..., Hull]]] = {
    "scale": (schema.Scale, scale),
    "family": (schema.Family, family_member),
    "lackenby": (schema.Lackenby, lackenby),
    "demihulls": (schema.Demihulls, resize_demihulls),
}


def beside(folder: Path, name: str) -> Path:
    """A file that a vessel file names. Backslashes work everywhere, so that a file from Windows opens."""
    return folder / name.replace("\\", "/")


def _made(data: dict[str, Any], folder: Path, water: Water) -> tuple[Hull, schema.AnyHull]:
    common = ("perpendiculars_m", "shift_m", "transform")
    form = data.pop("form", None)
    if form is None and "file" in data:
        source = schema.checked(schema.FileHull, data)
        return load_hull(beside(folder, source.file), **source.si("file", "draft_m", *common)), source
    if form is None:
        near = [key for key in data if key.lower()[:1] == "f"]
        raise (
            unknown("key", near[0], ("form", "file"))
            if near
            else HullkitError(f"give a file, or a form: {', '.join(_FORMS)}")
        )
    if not isinstance(form, str) or form not in _FORMS:
        raise unknown("form", form, _FORMS)
    keys, make = _FORMS[form]
    table = schema.checked(keys, data)
    options = table.si(*common) | ({"water": water} if form == "marad" else {})
    if isinstance(table, schema.Catamaran):
        options.pop("draft", None)
        with located("demihull"):
            options["demihull"] = hull_from(
                ({} if "file" in table.demihull else {"form": "demihull"}) | table.demihull, folder, water
            )
    return make(**options), table


def hull_from(data: dict[str, Any], folder: Path, water: Water) -> Hull:
    hull, table = _made(dict(data), folder, water)
    draft, ends = (
        hull.design_draft if table.draft_m is None else table.draft_m,
        table.perpendiculars_m or hull.perpendiculars,
    )
    dx, _, dz = shift = np.array(table.shift_m or (0, 0, 0), float)
    if table.shift_m:
        hull = warped(hull, lambda points: points + shift)
    placed = {
        "design_draft": None if draft is None else float(draft + dz),
        "perpendiculars": ends and (float(ends[0] + dx), float(ends[1] + dx)),
    }
    if any(getattr(hull, name) != value for name, value in placed.items()):
        hull = replace(hull, **placed)  # type: ignore[arg-type]
    for number, step in enumerate(table.transform, 1):
        with located(f"transform number {number}"):
            kind = str(step.get("kind"))
            if kind not in _TRANSFORMS:
                raise unknown("kind", kind, _TRANSFORMS)
            keys, change = _TRANSFORMS[kind]
            options = schema.checked(keys, {key: value for key, value in step.items() if key != "kind"}).si()
            hull = change(hull, **options, **({"water": water} if kind == "demihulls" else {}))
    return hull
