"""What a ship is doing, for the rules that ask: sailing, towing or lifting."""

from dataclasses import dataclass

from hullkit._arrays import Point, point
from hullkit.errors import between, finite, not_negative, positive, unknown

CATEGORIES = ("A", "B", "C", "D")
DRIVES = ("shaft", "stern-drive", "tractor")
ENDS = ("stern", "bow")


@dataclass(frozen=True, kw_only=True)
class Sailing:
    """A design `category`, A to D. `sail_centre` is the z of the sails' centre. `hull_length` replaces LH."""

    category: str
    sail_area: float | None = None
    sail_centre: float | None = None
    hull_length: float | None = None

    def __post_init__(self) -> None:
        if self.category not in CATEGORIES:
            raise unknown("design category", self.category, CATEGORIES)
        finite(sail_centre=self.sail_centre or 0)
        sizes = {"sail_area": self.sail_area, "hull_length": self.hull_length}
        positive(**{name: size for name, size in sizes.items() if size is not None})


@dataclass(frozen=True, kw_only=True)
class Towing:
    """`bollard_pull` is in N. The `drive` is "shaft", or azimuthing: "stern-drive" or "tractor".

    The line leads `over` the "stern" or the "bow".
    """

    bollard_pull: float
    tow_point: Point
    propulsor: Point
    drive: str = "shaft"
    over: str = "stern"

    def __post_init__(self) -> None:
        positive(bollard_pull=self.bollard_pull)
        object.__setattr__(self, "tow_point", point(self.tow_point, "the tow point"))
        object.__setattr__(self, "propulsor", point(self.propulsor, "the propulsor"))
        positive(**{"the tow point's height over the propulsor": self.tow_point[2] - self.propulsor[2]})
        if self.drive not in DRIVES:
            raise unknown("drive", self.drive, DRIVES)
        if self.over not in ENDS:
            raise unknown("end", self.over, ENDS)


@dataclass(frozen=True, kw_only=True)
class Lifting:
    """A `mass` in kg on the hook, which acts at the `jib_head`. `crane_limit` is the heel that the crane is made for.

    `wave_height` is the significant one. `counter_moment`, in kg m, is the ballast's against the lift; only the
    limiting KG uses it, since a condition has its own ballast.
    """

    mass: float
    jib_head: Point
    crane_limit: float | None = None
    wave_height: float = 0.0
    counter_moment: float = 0.0

    def __post_init__(self) -> None:
        positive(mass=self.mass)
        object.__setattr__(self, "jib_head", point(self.jib_head, "the jib head"))
        not_negative(wave_height=self.wave_height, counter_moment=self.counter_moment)
        between(0, 90, crane_limit=self.crane_limit or 0)
