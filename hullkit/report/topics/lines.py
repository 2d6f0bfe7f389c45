"""The lines plan."""

from __future__ import annotations

from collections.abc import Iterator

from hullkit.drawing.measures import ratio
from hullkit.drawing.sheet import lines_plan
from hullkit.report.page import Block, Page, Picture, Topic


def _section(page: Page) -> Iterator[Block]:
    plan = lines_plan(page.hull, draft=page.draft, paper="A2", feet=page.system.us, water=page.vessel.water)
    for name in ("lines.dxf", "lines.pdf", "lines.svg"):
        plan.save(page.file(name))
    page.warnings += plan.warnings
    caption = f"Reduced from the {plan.paper} sheet at {ratio(plan.scale)} in lines.pdf; lines.dxf has it at full size."
    yield Picture.of(page.files[-1].read_bytes(), "svg+xml", caption)


TOPIC = Topic("Lines", _section)
