import numpy as np
import pytest
import shapely
from helpers import half_breadths, is_own_mirror_image, watertight
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import hullkit as hk
from hullkit.geometry.hull import mesh_of
from hullkit.geometry.sections import creases, cut


@given(st.lists(st.lists(st.floats(0.5, 5), min_size=4, max_size=4), min_size=3, max_size=6), st.integers(40, 120))
def test_loft_passes_through_the_offsets_and_never_overshoots(rows, resolution):
    y = np.array(rows)
    x, z = np.arange(len(y)) ** 1.5 * 10, np.array([0, 0.5, 2, 3])
    hull = hk.loft(hk.OffsetTable(stations=x, waterlines=z, half_breadths=y), resolution=resolution)
    port = hull.vertices[hull.vertices[:, 1] > 0]
    for station, row in zip(x.clip(1e-9, x[-1] - 1e-9), y, strict=True):
        section = shapely.MultiLineString([curve[:, 1:] for curve in cut(mesh_of(hull), (1, 0, 0), station)])
        assert shapely.distance(section, shapely.points(row, z)).max() < 1e-3
    assert y.min() - 1e-12 <= port[:, 1].min()
    assert port[:, 1].max() <= y.max() + 1e-12
    assert hull.bounds[:, ::2].T.tolist() == [[0, x[-1]], [0, 3]]
    assert watertight(hull)
    assert is_own_mirror_image(hull)


@given(st.lists(st.lists(st.sampled_from([np.nan, 0, 0.3, 1, 2]), min_size=4, max_size=4), min_size=3, max_size=6))
def test_any_pattern_of_gaps_closes(rows):
    y = np.array([*rows, [2, 2, 2, 2]])
    hull = hk.loft(
        hk.OffsetTable(stations=10.0 * np.arange(len(y)), waterlines=range(4), half_breadths=y), resolution=20
    )
    assert 0 < hull.volume <= 10 * (len(y) - 1) * 4 * 3 + 1e-9
    assert is_own_mirror_image(hull)


def test_a_marked_chine_stays_sharp():
    vee = {"stations": [0, 10, 20], "waterlines": [0, 0.5, 1, 2], "half_breadths": [[0, 1, 2, 2.2]] * 3}
    assert hk.loft(hk.OffsetTable(**vee, chines=(1,))).volume == approx(20 * (2 + 4.2), rel=1e-12)
    assert hk.loft(hk.OffsetTable(**vee)).volume > 20 * 6.23


@pytest.mark.parametrize("gap", [np.nan, 0.0])
def test_overhangs(gap):
    """The lower half of an ellipsoid: its profile crosses the table's lines anywhere."""
    x, z = np.linspace(-10, 10, 41), np.linspace(-2, 0, 21)
    inside = 1 - (x[:, None] / 10) ** 2 - (z / 2) ** 2
    y = np.where(inside > 0, 3 * inside, gap)
    hull = hk.loft(hk.OffsetTable(stations=x, waterlines=z, half_breadths=y))
    assert hull.volume == approx(3 * np.pi * 10 * 2 / 2, rel=0.002)
    profile = hull.vertices[(hull.vertices[:, 1] == 0) & (hull.vertices[:, 2] < 0)]
    assert np.hypot(profile[:, 0] / 10, profile[:, 2] / 2) == approx(1, abs=np.hypot(0.05, 0.05))  # one cell


def test_empty_cells_above_the_sheer_are_deck():
    y = [[2, 2, 2, np.nan], [2, 2, 2, np.nan], [2, 2, 2, 2]]
    hull = hk.loft(hk.OffsetTable(stations=[0, 10, 20], waterlines=[0, 1, 2, 3], half_breadths=y))
    assert hk.sectional_areas(hull, draft=5, x=[5, 20]).area[0] == approx([8, 12])


def test_sections_re_entrant_and_chined():
    angle = np.linspace(-np.pi / 2, np.pi / 2, 13)
    circle = np.column_stack([np.cos(angle), np.sin(angle)])
    cone = hk.loft([hk.Section(x=x, points=circle[:: 1 if x % 2 else -1] * (1 + x / 10)) for x in (0, 5, 10)])
    assert cone.volume == approx(np.pi * 10 * 7 / 3, rel=0.002)
    tunnel = [(0, 1), (1, 1), (1, 0), (2, 0), (2, 2)]
    assert hk.loft([hk.Section(x=x, points=tunnel) for x in (0, 10)]).volume == approx(60, rel=1e-9)
    boat = hk.loft([hk.Section(x=x, points=[(0, 0), (2, 1 + x / 20), (3, 3)], chines=(1,)) for x in (0, 5, 10)])
    assert boat.volume == approx(10 * (2 * 1.25 + 5 * 1.75), rel=1e-3)
    assert np.ptp(boat.vertices[creases(mesh_of(boat), 10)][..., 0]) == 10
    assert is_own_mirror_image(boat)


def test_a_cambered_deck_keeps_its_edge():
    sizes = {0: (1, 3), 5: (3, 2), 10: (2, 4)}
    sections = [
        hk.Section(x=x, points=[(0, 0), (b, 0), (b, d), (b / 2, d + 0.1), (0, d + 0.13)]) for x, (b, d) in sizes.items()
    ]
    hull = hk.loft(sections)
    for x in (2, 7.5):
        side = half_breadths(hull, [x], np.linspace(0.01, 2, 9))[0]
        top = hull.vertices[np.isclose(hull.vertices[:, 0], hull.vertices[np.abs(hull.vertices[:, 0] - x).argmin(), 0])]
        edge = top[np.isclose(top[:, 1], top[:, 1].max())]
        assert top[:, 2].max() - edge[:, 2].max() == approx(0.13)
        assert side[-1] == approx(side[len(side) // 2], rel=0.03)


@pytest.mark.parametrize("typed", [42.0, 0.42, 2.4, 4.9])
def test_a_mistyped_offset_is_flagged(typed):
    x, z = np.linspace(0, 100, 21), np.linspace(0, 6.25, 9)
    y = 5 * np.outer(1 - (x / 50 - 1) ** 2, 1 - (z / 6.25 - 1) ** 2)
    assert hk.loft(hk.OffsetTable(stations=x, waterlines=z, half_breadths=y), loft="fair").warnings == ()
    y[8, 5] = typed
    (warning,) = hk.loft(hk.OffsetTable(stations=x, waterlines=z, half_breadths=y), loft="fair").warnings
    assert "at x = 40, z = 3.906 looks mistyped" in warning
