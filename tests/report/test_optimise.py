import tomllib
from concurrent.futures import ThreadPoolExecutor

import pytest
from helpers import saved, table
from pytest import approx

import hullkit as hk

BOX = """format = 1  # a comment at the top
[hull]
form = "box"
length_m = 30     # as drawn
beam_m = 8
depth_m = 20
draft_m = 4.0
"""
LOADED = """format = 1
weights_file = "lists\\weights.csv"
[hull]
form = "box"
length_m = 100
beam_ft = 80  # US
depth_m = 30
"""
SIZES = {"hull.length_m": (5, 40), "hull.beam_m": (5, 40), "hull.draft_m": (2, 15)}


class Counting(ThreadPoolExecutor):
    submitted = 0

    def submit(self, *arguments):
        self.submitted += 1
        return super().submit(*arguments)


@pytest.fixture
def pool():
    with Counting(1) as executor:
        yield executor


@pytest.fixture
def least_area(tmp_path, pool):
    """Of all open boxes that hold 4000 m3, the one of 20 by 20 by 10 m has the least area: 1200 m2."""
    source = saved(tmp_path, "box.toml", BOX)
    usual = {"minimise": "wetted_area_m2", "bounds": {"displacement_t": (4100, None)}, "output": tmp_path / "best.toml"}
    return lambda vary=SIZES, **options: hk.optimise(source, vary, executor=pool, **usual | options)


def test_the_box_of_least_area(least_area, tmp_path):
    result = least_area()
    assert result.best["wetted_area_m2"] == approx(1200, rel=1e-3)
    assert [result.best[key] for key in SIZES] == approx([20, 20, 10], rel=0.05)
    assert result.best["displacement_t"] >= 4100
    assert [result.designs[0][key] for key in SIZES] == [30, 8, 4]
    assert not result.designs[0]["feasible"]
    assert len(table(tmp_path / "best-search.csv")) == result.tried <= 240
    length, beam, draft = (result.best[key] for key in SIZES)
    expected = BOX.replace("= 30 ", f"= {length:g} ").replace("= 8\n", f"= {beam:g}\n").replace("4.0", f"{draft}")
    assert (tmp_path / "best.toml").read_text() == expected


def test_an_interrupted_search_goes_on_to_the_same_end(least_area, tmp_path, pool):
    whole = least_area(designs=50, seed=3, output=tmp_path / "whole.toml")

    def interrupt(_, done, total):
        if done == 20:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        least_area(designs=50, seed=3, progress=interrupt)
    assert not (tmp_path / "best.toml").exists()
    pool.submitted = 0
    assert least_area(designs=50, seed=3).designs == whole.designs
    assert pool.submitted == whole.tried - 20
    assert least_area(designs=50, seed=4).designs != whole.designs


def test_the_criteria_set_the_least_beam(tmp_path, pool):
    """A wall-sided ship's area to 30 deg is GM (1 - cos) + BM (sec + cos - 2)/2, and must be 0.055 m rad."""
    from scipy.optimize import brentq

    def spare(beam):
        draft, cos = 200 / beam, 3**0.5 / 2
        bm = beam**2 / 12 / draft
        return (draft / 2 + bm - 8) * (1 - cos) + bm * (1 / cos + cos - 2) / 2 - 0.055

    (tmp_path / "lists").mkdir()
    saved(tmp_path, "lists/weights.csv", "name,mass (t),lcg (m),tcg (m),vcg (m)\nall,20500,50,0,8\n")
    source, output = saved(tmp_path, "ship.toml", LOADED), tmp_path / "elsewhere" / "best.toml"
    result = hk.optimise(source, {"hull.beam_m": (15, 25)}, minimise="bwl_ft", output=output, designs=40, executor=pool)
    assert result.best["bwl_m"] == approx(brentq(spare, 15, 25), rel=5e-4)
    assert result.best["governing"] == "area 0 to 30 deg"
    assert tomllib.loads(output.read_text())["hull"]["beam_ft"] == approx(result.best["bwl_m"] / 0.3048)
    assert "# US" in output.read_text()
    assert hk.load_vessel(output).stability().passed


def test_a_design_outside_the_series_is_no_winner(tmp_path, pool):
    text = 'format = 1\n[hull]\nform = "marad"\nlpp_m = 200\nbeam_m = 40\ndraft_m = 10\ncb = 0.84\nresolution = 20\n'
    options = {"maximise": "lwl_m", "output": tmp_path / "best.toml", "executor": pool, "designs": 30}
    source, vary = saved(tmp_path, "m.toml", text), {"hull.lpp_m": (180, 320)}
    assert 6.4 < hk.optimise(source, vary, **options).best["hull.lpp_m"] / 40 <= 6.51
    beyond = hk.optimise(source, vary, extrapolate=True, **options)
    assert (beyond.best["hull.lpp_m"], beyond.best["in_range"]) == (320, False)
    assert any("at an end of its range" in text for text in beyond.warnings)


def test_with_no_winner_no_file_is_written(least_area, tmp_path):
    result = least_area({"hull.draft_m": (2, 30)}, bounds={"displacement_t": (1e5, None)}, designs=20)
    assert result.best is None
    assert "miss displacement_t at least 100000" in result.warnings[0]
    assert "cannot be worked out" in result.warnings[0]
    assert not (tmp_path / "best.toml").exists()


def test_an_edited_result_is_not_written_over(least_area, tmp_path):
    output, vary = tmp_path / "best.toml", {"hull.draft_m": (2, 19)}
    least_area(vary, designs=16)
    least_area(vary, designs=20)
    output.write_text(edited := output.read_text() + "# mine\n")
    for path in (output, tmp_path / "box.toml"):
        with pytest.raises(hk.HullkitError, match="choose another name"):
            least_area(vary, output=path)
    assert (output.read_text(), (tmp_path / "box.toml").read_text()) == (edited, BOX)


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ("--vary hull.beam_m=9 --minimise cb", "must be LOW:HIGH"),
        ("--vary hull.beam_m=9:5 --minimise cb", "from a low number to a higher"),
        ("--vary hull.beam_m=5:9", "name one column"),
        ("--vary hull.beam_m=5:9 --minimise governing", "unknown column of numbers"),
        ("--vary hull.beam_m=5:9 --minimise total_kN", "needs a speed"),
        ("--vary hull.beam_m=5:9 --minimise mcr_kW", r"[propulsion]"),
        ("--vary hull.beam_m=5:9 --minimise cb --bound draft_m=:", "must be LOW:HIGH, LOW: or :HIGH"),
        ("--vary hull.beam_m=5:9 --minimise cb --bound draft_m=3:3", "leave no room"),
        ("--vary hull.beam_m=5:9 --minimise cb --designs 3", "designs must lie between 16"),
        ("--vary hull.beam_m=5:9 --minimise cb --margins pover", "did you mean 'power'"),
        ("--vary hull.beam_m=5:9 --minimise cb -o best.csv", "ends in .toml"),
        ("--vary hull.beam_m=5:9 --minimise cb --plot best.jpg", "picture format"),
    ],
)
def test_bad_input(run, tmp_path, options, error):
    saved(tmp_path, "box.toml", BOX)
    status, _, err = run(f"optimise box.toml {options}")
    assert (status, error in err) == (2, True), err
    assert [path.name for path in tmp_path.iterdir()] == ["box.toml"]


def test_the_command_in_us_units(run, tmp_path, monkeypatch):
    monkeypatch.setattr("hullkit.report.sweeps.workers.local_processes", lambda _: ThreadPoolExecutor(2))
    saved(tmp_path, "box.toml", BOX)
    status, out, _ = run(
        "optimise box.toml --vary hull.beam_ft=10:60 --minimise bwl_m --bound displacement_t=1230: "
        "--us --designs 30 --json"
    )
    assert status == 0
    assert (out["summary"]["bwl_ft"], out["summary"]["hull.beam_ft"]) == approx((10 / 0.3048,) * 2, rel=1e-3)
    assert [row["design"] for row in out["rows"]] == ["start", "best"]
    assert (tmp_path / "box-best-search.png").stat().st_size > 5000


BEAM = """format = 1
speed_kn = 10
[hull]
form = "wigley"
length_m = 60
beam_m = 8
draft_m = 3
resolution = 20
[[weight]]
name = "all"
mass_t = 600
cog_m = [30, 0, 1]
extent_m = [10, 50]
[strength]
sagging_kNm = 2000
hogging_kNm = 2000
[stability]
rules = ["is-code"]
[propulsion]
max_diameter_m = 2
blades = 4
"""


def test_a_limit_that_was_not_held_is_checked_on_the_winner(tmp_path, pool):
    source, vary = saved(tmp_path, "s.toml", BEAM), {"weight.all.cog_m.2": (1, 2)}
    result = hk.optimise(source, vary, maximise="gm_m", output=tmp_path / "a.toml", designs=16, executor=pool)
    assert result.best["weight.all.cog_m.2"] == 1
    assert any("FAILS the file's strength limits" in text for text in result.warnings)
    options = {"maximise": "gm_m", "output": tmp_path / "b.toml", "designs": 16, "executor": pool}
    assert hk.optimise(source, vary, margins=["strength"], **options).best is None


def test_a_whole_number_stays_whole(tmp_path, pool):
    source, output = saved(tmp_path, "s.toml", BEAM), tmp_path / "a.toml"
    result = hk.optimise(
        source, {"propulsion.blades": (3, 5)}, maximise="propulsion.blades", output=output, executor=pool
    )
    assert [row["propulsion.blades"] for row in result.designs].count(5) == 1
    assert result.tried == 3
    assert "blades = 5\n" in output.read_text()
