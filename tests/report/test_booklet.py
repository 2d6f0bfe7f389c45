import html
import math
import re

import numpy as np
import pytest
from helpers import saved, table
from pytest import approx

import hullkit as hk
from hullkit.criteria.limiting import KgLimit, LimitingKg
from hullkit.drawing.figures import panels
from hullkit.drawing.quick import make_quick
from hullkit.report import design, page
from hullkit.report.digits import formatted
from hullkit.report.topics.hydrostatics import usual_drafts
from hullkit.report.topics.limiting_kg import limiting_kg_plot

FT = 0.3048
# 820 t floats at 2 m. The load lists it to port, where the door is.
BOX = """format = 1
speed_kn = 5
[hull]
form = "box"
length_m = 40
beam_m = 10
depth_m = 5
[[hull.part]]
name = "house"
box_m = [15, 25, -2, 2, 5, 9]
[[tank]]
name = "ballast"
holds = "ballast"
box_m = [15, 25, -2, 2, 0, 2.15]
[[tank]]
name = "spare"
box_m = [0, 5, -2, 2, 0, 2]
[[condition]]
name = "listed"
weights = [{ name = "lightship", mass_t = 779, cog_m = [20, 0.05, 3] }]
fill = { ballast = { sounding_m = 1 } }
[[condition]]
name = "sunk"
weights = [{ name = "lightship", mass_t = 7790, cog_m = [20, 0, 3] }]
[[opening]]
name = "door"
position_m = [20, 5, 3.5]
[[opening]]
name = "vent"
position_m = [20, -5, 3.8]
[stability]
rules = ["pontoon"]
"""


def written(folder, unit_system, source=BOX):
    """The report's folder, its text, and its plots. The drawings have tests of their own."""
    figures, every, svg_of = [], design.contents, page.svg_of
    with pytest.MonkeyPatch.context() as patch:
        drawings = ("3D picture", "Lines", "Resistance")
        patch.setattr(design, "contents", lambda ship: [topic for topic in every(ship) if topic.title not in drawings])
        patch.setattr(page, "svg_of", lambda figure: figures.append(figure) or svg_of(figure))
        report = hk.write_report(hk.load_vessel(saved(folder, "box.toml", source)), folder, unit_system=unit_system)
    body = report.page.read_text(encoding="utf-8").partition("<body>")[2]
    return folder, " ".join(html.unescape(re.sub("<[^>]*>", " ", body)).split()), figures


@pytest.fixture(scope="module")
def metric(tmp_path_factory):
    return written(tmp_path_factory.mktemp("metric"), "metric")


def test_it_has_the_parts_of_a_booklet(metric):
    titles = "Using this booklet|Precautions|Tanks and openings|Loading conditions|Worked example|Index of sections"
    assert set(re.findall(titles, metric[1])) == set(titles.split("|"))
    assert "triangle" not in metric[1]
    assert "Empty tanks: spare." in metric[1]


def test_all_conditions_in_one_table(metric):
    listed, sunk = table(metric[0] / "conditions.csv")
    kg = (779 * 3 + 41 * 0.5 + 1.025 * 10 * 4**3 / 12) / 820
    assert (listed["mass_t"], listed["corrected_kg_m"], listed["gm_m"]) == approx((820, kg, 1 + 100 / 24 - kg))
    assert (sunk["condition"], sunk["passed"], sunk["gm_m"]) == ("sunk", "false", "")


def test_fills_and_soundings(metric):
    tank = table(metric[0] / "weights-listed.csv")[-1]
    assert (tank["fill_pct"], tank["free_surface_moment_tm"]) == approx((100 / 2.15, 1.025 * 10 * 4**3 / 12))
    rows = [row for row in table(metric[0] / "soundings.csv") if row["tank"] == "ballast"]
    assert [row["sounding_m"] for row in rows] == approx([*np.arange(0, 2.1, 0.2), 2.15])
    assert [row["sounding_m"] + row["ullage_m"] for row in rows] == approx([2.15] * 12)


def test_which_opening_floods(metric):
    door, vent = table(metric[0] / "openings-listed.csv")
    wall_sided = [math.degrees(math.atan(height / 5)) for height in (1.5, 1.8)]
    assert [door["floods_to_port_deg"], vent["floods_to_starboard_deg"]] == approx(wall_sided, abs=0.01)
    assert (door["first_to_flood"], vent["first_to_flood"]) == ("to port", "to starboard")
    assert door["over_the_water_m"] < 1.5


def test_gz_is_for_the_side_that_governs(metric):
    upright = table(metric[0] / "gz-listed.csv")[0]
    assert (upright["side"], upright["gz_m"]) == ("port", approx(-0.05 * 779 / 820))
    assert re.search(r"GZ to port.* 15 \(20\)", metric[1])


def test_the_worked_example_agrees_with_the_computed_answer(metric):
    by_hand, computed = re.search(r"KMt - corrected KG (\S+) (\S+)", metric[1]).groups()
    assert float(by_hand) == approx(float(computed), abs=0.002)
    by_hand, computed = re.search(r"TCG cos\(heel\) (\S+) (\S+)", metric[1]).groups()
    assert float(by_hand) == approx(float(computed), abs=0.02)


def test_nothing_metric_is_left_in_us_units(tmp_path):
    folder, text, figures = written(tmp_path, "us")
    quoted = r"[\d.]+ t \[[\d.]+ LT\]"
    assert re.findall(r"(?<!\S)(?:m[²³23]?|t|kg/m³|t/cm)(?!\S)", re.sub(quoted, "", text)) == []
    assert [row["draft_ft"] for row in table(folder / "hydrostatics.csv")] == approx(range(1, 17))
    assert table(folder / "conditions.csv")[0]["gm_ft"] == approx(2.2250 / FT, abs=0.001)
    for panel in (panel for figure in figures for panel in figure.axes):
        assert re.search(r", (ft|LT|deg)|coefficient", panel.get_xlabel())
        assert any(", ft" in other.get_ylabel() for other in panel.get_shared_y_axes().get_siblings(panel))


def test_a_condition_with_inputs_of_its_own_has_them_listed_and_its_own_limit(tmp_path):
    own = """stability.profiles_m = [[[0, 5], [40, 5], [40, 9], [0, 9]]]
stability.moment = [{ name = "winch", moment_tm = 150, shape = "cos" }]
stability.criterion = [{ name = "hauling", moment = "winch", max_heel_deg = 6 }]
[[opening]]
name = "door\""""
    source = (
        BOX.replace("7790", "790")
        .replace('[[opening]]\nname = "door"', own)
        .replace("3.5]", "5]")
        .replace("3.8]", "5]")
    )
    folder, text, _ = written(tmp_path, "metric", source)
    assert "hauling heel 150 cos(heel)" in text
    assert "1 0.000 40.000 5.000 9.000 160 7.000" in text
    common, own = (table(folder / name)[3] for name in ("limiting-kg.csv", "limiting-kg-2.csv"))
    assert own["kg_m"] < common["kg_m"]
    assert "rules and inputs of: sunk" in text


def test_hydrostatics_stop_at_the_deck():
    hull = hk.box(length=40, beam=10, depth=5, sheer_fwd=3)
    assert 4.5 <= usual_drafts(hull).max() < 5
    assert usual_drafts(hull, deck_edge=[(20, 5, 3)]).max() < 3


def test_an_impossible_limit_is_no_part_of_the_line():
    heights = {1: 4.0, 2: None, 3: 3.0}
    limits = [KgLimit(mass=1e6 * i, draft=i, kg=kg, gm=kg, governing="area") for i, kg in heights.items()]
    (panel,) = limiting_kg_plot(LimitingKg(limits=tuple(limits), warnings=())).axes
    assert list(panel.lines[0].get_ydata()) == approx([4, math.nan, 3], nan_ok=True)
    assert "no height of G passes" in panel.get_legend_handles_labels()[1]


@pytest.mark.parametrize(
    ("key", "value", "length", "text"),
    [
        ("gm_m", 0.71234, 24, "0.712"),
        ("gm_m", 0.01234, 2, "0.0123"),
        ("gm_ft", 2.0, 24, "2.00"),
        ("tcg_m", -1e-5, 24, "0.000"),
        ("heel_deg", 18.8412, 24, "18.8"),
        ("total_kN", 0.009234, 7, "0.00923"),
        ("density_kg_m3", 1025.9, 24, "1025.9"),
        ("cb", 0.51234, 24, "0.512"),
        ("mass_t", 103103.4, 240, "103103"),
    ],
)
def test_digits(key, value, length, text):
    assert formatted(key, [value], length=length) == [text]


def test_quick_scales_stand_where_matplotlib_would_put_them():
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    figure, (panel,) = panels()
    panel.set(xlim=(0, 10), ylim=(-2e6, 2e6), xlabel="x, m", ylabel="mass, t")
    make_quick(figure)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    ink = np.asarray(canvas.buffer_rgba())[::-1, :, 0] < 250
    x, y = panel.transData.transform((4, 1.2e6)).round().astype(int)
    assert (ink[y, x - 1 : x + 2].any(), ink[y, x + 3 : x + 20].any()) == (True, False)
    assert not (ink[:, 0].any() or ink[:, -1].any() or ink[0].any() or ink[-1].any())


@pytest.mark.parametrize("name", ["trawler", "barge", "yacht"])
def test_an_example_floats_near_its_marks_and_passes(example, name):
    vessel = example(name)
    assert (vessel.warnings, vessel.hull.warnings) == ((), ())
    rest = hk.equilibrium(vessel.hull, condition=vessel.condition(), water=vessel.water)
    assert (rest.draft, rest.trim) == (approx(vessel.hull.design_draft, rel=0.03), approx(0, abs=1))
    assert [load.name for load in vessel.conditions if not vessel.stability(load).passed] == []


def test_a_new_file_takes_its_offsets_along(run, tmp_path):
    assert run("new boats/mine --from barge")[0] == 0
    assert hk.load_vessel(tmp_path / "boats" / "mine.toml").sources[-1].name == "mine.csv"
    saved(tmp_path, "other.csv", "precious")
    assert "other.csv: it exists already" in run("new other --from barge")[2]
    assert ((tmp_path / "other.csv").read_text(), (tmp_path / "other.toml").exists()) == ("precious", False)
