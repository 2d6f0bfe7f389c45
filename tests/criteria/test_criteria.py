import math
from dataclasses import replace

import numpy as np
import pytest
from helpers import barge, table
from pytest import approx
from scipy.optimize import brentq

import hullkit as hk
from hullkit.criteria import weather
from hullkit.criteria.assess import RULES

HALF = 20500e3


def judged(kg=6.0, tcg=0.0, rules=None, **fitted):
    return hk.stability(barge(), mass=HALF, cog=(50, tcg, kg), rules=rules, arrangement=hk.Arrangement(**fitted))


def rows(result):
    return {row.name: row for row in result.criteria}


def lever(heel, gm):
    return math.sin(math.radians(heel)) * (gm + 5 / 3 * math.tan(math.radians(heel)) ** 2)


def area(heel, gm):
    cos = math.cos(math.radians(heel))
    return gm * (1 - cos) + 5 / 3 * (1 / cos + cos - 2)


def test_areas_and_angles_against_closed_forms():
    result = judged(openings={"vent": (50, -10, 17)})
    flooding, found = math.degrees(math.atan(0.7)), rows(result)
    assert (result.flooding_angle, result.deck_edge_angle, result.freeboard) == approx((flooding, 45, 10), abs=1e-6)
    assert result.port.flooding_angle > 100
    assert found["area 0 to 30 deg"].actual == approx(area(30, 7 / 3), rel=1e-6)
    assert found["area 30 to 40 deg"].actual == approx(area(flooding, 7 / 3) - area(30, 7 / 3), rel=1e-6)
    assert found["area 0 to 40 deg"].side == "starboard"
    fine = hk.gz_curve(barge(), mass=HALF, cog=(50, 0, 6), heel=np.arange(50, 90, 0.01))
    assert found["angle of maximum GZ"].actual == approx(flooding)
    assert rows(judged())["angle of maximum GZ"].actual == approx(fine.heel[fine.gz.argmax()], abs=0.01)


def test_the_worse_side_governs():
    for tcg, side in ((0.2, "port"), (-0.2, "starboard")):
        row = rows(judged(tcg=tcg))["area 0 to 30 deg"]
        assert (row.side, row.actual) == (side, approx(area(30, 7 / 3) - 0.1, rel=1e-6))


def test_a_tie_goes_to_the_weaker_side():
    assert [rows(judged(tcg=tcg))["initial GM"].side for tcg in (0.05, 0, -0.05)] == ["port", "starboard", "starboard"]


def shaped(peak=1.0, at=40.0, **changes):
    """The barge's levers with a sine curve in their place."""
    levers = judged().starboard
    return replace(levers, values=peak * np.sin(np.pi / 2 * levers.heel / at), **changes)


def sine_area(start, stop, at=40):
    return math.radians(2 * at / math.pi) * (math.cos(math.pi / 2 * start / at) - math.cos(math.pi / 2 * stop / at))


@pytest.mark.parametrize(
    ("rule", "name", "make"),
    [
        ("is-code", "area 0 to 30 deg", lambda f: shaped(f * 0.055 / sine_area(0, 30))),
        ("is-code", "area 0 to 40 deg", lambda f: shaped(f * 0.090 / sine_area(0, 40))),
        ("is-code", "area 0 to 40 deg", lambda f: shaped(f * 0.090 / sine_area(0, 33), flooding_angle=33)),
        ("is-code", "area 30 to 40 deg", lambda f: shaped(f * 0.030 / sine_area(30, 40))),
        ("is-code", "GZ at 30 deg or more", lambda f: shaped(f * 0.2)),
        ("is-code", "GZ at 30 deg or more", lambda f: shaped(f * 0.2 / math.sin(math.pi * 0.75), at=20)),
        ("is-code", "angle of maximum GZ", lambda f: shaped(at=f * 25)),
        ("is-code", "initial GM", lambda f: shaped(gm=f * 0.15)),
        ("hsc", "area A1", lambda f: shaped(f * 0.055 / sine_area(0, 30))),
        ("hsc", "area A1", lambda f: shaped(f * 0.110 / sine_area(0, 15), flooding_angle=15)),
        ("hsc", "area A1", lambda f: shaped(f * 0.0825 / sine_area(0, 20, 20), at=20)),
        ("hsc", "angle of maximum GZ", lambda f: shaped(at=f * 10)),
    ],
)
def test_curve_criteria_on_either_side_of_their_limits(rule, name, make):
    verdicts = [next(row.passed for row in RULES[rule](make(factor)) if row.name == name) for factor in (1.002, 0.998)]
    assert verdicts == [True, False]


GM = 1 / 3  # with KG 8 m; the barge shows 1000 m2 to the wind, 10 m above the centre of its underwater side


def residual(total):
    start = brentq(lambda heel: lever(heel, GM) - total, 0, 45)
    return area(start + 15, GM) - area(start, GM) - total * math.radians(15)


def b_over_a(steady, roll, flooding):
    rest, first = (brentq(lambda heel, arm=arm: lever(heel, GM) - arm, 0, 45) for arm in (steady, 1.5 * steady))

    def over(start, stop):
        return area(stop, GM) - area(start, GM) - 1.5 * steady * math.radians(stop - start)

    return -over(first, flooding) / over(rest - roll, first)


@pytest.mark.parametrize(
    ("rule", "name", "fitted"),
    [
        ("weather", "heel in a steady wind", lambda f: {"wind_pressure": f * lever(16, GM) * 9.81 * HALF / 1e4}),
        (
            "weather",
            "heel in a steady wind",
            lambda f: {
                "wind_pressure": f * lever(0.8 * math.degrees(math.atan(0.2)), GM) * 9.81 * HALF / 1e4,
                "deck_edge": [(50, 10, 12), (50, -10, 12)],
            },
        ),
        (
            "weather",
            "area b over area a",
            lambda f: {
                "openings": {"door": (50, -10, 15)},
                "roll_angle": f
                * brentq(lambda roll: b_over_a(504e4 / 9.81 / HALF, roll, math.degrees(math.atan(0.5))) - 1, 5, 44),
            },
        ),
        (
            "passenger",
            "heel from crowding",
            lambda f: {"passengers": 2000, "crowding_offset": f * lever(10, GM) * HALF / 150e3},
        ),
        (
            "passenger",
            "heel in a turn",
            lambda f: {"service_speed": f * math.sqrt(lever(10, GM) * 9.81 * 100 / (0.2 * 3))},
        ),
        (
            "hsc",
            "heel in a gust",
            lambda f: {"wind_speed": f * 26 * math.sqrt(lever(10, GM) * 9800 * 20500 / (750 * 1e4))},
        ),
    ],
)
def test_lever_criteria_on_either_side_of_their_limits(rule, name, fitted):
    assert [rows(judged(8, rules=rule, **fitted(factor)))[name].passed for factor in (0.998, 1.002)] == [True, False]


def test_residual_area_on_either_side_of_its_limit():
    total = brentq(lambda total: residual(total) - 0.028, 0.01, 0.3)
    for factor, passed in ((1.01, True), (0.99, False)):  # this curve steepens, so a greater lever leaves more
        turn = {"turn_speed": 10, "turn_radius": 100 * 3 / (9.81 * factor * total)}
        row = rows(judged(8, rules="hsc", wind_speed=0, passengers=0, **turn))["residual area A2"]
        assert (row.passed, row.actual) == (passed, approx(residual(factor * total), rel=1e-5))


def test_weather_check_case_and_windage():
    period = weather.roll_period(lwl=285, beam=45, draft=16.5, gm=5.302)
    assert period == approx(12.24, abs=0.005)
    assert weather.roll_angle(beam=45, draft=16.5, cb=0.858, kg=13.29, period=period, k=1) == approx(20.33, abs=0.005)
    assert weather.wind_lever(504, 2380, 12.5, 182829.1e3) == approx(0.00836, abs=5e-6)
    house = [(0, 15), (20, 15), (20, 30), (0, 30)]  # its lowest 5 m are hidden behind the hull
    assert judged(profiles=[house]).starboard.windage() == approx((1200, (1000 * 5 + 200 * 15) / 1200, 1000, 5))


@pytest.mark.parametrize(
    ("condition", "theta", "printed", "needed"), [("light", 25, 0.537, 0.066), ("loaded", 15, 0.153, 0.110)]
)
def test_workboat_a1(example, condition, theta, printed, needed):
    """Bozic reads theta off his 5 deg grid. His curve gives his area, and ours gives it within 7 %."""
    levers = example("workboat").stability(condition).starboard
    curve = [row for row in table("tests/data/workboat_gz.csv") if row["condition"] == f"steel_{condition}"]
    his = replace(
        levers,
        heel=np.array([r["heel_deg"] for r in curve]),
        values=np.array([r["gz_m"] for r in curve]),
        flooding_angle=theta,
    )
    assert his.area(0, theta) == approx(printed, rel=0.01)
    assert next(RULES["hsc"](his)).required == approx(needed, rel=0.02)
    assert levers.area(0, theta) == approx(printed, rel=0.07)


def test_a_missing_input_is_never_a_pass():
    result = judged(rules=["passenger", "hsc"])
    lacking = [row.name for row in result.criteria if row.passed is None]
    assert lacking == ["heel from crowding", "heel in a turn", "residual area A2", "heel in a gust"]
    assert result.passed is None
    assert sum("not assessed" in warning for warning in result.warnings) == 4


def test_own_criteria():
    def owner(levers):
        yield hk.Criterion(name="GZ at 20", required=1.0, actual=levers.gz(20), unit="m")

    (row,) = judged(rules=[owner]).criteria
    assert (row.passed, row.margin) == (False, approx(lever(20, 7 / 3) - 1))


def test_capsizing_is_a_result():
    result = judged(
        15,
        rules=["is-code", "weather", "passenger", "hsc"],
        wind_speed=26,
        passengers=0,
        turn_speed=5,
        turn_radius=200,
        service_speed=5,
    )
    assert result.capsized
    assert [row.passed for row in result.criteria] == [False] * 14


def test_limiting_kg_of_a_box():
    result = hk.limiting_kg(barge(), mass=[0.8 * HALF, HALF], rules="is-code")
    assert result.limits[1].kg == approx(25 / 3 - (0.055 - area(30, 0)) / (1 - math.cos(math.pi / 6)), abs=2e-4)
    assert result.limits[1].governing == "IS 2.2.1 area 0 to 30 deg"
    assert (result.limits[0].kg, result.limits[0].governing) == (
        approx(4 + 100 / 24 - 0.15, abs=2e-4),
        "IS 2.2.4 initial GM",
    )


@pytest.mark.parametrize(
    ("name", "masses"), [("bulk-carrier", [5e7, 1.1e8]), ("workboat", [4e4, 6e4]), ("planing-boat", [6e3, 2e4])]
)
def test_the_limit_passes_and_a_little_more_fails(example, name, masses):
    ship = example(name)
    options = {"rules": ship.rules, "arrangement": ship.arrangement}
    lcg, step = ship.condition().cog[0], 1e-4 * np.ptp(ship.hull.bounds[:, 1])
    for limit in hk.limiting_kg(ship.hull, mass=masses, lcg=lcg, **options).limits:
        under, over = (
            hk.stability(ship.hull, mass=limit.mass, cog=(lcg, 0, limit.kg + rise), **options) for rise in (0, step)
        )
        assert (under.passed, over.passed) == (True, False)
        assert limit.governing.endswith(over.governing.name)


def test_no_kg_passes():
    result = hk.limiting_kg(
        barge(), mass=HALF, rules="is-code", arrangement=hk.Arrangement(openings={"low": (50, 10, 12)})
    )
    assert result.limits[0].kg is None
    assert "no height of G" in result.warnings[-1]
