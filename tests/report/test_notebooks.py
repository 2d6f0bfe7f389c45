import io
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from html.parser import HTMLParser

import matplotlib.image
import nbclient
import nbformat
import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, barge, small_wigley
from pytest import approx

import hullkit as hk
from hullkit._shown import Shown
from hullkit.report.notebook.displays import DISPLAYS

NAME = "<script>alert(1)</script> & $x^$"


class Read(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, text):
        self.texts.append(text)


@pytest.fixture(scope="module")
def results(example, tmp_path_factory):
    folder = tmp_path_factory.mktemp("search")
    (folder / "box.toml").write_text(
        'format = 1\n[hull]\nform = "box"\nlength_m = 9\nbeam_m = 3\ndepth_m = 2\ndraft_m = 1'
    )
    with ThreadPoolExecutor(1) as pool:
        search = {"minimise": "kmt_m", "output": folder / "best.toml", "designs": 16, "executor": pool}
        optimum = hk.optimise(folder / "box.toml", {"hull.beam_m": (1, 4)}, **search)
    ship, boat, hull = example("kvlcc2"), example("workboat"), replace(barge(), name=NAME)
    tank = hk.Tank.from_box(hull, [40, 60, -5, 5, 0, 10], name=NAME)
    load = hk.Condition(
        name=NAME, weights=[hk.Weight(name=NAME, mass=19e6, cog=(50, 0, 6))], liquids=[tank.filled(fraction=0.5)]
    )
    stability, trials = hk.stability(hull, condition=load), ship.trials()
    speed = np.linspace(0.8, 1.5, 8)
    test = hk.ModelTest(speed=speed, resistance=9 * speed**1.9, length=5, wetted_area=4.5, water=hk.Water())
    choice = hk.best_propeller(thrust=20e3, advance_speed=5, shaft_depth=1, max_diameter=1.2)
    loads = hk.IndexLoads(deepest_draft=10, light_draft=8, kg=(6, 6, 6))
    plan = hk.Watertight(bulkheads=hk.Bulkheads(x=[30, 70]), index=loads)
    divided = hk.Vessel(
        name="divided", hull=hull, tanks=[tank], conditions=[replace(load, name="load")], watertight=plan
    )
    damage = divided.damage(cases=["zone 2"])
    found = [
        *(damage, damage.worst, divided.subdivision(), hk.floodable_length(hull, x=[30, 50], condition=load)),
        *(optimum, hk.size(deadweight=5e7, speed=7)),
        hk.incline(hull, drafts=[(0, 10), (100, 10)], moments=[-2e6, -1e6, 1e6, 2e6], heels=[-2.4, -1.2, 1.2, 2.4]),
        *(hull, tank, load, hk.Vessel(name=NAME, hull=hull, tanks=[tank], conditions=[load])),
        *(hk.hydrostatics(hull, draft=5), hk.hydrostatics(hull, draft=[4, 5]), hk.sectional_areas(hull, draft=[4, 5])),
        *(hk.equilibrium(hull, condition=load), hk.gz_curve(hull, condition=load), stability, stability.port),
        hk.strength_curves(hull, condition=load),
        hk.wave_envelope(hull, condition=load, wave=hk.Wave(height=3), crest=[0, 50], heel=[0, 10]),
        *(hk.cross_curves(hull, mass=[1e7, 2e7]), hk.limiting_kg(hull, mass=2e7), hk.lines_plan(hull, paper="A3")),
        *(boat.resistance([4, 5]), boat.power([4, 5]), hk.scantlings(boat.hull, boat.structure)),
        *(hk.measure_particulars(small_wigley(), draft=6), hk.prohaska(test), hk.extrapolate(test, scale=20, k=0.2)),
        *(choice, choice.propeller.open_water(), trials, trials.turns[0], trials.zigzags_10[0], trials.turns[0].track),
    ]
    return {type(result).__mro__[-3]: result for result in found}


def test_every_shown_class_has_a_display():
    assert set(Shown.__subclasses__()) == set(DISPLAYS)


@pytest.mark.parametrize("kind", DISPLAYS, ids=lambda kind: kind.__name__)
def test_each_result_shows_itself(results, kind):
    result = results[kind]
    assert repr(result).startswith(f"<{kind.__name__}")
    assert len(repr(result)) < 160
    page = Read(result._repr_html_())
    assert "td" in page.tags
    assert "script" not in page.tags
    assert ("img" in page.tags) == (kind in (hk.Hull, hk.Vessel, hk.LinesPlan))
    assert (NAME in page.texts) == (kind in (hk.Hull, hk.Vessel, hk.LinesPlan, hk.Tank, hk.Condition))
    assert pd.DataFrame(result.rows()).select_dtypes("number").size
    if kind is hk.Particulars:
        with pytest.raises(hk.HullkitError, match="no curve to plot"):
            result.plot()
    else:
        assert matplotlib.image.imread(io.BytesIO(result.plot()._repr_png_()))[..., :3].std() > 0.02


def test_rows_carry_their_units_as_the_commands_do(run):
    frame = pd.DataFrame(hk.gz_curve(barge(), mass=20500e3, cog=(50, 0, 6), heel=[0, 20]).rows())
    wall_sided = np.sin(np.radians(20)) * (5 + 10 / 3 - 6 + 10 / 6 * np.tan(np.radians(20)) ** 2)
    assert list(frame["gz_m"]) == approx([0, wall_sided])
    curves = hk.hydrostatics(hk.load_vessel("planing-boat").hull, draft=[0.4, 0.6])
    assert curves.rows() == run("hydrostatics planing-boat --draft 0.4,0.6 --json")[1]["rows"]
    assert repr(hk.hydrostatics(barge(), draft=10)) == (
        "<Hydrostatics: draft 10 m, displacement 20500 t, lcb 50 m, kmt 8.33333 m>"
    )


def test_a_long_table_is_cut_short_but_its_rows_are_whole():
    curves = hk.hydrostatics(barge(), draft=np.linspace(1, 25, 97))
    page = Read(curves._repr_html_())
    assert 60 < page.tags.count("tr") < 70
    assert any("wholly under water" in text for text in page.texts)
    assert len(curves.rows()) == 97


@pytest.mark.parametrize("drafts", [range(2, 8, 2), [2, 4, 6], np.array([2.0, 4, 6]), pd.Series([2, 4, 6])])
def test_hydrostatics_over_a_range(drafts):
    curves = pickle.loads(pickle.dumps(hk.hydrostatics(barge(), draft=drafts, water=hk.Water(density=1000))))
    assert curves.displacement == approx([4e6, 8e6, 12e6])
    assert curves.kmt == approx([draft / 2 + 400 / 12 / draft for draft in (2, 4, 6)])
    assert list(curves) == [hk.hydrostatics(barge(), draft=d, water=hk.Water(density=1000)) for d in (2, 4, 6)]


def test_one_draft_is_one_result():
    for draft in (4, 4.0, np.float32(4), np.array(4.0)):
        assert type(hk.hydrostatics(barge(), draft=draft)) is hk.Hydrostatics
    for bad in ([], [1, np.nan], "4", [[1, 2]], range(10_001)):
        with pytest.raises(hk.HullkitError, match="draft"):
            hk.hydrostatics(barge(), draft=bad)


def test_a_repr_loads_nothing():
    code = (
        "import sys, hullkit as hk; repr(hk.hydrostatics(hk.box(length=9, beam=2, depth=2), draft=[1]));"
        "print([name for name in ('matplotlib', 'jinja2', 'pandas', 'hullkit.report') if name in sys.modules])"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"


def test_the_example_notebook(tmp_path):
    notebook = nbformat.read(ROOT / "examples" / "first-design.ipynb", as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs for cell in cells)
    nbclient.execute(notebook, cwd=tmp_path, timeout=300)
    for cell in cells:
        (output,) = cell.outputs
        assert {"text/html", "image/png"} & set(output.data), cell.source
