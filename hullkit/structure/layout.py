"""How a hull is built."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from hullkit._arrays import Array, multiples
from hullkit.errors import HullkitError, finite, not_negative, positive, unknown
from hullkit.statics.weights import Weight
from hullkit.structure.materials import DENSITIES, Profile, check_material
from hullkit.structure.zones import ZONES


@dataclass(frozen=True, kw_only=True)
class Structure:
    """A metal hull with transverse frames and longitudinal stiffeners. All lengths are in metres.

    The mappings are by zone: bottom, side, deck, bridge, transom and bulkhead. `plates` holds thicknesses (also for
    "keel"), `stiffeners` and `frames` profiles such as "FB 55x5", `spacing` the stiffeners' spacings, and `spans` the
    frames' spans. Frames stand at `frame_origin` and every `frame_spacing` either way; `bulkheads` are x values.

    With a `sea_pressure` (Pa) and a `speed` (m/s), the Nordic Boat Standard sizes whatever is not given. Its length,
    mass (kg) and freeboard are the hull's at its design draft unless given; `deck_load` is in kg/m2.
    `parts` are weighed elsewhere, as by `part_weight`, and join the total.
    """

    material: str = "steel"
    density: float | None = None
    yield_stress: float | None = None
    plates: Mapping[str, float] = field(default_factory=dict)
    stiffeners: Mapping[str, str] = field(default_factory=dict)
    frames: Mapping[str, str] = field(default_factory=dict)
    keel: str | None = None
    spacing: Mapping[str, float] = field(default_factory=dict)
    spans: Mapping[str, float] = field(default_factory=dict)
    frame_spacing: float = 1.0
    frame_origin: float = 0.0
    bulkheads: Sequence[float] = ()
    sea_pressure: float | None = None
    speed: float | None = None
    length: float | None = None
    mass: float | None = None
    freeboard: float | None = None
    deck_load: float = 0.0
    parts: Sequence[Weight] = ()

    def __post_init__(self) -> None:
        check_material(self.material)
        for name in ("plates", "stiffeners", "frames", "spacing", "spans"):
            known = {"plates": (*ZONES, "keel"), "frames": ZONES[:4]}.get(name, ZONES)
            for zone, value in getattr(self, name).items():
                if zone not in known:
                    raise unknown(f"zone in {name}", zone, known)
                if name in ("stiffeners", "frames"):
                    Profile.parse(value)
                else:
                    positive(**{f"{name}.{zone}": value})
        if self.keel is not None:
            Profile.parse(self.keel)
        optional = ("density", "yield_stress", "sea_pressure", "speed", "length", "mass", "freeboard")
        positive(
            frame_spacing=self.frame_spacing, **{k: getattr(self, k) for k in optional if getattr(self, k) is not None}
        )
        finite(frame_origin=self.frame_origin)
        not_negative(deck_load=self.deck_load)


def metal_density(structure: Structure) -> float:
    return structure.density or DENSITIES[structure.material]


def stiffener_spacing(structure: Structure, zone: str) -> float:
    return structure.spacing.get(zone, 0.3)


def frame_positions(structure: Structure, aft: float, forward: float) -> Array:
    """The frames that lie inside the hull."""
    if (forward - aft) / structure.frame_spacing > 5000:
        raise HullkitError(f"a frame spacing of {structure.frame_spacing:g} m makes over 5000 frames; it is in metres")
    return structure.frame_origin + multiples(
        aft - structure.frame_origin, forward - structure.frame_origin, structure.frame_spacing
    )
