"""Each method against its worked example, its own table and its refusals."""

import math
from dataclasses import replace

import numpy as np
import published
import pytest
import tank
from helpers import small_wigley
from pytest import approx

import hullkit as hk
from hullkit.resistance import friction, harvald, molland

SHIP = hk.Particulars(
    lwl=232.5, lpp=230, wetted_length=240, beam=32.2, draft=10.8, volume=52030, wetted_area=9500, cm=0.985
)
LAUNCH = hk.Particulars(
    lwl=20,
    beam=4,
    draft=1.2,
    volume=1e5 * 0.45359237 / 1025.9,
    wetted_area=80,
    cp=0.69,
    half_entrance=18,
    transom_area=1.6,
)


def at(p, froude, method, **options):
    return hk.resistance_curve(p, speed=np.array(froude) * math.sqrt(9.81 * p.lwl), method=method, **options)


def test_hollenbachs_example_and_its_model():
    ship = hk.resistance_curve(SHIP, speed=24 * hk.KNOT, method="hollenbach", overrides={"propeller_diameter": 7.9})
    assert ship.components["residuary"] / 1000 == approx(661.3, rel=1e-3)
    sizes = {name: getattr(SHIP, name) / 40 for name in ("lwl", "lpp", "wetted_length", "beam", "draft")}
    model = replace(SHIP, **sizes, volume=52030 / 40**3, wetted_area=9500 / 40**2, propeller_diameter=7.9 / 40)
    small = hk.resistance_curve(model, speed=ship.speed / 40**0.5, method="hollenbach", scale=40)
    assert small.components["residuary"] * 40**3 == approx(ship.components["residuary"])
    assert "correlation" not in small.components
    short = hk.resistance_curve(replace(model, scale=1), speed=1, method="hollenbach").components
    assert short["correlation"] == approx(1025 / 2 * model.wetted_area * (0.35 - 0.002 * 5.75) / 1000)


def test_kristensens_bulk_carrier():
    volume = 0.81 * 0.99 * 32.25 * 12.48
    lwl = (5.2**3 * volume) ** 0.5
    p = hk.Particulars(lwl=lwl, beam=32.25, draft=12.48, volume=lwl * volume, cm=0.99, wetted_area=1e4, bulb_area=40)
    result = at(p, [0.1199268], "guldhammer-harvald")
    assert 1000 * result.components["residuary"] / (1025 / 2 * result.speed**2 * 1e4) == approx(0.4176568, rel=1e-6)
    assert [1000 * harvald.correlation_allowance(tonnes) for tonnes in (1e3, 1e4, 1e5, 1e6)] == approx(
        [0.6, 0.4, 0, -0.1]
    )


def test_keuning_and_katgerts_example():
    p = hk.Particulars(
        lwl=10.02,
        beam=3.17,
        draft=0.57,
        volume=7.63,
        cm=0.75,
        cp=0.56,
        cwp=22 / (10.02 * 3.17),
        lcb_pct_fwd=-3.5,
        lcf_pct_fwd=-5,
        wetted_area=25,
    )
    result = hk.resistance_curve(p, speed=3.47, method="keuning-katgert")
    assert result.components["residuary"] == approx(521.8, rel=2e-3)
    assert result.components["friction"] == approx(
        1025 / 2 * 3.47**2 * 25 * friction.ittc57(0.7 * 3.47 * 10.02 / 1.1883e-6)
    )
    assert "lcf_pct_fwd" in hk.resistance_curve(replace(p, lcf_pct_fwd=None), speed=3).warnings[0]


def test_the_southampton_series_gives_its_runs_back():
    assert 1000 * molland.residuary_coefficients(8, 0.3, np.array([0.5]))[1] == approx(5.96, abs=0.01)
    for spacing, expected in ((None, [3.809, 9.039, 3.579]), (0.3, [4.751, 14.238, 3.936])):
        p = tank.southampton_hull("3b", spacing)
        result = at(p, [0.3, 0.5, 1], "molland")
        cr = (result.total - result.components["friction"]) / (1025 / 2 * result.speed**2 * p.hulls * p.wetted_area)
        assert 1000 * cr == approx(expected)
    far, alone = (at(tank.southampton_hull("4b", spacing), [0.5], "molland").total for spacing in (20, None))
    assert far == approx(2 * alone, rel=1e-3)


def test_mercier_and_savitskys_craft_has_only_its_friction_line_changed():
    x, z, u, w = LAUNCH.volume ** (1 / 3) / 20, LAUNCH.volume / 64, 6, 1.6 * 20 * 0.69 / LAUNCH.volume
    expected = 0.03163 - 0.10543 * w - 0.2054 * x * z + 0.06007 * x * u + 0.5823 * x * w - 0.00372 * z * u
    expected += 0.04794 * z * w + 0.08317 * w**2 - 0.70895 * x * w**2 + 1.19737 * z * x**2
    v, water = 1.5 * math.sqrt(9.81 * 20 * x), hk.Water(density=1025.9)
    result = hk.resistance_curve(LAUNCH, speed=v, method="mercier-savitsky", water=water)
    own_friction = 1025.9 / 2 * v**2 * 80 * friction.schoenherr(v * 20 / 1.1883e-6)
    assert result.components["residuary"] + own_friction == approx(expected * 1e5 * 0.45359237 * 9.81)


@pytest.mark.parametrize(
    ("p", "froude", "method", "word"),
    [
        (SHIP, 0.45, "hollenbach", "above Fn 0.37"),
        (replace(SHIP, volume=30000), 0.2, "hollenbach", "CB 0.375"),
        (SHIP, 0.34, "guldhammer-harvald", "30.63 kn"),
        (replace(SHIP, cp=0.92), 0.2, "guldhammer-harvald", "CP 0.920"),
        (published.HOLTROP_1982, 0.2, "keuning-katgert", "no yacht"),
        (tank.yacht("sysser1"), 0.9, "keuning-katgert", "above Fn 0.80"),
        (published.jelsa_ship("M-943"), 0.3, "molland", "6.3 to 9.5"),
        (replace(SHIP, hulls=2), 0.3, "molland", "spacing"),
        (replace(SHIP, hulls=2), 0.2, "hollenbach", "monohulls"),
        (LAUNCH, 0.3, "mercier-savitsky", "1 to 2"),
        (LAUNCH, 0.9, "mercier-savitsky", "11.45 to 22.89 kn"),
    ],
)
def test_refused_where_it_blows_up(p, froude, method, word):
    with pytest.raises(hk.HullkitError, match=word):
        at(p, [froude], method)


def test_a_named_method_knows_its_range_at_each_speed():
    result = at(published.HOLTROP_1982, [0, 0.3, 0.6], "holtrop-1982")
    assert result.in_range.tolist() == [True, True, False]
    assert result.warnings == ("Fn = 0.6 is outside the range of Holtrop 1982 (0 to 0.5); treat the result as rough",)
    assert result.low == approx(result.high)


def test_michells_form_factor_and_its_warning():
    assert hk.resistance_curve(small_wigley(), speed=8, method="michell").form_factor == approx(1.10, abs=0.015)
    pair = hk.catamaran(hk.demihull(length=12, beam=1.3, depth=1.9, rocker=0.3, draft=0.6, resolution=20), spacing=3.8)
    slow, fast = (hk.resistance_curve(pair, speed=speed, method="michell") for speed in (3, 6))
    assert fast.form_factor == approx(3.03 * (12 / fast.particulars.volume ** (1 / 3)) ** -0.4)
    assert ["runs low" in " ".join(result.warnings) for result in (slow, fast)] == [False, True]
