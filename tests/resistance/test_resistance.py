import math
from dataclasses import replace

import numpy as np
import published
import pytest
from helpers import real_hull, saved, small_wigley, table
from pytest import approx

import hullkit as hk
from hullkit.geometry.booleans import cuboid, unite
from hullkit.geometry.hull import mesh_of
from hullkit.geometry.origin import bare_hull
from hullkit.resistance import friction, savitsky

KNOT, FOOT, POUND = hk.KNOT, 0.3048, 4.448222


def test_holtrop_1982_example():
    r = hk.resistance_curve(published.HOLTROP_1982, speed=25 * KNOT, method="holtrop-1982")
    parts = [r.components[name][0] / 1000 for name in ("friction", "appendages", "wave", "correlation")]
    assert [*parts, r.total[0] / 1000, r.effective_power[0] / 1000] == approx(
        [869.63, 8.83, 557.11, 221.98, 1793.26, 23063], rel=1e-3
    )
    assert (r.form_factor, r.wake[0], r.thrust_deduction[0], r.rotative_efficiency[0]) == approx(
        (1.156, 0.2584, 0.1747, 0.9931), rel=1e-3
    )


def test_holtrop_1984_example_and_its_speed_ranges():
    ship = hk.Particulars(
        lwl=50,
        beam=12,
        draft=3.2,
        draft_aft=3.3,
        draft_fwd=3.1,
        volume=900,
        lcb_pct_fwd=-4.5,
        cm=0.78,
        cwp=0.8,
        transom_area=10,
        half_entrance=25,
        appendage_area=50,
        appendage_factor=3,
        screws=2,
        propeller_diameter=3.231,
        pitch_ratio=1.136,
    )
    r = hk.resistance_curve(ship, speed=np.arange(25, 36, 2) * KNOT, method="holtrop")
    assert r.total / 1000 == approx([662, 715, 756, 807, 864, 925], abs=0.7)
    assert (r.wake[2], r.thrust_deduction[0], r.rotative_efficiency[0]) == approx((0.039, 0.054, 0.980), abs=5e-4)
    wave = hk.resistance_curve(
        ship, speed=np.array([0.39999, 0.4, 0.475, 0.55, 0.55001]) * math.sqrt(490.5), method="holtrop"
    ).components["wave"]
    assert wave[[0, 2, 4]] == approx([wave[1], (wave[1] + wave[3]) / 2, wave[3]], rel=2e-3)


def test_pensas_182_rows():
    rows = table("tests/data/jelsa_holtrop_by_speed.csv")
    assert len(rows) == 182
    for ship in table("tests/data/jelsa_holtrop_constants.csv"):
        own = [row for row in rows if row["model"] == ship["model"]]
        r = hk.resistance_curve(
            published.jelsa_ship(ship["model"]), speed=[row["speed_kn"] * KNOT for row in own], method="holtrop"
        )
        assert r.total / 1000 == approx([row["RT_kN"] for row in own], rel=0.003)
        assert r.wake == approx([row["w"] for row in own], abs=0.002)
        assert r.thrust_deduction == approx(ship["t"], abs=0.002)


def test_orca3d_steel_light():
    knots, errors = published.orca_errors("steel_light")
    assert np.abs(errors[np.isin(knots, (5, 8, 12, 15, 18))]).max() < 0.035
    assert knots[np.abs(errors).argmax()] == 10  # Orca3D blends Fn 0.4 to 0.55 in its own way


def test_jelsa_leaving_each_ship_out():
    holtrop, series = (
        np.abs(np.hstack(errors)[0]) for errors in zip(*map(published.jelsa_errors, published.JELSA), strict=True)
    )
    assert len(series) == 156
    assert series.mean() <= 0.085
    assert holtrop.mean() == approx(0.146, abs=0.003)


def test_jelsa_gives_its_own_ships_back_and_scales_by_froude():
    ship = replace(published.jelsa_ship("M-938"), appendage_area=0)
    r = hk.resistance_curve(ship, speed=np.array([12, 15, 17]) * KNOT, method="jelsa")
    assert r.total / 1000 == approx([684.3, 1075.1, 1427.4], rel=1e-4)
    assert (r.wake[1], r.thrust_deduction[1], r.rotative_efficiency[1], r.form_factor) == approx(
        (0.3305, 0.2105, 0.9946, 1.232), abs=1e-3
    )
    small = replace(ship, lwl=ship.lwl / 4, beam=ship.beam / 4, draft=ship.draft / 4, volume=ship.volume / 64)
    scaled = hk.resistance_curve(small, speed=r.speed / 2, method="jelsa")
    assert scaled.components["residuary"] == approx(r.components["residuary"] / 64)
    assert (scaled.components["friction"] > 1.25 * r.components["friction"] / 64).all()
    assert "speed" in hk.resistance_curve(small, speed=12 * KNOT, method="jelsa").warnings[0]


def test_form_factor_choices():
    assert hk.jelsa_form_factor(length_over_beam=3.56, beam_over_draft=6.11, ballast=True, exponent=6) == approx(1.477)
    for given, used in ((1.2, 1.2), ("jelsa", 1.833)):
        r = hk.resistance_curve(
            published.jelsa_ship("M-943"), speed=7, method="holtrop", overrides={"form_factor": given}
        )
        assert r.components["form"] / r.components["friction"] == approx(used - 1, abs=2e-3)


def test_savitsky_1964_example():
    water, b = hk.Water(density=1.94 * 515.379, viscosity=1e-5 * FOOT**2), 14 * FOOT
    boat = hk.Particulars(
        lwl=20,
        beam=b,
        draft=1,
        volume=60000 * POUND / 9.81 / water.density,
        chine_beam=b,
        deadrise=10,
        lcg=29 * FOOT,
        vcg=2 * FOOT,
        thrust_angle=4,
        thrust_offset=0.5 * FOOT,
        frontal_area=10,
    )
    r = hk.resistance_curve(boat, speed=67.5 * FOOT, method="savitsky", water=water)
    assert r.trim[0] == approx(2.3, abs=0.1)
    assert r.total[0] / POUND == approx(9095, rel=0.03)
    assert r.porpoising_trim[0] == approx(4.5, abs=0.15)
    options = hk.PlaningOptions(whisker_spray=True, air_drag=True, hump=1)
    more = hk.resistance_curve(boat, speed=67.5 * FOOT, method="savitsky", water=water, planing=options).components
    assert more["air"][0] == approx(0.5 * 1.225 * 0.7 * 10 * (67.5 * FOOT) ** 2)
    assert more["spray"][0] == approx(savitsky.whisker_spray(67.5 * FOOT, b, 10, r.trim[0], water))
    assert savitsky.whisker_spray(67.5 * FOOT, b, 10, 2.21, water) / POUND == approx(593, rel=0.005)
    assert savitsky.hump_factor(29 / 14, np.array([1, 1.5, 2, 3])) == approx([1.2768, 1.6628, 1.3592, 1.0482], abs=1e-4)
    assert any("porpoise" in w for w in hk.resistance_curve(replace(boat, lcg=3), speed=20, method="savitsky").warnings)


@pytest.mark.parametrize("model", published.NAPLES)
def test_naples_rows(model):
    runs, r = published.naples_runs(model, "savitsky")
    assert len(r.speed) == 11
    assert r.trim == approx(runs["savitsky_trim_deg"], rel=0.005)
    assert r.total == approx(runs["savitsky_RT_N"], rel=0.035)


@pytest.mark.parametrize(
    ("model", "speed", "trim", "drag"),
    [("C3", 2.5, 2.6798, 56.68), ("C3", 4, 3.0946, 77.49), ("C3", 6, 5.2527, 126.53), ("C4", 4.5, 3.3550, 67.92)],
)
def test_radojcic(model, speed, trim, drag):
    r = published.naples(model, "radojcic", speed)
    assert (r.trim[0], r.total[0]) == approx((trim, drag), rel=1e-3)


@pytest.mark.parametrize("speed", [2.4, 6.2])
def test_radojcic_refuses_other_speeds(speed):
    with pytest.raises(hk.HullkitError, match=r"1\.2 to 3\.0"):
        published.naples("C3", "radojcic", speed)


def test_michell_on_wigley():
    speed = np.array(list(published.WIGLEY)) * math.sqrt(981)
    wave = hk.resistance_curve(small_wigley(160), speed=speed, method="michell").components["wave"]
    assert 1000 * wave / (1025 / 2 * speed**2 * 1487.91) == approx(list(published.WIGLEY.values()), rel=0.005)


def test_michell_limits_of_spacing_and_between():
    thin, speed = (
        hk.wigley(length=100, beam=0.01, draft=6.25, resolution=60),
        np.array([0.3, 0.5, 0.8]) * math.sqrt(981),
    )
    one = hk.resistance_curve(thin, speed=speed, method="michell").components["wave"]

    def both(spacing):
        parts = hk.resistance_curve(hk.catamaran(thin, spacing=spacing), speed=speed, method="michell").components
        return (parts["wave"] + parts["interference"]) / one

    assert both(0.02) == approx(4, rel=0.002)
    assert both(3000) == approx(2, rel=0.005)
    lam = np.cosh(np.linspace(0, 4, 200001)[1:])
    k0 = 9.81 / speed[:, None] ** 2
    a, p = k0 * lam * 50, k0 * lam**2 * 6.25
    spectrum = (
        (np.sin(a) - a * np.cos(a)) / a**2 * (1 / p - 2 / p**3 + 2 * np.exp(-p) * (1 / p**2 + 1 / p**3)) * lam
    ) ** 2
    assert both(25) == approx(
        (spectrum * 4 * np.cos(k0 * lam * np.sqrt(lam**2 - 1) * 12.5) ** 2).sum(axis=1) / spectrum.sum(axis=1),
        rel=0.005,
    )


def prism(rake=0.0):
    hull = hk.loft(
        [
            hk.Section(x=x, points=[(0, 0), (1.5, 1.5 * math.tan(math.radians(20))), (1.6, 1.5)], chines=(1,))
            for x in (0, 10)
        ]
    )
    return hk.Hull(hull.vertices - np.outer(rake * hull.vertices[:, 2], [1, 0, 0]), hull.faces)


@pytest.mark.parametrize("rake", [0, 0.3])
def test_measured_prism(rake):
    p = hk.measure_particulars(prism(rake), draft=0.4, cog=(4, 0, 0.7))
    assert (p.transom_area, p.transom_depth) == approx((0.16 / math.tan(math.radians(20)), 0.4 / 3))
    assert (p.chine_beam, p.deadrise, p.deadrise_amidships, p.vcg) == approx((3, 20, 20, 0.7))
    assert (p.planing_area, p.planing_length, p.lcg) == approx((30, 10, 4), rel=0.05 if rake else 1e-4)


def test_dry_transom_drag_is_hydrostatic():
    r = hk.resistance_curve(prism(), draft=0.4, speed=[1, 12], method="michell")
    full = 1025 * 9.81 * 0.16 / math.tan(math.radians(20)) * 0.4 / 3
    assert r.components["transom"][1] == approx(full)
    assert r.components["transom"][0] < 0.15 * full


def test_measured_wigley_and_bulb():
    hull = small_wigley(160)
    p = hk.measure_particulars(hull, draft=6.25)
    assert p.half_entrance == approx(math.degrees(math.atan(0.2)), abs=0.02)
    assert (p.prismatic, p.lcb_pct_fwd, p.bulb_area, p.transom_area, p.chine_beam) == approx(
        (2 / 3, 0, 0, 0, None), abs=2e-3
    )
    bulbous = hk.measure_particulars(hk.Hull(*unite(mesh_of(hull), cuboid((90, -1, 1), (104, 1, 4)))), draft=6.25)
    assert (bulbous.bulb_area, bulbous.bulb_height, bulbous.half_entrance, bulbous.lwl) == approx(
        (6, 2.5, p.half_entrance, 100)
    )


def test_the_sonar_dome_spoils_nothing():
    p = hk.measure_particulars(hk.load_hull(real_hull("dtmb5415.stl")), draft=6.15)
    assert (p.draft, p.block, p.cm, p.bulb_area, p.chine_beam) == approx((6.15, 0.507, 0.82, 0, None), abs=0.006)
    assert 9 < p.half_entrance < 14
    assert 2 < p.transom_area < 6


def test_inputs_follow_the_condition(example):
    ship = example("bulk-carrier")
    loaded, ballast = (ship.resistance(15 * KNOT, name) for name in ("loaded", "ballast"))
    assert loaded.total[0] / 1000 == approx(1068, rel=0.08)  # with estimated inputs, on Lpp
    assert (ballast.particulars.draft_aft, ballast.particulars.draft_fwd) == approx((10, 6.1), abs=0.06)
    rest = hk.equilibrium(ship.hull, condition=ship.condition("ballast"))
    whole, bare = (
        hk.hydrostatics(h, draft=rest.draft, trim=rest.trim).volume for h in (ship.hull, bare_hull(ship.hull))
    )
    assert ballast.particulars.volume == approx(ship.condition("ballast").mass / 1025 - (whole - bare))  # no rudder
    assert ballast.total[0] < loaded.total[0]


def test_the_method_suits_the_hull_and_speed(example):
    boat, slender = example("planing-boat"), hk.catamaran(small_wigley(), spacing=30)
    assert [boat.resistance(knots * KNOT).method for knots in (6, 25)] == ["holtrop", "savitsky"]
    assert hk.resistance_curve(slender, speed=10).method == "michell"
    assert hk.resistance_curve(published.jelsa_ship("M-943"), speed=7).method == "jelsa"
    pair, one = (hk.resistance_curve(hull, speed=[0, 10], method="holtrop") for hull in (slender, small_wigley()))
    assert pair.total == approx(2 * one.total)
    assert pair.total[0] == 0
    assert any("interference" in warning for warning in pair.warnings)
    assert any("B/T = 1.6" in warning for warning in one.warnings)


def test_refusals():
    box = hk.box(length=100, beam=20, depth=10, draft=5)
    for options, word in [
        ({}, "CP 1.000"),
        ({"method": "holtorp"}, "did you mean 'holtrop'"),
        ({"speed": -1}, "speed"),
        ({"draft": 12}, "no waterline"),
    ]:
        with pytest.raises(hk.HullkitError, match=word):
            hk.resistance_curve(box, **{"speed": 5} | options)
    with pytest.raises(hk.HullkitError, match="chine"):
        hk.resistance_curve(small_wigley(), speed=5, method="savitsky")


def runs(k, n, scatter=0.0):
    water, fn = hk.Water.at(15, salt=False), np.linspace(0.1, 0.2, 11)
    speed = fn * math.sqrt(9.81 * 6)
    ct = (1 + k) * friction.ittc57(speed * 6 / water.viscosity) + 0.3 * fn**4 * (fn / 0.2) ** (n - 4)
    force = ct * (1 + scatter * (-1) ** np.arange(11)) * water.density / 2 * speed**2 * 8
    return hk.ModelTest(speed=speed, resistance=force, length=6, wetted_area=8, water=water)


@pytest.mark.parametrize(("k", "n"), [(0.15, 4), (0.3, 5), (0.45, 6)])
def test_prohaska(k, n):
    fit = hk.prohaska(runs(k, n), exponent=n)
    assert (fit.k, fit.r_squared, fit.largest_error, len(fit.warnings)) == approx((k, 1, 0, 0), abs=1e-9)
    poor = hk.prohaska(runs(k, n, 0.05), exponent=n)
    assert abs(poor.largest_error) == approx(0.055, abs=0.01)
    assert "poor" in poor.warnings[0]


def test_extrapolation():
    assert (friction.townsin(150e-6, 205, 2.217e9), friction.ittc_correlation(2.217e9)) == approx(
        (1.841e-4, 7.25e-5), rel=2e-3
    )
    test = runs(0.2, 4)
    ship = hk.extrapolate(test, scale=36, k=0.2)
    v, re = 6 * test.speed, 6 * test.speed * 216 / 1.1883e-6
    force, wave, cf = 1025 / 2 * v**2 * 8 * 36**2, 0.3 * ship.froude**4, 0.075 / (np.log10(re) - 2) ** 2
    assert ship.ittc78 == approx(
        force * (1.2 * cf + wave + friction.townsin(150e-6, 216, re) + friction.ittc_correlation(re))
    )
    assert ship.ittc57 == approx(force * (cf + wave + 0.2 * friction.ittc57(test.speed * 6 / test.water.viscosity)))


def test_prohaska_command(run, tmp_path):
    test = runs(0.3, 5)
    lines = [f"{v:.8f};{r:.8f}".replace(".", ",") for v, r in zip(test.speed, test.resistance, strict=True)]
    saved(tmp_path, "runs.csv", "\r\n".join(["Model 12", "Speed (m/s);Resistance (N)", *lines]), "utf-16")
    _, out, _ = run("prohaska runs.csv --length 6 --wetted-area 8 --plot p.png --json")
    assert (out["summary"]["best_exponent"], out["rows"][1]["k"]) == approx((5, 0.3))
    assert (tmp_path / "p.png").stat().st_size > 5000
    _, out, _ = run("prohaska runs.csv --length 6 --wetted-area 8 --scale 36 --exponent 5 --json")
    assert out["rows"][-1]["ittc78_kN"] == approx(hk.extrapolate(test, scale=36, k=0.3).ittc78[-1] / 1000)
