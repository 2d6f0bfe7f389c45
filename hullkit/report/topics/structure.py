"""Scantlings and the structure's mass."""

from __future__ import annotations

from collections.abc import Iterator

from hullkit.criteria.criterion import verdict
from hullkit.errors import MissingInput
from hullkit.report.page import Block, Page, Topic
from hullkit.report.table import Row, Table, named
from hullkit.report.topics.criteria import criteria_rows, verdict_on
from hullkit.structure.scantlings import Scantlings, scantlings


def _structure_summary(result: Scantlings) -> Row:
    centre = dict(zip(("lcg_m", "tcg_m", "vcg_m"), result.cog, strict=True))
    return {"material": result.structure.material, "structure_mass_t": result.mass / 1000} | centre


def scantlings_table(result: Scantlings) -> Table:
    """A row for each member: what the rules need and what it has, if it was sized, and what it weighs."""
    masses = {item.name: item.mass / 1000 for item in result.weights}
    keys = ("name", "required", "actual", "margin", "unit", "passed")
    rows = [
        {key: row[key] for key in keys} | {"size": row["note"], "mass_t": masses.pop(row["name"], None)}
        for row in criteria_rows(result.checks)
    ]
    weighed = [{"name": name, "mass_t": mass} for name, mass in masses.items()]
    return Table(rows + weighed, _structure_summary(result), result.warnings, failed=verdict(result.checks) is False)


def frames_table(result: Scantlings) -> Table:
    keys = "x_m zone freeboard_m pressure_kPa thickness_mm stiffener_modulus_cm3 frame_span_m frame_modulus_cm3"
    rows = [named(need, keys) for need in result.requirements]
    return Table(rows, _structure_summary(result), result.warnings, failed=verdict(result.checks) is False)


def _section(page: Page) -> Iterator[Block]:
    if page.vessel.structure is None:
        raise MissingInput("add a [structure] table to a vessel file, with plate thicknesses or a sea pressure")
    result = scantlings(page.hull, page.vessel.structure, draft=page.draft, water=page.vessel.water)
    table = page.table(scantlings_table(result), "scantlings")
    if result.checks:
        page.verdicts.append(verdict_on("Scantlings", not table.failed, result.checks))
        page.table(frames_table(result), "frames")
    yield table
    if page.system.us and result.checks:
        yield "Profiles are named by their sizes in millimetres."
    yield "The mass leaves out welds, brackets, foundations, bulwarks, hatches and superstructure."


TOPIC = Topic(
    "Structure",
    _section,
    (
        "Sizes follow the Nordic Boat Standard 1990 as applied by Bozic (2014), not the standard's own text. The "
        "sea pressure is the designer's input.",
    ),
    terms=("Scantlings",),
)
