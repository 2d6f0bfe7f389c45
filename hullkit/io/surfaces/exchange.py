"""STEP and IGES files of a solid, in millimetres."""

import re
import tempfile
import unicodedata
from pathlib import Path
from typing import Any

from OCP.IFSelect import IFSelect_RetDone
from OCP.IGESControl import IGESControl_Writer
from OCP.STEPControl import STEPControl_AsIs, STEPControl_Writer
from OCP.TCollection import TCollection_HAsciiString

from hullkit.errors import OutputError

_LONGEST_NAME = 60


def _step_text(name: str) -> str:
    """A string of ISO 10303-21, in which all but plain letters and digits go by their numbers."""

    def coded(letter: str) -> str:
        if letter.isascii() and (letter.isalnum() or letter in " -_"):
            return letter
        return f"\\X2\\{ord(letter):04X}\\X0\\" if ord(letter) < 0x10000 else f"\\X4\\{ord(letter):08X}\\X0\\"

    return "'" + "".join(map(coded, name[:_LONGEST_NAME])) + "'"


def step_file(shape: Any, name: str) -> bytes:
    writer = STEPControl_Writer()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "hull.step"
        if writer.Transfer(shape, STEPControl_AsIs) != IFSelect_RetDone or writer.Write(str(path)) != IFSelect_RetDone:
            raise OutputError("OpenCASCADE could not write the STEP file")
        text = path.read_text(encoding="ascii")
    default_names = r"'Open CASCADE STEP translator[^']*'|'Open CASCADE Shape Model'"
    return re.sub(default_names, lambda _: _step_text(name), text).encode("ascii")


def iges_file(shape: Any, name: str) -> bytes:
    """Trimmed surfaces, which more programs read than IGES's solids. The format knows only ASCII."""
    writer = IGESControl_Writer("MM", 0)
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    header = writer.Model().GlobalSection()
    header.SetSendName(TCollection_HAsciiString(re.sub(r"[^ -~]", " ", plain)[:_LONGEST_NAME].strip() or "hull"))
    header.SetAuthorName(TCollection_HAsciiString(""))  # or it would be the user's login
    writer.Model().SetGlobalSection(header)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "hull.igs"
        if not writer.AddShape(shape) or not writer.Write(str(path)):
            raise OutputError("OpenCASCADE could not write the IGES file")
        return path.read_bytes()
