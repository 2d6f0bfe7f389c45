"""Design sweeps: a grid of variants of one vessel file, saved as they come."""

import csv
import hashlib
import io
import itertools
import math
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

from hullkit import units
from hullkit._arrays import Numbers, series
from hullkit.errors import HullkitError, OutputError, limited_product, located
from hullkit.io.files import PathLike, refuse_inputs, writing
from hullkit.io.limits import DESIGNS, at_most
from hullkit.io.sources import is_vessel_file, locate
from hullkit.io.tables.export import csv_cell
from hullkit.io.vessel.document import read_document
from hullkit.io.vessel.file import vessel_from
from hullkit.report.sweeps.variant import columns, evaluate, slot
from hullkit.report.sweeps.workers import local_processes
from hullkit.report.table import Row, row_in_units

_IN_FLIGHT = 64  # designs handed out at a time, so that memory does not grow with the grid
_TEXTS = ("governing", "method", "error", "warnings")


def _line(cells: list[str]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerow([" ".join(cell.splitlines()) for cell in cells])
    return text.getvalue().encode()


def _saved(path: Path, header: list[str], basis: str) -> Iterator[list[str]]:
    """The finished rows of the file. A last line with no end was cut off, and is not one of them."""
    other = HullkitError(
        f"{path}: it holds something else than this sweep of this vessel file as it is now; "
        "choose another name, or delete it"
    )
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        rows = csv.reader(line for line in file if line.endswith("\n"))
        if next(rows, None) != header:
            raise other
        for row in rows:
            if len(row) != len(header) or row[-1] != basis:
                raise other
            yield row


@contextmanager
def _opened(path: Path, mode: str) -> Iterator[IO[bytes]]:
    try:
        with path.open(mode) as file:
            yield file
    except OSError as error:
        raise OutputError(
            f"{path}: it cannot be written: {error.strerror}; the rows so far are saved, so run the sweep again to go "
            "on"
        ) from None


def _drop_cut_line(path: Path) -> None:
    with _opened(path, "r+b") as file:
        file.truncate(sum(len(line) for line in file if line.endswith(b"\n")))


def _append(path: Path, line: bytes) -> None:
    with _opened(path, "ab") as file:
        file.write(line)


def _parsed(header: list[str], cells: list[str]) -> Row:
    def value(key: str, cell: str) -> Any:
        if not cell or key in _TEXTS:
            return cell or None
        return cell.lower() == "true" if key == "passed" else float(cell)

    return {key: value(key, cell) for key, cell in zip(header[:-1], cells, strict=False)}


def _run(executor: Executor, jobs: Iterator[tuple[Any, ...]]) -> Iterator[Row]:
    pending: set[Future[Row]] = set()
    try:
        while True:
            pending |= {executor.submit(evaluate, *job) for job in itertools.islice(jobs, _IN_FLIGHT - len(pending))}
            if not pending:
                return
            done, pending = wait(pending, return_when=FIRST_COMPLETED)
            yield from (future.result() for future in sorted(done, key=lambda future: future.exception() is not None))
    except BrokenExecutor:
        raise HullkitError(
            "a worker process died; the rows so far are saved, so run the sweep again to go on. "
            "In a script, call sweep under  if __name__ == '__main__':"
        ) from None
    finally:
        for future in pending:
            future.cancel()


def sweep(
    source: PathLike,
    vary: Mapping[str, Numbers],
    *,
    output: PathLike,
    condition: str | None = None,
    speed: Numbers | None = None,
    executor: Executor | None = None,
    progress: Callable[[str, int, int], None] | None = None,
    unit_system: str | None = None,
) -> list[Row]:
    """Work out every combination of the values in `vary`, whose keys are dotted paths in the vessel file.

    Rows are added to the CSV file `output` as they come, and those already there are not worked out again. Without a
    `condition`, the stability is the worst of all, and the rest is for the first. `speed` is in m/s. The results are in
    the `unit_system`, "metric" or "us", which by default is the vessel file's.
    """
    path, output = locate(source).resolve(), Path(output)
    if not is_vessel_file(path):
        raise HullkitError(f"{source}: a sweep varies the numbers of a vessel file; make one with 'hullkit new'")
    if output.suffix.lower() != ".csv":
        raise HullkitError(f"{output}: a sweep saves its rows as they come, which needs a .csv file")
    document = read_document(path)[0]
    grid = {
        key: list(dict.fromkeys(float(csv_cell(value)) for value in series(values, key).tolist()))
        for key, values in vary.items()
    }
    total, speeds = math.prod(map(len, grid.values())), [] if speed is None else series(speed, "speed").tolist()
    at_most(total, DESIGNS, "designs")
    limited_product(20 * DESIGNS, designs=total, speeds=len(speeds))
    with located(source):
        if not grid:
            raise HullkitError("give at least one number to vary")
        slots = [slot(document, key) for key in grid]
        if len({(id(holder), place) for holder, place, *_ in slots}) < len(slots):
            raise HullkitError("two of the keys to vary are the same number")
        base = vessel_from(document, path)
        if condition is not None:
            base.condition(condition)
    refuse_inputs(output, base.sources)
    digest = hashlib.sha256(repr((document, condition, speeds)).encode())
    for other in base.sources[1:]:
        digest.update(other.read_bytes())
    system = units.unit_system(unit_system or base.unit_system)
    results = [system.key(key)[0] for key in columns(speeds)]
    header, basis = [*grid, *results, "basis"], f"b{digest.hexdigest()[:10]}"
    if not output.exists():
        with writing(output) as scratch:
            scratch.write_bytes(_line(header))
    done = {tuple(map(float, row[: len(grid)])) for row in _saved(output, header, basis)}
    count = sum(values in done for values in itertools.product(*grid.values()))
    jobs = (
        (document, path, dict(zip(grid, values, strict=True)), condition, speeds)
        for values in itertools.product(*grid.values())
        if values not in done
    )
    _drop_cut_line(output)
    with ExitStack() as stack:
        for row in _run(executor or stack.enter_context(local_processes()), jobs):
            shown = row_in_units(row, system) | row
            _append(output, _line([*(csv_cell(shown.get(key)) for key in header[:-1]), basis]))
            count += 1
            if progress:
                progress("designs", count, total)
    rows = {tuple(map(float, row[: len(grid)])): _parsed(header, row) for row in _saved(output, header, basis)}
    return [rows[values] for values in itertools.product(*grid.values())]
