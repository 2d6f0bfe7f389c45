import pytest
from helpers import saved, table
from pytest import approx

import hullkit as hk
from hullkit.drawing.figures import in_units
from hullkit.units import US, split_key, us_spellings

FT, LT = 0.3048, 1.0160469088
# In water of 35 ft3 to the long ton, it floats at 5 ft.
BOX = """format = 1
[water]
density_lb_ft3 = 64
[hull]
form = "box"
length_ft = 140
beam_ft = 30
depth_ft = 15
[[tank]]
name = "3 m tank"
box_ft = [60, 80, -5, 5, 0, 10.5]
[[weight]]
name = "50 t crane"
mass_lt = 600
cog_ft = [70, 0, 8]
"""


@pytest.fixture(autouse=True)
def files(tmp_path):
    saved(tmp_path, "box.toml", BOX)
    saved(tmp_path, "us.toml", f'unit_system = "us"\n{BOX}')


def test_hydrostatics_in_closed_form(run):
    _, answer, err = run("hydrostatics box.toml --us --draft 5 --density 64 --json")
    row, bml = answer["rows"][0], 140**2 / 60
    assert (row["draft_ft"], row["displacement_lt"], row["kmt_ft"]) == approx((5, 600, 2.5 + 15))
    assert (row["tpi_lt_per_in"], row["mct_ft_lt_per_in"]) == approx((4200 / 420, 600 * bml / (12 * 140)))
    assert "US units" in err
    assert [row["draft_ft"] for row in run("hydrostatics box.toml --us --json")[1]["rows"]] == approx(range(1, 15))


def test_soundings_are_round_with_their_ullage(run):
    rows = run("tanks box.toml --us --every 2 --json --tank", "3 m tank")[1]["rows"]
    assert [row["sounding_ft"] for row in rows] == approx([0, 2, 4, 6, 8, 10, 10.5])
    assert (rows[1]["ullage_ft"], rows[1]["volume_ft3"]) == approx((8.5, 400))


@pytest.mark.parametrize(
    ("command", "metric", "us"),
    [
        ("areas box.toml", "--draft 1.524 --x 3.048", "--draft 5 --x 10"),
        (
            "equilibrium box.toml",
            f"--mass {500 * LT} --cog 21.336 0 3.048 --temperature 10",
            "--mass 500 --cog 70 0 10 --temperature 50",
        ),
        ("weights box.toml", "", ""),
        ("scantlings workboat", "--frames --draft 1.2192", "--frames --draft 4"),
        ("resistance planing-boat", "--draft 0.6096", "--draft 2"),
        ("power planing-boat", "--engine 372.849935791", "--engine 500"),
        (
            "propeller --advance-speed 10",
            "--shaft-depth 3.048 --thrust 44.482216153 --max-diameter 1.8288",
            "--shaft-depth 10 --thrust 10000 --max-diameter 6",
        ),
        ("gz box.toml", "", ""),
        ("kn box.toml", f"--mass {500 * LT} --lcg 18.288", "--mass 500 --lcg 60"),
        ("limiting-kg box.toml", f"--mass {500 * LT}", "--mass 500"),
        ("check box.toml", "", ""),
    ],
)
def test_the_same_question_gets_the_same_answer(run, command, metric, us):
    first, second = run(f"{command} --json {metric}")[1], run(f"{command} --json --us {us}")[1]
    for ours, theirs in zip([*first["rows"], first["summary"]], [*second["rows"], second["summary"]], strict=True):
        assert not any(us_spellings(key) for key in theirs)
        for (key, value), (other, converted) in zip(ours.items(), theirs.items(), strict=True):
            if isinstance(value, float):
                assert converted * split_key(other)[1] == approx(value * split_key(key)[1], rel=1e-5, abs=1e-6), key


def test_criteria_and_their_notes(run):
    rows = run("stability us.toml --json")[1]["rows"]
    assert (rows[0]["required"], rows[0]["unit"]) == (approx(10.34, abs=0.01), "ft deg")  # 46 CFR 170.173 has 10.3
    assert {row["unit"] for row in rows} == {"ft deg", "ft", "deg", ""}
    assert "windage 1400 ft2, arm 7.5 ft" in " ".join(row["note"] for row in rows)


def test_the_flag_overrules_the_file(run):
    assert run("equilibrium us.toml --json")[1]["summary"]["draft_ft"] == approx(5)
    assert run("equilibrium us.toml --metric --json")[1]["summary"]["draft_m"] == approx(5 * FT)
    assert run("weights us.toml --json")[1]["rows"][0]["name"] == "50 t crane"
    assert "in lb/ft3" in run("equilibrium us.toml --density 1025")[2]


def test_offsets_in_feet_read_back(run, tmp_path):
    run("offsets us.toml -o offsets.csv")
    assert table(tmp_path / "offsets.csv")[-1]["x_ft"] == approx(140)
    assert hk.load_hull(tmp_path / "offsets.csv").volume == approx(140 * 30 * 15 * FT**3, rel=1e-4)


def test_a_sweep(run, tmp_path):
    from concurrent.futures import ThreadPoolExecutor

    options = {"output": tmp_path / "s.csv", "executor": ThreadPoolExecutor(1)}
    rows = hk.sweep(tmp_path / "us.toml", {"hull.beam_m": [25 * FT], "weight.0.mass_lb": [500 * 2240]}, **options)
    assert (rows[0]["hull.beam_m"], rows[0]["bwl_ft"], rows[0]["draft_ft"]) == approx((7.62, 25, 5))
    assert table(tmp_path / "s.csv")[0]["displacement_lt"] == approx(500)


def test_a_plot(tmp_path):
    vessel = hk.load_vessel(tmp_path / "box.toml")
    figure = in_units(hk.gz_curve(vessel.hull, condition=vessel.condition(), water=vessel.water).plot(), US)
    figure.draw_without_rendering()
    (panel,) = figure.axes
    assert (panel.get_ylabel(), panel.get_title()) == ("GZ, ft", "600 LT, GM 9.501 ft")
    assert [float(text.get_text()) for text in panel.get_yticklabels()] == approx(list(panel.get_yticks() / FT))
