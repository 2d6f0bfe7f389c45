import numpy as np
import pytest
from helpers import lopsided, real_hull, small_wigley, subdivided
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import hullkit as hk
from hullkit.geometry.booleans import cuboid, subtract
from hullkit.geometry.hull import mesh_of
from hullkit.geometry.mesh import Mesh, area_vectors, from_triangles, grid_faces, join, unit_normals
from hullkit.geometry.sections import cut
from hullkit.geometry.skin import skin


def sheered():
    """Round bilge, a transom, and a deck that rises forward."""
    x, t = np.meshgrid(np.linspace(0, 20, 21), np.linspace(0, np.pi / 2, 9), indexing="ij")
    y = 2.5 * (1 - (np.abs(x - 7) / 13) ** 2.5) * np.sin(t)
    return hk.Hull(*skin(np.stack([x, y, (2.5 + (x - 7) ** 2 / 200) * (1 - np.sin(np.pi / 2 - t))], axis=2)))


HULLS = {
    "wigley": small_wigley(16),
    "sheered": sheered(),
    "box": subdivided(hk.box(length=30, beam=8, depth=5), 2),
    "chine": hk.hard_chine(length=12, chine_beam=3, depth=2, deadrise=18, resolution=16),
    "marad": hk.marad(model="G", lpp=200, resolution=10),
    "catamaran": hk.catamaran(
        hk.demihull(length=13, beam=2, depth=2.6, rocker=0.5, resolution=16), spacing=5.5, bridge_height=2
    ),
}


def no_deck(t, rng):
    return t[unit_normals(t)[:, 2] < 0.9]


def no_transom(t, rng):
    return t[t[:, :, 0].max(axis=1) > t[:, :, 0].min() + 1e-9]


def halved(t, rng):
    from hullkit.geometry.mesh import clip, weld

    mesh = weld(*from_triangles(t))
    return clip(mesh, rng.choice([-1, 1]) * mesh.vertices[:, 1])[0].triangles


def leaky(t, rng):
    size = np.linalg.norm(area_vectors(t), axis=1)
    small = np.flatnonzero(
        (size < 0.002 * size.sum())
        & (np.abs(t[:, :, 1]).min(axis=1) > 0)
        & (t[:, :, 2].max(axis=1) < 0.5 * t[:, :, 2].max())
    )
    return np.delete(t, rng.choice(small, 2) if len(small) else [], axis=0)


def doubled(t, rng):
    return np.concatenate([t, t[rng.random(len(t)) < 0.3]])


def collapsed(t, rng):
    return np.concatenate([t, t[:5, [0, 0, 1]]])


def flipped(t, rng):
    return np.where((rng.random(len(t)) < rng.choice([0.3, 1]))[:, None, None], t[:, ::-1], t)


def t_junctions(t, rng):
    chosen = rng.random(len(t)) < 0.1
    a, b, c = t[chosen].transpose(1, 0, 2)
    middle = 0.4 * a + 0.6 * b
    return np.concatenate([t[~chosen], np.stack([a, middle, c], axis=1), np.stack([middle, b, c], axis=1)])


def cracked(t, rng):
    forward = t[:, :, 0].mean(axis=1) > t[:, :, 0].mean()
    return t + forward[:, None, None] * np.array([2e-5, 0, 1e-5]) * np.ptp(t[:, :, 0])


def jittered(t, rng):
    return t + rng.uniform(-1, 1, t.shape) * 2e-7 * np.ptp(t[:, :, 0])


DAMAGE = [no_deck, no_transom, halved, leaky, t_junctions, doubled, collapsed, flipped, cracked, jittered]


def mended(name, damage, seed=0, size=1.0):
    hull, rng = HULLS[name], np.random.default_rng(seed)
    triangles = mesh_of(hull).triangles
    for harm in damage:
        triangles = harm(triangles, rng)
    result = hk.repair(*from_triangles(triangles[rng.permutation(len(triangles))] * size))
    draft = 0.6 * hull.bounds[1, 2]
    wet, right = hk.hydrostatics(result, draft=draft * size), hk.hydrostatics(hull, draft=draft)
    assert (result.volume, wet.volume) == approx((hull.volume * size**3, right.volume * size**3), rel=1e-3)
    assert wet.wetted_area == approx(right.wetted_area * size**2, rel=2e-3)
    return result


@pytest.mark.parametrize("name", HULLS)
@pytest.mark.parametrize("harm", DAMAGE)
def test_each_fault_alone(name, harm):
    mended(name, [harm])


@settings(max_examples=60)
@given(
    st.sampled_from(list(HULLS)), st.sets(st.sampled_from(DAMAGE)), st.integers(0, 99), st.sampled_from([0.01, 1, 1000])
)
def test_faults_together(name, damage, seed, size):
    mended(name, sorted(damage, key=DAMAGE.index), seed, size)


@pytest.mark.parametrize("name", ["sheered", "marad", "catamaran"])
@pytest.mark.parametrize("noise", [3e-6, 1e-5])
def test_every_vertex_shaken(name, noise):
    mended(name, [lambda t, rng: t + rng.normal(size=t.shape) * noise * np.ptp(t[:, :, 0])])


def test_it_says_what_it_did():
    assert mended("sheered", []).repairs == ()
    text = " ".join(mended("sheered", [no_deck, halved, leaky, doubled, collapsed, flipped, cracked]).repairs)
    for word in ("collapsed", "doubled", "welded", "mirrored", "lid", "leak", "outwards"):
        assert word in text


def test_the_lid_warns_only_when_the_water_reaches_it():
    hull = mended("box", [no_deck, no_transom])
    load = {"mass": 30 * 8 * 2.5 * 1025, "cog": (15, 0, 2)}
    assert hk.gz_curve(hull, **load, heel=[0, 30]).warnings == ()
    assert "lid" in hk.gz_curve(hull, **load, heel=[30, 35, 40]).warnings[0]
    assert hk.hydrostatics(hull, draft=4.9).warnings == ()
    assert "lid" in hk.hydrostatics(hull, draft=5.1).warnings[0]


def with_parts(hull, *parts, harm=None):
    triangles = mesh_of(hull).triangles
    return hk.repair(*from_triangles(np.concatenate([harm(triangles, None) if harm else triangles, *parts])))


def sheet(corner, u, v):
    return (np.array(corner) + np.array([(0, 0), (0, 1), (1, 0), (1, 1)]) @ np.array([u, v], float))[grid_faces(2, 2)]


def diaphragm(hull, normal, level):
    """A plate that shares its edges with the shell."""
    (ring,) = cut(mesh_of(hull), normal, level)
    return np.stack([ring[:-1], ring[1:], np.broadcast_to(ring[:-1].mean(axis=0), ring[1:].shape)], axis=1)


@pytest.mark.parametrize("harm", [None, no_deck, no_transom])
@pytest.mark.parametrize("plate", ["bulkhead", "tank top", "loose", "fin", "bulkheads"])
def test_plates_are_no_part_of_the_skin(plate, harm):
    hull = HULLS["box"]
    parts = {
        "bulkhead": [diaphragm(hull, (1, 0, 0), 15)],
        "bulkheads": [diaphragm(hull, (1, 0, 0), x) for x in (7.5, 15, 22.5)],
        "tank top": [diaphragm(hull, (0, 0, 1), 1.25)],
        "loose": [sheet((10, -3, 1), (0, 6, 0), (0, 0, 3))],
        "fin": [sheet((7.5, 0, 0), (7.5, 0, 0), (0, 0, -2))],
    }[plate]
    result = with_parts(hull, *parts, harm=harm)
    assert (result.volume, result.area) == approx((hull.volume, hull.area))
    assert any("plate" in note for note in result.repairs)


@pytest.mark.parametrize("harm", [None, no_deck])
def test_separate_parts(harm):
    hull = HULLS["box"]
    rudder, tank = cuboid((1, -0.1, -2), (3, 0.1, 1)).triangles, cuboid((10, -1, 1), (12, 1, 3)).triangles
    assert with_parts(hull, rudder[:, ::-1], tank, harm=harm).volume == approx(1200 + 0.8)
    assert with_parts(hull, no_deck(rudder - [0, 0, 1.5], None), harm=harm).volume == approx(1200 + 1.2)
    house = cuboid((5, -3, 5), (20, 3, 8)).triangles
    assert with_parts(hull, house[unit_normals(house)[:, 2] > -0.9]).volume == approx(1200 + 270)


@pytest.mark.parametrize("damage", [[], [no_deck], [no_deck, halved, flipped]])
def test_a_moonpool_stays_open(damage):
    triangles = subtract(mesh_of(HULLS["box"]), cuboid((12, -1.5, -1), (18, 1.5, 6))).triangles
    for harm in damage:
        triangles = harm(triangles, np.random.default_rng(1))
    hull = hk.repair(*from_triangles(triangles))
    assert (hull.volume, hull.area) == approx((1200 - 90, 860 - 36 + 90))


def test_two_blocks_face_to_face():
    blocks = np.concatenate([cuboid((0, -2, 0), (10, 2, 3)).triangles, cuboid((10, -2, 0), (25, 2, 3)).triangles])
    hull = hk.repair(*from_triangles(blocks))
    assert (hull.volume, hull.area) == approx((300, 374))


def test_halves_are_told_from_whole_hulls():
    hull = HULLS["sheered"]
    closed_half = subtract(mesh_of(hull), cuboid((-1, -9, -1), (30, 0, 9)))
    assert hk.repair(*closed_half).volume == approx(hull.volume)
    assert hk.repair(*closed_half, half=False).volume == approx(hull.volume / 2)
    for whole in (HULLS["box"], lopsided()):
        shifted = mesh_of(whole).triangles - [0, whole.bounds[0, 1], 0]
        for triangles in (shifted, no_deck(shifted, None)):
            assert hk.repair(*from_triangles(triangles)).volume == approx(whole.volume)


def test_what_cannot_be_mended_is_refused():
    t = mesh_of(HULLS["wigley"]).triangles
    centre = t.mean(axis=1)
    with pytest.raises(hk.HullkitError, match=r"hole of .* around \(5\d|hole of .* around \(4\d"):
        hk.repair(
            *from_triangles(
                t[(np.abs(centre[:, 0] - 50) > 15) | (centre[:, 1] < 0) | (np.abs(centre[:, 2] - 3.5) > 2.5)]
            )
        )
    with pytest.raises(hk.HullkitError, match="flat"):
        hk.repair(*from_triangles(sheet((0, 0, 0), (1, 0, 0), (0, 1, 0))))
    for count, cause in ((20000, "separate pieces"), (4000, "tangle")):
        with pytest.raises(hk.HullkitError, match=cause):
            hk.repair(*from_triangles(np.random.default_rng(0).random((count, 3, 3))))
    crossed = HULLS["wigley"].vertices * np.where(HULLS["wigley"].vertices[:, :1] > 70, [1, -1, 1], 1)
    with pytest.raises(hk.HullkitError, match="passes through itself"):
        hk.repair(*Mesh(crossed, HULLS["wigley"].faces))


@pytest.mark.parametrize(
    ("name", "options", "draft", "volume", "area", "tolerance"),
    [
        ("wigley_openfoam.stl.gz", {}, 0, 0.00276892, 0.148735, 0.005),
        ("kvlcc2_lowq.stl", {}, 20.8, 311500, None, 0.005),
        ("tanker_mss.gdf", {}, 0, 92312, 14122, 0.005),
        ("tanker_mss.3dm", {}, 0, 92312, 14122, 0.005),
        ("kcs.iges", {"bow": "-x"}, 0, 1.6497, 9.564, 0.005),
        ("catamaran.step", {"bow": "-x"}, -0.05, 0.054805, 1.237, 0.005),
        ("hull_30fr.gf", {}, 14.28, 14660, None, 0.01),
        (
            "cargo146_offsets.txt",
            {"station_spacing": 7.3, "waterline_spacing": 1.5, "loft": "fair"},
            9,
            24570,
            None,
            0.01,
        ),
    ],
)
def test_real_files(name, options, draft, volume, area, tolerance):
    if name.endswith((".3dm", ".iges", ".step")):
        pytest.importorskip("OCP")
    state = hk.hydrostatics(hk.load_hull(real_hull(name), **options), draft=draft)
    assert (state.volume, state.wetted_area) == approx((volume, area or state.wetted_area), rel=tolerance)
    assert state.warnings == ()


def test_real_files_that_get_a_message():
    with pytest.raises(hk.HullkitError, match="--station-spacing and --waterline-spacing"):
        hk.load_hull(real_hull("cargo146_offsets.txt"))
    pytest.importorskip("OCP")
    with pytest.raises(hk.HullkitError, match="curves or points but no faces"):
        hk.load_hull(real_hull("sections_only.igs"))


@pytest.mark.parametrize(("gap", "doubted"), [(0.0005, True), (0.5, False)])
def test_a_crack_between_closed_parts_is_named(gap, doubted):
    hull = hk.repair(*join(cuboid((0, -1, 0), (2, 1, 1)), cuboid((2 + gap, -1, 0), (4, 1, 1))))
    assert any("cracks of about 0.0005 m" in warning for warning in hull.warnings) == doubted
