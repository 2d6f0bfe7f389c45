"""What a resistance method is, and what it is given."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from hullkit._arrays import Array
from hullkit.errors import out_of_range
from hullkit.resistance.measure import Underwater
from hullkit.resistance.particulars import Particulars
from hullkit.resistance.result import Resistance
from hullkit.water import Water

if TYPE_CHECKING:
    from hullkit.resistance.savitsky import PlaningOptions


class Tow(NamedTuple):
    """A hull at speeds above zero. `body` is there for a method that needs the shape."""

    particulars: Particulars
    speeds: Array
    water: Water
    planing: "PlaningOptions"
    body: Underwater | None


@dataclass(frozen=True, kw_only=True)
class Method:
    """`name` chooses it and `title` stands in its warnings. `limits` are its range, by the names of the quantities."""

    name: str
    title: str
    credit: str
    limits: Mapping[str, tuple[float, float]]
    run: Callable[[Tow], Resistance]
    needs_shape: bool = False
    planing: bool = False

    def outside(self, values: Mapping[str, float]) -> list[str]:
        """A warning for each value that is outside its limits."""
        return out_of_range(self.title, *((name, value, *self.limits[name]) for name, value in values.items()))
