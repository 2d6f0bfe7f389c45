"""A vessel file's text, as TOML tables."""

import re
import tomllib
from pathlib import Path
from typing import Any

from hullkit.errors import HullkitError, located
from hullkit.io.files import decode, read_bytes
from hullkit.io.limits import VESSEL_BYTES


def document_text(path: Path) -> tuple[str, list[str]]:
    """The file's text, and any warning about its encoding."""
    with located(path):
        text, notes = decode(read_bytes(path, VESSEL_BYTES))
        # In "C:\boats\new.stl" the backslashes are meant as they stand.
        text = re.sub(
            r'(\b(?:weights_)?file\s*=\s*")([^"\n]*)',
            lambda found: found[1] + re.sub(r"\\(?![uU][0-9a-fA-F]{4})\\?", "/", found[2]),
            text,
        )
    return text, notes


def read_document(path: Path) -> tuple[dict[str, Any], list[str]]:
    """The file's tables, and any warning about its encoding."""
    text, notes = document_text(path)
    with located(path):
        try:
            return tomllib.loads(text), notes
        except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
            line = re.search(r"line (\d+)", str(error))
            typed = text.split("\n")[int(line[1]) - 1] if line else ""
            hint = "; use straight quotes" if re.search("[\u201c\u201d\u2018\u2019]", typed) else ""
            hint = hint or ("; numbers take a decimal point" if re.search(r"=\s*-?\d+,\d", typed) else "")
            raise HullkitError(f"it is not valid TOML: {error}{hint}") from None
