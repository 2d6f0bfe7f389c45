"""What a sweep and a search share: a vessel file, the numbers to vary, and the working out of designs."""

import hashlib
import itertools
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from pathlib import Path
from typing import Any

from hullkit import units
from hullkit.errors import HullkitError, located
from hullkit.io.files import PathLike, refuse_inputs
from hullkit.io.sources import is_vessel_file, locate
from hullkit.io.vessel.document import read_document
from hullkit.io.vessel.file import vessel_from
from hullkit.report.sweeps.journal import Journal, Values
from hullkit.report.sweeps.margins import MARGINS
from hullkit.report.sweeps.variant import Request, evaluate, slot
from hullkit.report.table import Row, row_in_units

_IN_FLIGHT = 64  # designs handed out at a time, so that memory does not grow with the grid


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
            "a worker process died; the rows so far are saved, so run the same command again to go on. "
            "In a script, make the call under  if __name__ == '__main__':"
        ) from None
    finally:
        for future in pending:
            future.cancel()


class Study:
    """The `varied` keys are dotted paths in the vessel file. Its results are in `system`."""

    def __init__(self, source: PathLike, varied: Sequence[str], request: Request, unit_system: str | None) -> None:
        self.path, self.varied, self.request = locate(source).resolve(), list(varied), request
        if not is_vessel_file(self.path):
            raise HullkitError(f"{source}: only a vessel file has numbers to vary; make one with 'hullkit new'")
        self.document = read_document(self.path)[0]
        with located(source):
            if not varied:
                raise HullkitError("give at least one number to vary")
            slots = [slot(self.document, key) for key in varied]
            if len({(id(holder), place) for holder, place, *_ in slots}) < len(slots):
                raise HullkitError("two of the keys to vary are the same number")
            self.base = vessel_from(self.document, self.path)
            if request.condition is not None:
                self.base.condition(request.condition)
            for name in request.margins:
                MARGINS[name].check(self.base)
        self.own: Values = tuple(holder[place] / factor - shift for holder, place, factor, shift in slots)
        self.system = units.unit_system(unit_system or self.base.unit_system)
        self.results = [self.system.key(key)[0] for key in request.columns()]

    def journal(self, path: Path) -> Journal:
        if path.suffix.lower() != ".csv":
            raise HullkitError(f"{path}: the rows are saved as they come, which needs a .csv file")
        refuse_inputs(path, self.base.sources)
        # Users' files hold this digest, so what goes into it cannot change.
        digest = hashlib.sha256(repr((self.document, self.request.condition, self.request.speeds)).encode())
        for other in self.base.sources[1:]:
            digest.update(other.read_bytes())
        return Journal(path, self.varied, self.results, f"b{digest.hexdigest()[:10]}")

    def work(self, designs: Iterable[Values], executor: Executor) -> Iterator[Row]:
        """Their rows, in the order in which they are done."""
        changes = (dict(zip(self.varied, values, strict=True)) for values in designs)
        for row in _run(executor, ((self.document, self.path, change, self.request) for change in changes)):
            yield row_in_units(row, self.system) | {key: row[key] for key in self.varied}
