"""Fins, chines, counters and bulbs that a table of half-breadths only samples."""

import numpy as np
import pytest
from helpers import half_breadths, watertight
from lofted_hulls import freighter, trawler, yacht
from pytest import approx
from test_fair_loft import LAUNCH, NAN, fair, keel_of

import hullkit as hk
from hullkit.geometry.hull import mesh_of
from hullkit.geometry.mesh import area_vectors
from hullkit.geometry.sections import cut
from hullkit.geometry.surface.fins import without_fins


def sampled(shape, x, z):
    y = shape(*np.meshgrid(x, z, indexing="ij"))
    return {"stations": x, "waterlines": z, "half_breadths": np.where(y > 0, y, NAN)}


def finned(x, z):
    """The yacht with a keel of parabolic section, 2.4 m by 0.2 m, and a rudder."""
    keel = np.where(z < 0.5, 0.1 * (1 - ((x - 5.7) / 1.2) ** 2), 0)
    rudder = np.where((z > -0.7) & (z < 0.9), 0.04 * (1 - ((x - 1.25) / 0.4) ** 2), 0)
    return np.maximum.reduce([yacht(x, z), keel, rudder])


@pytest.mark.parametrize("blank", [NAN, 0.0])
def test_fins_leave_the_canoe_body_alone(blank):
    x, z = np.linspace(0, 11.5, 24), np.linspace(-1.55, 1.45, 16)
    table = sampled(finned, x, z)
    table["half_breadths"] = np.nan_to_num(table["half_breadths"], nan=blank)
    stem = np.where(z < -0.1, 6.9, NAN)  # the offsets would suit a round nose as well as this sharp one
    hull, along, up = fair(**table, stem=stem), np.linspace(0.7, 8, 30), np.array([0.75, 1.0])
    assert watertight(hull)
    assert half_breadths(hull, along, up) == approx(yacht(along[:, None], up), abs=0.03)
    assert hk.hydrostatics(hull, draft=-0.8).volume == approx(0.75 * 2.4 * 0.2 * 2 / 3, rel=0.03)
    chord = np.linspace(4.55, 6.85, 12)
    assert half_breadths(hull, chord, [-1])[:, 0] == approx(finned(chord, -1 + 0 * chord), abs=0.006)


def test_a_fin_closes_on_its_given_edges_and_is_no_slip():
    x, z = np.linspace(0, 11.5, 24), np.linspace(-1.55, 1.45, 16)
    table = sampled(finned, x, z)
    keel = np.where(np.isin(x, (1, 1.5)), -0.7, NAN)
    hull = fair(**table, keel=keel, stem=np.where(z < -0.1, 6.6, NAN))
    assert half_breadths(hull, [6.598], [-1]) < 0.015 < half_breadths(hull, [6.55], [-1])
    assert hull.warnings == ()


def test_a_skeg_and_a_bulb_are_no_fins():
    for shape, length, depth in ((trawler, 23, 4.6), (freighter, 119.5, 11)):
        table = hk.OffsetTable(**sampled(shape, np.linspace(0, length, 41), np.linspace(0, depth, 16)))
        assert without_fins(table)[1] == []


def test_a_chine_between_waterlines_is_drawn_tight():
    z = np.linspace(0, 1.4, 8)
    y = np.minimum(3 * z, 1.4 + 0.2 * z)  # the chine is at z = 0.5
    hull = fair(stations=[0, 5, 10], waterlines=z, half_breadths=[y] * 3)
    assert hull.volume == approx(20 * (0.375 + 0.9 * 1.59), rel=1e-3)


@pytest.mark.parametrize("keel", [0, 0.04])
def test_a_v_bottom_runs_on_to_its_keel_through_empty_cells(keel):
    z = np.array([0, 0.15, 0.3, 0.45, 0.6, 0.8, 1])
    y = np.where(z > keel, np.minimum(4.2 * (z - keel), 1.28 + 0.2 * z), NAN)
    hull = fair(stations=[0, 2, 4, 6], waterlines=z, half_breadths=[y] * 4)
    assert keel_of(hull, [0.1, 3, 5.9]) == approx(keel, abs=0.002)
    assert hk.hydrostatics(hull, draft=0.15).volume == approx(6 * 4.2 * (0.15 - keel) ** 2, rel=0.02)


@pytest.mark.parametrize(("shape", "length", "depth"), [(trawler, 23.4, 4.6), (freighter, 119.8, 11)])
def test_no_part_of_the_port_side_faces_to_starboard(shape, length, depth):
    hull = fair(**sampled(shape, np.linspace(0.1, length, 25), np.linspace(0, depth, 12)))
    triangles = hull.vertices[hull.faces]
    across = area_vectors(triangles[triangles[..., 1].mean(axis=1) > 0])[:, 1]
    assert -across[across < 0].sum() < 1e-5 * across.sum()


def test_the_launch_rises_from_its_flat_keel_without_a_break():
    x = np.linspace(0.01, 4, 21)
    headings = np.degrees(np.arctan(np.diff(keel_of(fair(**LAUNCH), x)) / np.diff(x)))
    assert -0.3 < np.diff(headings).min() <= np.diff(headings).max() < 4


def test_the_foot_of_a_transom_over_a_skeg_is_a_corner_of_the_mesh():
    x, z = np.linspace(0, 23, 24), np.linspace(0, 4.6, 12)
    hull = fair(**sampled(trawler, x, z), keel=np.where(x == 0, 2.3, NAN))
    assert hull.vertices[hull.vertices[:, 0] == 0, 2].min() == approx(2.3)


@pytest.mark.parametrize("first", [0.1, 0.35, 0.6])
def test_a_plate_skeg_ends_in_an_upright_post_with_a_square_heel(first):
    x, z = np.linspace(first, 23, 20), np.linspace(0, 4.6, 14)
    hull = fair(**sampled(trawler, x, z))
    ends = [cut(mesh_of(hull), (0, 0, 1), height)[0][:, 0].min() for height in (0.001, 0.3, 0.7)]
    assert ends == approx([ends[0]] * 3, abs=0.01)
    assert ends[0] == approx(2.1, abs=0.35)  # the stations are 1.2 m apart
