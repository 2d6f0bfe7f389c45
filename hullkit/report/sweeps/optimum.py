"""The best design between bounds."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path

from hullkit._arrays import Numbers, series
from hullkit._shown import Shown
from hullkit.errors import HullkitError, between, finite, once
from hullkit.io.files import PathLike
from hullkit.io.limits import at_most
from hullkit.io.vessel.file import VesselFile
from hullkit.io.vessel.keys import checked, respelled
from hullkit.report.sweeps.goal import Goal, Limits, bounds_from, column_for
from hullkit.report.sweeps.journal import Values
from hullkit.report.sweeps.margins import MARGINS, chosen_margins, fails
from hullkit.report.sweeps.rewriting import check_target, save_best
from hullkit.report.sweeps.search import Axis, Search, population
from hullkit.report.sweeps.study import Study
from hullkit.report.sweeps.variant import RESISTANCE, Request, evaluate, slot, varied
from hullkit.report.sweeps.workers import local_processes
from hullkit.report.table import Row

MOST_VARIED, MOST_DESIGNS = 20, 100_000


@dataclass(frozen=True, kw_only=True)
class Optimum(Shown, brief="column tried"):
    """`best` is the winner's row, or None if no design met every demand; `nearest` is then the least bad.

    `designs` holds the rows of all that were tried, in their order, each with whether it is `feasible`. The first has
    the file's own numbers, or the nearest to them inside the bounds.
    """

    best: Row | None
    nearest: Row
    designs: tuple[Row, ...] = field(repr=False)
    varied: tuple[str, ...]
    column: str
    maximised: bool
    bounded: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def tried(self) -> int:
        return len(self.designs)


def _request(named: list[str], condition: str | None, speeds: list[float], margins: Sequence[str]) -> Request:
    """Only what is asked for is worked out, so that a method that has no say cannot rule a design out."""

    def among(columns: Sequence[str]) -> bool:
        return any(name in columns or respelled(name, columns) for name in named)

    wanted = {*chosen_margins(margins), *(name for name, margin in MARGINS.items() if among(margin.columns))}
    resistance = bool(speeds) or "power" in wanted or among(RESISTANCE)
    return Request(condition, speeds, chosen_margins(list(wanted)), resistance=resistance, ranges=True)


def _axis(study: Study, key: str, limits: tuple[float, float]) -> Axis:
    if len(series(limits, key)) != 2:
        raise HullkitError(f"{key} is varied between two numbers, the low one first")
    low, high = map(float, limits)
    finite(**{f"the range of {key}": high - low})
    if high - low <= 1e-6 * max(abs(low), abs(high)):
        raise HullkitError(f"{key} is varied from a low number to a higher one, not from {low:g} to {high:g}")
    holder, place, *_ = slot(study.document, key)
    whole = key.endswith(".resolution")
    if type(holder[place]) is int:
        try:
            checked(VesselFile, varied(study.document, {key: holder[place] + 0.5}))
        except HullkitError as error:
            whole = "valid integer" in str(error)
    axis = Axis.between(low, high, whole)
    if axis.low > axis.high:
        raise HullkitError(f"{key} is a whole number, and there is none from {low:g} to {high:g}")
    return axis


def _why_none(goal: Goal, rows: list[Row], nearest: Row) -> Iterator[str]:
    worked = [row for row in rows if not row["error"]]
    misses = Counter(name for row in worked for name, slack in goal.slacks(row).items() if slack < 0)
    counts = [f"{count} miss {name}" for name, count in misses.most_common()]
    if len(worked) < len(rows):
        counts.append(f"{len(rows) - len(worked)} cannot be worked out")
    yield f"none of the {len(rows)} designs meets every demand, so no file was written: {', '.join(counts)}"
    if nearest["error"]:
        yield f"the first fails thus: {nearest['error']}"
    elif not nearest["in_range"] and not goal.extrapolate:
        yield f"--extrapolate lets a design outside the ranges win; the nearest has: {nearest['warnings']}"


def _unheld(study: Study, best: Row) -> Iterator[str]:
    """Whether the winner fails limits that the file has, and that the search was not asked to hold."""
    for name, margin in MARGINS.items():
        if name in study.request.margins or not margin.limited(study.base):
            continue
        request = Request(study.request.condition, [], (name,), resistance=False)
        row = evaluate(study.document, study.path, {key: best[key] for key in study.varied}, request)
        if row.get("error"):
            yield f"the best design's {name} cannot be checked: {row['error']}"
        elif fails(row, name):
            yield f"the best design FAILS the file's {name} limits, which were not held; add --margins {name}"


def _left_behind(study: Study, start: Row, best: Row) -> Iterator[str]:
    """A hull that has changed under its weights."""
    if not study.base.conditions or not any(key.startswith("hull.") for key in study.varied):
        return
    if study.base.structure is None:
        yield "the weights, tanks and parts stayed as the file gives them; see that they still suit the best hull"
    if abs(best["trim_deg"]) > abs(start["trim_deg"] or 0) + 0.5:
        yield f"the best design trims by {best['trim_deg']:.2f} deg; vary a weight's x too, and bound trim_deg"


def _doubts(study: Study, axes: list[Axis], best: Row, settled: bool) -> Iterator[str]:
    yield from _unheld(study, best)
    for name in study.request.margins:
        if best.get(f"{name}_passed", True) is None:
            yield f"the file sets no limit on {name}, or lacks an input for one, so that was not held"
    if not study.base.conditions:
        yield "the file has no loading condition, so no stability criterion was held"
    elif best["passed"] is None:
        yield "some stability criteria lack an input, and were not held; `hullkit stability` names them"
    for key, axis in zip(study.varied, axes, strict=True):
        if not 0.002 < axis.share(best[key]) < 0.998:
            yield f"{key} = {best[key]:g} is at an end of its range, so a better design may lie beyond"
    if not settled:
        yield "the designs were spent before the search settled; run it again with more --designs to go on"
    if best["warnings"]:
        yield f"the best design: {best['warnings']}"


def optimise(
    source: PathLike,
    vary: Mapping[str, tuple[float, float]],
    *,
    output: PathLike,
    minimise: str | None = None,
    maximise: str | None = None,
    bounds: Mapping[str, Limits] | None = None,
    margins: Sequence[str] = (),
    extrapolate: bool = False,
    condition: str | None = None,
    speed: Numbers | None = None,
    designs: int | None = None,
    seed: int = 0,
    table: PathLike | None = None,
    executor: Executor | None = None,
    progress: Callable[[str, int, int], None] | None = None,
    unit_system: str | None = None,
) -> Optimum:
    """Vary numbers of a vessel file, each between (low, high), to `minimise` or `maximise` a column of `sweep`'s rows.

    A winner fails no stability criterion and none of the `margins`, and keeps each column of `bounds` within (low,
    high), of which one may be None. Unless you `extrapolate`, it lies inside the ranges of its series and its
    resistance method. It is written to `output` as a vessel file. At most `designs` are tried (80 for each varied
    number), and added to the CSV file `table` (`output` with -search.csv), from which the same call goes on.
    The other arguments are as for `sweep`.
    """
    if (minimise is None) == (maximise is None):
        raise HullkitError("name one column to minimise, or one to maximise")
    name, output, limits = minimise or maximise or "", Path(output), dict(bounds or {})
    speeds = [] if speed is None else series(speed, "speed").tolist()
    at_most(len(vary), MOST_VARIED, "numbers to vary")
    at_most(len(speeds), 100, "speeds")
    every = [*vary, *Request(condition, speeds, tuple(MARGINS)).columns()]
    named = [column_for(column, every)[0] for column in (name, *limits)]
    study = Study(source, list(vary), _request(named, condition, speeds, margins), unit_system)
    if study.request.resistance and not (speeds or study.base.speed):
        raise HullkitError(f"{source}: this needs a speed; give --speed, or speed_kn at the top of the vessel file")
    axes, columns = [_axis(study, key, ends) for key, ends in vary.items()], [*study.varied, *study.results]
    most = 80 * len(axes) if designs is None else designs
    between(2 * population(len(axes)), MOST_DESIGNS, designs=most)
    between(0, 2**63, seed=seed)
    column, sign = column_for(name, columns)[0], 1 if maximise is None else -1
    goal = Goal(column=column, sign=sign, bounds=bounds_from(limits, columns), extrapolate=extrapolate)
    check_target(study, output)
    journal = study.journal(Path(table or output.with_name(f"{output.stem}-search.csv")))
    known = dict(journal.saved())

    with ExitStack() as stack:
        pool = executor or stack.enter_context(local_processes())

        def rows_of(batch: list[Values]) -> list[Row]:
            waiting = [values for values in batch if values not in known]
            for count, row in enumerate(study.work(waiting, pool), len(search.tried) + len(batch) - len(waiting) + 1):
                known[tuple(row[key] for key in study.varied)] = journal.add(row)
                if progress:
                    progress("designs", count, most)
            return [known[values] for values in batch]

        search = Search(axes, goal, rows_of)
        settled = search.run(study.own, most, int(seed))

    rows, nearest = list(search.tried.values()), search.leader()[1]
    best = nearest if goal.met(nearest) else None
    if best is not None:
        save_best(study, best, output)
        notes = once(_doubts(study, axes, best, settled), _left_behind(study, rows[0], best))
    else:
        notes = once(_why_none(goal, rows, nearest))
    return Optimum(
        best=best,
        nearest=nearest,
        designs=tuple(row | {"feasible": goal.met(row)} for row in rows),
        varied=tuple(study.varied),
        column=column,
        maximised=maximise is not None,
        bounded=tuple(dict.fromkeys(bound.column for bound in goal.bounds)),
        warnings=notes,
    )
