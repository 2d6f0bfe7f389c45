"""Commands that work on a whole design."""

import json
import re
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

import hullkit as hk
from hullkit.cli.options import (
    AFLOAT,
    LOAD,
    READING,
    Afloat,
    Load,
    Reading,
    Target,
    Us,
    note,
    opened,
    progress,
    warn,
)
from hullkit.errors import OutputError, unknown
from hullkit.units import KNOT


def report(
    source: str,
    /,
    *,
    output: Target = None,
    draft: float | None = None,
    speed: float | None = None,
    us: Us = None,
    load: Load = LOAD,
    afloat: Afloat = AFLOAT,
    reading: Reading = READING,
) -> int:
    """Write the design report: an HTML page, with the drawings, mesh and tables beside it.

    Args:
        output: The folder. By default SOURCE's name with -report.
        draft: The design draft, in m or ft.
        speed: The service speed, in knots.
    """
    from hullkit.io.files import stem_of

    with progress() as step:
        ship = opened(source, reading, afloat, draft, us=us)
        vessel = ship.vessel if load == LOAD else replace(ship.vessel, conditions=[ship.condition(load)])
        if speed is not None:
            vessel = replace(
                vessel, speed=speed * KNOT, arrangement=replace(vessel.arrangement, service_speed=speed * KNOT)
            )
        folder = output or f"{stem_of(Path(source))}-report"
        result = hk.write_report(vessel, folder, progress=step, unit_system=ship.system.name)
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
