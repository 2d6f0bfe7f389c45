"""The girder's section, its limits, and the IACS allowance."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import saved
from pytest import approx

import hullkit as hk
from hullkit.report.page import Page
from hullkit.report.topics.strength import TOPIC
from hullkit.strength.iacs import RuleShip, material_factor
from hullkit.strength.section import sections

BOX = replace(hk.box(length=100, beam=20, depth=10), design_draft=5)
PLATES = hk.Structure(plates={"bottom": 0.02, "side": 0.01, "deck": 0.01})
S1 = """format = 1
[hull]
form = "box"
length_m = 100
beam_m = 20
depth_m = 10
draft_m = 5
[[weight]]
name = "hull"
mass_t = 2000
cog_m = [50, 0, 5]
spread = "hull"
[[weight]]
name = "cargo"
mass_t = 4000
cog_m = [50, 0, 8]
extent_m = [25, 75]
[strength]
"""


@pytest.fixture
def s1(run, tmp_path):
    def strength(keys, options=""):
        saved(tmp_path, "s1.toml", S1 + keys)
        return run(f"strength s1.toml --json {options}")

    return strength


def test_the_section_of_a_box():
    found = sections(BOX, PLATES, 5, hk.Water())
    area, axis = 0.4 + 0.2 + 0.2, (0.2 * 5 + 0.2 * 10) / 0.8
    inertia = 0.2 * 100 / 3 + 0.2 * 100 - area * axis**2
    first = 0.2 * (10 - axis) + 0.02 * (10 - axis) ** 2 / 2
    exact = (area, axis, inertia, inertia / (10 - axis), inertia / axis, inertia * 0.02 / first)
    assert approx(np.tile(exact, (len(found.x), 1)), rel=5e-4) == np.array(found[1:]).T


def test_longitudinals_and_the_keel_count_where_they_stand():
    built = replace(PLATES, stiffeners={"deck": "FB 400x20"}, spacing={"deck": 0.8}, keel="T 500x20+200x20")
    found = sections(BOX, built, 5, hk.Water())
    strips = [(0.2, 10 - 0.205), (0.014, (0.01 * 0.25 + 0.004 * 0.51) / 0.014)]
    area, first = 0.8 + 0.214, 3 + sum(a * z for a, z in strips)
    inertia = 20 / 3 + 20 + sum(a * z * z for a, z in strips) - first**2 / area
    assert (found.area[9], found.neutral_axis[9], found.inertia[9]) == approx((area, first / area, inertia), rel=5e-4)


def test_a_curved_section_against_its_girth():
    hull = hk.wigley(length=100, beam=10, draft=6.25, depth=10, resolution=60)
    found = sections(hull, hk.Structure(plates=dict.fromkeys(("bottom", "side", "deck"), 0.01)), None, hk.Water())
    z = np.linspace(0, 10, 4001)
    ds, z = np.hypot(np.diff(z), np.diff(5 * (1 - np.minimum(z / 6.25 - 1, 0) ** 2))), (z[1:] + z[:-1]) / 2
    area, first, second = (0.02 * ds @ z**power + 0.1 * 10**power for power in range(3))
    assert np.interp(50, found.x, found.inertia) == approx(second - first**2 / area, rel=3e-3)


def test_stresses_from_the_structure(s1):
    plates = "allowable_stress_MPa = 90\n[structure]\nin_weights = false\nplates_mm = {bottom=20, side=10, deck=10}"
    status, out, _ = s1(plates, "--x 0,50")
    inertia = 20 / 3 + 20 - 0.8 * 3.75**2
    end, middle = out["rows"]
    assert (middle["deck_stress_MPa"], middle["keel_stress_MPa"]) == approx(
        (-245.25 * 6.25 / inertia, 245.25 * 3.75 / inertia), rel=5e-4
    )
    assert (status, end["deck_stress_MPa"], out["summary"]["passed"]) == (1, None, False)
    assert (out["summary"]["max_stress_x_m"], out["summary"]["neutral_axis_m"]) == approx((50, 3.75), rel=5e-4)


def test_the_worst_place_is_found_between_the_stations(s1):
    status, out, _ = s1("x_m = [0, 100]\nsagging_kNm = [-400000, -200000]\nshear_kN = 10000", "--x 0 --criteria")
    x = np.linspace(25, 75, 50001)
    used = (245250 - 196.2 * (x - 50) ** 2) / (400000 - 2000 * x)
    sagging, shear = out["rows"]
    assert (status, shear["actual"], shear["required"]) == (0, approx(9810), 10000)
    assert sagging["actual"] / sagging["required"] == approx(used.max(), rel=1e-7)
    assert sagging["note"].startswith(f"at x {x[used.argmax()]:.1f}")


def test_a_narrow_dip_in_a_limit_is_not_missed(s1):
    status, out, _ = s1("x_m = [30.1, 30.2, 30.3]\nshear_kN = [2e4, 5e3, 2e4]", "--criteria")
    assert (status, out["rows"][0]["actual"]) == (1, approx(392.4 * 19.8))


def test_a_structure_that_gives_no_section_leaves_the_curves(s1):
    status, out, _ = s1("[structure]\nin_weights = false\nplates_mm = {bottom=20}", "--x 50")
    assert (status, out["rows"][0]["moment_kNm"]) == (0, approx(-245250))
    assert "gives no section: the structure lacks a plate thickness" in out["warnings"][0]


def test_limits_on_a_wave_are_their_own(s1, run):
    status, out, _ = s1("sagging_kNm = 300000", "--wave-height 4 --crest 0 --x 50")
    assert (status, out["rows"][0]["wave_moment_kNm"]) == (0, approx(-203762.0))
    assert "[strength.wave]" in out["warnings"][0]
    assert out["summary"]["note"] == "only still water is judged"
    status, out, _ = s1("sagging_kNm = 300000\nwave.sagging_kNm = 400000", "--wave-height 4 --crest 0")
    used = [out["summary"][f"{where}_sagging_used_pct"] for where in ("still_water", "on_wave")]
    assert (status, used, out["warnings"]) == (1, approx([245250 / 3000, (245250 + 203762) / 4000]), [])
    status, out, _ = run("envelope s1.toml --wave-height 4 --crest 50,0,25 --heel 0 --by x --x 50 --json")
    assert (status, out["summary"]["on_wave_sagging_used_pct"]) == (1, approx(used[1]))
    assert out["rows"][0]["max_moment_kNm"] == approx(203762 - 245250, rel=1e-5)


def test_the_rules_figures():
    ship = RuleShip(length=200, beam=32, cb=0.8)
    assert (ship.c, ship.least_modulus, ship.least_inertia) == approx((9.75, 18.72, 112.32))
    assert (ship.wave_hogging, ship.wave_sagging) == approx((1896960e3, 2059200e3))
    positive, negative = np.array(ship.wave_shear(np.array([0, 50, 100, 160]))) / 28080e3
    assert (*positive, *negative) == approx((0, 0.92 * 0.92121, 0.7, 1, 0, 0.92, 0.7, 0.92121), rel=1e-5)
    assert RuleShip(length=320, beam=58, cb=0.8095).least_modulus == approx(96.376, rel=1e-5)
    assert [replace(ship, length=length).c for length in (89.999, 90, 500)] == approx([7.705, 7.705, 9.75], abs=3e-3)
    assert [material_factor(1e6 * stress) for stress in (235, 300, 315, 355, 390)] == [1, 1, 0.78, 0.72, 0.68]


def test_the_allowance_at_the_least_modulus(s1):
    status, out, _ = s1("rule_length_m = 100", "--rules iacs --criteria")
    hogging, sagging, shear = out["rows"]
    size = (10.75 - 2**1.5) * 100**2 * 20
    assert (hogging["required"], sagging["required"]) == approx((size * (0.1225 - 0.015), 0.065 * size * 1.7))
    assert (status, hogging["passed"], sagging["passed"], shear["passed"]) == (1, True, False, None)


def test_the_allowance_for_a_given_modulus_and_steel(s1):
    keys = "rules = 'iacs'\ndeck_modulus_m3 = 2.5\nkeel_modulus_m3 = 3\nyield_stress_MPa = 355\nshear_kN = 1e4"
    status, out, _ = s1(keys, "--criteria")
    rows, c = {row["name"]: row for row in out["rows"]}, 10.75 - 2.03**1.5
    size = c * 97**2 * 20 * (100 / 97 + 0.7)
    assert rows["still-water sagging"]["required"] == approx(175e3 / 0.72 * 2.5 - 0.11 * size)
    assert rows["section modulus"]["required"] == approx(0.72e-6 * size)
    assert (status, out["summary"]["passed"]) == (0, True)
    assert "unverified: the rule length and k" in rows["still-water sagging"]["note"]
    assert "L/B = 4.85 is outside" in out["warnings"][0]


def test_a_section_that_the_wave_alone_overloads_fails(s1):
    status, out, _ = s1("rules = 'iacs'\ndeck_modulus_m3 = 1")
    assert (status, out["summary"]["still_water_hogging_used_pct"]) == (1, None)
    assert "still-water hogging fails" in out["summary"]["note"]


def test_one_modulus_does_not_vouch_for_the_other(s1):
    status, out, _ = s1("rules = 'iacs'\nkeel_modulus_m3 = 5\nallowable_stress_MPa = 100", "--criteria")
    rows = {row["name"]: row for row in out["rows"]}
    assert rows["still-water sagging"]["required"] == s1("rules = 'iacs'", "--criteria")[1]["rows"][1]["required"]
    assert (status, rows["section modulus"]["passed"], rows["still-water deck stress"]["passed"]) == (1, None, None)
    assert "there is no deck_modulus_m3" in out["warnings"][0]
    out = s1("keel_modulus_m3 = 5\n[structure]\nin_weights = false\nplates_mm = {bottom=20, side=10, deck=10}")[1]
    assert out["summary"]["deck_modulus_m3"] == approx((20 / 3 + 20 - 0.8 * 3.75**2) / 6.25, rel=5e-4)


@pytest.mark.parametrize(
    ("keys", "doubt"),
    [
        ("x_m = [0.1, 0.5, 0.9]\nsagging_kNm = [1e5, 2e5, 3e5]", "run only from 0.1 to 0.9 m"),
        ("rules = 'iacs'\nyield_stress_MPa = 36", "as low as 36 MPa"),
    ],
)
def test_slips_of_a_unit_are_doubted(s1, keys, doubt):
    assert any(doubt in warning for warning in s1(keys)[1]["warnings"])


def test_the_rules_shear_stress_from_the_structure(s1):
    plates = "[structure]\nin_weights = false\nplates_mm = {bottom=20, side=10, deck=10}"
    rows = {row["name"]: row for row in s1(f"rules = 'iacs'\nrule_length_m = 100\n{plates}", "--criteria")[1]["rows"]}
    force, inertia = 9810 + 0.3 * (10.75 - 2**1.5) * 100 * 20 * 1.7, 20 / 3 + 20 - 0.8 * 3.75**2
    stress = force / 1000 * (0.2 * 6.25 + 0.01 * 6.25**2) / (inertia * 0.02)
    assert (rows["rule shear stress"]["actual"], rows["section inertia"]["actual"]) == approx(
        (stress, inertia), rel=5e-4
    )


def test_us_units(s1):
    status, out, _ = s1("sagging_ft_lbf = [2e8, 2e8]\nx_ft = [0, 300]", f"--us --x {50 / 0.3048}")
    (row,), foot_pound = out["rows"], 0.3048 * 4.4482216152605
    assert (status, row["moment_ft_lbf"], row["sagging_limit_ft_lbf"]) == approx((0, -245250e3 / foot_pound, -2e8))
    assert row["weight_lt_per_ft"] == approx(100 * 0.3048 / 1.0160469)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("hogging_kNm = [1, 2]", "strength: the hogging limit has 2 values, and there is no x"),
        ("x_m = [9, 3]\nshear_kN = 5", "must rise"),
        ("wave.shear_kN = 0", "strength: wave: a shear limit of zero"),
        ("shear_kN = 'high'", "strength: shear_kN is 'high'"),
        ("shear_kN = [1, 'high']", "strength: shear_kN"),
        ("rules = 'iasc'", "did you mean 'iacs'"),
        ("rules = 'iacs'\nrule_length_m = 328", "strength: a rule length of 328 m does not fit"),
        ("neutral_axis_m = 4000", "outside the hull"),
        ("allowable_stress_MPa = 175e6", "check its unit"),
        ("deck_modulus_m3 = 2500000", "cm3"),
    ],
)
def test_bad_keys(s1, keys, message):
    status, _, err = s1(keys)
    assert status == 2
    assert message in err


def test_in_a_notebook(tmp_path):
    result = hk.load_vessel(saved(tmp_path, "s1.toml", S1 + "shear_kN = 1e4")).strength(wave=hk.Wave(height=2))
    assert "max_sagging -143369 kN m" in repr(result)
    assert "moment closure" in result._repr_html_()
    assert len(result.plot().axes) == 3


def test_the_report_judges_each_condition_and_never_passes_what_it_could_not_work_out(tmp_path):
    def page_of(text):
        return Page(hk.load_vessel(saved(tmp_path, "s1.toml", text + "shear_kN = 9000")), tmp_path)

    page = page_of(S1)
    peaks, *_ = TOPIC.section(page)
    assert peaks.rows[0]["max_sagging_kNm"] == approx(-245250)
    assert [(verdict.subject, verdict.passed) for verdict in page.verdicts] == [("Strength, design", False)]
    assert [path.name for path in page.files] == ["strength-design.csv"]
    page = page_of(S1.replace("[50, 0, 5]", "[20, 0, 5]"))
    with pytest.raises(hk.HullkitError, match="spread like the hull"):
        list(TOPIC.section(page))
    assert [verdict.passed for verdict in page.verdicts] == [None]
