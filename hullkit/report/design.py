"""The design report: one HTML page that needs nothing else, with the drawings and tables beside it."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import jinja2

from hullkit import __version__, units
from hullkit.criteria.criterion import overall
from hullkit.errors import HullkitError, MissingInput, OutputError, once
from hullkit.io.files import PathLike, refuse_inputs, writing
from hullkit.report.contents import contents
from hullkit.report.page import Block, Link, Page, Picture
from hullkit.report.table import Table
from hullkit.vessel import Vessel


@dataclass(frozen=True, kw_only=True)
class Report:
    """`passed` is False if a criterion failed, and None if none did but some were not assessed, or there were none."""

    page: Path
    files: tuple[Path, ...]
    passed: bool | None
    warnings: tuple[str, ...]


def write_report(
    vessel: Vessel,
    folder: PathLike,
    *,
    progress: Callable[[str, int, int], None] | None = None,
    unit_system: str | None = None,
) -> Report:
    """Write report.html and its files. `progress` is called with each part's title, its number and their count.

    `unit_system` is "metric", or "us" for feet and long tons. By default it is the vessel's.
    """
    system = units.unit_system(unit_system or vessel.unit_system)
    folder = Path(folder)
    if folder.is_file():
        raise HullkitError(f"{folder}: this is a file; the report needs a folder")
    refuse_inputs(folder / "hull.stl", vessel.sources)
    page, topics = Page(vessel, folder, system), contents(vessel)
    assumptions: list[str] = []
    parts: list[tuple[str, list[Block]]] = []
    left_out, problems, met = [], [], dict[str, str]()
    for number, (title, section, assumed) in enumerate(topics):
        if progress:
            progress(title, number, len(topics))
        blocks: list[Block] = []
        try:
            blocks.extend(block.in_units(system) if isinstance(block, Table) else block for block in section(page))
        except MissingInput as lack:
            left_out.append((title, str(lack)))
        except OutputError:
            raise
        except HullkitError as error:
            problems.append(f"{title} could not be worked out: {error}")
            blocks.append(f"This could not be worked out: {error}.")
        for note in page.warnings:
            met.setdefault(note, title)
        if blocks:
            parts.append((title, blocks))
            assumptions += assumed
    general = (*vessel.warnings, *(vessel.hull.warnings if vessel.hull else ()))
    warnings = once(problems, general, (f"{title}: {note}" for note, title in met.items() if note not in general))
    warnings = tuple(system.text(warning, beside=True) for warning in warnings)
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    environment.tests.update(
        table=lambda block: isinstance(block, Table),
        picture=lambda block: isinstance(block, Picture),
        link=lambda block: isinstance(block, Link),
    )
    files = tuple(path for path in page.files if path.exists())
    html = environment.from_string(Path(__file__).with_name("page.html").read_text(encoding="utf-8")).render(
        name=vessel.name,
        date=datetime.date.today().isoformat(),
        version=__version__,
        verdicts=page.verdicts,
        warnings=warnings,
        parts=parts,
        assumptions=assumptions,
        left_out=left_out,
        files=[path.name for path in files],
    )
    with writing(folder / "report.html", vessel.sources) as scratch:
        scratch.write_text(html, encoding="utf-8")
    passed = overall(verdict.passed for verdict in page.verdicts)
    return Report(page=folder / "report.html", files=files, passed=passed, warnings=warnings)
