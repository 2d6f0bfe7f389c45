"""Reading bytes and text within limits, and writing without ever losing anything."""

import codecs
import gzip
import os
import re
import uuid
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from hullkit.errors import HullkitError, OutputError
from hullkit.io.limits import at_most

PathLike = str | os.PathLike[str]


def suffix_of(path: Path) -> str:
    """The format's suffix in lower case, looking through a final .gz."""
    return (Path(path.stem) if path.suffix.lower() == ".gz" else path).suffix.lower()


def stem_of(path: Path) -> str:
    return (Path(path.stem) if path.suffix.lower() == ".gz" else path).stem


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        if not path.is_file():
            raise HullkitError("it is a folder, not a file" if path.is_dir() else "there is no such file")
        at_most(path.stat().st_size, limit, "bytes in the file")
        data = path.read_bytes()
        if data[:3] == b"\x1f\x8b\x08":
            with gzip.open(path) as file:
                size = 0
                while chunk := file.read(2**22):  # count first, so that a bomb costs no memory
                    size += len(chunk)
                    at_most(size, limit, "bytes in the unpacked file")
            data = gzip.decompress(data)
    except (OSError, EOFError, zlib.error) as error:
        raise HullkitError(f"the file cannot be read: {getattr(error, 'strerror', None) or error}") from None
    if not data:
        raise HullkitError("the file is empty")
    return data


def decode(data: bytes) -> tuple[str, list[str]]:
    """The text with plain line ends, and a warning if its encoding had to be guessed."""
    notes = []
    zeros = [data[k:2000:2].count(0) for k in (0, 1)]
    if data[:4] in (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE):
        encoding = "utf-32"
    elif data[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        encoding = "utf-16"
    elif max(zeros) > min(len(data), 2000) / 4:
        encoding = "utf-16-be" if zeros[0] > zeros[1] else "utf-16-le"
    else:
        encoding = "utf-8"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise HullkitError(f"the text is damaged at byte {error.start}") from None
        encoding = _code_page(data)
        text = data.decode(encoding, errors="replace")
        notes.append(f"the text is not UTF-8 and was read as {encoding}; if names look wrong, save it as UTF-8")
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in text:
        raise HullkitError("it is not a text file")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), notes


def _code_page(data: bytes) -> str:
    """Western Windows text, unless whole words are in another script: a few accents are too little to guess from."""
    from charset_normalizer import from_bytes

    if not re.search(rb"[\x80-\xff]{4}", data):
        return "cp1252"
    lines = b"\n".join(line for line in data.splitlines() if not line.isascii())[:20_000]
    best = from_bytes(lines, cp_isolation=["cp1251", "cp1253", "cp932", "cp936", "cp949", "cp1250", "cp1252"]).best()
    return best.encoding if best else "cp1252"


def refuse_inputs(path: Path, inputs: Iterable[Path]) -> None:
    for source in inputs:
        if path.exists() and source.exists() and path.samefile(source):
            raise OutputError(f"{path}: this is an input file; choose another name for the output")


@contextmanager
def writing(path: PathLike, inputs: Iterable[Path] = ()) -> Iterator[Path]:
    """A scratch path to write to, which takes the place of `path` only when the block has finished."""
    path = Path(path)
    refuse_inputs(path, inputs)
    scratch = path.parent / f".{uuid.uuid4().hex[:12]}{path.suffix.lower()}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield scratch
            os.replace(scratch, path)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise OutputError(f"{path}: it cannot be written: {error.strerror or error}") from None
