"""Bulbs and domes that two or three stations cut."""

import numpy as np
import pytest
from helpers import half_breadths
from pytest import approx
from test_fair_loft import LAUNCH, NAN, fair, keel_of

X = np.r_[0, 20, 40, 60, 70, 80, 85, 90, 93, 96, 99, 102]
Z = np.r_[0, 0.5, np.arange(1, 9.1), 10.5]


def ship(centre, length, radius, top):
    """A wedge bow, plumb at x = 95, with an ellipsoid at (x, z) = `centre`; the table stops at z = `top`."""
    z = Z[top >= Z]
    wedge = 8 * (1 - np.maximum((X[:, None] - 55) / 40, 0) ** 1.5) * np.minimum(0.3 + z / 6, 1)
    inside = 1 - ((X[:, None] - centre[0]) / length) ** 2 - ((z - centre[1]) / radius) ** 2
    y = np.maximum(wedge, radius * np.sqrt(np.maximum(inside, 0)))
    reach = 1 - ((z - centre[1]) / radius) ** 2
    stem = np.where(reach > 0, np.maximum(centre[0] + length * np.sqrt(np.maximum(reach, 0)), 95), 95)
    return {"stations": X, "waterlines": z, "half_breadths": np.where(y > 0, y, NAN)}, stem


@pytest.mark.parametrize("given", [True, False])
def test_a_high_bulb_is_no_deck(given):
    table, stem = ship((93, 5.3), 8, 2.4, 9)
    hull = fair(**table, stem=stem if given else None)
    assert hull.vertices[hull.vertices[:, 0] > 96, 2].max() < 8
    assert hull.vertices[hull.vertices[:, 2] == 9, 0].max() == approx(95, abs=0.01 if given else 0.7)


def test_a_bulb_swells_between_its_waterlines():
    table, stem = ship((93, 3.5), 8, 2.4, 9)
    assert half_breadths(fair(**table, stem=stem), [96], [3.5]) == approx(2.4 * np.sqrt(1 - 9 / 64), rel=0.005)


def test_a_dome_is_round_at_its_nose_though_it_ends_soon_after_a_station():
    x, z = np.r_[0, 20, 40, 60, 70, 80, 86, 90, 94, 98], np.arange(0, 12.1)
    wedge = 8 * (1 - np.maximum((x[:, None] - 55) / 40, 0) ** 1.5) * np.clip((z - 3) / 6, 0, 1)
    across = 1 - ((z - 2.5) / 2.5) ** 2
    dome = 3 * np.sqrt(np.maximum(across - ((x[:, None] - 92) / np.where(x > 92, 3.5, 12)[:, None]) ** 2, 0))
    y, stem = np.maximum(wedge, dome), np.maximum(92 + 3.5 * np.sqrt(np.maximum(across, 0)), np.where(z > 3, 95, 0))
    hull = fair(stations=x, waterlines=z, half_breadths=np.where(y > 0, y, NAN), stem=np.where(z > 0, stem, NAN))
    along = np.array([94.5, 95, 95.3])
    assert half_breadths(hull, along, [2])[:, 0] == approx(3 * np.sqrt(0.96 - ((along - 92) / 3.5) ** 2), abs=0.2)


def test_what_was_guessed_is_said():
    plain = fair(**LAUNCH)
    assert "the bottom's height was guessed, between two waterlines, at x = 0, 1.5, 9" in plain.reading
    assert "the end at x = 0 is a transom, 2.88 m wide at the top" in plain.reading
    keel = keel_of(plain, LAUNCH["stations"].clip(1e-6, 10.5 - 1e-6))
    assert not any("bottom" in text for text in fair(**LAUNCH, keel=keel).reading)
    pram = fair(stations=[0, 1, 2], waterlines=[0, 0.5], half_breadths=[[0.4, 0.5], [0.5, 0.6], [0.2, 0.3]])
    assert "the end at x = 2 is a transom, 0.6 m wide at the top" in pram.reading
