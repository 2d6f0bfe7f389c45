"""Small boats from a builder's table: their names, their title block and their panels."""

from pathlib import Path

import numpy as np
import pytest
import shapely
from helpers import barge
from pytest import approx

import hullkit as hk
from hullkit.drawing.lines import hull_lines
from hullkit.drawing.naming import distinct_names
from hullkit.drawing.offsets import offsets_of
from hullkit.drawing.panels import panels_of
from hullkit.drawing.patterns import lay_out
from hullkit.drawing.title import particulars
from hullkit.geometry.origin import bare_hull
from hullkit.water import SEA

INCH = 0.0254
SKIFF = """\
Station,,stem,1,2,3,4,5,transom
Position (in),,0,30,60,96,132,168,198
Heights,sheer,2-10-0,2-7-2,2-4-6,2-2-4,2-1-2,2-1-0,2-1-6
,chine,1-2-0,0-9-4,0-6-5,0-4-7,0-4-4,0-5-1,0-6-2
,keel,1-2-0,0-2-2,0-0-3,0-0-0,0-0-2,0-1-2,0-2-6
Half-breadths,sheer,0-0-6,1-6-5,2-5-3,2-11-1,3-0-0,2-10-2,2-7-0
,chine,0-0-6,0-11-7,1-10-1,2-4-4,2-6-0,2-4-7,2-2-3
"""
DORY = """\
Station,,0,1,2,3,4,5,6
Position (ft),,0,3,6,9,12,15,18
Heights,sheer,2-4-0,2-2-0,2-1-0,2-1-4,2-3-0,2-6-0,2-10-0
,knuckle,1-4-0,1-2-4,1-2-0,1-2-0,1-3-4,1-6-0,1-10-0
,chine,0-5-0,0-2-2,0-0-4,0-0-0,0-0-6,0-3-0,0-7-0
,keel,0-5-0,0-2-2,0-0-4,0-0-0,0-0-6,0-3-0,0-7-0
Half-breadths,sheer,2-2-0,2-7-0,2-9-4,2-9-0,2-4-4,1-6-0,0-0-0
,knuckle,2-0-0,2-5-0,2-7-4,2-6-4,2-1-4,1-2-4,0-0-0
,chine,1-4-0,1-8-4,1-10-4,1-9-4,1-5-0,0-9-0,0-0-0
"""


def opened(folder, text, **options):
    (folder / "boat.csv").write_text(text)
    return hk.load_hull(folder / "boat.csv", **options)


@pytest.fixture(scope="module")
def skiff(tmp_path_factory):
    return hull_lines(opened(tmp_path_factory.mktemp("skiff"), SKIFF), 0.18, feet=True)


@pytest.fixture(scope="module")
def dory(tmp_path_factory):
    return hk.lines_plan(opened(tmp_path_factory.mktemp("dory"), DORY), draft=0.18, feet=True, paper="A2")


def test_a_twisted_tip_is_one_plate(skiff):
    panels, notes = panels_of(skiff)
    assert {panel.name for panel in panels} == {"bottom", "side", "transom", "stem face"}
    assert not any("small panel" in note for note in notes)
    (outline,) = next(panel.outline for panel in panels if panel.name == "bottom")
    plate = shapely.Polygon(outline)
    assert plate.buffer(INCH).buffer(-INCH).length == approx(plate.length, abs=0.1 * INCH)  # no notch to fill


def test_a_chine_ends_at_the_stems_face(skiff):
    heights = next(values for group, name, values in offsets_of(skiff) if (group, name) == ("heights", "chine"))
    assert np.array(heights) / INCH == approx([6.25, 5.125, 4.5, 4.875, 6.625, 9.5, 14], abs=0.01)
    assert [chine[:, 2].max() / INCH for chine in skiff.chines] == approx([14, 14])


def test_every_crease_and_strake_is_named(dory):
    for window, views in zip(dory._window, (2, 1), strict=False):
        texts = [text.text for text in window.canvas.texts]
        assert (texts.count("chine"), texts.count("knuckle")) == (views, views)
    table = {name: values for group, name, values in offsets_of(dory._lines) if group == "heights"}
    assert (table["chine"][0], table["knuckle"][0]) == approx((5 * INCH, 16 * INCH))
    assert set(dory.strains) == {"bottom", "lower side", "upper side", "transom"}


@pytest.mark.parametrize(
    ("shifts", "names"),
    [
        ([(0, 0, 2), (0, 0, 0), (0, 0, 1)], ["upper chine", "lower chine", "middle chine"]),
        ([(0, 1, 0), (0, 0, 0)], ["outboard chine", "inboard chine"]),
        ([(0, 0, 1), (6, 0, 0)], ["aft chine", "fore chine"]),
        ([(0, 0, z) for z in range(4)], [f"chine {number} from keel" for number in (1, 2, 3, 4)]),
    ],
)
def test_several_of_a_kind(shifts, names):
    assert distinct_names(["chine"] * len(shifts), [np.add([(0, 1, 0), (5, 1, 0)], s) for s in shifts]) == names


def test_a_rockered_bottom_is_no_flat(dory):
    assert dory._lines.waterlines[0].label == 'WL 3"'


def test_the_moulded_depth(dory):
    assert dict(particulars(dory._lines, SEA))["Moulded depth, amidships"] == "2'-1 1/2\""
    sunk = hk.Hull(barge().vertices - [0, 0, 2], barge().faces)
    depths = {name: value for name, value in particulars(hull_lines(sunk, None), SEA) if "epth" in name}
    assert depths == {"Depth amidships, above z = 0": "18.00 m", "Depth amidships, with the keel": "20.00 m"}


def test_a_table_keeps_its_stations_names(skiff):
    names = ["transom", "5", "4", "3", "2", "1", "stem"]
    assert [line.label for line in skiff.stations] == names
    assert dict(particulars(skiff, SEA))["Stations count from"] == "forward"
    twin = hk.catamaran(skiff.hull, spacing=3)
    assert [line.label for line in hull_lines(twin, 0.18).stations] == names


@pytest.mark.parametrize(("bow", "step", "end"), [("+x", 1, "aft"), ("-x", -1, "forward")])
def test_numbered_stations_keep_their_numbers(tmp_path, bow, step, end):
    names = ["1", "1.5", "2", "3", "4", "5"]
    text = "station,z=0,z=1,z=2\n" + "".join(f"{name},1,1.2,1.3\n" for name in names)
    lines = hull_lines(opened(tmp_path, text, station_spacing=3, bow=bow, resolution=12), 1)
    assert [line.label for line in lines.stations] == names[::step]
    facts = dict(particulars(lines, SEA))
    assert (facts["Stations count from"], facts["Station spacing"]) == (end, "3.000 m")
    assert "Moulded depth, amidships" not in facts  # the table has no deck


def test_the_key_to_the_patterns_fills_its_sheet(skiff):
    sheet = lay_out(skiff, "A1").sheet
    (window,) = sheet.windows
    assert (np.ptp(window.to_paper(window.canvas.bounds), axis=0) > 0.8 * np.array(sheet.size)).all()


def test_a_catamarans_creases(example):
    creases = {crease.name: crease.curve for crease in hull_lines(bare_hull(example("workboat").hull), None).creases}
    assert set(creases) == {"chine", "inner chine", "bridge"}
    for name in ("chine", "inner chine"):
        assert (np.diff(creases[name][:, 0]) > 0).all()  # none runs down the stem


def test_a_station_on_the_sternpost_reaches_the_heel():
    lines = hull_lines(hk.load_hull(Path(__file__).parents[1] / "data/faults/trawler.csv"), 2.7)
    keel = next(column.values for column in offsets_of(lines) if column.name == "keel")
    assert (lines.stations[2].position, keel[2]) == approx((1.1, -0.6), abs=1e-4)
