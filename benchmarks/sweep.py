"""1000 MARAD variants on one core and on two: python benchmarks/sweep.py dtmb5415.stl

Each is lofted at the default resolution, floated, judged on its GZ curve to both sides, and given a resistance curve.
"""

import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
from timing import best, dtmb_path, finish, peer_curve, show

import hullkit as hk
from hullkit.report.sweeps.workers import local_processes

VESSEL = """format = 1
[hull]
form = "marad"
displacement_t = 100000
cb = 0.84
length_over_beam = 6
beam_over_draft = 3.5
[[weight]]
name = "ship"
mass_t = 100000
cog_m = [128, 0, 11]
[stability]
rules = ["is-code"]
"""
GRID = {
    "hull.cb": np.linspace(0.8, 0.875, 10),
    "hull.length_over_beam": np.linspace(5.5, 6.5, 10),
    "hull.beam_over_draft": np.linspace(3, 4, 10),
}


def timed(folder: Path, workers: int) -> tuple[float, float]:
    """The whole time, starting the processes included, and the growth in memory from design 200 to the last."""
    memory: dict[int, int] = {}

    def watch(_: str, done: int, total: int) -> None:
        if done in (200, total):
            memory[done] = sum(p.memory_info().rss for p in (psutil.Process(), *psutil.Process().children()))

    start = time.perf_counter()
    with local_processes(workers) as executor:
        speeds, output = np.arange(8, 18) * hk.KNOT, folder / f"{workers}.csv"
        rows = hk.sweep(folder / "v.toml", GRID, output=output, speed=speeds, executor=executor, progress=watch)
    if errors := [row["error"] for row in rows if row["error"]]:
        raise SystemExit(f"{len(errors)} designs failed: {errors[0]}")
    return time.perf_counter() - start, memory[1000] / memory[200]


if __name__ == "__main__":
    (peer,) = best(peer_curve(dtmb_path()))
    with tempfile.TemporaryDirectory() as name:
        (Path(name) / "v.toml").write_text(VESSEL)
        (one, _), (two, growth) = timed(Path(name), 1), timed(Path(name), 2)
    show("a variant on one core, ms", one)
    show("  over one navaltoolbox curve", one / 1000 / peer, most=0.2)
    show("two cores over one", one / two, least=1.6)
    show("memory after 1000 designs over that after 200", growth, most=1.1)
    finish()
