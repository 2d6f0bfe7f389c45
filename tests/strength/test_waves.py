"""The ship on a frozen wave, against closed forms and quadrature."""

from dataclasses import replace

import numpy as np
import pytest
import trimesh
from helpers import BARGE, saved
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import hullkit as hk
from hullkit.drawing.view.scene import scene_of
from hullkit.drawing.view.ship import Poses, Ship
from hullkit.geometry.hull import mesh_of
from hullkit.geometry.mesh import Mesh, both_sides, grid_faces
from hullkit.statics.waves import elevation

BOX = hk.box(length=100, beam=20, depth=10)
LOAD = {"mass": 1025e4, "cog": (50, 0, 7)}


def flared_barge():
    xi, z = np.meshgrid(np.linspace(-1, 1, 121), np.linspace(0, 10, 21), indexing="ij")
    points = np.stack([50 + 50 * xi, 8 * (1 - xi**2 * (1 - z / 10)), z], axis=2)
    return hk.Hull(*both_sides(Mesh(points.reshape(-1, 3), grid_faces(*xi.shape))))


@pytest.mark.parametrize("crest", [50, 0, 100, -250])
def test_w1_a_box_with_triangles_as_long_as_the_wave(crest):
    heel = np.radians([0, 3, 10, -12])
    curve = hk.gz_curve(BOX, **LOAD, heel=np.degrees(heel), wave=hk.Wave(height=4, crest=crest))
    gm, bm = 2.5 + 20 / 3 - 7, 20 / 3
    assert curve.gm == approx(2.366667, rel=1e-6)
    assert curve.gz == approx(np.sin(heel) * (gm + bm / 2 * np.tan(heel) ** 2 + 0.2 / np.cos(heel) ** 2), rel=1e-6)


def test_w2_a_crest_ahead_trims_her_by_the_stern():
    rest = hk.equilibrium(BOX, **LOAD, wave=hk.Wave(height=4, crest=75))
    assert rest.trim == approx(2.2480, abs=1e-4)
    state = rest.hydrostatics
    assert state.displacement == approx(rest.mass)
    assert 50 - state.lcb == approx((7 - state.kb) * np.tan(np.radians(rest.trim)))
    assert (rest.wave.length, state.cb) == (100, 0)


def test_w3_wigley_and_s4_its_wave_moment():
    hull, mass = hk.wigley(length=100, beam=10, draft=6.25, depth=10), 1025 * 4 / 9 * 6250
    load = {"mass": mass, "cog": (50, 0, 4.5)}
    assert hk.equilibrium(hull, **load).gmt == approx(0.77768, rel=2e-3)
    for crest, gm, level, moment in ((50, 0.87930, 5.73366, 40489.9e3), (0, 0.84181, 6.75412, -40924.2e3)):
        wave = hk.Wave(height=3.34, crest=crest)
        rest, loads = hk.equilibrium(hull, **load, wave=wave), hk.strength_curves(hull, **load, x=50, wave=wave)
        assert (rest.gmt, rest.draft) == approx((gm, level), rel=2e-3)
        assert loads.moment - loads.still_water.moment == approx(moment, rel=2e-3)


def test_w4_flared_ends_lose_gm_on_a_crest():
    found = hk.wave_envelope(
        flared_barge(), mass=6000 * 1025, cog=(50, 0, 5.5), wave=hk.Wave(height=3.34), crest=[50, 0], heel=0
    )
    assert (found.calm_levers.gm, *found.gm) == approx((0.68878, 0.59043, 1.15879), rel=2e-3)


@pytest.mark.parametrize("ratio", [0.02, 0.14, 0.25])
def test_the_trochoid(ratio):
    radius, r, t = 100 / (2 * np.pi), 50 * ratio, np.linspace(-7, 7, 50)
    heights = elevation("trochoid", 2 * r, 100, radius * t - r * np.sin(t))
    assert heights == approx(r * np.cos(t) + r * r / (2 * radius))


def test_a_trochoid_leaves_a_box_at_her_draft_and_bends_her_as_quadrature_says():
    wave, x = hk.Wave(height=6, shape="trochoid"), np.linspace(0, 50, 5001)
    result = hk.strength_curves(BOX, **LOAD, x=50, wave=wave)
    moment = -1025 * 9.81 * 20 * np.trapezoid(elevation("trochoid", 6, 100, x - 50) * (50 - x), x)
    assert (result.draft, result.moment[0]) == approx((5, moment), rel=1e-6)


@pytest.mark.parametrize(("fill", "method"), [(0.5, "shift"), (0.99, "shift"), (0.3, "correction")])
def test_a_wave_of_no_height_is_calm_water_with_slack_tanks_too(fill, method):
    tank = hk.Tank.from_box(BOX, [10, 40, -8, 3, 1, 6], name="t")
    ship = hk.Weight(name="ship", mass=8e6, cog=(52, 0.2, 6))
    load = hk.Condition(weights=[ship], liquids=[tank.filled(fraction=fill)], free_surface=method)
    calm, flat = (
        hk.gz_curve(BOX, condition=load, heel=range(-170, 180, 20), wave=w) for w in (None, hk.Wave(height=0))
    )
    assert (*flat.gz, *flat.trim, flat.gm) == approx((*calm.gz, *calm.trim, calm.gm), abs=1e-7)
    calm, flat = (hk.equilibrium(BOX, condition=load, wave=w) for w in (None, hk.Wave(height=0)))
    assert (flat.heel, flat.gmt, flat.gml) == approx((calm.heel, calm.gmt, calm.gml))
    for name in ("volume", "tcb", "kb", "lcf", "tcf", "wetted_area", "kmt", "kml", "lwl", "bwl", "tpc", "mct"):
        assert getattr(flat.hydrostatics, name) == approx(getattr(calm.hydrostatics, name))


@given(st.floats(0.5, 9), st.floats(40, 300), st.floats(0, 100), st.floats(-150, 150))
def test_a_coarse_mesh_feels_what_a_fine_one_does(height, length, crest, heel):
    fine = hk.Hull(*trimesh.remesh.subdivide(*trimesh.remesh.subdivide(*trimesh.remesh.subdivide(*mesh_of(BOX)))))
    wave = hk.Wave(height=height, length=length, crest=crest)
    coarse, finer = (hk.gz_curve(hull, mass=6e6, cog=(47, 0, 5), heel=heel, wave=wave) for hull in (BOX, fine))
    assert (*coarse.gz, *coarse.trim) == approx((*finer.gz, *finer.trim), abs=1e-7)


def test_a_flooded_room_feels_the_wave_too():
    """From 40 to 60 m only 0.8 of the box floats her, so a crest there lifts her less."""
    room = hk.Tank.from_box(BOX, [40, 60, -10, 10, 0, 10], name="room", permeability=0.2)
    rest = hk.equilibrium(BOX, **LOAD, flooded=[room], wave=hk.Wave(height=4))
    crest = 2 * 100 / np.pi * np.sin(np.pi / 5)  # the wave's section over the room
    assert rest.draft == approx((500 + 0.2 * crest) / 96)
    assert rest.floodwater == approx(1025 * 20 * 0.2 * (20 * rest.draft + crest))


def test_a_fixed_trim_on_a_wave():
    curve = hk.gz_curve(BOX, **LOAD, heel=10, trim=0, wave=hk.Wave(height=4, crest=75))
    assert (curve.trim[0], curve.gz[0]) == approx((0, 0.430044), abs=1e-6)


def test_the_envelope_of_a_box():
    found = hk.wave_envelope(BOX, **LOAD, wave=hk.Wave(height=4), heel=10, x=50)
    moment = 1025 * 9.81 * 20 * 4 * 100**2 / (4 * np.pi**2)
    assert (found.moment.min(), found.moment.max()) == approx((-moment, moment), rel=1e-6)
    assert (found.gm.max(), found.gz.max()) == approx((2.366667, 0.430044), rel=1e-4)
    assert len(found.rows()) == len(found.crest) >= 20
    assert "min GM" in found._repr_html_()
    assert len(found.plot().axes) == 4


def test_the_envelope_finds_extremes_between_its_even_places():
    wave = hk.Wave(height=4, crest=52.5)
    found = hk.wave_envelope(BOX, **LOAD, wave=wave, heel=0, x=50)
    assert max(loads.max_hogging for loads in found.loads) == approx(203762.0e3, rel=1e-4)


def test_the_envelope_finds_a_least_gm_that_lies_on_a_kink():
    """The liquid's surface shrinks once the trim bares an end of the tank, so GM has a corner there."""
    tank = hk.Tank.from_box(BOX, [20, 80, -10, 10, 0, 1.5], name="bottom")
    ship = hk.Weight(name="ship", mass=9e6, cog=(48.7, 0, 4), extent=(0, 100))
    options = {"condition": hk.Condition(weights=[ship], liquids=[tank.filled(fraction=0.1)]), "heel": 0}
    found = hk.wave_envelope(BOX, wave=hk.Wave(height=4), x=50, **options)
    near = found.crest[found.gm.argmin()] + np.linspace(-4, 4, 41)
    least = min(hk.gz_curve(BOX, wave=hk.Wave(height=4, crest=at), **options).gm for at in near)
    assert found.gm.min() == approx(least, abs=2e-3)
    assert found.gm.min() < found.gm[found.crest % 5 == 0].min() - 2e-3


def test_a_crest_floods_an_open_top():
    boat = replace(BOX, rim=np.array([[50.0, 10, 6.5], [0, 10, 6.5]]))
    assert not hk.equilibrium(boat, **LOAD, wave=hk.Wave(height=2)).warnings
    assert "floods" in hk.equilibrium(boat, **LOAD, wave=hk.Wave(height=4)).warnings[0]


def test_the_view_has_the_wave_where_she_meets_it():
    load = hk.Condition(weights=[hk.Weight(name="ship", **LOAD)])
    openings = {"on the crest": (75, 0, 5), "in the trough": (25, 0, 5)}
    ship = Ship(name="box", hull=BOX, load=load, openings=openings, wave=hk.Wave(height=4, crest=75))
    poses = Poses(ship)
    marks, sea = {mark.text: mark.at for mark in poses.rest.marks}, scene_of(ship, poses.draft).sea.vertices
    assert {"on the crest, flooding", "in the trough"} < marks.keys()
    assert marks["B"][0] == approx(marks["G"][0], abs=1e-8)
    assert sea[:, 2] == approx(2 * np.cos(2 * np.pi * (sea[:, 0] - marks["G"][0] - 25) / 100))
    assert "trim 2.25" in poses.rest.text


def test_the_commands(run, tmp_path):
    saved(tmp_path, "b.toml", BARGE)
    calm = run("equilibrium b.toml --json")[1]["summary"]["gmt_m"]
    rest = run("equilibrium b.toml --wave-height 4 --wave-length 100 --crest 50 --json")[1]["summary"]
    assert (rest["gmt_m"], rest["crest_m"]) == approx((calm + 4 / 40, 50))
    feet = run(f"gz b.toml --heel 0 --wave-height {4 / 0.3048} --us --json")[1]["summary"]
    assert (feet["gm_ft"], feet["wave_length_ft"]) == approx((rest["gmt_m"] / 0.3048, 100 / 0.3048))
    rows = run("envelope b.toml --wave-height 4 --crest 0:75:25 --heel 5 --by heel --json")[1]["rows"]
    assert rows[0]["calm_gz_m"] < rows[0]["min_gz_m"] < rows[0]["max_gz_m"]
    assert "would break" in run("gz b.toml --heel 0 --wave-height 4 --wave-length 25")[2]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--crest 50", "--wave-height"),
        ("--wave-height -1", "negative"),
        ("--wave-height 40", "too great"),
        ("--wave-height 0.1 --wave-length 1", "limit of 50 waves"),
        ("--wave-height 1 --wave-shape trochoidal", "did you mean 'trochoid'"),
    ],
)
def test_waves_that_cannot_be(run, tmp_path, options, message):
    saved(tmp_path, "b.toml", BARGE)
    status, _, err = run(f"gz b.toml {options}")
    assert status == 2
    assert message in err
