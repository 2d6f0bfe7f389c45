"""Limits on input, far above real use. Beyond them hullkit refuses at once instead of running out of memory."""

from hullkit.errors import HullkitError

MESH_BYTES = 512 * 2**20  # on disk, and unpacked
TABLE_BYTES = 32 * 2**20  # tables, on disk and unpacked
VESSEL_BYTES = 4 * 2**20
TRIANGLES = 5_000_000
CELLS = 1_000_000
RANGE_LENGTH = 10_000
DESIGNS = 1_000_000


def at_most(count: float, limit: int, what: str) -> None:
    if count > limit:
        raise HullkitError(f"there are more {what} than the limit of {limit:,}")
