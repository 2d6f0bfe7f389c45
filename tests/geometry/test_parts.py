import pickle
from dataclasses import replace

import numpy as np
import pytest
from helpers import saved, small_wigley, watertight
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import hullkit as hk
from hullkit.criteria.windage import windage
from hullkit.geometry.origin import bare_hull, origin_of, parts_of
from hullkit.geometry.parts import Part, add_parts

BARGE = hk.box(length=40, beam=10, depth=4, draft=2)
HOUSE = Part.from_box([10, 16, -2, 2, 4, 7], name="house")
KEEL = Part.from_box([15, 25, -0.1, 0.1, -1, 0.5], name="keel", role="appendage")
MAST = Part.from_box([12, 13, -0.5, 0.5, 7, 12], name="mast", role="windage")
FITTED = add_parts(BARGE, [MAST, HOUSE, KEEL])
FILE = (
    'format = 1\n[hull]\nform = "box"\nlength_m = 40\nbeam_m = 10\ndepth_m = 4\n{}\n[[hull.part]]\nname = "house"\n{}'
)


def test_each_role_counts_where_it_should():
    assert FITTED.warnings == ()
    assert FITTED.volume == approx(1600 + 72 + 2)
    assert hk.hydrostatics(FITTED, draft=2).volume == approx(802)
    sides = windage(FITTED, (), 2, 0)
    assert sides == approx((103, (80 + 18 * 3.5 + 5 * 7.5) / 103, 90, (80 + 10 * 2.5) / 90))
    measured = hk.measure_particulars(FITTED, draft=2)
    assert measured.appendage_area == approx(20 + 2 + 0.4)
    assert measured.frontal_area == approx(20 + 12 + 5)
    assert replace(measured, appendage_area=0, frontal_area=20) == hk.measure_particulars(BARGE, draft=2)


def test_freeboard_and_structure_are_the_bare_hulls():
    bare, fitted = (hk.stability(hull, mass=820e3, cog=(20, 0, 2)) for hull in (BARGE, add_parts(BARGE, [HOUSE])))
    assert (fitted.freeboard, fitted.deck_edge_angle) == approx((2, bare.deck_edge_angle))
    assert fitted.starboard.gz(80) > bare.starboard.gz(80) + 0.01
    plates = hk.Structure(material="steel", plates=dict.fromkeys(("bottom", "side", "deck"), 0.01))
    weighed = hk.scantlings(FITTED, plates)
    assert weighed.mass == approx(1200 * 0.01 * 7850)
    assert "leaves out: house; keel" in weighed.warnings[0]


def test_a_rudder_does_not_move_the_draft_marks():
    boat = hk.hard_chine(length=12, chine_beam=3, depth=2, deadrise=15, resolution=16)
    rudder = Part.from_box([-1, 0.1, -0.02, 0.02, -0.3, 1], name="rudder", role="appendage")
    assert add_parts(boat, [rudder]).ends == (0, 12)


def test_parts_last_through_replace_and_pickle():
    deeper = pickle.loads(pickle.dumps(replace(FITTED, design_draft=3, perpendiculars=(1, 39))))
    assert [part.name for part in parts_of(deeper)] == ["mast", "house", "keel"]
    assert (bare_hull(deeper).design_draft, bare_hull(deeper).ends) == (3, (1, 39))
    moved = replace(FITTED, vertices=FITTED.vertices * 2)
    assert origin_of(moved).bodies is None
    assert "parts now count as hull" in moved.warnings[0]


def test_transforms_aim_at_the_bare_hull_and_carry_the_parts():
    assert hk.scale(FITTED, depth=8).volume == approx(2 * FITTED.volume)
    half = hk.scale(FITTED, factor=0.5)
    assert (half.volume, half.design_draft, half.ends) == (approx(FITTED.volume / 8), 1, (0, 20))
    assert parts_of(half)[0].shape.bounds == approx(MAST.shape.bounds / 2)
    with pytest.raises(hk.HullkitError, match="not both"):
        hk.scale(FITTED, factor=2, length=3)
    fin = Part.from_box([40, 60, -0.5, 0.5, -4, 2], name="fin", role="appendage")
    fuller = pickle.loads(pickle.dumps(hk.lackenby(add_parts(small_wigley(), [fin]), cp=0.7)))
    assert hk.hydrostatics(bare_hull(fuller), draft=6.25).cp == approx(0.7, abs=5e-4)
    assert parts_of(fuller)[0].shape.bounds[0, 0] < 40


def test_both_hulls_get_a_demihulls_parts():
    hull = hk.catamaran(FITTED, spacing=20, bridge_height=3)
    assert [part.name for part in parts_of(hull)][-2:] == ["keel, port", "keel, starboard"]
    assert hull.volume - bare_hull(hull).volume == approx(2 * 74)
    assert hk.measure_particulars(hull, draft=2).appendage_area == approx(22.4)


def test_a_tapered_box():
    part = Part.from_box([0, 4, -2, 2, 0, 3], name="tower", top=[1, 3, -1, 1])
    assert part.shape.volume == approx(16 + 8 + 4)


@given(st.floats(0, 2), st.floats(0, 0.3), st.floats(55, 90))
def test_a_forecastle_follows_the_deck(sheer, camber, start):
    hull = hk.wigley(length=100, beam=10, draft=6, depth=10, sheer_fwd=sheer, camber=camber, resolution=80)
    whole = add_parts(hull, [Part.on_deck(hull, [start, 120, -9, 9, 0, 13], name="forecastle")])
    s = np.linspace(start / 50 - 1, 1, 999)
    height = 3 - sheer * s**2 - 2 / 3 * camber * (1 - s**2) ** 2
    breadth = 10 * (1 - s**2) - 2 * 0.002  # it stands a plate's thickness inside the edge
    assert whole.volume - hull.volume == approx(50 * np.trapezoid(breadth * height, s), rel=5e-3)
    assert watertight(whole)
    assert whole.warnings == ()


@pytest.mark.parametrize(
    ("box", "words"),
    [([10, 16, -2, 2, 4.25, 7], "touches nothing: it is 0.25 m clear"), ([10, 16, -2, 2, 1, 3], "wholly inside")],
)
def test_doubtful_parts(box, words):
    (warning,) = add_parts(BARGE, [Part.from_box(box, name="house")]).warnings
    assert words in warning


def test_a_part_from_a_file_moves_with_the_hull(tmp_path):
    hk.save_hull(hk.scale(HOUSE.shape, factor=1000), tmp_path / "house.stl")
    text = FILE.format("shift_m = [-20, 0, 0]", 'file = "house.stl"\nunits = "mm"')
    vessel = hk.load_vessel(saved(tmp_path, "a.toml", text + '\n[[hull.transform]]\nkind = "scale"\nfactor = 2'))
    assert vessel.hull.volume == approx(8 * 1672)
    assert parts_of(vessel.hull)[0].shape.bounds[:, 0] == approx((-20, -8))
    assert tmp_path / "house.stl" in vessel.sources


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("box_m = [100, 160, -20, 20, 40, 70]", "lies far from the hull"),
        ("box_m = [16, 10, -2, 2, 4, 7]", "each from less than its to"),
        ('box_m = [10, 16, -2, 2, 4, 7]\nrole = "apendage"', "did you mean 'appendage'"),
        ("box_m = [50, 60, -2, 2, 4, 7]\non_deck = true", "does not stand on the deck"),
        ("box_m = [10, 16, -2, 2, 1, 3]\non_deck = true", "not above the deck"),
        ("box = [10, 16, -2, 2, 4, 7]", "did you mean 'box_m'"),
        ("", "either box_m or a mesh file"),
    ],
)
def test_bad_parts(tmp_path, keys, words):
    with pytest.raises(hk.HullkitError, match=f"a.toml: hull: part 'house'.*{words}"):
        hk.load_vessel(saved(tmp_path, "a.toml", FILE.format("", keys)))
