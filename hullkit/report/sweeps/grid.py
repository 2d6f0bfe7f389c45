"""Design sweeps: a grid of variants of one vessel file, saved as they come."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack
from pathlib import Path

from hullkit._arrays import Numbers, series
from hullkit.errors import limited_product
from hullkit.io.files import PathLike
from hullkit.io.limits import DESIGNS, at_most
from hullkit.io.tables.export import csv_cell
from hullkit.report.sweeps.margins import chosen_margins
from hullkit.report.sweeps.study import Study
from hullkit.report.sweeps.variant import Request
from hullkit.report.sweeps.workers import local_processes
from hullkit.report.table import Row


def sweep(
    source: PathLike,
    vary: Mapping[str, Numbers],
    *,
    output: PathLike,
    condition: str | None = None,
    speed: Numbers | None = None,
    margins: Sequence[str] = (),
    executor: Executor | None = None,
    progress: Callable[[str, int, int], None] | None = None,
    unit_system: str | None = None,
) -> list[Row]:
    """Work out every combination of the values in `vary`, whose keys are dotted paths in the vessel file.

    Rows are added to the CSV file `output` as they come, and those already there are not worked out again. Without a
    `condition`, the stability is the worst of all, and the rest is for the first. `speed` is in m/s. The results are in
    the `unit_system`, "metric" or "us", which by default is the vessel file's. `margins` adds the columns of
    any of "power", "strength", "damage" and "subdivision".
    """
    grid = {
        key: list(dict.fromkeys(float(csv_cell(value)) for value in series(values, key).tolist()))
        for key, values in vary.items()
    }
    total, speeds = math.prod(map(len, grid.values())), [] if speed is None else series(speed, "speed").tolist()
    at_most(total, DESIGNS, "designs")
    limited_product(20 * DESIGNS, designs=total, speeds=len(speeds))
    study = Study(source, list(grid), Request(condition, speeds, chosen_margins(margins)), unit_system)
    journal = study.journal(Path(output))
    count = sum(values in journal.done for values in itertools.product(*grid.values()))
    waiting = (values for values in itertools.product(*grid.values()) if values not in journal.done)
    with ExitStack() as stack:
        for row in study.work(waiting, executor or stack.enter_context(local_processes())):
            journal.add(row)
            count += 1
            if progress:
                progress("designs", count, total)
    rows = dict(journal.saved())
    return [rows[values] for values in itertools.product(*grid.values())]
