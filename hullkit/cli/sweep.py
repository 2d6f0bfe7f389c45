"""The commands that vary a vessel file: sweep and optimise."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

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
from hullkit.errors import HullkitError, between, unknown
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


def _pairs(texts: list[str], option: str, form: str) -> dict[str, str]:
    found = {}
    for text in texts:
        key, equals, value = text.rpartition("=")
        if not equals or key in found:
            raise HullkitError(f"--{option}: '{text}' must be {form}, with each key once")
        found[key] = value
    return found


def _check_picture(path: Path) -> None:
    """Before the long work, not after it."""
    if path.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise unknown("picture format", path.suffix.lower(), (".png", ".pdf", ".svg"))


def _names(margins: list[str] | None) -> list[str]:
    return [name.strip() for text in margins or () for name in text.split(",")]


def _limits(text: str, option: str, open_ended: bool) -> Any:
    ends = text.split(":")
    if len(ends) != 2 or "," in text or not (any if open_ended else all)(end.strip() for end in ends):
        more = ", LOW: or :HIGH" if open_ended else ""
        raise HullkitError(f"--{option}: '{text}' must be LOW:HIGH{more}")
    return tuple(numbers(end, option)[0] if end.strip() else None for end in ends)


def sweep(
    source: str,
    /,
    *,
    vary: list[str],
    output: Target = None,
    condition: str | None = None,
    speed: OptionalRange = None,
    margins: list[str] | None = None,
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
        margins: Add the columns of any of power, strength, damage and subdivision, with commas.
        workers: How many processes. By default one a core.
        cluster: A Dask scheduler's address, or local.
        plot: The picture. By default beside the table, as .png.
        json: Print JSON.
    """
    from hullkit.io.sources import locate
    from hullkit.report.sweeps.margins import margin_notes
    from hullkit.report.sweeps.plot import sweep_plot
    from hullkit.report.table import Table

    ranges = _pairs(vary, "vary", "KEY=RANGE, such as hull.beam_m=36:42:2")
    grid = {key: numbers(text, "vary") for key, text in ranges.items()}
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
            margins=_names(margins),
            executor=executor,
            progress=step,
            unit_system=system,
        )
    note(f"wrote {output}")
    save_plot(plot or output.with_suffix(".png"), [locate(source)], lambda: sweep_plot(rows, list(grid)))
    failed, warned = (sum(bool(row[key]) for row in rows) for key in ("error", "warnings"))
    notes = [f"{warned} of the {len(rows)} designs have warnings; see that column of {output}"] if warned else []
    notes += margin_notes(rows)
    shown = rows if json else [{key: value for key, value in row.items() if key != "warnings"} for row in rows]
    return Output(json=json).emit(Table(shown, {"designs": len(rows), "errors": failed}, notes, naming=len(grid)))


def optimise(
    source: str,
    /,
    *,
    vary: list[str],
    minimise: Annotated[str | None, Parameter(name=["--minimise", "--minimize"])] = None,
    maximise: Annotated[str | None, Parameter(name=["--maximise", "--maximize"])] = None,
    bound: list[str] | None = None,
    margins: list[str] | None = None,
    extrapolate: bool = False,
    output: Target = None,
    table: Path | None = None,
    plot: Path | None = None,
    condition: str | None = None,
    speed: OptionalRange = None,
    designs: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    cluster: str | None = None,
    json: bool = False,
    us: Us = None,
) -> int:
    """Find the best design that passes its criteria, and write its vessel file. Run it again to resume.

    Args:
        vary: KEY=LOW:HIGH, such as hull.beam_m=36:42. Repeat it for each number. The key names the unit.
        minimise: A column of a sweep, such as brake_power_kW.
        maximise: Or a column to make greatest.
        bound: COLUMN=LOW:HIGH, of which one may be left out, such as draft_m=:12.5. Repeat it for each column.
        margins: Hold any of power, strength, damage and subdivision too, with commas.
        extrapolate: Let a design win that is outside a method's range.
        output: The best design's .toml file. By default SOURCE's name with -best.
        table: The .csv file of every design. By default the output's name with -search.
        plot: The picture. By default the output's name with -search, as .png.
        condition: By default stability is the worst of all conditions, and the rest is for the first.
        speed: In knots. By default the service speed.
        designs: The most to try. By default 80 for each varied number.
        seed: The same seed gives the same search.
        workers: How many processes. By default one a core.
        cluster: A Dask scheduler's address, or local.
        json: Print JSON.
    """
    from hullkit.io.sources import locate
    from hullkit.report.topics.optimum import optimum_plot, optimum_table

    ranges = _pairs(vary, "vary", "KEY=LOW:HIGH, such as hull.beam_m=36:42")
    bounds = _pairs(bound or [], "bound", "COLUMN=LOW:HIGH, such as draft_m=:12.5")
    output = output or Path(f"{Path(source).stem}-best.toml")
    table, plot = (
        table or output.parent / f"{output.stem}-search.csv",
        plot or output.parent / f"{output.stem}-search.png",
    )
    _check_picture(plot)
    with _executor(cluster, workers) as executor, progress() as step:
        result = hk.optimise(
            source,
            {key: _limits(text, "vary", open_ended=False) for key, text in ranges.items()},
            output=output,
            minimise=minimise,
            maximise=maximise,
            bounds={key: _limits(text, "bound", open_ended=True) for key, text in bounds.items()},
            margins=_names(margins),
            extrapolate=extrapolate,
            condition=condition,
            speed=None if speed is None else numbers(speed, "speed", KNOT),
            designs=designs,
            seed=seed,
            table=table,
            executor=executor,
            progress=step,
            unit_system=None if us is None else system_for(us).name,
        )
    note(f"wrote {output} and {table}" if result.best else f"wrote {table}")
    save_plot(plot, [locate(source)], lambda: optimum_plot(result))
    shown = optimum_table(result)
    if not json:
        shown.summary.pop("warnings", None)
    return Output(json=json).emit(shown)
