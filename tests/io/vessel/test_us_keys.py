import pytest
from helpers import BARGE, saved
from pytest import approx

import hullkit as hk
from hullkit.io.vessel.keys import respelled
from hullkit.units import US, us_spellings

FT, LT = 0.3048, 1016.0469088
IN_FEET = """format = 1
[water]
temperature_f = 59
[hull]
form = "box"
length_ft = 100
beam_ft = 30
depth_ft = 10
draft_ft = 5
[[hull.part]]
name = "house"
box_ft = [10, 20, -5, 5, 10, 18]
[[hull.transform]]
kind = "scale"
length_ft = 200
[[tank]]
name = "water"
box_ft = [90, 110, -5, 5, 0, 10]
density_lb_ft3 = 62.4
[[condition]]
name = "by sounding"
weights = [{ name = "ship", mass_lt = 700, cog_ft = [100, 0, 6], free_surface_moment_ft_lt = 10 }]
fill = { water = { sounding_ft = 5 } }
[[condition]]
name = "by mass"
weights = [{ name = "ship", mass_t = 700, cog_m = [30, 0, 2] }]
fill = { water = { mass_lb = 22400 } }
[stability]
wind_pressure_psf = 10
bilge_keel_area_ft2 = 100
[propulsion]
overall_efficiency = 0.5
engines_hp = { small = 1000 }
"""


def test_a_file_in_feet(tmp_path):
    vessel = hk.load_vessel(saved(tmp_path, "b.toml", IN_FEET))
    assert vessel.water == hk.Water.at(15)
    assert vessel.hull.volume == approx((200 * 30 * 10 + 20 * 10 * 8) * FT**3)
    assert vessel.hull.design_draft == approx(5 * FT)
    first, second = vessel.conditions
    assert first.liquids[0].mass == approx(1000 * 62.4 / 2240 * LT)
    ship = first.weights[0]
    assert (ship.mass, *ship.cog, ship.free_surface_moment) == approx((700 * LT, 100 * FT, 0, 6 * FT, 10 * FT * LT))
    assert second.mass == approx(700_000 + 10 * LT)
    assert (vessel.arrangement.wind_pressure, vessel.arrangement.bilge_keel_area) == approx((478.8026, 9.290304))
    assert vessel.propulsion.engines["small"] == approx(745_699.87)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("beam_m = 20", "beam_m = 20\nbeam_ft = 65", "hull: 'beam_m' and 'beam_ft' are the same key"),
        (
            "mass_t = 19475",
            "mass_lb = 1, mass_lt = 1",
            "condition 'half': weights 'lightship': 'mass_lb' and 'mass_lt'",
        ),
        ("beam_m = 20", "beam_ft = -65", "beam_ft is '-65'; input should be greater than 0"),
        ("beam_m = 20", 'beam_ft = "65"', "beam_ft is '65'; input should be a valid number"),
        ("beam_m = 20", "beam_ft = true", "beam_ft is 'True'"),
        ("beam_m = 20", "baem_ft = 65", "did you mean 'beam_ft'"),
        ("beam_m = 20", "beam_in = 780", "convert the value for 'beam_ft'"),
        ("cog_m = [50, 0, 6]", 'cog_ft = [160, "a", 6]', "cog_ft number 2 is 'a'"),
    ],
)
def test_errors_name_the_key_as_it_was_typed(tmp_path, old, new, message):
    with pytest.raises(hk.HullkitError, match=message):
        hk.load_vessel(saved(tmp_path, "b.toml", BARGE.replace(old, new)))


@pytest.mark.parametrize(
    ("key", "other", "in_metric"),
    [  # NIST Special Publication 811, appendix B
        ("a_m3", "a_ft3", 2.831685e-2),
        ("a_m4", "a_ft4", 8.630975e-3),
        ("a_cm3", "a_in3", 16.38706),
        ("a_t", "a_lt", 1.016047),
        ("a_kg_m3", "a_lb_ft3", 16.01846),
        ("a_kg_m2", "a_lb_ft2", 4.882428),
        ("a_kN", "a_lbf", 4.448222e-3),
        ("a_kNm", "a_ft_lbf", 1.355818e-3),
        ("a_kPa", "a_psi", 6.894757),
        ("a_MPa", "a_ksi", 6.894757),
        ("a_m2_s", "a_ft2_s", 9.290304e-2),
    ],
)
def test_factors(key, other, in_metric):
    assert us_spellings(key)[other] == approx(in_metric, rel=1e-6)


@pytest.mark.parametrize(
    ("key", "value", "given", "there"),
    [
        ("beam_ft", 10, "beam_m", 3.048),
        ("beam_m", 3.048, "beam_ft", 10),
        ("mass_lb", 2240, "mass_lt", 1),
        ("temperature_f", 50, "temperature_c", 10),
        ("temperature_c", 10, "temperature_f", 50),
    ],
)
def test_a_key_is_found_in_its_other_spelling(key, value, given, there):
    found, factor, shift = respelled(key, ["name", "depth_m", given])
    assert (found, factor * (value + shift)) == (given, approx(there))


@pytest.mark.parametrize(
    ("metric", "us"),
    [
        ("lever 0.3048 m; windage 92.903 m2, arm 3.048 m", "lever 1 ft; windage 1000 ft2, arm 10 ft"),
        ("roll 20.1 deg; a 0.055, b 0.09 m rad", "roll 20.1 deg; a 10.3, b 16.9 ft deg"),
        ("from -3.048 to 6.096 m", "from -10 to 20 ft"),
        ("at (3.048, 0, 6.096) m", "at (10, 0, 20) ft"),
        ("the ship's '20 t crane' has 1016.05 t m", "the ship's '20 t crane' has 3280.85 ft LT"),
        ("5 masts, 2 tanks, 3.048 m/s, B4 m", "5 masts, 2 tanks, 10 ft/s, B4 m"),
    ],
)
def test_figures_in_a_text(metric, us):
    assert US.text(metric) == us
