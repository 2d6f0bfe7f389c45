import math

import numpy as np
import pytest
from helpers import subdivided
from pytest import approx

import hullkit as hk
from hullkit.geometry.booleans import cuboid, subtract, unite
from hullkit.geometry.hull import mesh_of
from hullkit.geometry.mesh import Mesh, from_triangles, join

OUTSIDE, INSIDE = cuboid((0, -1, 0), (6, 1, 1)), cuboid((0.05, -0.95, 0.05), (5.95, 0.95, 2))
PUNT = subtract(OUTSIDE, INSIDE)
LOAD = {"mass": 6 * 2 * 0.6 * 1025, "cog": (3, 0, 0.4)}
RIM_ANGLE = math.degrees(math.atan(0.4 / 0.95))  # but for the sliver of gunwale that is under by then


def mended(mesh, **options):
    return hk.repair(*from_triangles(mesh.triangles.astype(np.float32)), **options)


def sheered(mesh):
    """Pointed forward, flared, and higher at the ends."""
    x, y, z = mesh.vertices.T
    fullness = (0.6 + 0.4 * z) * (1 - 0.9 * np.clip(x / 3 - 1, 0, 1) ** 2)
    return Mesh(np.column_stack([x, y * fullness, z * (1 + 0.05 * (x - 2.5) ** 2)]), mesh.faces)


def fine(mesh):
    import manifold3d

    solid = manifold3d.Manifold(manifold3d.Mesh64(np.array(mesh.vertices), mesh.faces.astype(np.uint64)))
    refined = solid.refine_to_length(0.2).to_mesh64()
    return Mesh(np.array(refined.vert_properties), np.array(refined.tri_verts, np.int64))


def test_an_open_boat_floods_at_its_rim():
    hull = mended(PUNT)
    assert (hull.volume, hk.hydrostatics(hull, draft=0.6).bmt) == approx((12, 4 / 12 / 0.6))
    result = hk.stability(hull, **LOAD)
    assert (result.flooding_angle, result.port.flooding_opening) == (approx(RIM_ANGLE, abs=0.02), "rim")
    assert not any("watertight at every angle" in text for text in result.warnings)
    assert hk.gz_curve(hull, **LOAD, heel=[0, 22]).warnings == ()
    assert "rim of the open boat or cockpit by 23 deg" in hk.gz_curve(hull, **LOAD, heel=[22, 23, 30]).warnings[0]
    assert "rim" in hk.hydrostatics(hull, draft=0.9, heel=10).warnings[0]
    assert "rim" in hk.equilibrium(hull, mass=11000, cog=(3, 0.1, 0.3)).warnings[0]


@pytest.mark.parametrize(("height", "first"), [(0.8, "scupper"), (1.2, "rim")])
def test_the_rim_and_named_openings(height, first):
    arrangement = hk.Arrangement(openings={"scupper": (3, 1, height)})
    assert hk.stability(mended(PUNT), **LOAD, arrangement=arrangement).port.flooding_opening == first


def test_the_rim_moves_with_the_hull():
    wide = hk.scale(mended(PUNT), beam=4)
    angle = hk.stability(wide, mass=2 * LOAD["mass"], cog=LOAD["cog"]).flooding_angle
    assert angle == approx(math.degrees(math.atan(0.4 / 1.9)), abs=0.02)


FITTINGS = {
    "bare": [],
    "low thwart": [cuboid((2, -0.97, 0.5), (2.3, 0.97, 0.55))],
    "flush thwart": [cuboid((2, -0.97, 0.9), (2.3, 0.97, 1))],
    "bulkhead": [cuboid((2, -0.97, 0.02), (2.1, 0.97, 1))],
    "foredeck": [cuboid((4.5, -0.97, 0.95), (5.97, 0.97, 1))],
    "console": [cuboid((2, -0.2, 0.02), (2.5, 0.2, 1.6))],
}


@pytest.mark.parametrize("fitting", FITTINGS)
@pytest.mark.parametrize("sheer", [False, True])
def test_a_boat_with_a_skin_floats_like_its_outside(fitting, sheer):
    boat, outside = unite(PUNT, *FITTINGS[fitting]), unite(OUTSIDE, *FITTINGS[fitting])
    if sheer:
        boat, outside = sheered(fine(boat)), sheered(fine(outside))
    hull, solid = mended(boat), hk.Hull(*outside)
    assert (hull.volume, hull.warnings) == (approx(solid.volume, rel=5e-3), ())
    x, _, z = hull.rim.T
    assert z == approx(1 + 0.05 * sheer * (x - 2.5) ** 2, abs=0.01)


def test_a_notch_in_the_transom_is_the_first_way_in():
    hull = mended(subtract(PUNT, cuboid((-1, -0.3, 0.7), (0.5, 0.3, 2))))
    assert (hull.volume, hull.rim[:, 2].min()) == approx((12, 0.7), rel=2e-3)


def test_a_cockpit_behind_a_cabin():
    yacht = unite(cuboid((0, -2, 0), (10, 2, 2)), cuboid((4, -1.5, 1), (7, 1.5, 3)))
    hull = mended(subtract(yacht, cuboid((1, -1, 0.6), (4, 1, 4))))
    assert (hull.volume, *np.ptp(hull.rim, axis=0)) == approx((89, 3, 2, 0))


def test_a_mast_does_not_hide_a_footwell():
    yacht = unite(cuboid((0, -2, 0), (10, 2, 2)), cuboid((6, -0.1, 1), (6.2, 0.1, 22)))
    assert mended(subtract(yacht, cuboid((1, -1, 1.6), (3, 1, 4)))).volume == approx(80.8)


def test_one_side_of_an_open_boat():
    assert mended(subtract(PUNT, cuboid((-1, -3, -1), (9, 0, 3)))).volume == approx(12)


def test_two_open_hulls_under_a_beam():
    hulls = [Mesh(PUNT.vertices + np.array([0, y, 0]), PUNT.faces) for y in (-2, 2)]
    hull = mended(unite(*hulls, cuboid((2, -3, 1), (2.2, 3, 1.1))))
    assert hull.volume == approx(24 + 0.12)


DRAINED = {
    "moonpool": [cuboid((2, -0.5, -1), (4, 0.5, 2))],
    "tunnel": [cuboid((-1, -0.5, -1), (7, 0.5, 0.6))],
    "thruster": [cuboid((5, -2, 0.2), (5.4, 2, 0.5))],
    "open transom": [cuboid((-1, -0.7, 0.6), (3, 0.7, 2))],
    "open transom with a sill": [cuboid((0.1, -0.7, 0.55), (3, 0.7, 2)), cuboid((-1, -0.7, 0.6), (1, 0.7, 2))],
    "freeing ports": [cuboid((1, -0.9, 0.7), (5, 0.9, 2)), cuboid((2, -2, 0.7), (2.5, 2, 0.8))],
    "hatch recess": [cuboid((2, -0.5, 0.98), (4, 0.5, 2))],
    "sheer alone": [],
}


@pytest.mark.parametrize("name", DRAINED)
def test_what_drains_stays_open(name):
    mesh = OUTSIDE if DRAINED[name] else sheered(mesh_of(subdivided(hk.Hull(*OUTSIDE), 3)))
    for void in DRAINED[name]:
        mesh = subtract(mesh, void)
    hull = mended(mesh)
    assert (hull.volume, len(hull.rim)) == (approx(hk.Hull(*mesh).volume), 0)


def test_a_part_keeps_its_hollow():
    assert mended(PUNT, wells=False).volume == approx(12 - 5.9 * 1.9 * 0.95, rel=1e-5)


TOUCHING = {
    "end to end": ([((0, -2, 0), (10, 2, 3)), ((10, -2, 0), (25, 2, 3))], 300, 374),
    "one edge in common": ([((0, -2, 0), (10, 2, 3)), ((0, -2, 3), (4, 2, 5))], 152, 196),
    "one corner in common": ([((0, -2, 0), (10, 2, 3)), ((0, -2, 3), (4, 1, 5))], 144, 192),
    "four blocks": ([((x, -2, z), (x + 10, 2, z + 2)) for x in (0, 10) for z in (0, 2)], 320, 352),
    "overlapping from one edge": ([((0, -2, 0), (10, 2, 3)), ((0, -2, 0), (4, 2, 5))], 152, 196),
}


@pytest.mark.parametrize("name", TOUCHING)
@pytest.mark.parametrize("harm", ["none", "shuffled", "inside out", "one inside out"])
def test_closed_parts_that_touch(name, harm):
    boxes, volume, area = TOUCHING[name]
    triangles = join(*(cuboid(*box) for box in boxes)).triangles
    if harm == "shuffled":
        triangles = np.random.default_rng(0).permutation(triangles)
    flipped = {"inside out": len(triangles), "one inside out": 12}.get(harm, 0)
    triangles[:flipped] = triangles[:flipped, ::-1].copy()
    hull = hk.repair(*from_triangles(triangles))
    assert (hull.volume, hull.area) == approx((volume, area))


@pytest.mark.parametrize(("length", "area"), [(4, 180), (10, 192)])
@pytest.mark.parametrize("order", [1, -1])
def test_a_closed_part_that_touches_an_undecked_hull(length, area, order):
    sides = cuboid((0, -2, 0), (10, 2, 3)).triangles
    parts = [sides[sides[:, :, 2].min(axis=1) < 3], cuboid((0, -2, -1), (length, 2, 0)).triangles]
    hull = hk.repair(*from_triangles(np.concatenate(parts[::order])))
    assert (hull.volume, hull.area) == approx((120 + 4 * length, area))
