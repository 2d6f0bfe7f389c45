"""The sweep command."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from pathlib import Path

import hullkit as hk
from hullkit.cli.options import (
    OptionalRange,
    Output,
    Target,
    Us,
    note,
    numbers,
    progress,
    save_plot,
    system_for,
)
from hullkit.errors import HullkitError, between
from hullkit.units import KNOT


@contextmanager
def _executor(cluster: str | None, workers: int | None) -> Iterator[Executor]:
    from hullkit.report.sweeps.workers import local_processes

    between(1, 1024, workers=1 if workers is None else workers)
    if cluster is None:
        with local_processes(workers) as pool:
            yield pool
        return
    try:
        from distributed import Client
    except ImportError:
        raise HullkitError(
            'a Dask cluster needs the cluster extra: run  pip install ".[cluster]"  in the hullkit folder'
        ) from None
    try:
        client = (
            Client(n_workers=workers, threads_per_worker=1, dashboard_address=None)
            if cluster == "local"
            else Client(cluster)
        )
    except (OSError, ValueError) as error:
        raise HullkitError(f"--cluster: no Dask scheduler answers at {cluster}: {error}") from None
    with client:
        yield client.get_executor(pure=False)


def sweep(
    source: str,
    /,
    *,
    vary: list[str],
    output: Target = None,
    condition: str | None = None,
    speed: OptionalRange = None,
    workers: int | None = None,
    cluster: str | None = None,
    plot: Path | None = None,
    json: bool = False,
    us: Us = None,
) -> int:
    """Vary numbers of a vessel file over a grid: one row a design. Run it again to resume.

    Args:
        vary: KEY=RANGE, such as hull.beam_m=36:42:2. Repeat it for each number. The key names the unit.
        output: The .csv file. By default SOURCE's name with -sweep.
        condition: By default stability is the worst of all conditions, and the rest is for the first.
        speed: RANGE in knots. By default the service speed.
        workers: How many processes. By default one a core.
        cluster: A Dask scheduler's address, or local.
        plot: The picture. By default beside the table, as .png.
        json: Print JSON.
    """
    from hullkit.io.sources import locate
    from hullkit.report.sweeps.plot import sweep_plot
    from hullkit.report.table import Table

    grid = {}
    for text in vary:
        key, equals, values = text.rpartition("=")
        if not equals or key in grid:
            raise HullkitError(f"--vary: '{text}' must be KEY=RANGE, such as hull.beam_m=36:42:2, with each key once")
        grid[key] = numbers(values, "vary")
    output = output or Path(f"{Path(source).stem}-sweep.csv")
    speeds = None if speed is None else numbers(speed, "speed", KNOT)
    system = None if us is None else system_for(us).name
    with _executor(cluster, workers) as executor, progress() as step:
        rows = hk.sweep(
            source,
            grid,
            output=output,
            condition=condition,
            speed=speeds,
            executor=executor,
            progress=step,
            unit_system=system,
        )
    note(f"wrote {output}")
    save_plot(plot or output.with_suffix(".png"), [locate(source)], lambda: sweep_plot(rows, list(grid)))
    failed, warned = (sum(bool(row[key]) for row in rows) for key in ("error", "warnings"))
    notes = [f"{warned} of the {len(rows)} designs have warnings; see that column of {output}"] if warned else []
    shown = rows if json else [{key: value for key, value in row.items() if key != "warnings"} for row in rows]
    return Output(json=json).emit(Table(shown, {"designs": len(rows), "errors": failed}, notes))
