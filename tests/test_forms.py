import numpy as np
import pytest
import trimesh
from helpers import table
from hypothesis import given
from hypothesis import strategies as st
from published import workboat_gz_errors
from pytest import approx

import hullkit as hk
from hullkit.geometry.hull import mesh_of
from hullkit.geometry.sections import Stations, creases

MODELS = table("offsets/marad/models.csv")


def half_breadths(hull, x, z):
    return Stations.of(mesh_of(hull).triangles, np.array(x, float)).breadths(np.array(z, float)) / 2


def is_own_mirror_image(hull):
    def keys(triangles):
        return sorted(tuple(sorted(map(tuple, triangle))) for triangle in (triangles + 0.0).tolist())

    return keys(mesh_of(hull).triangles) == keys(mesh_of(hull).triangles * [1, -1, 1])


def watertight(hull):
    return trimesh.Trimesh(hull.vertices, hull.faces, process=False).is_volume


@pytest.mark.parametrize(
    "row", [*MODELS, {"CB": 0.84, "S_over_sqrt_volL": 2.801}], ids=lambda row: row.get("model", "bulk")
)
def test_marad(row):
    sizes = {"model": row["model"]} if "model" in row else {"beam": 38.71, "draft": 12.9, "depth": 21, "cb": 0.84}
    hull = hk.marad(lpp=240, **sizes)
    s = hk.hydrostatics(hull, draft=hull.design_draft)
    assert watertight(hull)
    assert s.cb == approx(row["CB"], abs=0.003)
    assert (s.lcb - 120) / 2.4 == approx(2.5, abs=0.2)
    assert s.wetted_area / np.sqrt(s.volume * 240) == approx(row["S_over_sqrt_volL"], rel=0.025)


def test_marad_passes_through_its_tables():
    hull = hk.marad(lpp=240, beam=40, draft=12, cb=0.85)
    for name, place in (("entrance", lambda s: 240 - s * 0.160 * 40), ("run", lambda s: s * 0.397 * 20)):
        for row in table(f"offsets/marad/{name}.csv")[1:-1]:
            known = {float(key): value for key, value in list(row.items())[1:] if value != "" and float(key) > -1}
            found = half_breadths(hull, [place(s) for s in known], [12 * row["z_over_T"]])[:, 0]
            assert found / 20 == approx(list(known.values()), abs=1e-6)


def test_marad_from_a_displacement_and_its_limits():
    hull = hk.marad(displacement=5e7, cb=0.86, length_over_beam=5.5, beam_over_draft=3.5)
    s = hk.hydrostatics(hull, draft=hull.design_draft)
    assert s.displacement == approx(5e7, rel=0.003)
    assert (s.length / s.bwl, s.bwl / s.draft) == approx((5.5, 3.5))
    assert is_own_mirror_image(hull)
    assert "stretched" in hull.warnings[0]
    assert "L/B = 8" in hk.marad(lpp=240, beam=30, draft=10, cb=0.84).warnings[0]
    for options, word in [
        ({"model": "Z"}, "model"),
        ({"beam": 40, "draft": 12, "cb": 0.7}, "cb"),
        ({}, "needs"),
        ({"model": "A", "cb": 0.8}, "fixes"),
    ]:
        with pytest.raises(hk.HullkitError, match=word):
            hk.marad(lpp=240, **options)


@given(st.lists(st.lists(st.floats(0.5, 5), min_size=4, max_size=4), min_size=3, max_size=6), st.integers(8, 60))
def test_loft_passes_through_the_offsets_and_never_overshoots(rows, resolution):
    y = np.array(rows)
    x, z = np.arange(len(y)) ** 1.5 * 10, np.array([0, 0.5, 2, 3])
    hull = hk.loft(hk.OffsetTable(stations=x, waterlines=z, half_breadths=y), resolution=resolution)
    port = hull.vertices[hull.vertices[:, 1] > 0]
    assert {(x[i], y[i, j], z[j]) for i in range(len(x)) for j in range(4)} <= set(map(tuple, port.tolist()))
    i, j = (np.clip(np.searchsorted(knots, port[:, k]) - 1, 0, len(knots) - 2) for knots, k in ((x, 0), (z, 2)))
    corners = np.array([y[i, j], y[i + 1, j], y[i, j + 1], y[i + 1, j + 1]])
    assert (corners.min(axis=0) - 1e-12 <= port[:, 1]).all()
    assert (port[:, 1] <= corners.max(axis=0) + 1e-12).all()
    assert watertight(hull)
    assert is_own_mirror_image(hull)


@given(st.lists(st.lists(st.sampled_from([np.nan, 0, 0.3, 1, 2]), min_size=4, max_size=4), min_size=3, max_size=6))
def test_any_pattern_of_gaps_closes(rows):
    y = np.array([*rows, [2, 2, 2, 2]])
    hull = hk.loft(
        hk.OffsetTable(stations=10.0 * np.arange(len(y)), waterlines=range(4), half_breadths=y), resolution=20
    )
    assert 0 < hull.volume <= 10 * (len(y) - 1) * 4 * 3 + 1e-9
    assert is_own_mirror_image(hull)


def test_a_marked_chine_stays_sharp():
    vee = {"stations": [0, 10, 20], "waterlines": [0, 0.5, 1, 2], "half_breadths": [[0, 1, 2, 2.2]] * 3}
    assert hk.loft(hk.OffsetTable(**vee, chines=(1,))).volume == approx(20 * (2 + 4.2), rel=1e-12)
    assert hk.loft(hk.OffsetTable(**vee)).volume > 20 * 6.23


@pytest.mark.parametrize("gap", [np.nan, 0.0])
def test_overhangs(gap):
    """The lower half of an ellipsoid: its profile crosses the table's lines anywhere."""
    x, z = np.linspace(-10, 10, 41), np.linspace(-2, 0, 21)
    inside = 1 - (x[:, None] / 10) ** 2 - (z / 2) ** 2
    y = np.where(inside > 0, 3 * inside, gap)
    hull = hk.loft(hk.OffsetTable(stations=x, waterlines=z, half_breadths=y))
    assert hull.volume == approx(3 * np.pi * 10 * 2 / 2, rel=0.002)
    profile = hull.vertices[(hull.vertices[:, 1] == 0) & (hull.vertices[:, 2] < 0)]
    assert np.hypot(profile[:, 0] / 10, profile[:, 2] / 2) == approx(1, abs=np.hypot(0.05, 0.05))  # one cell


def test_empty_cells_above_the_sheer_are_deck():
    y = [[2, 2, 2, np.nan], [2, 2, 2, np.nan], [2, 2, 2, 2]]
    hull = hk.loft(hk.OffsetTable(stations=[0, 10, 20], waterlines=[0, 1, 2, 3], half_breadths=y))
    assert hk.sectional_areas(hull, draft=5, x=[5, 20]).area[0] == approx([8, 12])


def test_sections_re_entrant_and_chined():
    angle = np.linspace(-np.pi / 2, np.pi / 2, 13)
    circle = np.column_stack([np.cos(angle), np.sin(angle)])
    cone = hk.loft([hk.Section(x=x, points=circle[:: 1 if x % 2 else -1] * (1 + x / 10)) for x in (0, 5, 10)])
    assert cone.volume == approx(np.pi * 10 * 7 / 3, rel=0.002)
    tunnel = [(0, 1), (1, 1), (1, 0), (2, 0), (2, 2)]
    assert hk.loft([hk.Section(x=x, points=tunnel) for x in (0, 10)]).volume == approx(60, rel=1e-9)
    boat = hk.loft([hk.Section(x=x, points=[(0, 0), (2, 1 + x / 20), (3, 3)], chines=(1,)) for x in (0, 5, 10)])
    assert boat.volume == approx(10 * (2 * 1.25 + 5 * 1.75), rel=1e-3)
    assert np.ptp(boat.vertices[creases(mesh_of(boat), 10)][..., 0]) == 10
    assert is_own_mirror_image(boat)


def test_a_cambered_deck_keeps_its_edge():
    sizes = {0: (1, 3), 5: (3, 2), 10: (2, 4)}
    sections = [
        hk.Section(x=x, points=[(0, 0), (b, 0), (b, d), (b / 2, d + 0.1), (0, d + 0.13)]) for x, (b, d) in sizes.items()
    ]
    hull = hk.loft(sections)
    for x in (2, 7.5):
        side = half_breadths(hull, [x], np.linspace(0.01, 2, 9))[0]
        top = hull.vertices[np.isclose(hull.vertices[:, 0], hull.vertices[np.abs(hull.vertices[:, 0] - x).argmin(), 0])]
        edge = top[np.isclose(top[:, 1], top[:, 1].max())]
        assert top[:, 2].max() - edge[:, 2].max() == approx(0.13)
        assert side[-1] == approx(side[len(side) // 2], rel=0.03)


def test_catamaran_parts_count_once():
    hull = hk.catamaran(hk.box(length=10, beam=2, depth=3), spacing=6, bridge_height=2, bridge_span=(1, 9))
    assert hull.volume == approx(2 * 60 + 8 * 4 * 1, rel=1e-12)
    assert hull.area == approx(2 * 112 + 2 * 32 + 2 * 4 - 2 * 8, rel=1e-12)
    with pytest.raises(hk.HullkitError, match="touch"):
        hk.catamaran(hk.box(length=10, beam=2, depth=3), spacing=2)


@given(st.sampled_from(["round", "chine"]), st.floats(0.1, 0.9), st.floats(0.1, 1.2), st.floats(0, 1), st.floats(0, 5))
def test_parametric_catamaran_is_one_body(bilge, entrance, rocker, forefoot, skeg):
    sizes = {"length": 13, "beam": 2.4, "depth": 2.8, "resolution": 16}
    one = hk.demihull(
        **sizes, bilge=bilge, entrance=entrance, rocker=rocker, forefoot=forefoot, skeg_length=round(skeg)
    )
    mesh = hk.catamaran(one, spacing=5, bridge_height=2.3)
    assert watertight(mesh)
    assert trimesh.Trimesh(mesh.vertices, mesh.faces, process=False).body_count == 1
    assert hk.hydrostatics(mesh, draft=1.5).volume == approx(2 * hk.hydrostatics(one, draft=1.5).volume, rel=1e-9)


@pytest.mark.parametrize("condition", ["light", "loaded"])
def test_steel_workboat_predicts_its_gz_curves(example, condition):
    assert np.abs(workboat_gz_errors(example("workboat"), "steel", condition)).max() < 0.07


def test_bulk_carrier_conditions(example):
    ship = example("bulk-carrier")
    for name, drafts in (("loaded", (12.9, 12.9)), ("ballast", (10.0, 6.1))):
        rest = hk.equilibrium(ship.hull, condition=ship.condition(name))
        assert (rest.draft_aft, rest.draft_fwd, rest.heel) == approx((*drafts, 0), abs=0.02)
