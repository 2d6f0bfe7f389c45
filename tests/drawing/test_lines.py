from dataclasses import replace
from itertools import combinations

import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf import recover
from helpers import lopsided, small_wigley
from pytest import approx

import hullkit as hk
from hullkit.geometry.booleans import cuboid, unite
from hullkit.geometry.hull import mesh_of
from hullkit.geometry.origin import bare_hull


@pytest.fixture(scope="module", params=["bulk-carrier", "workboat", "planing-boat", "lopsided"])
def drawn(request, example, tmp_path_factory):
    hull = replace(lopsided(), design_draft=0.6) if request.param == "lopsided" else example(request.param).hull
    plan = hk.lines_plan(hull, paper="A2", diagonals=True, area_curve=True)
    path = tmp_path_factory.mktemp("lines") / "plan.dxf"
    plan.save(path)
    document, auditor = recover.readfile(path)
    return bare_hull(hull), plan, document, auditor


def curves(layout, layer):
    found = layout.query(f'LWPOLYLINE[layer=="{layer}"]')
    return [np.array([*(points := line.get_points("xy")), *points[: line.closed]]) for line in found]


def half_section(curve, middle):
    """A section ends at the deck's edge, so it is closed level across to the centreline."""
    if middle is not None and (curve[0] != curve[-1]).any():
        curve = np.array([(middle, curve[0, 1]), *curve, (middle, curve[-1, 1])])
    return shapely.make_valid(shapely.Polygon(curve))


def test_the_audit_finds_nothing(drawn):
    _, _, document, auditor = drawn
    assert (auditor.errors, auditor.fixes) == ([], [])
    assert document.units == ezdxf.units.M
    for entity in (entity for layout in document.layouts for entity in layout if entity.dxftype() != "VIEWPORT"):
        assert document.layers.get(entity.dxf.layer).dxf.linetype in document.linetypes
        assert entity.dxftype() != "TEXT" or entity.dxf.style in document.styles


def test_body_plan_areas_match_the_hydrostatics(drawn):
    hull, plan, document, _ = drawn
    draft, sides = hull.design_draft, 2 if plan._lines.symmetric else 1
    body = plan._window[1].canvas
    middle = next(text.x for text in body.texts if text.text == "CL") if sides == 2 else None
    water = shapely.box(-1e4, -1e4, 1e4, draft)
    read = [c for c in curves(document.modelspace(), "STATIONS") if len(c) > 2]
    pieces = [wet for curve in read if (wet := half_section(curve, middle).intersection(water)).area]
    assert hull.bounds[1, 0] < pieces[0].centroid.x < pieces[-1].centroid.x  # aft on the left
    exact = hk.sectional_areas(hull, draft=draft, x=[line.position for line in plan._lines.stations]).area[0]
    assert len(exact) >= 25
    areas = (sides * piece.area for piece in pieces)
    for area in exact[exact > 1e-4 * exact.max()]:  # the stations come in order, some in several pieces
        found = next(areas)
        while found < 0.998 * area:
            found += next(areas)
        assert found == approx(area, rel=0.002)


def test_views_are_full_size_and_the_viewport_is_to_scale(drawn):
    hull, plan, document, _ = drawn
    profile = np.concatenate(curves(document.modelspace(), "PROFILE"))
    assert np.array([profile.min(axis=0), profile.max(axis=0)]) == approx(hull.bounds[:, ::2], abs=0.002)
    layout = document.layouts.get("A2")
    viewport = layout.query('VIEWPORT[layer=="VIEWPORT"]')[0]
    assert 1000 * viewport.dxf.view_height / viewport.dxf.height == approx(plan.scale)
    assert f"{plan.scale:e}"[:3] in ("1.0", "1.5", "2.0", "2.5", "3.0", "4.0", "5.0", "7.5")
    assert (layout.dxf.paper_width, layout.dxf.paper_height) == (594, 420)
    assert {"Length overall", "LINES PLAN", hull.name} <= {text.dxf.text for text in layout.query("TEXT")}


def test_labels_do_not_collide_and_name_every_line(drawn):
    plan = drawn[1]
    for canvas in (plan._model, plan._page):
        boxes = [shapely.box(*text.box) for text in canvas.texts]
        assert not any(a.intersection(b).area for a, b in combinations(boxes, 2))
    names = {text.text.removesuffix(" AP").removesuffix(" FP") for text in plan._model.texts}
    lines = plan._lines
    assert {line.label for line in (*lines.stations, *lines.waterlines, *lines.buttocks)} <= names


def test_pieces_stay_apart():
    bulbous = hk.Hull(
        *unite(mesh_of(small_wigley()), cuboid((90, -1, 1), (104, 1, 3)), cuboid((90, -1, 7), (104, 1, 9)))
    )
    plan = hk.lines_plan(bulbous, stations=[20, 102], waterlines=[2], buttocks=[0.5])
    assert [np.ptp(piece[:, 2]) for piece in plan._lines.stations[1].pieces] == approx([2, 2])
    assert sorted(np.ptp(s.points[:, 1]) for s in plan._model.strokes if s.layer == "STATIONS") == approx([2, 2, 10])


@pytest.mark.parametrize("name", ["M/V Šibenik {n°2} A\\P\\B", "100%%d ^J $x$ \\U+0041 <b>"])
def test_a_name_comes_out_as_typed(tmp_path, name):
    plan = hk.lines_plan(replace(small_wigley(8), name=name), paper="A3")
    plan.save(tmp_path / "a.dxf")
    plan.save(tmp_path / "a.svg")
    texts = [text.dxf.text for text in ezdxf.readfile(tmp_path / "a.dxf").layouts.get("A3").query("TEXT")]
    assert name in [ezdxf.decode_dxf_unicode(text).replace("%%%", "%").replace("^ ", "^") for text in texts]


def test_curves_in_space(example, tmp_path):
    hull = example("planing-boat").hull
    hk.lines_plan(hull).save(tmp_path / "a.dxf", three_d=True)
    document, auditor = recover.readfile(tmp_path / "a.dxf")
    assert (auditor.errors, auditor.fixes) == ([], [])
    lines = {}
    for line in document.modelspace():
        lines.setdefault(line.dxf.layer, []).append(np.array(list(line.points())))
    assert np.concatenate(lines["DWL"])[:, 2] == approx(hull.design_draft)
    assert sorted(chine[0, 1] for chine in lines["CHINES"]) == approx([-1.55, 1.55])
    assert all(np.ptp(station[:, 0]) < 1e-9 for station in lines["STATIONS"])


def test_the_command_and_its_formats(run, tmp_path):
    for suffix, start in (("pdf", b"%PDF"), ("svg", b"<?xml"), ("png", b"\x89PNG")):
        assert (
            run(f"lines planing-boat -o a.{suffix} --paper A3 --stations 11 --waterlines 0.5:1.5:0.5 --diagonal 1 40")[
                0
            ]
            == 0
        )
        assert (tmp_path / f"a.{suffix}").read_bytes().startswith(start)
    assert run("lines planing-boat -o a.dwg")[0] == 2


def test_the_sheet_shares_no_layer_with_the_model(drawn):
    document = drawn[2]
    sheet = document.paperspace()
    layers = {entity.dxf.layer for entity in sheet if entity.dxftype() != "VIEWPORT"}
    assert document.layout_names_in_taborder() == ["Model", "A2"]
    assert layers == {"BORDER", "TITLE", "DETAIL"}
    assert not layers & {entity.dxf.layer for entity in document.modelspace()}
