import math

import numpy as np
import pytest
from helpers import barge, lopsided, real_hull, subdivided
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import hullkit as hk
from hullkit.statics import floating

HALF = 20500e3


def wall_sided(heel, gm, bm):
    angle = np.radians(heel)
    return np.sin(angle) * (gm + bm / 2 * np.tan(angle) ** 2)


@pytest.mark.parametrize("kg", [2, 6, 8.2, 9])
@pytest.mark.parametrize("trim", [None, 0])
def test_wall_sided(kg, trim):
    heel = np.array([-44, -20, 1, 10, 30, 45.0])
    curve = hk.gz_curve(barge(), mass=HALF, cog=(50, 0, kg), heel=heel, trim=trim)
    assert curve.gz == approx(wall_sided(heel, 5 + 10 / 3 - kg, 10 / 3), rel=1e-9)
    assert curve.gm == approx(5 + 10 / 3 - kg, rel=1e-9)
    assert curve.draft == approx(10 * np.cos(np.radians(heel)), rel=1e-9)


def test_square_box_all_the_way_round():
    """Half immersed, it repeats every 90 deg about its centre."""
    heel = np.arange(-180, 181, 7.5)
    exact = wall_sided((heel + 45) % 90 - 45, -5 + 10 / 3, 10 / 3) + 4 * np.sin(np.radians(heel))
    assert hk.gz_curve(barge(), mass=HALF, cog=(50, 0, 6), heel=heel).gz == approx(exact, rel=1e-9, abs=1e-11)


@pytest.mark.parametrize("heel", [25, 40, 55])
def test_box_with_its_bilge_out_of_the_water(heel):
    angle = math.radians(heel)
    width = math.sqrt(2 * 60 / math.tan(angle))  # of the wet triangle, at a draft of 3 m
    exact = (10 - width / 3) * math.cos(angle) + (width * math.tan(angle) / 3 - 5) * math.sin(angle)
    assert hk.gz_curve(barge(), mass=0.3 * HALF, cog=(50, 0, 5), heel=heel).gz[0] == approx(exact, rel=1e-9)


@pytest.mark.parametrize("times", [0, 2])
def test_dtmb_5415(times):
    hull = subdivided(hk.load_hull(real_hull("dtmb5415.stl")), times)
    curve = hk.gz_curve(hull, mass=8.635e6, cog=(71.67, 0, 7.555), heel=range(0, 91, 10))
    assert curve.gz == approx([0, 0.3247, 0.6522, 0.9715, 1.0602, 0.9116, 0.6129, 0.2564, -0.0947, -0.4813], abs=2e-4)
    assert curve.trim == approx(
        [-0.2759, -0.3053, -0.3768, -0.4598, -0.4679, -0.4061, -0.2870, -0.1754, -0.0977, 0.0295], abs=2e-4
    )


def test_list_loll_trim_and_capsize():
    loll = hk.equilibrium(barge(), mass=HALF, cog=(50, 0, 8.6))
    assert math.tan(math.radians(loll.heel)) == approx(math.sqrt(2 * (8.6 - 25 / 3) / (10 / 3)), rel=1e-9)
    assert "lolls" in loll.warnings[0]
    for tcg in (-0.3, 0.5):
        heel = hk.equilibrium(barge(), mass=HALF, cog=(50, tcg, 6)).heel
        assert wall_sided(heel, 7 / 3, 10 / 3) == approx(-tcg * math.cos(math.radians(heel)), rel=1e-9)
    aft = hk.equilibrium(barge(), mass=HALF, cog=(47, 0, 6))
    assert wall_sided(aft.trim, 250 / 3 - 1, 250 / 3) == approx(3 * math.cos(math.radians(aft.trim)), rel=1e-9)
    assert aft.draft_aft > 10 > aft.draft_fwd
    over = hk.equilibrium(barge(), mass=HALF, cog=(50, 0, 14))
    assert over.capsized
    assert abs(over.heel) == approx(180)


def test_cross_curves():
    heel = np.array([5, 15, 25])
    curves = hk.cross_curves(barge(), mass=[0.5 * HALF, HALF], heel=heel)
    assert curves.kn == approx(
        np.array([wall_sided(heel, t / 2 + 100 / 3 / t, 100 / 3 / t) for t in (5, 10)]), rel=1e-9
    )


loads = st.tuples(st.floats(0.1, 0.8), st.floats(4, 6), st.floats(-0.2, 0.2), st.floats(0.3, 1.3))


@given(loads, st.sampled_from([0.01, 1, 1000]), st.tuples(*[st.floats(-500, 500)] * 3), st.sampled_from([1, -1]))
def test_translation_scale_and_mirror(load, size, shift, side):
    hull, heel, (share, *cog) = lopsided(), np.arange(-170, 171, 20.0), load
    mass = share * 1025 * hull.volume
    moved = hk.Hull((hull.vertices * [1, side, 1] + shift) * size, hull.faces[:, ::side])
    first = hk.gz_curve(hull, mass=mass, cog=cog, heel=heel)
    second = hk.gz_curve(
        moved, mass=mass * size**3, cog=(np.array(cog) * [1, side, 1] + shift) * size, heel=side * heel
    )
    assert side * second.gz / size == approx(first.gz, abs=1e-8)
    assert second.trim == approx(first.trim, abs=1e-6)
    assert second.gm / size == approx(first.gm, abs=1e-8)


@given(st.floats(0.03, 0.97), st.floats(4.5, 7), st.floats(-85, 85))
def test_catamaran_solutions_balance(share, lcg, heel):
    """Hulls lift out and the bridge goes under; each answer is checked through the hydrostatics."""
    one = hk.demihull(length=13, beam=2, depth=2.6, rocker=0.5, resolution=12)
    hull, cog = hk.catamaran(one, spacing=5.5, bridge_height=2), np.array([lcg, 0, 1.8])
    curve = hk.gz_curve(hull, mass=share * 1025 * hull.volume, cog=cog, heel=heel)
    t, h = np.radians([curve.trim[0], heel])
    if abs(curve.trim[0]) > 89:
        assert "up-ends" in curve.warnings[0]
        return
    s = hk.hydrostatics(hull, draft=curve.draft[0] / np.cos(h), trim=curve.trim[0], heel=heel)
    arm = cog - (s.lcb, s.tcb, s.kb)
    assert s.volume == approx(share * hull.volume, rel=1e-9)
    assert arm @ (np.cos(t), -np.sin(t) * np.sin(h), -np.sin(t) * np.cos(h)) == approx(0, abs=1e-8)
    assert arm @ (0, np.cos(h), -np.sin(h)) == approx(curve.gz[0], abs=1e-8)


def test_a_solution_that_does_not_balance_is_refused(monkeypatch):
    solve = floating.solver.solve

    def spoiled(*arguments):
        solve(*arguments)
        arguments[-1][:, floating.solver.TRIM_LEVER] = 1e-3

    monkeypatch.setattr(floating.solver, "solve", spoiled)
    with pytest.raises(hk.HullkitError, match="no floating position"):
        hk.gz_curve(barge(), mass=HALF, cog=(50, 0, 6))


def test_neutral_buoyancy():
    curve = hk.gz_curve(barge(), mass=2 * HALF, cog=(50, 0, 6), heel=[20, 70])
    assert curve.gz == approx(4 * np.sin(np.radians([20, 70])), abs=1e-6)


@pytest.mark.parametrize(
    ("change", "word"),
    [
        ({"mass": 5e7}, "sinks"),
        ({"mass": -1}, "mass"),
        ({"mass": math.nan}, "mass"),
        ({"cog": (1, math.nan, 2)}, "cog"),
        ({"cog": (1, 2)}, "three"),
        ({"cog": None}, "centre of gravity"),
        ({"heel": [0, 190]}, "heel"),
        ({"heel": []}, "heel"),
    ],
)
def test_bad_input_is_named(change, word):
    with pytest.raises(hk.HullkitError, match=word):
        hk.gz_curve(barge(), **{"mass": HALF, "cog": (50, 0, 6)} | change)
