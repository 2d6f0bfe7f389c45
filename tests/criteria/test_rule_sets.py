"""Each rule set on both sides of its limits. A box is wall-sided, so its GZ and its areas have closed forms."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from helpers import barge
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq

import hullkit as hk
from hullkit.criteria import cfr_weather, iso_sailing, towing
from hullkit.criteria.assess import RULES, judge

HALF = 20500e3  # the barge then has 10 m of draft and of freeboard, KM 25/3 m, and 1000 m2 of windage
KM = 25 / 3
BOX = barge()


def rows(rule, kg=8.0, hull=BOX, mass=HALF, **fitted):
    cog = (hull.amidships, 0, kg)
    result = hk.stability(hull, mass=mass, cog=cog, rules=rule, arrangement=hk.Arrangement(**fitted))
    return {row.name: row for row in result.criteria}


def gz(heel, gm=KM - 8, bm=10 / 3):
    return math.sin(math.radians(heel)) * (gm + bm / 2 * math.tan(math.radians(heel)) ** 2)


def area(curve, start, stop):
    return math.radians(quad(curve, start, stop)[0])


def cos(heel):
    return math.cos(math.radians(heel))


def vents(angle):
    return {"starboard": (50, -10, 10 + 10 * math.tan(math.radians(angle)))}


@cache
def upright():
    return hk.stability(BOX, mass=HALF, cog=(50, 0, 6), rules="is-code").starboard


def sine(peak=1.0, at=40.0, fitted=None, **changes):
    """Levers that peak `at` an angle, and vanish at twice that."""
    levers = upright()
    values = peak * np.sin(np.pi / 2 * levers.heel / at)
    return replace(levers, values=values, arrangement=hk.Arrangement(**fitted or {}), **changes)


def with_area(target, start, stop, at=40.0, **changes):
    return sine(target / area(lambda heel: math.sin(math.pi / 2 * heel / at), start, stop), at, **changes)


def degrees(target, *span, **changes):
    return with_area(math.radians(target), *span, **changes)


def waters(kind):
    return {"fitted": {"waters": kind}}


def open_boat(name):
    return {"fitted": {"sailing": hk.Sailing(category=name), "openings": {"hatch": (50, 0, 20)}}}


def category(name):
    return {"fitted": {"sailing": hk.Sailing(category=name)}}


def of_mass(mass):
    return {"upright": replace(upright().upright, displacement=mass)}


EARLY, SHELTERED = RULES["cfr-170.173"].alternatives
EARLY_PEAK = [
    ("area to maximum GZ or 30 deg", lambda f: with_area(f * 0.070, 0, 15, 15)),
    ("area to maximum GZ or 30 deg", lambda f: with_area(f * 0.062, 0, 23, 23)),
    ("area to maximum GZ or 30 deg", lambda f: with_area(f * 0.055, 0, 30)),
    ("area 30 to 40 deg", lambda f: with_area(f * 0.03, 30, 40)),
    ("GZ at 30 deg or more", lambda f: sine(f * 0.2)),
    ("angle of maximum GZ", lambda f: sine(at=f * 15)),
    ("initial GM", lambda f: sine(gm=f * 0.15)),
]
VANISHING = "angle of vanishing stability"
CURVES = [
    ("is-code", "area 0 to 30 deg", lambda f: with_area(f * 0.055, 0, 22, flooding_angle=22)),
    ("is-code", "GZ at 30 deg or more", lambda f: sine(f * 0.2 / math.sin(math.pi * 32 / 80), flooding_angle=32)),
    ("is-code", "GZ at 30 deg or more", lambda f: sine(flooding_angle=f * 30)),
    ("is-code", "angle of maximum GZ", lambda f: sine(flooding_angle=f * 25)),
    *((rule, *case) for rule in ("wide", "hsc-monohull") for case in EARLY_PEAK),
    ("fishing", "area 0 to 30 deg", lambda f: with_area(f * 0.055, 0, 30)),
    ("fishing", "initial GM", lambda f: sine(gm=f * 0.35, fitted={"rule_length": 69})),
    ("fishing", "initial GM", lambda f: sine(gm=f * 0.15, fitted={"rule_length": 70})),
    ("fishing", "initial GM", lambda f: sine(gm=f * 0.15, fitted={"rule_length": 30, "full_superstructure": True})),
    ("pontoon", "area to maximum GZ", lambda f: with_area(f * 0.08, 0, 12, 12)),
    ("pontoon", "range of stability", lambda f: sine(at=f * 10)),
    ("pontoon", "range of stability", lambda f: sine(flooding_angle=f * 20)),
    ("pontoon", "range of stability", lambda f: sine(at=f * 9, fitted={"rule_length": 120})),
    ("pontoon", "range of stability", lambda f: sine(at=f * 7.5, fitted={"rule_length": 200})),
    ("grain", "initial GM", lambda f: sine(gm=f * 0.30)),
    ("cfr-170.173", "area 0 to 30 deg", lambda f: degrees(f * 3.15, 0, 30)),
    ("cfr-170.173", "area 0 to 40 deg", lambda f: degrees(f * 5.15, 0, 40)),
    ("cfr-170.173", "area 30 to 40 deg", lambda f: degrees(f * 1.72, 30, 36, flooding_angle=36)),
    ("cfr-170.173", "initial GM", lambda f: sine(gm=f * 0.15)),
    ("cfr-170.173", "GZ at 30 deg or more", lambda f: sine(f * 0.2)),
    ("cfr-170.173", "angle of maximum GZ", lambda f: sine(at=f * 25)),
    (EARLY, "area to maximum GZ", lambda f: degrees(f * 3.72, 0, 20, 20)),
    (EARLY, "angle of maximum GZ", lambda f: sine(at=f * 15)),
    (SHELTERED, VANISHING, lambda f: sine(at=f * 17.5, **waters("partly protected"))),
    (SHELTERED, VANISHING, lambda f: sine(at=f * 12.5, **waters("protected"))),
    (SHELTERED, "flooding angle", lambda f: sine(flooding_angle=f * 20, **waters("partly protected"))),
    (SHELTERED, "flooding angle", lambda f: sine(flooding_angle=f * 15, **waters("protected"))),
    (SHELTERED, "area to maximum GZ or 40 deg", lambda f: degrees(f * 4.572, 0, 40, 50, **waters("partly protected"))),
    (SHELTERED, "area to maximum GZ or 40 deg", lambda f: degrees(f * 3.048, 0, 20, 20, **waters("protected"))),
    ("iso-12217-2", VANISHING, lambda f: sine(at=f * 60, **category("A"), **of_mass(5000))),
    ("iso-12217-2", VANISHING, lambda f: sine(at=f * 50, **category("A"), **of_mass(20000))),
    ("iso-12217-2", VANISHING, lambda f: sine(at=f * 55, **category("B"), **of_mass(4000))),
    ("iso-12217-2", VANISHING, lambda f: sine(at=f * 47.5, **category("B"), **of_mass(9000))),
    ("iso-12217-2", VANISHING, lambda f: sine(at=f * 45, **category("C"))),
    ("iso-12217-2", VANISHING, lambda f: sine(at=f * 37.5, **category("D"))),
    ("iso-12217-2", "downflooding angle", lambda f: sine(flooding_angle=f * 40, **open_boat("A"))),
    ("iso-12217-2", "downflooding angle", lambda f: sine(flooding_angle=f * 40, **open_boat("B"))),
    ("iso-12217-2", "downflooding angle", lambda f: sine(flooding_angle=f * 35, **open_boat("C"))),
    ("iso-12217-2", "downflooding angle", lambda f: sine(flooding_angle=f * 30, **open_boat("D"))),
    ("iso-12217-2", "mass", lambda f: sine(**category("A"), **of_mass(f * 3000))),
    ("iso-12217-2", "mass", lambda f: sine(**category("B"), **of_mass(f * 1500))),
]


@pytest.mark.parametrize(("rule", "name", "make"), CURVES)
def test_curves_on_either_side_of_their_limits(rule, name, make):
    criteria = RULES.get(rule, rule)
    assert [next(row.passed for row in criteria(make(f)) if row.name == name) for f in (1.002, 0.998)] == [True, False]


@pytest.mark.parametrize(
    ("levers", "paragraph", "passed"),
    [
        (lambda: sine(0.4), "b", True),
        (lambda: sine(0.5, 22), "c", True),
        (lambda: sine(0.7, 14), "", False),
        (lambda: sine(0.7, 14, **waters("protected")), "e", True),
    ],
)
def test_the_alternative_that_serves_is_taken(levers, paragraph, passed):
    found = judge([levers(), levers()], [RULES["cfr-170.173"]])
    assert all(row.passed for row in found) == passed
    assert all(f"({paragraph}" in row.paragraph for row in found)


def grain_moment(heel):
    return gz(heel) / (1 - heel / 200) * HALF


def grain_area(upright_lever, end):
    def left(heel):
        return gz(heel) - upright_lever * (1 - heel / 200)

    return area(left, brentq(left, 0, 45), end)


def deck_at(angle):
    return [(50, y, 10 + 10 * math.tan(math.radians(angle))) for y in (-10, 10)]


@pytest.mark.parametrize(
    ("rule", "name", "fitted"),
    [
        ("grain", "heel from a shift of grain", lambda f: {"grain_moment": f * grain_moment(12)}),
        (
            "grain",
            "heel from a shift of grain",
            lambda f: {"grain_moment": f * grain_moment(9), "deck_edge": deck_at(9)},
        ),
        ("grain", "heel from a shift of grain", lambda f: {"grain_moment": f * grain_moment(7), "openings": vents(7)}),
        (
            "grain",
            "residual area after the shift",
            lambda f: {"grain_moment": f * HALF * brentq(lambda lever: grain_area(lever, 40) - 0.075, 0.01, 0.9)},
        ),
        (
            "grain",
            "residual area after the shift",
            lambda f: {
                "grain_moment": f * HALF * brentq(lambda lever: grain_area(lever, 33) - 0.075, 0.01, 0.5),
                "openings": vents(33),
            },
        ),
        (
            "hsc-monohull",
            "heel in a steady wind",
            lambda f: {"wind_speed": f * 26 * math.sqrt(gz(16) * 9.81 * HALF / 500e4)},
        ),
    ],
)
def test_heeling_levers_on_either_side_of_their_limits(rule, name, fitted):
    assert [rows(rule, **fitted(f))[name].passed for f in (0.998, 1.002)] == [True, False]


@pytest.mark.parametrize(("freeboard", "heel"), [(1, math.degrees(math.atan(0.05))), (2, math.degrees(math.atan(0.1)))])
def test_a_pontoon_in_the_wind(freeboard, heel):
    gm = brentq(lambda gm: gz(heel, gm) - 540e4 / 9.81 / HALF, 0, 2)
    edge = [(50, y, 10 + freeboard) for y in (-10, 10)]
    found = [rows("pontoon", KM - f * gm, deck_edge=edge)["heel in the wind"] for f in (1.002, 0.998)]
    assert [row.passed for row in found] == [True, False]
    assert found[0].required == approx(heel, abs=1e-4)


@pytest.mark.parametrize(
    ("length", "freeboard", "pressure"), [(24, 2, 316), (30, 5, 407.5), (44, 14, 504), (45, 2, 504)]
)
def test_the_wind_on_a_fishing_vessel(length, freeboard, pressure):
    hull, mass = hk.box(length=length, beam=10, depth=4 + freeboard), length * 40 * 1025
    row = rows("fishing", 3, hull, mass)["heel in a steady wind"]
    assert row.lever == approx(pressure * length * freeboard * (freeboard / 2 + 2) / 9.81 / mass)
    assert ("the pressure" in row.unverified) == (length < 45)
    assert len(rows("fishing", 3, hull, mass, rule_length=23.9)) == 6


@pytest.mark.parametrize(("kind", "pressure"), [("exposed", 0.055), ("partly protected", 0.036), ("protected", 0.028)])
@pytest.mark.parametrize(("freeboard", "tangent"), [(10, math.tan(math.radians(14))), (2, 0.1)])
def test_the_american_weather_criterion(kind, pressure, freeboard, tangent):
    least = (pressure + (100 / 1309) ** 2) * 1000 * 10 / (20500 * tangent)
    edge = [(50, y, 10 + freeboard) for y in (-10, 10)]
    found = [rows("cfr-170.170", KM - f * least, waters=kind, deck_edge=edge) for f in (1.002, 0.998)]
    assert [each["GM against the wind"].passed for each in found] == [True, False]
    sagging = [replace(sine(f * least * math.sin(math.radians(14)), 14), gm=9) for f in (1.002, 0.998)]
    if (kind, freeboard) == ("exposed", 10):
        assert [all(row.passed for row in RULES["cfr-170.170"](levers)) for levers in sagging] == [True, False]


def test_a_worked_least_gm():
    least = cfr_weather.least_gm(waters="exposed", length=30, area=120, arm=4, mass=300e3, heel=10)
    assert least == approx(0.5038, abs=5e-5)


def tug(pull=400e3, y=0.0, z=15.0, **more):
    return hk.Towing(bollard_pull=pull, tow_point=(40, y, z), propulsor=(5, 0, 5), **more)


def test_worked_towing_levers():
    hull, water = hk.box(length=30, beam=10, depth=5), hk.Water()
    gear = hk.Towing(bollard_pull=400e3, tow_point=(10, 0, 6.5), propulsor=(1, 0, 1.5), drive="stern-drive")
    levers = hk.stability(hull, mass=1230e3, cog=(15, 0, 3), rules="is-code", water=water).starboard
    levers = replace(levers, upright=replace(levers.upright, displacement=600e3, volume=600 / 1.025))
    assert towing.self_tripping_lever(levers, gear)(10.0) == approx(0.2342, abs=5e-5)
    assert towing.tow_tripping_lever(levers, gear)(10.0) == approx(0.1721 * 120 / 100, abs=1e-4)  # on 120 m2, not 100
    shares = [
        towing.thrust_share(tug(drive=drive, over=over), length)
        for drive, over, length in [
            ("shaft", "stern", 100),
            ("stern-drive", "bow", 100),
            ("tractor", "stern", 35),
            ("tractor", "bow", 35),
        ]
    ]
    assert shares == approx([0.5, 0.9 / 1.35, 0.5, 0.7])


@pytest.mark.parametrize("offset", [0, 2])
def test_self_tripping(offset):
    def spare(pull):  # A less B is the whole area between the curves, up to flooding
        def lever(heel):
            return pull * 0.5 * (10 * cos(heel) + offset * math.sin(math.radians(heel))) / 9.81 / HALF

        return area(lambda heel: gz(heel) - lever(heel), 0, 35)

    pull, name = brentq(spare, 1e3, 1e8), "self-tripping, area A over area B"
    found = [rows("towing", towing=tug(f * pull, offset), openings=vents(35))[name] for f in (0.998, 1.002)]
    assert [row.passed for row in found] == [True, False]
    assert found[0].lever_at(0) > found[0].lever_at(60)


def test_tow_tripping():
    def lever(heel):
        return 0.84 * 2.57**2 * 1000 * (5 * cos(heel) + 0.5 * 10) / (2 * 9.81 * 20000)

    steady = brentq(lambda heel: gz(heel) - lever(heel), 0, 30)
    found = [rows("towing", towing=tug(), openings=vents(f * steady))["heel in tow-tripping"] for f in (1.002, 0.998)]
    assert [row.passed for row in found] == [True, False]


def lifted(rule, heel, *, gm=1.0, head=30.0, ballast=0.0, limit=None, waves=0.0, **fitted):
    """205 t on the hook, so far to starboard that the ship lies at this heel. It is 1 % of the displacement."""
    outreach = 100 * gz(heel, gm) / cos(heel) + 99 * ballast
    lifting = hk.Lifting(mass=HALF / 100, jib_head=(50, -outreach, head), crane_limit=limit, wave_height=waves)
    cog = (50, ballast, (100 * (KM - gm) - head) / 99)
    result = hk.stability(
        BOX, mass=0.99 * HALF, cog=cog, rules=rule, arrangement=hk.Arrangement(lifting=lifting, **fitted)
    )
    assert (result.heel, result.starboard.gm) == approx((heel, gm))
    return {row.name: row for row in result.criteria}


@pytest.mark.parametrize(
    ("rule", "heel", "fitted"),
    [
        ("lifting", 5, {"limit": 5}),
        ("lifting-alternative", 10, {}),
        ("lifting-alternative", 4, {"limit": 4}),
        ("lifting-alternative", 7, {"deck_edge": deck_at(7)}),
    ],
)
def test_heel_with_a_load(rule, heel, fitted):
    assert [lifted(rule, f * heel, **fitted)["heel with the load"].passed for f in (0.998, 1.002)] == [True, False]


@pytest.mark.parametrize(("least", "fitted"), [(0.5, {"waters": "protected"}), (1, {"waves": 1}), (1.5, {"waves": 2})])
def test_freeboard_with_a_load(least, fitted):
    heel = brentq(lambda heel: 3 * cos(heel) - 10 * math.sin(math.radians(heel)) - least, 0, 30)
    edge = [(50, y, 13) for y in (-10, 10)]
    found = [lifted("lifting", f * heel, deck_edge=edge, **fitted)["freeboard with the load"] for f in (0.998, 1.002)]
    assert [row.passed for row in found] == [True, False]


@pytest.mark.parametrize(("kind", "least"), [("exposed", 0.080), ("protected", 0.053)])
def test_residual_area_with_a_load(kind, least):
    def left(heel):
        return gz(heel, 1) - gz(6, 1) / cos(6) * cos(heel)

    end = brentq(lambda end: area(left, 6, end) - least, 7, 40)
    found = [lifted("lifting-alternative", 6, waters=kind, openings=vents(f * end)) for f in (1.002, 0.998)]
    assert [each["residual area with the load"].passed for each in found] == [True, False]


@pytest.mark.parametrize(("kind", "ratio"), [("exposed", 1.4), ("protected", 1.0)])
def test_loss_of_the_load(kind, ratio):
    bm, kg = 400 / 12 / 9.9, (100 * (KM - 1) - 30) / 99

    def to_port(heel):
        return gz(heel, 4.95 + bm - kg, bm) - 0.2 * cos(heel)

    rest = brentq(to_port, 0, 30)
    end = brentq(lambda end: area(to_port, rest, end) + ratio * area(to_port, -2, rest), rest, 40)
    name, verdicts = "loss of the load, area 2 over area 1", []
    for f in (1.002, 0.998):
        vent = {"port": (50, 10, 9.9 + 10 * math.tan(math.radians(f * end)))}
        verdicts.append(lifted("lifting", 2, ballast=0.2, waters=kind, openings=vent)[name].passed)
    assert verdicts == [True, False]


RED = iso_sailing.Yacht(11.98, 10.57, 4.1, 3.27, 5165, 71.1, 6.87, 0.95, 123, 137, 0.58, -0.23, 75.56)


def test_a_published_stix():
    """The source's FKR of 1.146 takes 0.0883 for 0.0833; only the latter joins the factor's two branches."""
    index, factors = iso_sailing.stix(RED)
    printed = {"FDS": 1.381, "FIR": 1.010, "FKR": 1.130, "FDL": 0.914, "FBD": 0.815, "FWM": 1, "FDF": 1.25}
    assert factors == approx(printed, abs=6e-4)
    assert index * math.sqrt(1.146 / factors["FKR"]) == approx(38.838, abs=0.01)
    early = iso_sailing.stix(RED._replace(flooding=60, gz_flooding=0.7, gz_90=0.1))[1]
    wind = math.sqrt(13 * 5165 * 0.7 / (71.1 * 7.82 * 0.5**1.3)) / 17
    assert (early["FWM"], early["FDF"], early["FKR"]) == approx((wind, 2 / 3, 0.5 + 0.333 * 0.5287), abs=1e-4)


@pytest.mark.parametrize(("name", "least"), [("A", 32), ("B", 23), ("C", 14), ("D", 5)])
def test_stix_is_measured_from_the_hull(name, least):
    """A square section with G at its centre has GZ 0 at 90 deg. With G 0.4 m lower it has 0.4 sin(heel) more."""
    hull, sailing = hk.box(length=10, beam=2, depth=2), hk.Sailing(category=name, sail_area=50, sail_centre=7)
    row = rows("iso-12217-2", 0.6, hull, 20500, sailing=sailing)["STIX"]
    yacht = iso_sailing.Yacht(10, 10, 2, 2, 20500, 50, 6, 0.5, 180, 180, 0.4, 0, math.degrees(0.8))
    assert row.actual == approx(iso_sailing.stix(yacht)[0], rel=1e-4)
    assert (row.required, row.passed) == (least, True)


LIFT = hk.Lifting(mass=100e3, jib_head=(50, -25, 40), crane_limit=5)
INPUTS = {
    "hsc-monohull": {"wind_speed": 26},
    "towing": {"towing": tug(4e6), "openings": vents(40)},
    "lifting": {"lifting": LIFT},
    "lifting-alternative": {"lifting": LIFT},
    "grain": {"grain_moment": 3e6},
    "iso-12217-2": {"sailing": hk.Sailing(category="A")},
}


@pytest.mark.parametrize("rule", [name for name in RULES if name not in ("is-code", "passenger", "hsc")])
def test_the_limiting_kg_passes_and_a_little_more_fails(rule):
    fitted = hk.Arrangement(**INPUTS.get(rule, {}))
    (limit,) = hk.limiting_kg(BOX, mass=HALF, rules=rule, arrangement=fitted).limits
    hook = LIFT.mass if fitted.lifting else 0
    verdicts = []
    for kg in (limit.kg, limit.kg + 0.002):
        cog = (50, 0, (HALF * kg - hook * 40) / (HALF - hook))
        verdicts.append(hk.stability(BOX, mass=HALF - hook, cog=cog, rules=rule, arrangement=fitted).passed is False)
    assert verdicts == [False, True]


@pytest.mark.parametrize("rule", INPUTS)
def test_a_rule_without_its_inputs_is_not_assessed(rule):
    assert hk.stability(BOX, mass=HALF, cog=(50, 0, 6), rules=rule).passed is None


def test_a_capsized_ship_fails_every_rule():
    fitted = hk.Arrangement(**{key: value for inputs in INPUTS.values() for key, value in inputs.items()})
    result = hk.stability(BOX, mass=HALF, cog=(50, 0, 15), rules=list(RULES), arrangement=fitted)
    assert [row.name for row in result.criteria if row.passed] == ["mass"]
    assert result.vanishing_angle is None
