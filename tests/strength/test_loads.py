"""Shear force and bending moment, against closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import lopsided
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

import hullkit as hk

BOX, G = hk.box(length=100, beam=20, depth=10), 9.81
STEEL = hk.Weight(name="hull", mass=2e6, cog=(50, 0, 5), extent=(0, 100))
X = np.array([0, 10, 25, 33.3, 50, 60, 75, 100])
HULLS = {
    "box": BOX,
    "lopsided": lopsided(),
    "wigley": hk.wigley(length=30, beam=4, draft=2, resolution=20),
    "catamaran": hk.catamaran(hk.demihull(length=14, beam=2, depth=2.6, resolution=20), spacing=5, bridge_height=2),
}


def curves(*weights, liquids=(), hull=BOX, free_surface="shift", **options):
    load = hk.Condition(weights=weights, liquids=liquids, free_surface=free_surface)
    return hk.strength_curves(hull, condition=load, **{"girder": hk.Girder(neutral_axis=4)} | options)


def cargo(aft, forward, lcg=None, mass=4e6):
    return hk.Weight(name="cargo", mass=mass, cog=(lcg or (aft + forward) / 2, 0, 8), extent=(aft, forward))


def test_s1_level():
    result = curves(STEEL, cargo(25, 75), x=[25, 75, 50])
    assert result.draft == approx(6000 / 2050, rel=1e-10)
    assert result.shear == approx([-9810e3, 9810e3, 0], abs=0.01)
    assert result.moment == approx([-122625e3, -122625e3, -245250e3], rel=1e-9)
    assert (result.max_sagging, result.max_sagging_x) == approx((-245250e3, 50), rel=1e-6)
    assert (result.max_hogging, result.max_hogging_x, result.passed, result.warnings) == (0, None, None, ())


def test_s2_trimmed():
    draft = 6000 / 2050
    bml = 100**2 / (12 * draft)
    t = brentq(lambda t: bml / 2 * t**3 + (bml + draft / 2 - 7) * t - 10, 0, 1, xtol=1e-15)
    sin, cos = t / np.hypot(1, t), 1 / np.hypot(1, t)
    s, depth = np.polynomial.Polynomial([0, 1]), np.polynomial.Polynomial([draft + 50 * t, -t])

    def exact(x):
        parts = [(2e4 * s**0, 5, 0, x), (8e4 * s**0, 8, min(x, 10), min(x, 60)), (-20500 * depth, depth / 2, 0, x)]
        shear = sum(w.integ(lbnd=a)(b) for w, _, a, b in parts)
        return G * shear, G * sum((w * ((x - s) * cos + (z - 4) * sin)).integ(lbnd=a)(b) for w, z, a, b in parts)

    result = curves(STEEL, cargo(10, 60), x=X)
    assert np.column_stack([result.shear, result.moment]) == approx(np.array([exact(x) for x in X]), rel=1e-8, abs=0.1)
    assert (result.trim, result.draft_aft, result.draft_fwd) == approx((2.05003, 4.71658, 1.13708), abs=5e-6)
    assert result.moment[[1, 4, 6]] == approx([-35758.4e3, -154829.7e3, -29958.7e3], abs=50)
    assert (result.max_sagging, result.max_sagging_x) == (approx(-166463.1e3, abs=50), approx(41.88, abs=0.005))
    assert (result.max_shear, result.max_shear_x) == (approx(-7163.4e3, abs=50), 10)
    assert result.buoyancy == approx(20500 * depth(X))


@pytest.mark.parametrize(("crest", "sign"), [(50, 1), (0, -1)])
def test_s3_sine_wave(crest, sign):
    result = curves(replace(STEEL, mass=1025e4), x=X, wave=hk.Wave(height=4, length=100, crest=crest))
    k, load = 2 * np.pi / 100, sign * 1025 * G * 20 * 2
    assert result.shear == approx(load / k * np.sin(k * X), rel=1e-6, abs=1)
    assert result.moment == approx(load / k**2 * (1 - np.cos(k * X)), rel=1e-6, abs=1)
    assert result.max_hogging + result.max_sagging == approx(sign * 203762.0e3, rel=1e-6)


@pytest.mark.parametrize(
    ("lcg", "per_metre", "warned"), [(17, [5, 10, 15], False), (12, [40, 0, 0], True), (21, [0, 0, 80], True)]
)
def test_a_trapezoid_or_a_triangle(lcg, per_metre, warned):
    result = curves(STEEL, cargo(10, 22, lcg, 120e3), x=[10, 16, 22 - 1e-8])
    assert result.weight / 1000 - 20 == approx(per_metre, abs=1e-5)
    assert any("shorter triangle: 'cargo'" in warning for warning in result.warnings) == warned


def test_a_point_load_has_two_sides_and_a_warning():
    result = curves(STEEL, hk.Weight(name="crane", mass=1e5, cog=(50, 0, 9)), x=[50, 20])
    assert (result.shear_aft[0], result.shear[0]) == approx((-5e4 * G, 5e4 * G))
    assert (result.max_sagging, result.max_sagging_x) == approx((-1e5 * G * 100 / 8, 50))
    assert [row["shear_aft_kN"] for row in result.rows()] == [approx(-50 * G), None]
    assert "point load, though over 2% of the displacement: 'crane'" in result.warnings[0]
    assert not curves(STEEL, hk.Weight(name="winch", mass=1e4, cog=(50, 0, 9))).warnings


def test_spread_like_the_hull():
    wigley, x = hk.wigley(length=100, beam=10, draft=6.25), np.array([10, 30, 50, 80])
    steel = hk.Weight(name="steel", mass=2e6, cog=(48, 0, 4), spread="hull")
    xi = x / 50 - 1
    assert curves(steel, hull=wigley, x=x).weight == approx(3e4 * (1 - xi**2) * (1 - 0.2 * xi), rel=1e-3)
    assert curves(replace(steel, cog=(50, 0, 4), extent=(49, 51)), x=[48, 50]).weight == approx([0, 1e6])
    with pytest.raises(hk.HullkitError, match=r"weight 'steel': .* from 40.* to 60.* not at 35"):
        curves(replace(steel, cog=(35, 0, 4)), hull=wigley)


@pytest.mark.parametrize(("holds", "method"), [(None, "shift"), ("fuel", "shift"), (None, "correction")])
def test_a_liquid_lies_level_at_her_trim(holds, method):
    tank = hk.Tank.from_box(BOX, [10, 40, -5, 5, 0, 8], name="t", density=900, permeability=0.95, holds=holds)
    x = np.array([10, 20, 35])
    result = curves(STEEL, cargo(25, 75), liquids=[tank.filled(fraction=0.5)], free_surface=method, x=x)
    slope = np.tan(np.radians(result.trim)) if method == "shift" else 0
    assert result.trim > 0.8
    assert result.weight - [2e4, 2e4, 1e5] == approx(900 * 0.95 * 10 * (4 - slope * (x - 25)))
    assert result.moment_closure == approx(0, abs=1)


def test_the_structure_lies_where_it_is():
    block = hk.box(length=4, beam=1, depth=1)
    structure = hk.Structure(
        plates={"bottom": 0.02, "side": 0.01, "deck": 0.015, "bulkhead": 0.01},
        frames={"side": "FB 200x10"},
        frame_spacing=25,
        bulkheads=[40],
        parts=[hk.part_weight(block.vertices, block.faces, name="keel block", density=7850)],
    )
    result = curves(*hk.scantlings(BOX, structure).weights, x=[0, 2, 25, 40, 60, 100])
    assert result.weight / 7850 == approx([1.9, 1.9, 0.9, 0.9, 0.9, 0.9])
    assert (result.shear - result.shear_aft) / (7850 * G) == approx([2, 0, 0.04, 2, 0, 2], abs=1e-6)
    assert result.moment_closure == approx(0, abs=0.1)


shares = st.floats(0.02, 0.98)


@given(
    st.sampled_from(sorted(HULLS)),
    st.lists(st.tuples(shares, shares, shares, st.floats(-0.03, 0.2), st.booleans()), max_size=4),
    st.tuples(shares, shares),
    st.none() | st.tuples(st.floats(0, 0.06), st.floats(0.5, 2), shares, st.sampled_from(["sine", "trochoid"])),
)
def test_both_curves_close_for_any_hull_load_and_trim(name, items, more, sea):
    hull = HULLS[name]
    (aft, port, keel), (length, beam, depth) = hull.bounds[0], np.ptp(hull.bounds, axis=0)
    most, (fill, axis) = 1025 * hull.volume, more
    weights = [hk.Weight(name="steel", mass=0.15 * most, cog=hull.centroid, spread="hull")]
    for start, size, place, mass, point in items:
        ends = aft + length * start * np.array([1, 1 + size])
        cog = (ends[0] + place * np.ptp(ends), 0, keel + size * depth)
        weights.append(hk.Weight(name="w", mass=mass * most * 0.8, cog=cog, extent=None if point else ends))
    box = [aft + 0.1 * length, aft + 0.4 * length, port, port + beam, keel, keel + 0.5 * depth]
    liquid = hk.Tank.from_box(hull, box, name="t", density=500).filled(fraction=fill)
    wave = sea and hk.Wave(height=sea[0] * length, length=sea[1] * length, crest=sea[2] * length, shape=sea[3])
    girder = hk.Girder(neutral_axis=keel + axis * depth)
    result = curves(
        *weights, liquids=[liquid], hull=hull, wave=wave, girder=girder, x=aft + length * np.arange(0, 1, 0.013)
    )
    assert abs(result.shear_closure) < 1e-8 * G * result.mass
    assert abs(result.moment_closure) < 1e-8 * G * result.mass * length
    slack = 1e-8 * G * result.mass * length
    assert result.max_sagging - slack <= result.moment.min() <= result.moment.max() <= result.max_hogging + slack
    assert np.abs(result.shear).max() <= abs(result.max_shear) + slack / length


def test_doubts_and_errors():
    assert "will not float upright" in curves(replace(STEEL, cog=(50, 3, 5))).warnings[0]
    assert "beyond the ends" in curves(replace(STEEL, extent=(-50, 150))).warnings[0]
    assert "a station, 5000 m, is beyond" in curves(STEEL, x=[5000]).warnings[0]
    assert "spread like the hull" in hk.strength_curves(BOX, mass=2e6, cog=(50, 0, 5)).warnings[0]
    for extent, message in (((60, 90), "inside its extent"), ((100, 0), "aft one first"), ((0, 1, 2), "two values")):
        with pytest.raises(hk.HullkitError, match=f"weight 'hull': .*{message}"):
            replace(STEEL, extent=extent)
    with pytest.raises(hk.HullkitError, match="limit of 10,000"):
        curves(STEEL, x=range(10_001))


def test_the_bulk_carriers_loadings(example):
    ship = example("bulk-carrier")
    homogeneous, alternate, ballast = (ship.strength(name) for name in ("homogeneous", "alternate", "ballast"))
    assert [result.passed for result in (homogeneous, alternate, ballast)] == [True] * 3
    assert homogeneous.warnings == alternate.warnings == ballast.warnings == ()
    assert homogeneous.mass == approx(alternate.mass) == ship.condition("loaded").mass
    assert abs(alternate.max_shear) > 1.5 * abs(homogeneous.max_shear)
    assert alternate.max_shear_x in (56, 96, 205)  # at a bulkhead
