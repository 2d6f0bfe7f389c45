"""The 3D picture."""

from __future__ import annotations

from collections.abc import Iterator

from hullkit.drawing.figures import save_figure
from hullkit.drawing.opengl import has_opengl
from hullkit.drawing.picture import flat_picture
from hullkit.report.page import Block, Page, Picture, Topic


def _section(page: Page) -> Iterator[Block]:
    hull, draft, path = page.hull, page.draft, page.file("view.png")
    if has_opengl():
        from hullkit.drawing.viewer import Viewer

        first = page.vessel.conditions[0] if page.vessel.conditions else None
        viewer = Viewer(hull, draft=draft, condition=first, water=page.vessel.water, off_screen=True, controls=False)
        viewer.screenshot(path)
        viewer.plotter.close()
    else:
        page.warnings.append("this machine has no OpenGL, so the 3D picture is a plain one")
        save_figure(flat_picture(hull, draft), path, page.vessel.sources)
    yield Picture.of(path.read_bytes(), "png", "The hull from the starboard bow, with its wetted part in red.")


TOPIC = Topic("3D picture", _section)
