import math
from dataclasses import replace

import numpy as np
import pytest
from helpers import lopsided, saved
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx

import hullkit as hk

BOX = hk.box(length=20, beam=6, depth=3)
HEELS = np.array([-3.35740, -1.30524, 0.76372, 2.82281, 4.84640])  # of 184.5 t, with KG 2 m and 0.01 m to starboard
TEST = {
    "drafts": [(0, 1.5), (20, 1.5)],
    "moments": [-10e3, -5e3, 0, 5e3, 10e3],
    "heels": HEELS - HEELS[2],
    "initial_heel": HEELS[2],
}


def test_a_box_by_both_methods():
    result = hk.incline(BOX, **TEST)
    assert (result.mass, *result.cog, result.gm) == approx((184500, 10, -0.01, 2, 0.75), abs=1e-5)
    assert result.classical_kg == approx(1.9951, abs=1e-4)
    assert result.kg_error < 1e-5
    assert result.lightship.cog == result.cog


def test_weights_are_taken_off_and_put_on():
    off, on = hk.Weight(name="off", mass=4500, cog=(8, 0, 4)), hk.Weight(name="on", mass=20e3, cog=(5, 1, 1))
    result = hk.incline(BOX, **TEST, remove=[off], add=[on])
    assert (result.mass, *result.cog) == approx((200e3, 1909 / 200, 18.155 / 200, 371 / 200), abs=1e-5)
    assert result.classical_kg == approx((184.5 * 1.9951 + 2) / 200, abs=1e-4)
    assert result.warnings == ()


@settings(max_examples=6, phases=[Phase.generate])
@given(st.floats(4.4, 5.4), st.floats(0.05, 0.2), st.floats(0.8, 1.2), st.floats(0.2, 0.8))
def test_a_chined_hull_with_trim_list_and_a_slack_tank(x, y, z, fill):
    hull = lopsided()
    fuel = hk.Tank.from_box(hull, [3, 5, -0.8, 0.8, 0.4, 1], name="fuel", density=850).filled(fraction=fill)

    def rest(moment):
        boat = hk.Weight(name="boat", mass=9000, cog=(x, y - moment / 9000, z))
        return hk.equilibrium(hull, condition=hk.Condition(weights=[boat], liquids=[fuel]))

    start, moments = rest(0), [400, 800, -400, -800]
    drop = math.tan(math.radians(start.heel))
    marks = [
        (end, hull.centreline + side, draft - side * drop)
        for end, draft in zip(hull.ends, (start.draft_aft, start.draft_fwd), strict=True)
        for side in (-1, 1)
    ]
    swings = [
        [length * math.tan(math.radians(rest(moment).heel - start.heel)) for length in (2, 3)] for moment in moments
    ]
    declared = replace(fuel, tank=replace(fuel.tank, holds="fuel"))
    result = hk.incline(hull, drafts=marks, moments=moments, deflections=swings, pendulums=[2, 3], liquids=[declared])
    assert (result.mass, *result.cog) == approx((9000, x, y, z), abs=1e-5)


def test_sag_deepens_the_ship():
    result = hk.incline(BOX, **TEST | {"drafts": [(0, 1.48), (10, 1.51), (20, 1.5)]})
    assert result.mass == approx(123e3 * (1.48 + 6 * 1.51 + 1.5) / 8)


def test_the_standard_error_is_the_scatter_of_repeated_tests():
    noise = np.random.default_rng(1).normal(0, 0.03, (30, 8))
    moments, heels = (np.tile(np.delete(TEST[key], 2), 2) for key in ("moments", "heels"))
    results = [hk.incline(BOX, **TEST | {"moments": moments, "heels": heels + each}) for each in noise]
    assert np.mean([result.kg_error for result in results]) == approx(np.std([r.kg for r in results]), rel=0.3)


@pytest.mark.parametrize(
    ("changes", "says"),
    [
        ({"heels": -TEST["heels"]}, "heels against the moments"),
        ({"heels": [1, 2]}, "a heel for each moment"),
        ({"heels": None}, "give either heels"),
        ({"moments": [0] * 5}, "no moment"),
        ({"drafts": [(0, 1500), (20, 1500)]}, "is not on the hull"),
        ({"drafts": [(9, 1.5), (10, 1.5)]}, "do not give the trim"),
        ({"remove": [hk.Weight(name="all", mass=200e3, cog=(10, 0, 1))]}, "the lightship"),
    ],
)
def test_bad_readings_are_refused(changes, says):
    with pytest.raises(hk.HullkitError, match=says):
        hk.incline(BOX, **TEST | changes)


@pytest.mark.parametrize(
    ("changes", "says"),
    [
        ({}, "still includes the test weights"),
        ({"heels": TEST["heels"] + [0, 0.5, 0, 0, 0]}, "off the fit"),
        ({"heels": TEST["heels"] / 10}, "cannot be right"),
        ({"drafts": [(0, 1.5), (10, 1.3), (20, 1.5)]}, "0.200 m of hog"),
    ],
)
def test_doubtful_readings_are_named(changes, says):
    assert says in " ".join(hk.incline(BOX, **TEST | changes).warnings)


def test_the_command(tmp_path, run):
    swings = 2000 * np.tan(np.radians(TEST["heels"]))
    text = f"""format = 1
hull = {{ form = "box", length_m = 20, beam_m = 6, depth_m = 3 }}
water = {{ density_kg_m3 = 1000 }}
[inclining]
density_kg_m3 = 1025
drafts_m = [[0, 1.5], [20, 1.5]]
initial_heel_deg = {HEELS[2]}
pendulums_m = [2]
readings = [
  {{ mass_t = 1, distance_m = 5, deflections_mm = [{swings[3]}] }},
  {{ mass_t = 2, distance_m = 2.5, deflections_mm = [{swings[4]}] }},
  {{ moment_tm = -10, deflections_mm = [{swings[0]}] }},
]
"""
    saved(tmp_path, "test.toml", text)
    status, answer, _ = run("incline test.toml --json --plot test.png")
    assert (status, answer["summary"]["mass_t"], answer["summary"]["kg_m"]) == approx((0, 184.5, 2), abs=1e-5)
    assert [row["moment_tm"] for row in answer["rows"]] == [0, 5, 10, -10]
    assert (tmp_path / "test.png").exists()
    saved(tmp_path, "test.toml", text.replace("[2]", "[2, 3]"))
    assert "inclining: reading 1: give deflections_mm" in run("incline test.toml")[2]
    assert "add an [inclining] table" in run("incline planing-boat")[2]


@pytest.mark.parametrize(("kg", "doubted"), [(2.0, False), (1.9, True)])
def test_a_lightship_that_the_test_contradicts_is_doubted(tmp_path, run, kg, doubted):
    readings = ", ".join(
        f"{{ moment_tm = {moment / 1000}, heel_deg = {heel} }}"
        for moment, heel in zip(TEST["moments"], TEST["heels"], strict=True)
    )
    text = f"""format = 1
hull = {{ form = "box", length_m = 20, beam_m = 6, depth_m = 3 }}
weight = [{{ name = "lightship", mass_t = 184.5, cog_m = [10, 0, {kg}] }}]
inclining = {{ drafts_m = [[0, 1.5], [20, 1.5]], initial_heel_deg = {HEELS[2]}, readings = [{readings}] }}
"""
    saved(tmp_path, "test.toml", text)
    for command in ("check", "incline"):
        warnings = " ".join(run(f"{command} test.toml --json")[1]["warnings"])
        assert (f"z {kg:.3f} m; correct the weights" in warnings) is doubted
