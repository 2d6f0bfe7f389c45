import numpy as np
import pytest
from helpers import BARGE, barge, saved, small_wigley
from pytest import approx

import hullkit as hk


def loaded(fraction, method="shift", density=1025, permeability=1.0):
    tank = hk.Tank.from_box(barge(), [40, 60, -5, 5, 0, 10], name="t", density=density, permeability=permeability)
    liquid = tank.filled(fraction=fraction)
    ship = hk.Weight(name="ship", mass=20500e3 - liquid.mass, cog=(50, 0, 6))
    return hk.Condition(weights=[ship], liquids=[liquid], free_surface=method)


@pytest.mark.parametrize(("fraction", "density", "permeability"), [(0.5, 1025, 1), (0.4, 850, 0.9), (0.6, 1600, 1)])
def test_shifting_liquid_against_the_wall_sided_formula(fraction, density, permeability):
    heel = np.radians([-35, 5, 20, 35])
    surface = density * permeability * 20 * 10**3 / 12 / 20500e3
    for method, shifts in (("shift", 1), ("correction", 0)):
        load = loaded(fraction, method, density, permeability)
        curve, gm = hk.gz_curve(barge(), condition=load, heel=np.degrees(heel)), 25 / 3 - load.cog[2] - surface
        assert curve.gz == approx(np.sin(heel) * (gm + (10 / 3 - shifts * surface) / 2 * np.tan(heel) ** 2), abs=1e-9)
        assert (curve.gm, load.free_surface_correction) == approx((gm, surface))


def test_liquid_shifts_with_trim_too():
    load = loaded(0.5)
    aft = hk.Condition(weights=[hk.Weight(name="ship", mass=19475e3, cog=(48, 0, 6))], liquids=load.liquids)
    slope, bm = np.tan(np.radians(hk.equilibrium(barge(), condition=aft).trim)), 250 / 3 - 10 * 20**3 / 12 / 20000
    assert slope * (5 + bm - aft.cog[2] + bm / 2 * slope**2) == approx(50 - aft.cog[0], rel=1e-9)


@pytest.mark.parametrize("fraction", [0, 1])
def test_full_and_empty_tanks_have_no_free_surface(fraction):
    load = loaded(fraction)
    assert hk.gz_curve(barge(), condition=load).gz == approx(hk.gz_curve(barge(), mass=load.mass, cog=load.cog).gz)


def test_a_tank_cut_to_the_hull_and_its_soundings():
    hull = small_wigley(80)
    tank = hk.Tank.from_box(hull, [50, 120, -9, 9, -1, 6.25], name="fore", density=1000, permeability=0.9)
    assert tank.capacity == approx(0.9 * 2 / 9 * 6250, rel=1e-3)
    for liquid in tank.sounding_table(steps=5)[1:]:
        wet = hk.hydrostatics(hull, draft=liquid.sounding)
        assert (liquid.volume, liquid.cog[2]) == approx((0.45 * wet.volume, wet.kb), rel=2e-3)
        assert tank.filled(mass=liquid.mass).sounding == approx(liquid.sounding)


def test_mesh_tank_and_each_way_to_fill(tmp_path):
    cube = hk.box(length=20, beam=10, depth=10)
    hk.save_hull(hk.Hull(cube.vertices + np.array([40, 0, 0]), cube.faces), tmp_path / "tank.stl")
    text = BARGE.replace("box_m = [40, 60, -5, 5, 0, 10]", 'file = "tank.stl"')
    for fill in ("0.5", "{ mass_t = 1025 }", "{ sounding_m = 5 }"):
        load = hk.load_vessel(saved(tmp_path, "a.toml", text.replace("0.5", fill))).condition("half")
        assert (load.mass, *load.cog) == approx((20500e3, 50, 0, 5.825))


@pytest.mark.parametrize(
    ("name", "condition", "totals"),
    [
        ("workboat", "light", (45.443, 5.494, -0.051, 2.021)),
        ("workboat", "loaded", (65.443, 5.276, -0.035, 2.295)),
        ("workboat-aluminium", "light", (35, 5.771, -0.041, 2.123)),
        ("workboat-aluminium", "loaded", (55, 5.383, -0.025, 2.435)),
    ],
)
def test_workboat_totals(example, name, condition, totals):
    load = example(name).condition(condition)
    assert (load.mass / 1000, *load.cog) == approx(totals, abs=1e-3)
