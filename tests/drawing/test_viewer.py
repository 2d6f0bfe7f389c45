import os
import subprocess
import sys

import matplotlib.image
import numpy as np
import pytest
from helpers import BARGE, barge, saved
from pytest import approx

import hullkit as hk
from hullkit.drawing import opengl
from hullkit.drawing.view.following import Follower
from hullkit.drawing.view.ship import ship_of
from hullkit.drawing.view.window import Window


@pytest.fixture
def graphics():
    if not opengl.has_opengl() and not os.environ.get("CI"):
        pytest.skip("no OpenGL")


def red_share(path):
    red, green, _ = np.moveaxis(matplotlib.image.imread(path)[..., :3], 2, 0)
    return (red > 1.5 * green).mean()


def slide(slider, value):
    slider.GetRepresentation().SetValue(value)
    slider.InvokeEvent("InteractionEvent")


def test_sliders(graphics, tmp_path):
    load = {"mass": 20500e3, "cog": (50, 0, 6)}
    viewer = hk.Viewer(barge(), **load, off_screen=True)
    slide(viewer.heel_slider, 30)
    lever = hk.gz_curve(barge(), **load, heel=30).gz[0]
    assert (viewer.marker.x[0], viewer.marker.y[0]) == approx((30, lever))
    assert f"GZ {lever:.3f} m" in viewer.text
    assert viewer._window.actors.pieces[0][1].user_matrix[2] == approx(
        [0, 0.5, np.sqrt(0.75), -10 * np.sqrt(0.75)], abs=1e-9
    )
    shares = []
    for draft in (4, 16):
        slide(viewer.draft_slider, draft)
        assert f"displacement {2050 * draft} t" in viewer.text
        viewer.screenshot(tmp_path / "a.png")
        shares.append(red_share(tmp_path / "a.png"))
    assert shares[1] > 2 * shares[0] > 0
    viewer.plotter.close()


def test_without_a_load_the_curve_is_kn(graphics):
    viewer = hk.Viewer(barge(), draft=4, off_screen=True)
    slide(viewer.draft_slider, 10)
    slide(viewer.heel_slider, 20)
    assert viewer.marker.y[0] == approx(hk.cross_curves(barge(), mass=20500e3, heel=20).kn[0, 0])
    viewer.plotter.close()


@pytest.mark.parametrize("size", [(100, 8, 5), (10, 8, 9)])
def test_the_ship_fills_the_picture(graphics, tmp_path, size):
    hull = hk.box(length=size[0], beam=size[1], depth=size[2])
    viewer = hk.Viewer(hull, shading="zebra", off_screen=True, controls=False)
    viewer.screenshot(tmp_path / "a.png")
    viewer.plotter.close()
    drawn = matplotlib.image.imread(tmp_path / "a.png")[:-70, :, :3].min(axis=2) < 0.98  # above the captions
    assert not drawn[[0, -1]].any()
    assert not drawn[:, [0, -1]].any()
    assert max(drawn.any(axis=0).mean(), drawn.any(axis=1).mean()) > 0.9


def test_the_window_follows_the_file(graphics, tmp_path):
    path = saved(tmp_path, "b.toml", BARGE)

    def read():
        vessel = hk.load_vessel(path)
        return ship_of(vessel, vessel.condition(), None)

    window = Window(read(), inside=True, off_screen=True)
    follower, props = Follower(window, read), window.plotter.renderer.GetViewProps()
    slide(window.heel_slider, 30)
    count = props.GetNumberOfItems()

    def save(text):
        path.write_text(text)
        return [follower.poll() for _ in range(3)]

    assert not follower.poll()
    assert save(BARGE.replace("beam_m = 20", "beam_m = 24.0")) == [False, True, False]
    wider = hk.gz_curve(read().hull, condition=read().load, heel=window.curve.x).gz
    assert window.curve.y == approx(wider)
    assert (window.marker.x[0], np.ptp(window.poses.ship.hull.bounds[:, 1]), window.message) == (30, 24, "")
    for mistake, message in (("beam_m = ", "line"), ("bema_m = 20", "beam_m"), ("beam_m = 9.5", "sinks")):
        save(BARGE.replace("beam_m = 20", mistake))
        assert message in window.message
        assert window.curve.y == approx(wider)
    path.unlink()
    assert [follower.poll(), follower.poll()] == [False, True]
    save(BARGE)
    assert (np.ptp(window.poses.ship.hull.bounds[:, 1]), window.message) == (20, "")
    assert props.GetNumberOfItems() == count
    window.plotter.close()


def hullkit(folder, *arguments, **variables):
    environment = {
        key: value for key, value in os.environ.items() if key not in ("DISPLAY", "WAYLAND_DISPLAY")
    } | variables
    return subprocess.run(
        [sys.executable, "-m", "hullkit", *arguments],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
        timeout=300,
    )


def test_a_screenshot_needs_no_display(graphics, tmp_path):
    done = hullkit(tmp_path, "view", "workboat", "--screenshot", "a.png")
    assert (done.returncode, done.stderr.strip()) == (0, "wrote a.png")
    assert red_share(tmp_path / "a.png") > 0.01


@pytest.mark.skipif(sys.platform != "linux", reason="takes OpenGL away by hiding Mesa's drivers")
def test_with_no_opengl_at_all(tmp_path):
    saved(tmp_path, "b.toml", BARGE)
    broken = {"GALLIUM_DRIVER": "none", "__EGL_VENDOR_LIBRARY_FILENAMES": "none"}
    view = hullkit(tmp_path, "view", "b.toml", "--screenshot", "a.png", **broken)
    assert view.returncode == 2
    assert "needs OpenGL" in view.stderr
