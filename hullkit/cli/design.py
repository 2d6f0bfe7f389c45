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
    """Write the stability booklet and design report: an HTML page, with its drawings and tables beside it.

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


def _copies(example: Path, path: Path) -> dict[Path, bytes]:
    """The vessel file under its new name, and any hull file that it names, renamed with it."""
    line = f"name = {json.dumps(path.stem, ensure_ascii=False)}"
    text = re.sub(r"^name = .*", lambda _: line, example.read_text(encoding="utf-8"), count=1, flags=re.MULTILINE)
    copies = {}
    for name in re.findall(r'^file = "(.*?)"', text, flags=re.MULTILINE):
        copy = path.with_name(path.stem + name.removeprefix(example.stem))
        copies[copy] = example.with_name(name).read_bytes()
        text = text.replace(f'\nfile = "{name}"', f"\nfile = {json.dumps(copy.name, ensure_ascii=False)}")
    return {path: text.encode()} | copies


def new(name: str, /, *, example: Annotated[str, Parameter(name="--from")] = "bulk-carrier") -> int:
    """Write a commented vessel file to start from, with its table of offsets if it has one. It never overwrites.

    Args:
        name: The file to write; .toml is added.
        example: The example to copy.
    """
    from hullkit.io.sources import examples

    if example not in examples():
        raise unknown("example", example, examples())
    path = Path(name if name.lower().endswith(".toml") else f"{name}.toml")
    written: list[Path] = []
    for target, data in _copies(examples()[example], path).items():
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            with target.open("xb") as file:  # created only if it is not there, in one step
                written.append(target)
                file.write(data)
        except OSError as error:
            for made in written:
                made.unlink(missing_ok=True)
            if target.exists():
                raise OutputError(f"{target}: it exists already; choose another name") from None
            raise OutputError(f"{target}: it cannot be written: {error.strerror}") from None
    note(f"wrote {' and '.join(map(str, written))}; edit it, then run: hullkit report {path}")
    return 0
