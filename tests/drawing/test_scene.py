import os
import shutil
from dataclasses import replace

import matplotlib.image
import numpy as np
import pytest
import trimesh
from helpers import BARGE, barge, saved, subdivided
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import hullkit as hk
from hullkit.drawing.picture import still_picture
from hullkit.drawing.view import web
from hullkit.drawing.view.scene import pools_of, scene_of
from hullkit.drawing.view.shading import gaussian_curvature, shade, smoothed
from hullkit.drawing.view.ship import CLEAR, FLOODED, Poses, Room, Ship
from hullkit.drawing.view.tags import free_places
from hullkit.geometry.mesh import Mesh, areas, grid_faces
from hullkit.units import US

LOAD = hk.Condition(weights=[hk.Weight(name="ship", mass=20500e3, cog=(50, 0, 6))])


@pytest.mark.parametrize("heel", [-20, 0, 10, 25])
def test_a_liquid_stays_level_and_a_flooded_room_has_the_seas(heel):
    """In a box with wall sides the surface turns about its middle, and so does the sea about the barge's."""
    shape = hk.Tank.from_box(barge(), [40, 60, 0, 8, 0, 10], name="a").shape
    rooms = [Room("a", "tank", shape, 0.4), Room("b", "compartment", shape, flooded=True)]
    ship = Ship(name="", hull=barge(), load=LOAD, rooms=rooms)
    pose = Poses(ship).heeled(heel)
    surface, _ = pools_of(scene_of(ship, 10), pose).values()
    assert surface.vertices @ pose.matrix[2, :3] + pose.matrix[2, 3] == approx(pose.levels[0])
    assert areas(surface.triangles).sum() == approx(20 * 8 / np.cos(np.radians(heel)), rel=0.03)  # drawn inset
    assert pose.levels == approx([4 * np.sin(np.radians(heel)) - 6 * np.cos(np.radians(heel)), 0], abs=1e-7)
    assert [mark.text for mark in pose.marks if mark.kind == "room"] == ["a, 40 %", "b, flooded"]


def test_an_opening_turns_red_at_its_flooding_angle():
    poses = Poses(Ship(name="", hull=barge(), load=LOAD, openings={"vent": (50, -8, 14)}))
    angle = np.degrees(np.arctan(4 / 8))
    colours = [poses.heeled(heel).marks[-1].colour for heel in (angle - 0.01, angle + 0.01, -angle - 1)]
    assert colours == [CLEAR, FLOODED, CLEAR]


def test_the_caption_in_us_units():
    text = Poses(Ship(name="", hull=barge(), draft=3.048, system=US)).rest.text
    assert float(text.split()[1]) == approx(10)
    assert text.split()[2] == "ft"
    text = Poses(Ship(name="", hull=barge(), draft=0.3124, system=US)).rest.text  # 0.312 m would make 1.024 ft
    assert text.startswith("draft 1.025 ft ")


def test_the_curvatures_legend_in_us_units():
    scene = scene_of(Ship(name="", hull=barge(), system=US), 5)
    assert shade(scene.shell, "curvature").legend.endswith(" 0.008 per m²")
    assert shade(scene.shell, "curvature", scene.system).legend.endswith(" 0.00074 per ft²")


def test_a_dent_in_a_tanks_mesh_is_not_outlined():
    box = subdivided(barge(), 5)
    dented = box.vertices.copy()
    dented[np.linalg.norm(dented - (100, 0, 10), axis=1).argmin(), 0] -= 1
    scene = scene_of(Ship(name="", hull=barge(), rooms=[Room("a", "tank", hk.Hull(dented, box.faces))]), 5)
    (edges,) = (piece.shape for piece in scene.pieces if piece.when == "inside" and isinstance(piece.shape, list))
    assert sum(np.linalg.norm(np.diff(edge, axis=0), axis=1).sum() for edge in edges) == approx(4 * (100 + 20 + 20))


def test_no_line_runs_over_the_deck():
    scene = scene_of(Ship(name="", hull=barge()), 5)
    curves = [curve for piece in scene.pieces if isinstance(piece.shape, list) for curve in piece.shape]
    x, y, z = np.concatenate([(curve[1:] + curve[:-1]) / 2 for curve in curves]).T
    assert len(curves) > 40
    assert not ((z > 19.99) & (np.abs(y) < 9.99) & (np.abs(x - 50) < 49.99)).any()


def test_gaussian_curvature():
    for radius in (0.5, 4):
        ball = trimesh.creation.icosphere(3, radius)
        assert gaussian_curvature(smoothed(Mesh(ball.vertices, ball.faces), 24)) == approx(radius**-2, rel=0.03)
    can = trimesh.creation.cylinder(2, 5, sections=48)
    assert gaussian_curvature(smoothed(Mesh(can.vertices, can.faces), 24)) == approx(0, abs=1e-9)
    x, y = np.meshgrid(*[np.linspace(-1, 1, 41)] * 2, indexing="ij")
    saddle = smoothed(Mesh(np.stack([x, y, 0.5 * x * y], axis=2).reshape(-1, 3), grid_faces(41, 41)), 24)
    x, y, _ = saddle.mesh.vertices.T
    inner = np.maximum(np.abs(x), np.abs(y)) < 0.8
    assert gaussian_curvature(saddle)[inner] == approx((-0.25 / (1 + (x * x + y * y) / 4) ** 2)[inner], rel=0.01)
    assert shade(saddle, "curvature").values.max() < 0.5


def test_zebra_stripes_break_at_a_crease_alone():
    box = smoothed(Mesh(barge().vertices, barge().faces), 24)
    values = shade(box, "zebra").values[box.mesh.faces]
    assert np.ptp(values, axis=1) == approx(0)
    assert len(np.unique(values.round(6))) == 5  # the two sides are lit alike


@given(st.integers(0, 10**6))
def test_tags_keep_clear(seed):
    random = np.random.default_rng(seed)
    anchors, sizes = random.normal((700, 400), 60, (14, 2)), random.uniform((20, 18), (220, 18), (14, 2))
    places = free_places(anchors, sizes, np.array([(0, 0), (1500, 850)]))
    touching = (np.abs(places[:, None] - places) < (sizes[:, None] + sizes) / 2).all(axis=2)
    assert (touching == np.eye(14)).all()


def test_the_still_picture_shows_the_parts_and_fills_its_frame(example):
    hull = example("workboat").hull
    whole, bare = (np.array(still_picture(h, 1.27, 400, 400), int) for h in (hull, hk.Hull(hull.vertices, hull.faces)))
    assert whole.shape[1] == bare.shape[1] == 400
    assert whole.shape[0] > 1.1 * bare.shape[0]
    assert 0.1 < (whole[..., 0] > 1.5 * whole[..., 1]).mean() < 0.4


def test_without_the_web_extra(run, monkeypatch, tmp_path):
    monkeypatch.setattr(web, "find_spec", lambda _: None)
    saved(tmp_path, "b.toml", BARGE)
    status, _, err = run("view b.toml -o b.html")
    assert (status, "hullkit[web]" in err, (tmp_path / "b.html").exists()) == (2, True, False)
    assert run("view b.toml -o b.toml")[0] == 2


def test_the_report_links_to_a_page_that_turns_offline(tmp_path):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not chromium and not os.environ.get("CI"):
        pytest.skip("no Chromium")
    from playwright.sync_api import sync_playwright

    name = "</script><img src=x.png><i>é & $x^$"
    vessel = hk.load_vessel(
        saved(tmp_path, "b.toml", BARGE.replace('"ballast"', f"'{name}'").replace("ballast =", f"'{name}' ="))
    )
    vessel = replace(vessel, name=name, arrangement=hk.Arrangement(openings={name: (50, -8, 14)}))
    report = hk.write_report(vessel, tmp_path / "r")
    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
        browser = playwright.chromium.launch(executable_path=chromium, args=[*flags, "--enable-unsafe-swiftshader"])
        page, requests, errors = browser.new_page(viewport={"width": 900, "height": 500}), [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: errors.append(message.text) if message.type == "error" else None)
        page.on("pageerror", errors.append)

        def red():
            page.locator("#view").screenshot(path=tmp_path / "a.png")
            picture = matplotlib.image.imread(tmp_path / "a.png")
            return picture[..., 0] > 1.5 * picture[..., 1]

        page.goto(report.page.as_uri())
        page.click("a[href='view.html']")
        page.wait_for_selector("body[data-ready]", timeout=120_000)
        before = red()
        page.mouse.move(450, 300)
        page.mouse.down()
        page.mouse.move(600, 250, steps=2)
        page.mouse.up()
        assert before.mean() > 0.02
        assert (red() != before).mean() > 0.02
        page.check("#inside")
        page.fill("#heel", "60")
        lever = hk.gz_curve(vessel.hull, condition=vessel.condition(), heel=30).gz[0]
        assert f"heel 30.0 deg   trim 0.00 deg   GZ {lever:.3f} m" in page.text_content("#caption")
        assert {f"{name}, 50 %", f"{name}, flooding"} <= set(page.locator("#tags span").all_text_contents())
        assert (page.inner_text("h1"), page.locator("img, i").count()) == (name, 0)
        assert {url.partition(":")[0] for url in requests} <= {"file", "data", "blob"}
        assert errors == []
