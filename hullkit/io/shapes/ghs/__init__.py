"""GHS geometry files: sections in feet, with x positive aft and y positive to starboard."""

from pathlib import Path

from hullkit.io.shapes.shape import Format, Shape


def _read(data: bytes, path: Path) -> Shape:
    from hullkit.io.shapes.ghs.parts import displacing

    return displacing(data)


FORMAT = Format((".gf", ".gf1", ".gf2", ".gft"), _read)
