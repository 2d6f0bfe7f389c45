import math

import numpy as np
import pytest
import trimesh
from helpers import barge, lopsided, real_hull, small_wigley, subdivided
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import hullkit as hk


@pytest.mark.parametrize("draft", [0.01, 3, 10, 19.5, 20])
def test_box(draft):
    s = hk.hydrostatics(barge(), draft=draft)
    found = (
        s.volume,
        s.displacement,
        s.lcb,
        s.kb,
        s.waterplane_area,
        s.lcf,
        s.bmt,
        s.bml,
        s.kmt,
        s.wetted_area,
        s.tpc,
        s.mct,
    )
    bmt, bml = 400 / 12 / draft, 1e4 / 12 / draft
    exact = (
        2000 * draft,
        2050e3 * draft,
        50,
        draft / 2,
        2000,
        50,
        bmt,
        bml,
        draft / 2 + bmt,
        2000 + 240 * draft,
        20500,
        205 * draft * bml,
    )
    assert found == approx(exact, rel=1e-9)
    assert (s.lwl, s.bwl, s.cb, s.cm, s.cp, s.cwp, s.hulls) == approx((100, 20, 1, 1, 1, 1, 1), rel=1e-9)


@pytest.mark.parametrize(("trim", "heel"), [(2, 0), (0, 25), (-3, -15)])
def test_box_trimmed_and_heeled(trim, heel):
    s = hk.hydrostatics(barge(), draft=10, trim=trim, heel=heel)
    along, across = math.tan(math.radians(trim)) / math.cos(math.radians(heel)), math.tan(math.radians(heel))
    assert s.volume == approx(20000, rel=1e-12)
    assert (s.lcb, s.tcb) == approx((50 - 1e4 * along / 120, -400 * across / 120), abs=1e-10)
    assert (s.draft_aft, s.draft_fwd) == approx((10 + 50 * along, 10 - 50 * along))


def test_wigley_converges_at_second_order():
    errors = [1 - hk.hydrostatics(small_wigley(n), draft=6.25).volume / (4 / 9 * 6250) for n in (20, 40, 80, 160)]
    assert np.log2(np.divide(errors[:-1], errors[1:])) == approx(2, abs=0.01)
    s = hk.hydrostatics(small_wigley(160), draft=6.25)
    assert (s.kb, s.bmt, s.cwp, s.cm, s.wetted_area) == approx(
        (6.25 * 5 / 8, 3 / 35 * 16, 2 / 3, 2 / 3, 1487.91), rel=2e-4
    )


def test_sectional_areas_and_bonjean_curves():
    result = hk.sectional_areas(small_wigley(160), draft=[3.125, 6.25, 8], x=[-5, 25, 50, 100])
    midship = np.array([10 * 6.25 * 5 / 24, 10 * 6.25 * 2 / 3, 10 * 6.25 * 2 / 3 + 17.5])
    assert result.area == approx(np.outer(midship, [0, 0.75, 1, 0]), rel=3e-4, abs=1e-9)
    assert hk.sectional_areas(barge(), draft=10, trim=2, x=[0, 100]).area[0] == approx(
        200 + np.array([1, -1]) * 1000 * math.tan(math.radians(2))
    )


def test_dtmb_5415():
    s = hk.hydrostatics(hk.load_hull(real_hull("dtmb5415.stl")), draft=6.15)
    assert (s.volume, s.wetted_area) == approx((8386.465, 2985.378), rel=1e-6)
    assert (s.lcb, s.kb, s.kmt) == approx((70.2823, 3.6630, 9.485), abs=5e-4)
    assert s.immersed_depth == approx(6.15, abs=1e-3)  # not down to the sonar dome


@pytest.mark.parametrize(
    ("draft", "share", "word"), [(-1, 0, "clear of the water"), (0, 0, "clear of the water"), (25, 1, "under water")]
)
def test_dry_and_submerged(draft, share, word):
    s = hk.hydrostatics(barge(), draft=draft)
    assert (s.volume, s.waterplane_area) == approx((40000 * share, 0))
    assert word in s.warnings[0]
    assert all(math.isfinite(value) for value in vars(s).values() if isinstance(value, float))


@given(st.floats(0.4, 1.6), st.floats(-5, 5), st.floats(-40, 40))
def test_kernel_agrees_with_a_capped_slice(draft, trim, heel):
    hull = lopsided()
    s = hk.hydrostatics(hull, draft=draft, trim=trim, heel=heel)
    t, h = np.radians([trim, heel])
    up = np.array([np.sin(t), np.cos(t) * np.sin(h), np.cos(t) * np.cos(h)])
    import manifold3d

    solid = manifold3d.Manifold(manifold3d.Mesh64(hull.vertices.copy(), hull.faces.astype(np.uint64)))
    cut = solid.trim_by_plane(-up, -up @ (hull.amidships, 0, draft)).to_mesh64()
    wet = trimesh.Trimesh(cut.vert_properties, cut.tri_verts, process=False)
    assert (s.volume, s.wetted_area + s.waterplane_area) == approx((wet.volume, wet.area), rel=1e-9)
    assert (s.lcb, s.tcb, s.kb) == approx(tuple(wet.center_mass), abs=1e-8)


@given(st.data())
def test_waterline_through_vertices(data):
    hull = subdivided(small_wigley(8))
    draft = data.draw(st.sampled_from(sorted(set(hull.vertices[:, 2]))[1:]))
    on, under = hk.hydrostatics(hull, draft=draft), hk.hydrostatics(hull, draft=draft - 1e-9)
    assert (on.volume, on.waterplane_area, on.wetted_area, on.bmt, on.cb) == approx(
        (under.volume, under.waterplane_area, under.wetted_area, under.bmt, under.cb), rel=1e-7
    )


def test_catamaran_coefficients_are_those_of_one_hull():
    one = small_wigley()
    single, both = (hk.hydrostatics(hull, draft=5) for hull in (one, hk.catamaran(one, spacing=30)))
    assert both.hulls == 2
    assert (both.cb, both.cp, both.cm, both.cwp, both.hull_bwl) == approx(
        (single.cb, single.cp, single.cm, single.cwp, single.bwl)
    )
    assert both.bmt == approx(single.bmt + single.waterplane_area * 15**2 / single.volume)


def test_bad_input_is_named():
    hull = barge()
    for call, word in [
        (lambda: hk.hydrostatics(hull, draft=math.nan), "draft"),
        (lambda: hk.hydrostatics(hull, draft=5, heel=90), "90 deg"),
        (lambda: hk.box(length=-1, beam=2, depth=2), "length"),
        (lambda: hk.Hull(hull.vertices, hull.faces[1:]), "not closed"),
        (lambda: hk.Hull(hull.vertices, hull.faces[:, ::-1]), "inside out"),
        (lambda: hk.Hull(hull.vertices * math.nan, hull.faces), "finite"),
        (lambda: hk.Water.at(45), "temperature"),
    ]:
        with pytest.raises(hk.HullkitError, match=word):
            call()


def test_water():
    assert vars(hk.Water.at(15)) == approx({"density": 1026.021, "viscosity": 1.1892e-6})
    assert vars(hk.Water.at(20, salt=False)) == approx({"density": 998.2072, "viscosity": 1.0034e-6})
