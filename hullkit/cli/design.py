"""Commands that work on a whole design."""

import json
import re
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

import hullkit as hk
from hullkit.cli.options import (
    AFLOAT,
    LOAD,
    OUTPUT,
    READING,
    Afloat,
    Load,
    OptionalRange,
    Output,
    Reading,
    note,
    numbers,
    opened,
    progress,
    save_plot,
    warn,
)
from hullkit.errors import HullkitError, MissingInput, OutputError, between, unknown
from hullkit.units import KNOT

Target = Annotated[Path | None, Parameter(name=["--output", "-o"])]


def report(
    source: str,
    /,
    *,
    output: Target = None,
    draft: float | None = None,
    speed: float | None = None,
    load: Load = LOAD,
    afloat: Afloat = AFLOAT,
    reading: Reading = READING,
) -> int:
    """Write the design report: an HTML page, with the drawings, mesh and tables beside it.

    Args:
        output: The folder. By default SOURCE's name with -report.
        draft: The design draft, in m.
        speed: The service speed, in knots.
    """
    from hullkit.io.files import stem_of

    with progress() as step:
        ship = opened(source, reading, afloat, draft)
        vessel = ship.vessel if load == LOAD else replace(ship.vessel, conditions=[ship.condition(load)])
        if speed is not None:
            vessel = replace(
                vessel, speed=speed * KNOT, arrangement=replace(vessel.arrangement, service_speed=speed * KNOT)
            )
        result = hk.write_report(vessel, output or f"{stem_of(Path(source))}-report", progress=step)
    warn(result.warnings)
    if result.passed is False:
        note("a criterion failed: see the verdicts at the top of the report")
    print(result.page)
    return int(result.passed is False)


def new(name: str, /, *, example: Annotated[str, Parameter(name="--from")] = "bulk-carrier") -> int:
    """Write a commented vessel file to start from. It never overwrites.

    Args:
        name: The file to write; .toml is added.
        example: The example to copy.
    """
    from hullkit.io.sources import examples

    if example not in examples():
        raise unknown("example", example, examples())
    path = Path(name if name.lower().endswith(".toml") else f"{name}.toml")
    line = f"name = {json.dumps(path.stem, ensure_ascii=False)}"
    text = re.sub(
        r"^name = .*", lambda _: line, examples()[example].read_text(encoding="utf-8"), count=1, flags=re.MULTILINE
    )
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("x", encoding="utf-8") as file:  # created only if it is not there, in one step
            file.write(text)
    except OSError as error:
        cause = "it exists already; choose another name" if path.exists() else f"it cannot be written: {error.strerror}"
        raise OutputError(f"{path}: {cause}") from None
    note(f"wrote {path}; edit it, then run: hullkit report {path}")
    return 0


def scantlings(source: str, /, *, frames: bool = False, draft: float | None = None, out: Output = OUTPUT) -> int:
    """Size the structure by the Nordic Boat Standard, and weigh it.

    Args:
        frames: Show the pressures and requirements frame by frame.
        draft: The design draft, in m.
    """
    from hullkit.report.verdict_tables import frames_table, scantlings_table
    from hullkit.structure.scantlings import check_length

    ship = opened(source, READING, draft=draft)
    if ship.vessel.structure is None:
        check_length(float(ship.hull.bounds[1, 0] - ship.hull.bounds[0, 0]))
        raise MissingInput(
            f"{source}: add a [structure] table to the vessel file, with plate thicknesses or a sea pressure"
        )
    result = hk.scantlings(ship.hull, ship.vessel.structure, water=ship.water)
    return out.emit((frames_table if frames else scantlings_table)(result), ship)


@contextmanager
def _executor(cluster: str | None, workers: int | None) -> Iterator[Executor]:
    from hullkit.report.sweep import local_processes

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
) -> int:
    """Vary numbers of a vessel file over a grid: one row a design. Run it again to resume.

    Args:
        vary: KEY=RANGE, such as hull.beam_m=36:42:2. Repeat it for each number.
        output: The .csv file. By default SOURCE's name with -sweep.
        condition: By default stability is the worst of all conditions, and the rest is for the first.
        speed: RANGE in knots. By default the service speed.
        workers: How many processes. By default one a core.
        cluster: A Dask scheduler's address, or local.
        plot: The picture. By default beside the table, as .png.
        json: Print JSON.
    """
    from hullkit.drawing.sweep_plot import sweep_plot
    from hullkit.io.sources import locate
    from hullkit.report.table import Table

    grid = {}
    for text in vary:
        key, equals, values = text.rpartition("=")
        if not equals or key in grid:
            raise HullkitError(f"--vary: '{text}' must be KEY=RANGE, such as hull.beam_m=36:42:2, with each key once")
        grid[key] = numbers(values, "vary")
    output = output or Path(f"{Path(source).stem}-sweep.csv")
    speeds = None if speed is None else numbers(speed, "speed", KNOT)
    with _executor(cluster, workers) as executor, progress() as step:
        rows = hk.sweep(
            source, grid, output=output, condition=condition, speed=speeds, executor=executor, progress=step
        )
    note(f"wrote {output}")
    save_plot(plot or output.with_suffix(".png"), [locate(source)], lambda: sweep_plot(rows, list(grid)))
    failed, warned = (sum(bool(row[key]) for row in rows) for key in ("error", "warnings"))
    notes = [f"{warned} of the {len(rows)} designs have warnings; see that column of {output}"] if warned else []
    shown = rows if json else [{key: value for key, value in row.items() if key != "warnings"} for row in rows]
    return Output(json=json).emit(Table(shown, {"designs": len(rows), "errors": failed}, notes))
