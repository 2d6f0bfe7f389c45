"""What a SOURCE names: an example, a vessel file, or a hull file."""

from pathlib import Path

from hullkit._data import shipped
from hullkit.errors import HullkitError, unknown
from hullkit.io.files import PathLike


def examples() -> dict[str, Path]:
    return {path.stem: path for path in sorted(shipped("examples").glob("*.toml"))}


def locate(source: PathLike) -> Path:
    """A file wins over an example of the same name; a folder does not."""
    path = Path(source)
    if path.is_file():
        return path
    if str(source) in examples():
        return examples()[str(source)]
    if path.suffix or len(path.parts) > 1 or path.exists():
        raise HullkitError(f"{path}: " + ("it is a folder, not a file" if path.is_dir() else "there is no such file"))
    raise unknown("file or example", str(source), examples())


def is_vessel_file(path: Path) -> bool:
    return path.name.lower().endswith((".toml", ".toml.txt"))  # Notepad likes to add the .txt
