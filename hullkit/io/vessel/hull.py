"""[hull]: a file or a form, its parts and its transforms."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from hullkit.errors import HullkitError, located, unknown
from hullkit.forms.catamaran import catamaran
from hullkit.forms.chine import hard_chine
from hullkit.forms.demihull import demihull
from hullkit.forms.marad import marad
from hullkit.forms.round_bilge.form import round_bilge
from hullkit.forms.simple import box, wigley
from hullkit.geometry.hull import Hull
from hullkit.geometry.parts import add_parts
from hullkit.geometry.transform import affine, scale, warped
from hullkit.io.hulls import load_hull
from hullkit.io.vessel.keys import MeshFile, Pair, Size, Table, Triple, checked
from hullkit.io.vessel.parts import PartTable, part_from
from hullkit.io.vessel.setting import beside
from hullkit.statics.variation import family_member, lackenby, resize_demihulls
from hullkit.water import Water


class Scale(Table):
    factor: Size | None = None
    length_m: Size | None = None
    beam_m: Size | None = None
    depth_m: Size | None = None


class Family(Table):
    length_over_beam: Size
    beam_over_draft: Size


class Lackenby(Table):
    cp: Size | None = None
    lcb_pct_fwd: float | None = None


class Demihulls(Table):
    displacement_t: Size
    widen: float | None = None


class AnyHull(Table):
    draft_m: float | None = None
    perpendiculars_m: Pair | None = None
    shift_m: Triple | None = None
    part: list[PartTable] = []
    transform: list[dict[str, Any]] = []


class Decked(AnyHull):
    sheer_aft_m: float | None = None
    sheer_fwd_m: float | None = None
    camber_m: float | None = None


class FileHull(AnyHull, MeshFile):
    file: str
    half: bool | None = None
    rows: str | None = None
    station_spacing: Size | None = None
    waterline_spacing: Size | None = None
    buttock_spacing: Size | None = None
    half_beam: Size | None = None
    sheet: str | None = None
    loft: str | None = None
    smooth_m: Size | None = None
    resolution: int | None = None


class Box(Decked):
    length_m: Size
    beam_m: Size
    depth_m: Size


class Wigley(Decked):
    length_m: Size
    beam_m: Size
    draft_m: Size
    depth_m: Size | None = None
    resolution: int | None = None


class Marad(Decked):
    model: str | None = None
    lpp_m: Size | None = None
    beam_m: Size | None = None
    depth_m: Size | None = None
    cb: Size | None = None
    displacement_t: Size | None = None
    length_over_beam: Size | None = None
    beam_over_draft: Size | None = None
    resolution: int | None = None


class HardChine(Decked):
    length_m: Size
    chine_beam_m: Size
    depth_m: Size
    deadrise_deg: float
    deadrise_amidships_deg: float | None = None
    beam_m: Size | None = None
    entrance: float | None = None
    resolution: int | None = None


class RoundBilge(Box):
    draft_m: Size
    cp: float
    cm: float
    lcb_pct_fwd: float | None = None
    deadrise_deg: float | None = None
    flare_deg: float | None = None
    bow_flare: float | None = None
    stem_rake_deg: float | None = None
    forefoot_m: float | None = None
    transom: float | None = None
    transom_depth_m: float | None = None
    transom_rake_deg: float | None = None
    overhang_m: float | None = None
    bulb: float | None = None
    bulb_length_m: Size | None = None
    skeg_width_m: float | None = None
    skeg_end_m: float | None = None
    resolution: int | None = None


class Demihull(Box):
    bilge: str | None = None
    bilge_height_m: float | None = None
    deadrise_deg: float | None = None
    bilge_radius_m: Size | None = None
    flare_deg: float | None = None
    stem_rake_deg: float | None = None
    entrance: float | None = None
    entrance_fullness: float | None = None
    rocker_m: float | None = None
    run: float | None = None
    forefoot_m: float | None = None
    skeg_length_m: float | None = None
    skeg_width_m: Size | None = None
    resolution: int | None = None


class Catamaran(AnyHull):
    demihull: dict[str, Any]
    spacing_m: Size
    bridge_height_m: float | None = None
    bridge_span_m: Pair | None = None


_FORMS: dict[str, tuple[type[AnyHull], Callable[..., Hull]]] = {
    "box": (Box, box),
    "wigley": (Wigley, wigley),
    "marad": (Marad, marad),
    "hard-chine": (HardChine, hard_chine),
    "round-bilge": (RoundBilge, round_bilge),
    "demihull": (Demihull, demihull),
    "catamaran": (Catamaran, catamaran),
}
_TRANSFORMS: dict[str, tuple[type[Table], Callable[..., Hull]]] = {
    "scale": (Scale, scale),
    "family": (Family, family_member),
    "lackenby": (Lackenby, lackenby),
    "demihulls": (Demihulls, resize_demihulls),
}


def _made(data: dict[str, Any], folder: Path, water: Water) -> tuple[Hull, AnyHull]:
    common = ("perpendiculars_m", "shift_m", "part", "transform")
    form = data.pop("form", None)
    if form is None and "file" in data:
        source = checked(FileHull, data)
        return load_hull(beside(folder, source.file), **source.si("file", "draft_m", *common)), source
    if form is None:
        near = [key for key in data if key.lower()[:1] == "f"]
        if near:
            raise unknown("key", near[0], ("form", "file"))
        raise HullkitError(f"give a file, or a form: {', '.join(_FORMS)}")
    if not isinstance(form, str) or form not in _FORMS:
        raise unknown("form", form, _FORMS)
    keys, make = _FORMS[form]
    table = checked(keys, data)
    options = table.si(*common) | ({"water": water} if form == "marad" else {})
    if isinstance(table, Catamaran):
        options.pop("draft", None)
        with located("demihull"):
            options["demihull"] = hull_from(
                ({} if "file" in table.demihull else {"form": "demihull"}) | table.demihull, folder, water
            )
    return make(**options), table


def hull_from(data: dict[str, Any], folder: Path, water: Water) -> Hull:
    hull, table = _made(dict(data), folder, water)
    hull = add_parts(hull, [part_from(part, hull, folder) for part in table.part])
    draft, ends = (
        hull.design_draft if table.draft_m is None else table.draft_m,
        table.perpendiculars_m or hull.perpendiculars,
    )
    dx, _, dz = shift = np.array(table.shift_m or (0, 0, 0), float)
    if table.shift_m:
        hull = warped(hull, affine(offset=shift))
    placed = {
        "design_draft": None if draft is None else float(draft + dz),
        "perpendiculars": (float(ends[0] + dx), float(ends[1] + dx)) if ends else None,
    }
    if any(getattr(hull, name) != value for name, value in placed.items()):
        hull = replace(hull, **placed)  # type: ignore[arg-type]
    for number, step in enumerate(table.transform, 1):
        with located(f"transform number {number}"):
            kind = str(step.get("kind"))
            if kind not in _TRANSFORMS:
                raise unknown("kind", kind, _TRANSFORMS)
            keys, change = _TRANSFORMS[kind]
            options = checked(keys, {key: value for key, value in step.items() if key != "kind"}).si()
            hull = change(hull, **options, **({"water": water} if kind == "demihulls" else {}))
    return hull
