import pickle
from functools import cache

import numpy as np
import pytest
from helpers import saved, watertight
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pytest import approx

import hullkit as hk
from hullkit.geometry.hull import mesh_of
from hullkit.geometry.origin import origin_of
from hullkit.geometry.outline import deck_edges
from hullkit.geometry.sections import cut

PLAIN = {"length": 30, "beam": 7, "draft": 2.6, "depth": 4, "cp": 0.62, "cm": 0.85}
DRESSED = {
    "bulb": {"bulb": 0.08, "bulb_length": 1.2, "skeg_width": 0.4, "sheer_fwd": 1, "sheer_aft": 0.3, "camber": 0.2},
    "overhang": {"overhang": 1.5, "forefoot": 1.5, "transom_rake": -15, "flare": 8, "deadrise": 3, "stem_rake": 25},
    "transom": {"transom": 0.6, "transom_depth": 1, "transom_rake": 20, "camber": 0.2, "bow_flare": 1},
}


@cache
def dressed(name):
    return hk.round_bilge(**PLAIN | DRESSED[name], lcb_pct_fwd=-1.5)


def meets(hull, length, beam, draft, cp, cm, lcb):
    state = hk.hydrostatics(hull, draft=draft)
    assert (state.lwl, state.bwl, state.immersed_depth) == approx((length, beam, draft), rel=2e-3)
    assert (state.cp, state.cm, state.cb) == approx((cp, cm, cp * cm), rel=5e-3)
    assert 100 * (state.lcb / length - 0.5) == approx(lcb, abs=0.05)
    assert state.warnings == ()


@settings(max_examples=8)
@given(*(st.floats(*ends) for ends in [(0.53, 0.8), (0.6, 0.99), (-4, 2), (2.5, 10), (2, 6), (1.2, 2.5)]))
@example(0.53, 0.6, -4, 10, 2, 1.2)
@example(0.53, 0.99, 2, 2.5, 6, 2.5)
@example(0.8, 0.6, 2, 2.5, 2, 2.5)
@example(0.8, 0.99, -4, 6, 3, 1.2)
def test_it_meets_its_coefficients_over_its_range(cp, cm, lcb, slender, flat, deep):
    sizes = {"length": 40, "beam": 40 / slender, "draft": 40 / slender / flat}
    hull = hk.round_bilge(**sizes, depth=deep * sizes["draft"], cp=cp, cm=cm, lcb_pct_fwd=lcb)
    meets(hull, *sizes.values(), cp, cm, lcb)
    x, y, z = origin_of(hull).bodies()[0][0].points.transpose(2, 0, 1)
    assert (np.diff(x, axis=1) > 0).all()  # so the shell cannot fold
    assert (np.diff(z, axis=0) > -1e-9).all()
    rises = np.sign(np.round(np.diff(y, axis=1), 4))
    assert all((np.diff(row[row != 0]) != 0).sum() <= 1 for row in rises)  # each line widens once, and narrows once


@pytest.mark.parametrize("name", DRESSED)
def test_the_coefficients_count_all_that_is_added(name):
    assert watertight(dressed(name))
    meets(dressed(name), 30, 7, 2.6, 0.62, 0.85, -1.5)


def test_bulb_skeg_and_sheer():
    hull = pickle.loads(pickle.dumps(dressed("bulb")))
    found = hk.measure_particulars(hull, draft=2.6)
    assert found.bulb_area == approx(0.08 * 0.85 * 7 * 2.6, rel=0.01)
    assert hull.vertices[hull.vertices[:, 2] < 2.6, 0].max() == approx(31.2, abs=0.03)
    low = hull.vertices[(hull.vertices[:, 2] < 1e-9) & (hull.vertices[:, 0] < 12)]
    assert (low[:, 0].min(), low[:, 1].max()) == approx((3, 0.2))
    (edge,) = deck_edges(hull)
    sides = edge[edge[:, 0] > 0.01]
    s = sides[:, 0] / 15 - 1
    assert sides[:, 2] == approx(4 + np.where(s < 0, 0.3, 1) * s**2, abs=2e-3)
    assert cut(mesh_of(hull), (1, 0, 0), 15)[0][:, 2].max() == approx(4.2, abs=0.005)


def test_the_angles_and_the_ends():
    hull = dressed("overhang")
    (profile,) = cut(mesh_of(hull), (0, 1, 0), 1e-9)
    assert profile[:, 0].min() == approx(-1.5, abs=0.01)
    assert profile[:, 0].max() == approx(30 + 1.4 * np.tan(np.radians(25)), abs=0.02)
    assert hk.measure_particulars(hull, draft=2.6).transom_area == approx(0, abs=1e-3)
    (section,) = cut(mesh_of(hull), (1, 0, 0), 14.5)
    port = np.unique(section[(section[:, 1] > 0) & (section[:, 2] < 3.999)], axis=0)
    low, high = np.interp([0.1, 0.5], port[:, 1], port[:, 2]), np.interp([3.7, 3.9], port[:, 2], port[:, 1])
    assert np.degrees(np.arctan([np.ptp(low) / 0.4, np.ptp(high) / 0.2])) == approx([3, 8], abs=0.3)
    hull = dressed("transom")
    aft = hull.vertices[np.abs(hull.vertices[:, 0] - np.tan(np.radians(20)) * (2.6 - hull.vertices[:, 2])) < 1e-3]
    assert (aft[:, 1].max(), aft[:, 2].min()) == approx((0.6 * hull.bounds[1, 1], 1.6), rel=2e-3)


def test_it_is_one_valid_solid(tmp_path):
    pytest.importorskip("OCP")
    written = hk.save_surface(dressed("bulb"), tmp_path / "hull.step")
    assert (written.solids, written.refitted, written.warnings) == (1, False, ())
    assert abs(written.volume_error) < 1e-3


def test_in_a_vessel_file_with_a_forecastle(tmp_path):
    text = (
        'format = 1\n[hull]\nform = "round-bilge"\nlength_m = 30\nbeam_m = 7\ndraft_m = 2.6\ndepth_m = 4\ncp = 0.62\n'
        "cm = 0.85\nlcb_pct_fwd = -1\nflare_deg = 5\nskeg_width_ft = 1\ncamber_m = 0.1\n"
        '[[hull.part]]\nname = "forecastle"\nbox_m = [22, 35, -5, 5, 4, 6]\non_deck = true\n'
    )
    hull = hk.load_vessel(saved(tmp_path, "tug.toml", text)).hull
    meets(hull, 30, 7, 2.6, 0.62, 0.85, -1)
    assert hull.bounds[1, 2] == 6


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"cp": 0.9}, "cp must lie between 0.52 and 0.8"),
        ({"forefoot": 2.34}, r"0 and 0.85 of the draft \(0 to 2.21 m\), not 0.9 of it"),
        ({"depth": 2.6}, "depth over draft"),
        ({"cm": 0.97, "deadrise": 15}, "CM 0.97 is out of reach: the nearest is 0.8.*less deadrise"),
        ({"cm": 0.6, "deadrise": 0}, "more deadrise"),
        ({"cp": 0.52, "transom_depth": 2.2, "transom": 1, "lcb_pct_fwd": 4}, "the nearest fair hull has CP"),
        ({"overhang": 1, "transom_depth": 0.3}, "either"),
        ({"overhang": 6, "depth": 3}, "too near the deck"),
        ({"bulb": 0.1, "forefoot": 1}, "leave the forefoot out"),
        ({"skeg_end": 3}, "needs a skeg_width"),
        ({"bulb_length": 1}, "needs a bulb"),
    ],
)
def test_it_refuses_what_it_cannot_make(options, error):
    with pytest.raises(hk.HullkitError, match=error):
        hk.round_bilge(**PLAIN | options)


def test_a_yacht_has_her_whole_draft_amidships():
    hull = hk.round_bilge(
        length=9, beam=2.8, draft=0.58, depth=1.6, cp=0.55, cm=0.7, lcb_pct_fwd=-3.5, forefoot=0.48, overhang=1.3
    )
    assert hk.hydrostatics(hull, draft=0.58).cb == approx(0.55 * 0.7, rel=1e-3)
