"""The deterministic rules: the cases that they generate, and their verdicts on both sides of a limit."""

import math
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from ships import load, pontoon, room, vessel

import hullkit as hk
from hullkit.damage import assess
from hullkit.vessel import layout_of, ship_to_damage


def generated(ship, rule):
    """The sets of rooms, by kind of damage."""
    holed, kinds = ship_to_damage(ship, ship.condition()), {}
    for holes in assess.RULES[rule].holes(holed):
        found = {frozenset(holed.zones.rooms[number].name for number in opened) for opened in holes.opened if opened}
        kinds.setdefault(holes.kind, set()).update(found)
    return kinds


def zones_of(kinds, kind="side"):
    return sorted(sorted(int(name.split()[1]) for name in names) for names in kinds[kind])


def long_box(length, x, **more):
    bulkheads = hk.Bulkheads(x=x, purpose=["void", "machinery", *["void"] * (len(x) - 1)])
    return vessel(pontoon(length), load(length * 102.5, (length / 2, 0, 7)), bulkheads=bulkheads, **more)


def test_marpol_places_its_damage_by_length():
    singles = [[1], [2], [3], [4], [5]]
    assert zones_of(generated(long_box(240, (20, 50, 120, 180)), "marpol")) == sorted(
        [*singles, [1, 2], [2, 3], [3, 4], [4, 5]]
    )
    assert zones_of(generated(long_box(200, (20, 50, 120, 180)), "marpol")) == sorted([*singles, [3, 4], [4, 5]])
    assert zones_of(generated(long_box(140, (20, 50, 80, 110)), "marpol")) == [[1], [3], [4], [5]]
    close = zones_of(generated(long_box(140, (20, 50, 80, 85)), "marpol"))
    assert close == [[1], [3], [3, 4], [4], [4, 5], [5]]


@pytest.mark.parametrize(("inner", "three"), [(12.7, True), (13.0, False)])
def test_a_damage_spans_a_short_zone(inner, three):
    assert 12.7 < 240 ** (2 / 3) / 3 < 13
    assert ([3, 4, 5] in zones_of(generated(long_box(240, (20, 50, 120, 120 + inner)), "marpol"))) is three


def test_load_lines_flood_one_or_two_compartments():
    ship = long_box(200, (20, 50, 120, 180))
    assert zones_of(generated(ship, "load-lines-b60")) == [[1], [2], [3], [4], [5]]
    assert zones_of(generated(ship, "load-lines-b100")) == [[1], [2], [3], [3, 4], [4], [4, 5], [5]]
    assert zones_of(generated(long_box(140, (20, 50, 80, 110)), "load-lines-b60")) == [[1], [3], [4], [5]]


@cache
def tanker():
    bulkheads = hk.Bulkheads(x=(30, 40, 100, 170, 200), y=(-7, -2, 5.5), decks=(1, 2.5, 8))
    ship = vessel(pontoon(240), load(24600, (120, 0, 7)), bulkheads=bulkheads, deadweight=21e6)
    return layout_of(ship).rooms, generated(ship, "marpol")


def opened_by(box):
    low, high = np.reshape(box, (3, 2)).T
    return frozenset(
        own.name
        for own in tanker()[0]
        if (own.shape.bounds[0] < high - 0.05).all() and (own.shape.bounds[1] > low + 0.05).all()
    )


@given(st.floats(0, 230), st.floats(1, 12.8), st.floats(0.2, 4), st.floats(0, 9), st.floats(0.2, 12), st.booleans())
def test_every_lesser_side_damage_is_a_case(x, length, depth, foot, height, port):
    across = (10 - depth, 11) if port else (-11, depth - 10)
    assert opened_by((x, x + length, *across, foot, foot + height)) in tanker()[1]["side"]


@given(st.floats(0, 230), st.floats(1, 5), st.floats(-10, 7), st.floats(0.2, 3.3), st.floats(0.2, 1.33))
def test_every_lesser_bottom_damage_is_a_case(x, length, y, width, height):
    assert opened_by((x, x + length, y, y + width, -1, height)) in tanker()[1]["bottom"]


def test_no_case_is_larger_than_the_rule():
    kinds = tanker()[1]
    assert opened_by((50, 60, -11, -6.5, -1, 11)) in kinds["side"]  # the wing is 3 m wide, and B/5 is 4 m
    assert opened_by((50, 60, 5, 11, -1, 11)) not in kinds["side"]  # here it is 4.5 m
    assert not any("tier 3" in name for names in kinds["bottom"] for name in names)
    assert opened_by((35, 36, -7.5, -1.5, -1, 1)) not in kinds["bottom"]
    assert opened_by((145, 240, -7.5, -1.5, -1, 0.5)) in kinds["raking"]
    assert all("tier 1" in name and int(name.split()[1]) > 3 for names in kinds["raking"] for name in names)


def twin(spacing, **more):
    hull = hk.catamaran(hk.box(length=30, beam=3, depth=4), spacing=spacing)
    bulkheads = hk.Bulkheads(x=(3, 9, 15, 21, 27), decks=(0.5,))
    return vessel(hull, load(270 * 1.025, (15, 0, 3)), bulkheads=bulkheads, **more)


@pytest.mark.parametrize(("spacing", "both"), [(9.9, True), (10.1, False)])
def test_hsc_damages_to_a_catamaran(spacing, both):
    kinds = generated(twin(spacing), "hsc")

    def sides(names):
        return {name.split()[-1] for name in names}

    assert all(len(sides(names)) == 1 for names in kinds["side"])
    assert any(len(sides(names)) == 2 for names in kinds["raking"]) is both
    assert max(map(len, kinds["stern"])) == 4 and max(map(len, kinds["bow"])) == 8
    # 0.55 L from the bow reaches x = 13.5, in zone 3. Elsewhere 7.5 m is raked, which can open three zones.
    raked = {tuple(sorted({int(name.split()[1]) for name in names})) for names in kinds["raking"]}
    assert (3, 4, 5, 6) in raked and (1, 2, 3) in raked and (1, 2, 3, 4) not in raked and (2, 3, 4, 5, 6) not in raked


def judged(rooms, kg=7.0, rule="marpol", **more):
    ship = vessel(
        condition=load(cog=(50, 0, kg)),
        compartments=rooms,
        cases={"hole": [own.name for own in rooms]},
        rule=rule,
        generate=False,
        **more,
    )
    (case,) = ship.damage().cases
    return case, {row.name: row for row in case.criteria}


def test_the_figures_are_those_of_the_gz_curve():
    wing = room((40, 60), (-10, -5))
    case, rows = judged([wing], openings={"vent": (50, -8, 11)})
    given = {"condition": load(), "flooded": [wing]}
    curve = hk.gz_curve(pontoon(), heel=np.linspace(case.heel, case.heel + 20, 2001), **given)
    assert (case.heel, case.side, case.passed) == (approx(11.510008), "starboard", True)
    assert rows["area"].actual == approx(np.trapezoid(curve.gz, np.radians(curve.heel)), abs=1e-6)
    assert rows["largest GZ"].actual == approx(curve.gz.max(), abs=1e-6)
    end = hk.gz_curve(pontoon(), heel=case.heel + case.range, **given)
    assert end.draft[0] == approx(11 * math.cos(math.radians(end.heel[0])) - 8 * math.sin(math.radians(end.heel[0])))
    assert rows["lowest opening"].actual == approx(
        (11 - 5.325506) * math.cos(math.radians(case.heel)) - 8 * math.sin(math.radians(case.heel)), abs=1e-6
    )


@pytest.mark.parametrize("angle", [19.9, 20.1])
def test_twenty_degrees_of_range(angle):
    vent = (50, 9, 6.172840 + 9 * math.tan(math.radians(angle)))
    case, rows = judged([room((40, 60))], openings={"vent": vent})
    assert (case.side, case.range, rows["range"].passed) == ("port", approx(angle, abs=1e-4), angle > 20)
    assert judged([room((40, 60))], weathertight={"door": vent})[0].passed


@pytest.mark.parametrize(("height", "passed"), [(6.16, False), (6.18, True)])
def test_a_weathertight_opening_must_be_dry_at_rest(height, passed):
    hold = room((40, 60), name="hold")
    assert judged([hold], rule="load-lines-a", weathertight={"door": (10, 0, height)})[0].passed is passed
    assert judged([hold], weathertight={"door": (10, 0, height)}, into={"door": "hold"})[0].passed


@pytest.mark.parametrize(
    ("kg", "edge", "limit", "passed"),
    [(7.7, 10, 17, True), (7.8, 10, 17, False), (7.5, 7, 15, True), (7.7, 7, 15, False)],
)
def test_the_load_lines_limit_of_heel(kg, edge, limit, passed):
    deck = {"deck_edge": [(50, -10, edge), (50, 10, edge)]}
    row = judged([room((40, 60), (-10, -5))], kg, "load-lines-a", arrangement=deck)[1]["heel"]
    assert (row.required, row.passed) == (limit, passed) and abs(row.actual - limit) < 1.5


def test_the_load_lines_take_their_own_permeability():
    for purpose, share in (("stores", 0.95), ("machinery", 0.85)):
        assert judged([room((40, 60), purpose=purpose)], rule="load-lines-a")[0].draft == approx(
            500 / (100 - 20 * share)
        )
    assert judged([room((40, 60), purpose="dry cargo")], rule="hsc-monohull")[0].draft == approx(500 / 88)


def test_shallow_water_on_the_way_can_be_worse_than_the_end():
    """A full double bottom is stiff, but half full it has a free surface of the ship's whole breadth."""
    case, rows = judged([room((10, 90), z=(0, 2))], kg=8, weathertight={"door": (50, 10, 7.2)})
    assert rows["lowest opening"].passed and rows["heel"].actual == 0 and case.gm > 1
    assert case.passed is False and rows["lowest opening while flooding"].actual < 0


@pytest.mark.parametrize(("speed", "passed"), [(26, True), (600, False)])
def test_hsc_multihull_criteria(speed, passed):
    ship = twin(
        9, arrangement={"wind_speed": speed}, cases={"hole": ["zone 3 tier 2 port"]}, rule="hsc", generate=False
    )
    (case,) = ship.damage().cases
    rows = {row.name: row for row in case.criteria}
    lever = 120 * (speed / 26) ** 2 * 30 * 2.5 * (1.25 + 0.75) / (9800 * 270 * 1.025)
    assert rows["residual area A2"].passed is passed
    if passed:
        start = rows["heel in the wind"].actual
        curve = hk.gz_curve(
            ship.hull,
            condition=ship.condition(),
            flooded=ship.flooded("hole"),
            heel=-np.linspace(start, start + 15, 601),
        )
        assert -curve.gz[0] == approx(lever, abs=1e-6)
        assert rows["residual area A2"].actual == approx(
            np.trapezoid(-curve.gz - lever, np.radians(-curve.heel)), abs=1e-4
        )
        assert math.cos(math.radians(rows["inclination"].actual)) == approx(
            np.cos(np.radians([case.heel, case.trim])).prod()
        )


@pytest.mark.parametrize(("passengers", "passed"), [(13000, True), (13300, False)])
def test_hsc_monohull_must_stand_her_passengers(passengers, passed):
    crowd = {"wind_speed": 26, "passengers": passengers, "crowding_offset": 8.7}
    case, rows = judged([room((40, 60))], rule="hsc-monohull", arrangement=crowd)
    assert rows["largest GZ"].required == approx(0.075 * passengers * 8.7 / 10250 + 0.04)
    assert (rows["inclination"].required, case.passed) == (10, passed)


def test_hsc_says_what_it_lacks():
    case, rows = judged([room((40, 60))], rule="hsc-monohull", openings={"vent": (50, 0, 12)})
    assert (case.passed, rows["lowest opening"].missing, rows["largest GZ"].missing) == (
        None,
        "wave_height_m",
        "wind_speed_m_s",
    )
    for waves, passed in ((11.6, True), (11.7, False)):
        rows = judged([room((40, 60))], rule="hsc-monohull", openings={"vent": (50, 0, 12)}, wave_height=waves)[1]
        assert rows["lowest opening"].passed is passed


def test_a_lolling_ship_is_judged_to_her_worse_side():
    case, _ = judged([room((40, 60))], kg=8.6, openings={"vent": (50, 9, 9.5)})
    assert (case.outcome, case.side) == ("lolls", "port") and case.heel < -5
    assert [judged([room(x)], kg=9.5)[0].outcome for x in ((40, 60), (10, 90))] == ["capsizes", "sinks"]


def test_a_short_compartment_floods_alone_for_b60_and_a_short_peak_for_all():
    ship = vessel(pontoon(120), load(12300, (60, 0, 7)), bulkheads=hk.Bulkheads(x=(8, 28, 30, 70, 112)))
    singles = [[zone] for zone in range(1, 7)]
    assert zones_of(generated(ship, "load-lines-b60")) == singles
    assert zones_of(generated(ship, "marpol")) == sorted([*singles, [2, 3], [3, 4]])
    assert [2, 3, 4] in zones_of(generated(ship, "load-lines-b100"))


def test_a_curve_that_was_cut_short_does_not_govern():
    case, rows = judged([room((45, 55), (-10, -7))])
    assert rows["range while flooding"].actual < case.range and "or more" in rows["range while flooding"].note
    assert "while flooding" not in case.governing.name or case.governing.unit == "m rad"


def test_a_generated_case_is_judged_alike_when_it_is_asked_for_by_name():
    hull = hk.catamaran(hk.box(length=30, beam=3, depth=4), spacing=11)
    plan = {"bulkheads": hk.Bulkheads(x=(10, 20), decks=(0.5,)), "rule": "hsc", "craft": "B"}
    ship = vessel(hull, load(270 * 1.025, (15, 0, 3)), **plan)
    raked = next(case for case in ship.damage().cases if case.kind == "full raking" and case.criteria)
    (alone,) = ship.damage(cases=[raked.name]).cases
    assert alone == raked and alone.criteria[0].required == 20


def test_a_list_is_no_loll():
    hull = hk.catamaran(hk.box(length=30, beam=3, depth=4), spacing=9, bridge_height=3.5)
    rest = hk.equilibrium(hull, mass=150e3, cog=(15, 0, 3), flooded=room((0, 30), (-9, 0), (0, 2), permeability=1))
    assert rest.heel > 5 and "lists" in rest.warnings[0]
