"""The fair loft against hulls whose shapes are known."""

import pickle

import numpy as np
import pytest
from helpers import half_breadths, watertight
from hypothesis import given, settings
from hypothesis import strategies as st
from loft_trial import trial
from lofted_hulls import HULLS, meshed
from pytest import approx

import hullkit as hk
from hullkit.geometry.hull import mesh_of
from hullkit.geometry.origin import origin_of
from hullkit.geometry.sections import Stations
from hullkit.geometry.surface.curves import fair_curve, fair_values
from hullkit.geometry.surface.frames import on_segments

NAN = np.nan
LAUNCH = {
    "stations": 1.5 * np.arange(8),
    "waterlines": [0, 0.15, 0.3, 0.6, 0.9, 1.3, 1.8],
    "half_breadths": [
        [NAN, NAN, NAN, 0.95, 1.25, 1.38, 1.44],
        [NAN, NAN, 0.72, 1.27, 1.45, 1.54, 1.59],
        [0.05, 0.72, 1.12, 1.45, 1.57, 1.64, 1.68],
        [0.05, 0.88, 1.21, 1.48, 1.59, 1.66, 1.70],
        [0.05, 0.72, 1.05, 1.35, 1.49, 1.59, 1.66],
        [0.05, 0.38, 0.64, 0.96, 1.14, 1.29, 1.44],
        [NAN, 0.08, 0.19, 0.38, 0.53, 0.70, 0.92],
        [NAN, NAN, NAN, NAN, NAN, NAN, 0.05],
    ],
}


def wigley(stations, waterlines):
    x, z = np.linspace(0, 100, stations), np.linspace(0, 6.25, waterlines)
    y = 5 * np.outer(1 - (x / 50 - 1) ** 2, 1 - (z / 6.25 - 1) ** 2)
    return {"stations": x, "waterlines": z, "half_breadths": y}


def fair(**table):
    return hk.loft(hk.OffsetTable(**table), loft="fair")


def keel_of(hull, x):
    cuts, lowest = Stations.of(mesh_of(hull).triangles, np.array(x, float)), np.full(len(x), np.inf)
    np.minimum.at(lowest, cuts.station, cuts.start[:, 1])
    return lowest


def test_a_curve_gives_back_a_circle_and_keeps_straight_runs():
    angles = np.radians([0, 20, 50, 60, 90])
    circle = on_segments(fair_curve(np.column_stack([np.sin(angles), np.cos(angles)])), np.linspace(0, 4, 81))
    assert np.hypot(*circle.T) == approx(1, abs=2e-4)
    x = np.linspace(0, 6, 61)
    assert fair_values(np.arange(7.0), np.array([3, 2, 1, 0, 0, 0, 0.0]), x) == approx(np.maximum(3 - x, 0))


@given(st.lists(st.floats(-5, 5), min_size=2, max_size=8))
def test_a_curve_stays_between_its_points(values):
    knots, values = np.arange(len(values)) ** 1.3, np.array(values)
    x = np.linspace(0, knots[-1], 200)
    y, span = fair_values(knots, values, x), np.searchsorted(knots, x).clip(1, len(knots) - 1)
    assert (y >= np.minimum(values[span - 1], values[span]) - 1e-9).all()
    assert (y <= np.maximum(values[span - 1], values[span]) + 1e-9).all()


@pytest.mark.parametrize("name", ["yacht", "launch", "freighter", "lighter"])
def test_an_ordinary_table_gives_its_hull_back(name):
    shape, length, depth, draft = HULLS[name]
    figures = trial(meshed(shape, length, depth, 200, 100), draft)
    assert abs(figures["volume"]) < 0.001
    assert figures["distance"] < 0.001
    ours, true = figures["inflections"]
    assert ours <= 1.3 * true + 3


@pytest.mark.parametrize(("stations", "waterlines", "tolerance"), [(5, 4, 0.01), (11, 6, 0.001), (161, 41, 0.0005)])
def test_wigley(stations, waterlines, tolerance):
    table = hk.OffsetTable(**wigley(stations, waterlines))
    exact = 4 / 9 * 100 * 10 * 6.25
    assert hk.loft(table, loft="fair").volume == approx(exact, rel=tolerance)
    trapezoids = exact * (1 - 1 / (stations - 1) ** 2) * (1 - 0.25 / (waterlines - 1) ** 2)
    assert hk.loft(table, loft="straight").volume == approx(trapezoids, rel=2e-4)


def test_it_says_when_the_choice_of_loft_matters():
    coarse = hk.OffsetTable(**wigley(5, 4))
    (warning,) = hk.loft(coarse).warnings
    assert f"{hk.loft(coarse).volume:.5g} m3, where straight lines would enclose 253" in warning
    assert "--loft straight" in warning
    assert hk.loft(coarse, loft="fair").warnings == hk.loft(hk.OffsetTable(**wigley(31, 21))).warnings == ()
    with pytest.raises(hk.HullkitError, match="did you mean 'straight'"):
        hk.loft(coarse, loft="strait")


@pytest.mark.parametrize("loft", ["fair", "straight"])
def test_plane_rakes_stay_plane(loft):
    bottoms = {0: 1.5, 5: 0, 33: 0, 40: 2}
    sections = [hk.Section(x=x, points=[(0, z), (5, z), (5, 3)]) for x, z in bottoms.items()]
    y = [[NAN, NAN, 5, 5], [5] * 4, [5] * 4, [NAN, NAN, 5, 5]]
    table = hk.OffsetTable(stations=list(bottoms), waterlines=range(4), half_breadths=y, keel=list(bottoms.values()))
    for offsets in (sections, table):
        assert hk.loft(offsets, loft=loft).volume == approx(10 * (120 - 3.75 - 7), rel=1e-4)


def test_a_knuckle_in_a_list_of_sections():
    sizes = {0: 1, 4: 2, 6: 2, 8: 2, 12: 1}
    sections = [hk.Section(x=x, points=[(0, 0), (b, 0), (b, 1)], knuckle=x in (4, 8)) for x, b in sizes.items()]
    assert hk.loft(sections).volume == approx(40)


def test_the_launch_has_a_convex_keel_and_stem():
    x = np.linspace(0.01, 10.49, 60)
    headings = np.degrees(np.arctan(np.diff(keel_of(fair(**LAUNCH), x)) / np.diff(x)))
    assert (np.maximum.accumulate(headings) - headings).max() < 3


def test_a_given_profile_is_followed():
    z = np.array(LAUNCH["waterlines"])
    stem, keel = np.where(z > 0.2, 9.6 + 0.5 * z, NAN), [0.45, 0.2, 0, 0, 0, 0, 0.1, NAN]
    hull = fair(**LAUNCH, stem=stem, keel=keel)
    assert keel_of(hull, [1e-6, 1.5, 9, 10, 10.2, 10.4]) == approx([0.45, 0.2, 0.1, 0.8, 1.2, 1.6], abs=0.002)
    (warning,) = fair(**LAUNCH, keel=[0.45, 0.2, 0, 0.3, 0, 0, 0.1, NAN]).warnings
    assert "keel_z is 0.3 at x = 4.5, but there is an offset beyond that" in warning


def test_a_stem_head_without_breadth_is_kept():
    y = [[1, 2, 2], [1, 2, 2], [0.5, 1, 1.2], [NAN] * 3]
    edges = {"deck": [2.2, 2.1, 2.3, 2.6], "deck_breadths": [2, 2, 1.25, 0], "keel": [0, 0, 0, 2.6]}
    hull = fair(stations=[0, 4, 8, 11], waterlines=[0, 1, 2], half_breadths=y, **edges)
    assert hull.bounds[1] == approx([11, 2, 2.6])


def test_buttocks_and_a_crown():
    table = {"stations": [0, 5, 10], "waterlines": [0, 1, 2], "half_breadths": [[0, 2, 2]] * 3}
    hull = fair(**table, buttocks=[1], buttock_heights=[[0.4]] * 3)
    assert half_breadths(hull, [3], [0.4]) == approx(1, abs=1e-3)
    cambered = fair(**table, deck=[2] * 3, crown=[2.3] * 3)
    assert cambered.volume - fair(**table).volume == approx(2 / 3 * 0.3 * 4 * 10, rel=0.005)


def test_a_step_in_the_deck_leaves_the_side_alone():
    x, z = np.array([0, 20, 40, 60, 60.1, 80, 100]), np.linspace(0, 6, 7)
    y = 5 * np.outer(1 - (x / 65 - 8 / 13) ** 2, 1 - (z / 6 - 1) ** 2)
    hull = fair(stations=x, waterlines=z, half_breadths=y, deck=np.where(x > 60, 6, 4))
    along, up = np.linspace(41, 79, 20), np.array([1, 2.5, 3.9])
    exact = 5 * np.outer(1 - (along / 65 - 8 / 13) ** 2, 1 - (up / 6 - 1) ** 2)
    assert half_breadths(hull, along, up) == approx(exact, abs=0.02)
    assert half_breadths(hull, [59.9, 60.2], [5])[:, 0] == approx([0, 4.39], abs=0.02)


def test_a_v_bottom_stays_straight_across_up_to_the_stem():
    chine = np.array([1.2, 1.2, 1.125, 0.9, 0.525, 0])
    y = np.outer(chine, [0, 0.5, 1, 1, 1]).round(3)
    hull = fair(stations=[3, 4, 5, 6, 7, 8], waterlines=[0, 0.2, 0.4, 0.8, 1.2], half_breadths=y)
    assert half_breadths(hull, [7.6], [0.1, 0.2, 0.36, 0.8])[0] == approx(
        0.228 * np.array([0.25, 0.5, 0.9, 1]), abs=0.006
    )


def test_a_keel_that_ends_cuts_no_slot_in_the_counter():
    body = np.array([(0, 0), (0.3, 0.05), (0.6, 0.15), (0.85, 0.35), (0.95, 0.6)])
    fin = [(0.07, 0), (0.07, 0.4), (0.07, 0.8), (0.07, 1.05), (0.3, 1.2), (0.6, 1.3), (1.1, 1.65), (1.2, 2)]
    points = {0: body * [0.6, 0.4] + (0, 1.85), 1: np.add(body, (0, 1.45)), 2: fin, 3: fin}
    hull = hk.loft([hk.Section(x=x, points=p) for x, p in points.items()], loft="fair")
    cut = Stations.of(mesh_of(hull).triangles, np.array([0.5])).start
    assert cut[np.abs(cut[:, 0]) < 1e-9, 1].min() == approx(cut[:, 1].min())


def test_smoothing_moves_the_rough_offset_alone():
    table = wigley(21, 9)
    assert hk.loft(hk.OffsetTable(**table), smooth=0.1).repairs == ()
    right = table["half_breadths"][8, 5]
    table["half_breadths"][8, 5] += 0.3
    for tolerance in (0.1, 0.5):
        hull = hk.loft(hk.OffsetTable(**table), smooth=tolerance)
        assert half_breadths(hull, [40.0001], [3.9063]) == approx(right + max(0.3 - tolerance, 0), abs=0.003)
        assert "at x = 40, z = 3.906" in hull.repairs[0]
    assert len(hull.repairs) == 1


def test_smoothing_named_lines():
    sheers = [1, 0.91, 0.85, 0.97, 0.85, 0.91, 1]
    sections = [hk.Section(x=x, points=[(0, 0), (0.5, 0.2), (0.7, z)]) for x, z in enumerate(sheers)]
    (move,) = hk.loft(sections, smooth=0.2).repairs
    assert "at x = 3 from y = 0.7, z = 0.97 to y = 0.7, z = 0.83" in move


def enclosed(body):
    volume = 0.0
    for patch in body:
        grid = patch.at(*(np.linspace(knots[0], knots[-1], 150) for knots in (patch.u_knots, patch.v_knots)))
        normals = np.cross(grid[1:, 1:] - grid[:-1, :-1], grid[:-1, 1:] - grid[1:, :-1]) / 2
        volume += (normals * (grid[1:, 1:] + grid[:-1, :-1] + grid[:-1, 1:] + grid[1:, :-1])).sum() / 12
    return volume


@pytest.mark.parametrize("kind", ["fair", "straight", "tunnel", "marad"])
def test_the_mesh_is_the_tessellation_of_a_few_patches(kind):
    if kind == "marad":
        hull = hk.marad(lpp=240, model="G", depth=20, sheer_fwd=2, camber=0.5)
    elif kind == "tunnel":
        hull = hk.loft([hk.Section(x=x, points=[(0, 1), (1, 1), (1, 0), (2, 0), (2, 2)]) for x in (0, 10)])
    else:
        hull = hk.loft(hk.OffsetTable(**LAUNCH), loft=kind)
    (body,) = pickle.loads(pickle.dumps(origin_of(hull).bodies))()
    assert watertight(hull)
    assert len(body) < 100
    assert enclosed(body) == approx(hull.volume, rel=0.001)


def sometimes(low, high, count):
    return st.none() | st.lists(st.just(NAN) | st.floats(low, high), min_size=count, max_size=count)


@settings(max_examples=30)
@given(sometimes(-0.5, 2, 8), sometimes(0, 2, 8), sometimes(8, 12, 7), sometimes(-1, 4, 7))
def test_any_profile_gives_a_closed_hull(keel, deck_breadths, stem, stern):
    table = hk.OffsetTable(**LAUNCH, keel=keel, deck_breadths=deck_breadths, stem=stem, stern=stern)
    assert 20 < hk.loft(table, loft="fair", resolution=16).volume < 65
