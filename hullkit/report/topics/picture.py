"""The 3D picture, and the page on which the ship can be turned."""

from __future__ import annotations

from collections.abc import Iterator

from hullkit.drawing.picture import still_picture
from hullkit.drawing.view.ship import ship_of
from hullkit.drawing.view.web import write_page
from hullkit.errors import MissingInput
from hullkit.io.files import writing
from hullkit.report.page import Block, Link, Page, Picture, Topic


def _section(page: Page) -> Iterator[Block]:
    vessel = page.vessel
    ship = ship_of(vessel, vessel.conditions[0] if vessel.conditions else None, page.draft, page.system)
    path = page.file("view.png")
    with writing(path, vessel.sources) as scratch:
        still_picture(ship.hull, ship.draft).save(scratch, compress_level=3)
    yield Picture.of(path.read_bytes(), "png", "The ship from the starboard bow, red under her design waterline.")
    try:
        write_page(ship, page.file("view.html"))
    except MissingInput as lack:
        page.files.pop()
        yield f"She cannot be turned here, because {lack}."
    else:
        yield Link("view.html", "Turn her in 3D, and heel her")


TOPIC = Topic("3D picture", _section)
