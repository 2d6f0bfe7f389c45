"""What a section learns from the stations beside it, where the waterlines hardly cut it."""

import numpy as np
import pytest
from helpers import half_breadths
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from test_fair_loft import LAUNCH, NAN, fair

from hullkit.geometry.hull import mesh_of
from hullkit.geometry.sections import cut

X, Z = np.linspace(0, 20, 21), np.array([0, 0.15, 0.3, 0.6, 0.9, 1.2, 1.5, 1.8, 2.1, 2.4, 2.9, 3.4])


def rocker(x):
    return 1.9 * np.maximum(1 - x / 16, 0) ** 1.6


def rise(y):
    """A floor with deadrise, which turns into a bilge."""
    return 0.15 * y + 1.2 * (y / 3) ** 6


def run_table():
    y = np.linspace(0, 3.6, 4000)
    above = Z - rocker(X)[:, None]
    return {"stations": X, "waterlines": Z, "half_breadths": np.where(above >= 0, np.interp(above, rise(y), y), NAN)}


def buttock(hull, y, x):
    points = np.concatenate(cut(mesh_of(hull), (0, 1, 0), y))
    points = points[(points[:, 2] < 3.3) & (points[:, 0] > 1e-6) & (points[:, 0] < 20 - 1e-6)]
    return np.interp(x, *points[np.argsort(points[:, 0])][:, ::2].T)


@pytest.mark.parametrize(("keel", "within"), [(rocker(X), 0.004), (None, 0.025)], ids=["given", "guessed"])
def test_the_buttocks_of_a_flat_run_do_not_ripple(keel, within):
    hull, x = fair(**run_table(), keel=keel), np.linspace(0.5, 15, 30)
    for y in (0.01, 0.5, 1, 1.5, 2):
        assert buttock(hull, y, x) == approx(rocker(x) + rise(y), abs=within)


@settings(max_examples=5, deadline=None, derandomize=True)
@given(st.integers(2, 4), st.floats(0.5, 6))
def test_a_parallel_body_stays_parallel(station, length):
    x, y = LAUNCH["stations"], np.array(LAUNCH["half_breadths"])
    stations = np.r_[x[: station + 1], x[station:] + length]
    hull = fair(**LAUNCH | {"stations": stations, "half_breadths": np.insert(y, station, y[station], axis=0)})
    body = half_breadths(hull, x[station] + length * np.array([0.3, 0.5, 0.7]), np.linspace(0.03, 1.7, 25))
    assert np.ptp(body, axis=0).max() < 1e-3


@pytest.mark.parametrize("haste", [1, 1.7])
def test_a_floor_that_ends_under_a_pram_stern_leaves_no_step(haste):
    def breadth(x, z):
        """The bilge is 1.5 m wide amidships, and takes the whole bottom at the transom."""
        aft = np.clip(1 - x / 35, 0, 1)
        width, height = 1.5 + 8.5 * np.minimum(haste * aft, 1), 1.5
        share = (z - 7 * aft**1.3) / height
        return np.where(share >= 0, 10 - width * (1 - np.sqrt(1 - (1 - share.clip(0, 1)) ** 2)), NAN)

    x, z = np.arange(0, 51, 5.0), np.r_[0, 0.4, np.arange(0.8, 6.5, 0.8), 7.8, 9.1]
    hull = fair(
        stations=x, waterlines=z, half_breadths=breadth(x[:, None], z), keel=7 * np.clip(1 - x / 35, 0, 1) ** 1.3
    )
    along = np.linspace(3, 30, 271)
    for y in (1, 3, 5):
        points = np.concatenate(cut(mesh_of(hull), (0, 1, 0), y))
        points = points[points[:, 2] < 9]
        slopes = np.diff(np.interp(along, *points[np.argsort(points[:, 0])][:, ::2].T)) / np.diff(along)
        assert -0.36 < slopes.min() <= slopes.max() < -0.1  # the hull's own are from -0.28 to -0.15


def test_a_coarse_table_keeps_its_deadrise_amidships():
    assert half_breadths(fair(**LAUNCH), [3, 4.5, 6], [0.001]).max() < 0.07  # the keel is 0.05 there
