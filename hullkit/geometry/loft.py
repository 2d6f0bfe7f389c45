"""The former home of the offset table."""

from hullkit.geometry.offsets import DEFAULT_RESOLUTION as DEFAULT_RESOLUTION
from hullkit.geometry.offsets import OffsetTable as OffsetTable
