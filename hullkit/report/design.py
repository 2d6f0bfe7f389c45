"""The stability booklet and design report: one HTML page that needs nothing else, with its files beside it."""

import datetime
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import jinja2

from hullkit import __version__, units
from hullkit.criteria.criterion import overall
from hullkit.errors import HullkitError, MissingInput, OutputError, once
from hullkit.io.files import PathLike, refuse_inputs, writing
from hullkit.report.contents import contents
from hullkit.report.page import Block, Bullets, Heading, Link, Page, Picture, Topic
from hullkit.report.table import Table
from hullkit.vessel import Vessel


@dataclass(frozen=True, kw_only=True)
class Report:
    """`passed` is False if a criterion failed, and None if none did but some were not assessed, or there were none."""

    page: Path
    files: tuple[Path, ...]
    passed: bool | None
    warnings: tuple[str, ...]


def _as_shown(block: Block, page: Page) -> Block:
    if not isinstance(block, Table):
        return block
    hull = page.vessel.hull
    length = float(hull.bounds[1, 0] - hull.bounds[0, 0]) if hull else page.vessel.particulars.get("lwl", 0.0)
    return replace(block.in_units(page.system), length=length)


def _index(topics: list[Topic]) -> list[tuple[str, list[tuple[int, int]]]]:
    """Each term, with the first and last numbers of each run of sections that treat it."""
    runs: dict[str, list[tuple[int, int]]] = {}
    for number, topic in enumerate(topics, 1):
        for term in topic.terms:
            found = runs.setdefault(term, [])
            first = found.pop()[0] if found and found[-1][1] == number - 1 else number
            found.append((first, number))
    return sorted(runs.items(), key=lambda entry: entry[0].lower())


def _raised(text: str) -> str:
    """With the power of the unit at its end: m2 becomes m²."""
    return re.sub(r"(?<![^ /])(c?m|ft|in)([234])$", lambda unit: unit[1] + "²³⁴"[int(unit[2]) - 2], text)


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    for kind in (Table, Picture, Link, Heading, Bullets):
        environment.tests[kind.__name__.lower()] = lambda block, kind=kind: isinstance(block, kind)
    environment.filters["raised"] = _raised
    return environment.from_string(Path(__file__).with_name("page.html").read_text(encoding="utf-8"))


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
    parts: list[tuple[Topic, list[Block]]] = []
    left_out, problems, met = [], [], dict[str, str]()
    for number, topic in enumerate(topics):
        if progress:
            progress(topic.title, number, len(topics))
        blocks: list[Block] = []
        try:
            blocks.extend(_as_shown(block, page) for block in topic.section(page))
        except MissingInput as lack:
            left_out.append((topic.title, str(lack)))
        except OutputError:
            raise
        except HullkitError as error:
            problems.append(f"{topic.title} could not be worked out: {error}")
            blocks.append(f"This could not be worked out: {system.text(str(error), beside=True)}.")
        for note in page.warnings:
            met.setdefault(note, topic.title)
        if blocks:
            parts.append((topic, blocks))
    general = (*vessel.warnings, *(vessel.hull.warnings if vessel.hull else ()))
    warnings = once(problems, general, (f"{title}: {note}" for note, title in met.items() if note not in general))
    warnings = tuple(system.text(warning, beside=True) for warning in warnings)
    files = tuple(path for path in page.files if path.exists())
    html = _template().render(
        name=vessel.name,
        kind="Stability booklet and design report" if vessel.conditions else "Design report",
        date=datetime.date.today().isoformat(),
        version=__version__,
        verdicts=page.verdicts,
        warnings=warnings,
        parts=parts,
        assumptions=[text for topic, _ in parts for text in topic.assumptions],
        left_out=left_out,
        index=_index([topic for topic, _ in parts]),
        files=[path.name for path in files],
    )
    with writing(folder / "report.html", vessel.sources) as scratch:
        scratch.write_text(html, encoding="utf-8")
    passed = overall(verdict.passed for verdict in page.verdicts)
    return Report(page=folder / "report.html", files=files, passed=passed, warnings=warnings)
