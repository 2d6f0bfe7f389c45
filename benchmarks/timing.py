"""What the benchmarks share. Each prints its figures beside their targets, and exits with 1 if one is missed."""

import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import psutil

MASS, COG, HEELS = 8.635e6, (71.67, 0.0, 7.555), [5.0 * i for i in range(19)]
missed: list[str] = []


def dtmb_path() -> Path:
    if len(sys.argv) < 2:
        raise SystemExit("give the path of dtmb5415.stl, from the navaltoolbox repository")
    return Path(sys.argv[1])


def best(*works: Callable[[], object], rounds: int = 7) -> list[float]:
    """The least time of each, taken in turns after a warm-up, so that all meet the same machine."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(rounds + 1):
        for work, taken in zip(works, times, strict=True):
            start = time.perf_counter()
            work()
            taken.append(time.perf_counter() - start)
    return [min(taken[1:]) for taken in times]


def peer_curve(path: Path) -> Callable[[], object]:
    """One navaltoolbox GZ curve on a hull that is already loaded."""
    import navaltoolbox

    calculator = navaltoolbox.StabilityCalculator(navaltoolbox.Vessel(navaltoolbox.Hull(str(path))), 1025.0)
    return lambda: calculator.gz_curve(MASS, COG, HEELS)


def in_process(code: str) -> tuple[str, float]:
    """What a fresh Python prints for this code, and its peak memory in MB."""
    process, peak = psutil.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True), 0
    while process.poll() is None:
        try:
            peak = max(peak, process.memory_info().rss)
        except psutil.NoSuchProcess:
            break
        time.sleep(0.003)
    printed = process.communicate()[0]
    if process.returncode:
        raise SystemExit("the measured process failed")
    return printed, peak / 2**20


def show(name: str, value: float, *, least: float | None = None, most: float | None = None) -> None:
    met = (least is None or value >= least) and (most is None or value <= most)
    target = f"at least {least:g}" if least is not None else f"at most {most:g}" if most is not None else ""
    print(f"{name:62}{value:10.4g}  {target}{'' if met else '  MISSED'}", flush=True)
    if not met:
        missed.append(name)


def finish() -> None:
    raise SystemExit(1 if missed else 0)
