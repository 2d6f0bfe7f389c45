from dataclasses import replace
from itertools import combinations, pairwise
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
import shapely
from helpers import barge, real_hull, small_wigley, subdivided
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import hullkit as hk
from hullkit.drawing.grid import stations_of
from hullkit.drawing.lines import hull_lines
from hullkit.drawing.measures import Measures, feet_and_inches
from hullkit.drawing.offsets import offsets_of
from hullkit.drawing.thinning import thinned
from hullkit.drawing.title import PAPERS
from hullkit.geometry.mesh import Mesh, both_sides, grid_faces
from hullkit.geometry.origin import Origin, with_origin

CURVES = ("STATIONS", "WATERLINES", "DWL", "BUTTOCKS", "CHINES", "DECK", "PROFILE", "TRANSOM")


def title(plan):
    texts = [text.text for text in plan._page.texts if text.layer == "TITLE"]
    return dict(pairwise(texts))


@pytest.fixture(scope="module", params=[("bulk-carrier", "A1"), ("workboat", "A1"), ("planing-boat", "A3")], ids=str)
def plan(request, example):
    return hk.lines_plan(example(request.param[0]).hull, paper=request.param[1])


def test_the_sheet_is_full_and_nothing_overlaps(plan):
    width, height = PAPERS[plan.paper]
    blocks = [shapely.box(*window.to_paper(window.canvas.bounds).ravel()) for window in plan._window]
    for layer in ("DETAIL", "TITLE"):
        blocks.append(shapely.union_all([shapely.box(*t.box) for t in plan._page.texts if t.layer == layer]).envelope)
    assert not any(a.intersects(b) for a, b in combinations(blocks, 2))
    assert all(shapely.box(10, 10, width - 10, height - 10).contains(block) for block in blocks)
    assert sum(block.area for block in blocks) > 0.6 * width * height
    assert sum(text.text.startswith("BODY PLAN") for text in (*plan._model.texts, *plan._page.texts)) == 1
    assert plan._window[1].canvas.mm <= plan._window[0].canvas.mm


@pytest.mark.parametrize(("paper", "scale"), [("A0", 100), ("A1", 150), ("A2", 200), ("A3", 300)])
def test_the_long_views_take_the_largest_scale(paper, scale):
    assert hk.lines_plan(small_wigley(8), paper=paper).scale == scale


def test_no_label_lies_across_two_curves(plan):
    for window in plan._window[:2]:
        curves = [shapely.LineString(s.points) for s in window.canvas.strokes if s.layer in CURVES]
        for text in (text for text in window.canvas.texts if text.masks):
            hidden = [part for curve in curves if (part := curve.intersection(shapely.box(*text.box))).length]
            assert all(a.distance(b) < 0.1 * window.canvas.mm for a, b in combinations(hidden, 2)), text.text


def test_every_station_is_named_in_the_body_plan(plan):
    labels, named = [line.label for line in plan._lines.stations], set()
    for text in plan._window[1].canvas.texts:
        ends = text.text.replace(", ", " to ").split(" to ")
        if ends[0] in labels:
            named |= set(labels[labels.index(ends[0]) : labels.index(ends[-1]) + 1])
    assert {line.label for line in plan._lines.stations if line.pieces} <= named


def test_stations_cover_the_overhangs():
    hull = replace(barge(), perpendiculars=(6, 86))
    stations = {line.label: line.position for line in hull_lines(hull, 5).stations}
    assert list(stations)[:3] == ["-1", "-0.5", "0"]
    assert list(stations)[-4:] == ["20", "21", "22", "23"]
    assert (stations["-1"], stations["23"]) == approx((2, 98))


@pytest.mark.parametrize(
    ("x", "labels"),
    [
        ((0, 5, 10, 20, 30, 40, 50, 60, 95), "0 0.5 1 2 3 4 5 6 9.5"),
        ((0, 7, 31, 50, 88, 99), "0 1 2 3 4 5"),
        ((0, 10, 45, 76, 90), "0 1 2 3 4"),
    ],
)
def test_a_tables_own_stations(x, labels):
    lines = hull_lines(with_origin(replace(barge(), perpendiculars=None), Origin(stations=x)), 5)
    assert [(line.label, line.position) for line in lines.stations] == list(zip(labels.split(), x, strict=True))


def test_a_catamarans_buttocks_count_from_the_demihull():
    hull = hk.catamaran(small_wigley(), spacing=27, bridge_height=8)
    assert {line.label: line.position for line in hull_lines(hull, 6).buttocks} == approx(
        {f"B {y}": 13.5 + y for y in (1, 2, 3, 4)}
    )
    for given_as, found in (([2], ("B 2", 15.5)), ([15.5], ("B 2", 15.5)), ([11.5], ("B 2 in", 11.5))):
        assert [line[:2] for line in hull_lines(hull, 6, buttocks=given_as).buttocks] == [approx(found)]


def test_a_rough_flat_bottom_has_one_outline():
    hull = subdivided(barge(), 4)
    rough = hull.vertices + np.random.default_rng(1).uniform(0, 2e-3, hull.vertices.shape) * [0, 0, 1]
    for waterlines in (None, [0.001]):
        (outline,) = hull_lines(hk.Hull(rough, hull.faces), 5, waterlines=waterlines).waterlines[0].pieces
        assert shapely.Polygon(outline).area == approx(2000, rel=0.05)


def test_the_real_hulls_have_no_scraps():
    for name, draft, options in (("dtmb5415.stl", 6.15, {}), ("kcs.iges", 0, {"bow": "-x"})):
        lines = hull_lines(hk.load_hull(real_hull(name), **options), draft)
        assert max(len(line.pieces) for line in lines.waterlines) <= 2


def test_the_title_blocks_draft_is_the_dwls():
    sunk = hk.Hull(barge().vertices - [0, 0, 2], barge().faces)
    facts = title(hk.lines_plan(sunk, draft=5, paper="A3"))
    assert (facts["Draft, DWL above z = 0"], facts["DWL above the bare hull's bottom"]) == ("5.000 m", "7.000 m")
    assert facts["Bare hull's displacement, 1025 kg/m³"] == "14350 t"


def test_the_offsets_are_wigleys():
    lines = hull_lines(small_wigley(80), 6.25, stations=[10, 25, 50], waterlines=[1.25, 4], buttocks=[1])
    table = {(group, name): values for group, name, values in offsets_of(lines)}
    widest = 5 * (1 - (np.array([10, 25, 50]) / 50 - 1) ** 2)
    for name, z in (("WL 1.25", 1.25), ("WL 4", 4), ("DWL", 6.25), ("deck", 6.25)):
        assert table["half-breadths", name] == approx(widest * (1 - (1 - z / 6.25) ** 2), abs=0.005)
    assert table["heights", "B 1"] == approx(6.25 * (1 - np.sqrt(1 - 1 / widest)), abs=0.005)
    assert table["heights", "keel"] + table["heights", "deck"] == approx([0, 0, 0, 10, 10, 10])


def test_frames(run, tmp_path):
    hull = replace(barge(), perpendiculars=(3, 97))
    plan = hk.lines_plan(hull, frames=0.6, paper="A3")
    assert title(plan)["Frame spacing"] == "0.600 m"
    assert [line[:2] for line in plan._lines.stations[:3]] == [approx(f) for f in (("-5", 0), ("0", 3), ("5", 6))]
    assert run("lines planing-boat -o a.dxf --frames 1:11:2.5 --paper A3 --no-area-curve")[0] == 0
    layers = {entity.dxf.layer for entity in ezdxf.readfile(tmp_path / "a.dxf").modelspace()}
    assert layers & {"FRAMES", "STATIONS", "AREA_CURVE"} == {"FRAMES"}
    for bad, why in (({"frames": 0}, "greater than zero"), ({"frames": 0.01}, "limit"), ({"frames": 500}, "fewer")):
        with pytest.raises(hk.HullkitError, match=why):
            hk.lines_plan(hull, **bad)
    with pytest.raises(hk.HullkitError, match="one or the other"):
        hk.lines_plan(hull, frames=1, stations=11)


def test_feet_and_inches(tmp_path):
    inches = {24.625: "2'-0 5/8\"", 0: '0"', 0.5: '1/2"', 11.99: "1'", 147.5: "12'-3 1/2\"", -18: "-1'-6\""}
    assert {value: feet_and_inches(0.0254 * value) for value in inches} == inches
    assert Measures(True, 10).offset(0.0254 * 40.625) == "3-4-5"
    box = hk.box(length=30 * 0.3048, beam=8 * 0.3048, depth=5 * 0.3048)
    plan = hk.lines_plan(box, draft=0.6096, feet=True, water=hk.Water(density=1000))
    assert plan.scale == 12
    assert (title(plan)["Length overall"], title(plan)["Draft, DWL above z = 0"]) == ("30'", "2'")
    assert title(plan)["Bare hull's displacement, 62.43 lb/ft³"] == f"{480 * 62.42796:.0f} lb"
    plan.save(tmp_path / "a.dxf")
    document = ezdxf.readfile(tmp_path / "a.dxf")
    (profile,) = document.modelspace().query('LWPOLYLINE[layer=="PROFILE"]')
    assert (document.units, *np.ptp(profile.get_points("xy"), axis=0)) == approx((ezdxf.units.IN, 360, 60))


def test_a_finer_mesh_puts_no_more_points_in_the_dxf(tmp_path):
    counts = []
    for resolution in (130, 200):
        hk.lines_plan(small_wigley(resolution), waterlines=[3], paper="A3").save(tmp_path / "a.dxf")
        (line,) = ezdxf.readfile(tmp_path / "a.dxf").modelspace().query('LWPOLYLINE[layer=="WATERLINES"]')
        x, y = np.array(line.get_points("xy")).T
        assert y - y.min() == approx(5 * (1 - (x / 50 - 1) ** 2) * (1 - (1 - 3 / 6.25) ** 2), abs=0.003)
        counts.append(len(x))
    fewest = np.sqrt(5 * (1 - (1 - 3 / 6.25) ** 2) / 0.003)  # chords of a parabola, each 3 mm off it
    assert max(counts) < 2 * fewest


@given(st.integers(0, 10**6), st.floats(0.01, 1))
def test_thinning_keeps_within_its_tolerance(seed, tolerance):
    curve = np.cumsum(np.random.default_rng(seed).normal(0.2, 0.3, (60, 2)), axis=0)
    kept = thinned(curve, tolerance)
    assert shapely.distance(shapely.points(curve), shapely.LineString(kept)).max() <= tolerance
    assert (kept[[0, -1]] == curve[[0, -1]]).all()


def test_a_name_is_text_in_svg_and_pdf(tmp_path):
    name = "</text><script>Šibenik & 海</script> $x^$"
    plan = hk.lines_plan(replace(small_wigley(8), name=name), paper="A3")
    plan.save(tmp_path / "a.svg")
    drawing = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert name in [element.text for element in drawing.iter()]
    assert (drawing.get("width"), drawing.get("height")) == ("420mm", "297mm")
    plan.save(tmp_path / "a.pdf")
    assert b"DejaVuSans" in (tmp_path / "a.pdf").read_bytes()


def test_us_units_on_the_command_line(run, tmp_path):
    options = "--draft 2 --frames 3 --waterlines 1.5 --buttocks 2.25 --paper A3"
    assert run(f"lines planing-boat --us {options} -o a.svg")[0] == 0
    texts = {element.text for element in ElementTree.parse(tmp_path / "a.svg").iter()}
    assert {"DWL 2'", "WL 1'-6\"", "B 2'-3\"", "3'"} <= texts


def test_lines_that_miss_the_hull_are_named_and_diagonals_are_stated():
    plan = hk.lines_plan(
        barge(), draft=5, waterlines=[2, 5, 200], buttocks=[3, 40, 50], diagonals=[(8, 40)], paper="A3"
    )
    assert [note[:19] for note in plan.warnings] == ["1 of the waterlines", "2 of the buttocks a"]
    assert title(plan)["Diagonal D1, from the CL"] == "z 8.000 m, 40.0° down"


def test_a_fading_chine_reaches_the_stem():
    x = np.linspace(0, 10, 21)
    knuckle, deck = (
        1 - (x / 10) ** 4,
        (1 - (x / 10) ** 4) * (1 + (x / 10) ** 3),
    )  # in line with the bottom at the stem
    grid = np.stack([np.column_stack([x, y, 0 * x + z]) for y, z in ((0 * x, 0), (knuckle, 1), (deck, 2))], axis=1)
    lines = hull_lines(hk.Hull(*both_sides(Mesh(grid.reshape(-1, 3), grid_faces(21, 3)))), 0.5)
    assert [chine[-1].tolist() for chine in lines.chines] == [approx([10, 0, 1])] * 2


def test_uneven_stations_are_counted_and_not_numbered_by_a_spacing_that_few_have():
    x = [0, 0.5, 0.9, 1.1, 1.3, 1.6, 2, 3, 4, 5.2, 5.6, 6, 6.4, 6.8, 8, 9, 10, 11.5]
    hull = hk.loft(hk.OffsetTable(stations=x, waterlines=[0, 1], half_breadths=np.ones((len(x), 2))))
    assert [name for name, _ in stations_of(hull, 0.5, None)] == [str(number) for number in range(len(x))]
