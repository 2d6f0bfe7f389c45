import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf import recover
from helpers import barge, small_wigley
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import hullkit as hk
from hullkit.drawing.lines import hull_lines
from hullkit.drawing.panels import panels_of
from hullkit.drawing.sheet import pattern_warnings
from hullkit.drawing.unroll import unroll
from hullkit.geometry.mesh import Mesh, area_vectors, grid_faces
from hullkit.geometry.outline import deck_faces


def surface(function, u, v):
    points = np.stack(function(*np.meshgrid(u, v, indexing="ij")), axis=2)
    return Mesh(points.reshape(-1, 3), grid_faces(len(u), len(v)))


def distances(points):
    return np.linalg.norm(points[:, None] - points, axis=2)


@given(st.integers(0, 10**6))
def test_a_plane_keeps_its_shape_and_its_hand(seed):
    random = np.random.default_rng(seed)
    flat = surface(
        lambda u, v: (u + 0.3 * v * v, v, 0 * u), np.cumsum(random.uniform(0.01, 1, 9)), np.linspace(0, 2, 4)
    )
    points, strains = unroll(Mesh(flat.vertices @ np.linalg.qr(random.normal(size=(3, 3)))[0] + 50, flat.faces))
    assert distances(points) == approx(distances(flat.vertices), abs=1e-7)
    assert np.abs(strains).max() < 1e-7
    assert (area_vectors(np.pad(points, ((0, 0), (0, 1)))[flat.faces])[:, 2] > 0).all()


@pytest.mark.parametrize(("radius", "turn"), [(0.5, 1.0), (2, 3.0), (1, 5.5)])
def test_a_cylinder_becomes_a_rectangle(radius, turn):
    mesh = surface(lambda x, t: (x, radius * np.cos(t), radius * np.sin(t)), [0, 1, 6], np.linspace(0, turn, 201))
    points, strains = unroll(mesh)
    corners = np.array([(0, 0), (0, radius * turn), (6, 0), (6, radius * turn)])
    assert distances(points[[0, 200, -201, -1]]) == approx(distances(corners), rel=5e-5)
    assert np.abs(strains).max() < 1e-7


@pytest.mark.parametrize("half_angle", [10, 35, 70])
def test_a_cone_becomes_a_sector(half_angle):
    sine, cosine = np.sin(np.radians(half_angle)), np.cos(np.radians(half_angle))
    slant, turn = np.linspace(1, 3, 3), np.linspace(0, 4, 161)
    points, strains = unroll(
        surface(lambda s, t: (s * cosine, s * sine * np.cos(t), s * sine * np.sin(t)), slant, turn)
    )
    sector = surface(lambda s, t: (s * np.cos(t * sine), s * np.sin(t * sine), 0 * s), slant, turn).vertices
    assert distances(points[::20]) == approx(distances(sector[::20]), rel=5e-5)
    assert np.abs(strains).max() < 1e-7


@pytest.mark.parametrize(("width", "rate"), [(1.0, 0.05), (0.6, 0.2), (1.0, 0.2)])
def test_a_twisted_strip_is_stretched_at_its_edges(width, rate):
    """A fibre y off the axis is longer by (rate y)^2 / 2. With no net pull, the mean of that is taken from them all."""
    x, y = np.linspace(0, 8, 121), np.linspace(-width / 2, width / 2, 25)
    _, strains = unroll(surface(lambda x, y: (x, y * np.cos(rate * x), y * np.sin(rate * x)), x, y))
    most = (rate * width) ** 2 / 12
    amidships = strains.reshape(121, 25, 2)[60].sum(axis=1)
    assert amidships[1:-1] == approx((rate * y[1:-1]) ** 2 / 2 - most / 2, abs=0.02 * most)
    assert strains.min() == approx(-most / 2, rel=0.06)
    assert strains.max() == approx(most, rel=0.13)  # an edge's figure is that of the faces along it, half a row in


def test_a_boxs_panels():
    panels, notes = panels_of(hull_lines(barge(), 5))
    sizes = {panel.name: (*np.ptp(panel.outline[0], axis=0), panel.pair) for panel in panels}
    expected = {"bottom": (100, 20, 0), "side": (100, 20, 1), "transom": (20, 20, 0), "front": (20, 20, 0)}
    assert sizes == {name: approx(size) for name, size in expected.items()}
    assert notes == []
    side = next(panel for panel in panels if panel.name == "side")
    marks = {label: np.concatenate(pieces) - side.outline[0].min(axis=0) for label, pieces in side.marks}
    assert (marks["DWL"][:, 1], marks["3"][:, 0]) == (approx(5), approx(15))


@pytest.mark.parametrize("twin", [False, True])
def test_the_panels_make_up_the_shell(twin):
    hull = hk.hard_chine(length=12, chine_beam=3, depth=2, deadrise=14, deadrise_amidships=22, resolution=40)
    if twin:
        hull = hk.catamaran(hk.demihull(length=14, beam=2, depth=2.6, bilge="chine"), spacing=5, bridge_height=2)
    panels, _ = panels_of(hull_lines(hull, 0.7))
    deck = np.linalg.norm(area_vectors(hull.vertices[hull.faces[deck_faces(hull)]]), axis=1).sum()
    assert sum(shapely.Polygon(p.outline[0]).area * (1 + p.pair) for p in panels) == approx(hull.area - deck, rel=1e-3)
    names = {"outer bottom", "inner bottom", "outer side", "inner side"} if twin else {"bottom", "side", "transom"}
    assert names <= {panel.name for panel in panels}


def test_the_dxf_is_full_size(run, example, tmp_path):
    status, _, err = run("lines planing-boat --patterns --frames 1 -o a.dxf")
    assert status == 0
    assert "bottom: strain -0." in err
    document, auditor = recover.readfile(tmp_path / "a.dxf")
    assert (auditor.errors, auditor.fixes) == ([], [])
    frames, panels = (document.modelspace().query(f'LWPOLYLINE[layer=="{name}"]') for name in ("FRAMES", "PANELS"))
    assert len(panels) == 3
    assert all(line.closed for line in (*frames, *panels))
    plates = [shapely.Polygon(line.get_points("xy")) for line in (*frames, *panels)]
    assert shapely.union_all(plates).area == approx(sum(plate.area for plate in plates))
    bare = hk.lines_plan(example("planing-boat").hull, paper="A3")._lines.hull
    exact = hk.sectional_areas(bare, draft=9, x=range(12)).area[0]
    assert [plate.area for plate in plates[:-3]] == approx(exact, rel=5e-4)


def test_a_round_hull_has_frames_alone(tmp_path):
    plan = hk.lines_plan(small_wigley(), paper="A3")
    plan.save(tmp_path / "a.dxf", patterns=True)
    assert plan.strains == {}
    assert "no chines" in pattern_warnings(plan)[0]
    assert len(ezdxf.readfile(tmp_path / "a.dxf").modelspace().query('LWPOLYLINE[layer=="FRAMES"]')) == 23
    with pytest.raises(hk.HullkitError, match="patterns are flat"):
        plan.save(tmp_path / "a.dxf", patterns=True, three_d=True)


@pytest.mark.parametrize("width", [1e-4, 1e-7, 1e-13])
def test_a_sliver_does_not_tear_the_outline(width):
    vertices = np.array([(0, 0, 0), (7, 0, 0), (7, 3, 0), (0, 3, 0), (3, -width, 0)], float)
    points, strains = unroll(Mesh(vertices, np.array([(0, 1, 2), (0, 2, 3), (0, 4, 1)])))
    assert distances(points) == approx(distances(vertices), abs=1e-4)
    assert np.abs(strains).max() < 1e-5
