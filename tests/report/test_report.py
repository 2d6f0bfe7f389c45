import os
import shutil

import pytest
from helpers import BARGE, saved, small_wigley, table
from pytest import approx

import hullkit as hk


def test_the_bulk_carrier(run, tmp_path):
    status, out, err = run("report bulk-carrier")
    folder = tmp_path / "bulk-carrier-report"
    assert (status, out.strip()) == (0, os.path.join(folder.name, "report.html"))
    assert "] Limiting KG" in err
    expected = "hull.stl hydrostatics.csv gz-loaded.csv gz-ballast.png lines.dxf lines.pdf "
    expected += "view.png resistance.csv power.csv manoeuvring.csv soundings.csv"
    assert set(expected.split()) <= {path.name for path in folder.iterdir()}
    design = next(row for row in table(folder / "hydrostatics.csv") if row["draft_m"] == 12.9)
    assert design["volume_m3"] == approx(
        hk.hydrostatics(hk.load_hull(folder / "hull.stl"), draft=12.9).volume, rel=1e-6
    )
    html = (folder / "report.html").read_text(encoding="utf-8")
    titles = [
        "Verdicts",
        "Warnings",
        "Particulars",
        "3D picture",
        "Lines",
        "Hydrostatics",
        "Cross curves",
        "Limiting KG",
        "Tanks",
        "Condition: loaded",
        "Condition: ballast",
        "Resistance",
        "Power",
        "Manoeuvring",
        "Left out",
        "Methods and assumptions",
    ]
    places = [html.index(f">{title}</h2>") for title in titles]
    assert places == sorted(places)
    assert "could not be worked out" not in html


def test_a_bare_mesh_and_a_draft(run, tmp_path):
    hk.save_hull(small_wigley(), tmp_path / "hull.stl")
    assert run("report hull.stl --draft 6.25 -o r")[0] == 0
    html = (tmp_path / "r" / "report.html").read_text(encoding="utf-8")
    assert ">Resistance</h2>" in html
    assert "<b>Loading conditions:</b> give --mass and --cog" in html
    before = (tmp_path / "hull.stl").read_bytes()
    assert run("report hull.stl --draft 6.25 -o .")[0] == 2
    assert (tmp_path / "hull.stl").read_bytes() == before


def test_a_ship_that_sinks_fails_its_report(run, tmp_path):
    saved(tmp_path, "b.toml", BARGE.replace("19475", "60000"))
    status, _, err = run("report b.toml")
    assert (status, "sinks" in err) == (1, True)


def test_in_a_browser(tmp_path):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not chromium and not os.environ.get("CI"):
        pytest.skip("no Chromium")
    from playwright.sync_api import sync_playwright

    name = "<script>console.error(1)</script><img src=x.png> & $x^$"
    text = BARGE.replace('"Barge"', f"'{name}'").replace('"half"', "'../<i>half</i> $^$'")
    report = hk.write_report(hk.load_vessel(saved(tmp_path, "b.toml", text)), tmp_path / "r")
    assert {path.parent for path in report.files} == {tmp_path / "r"}
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
        page, requests, errors = playwright.chromium.launch(executable_path=chromium, args=quiet).new_page(), [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: errors.append(message.text))
        page.on("pageerror", errors.append)
        page.goto(report.page.as_uri())
        assert [url for url in requests if not url.startswith("data:")] == [report.page.as_uri()]
        assert errors == []
        assert page.inner_text("h1") == name
        assert page.locator("script, i").count() == 0
        assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
        page.emulate_media(media="print")
        page.set_viewport_size({"width": 688, "height": 1000})  # A4 less its margins
        assert page.evaluate("document.documentElement.scrollWidth") <= 688
