import errno
import gc
import os
import subprocess
import sys
import weakref
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from helpers import BARGE, saved, table
from pytest import approx

import hullkit as hk
from hullkit.report.sweeps import workers
from hullkit.report.sweeps.margins import margin_notes
from hullkit.report.table import Table, label

GRID = {"hull.beam_m": [9, 18, 20], "condition.half.weights.lightship.cog_m.2": [6, 9]}


class Counting(ThreadPoolExecutor):
    submitted = 0

    def submit(self, *arguments):
        self.submitted += 1
        return super().submit(*arguments)


def check(rows):
    assert [list(row.values())[:2] for row in rows] == [[beam, kg] for beam in (9, 18, 20) for kg in (6, 9)]
    assert all("sinks" in row["error"] for row in rows[:2])
    assert [row["draft_m"] for row in rows[2::2]] == approx([200 / 18, 10])
    assert [row["passed"] for row in rows[4:]] == [True, False]
    assert rows[4]["gm_m"] == approx(25 / 3 - 5.825 - 1 / 12)


def test_an_interrupted_sweep_resumes(tmp_path):
    source, output = saved(tmp_path, "b.toml", BARGE), tmp_path / "s.csv"

    def interrupt(_, done, total):
        if done == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), Counting(1) as executor:
        hk.sweep(source, GRID, output=output, executor=executor, progress=interrupt)
    before = output.read_bytes()
    output.write_bytes(before + b"20,9,10.0")  # a row that was cut off
    with Counting(1) as executor:
        check(hk.sweep(source, GRID, output=output, executor=executor))
    assert executor.submitted == 3
    assert output.read_bytes().startswith(before)
    assert len(table(output)) == 6


def test_another_file_is_never_mixed_in_or_overwritten(tmp_path):
    source, output = saved(tmp_path, "b.toml", BARGE), tmp_path / "s.csv"
    with Counting(1) as executor:
        hk.sweep(source, {"hull.beam_m": 20}, output=output, executor=executor)
        saved(tmp_path, "b.toml", BARGE.replace("19475", "18000"))
        for path in (output, saved(tmp_path, "mine.csv", "my,own\n")):
            before = path.read_bytes()
            with pytest.raises(hk.HullkitError, match="something else"):
                hk.sweep(source, {"hull.beam_m": 20}, output=path, executor=executor)
            assert path.read_bytes() == before
        with pytest.raises(hk.HullkitError, match="did you mean 'beam_m'"):
            hk.sweep(source, {"hull.beam": 20}, output=tmp_path / "t.csv", executor=executor)


@pytest.mark.parametrize("where", ["", "--cluster local"])
def test_the_command_on_processes_and_on_dask(run, tmp_path, where):
    if where:
        pytest.importorskip("distributed")
    saved(tmp_path, "b.toml", BARGE)
    status, out, _ = run(
        "sweep b.toml --vary hull.beam_m=9,18,20 --vary condition.half.weights.0.cog_m.2=6:9:3 --workers 2 "
        f"--json {where}"
    )
    assert status == 0
    check(out["rows"])
    assert (tmp_path / "b-sweep.png").stat().st_size > 5000


def test_resistance_columns(example, tmp_path):
    with Counting(1) as executor:
        (row,) = hk.sweep(
            "planing-boat",
            {"hull.length_m": 12},
            output=tmp_path / "s.csv",
            speed=[20 * hk.KNOT, 26 * hk.KNOT],
            executor=executor,
        )
    total = example("planing-boat").resistance([20 * hk.KNOT, 26 * hk.KNOT]).total / 1000
    assert (row["total_at_20_knots_kN"], row["total_kN"]) == approx(tuple(total))


def test_at_most_61_workers_on_windows(monkeypatch):
    assert workers.worker_count(100) == (61 if sys.platform == "win32" else 100)
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(os, "cpu_count", lambda: 128)
    assert [workers.worker_count(asked) for asked in (None, 100, 4)] == [61, 61, 4]


def test_workers_end_with_a_killed_sweep(tmp_path):
    """The worker holds the pipe too, so reading it ends only once the worker has."""
    code = (
        "import os, time\nfrom hullkit.report.sweeps.workers import local_processes\n"
        "with local_processes(1) as pool:\n    print(pool.submit(os.getpid).result(), flush=True)\n    time.sleep(300)"
    )
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as parent:
        assert int(parent.stdout.readline()) != parent.pid
        parent.kill()
        assert parent.communicate(timeout=60)[0] == b""


def test_a_full_disk_is_a_clear_error_and_the_sweep_resumes(tmp_path, monkeypatch):
    source, opener = saved(tmp_path, "b.toml", BARGE), Path.open

    def full(path, mode="r", *more, **options):
        if mode == "ab" and len(path.read_bytes().splitlines()) > 1:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return opener(path, mode, *more, **options)

    with ThreadPoolExecutor(1) as pool:
        options = {"vary": {"hull.beam_m": [20, 21]}, "output": tmp_path / "s.csv", "executor": pool}
        with (
            monkeypatch.context() as patch,
            pytest.raises(hk.HullkitError, match=r"s\.csv: .*No space.*run the sweep again"),
        ):
            patch.setattr(Path, "open", full)
            hk.sweep(source, **options)
        assert [row["bwl_m"] for row in hk.sweep(source, **options)] == approx([20, 21])


RELEASED = (
    "hull.beam_m,draft_m,draft_aft_m,draft_fwd_m,trim_deg,displacement_t,lwl_m,bwl_m,wetted_area_m2,lcb_m,kmt_m,cb,gm_m,"
    "max_gz_m,stability_margin_pct,governing,passed,method,total_kN,effective_power_kW,error,warnings,basis\r\n"
    "20,10,10,10,0,20500,100,20,4400,50,8.333333333,1,2.425,4.304295308,96.29937373,heel in a steady wind,true,,,,,"
    '"no openings are given, so the hull is taken as watertight at every angle",b7c9e90bfb2\r\n'
)


def test_a_sweep_that_the_release_wrote_goes_on(tmp_path):
    source, output = saved(tmp_path, "b.toml", BARGE), tmp_path / "s.csv"
    output.write_bytes(RELEASED.encode())
    with Counting(1) as executor:
        rows = hk.sweep(source, {"hull.beam_m": [20, 25]}, output=output, executor=executor)
    assert (executor.submitted, [row["draft_m"] for row in rows]) == (1, approx([10, 8]))
    assert output.read_bytes().startswith(RELEASED.encode())


def test_the_strength_margin(tmp_path):
    """A point load amidships on a box: the moment is W L / 8, and the shear W / 2."""
    text = BARGE.replace("fill = { ballast = 0.5 }", "[strength]\nsagging_kNm = 2e6")
    key, source = "condition.half.weights.0.mass_t", saved(tmp_path, "b.toml", text)
    with Counting(1) as executor:
        rows = hk.sweep(source, {key: [1e4, 2e4]}, output=tmp_path / "s.csv", margins=["strength"], executor=executor)
    for row in rows:
        weight = 9.81 * row[key]
        assert (row["max_moment_kNm"], row["max_shear_kN"]) == approx((weight * 100 / 8, weight / 2))
        assert row["strength_margin_pct"] == approx(100 * (1 - weight * 100 / 8 / 2e6))
    assert [row["strength_passed"] for row in rows] == [True, False]
    assert margin_notes(rows)[0].startswith("the strength margin fails in 1 of the 2")


def test_the_power_margin(example, tmp_path):
    with Counting(1) as executor:
        vary = {"propulsion.sea_margin": 0.3}
        (row,) = hk.sweep("bulk-carrier", vary, output=tmp_path / "s.csv", margins=["power"], executor=executor)
    brake = example("bulk-carrier").power(15 * hk.KNOT).brake_power[0] / 1000
    assert (row["brake_power_kW"], row["mcr_kW"]) == approx((brake, brake * 1.3 / 0.85))
    assert row["power_margin_pct"] == approx(100 * (1 - brake * 1.3 / 0.85 / 21440))


FLOODED = (
    BARGE.replace("fill = { ballast = 0.5 }", "").replace("19475", "20500")
    + '[[compartment]]\nname = "hold"\nbox_m = [30, 70, -11, 11, 0, 20]\npermeability = 1\n'
    + '[[damage]]\nname = "middle"\nflooded = ["hold", "ballast"]\n'
)


def test_the_damage_margin(tmp_path):
    source, key = saved(tmp_path, "b.toml", FLOODED), "condition.half.weights.0.mass_t"
    with Counting(1) as executor:
        floats, sinks = hk.sweep(
            source, {key: [20500, 26000]}, output=tmp_path / "s.csv", margins=["damage"], executor=executor
        )
    (case,) = hk.load_vessel(source).damage().cases
    least = case.governing.relative_margin
    assert (floats["damage_margin_pct"], floats["damage_passed"]) == (approx(100 * least), case.passed)
    assert least > 0
    assert [sinks[key] for key in ("damage_margin_pct", "worst_damage", "damage_passed")] == [
        -100,
        "half: middle",
        False,
    ]


def test_the_subdivision_margin(tmp_path):
    index = (
        '[subdivision]\nship = "cargo"\ndeepest = { draft_m = 10, kg_m = 7 }\npartial = { kg_m = 7 }\n'
        "light = { draft_m = 6, kg_m = 7 }\n"
    )
    source = saved(tmp_path, "b.toml", FLOODED + index)
    with Counting(1) as executor:
        (row,) = hk.sweep(
            source, {"hull.beam_m": 20}, output=tmp_path / "s.csv", margins=["subdivision"], executor=executor
        )
    found = hk.load_vessel(source).subdivision()
    assert row["attained_index"] == approx(found.attained)
    assert (row["subdivision_margin_pct"] >= 0) == found.passed


def test_each_block_of_a_printed_sweep_names_its_designs():
    rows = [{"weight.ship.cog_m.2": 1.5, "hull.beam_m": 3.5, "draft_m": 0.25, "total_kN": 7.5}]
    blocks = Table(rows, naming=2).text(20).split("\n\n")
    assert [block.split()[-3:] for block in blocks] == [["1.5", "3.5", "0.25"], ["1.5", "3.5", "7.5"]]
    assert label("weight.ship.cog_m.2") == ("weight.ship.cog [2]", "m")


def test_a_design_leaves_memory_without_the_garbage_collector():
    hull = hk.wigley(length=100, beam=10, draft=6.25, depth=10, resolution=16)
    load = hk.Condition(weights=[hk.Weight(name="ship", mass=2.5e6, cog=(50, 0.05, 4))])
    vessel, alive = hk.Vessel(name="ship", hull=hull, conditions=[load]), weakref.ref(hull)
    gc.disable()
    try:
        assert vessel.stability().criteria and vessel.resistance(8).total > 0
        del vessel, hull
        assert alive() is None
    finally:
        gc.enable()
