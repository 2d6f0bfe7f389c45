"""What reading a file found: how it was understood, what was mended, and what still looks wrong."""

from pathlib import Path

from hullkit.errors import counted, located, once
from hullkit.geometry.hull import Hull
from hullkit.io.files import suffix_of
from hullkit.io.tables.account import Account
from hullkit.io.tables.cells import SUFFIXES
from hullkit.io.tables.opening import read_grid
from hullkit.io.tables.runs import find_run_columns, runs_in
from hullkit.io.tables.weight_columns import find_weight_columns
from hullkit.io.tables.weights import weights_in
from hullkit.report.table import Row, Table
from hullkit.report.topics.inclining import inclined
from hullkit.report.topics.loading import weights_table
from hullkit.report.topics.particulars import hull_facts
from hullkit.vessel import Vessel, layout_of


def list_findings(path: Path, sheet: str | None) -> tuple[Account, Row] | None:
    """The account and the main figures of a weight list or a model test; None for any other file."""
    if suffix_of(path) not in SUFFIXES:
        return None
    with located(path):
        grid = read_grid(path, sheet)
        if find_weight_columns(grid):
            weights = weights_in(grid)
            return grid.account, {"weights": len(weights)} | weights_table(weights).summary
        if find_run_columns(grid):
            speeds, _ = runs_in(grid)
            return grid.account, {
                "runs": len(speeds),
                "lowest_speed_m_s": speeds.min(),
                "highest_speed_m_s": speeds.max(),
            }
    return None


def _contents(vessel: Vessel) -> list[str]:
    openings = [*vessel.arrangement.openings, *vessel.watertight.weathertight]
    things = {"tank": vessel.tanks, "condition": vessel.conditions, "opening": openings}
    listed = ", ".join(counted(len(found), noun) for noun, found in things.items())
    loads = [
        f"condition '{load.name}': {load.mass / 1000:.6g} t at "
        + "x {:z.4g}, y {:z.4g}, z {:z.4g} m".format(*(round(value, 6) for value in load.cog))
        for load in vessel.conditions
    ]
    return [f"a vessel file with {listed}, in water of {vessel.water.density:g} kg/m3", *loads]


def hull_findings(hull: Hull | None, vessel: Vessel | None, account: Account) -> tuple[Account, Row]:
    """For a hull file, or for a vessel file with the `account` of the lists that it names."""
    found = Account(_contents(vessel) if vessel else [])
    if hull is not None:
        found.reading += hull.reading
        found.notes += hull.repairs
        found.doubts += hull.warnings
    if vessel and vessel.watertight.divided:
        layout, plan = layout_of(vessel), vessel.watertight
        found.reading.append(f"{counted(len(layout.listed), 'room')} that can flood")
        found.doubts += layout.doubts()
        for name in plan.cases:
            vessel.flooded(name)
    if vessel and vessel.inclining:
        found.doubts += inclined(vessel).warnings
    found.reading += account.reading
    found.notes += account.notes
    found.doubts += account.doubts
    return found, {} if hull is None else hull_facts(hull)


def check_table(account: Account, facts: Row) -> Table:
    repairs, faults = once(account.notes), once(account.doubts)
    rows = [{"kind": "repair", "finding": text} for text in repairs]
    rows += [{"kind": "fault", "finding": text} for text in faults]
    counts = {"repairs": len(repairs), "faults": len(faults)}
    return Table(rows, counts | facts | {"read_as": "; ".join(once(account.reading))}, faults)
