import math

import numpy as np
import pytest
from helpers import half_breadths, watertight
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import hullkit as hk
from hullkit.geometry.outline import deck_edges

FORMS = {
    "box": lambda **deck: hk.box(length=12, beam=3, depth=2, **deck),
    "wigley": lambda **deck: hk.wigley(length=12, beam=3, draft=1, depth=2, resolution=16, **deck),
    "chine": lambda **deck: hk.hard_chine(length=12, chine_beam=3, beam=3, depth=2, deadrise=15, resolution=16, **deck),
    "demihull": lambda **deck: hk.demihull(length=12, beam=3, depth=2, resolution=16, **deck),
}


@pytest.mark.parametrize(("aft", "forward", "camber"), [(1, 2, 0), (0, 0, 0.4), (0.5, 3, 1)])
def test_volumes_of_sheer_and_camber(aft, forward, camber):
    deck = {"sheer_aft": aft, "sheer_fwd": forward, "camber": camber}
    added = hk.box(length=100, beam=20, depth=10, **deck).volume - 20000
    assert added == approx(2000 * ((aft + forward) / 6 + 2 / 3 * camber), rel=2e-3)
    sizes = {"length": 100, "beam": 20, "draft": 6}
    added = hk.wigley(**sizes, **deck).volume - hk.wigley(**sizes).volume
    assert added == approx(2000 * ((aft + forward) / 15 + 2 / 3 * 16 / 35 * camber), rel=2e-3)


@given(st.sampled_from(list(FORMS)), st.floats(0, 1), st.floats(0, 1), st.floats(0, 0.3))
def test_the_deck_edge_follows_the_sheer(form, aft, forward, camber):
    hull = FORMS[form](sheer_aft=aft, sheer_fwd=forward, camber=camber)
    assert watertight(hull)
    (edge,) = deck_edges(hull)
    sides = edge[((edge[:, 0] > 0) & (edge[:, 0] < 12)) | (np.abs(edge[:, 1]) == 1.5)]
    s = sides[:, 0] / 6 - 1
    assert sides[:, 2] == approx(2 + np.where(s < 0, aft, forward) * s**2)
    assert hk.hydrostatics(hull, draft=0.3).volume == approx(hk.hydrostatics(FORMS[form](), draft=0.3).volume, rel=1e-2)


@pytest.mark.parametrize("camber", [0, 0.1])
def test_the_bridge_follows_the_sheer(camber):
    one = hk.box(length=12, beam=2, depth=3, sheer_fwd=0.9, camber=camber)
    hull = hk.catamaran(one, spacing=6, bridge_height=2, bridge_span=(0, 12))
    valleys = 2 * 12 * camber / 3
    assert hull.volume == approx(2 * one.volume + 4 * 12 * (1 + camber + 0.9 / 6) + valleys, rel=1e-4)
    assert len(deck_edges(hull)) == 1


@pytest.mark.parametrize("rake", [10, 25, 40])
def test_a_raked_stem_takes_a_wedge_off_the_entrance(rake):
    hull = hk.demihull(length=12, beam=2, depth=2, bilge="chine", bilge_height=0, stem_rake=rake)
    lean = math.tan(math.radians(rake))
    assert hull.volume == approx(2 * 2 * (7.2 + 2 / 3 * (4.8 - lean)), rel=2e-4)
    assert hk.hydrostatics(hull, draft=0.5).lwl == approx(12 - 1.5 * lean)


@pytest.mark.parametrize(("deadrise", "flare", "radius"), [(0, 0, 0.5), (20, 0, 0.4), (12, 10, 0.6), (30, 5, None)])
def test_a_section_with_deadrise_flare_and_a_bilge(deadrise, flare, radius):
    shape = {"deadrise": deadrise, "flare": flare, "bilge_radius": radius, "bilge": "round" if radius else "chine"}
    hull = hk.demihull(length=12, beam=3, depth=2, **shape)
    rise, lean = np.tan(np.radians([deadrise, flare]))
    y = (1.5 - 2 * lean) / (1 - lean * rise)
    turn = math.radians(90 - deadrise - flare)
    half = y * y * rise / 2 + (y + 1.5) / 2 * (2 - y * rise) - (radius or 0) ** 2 * (math.tan(turn / 2) - turn / 2)
    assert hk.sectional_areas(hull, draft=3, x=3).area.item() == approx(2 * half, rel=2e-4)
    assert half_breadths(hull, [3], [1.8]).item() == approx(1.5 - 0.2 * lean)


@given(st.sampled_from(["round", "chine"]), st.none() | st.floats(0, 40), st.floats(0, 20), st.floats(0, 45))
def test_any_demihull_makes_a_closed_catamaran(bilge, deadrise, flare, rake):
    shape = {"bilge": bilge, "deadrise": deadrise, "flare": flare, "stem_rake": rake, "rocker": 0.4, "forefoot": 0.5}
    one = hk.demihull(length=13, beam=2.4, depth=2.8, sheer_fwd=0.4, camber=0.05, resolution=16, **shape)
    assert np.ptp(one.bounds, axis=0) == approx((13, 2.4, 3.2))
    assert watertight(hk.catamaran(one, spacing=5, bridge_height=2.3))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"camber": 1}, "camber must lie between 0 and 0.75"),
        ({"sheer_fwd": -1}, "sheer_fwd"),
        ({"flare": 60}, "flare"),
        ({"stem_rake": 80}, "stem_rake"),
        ({"deadrise": 60}, "reaches the deck"),
        ({"deadrise": 10, "bilge_height": 1}, "leave bilge_height out"),
        ({"bilge_radius": 3}, "bilge_radius must lie"),
    ],
)
def test_impossible_shapes(options, words):
    with pytest.raises(hk.HullkitError, match=words):
        FORMS["demihull"](**options)
