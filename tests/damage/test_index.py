"""The SOLAS index: its factors, a box worked out independently, and random damages thrown at a subdivided box."""

from collections import Counter
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from ships import pontoon, room, vessel

import hullkit as hk
from hullkit.damage import index, probability, survival
from hullkit.damage.probability import Extents

VENTS = {f"vent {x} {y}": (x, y, 11) for x in (20, 100) for y in (8, -8)}
LOADS = hk.IndexLoads(deepest_draft=7, light_draft=4, kg=(7, 7, 7))
BULKHEADS = (10, 30, 50, 70, 90, 110)


@pytest.mark.parametrize(
    ("length", "expected"),
    [
        (150, [0.151515, -65.340000, 0.071964, 0.399327, 0.102649, 0.464820, 0.435380]),
        (230, [0.147082, -64.829786, 0.034483, 0.238708, 0.060720, 0.499413, 0.442193]),
        (300, [0.123324, -85.292672, 0.023993, 0.177734, 0.045330, 0.533335, 0.455906]),
    ],
)
def test_p_and_r(length, expected):
    ship = Extents(0, length, 24)
    found = [ship.jk, ship.b11, ship.p(60, 80), ship.p(60, 130), ship.p(0, 20), ship.r(60, 80, 3), ship.r(0, 20, 3)]
    assert found == approx(expected, abs=1e-6)
    assert (ship.r(60, 80, 0), ship.r(60, 80, 12)) == approx((0, 1))


def test_s_v_and_r():
    found = [
        probability.s_final("cargo", 27, 0.08, 12),
        probability.s_final("passenger", 10, 0.15, 12),
        probability.s_final("passenger", 10, 0.15, 12, ro_ro=True),
    ]
    assert found == approx([0.651356, 0.735708, 0.647505], abs=1e-6)
    assert [probability.v(height) for height in (-1, 3, 10, 13)] == approx([0, 0.307692, 0.893617, 1], abs=1e-6)
    assert [probability.required_cargo(length) for length in (90, 150)] == approx([0.444926, 0.576159], abs=1e-6)
    persons = [probability.required_passenger(count) for count in (100, 1000, 2000, 7000)]
    assert persons == approx([0.722, 0.801156, 0.861081, 0.906354], abs=1e-6)


@given(st.floats(80, 400), st.lists(st.floats(0.01, 0.99), unique=True, max_size=8), st.floats(0, 15))
def test_probabilities_are_positive_and_sum_to_one(length, shares, b):
    limits, ship = [0, *sorted(length * share for share in shares), length], Extents(0, length, 30)
    groups = [limits[i : j + 2] for i in range(len(limits) - 1) for j in range(i, len(limits) - 1)]
    assert sum(map(ship.opening, groups)) == approx(1)
    assert all(-1e-9 < ship.opening(group, b) < ship.opening(group) + 1e-9 for group in groups)


def box_index(loads=LOADS, openings=VENTS, **more):
    plan = {"bulkheads": hk.Bulkheads(x=BULKHEADS)} | more
    return vessel(pontoon(120), openings=openings, index=loads, **plan).subdivision()


def case_of(result, loading, zones):
    (found,) = [case for case in result.cases if (case.loading, case.zones) == (loading, zones)]
    return found


def test_the_box():
    result = box_index()
    assert [part.attained for part in result.partials] == approx([0.388861, 0.692304, 0.752675], abs=1e-6)
    assert (result.attained, result.required, result.passed) == (
        approx(0.583001, abs=1e-6),
        approx(0.529412, abs=1e-6),
        True,
    )
    groups = [(1, 1), (2, 2), (1, 2), (2, 3)]
    assert [case_of(result, "light", zones).p for zones in groups] == approx(
        [0.057613, 0.102395, 0.056413, 0.061204], abs=1e-6
    )
    assert [case_of(result, "deepest", (zone, zone)).s for zone in (1, 2, 3, 4)] == approx(
        [0.918865, 0, 0.881829, 1], abs=1e-6
    )
    assert case_of(result, "partial", (3, 4)).s == approx(0.703104, abs=1e-6)


def test_openings_by_kind_and_by_where_they_lead():
    shut = box_index(openings={}, weathertight=VENTS)
    assert case_of(shut, "deepest", (1, 1)).s == 1
    assert (case_of(shut, "light", (1, 2)).s, case_of(shut, "light", (1, 2)).outcome[:14]) == (0, "floods through")
    leading = box_index(into={name: "zone 1" for name in VENTS if " 20 " in name})
    assert case_of(leading, "deepest", (1, 1)).s == 1 > case_of(leading, "deepest", (7, 7)).s


def test_a_cargo_holds_permeability_follows_the_draft():
    by_purpose = box_index(bulkheads=hk.Bulkheads(x=BULKHEADS, purpose="dry cargo"))
    for number, permeability in enumerate((0.7, 0.8, 0.95)):
        given = box_index(bulkheads=hk.Bulkheads(x=BULKHEADS, permeability=permeability))
        assert by_purpose.partials[number].attained == approx(given.partials[number].attained)


def test_a_passenger_ship_must_stand_her_moments():
    loads = hk.IndexLoads(deepest_draft=7, light_draft=4, kg=(7, 7, 7), ship="passenger", persons=12000)
    hold = room((50, 70))
    gz_max = hk.gz_curve(
        pontoon(120), mass=17220e3, cog=(60, 0, 7), flooded=[hold], heel=np.arange(5, 30, 0.05)
    ).gz.max()
    result = box_index(loads, openings={})
    assert case_of(result, "deepest", (4, 4)).s == approx(
        (gz_max - 0.04) * 17220 / (0.075 * 12000 * 0.45 * 20), abs=1e-5
    )
    assert 0.1 < case_of(result, "deepest", (4, 4)).s < 0.9
    assert result.partials[0].required == approx(0.9 * result.required)


ROOMS = {
    "aft": (0, 25, -10, 10, 0, 14),
    "bottom": (25, 95, -10, 10, 0, 1.5),
    "wing 1": (25, 60, -10, -7, 1.5, 9),
    "wing 2": (60, 95, -10, -5, 1.5, 9),
    "hold 1": (25, 60, -7, 10, 1.5, 9),
    "hold 2": (60, 95, -5, 10, 1.5, 9),
    "deck": (25, 95, -10, 10, 9, 14),
    "fore": (95, 120, -10, 10, 0, 14),
}


def random_damages(count, draft):
    """Boxes drawn from the distributions behind p, r and v: (aft, forward, y from, y to, top)."""
    rng, ship = np.random.default_rng(1), Extents(0, 120, 20)
    grid = np.linspace(0, ship.jm, 4001)
    density = np.where(grid < ship.jk, ship.b12 + ship.b11 * grid, ship.b22 + ship.b21 * grid)
    share = np.interp(rng.random(count), np.cumsum(density) / density.sum(), grid)
    centre = rng.random(count)
    half = np.minimum(share / 2, np.minimum(centre, 1 - centre))
    depth = 20 * np.minimum((3.2 - np.sqrt(3.2**2 - 9.6 * rng.random(count))) / 4.8, 15 * share)
    top = draft + np.interp(rng.random(count), [0, 0.8, 1], [0, 7.8, 12.5])
    port = rng.random(count) < 0.5
    across = np.where(port, [10 - depth, 11 + 0 * depth], [-11 + 0 * depth, depth - 10])
    return 120 * (centre - half), 120 * (centre + half), *across, top


def test_wings_and_decks_against_random_damages():
    """s comes from GZ curves on a fine grid, and the least over a damage's lesser ones."""
    hull, vents = pontoon(120, depth=14), {"port": (60, 9, 11), "starboard": (60, -9, 11)}
    rooms = {name: hk.Compartment(name=name, boxes=[box]) for name, box in ROOMS.items()}
    loads = hk.IndexLoads(deepest_draft=6, light_draft=4, kg=(7.4, 7.4, 7.4))
    result = vessel(hull, openings=vents, compartments=list(rooms.values()), index=loads).subdivision()

    @cache
    def chance(names):
        given = {"mass": 14760e3, "cog": (60, 0, 7.4), "flooded": [rooms[name] for name in names]}
        rest = hk.equilibrium(hull, **given)
        if rest.sunk or abs(rest.heel) >= 30:
            return 0.0
        side = np.sign(rest.heel) or 1
        curve = hk.gz_curve(hull, heel=rest.heel + side * np.arange(0.02, 40, 0.02), **given)
        heel = np.radians(curve.heel)
        dry = 11 * np.cos(heel) - 9 * np.abs(np.sin(heel)) > curve.draft
        count = int(np.argmin([*(dry & (side * curve.gz > 0)), False]))
        return probability.s_final("cargo", rest.heel, max(side * curve.gz[:count], default=0), 0.02 * count)

    count = 400_000
    aft, forward, starboard, port, top = random_damages(count, 6)
    hits = [
        (aft < x2) & (forward > x1) & (starboard < y2) & (port > y1) & (top > z1)
        for x1, x2, y1, y2, z1, _ in ROOMS.values()
    ]
    attained = 0.0
    for code, times in Counter((np.array(hits).T @ 2 ** np.arange(len(ROOMS))).tolist()).items():
        names = [name for bit, name in enumerate(ROOMS) if code >> bit & 1]
        lesser = [
            tuple(name for name in names if ROOMS[name][5] > foot)
            for foot in (0, 1.5, 9)
            if foot < 9 or "deck" in names
        ]
        attained += times / count * min((chance(some) for some in lesser if some), default=1)
    assert 0.2 < attained < 0.9
    assert result.partials[0].attained == approx(attained, abs=0.002)
    for name in index.WEIGHTS:
        assert sum(case.probability for case in result.cases if case.loading == name) == approx(1)
    assert {round(case.b, 6) for case in result.cases} == {3, 5, 10}


def test_a_mirror_image_saves_work_and_changes_nothing(monkeypatch):
    plan = {"bulkheads": hk.Bulkheads(x=(30, 60, 90), y=(-6, 6))}
    floods = Counter()
    flood = survival.flood
    monkeypatch.setattr(survival, "flood", lambda *given: floods.update([index.mirror_images]) or flood(*given))
    mirrored = box_index(**plan)
    monkeypatch.setattr(index, "mirror_images", lambda ship: None)
    plain = box_index(**plan)
    assert [case.s for case in mirrored.cases] == approx([case.s for case in plain.cases], abs=1e-7)
    assert min(floods.values()) < floods[index.mirror_images]


def test_an_opening_on_one_side_only():
    plan = {"bulkheads": hk.Bulkheads(x=(30, 60, 90), y=(-6, 6))}
    port, starboard = (box_index(openings={"vent": (60, y, 10.2)}, **plan) for y in (9, -9))
    assert port.attained == approx(starboard.attained)
    assert box_index(openings={"a": (60, 9, 10.2), "b": (60, -9, 10.2)}, **plan).attained < port.attained - 0.01


def test_what_no_compartment_takes_floods_too():
    rooms = [room((10, 30)), room((50, 70)), room((90, 110))]
    result = box_index(bulkheads=None, compartments=rooms)
    assert result.attained == approx(0.583001, abs=1e-6)
    assert "50.0% of the hull is in no compartment" in result.warnings[0]
