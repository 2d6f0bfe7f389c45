"""Lost buoyancy against closed forms, exact clipping and added weight."""

import math

import numpy as np
import pytest
from helpers import lopsided, real_hull, small_wigley
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq
from ships import load, pontoon, room

import hullkit as hk
from hullkit.geometry import kernel
from hullkit.geometry.hull import tree_of
from hullkit.statics.floating import Floating
from hullkit.statics.hydrostatics import water_plane

WING = ((40, 60), (-10, -5))
# TA, TF, trim, heel, GM upright, and GZ at 10 to 40 deg
BOX_CASES = {
    "mid": (room((40, 60)), [6.172840, 6.172840, 0, 0, 1.486420, 0.272691, 0.630719, 0.876422, 0.761921]),
    "end": (room((90, 100)), [3.740397, 7.681680, -2.257021, 0, 1.893538, 0.344832, 0.773234, 1.118080, 1.002909]),
    "wing": (room(*WING), [5.325506, 5.325506, 0, 11.510008, 1.710523, -0.054876, 0.371445, 0.903694, 0.872571]),
    "corner": (
        room((70, 90), (-10, -5)),
        [4.702565, 5.996927, -0.724758, 12.225272, 1.718128, -0.080944, 0.341540, 0.845279, 0.832437],
    ),
    "bottom": (room((40, 60), z=(0, 2)), [5.38, 5.38, 0, 0, 2.485107, 0.449531, 0.999150, 1.573443, 1.487667]),
}


def figures(hull, condition, rooms):
    rest = hk.equilibrium(hull, condition=condition, flooded=rooms)
    curve = hk.gz_curve(hull, condition=condition, flooded=rooms, heel=[10, 20, 30, 40])
    return [rest.draft_aft, rest.draft_fwd, rest.trim, rest.heel, curve.gm, *curve.gz]


@pytest.mark.parametrize("name", BOX_CASES)
def test_box_cases(name):
    flooded, expected = BOX_CASES[name]
    assert figures(pontoon(), load(), [flooded]) == approx(expected, abs=1e-6)


def test_a_holed_tank_loses_its_liquid():
    hull = pontoon()
    tank = hk.Tank.from_box(hull, (40, 60, -10, -5, 0, 10), name="wing", density=400e3 / 475, permeability=0.95)
    rest = (50, 400 * 7.5 / 9850, (10250 * 7 - 400 * 2.5) / 9850)
    condition = load(9850, rest, [tank.filled(fraction=0.5)])
    assert condition.cog == approx((50, 0, 7))
    expected = [5.059971, 5.059971, 0, 2.370053, 1.672497, 0.239130, 0.650239, 1.189533, 1.100541]
    assert figures(hull, condition, [tank]) == approx(expected, abs=1e-6)
    assert hk.equilibrium(hull, condition=condition, flooded=[tank]).mass == approx(9850e3)


@pytest.mark.parametrize(
    ("length", "beam", "draft", "kg", "flooded", "expected"),
    [(40, 6, 2, 1.9, 10, (2.666667, 0.558333)), (150, 24, 5, 11.2, 20, (5.769231, 0.004615))],
)
def test_derretts_boxes(length, beam, draft, kg, flooded, expected):
    hold = room(((length - flooded) / 2, (length + flooded) / 2), permeability=1)
    mass, cog = 1025 * length * beam * draft, (length / 2, 0, kg)
    rest = hk.equilibrium(pontoon(length, beam), mass=mass, cog=cog, flooded=[hold])
    assert (rest.draft, rest.gmt) == approx(expected, abs=1e-6)
    assert rest.floodwater == approx(1025 * flooded * beam * rest.draft)


@given(st.floats(5, 30), st.floats(1, 6), st.floats(0.3, 1), st.floats(5, 8.5))
def test_a_wall_sided_wing_lists_by_the_closed_form(length, width, permeability, kg):
    lost, centre = permeability * length * width, -10 + width / 2
    area = 2000 - lost
    flotation = -lost * centre / area
    inertia = 100 * 20**3 / 12 - lost * (width**2 / 12 + centre**2) - area * flotation**2
    draft, bm = 20000 / area, inertia / 20000
    tangent = brentq(lambda t: t * (draft / 2 + bm - kg + bm * t**2 / 2) - flotation, 1e-9, 5)
    assume(tangent < 0.75)
    wing = room((50 - length / 2, 50 + length / 2), (-10, -10 + width), permeability=permeability)
    rest = hk.equilibrium(pontoon(depth=22), mass=20500e3, cog=(50, 0, kg), flooded=[wing])
    assert rest.heel == approx(math.degrees(math.atan(tangent)), abs=1e-7)


HULLS = [
    lopsided(),
    small_wigley(),
    hk.catamaran(hk.wigley(length=20, beam=2, draft=1, depth=3, resolution=16), spacing=7),
]


@given(st.sampled_from(HULLS), st.floats(0.05, 0.8), st.floats(0, 0.6), st.floats(0.4, 1), st.floats(-50, 50))
def test_added_weight_gives_the_same_position_and_moment(hull, start, across, permeability, heel):
    (aft, starboard, _), (length, beam, depth) = hull.bounds[0], np.ptp(hull.bounds, axis=0)
    box = (aft + start * length, aft + (start + 0.15) * length, starboard + across * beam, 99, -99, 99)
    mass, cog = 0.3 * 1025 * hull.volume, np.add(hull.centroid, (0, 0, -0.25 * depth))
    hold = hk.Compartment(name="hold", boxes=[box], permeability=permeability)
    tank = hk.Tank.from_box(hull, box, name="hold", permeability=permeability)
    lost = hk.gz_curve(hull, mass=mass, cog=cog, flooded=[hold], heel=heel)
    frame, level = water_plane(hull, lost.draft[0] / math.cos(math.radians(heel)), lost.trim[0], heel)
    fraction = kernel.query(tree_of(tank.shape), frame, level)[kernel.VOLUME] / tank.shape.volume
    assume(1e-6 < fraction < 0.97)
    added = load(mass / 1000, cog, [tank.filled(fraction=fraction)])
    weighted = hk.gz_curve(hull, condition=added, heel=heel)
    assert weighted.gz[0] * added.mass / mass == approx(lost.gz[0], abs=1e-8 * beam)
    assert (weighted.trim[0], weighted.draft[0]) == approx((lost.trim[0], lost.draft[0]), abs=1e-7)


@given(st.sampled_from([*HULLS, pontoon()]), st.floats(0.1, 0.9), st.floats(-0.05, 0.05), st.sampled_from([1, 2, 5]))
def test_a_step_taken_on_trust_keeps_nine_decimals(hull, share, forward, step):
    size = np.ptp(hull.bounds, axis=0)
    tank = hk.Tank.from_box(hull, (*(hull.centroid[0] + size[0] * np.array([0, 0.1])), -99, 99, -99, 99), name="tank")
    cog = hull.centroid + size * (forward, 0.01, -0.2)
    floating = Floating(hull, load(share * hull.volume, cog, [tank.filled(fraction=0.1)]), hk.Water())
    run = floating.at(np.arange(0.0, 91, step))
    exact = [floating.near(heel, run) for heel in run.heel]
    assert run.gz == approx([one.gz[0] for one in exact], abs=1e-9)
    assert run.level == approx([one.level[0] for one in exact], abs=1e-9 * size[0])


def test_loll_sinking_and_capsizing_are_results():
    hull, hold = pontoon(), room((40, 60), permeability=1)
    lolling = hk.equilibrium(hull, mass=10250e3, cog=(50, 0, 8.55), flooded=[hold])
    bm, gm = 80 * 20**3 / 12 / 10000, 6.25 / 2 + 80 * 20**3 / 12 / 10000 - 8.55
    assert lolling.heel == approx(math.degrees(math.atan(math.sqrt(-2 * gm / bm))))
    assert hk.equilibrium(hull, mass=10250e3, cog=(50, 0, 9.5), flooded=[hold]).capsized
    for rooms, cause in (([room((20, 80))], "8815 t of buoyancy is left"), ([room((70, 100))], "by the head")):
        rest = hk.equilibrium(hull, condition=load(cog=(50, 0, 5)), flooded=rooms)
        assert rest.sunk and math.isnan(rest.draft) and cause in rest.warnings[0]
        curve = hk.gz_curve(hull, condition=load(cog=(50, 0, 5)), flooded=rooms)
        assert np.isnan([curve.gm, *curve.gz, *curve.draft]).all() and cause in curve.warnings[0]
    with pytest.raises(hk.HullkitError, match="is the mass in kg"):
        hk.equilibrium(hull, mass=10250e6, cog=(50, 0, 7), flooded=[hold])


def test_a_tank_within_a_compartment_stays_intact():
    hull = pontoon()
    tank = hk.Tank.from_box(hull, (45, 55, -5, 5, 0, 2), name="fuel")
    condition = load(10250 - 205, liquids=[tank.filled(fraction=1)])
    rest = hk.equilibrium(hull, condition=condition, flooded=[room((40, 60))])
    assert 2000 * rest.draft - 0.95 * (400 * rest.draft - 200) == approx(10000)
    both = hk.equilibrium(hull, condition=condition, flooded=[room((40, 60)), tank])
    assert 2000 * both.draft - 0.95 * (400 * both.draft - 200) - 200 == approx(9800)


def test_boxes_and_meshes_join_and_count_once():
    joined = hk.Compartment(
        name="hold",
        boxes=[(40, 55, -10, 10, 0, 10)],
        shapes=[hk.Tank.from_box(pontoon(), (50, 60, -10, 10, 0, 10), name="mesh").shape],
    )
    assert figures(pontoon(), load(), [joined]) == approx(BOX_CASES["mid"][1], abs=1e-6)
    with pytest.raises(hk.HullkitError, match="overlap by 1000 m3"):
        hk.equilibrium(pontoon(), condition=load(), flooded=[room((40, 55)), room((50, 60))])
    with pytest.raises(hk.HullkitError, match="outside the hull"):
        hk.equilibrium(pontoon(), condition=load(), flooded=[room((400, 600))])


def test_dtmb_5415_flooded_amidships():
    hull = hk.load_hull(real_hull("dtmb5415.stl"))
    curve = hk.gz_curve(
        hull, mass=8635e3, cog=(71.67, 0, 7.555), flooded=[room((65.66, 90.02))], heel=[0, 10, 20, 30, 40]
    )
    assert curve.trim[0] == approx(-1.0254, abs=1e-4)
    assert curve.gz[1:] == approx([0.3354, 0.6835, 0.8917, 0.8750], abs=1e-4)


def test_floodable_length():
    found = hk.floodable_length(pontoon(), x=[50, 65, 80, 20, 97], condition=load())
    amidships = 100 * (1 - 5 / (10 - 0.076)) / 0.95
    assert found.length == approx([amidships, 32.256475, 20.990037, 20.990037, 6], abs=2e-6)
    assert found.at_end.tolist() == [False] * 4 + [True]
    lower = hk.floodable_length(pontoon(), x=50, permeability=0.6, deck=7, condition=load())
    assert lower.length == approx([100 * (1 - 5 / (7 - 0.076)) / 0.6])
    with pytest.raises(hk.HullkitError, match="before anything floods"):
        hk.floodable_length(pontoon(), deck=4, condition=load())
    with pytest.raises(hk.HullkitError, match="x = 120 m is outside the hull"):
        hk.floodable_length(pontoon(), x=120, condition=load())
