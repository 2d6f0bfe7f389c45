"""Sizing a structure frame by frame, and weighing it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from hullkit._arrays import Point
from hullkit._shown import Shown
from hullkit.criteria.criterion import Criterion
from hullkit.errors import HullkitError, MissingInput
from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.origin import bare_hull, parts_of
from hullkit.geometry.sections import Stations
from hullkit.geometry.transform import design_draft
from hullkit.statics.hydrostatics import hydrostatics
from hullkit.statics.weights import Weight, total_weight
from hullkit.structure.layout import Structure, frame_positions, stiffener_spacing
from hullkit.structure.mass import weigh
from hullkit.structure.materials import Profile, lightest_plate, lightest_profile
from hullkit.structure.nordic import YIELD, Nordic, longitudinal_factor
from hullkit.structure.zones import Zones
from hullkit.units import KNOT
from hullkit.water import SEA, Water


@dataclass(frozen=True, kw_only=True)
class Requirement:
    """What the rules ask of one zone at one frame: pressure in Pa, lengths in m, moduli in m3.

    `thickness` is the greater of the strength value and the least allowed. Transoms and bulkheads have no frame.
    """

    x: float
    zone: str
    freeboard: float
    pressure: float
    thickness: float
    stiffener_modulus: float
    frame_span: float | None
    frame_modulus: float | None


@dataclass(frozen=True, kw_only=True)
class Scantlings(Shown, brief="mass_t checks"):
    """`structure` has every size filled in, and `checks` sets each beside the greatest requirement (mm, cm3)."""

    structure: Structure
    requirements: tuple[Requirement, ...]
    checks: tuple[Criterion, ...]
    weights: tuple[Weight, ...]
    warnings: tuple[str, ...]

    @property
    def mass(self) -> float:
        return total_weight(self.weights).mass

    @property
    def cog(self) -> Point:
        return total_weight(self.weights).cog


def check_length(length: float) -> None:
    if length > 15:
        raise HullkitError(
            f"the Nordic Boat Standard covers boats up to 15 m, and this one is {length:.4g} m; "
            "to weigh it, give plate thicknesses under [structure] and no sea pressure"
        )


def _requirements(zones: Zones, structure: Structure, rules: Nordic) -> Iterator[Requirement]:
    aft, forward = zones.hull.bounds[:, 0].tolist()
    frames = frame_positions(structure, aft, forward).tolist()
    if not frames:
        raise HullkitError("no frame lies inside the hull; check the frame spacing")
    places = [(x, zone) for x in frames for zone in zones.triangles if zone != "transom"]
    if "transom" in zones.triangles:
        places.append((aft, "transom"))
    places += [(x, "bulkhead") for x in structure.bulkheads]
    bay, triangles = 1000 * structure.frame_spacing, mesh_of(zones.hull).triangles
    for x, zone in places:
        framed = zone not in ("transom", "bulkhead")
        span = zones.span(zone, x) if framed else None
        section = Stations.of(triangles, zones.inside(np.array([x])))
        if span == 0 or not len(section.station):
            continue
        span = structure.spans.get(zone, span) if framed else None
        freeboard = structure.freeboard or max(float(section.start[:, 1].max()) - zones.draft, 1e-3)
        height = (
            max(float(zones.girths(zone, np.array([x]))[:, :, 2].min()) - zones.draft, 0) if zone == "side" else 0.0
        )
        pressure = rules.pressure(zone, longitudinal_factor((x - aft) / (forward - aft)), freeboard, height)
        spacing, reach = (
            1000 * stiffener_spacing(structure, zone),
            bay if framed else 1000 * structure.spans.get(zone, structure.frame_spacing),
        )
        yield Requirement(
            x=x,
            zone=zone,
            freeboard=freeboard,
            pressure=pressure * 1e6,
            thickness=max(rules.thickness(zone, pressure, spacing, reach), rules.least_thickness(zone)) / 1000,
            stiffener_modulus=rules.modulus(zone, pressure, spacing, reach) * 1e-9,
            frame_span=span,
            frame_modulus=None if span is None else rules.modulus(zone, pressure, bay, 1000 * span) * 1e-9,
        )


def _sized(
    structure: Structure, needs: tuple[Requirement, ...], keel_modulus: float
) -> tuple[Structure, list[Criterion]]:
    """One size for each zone: the user's, or the lightest that serves at every frame."""
    plates, stiffeners, frames, checks = dict(structure.plates), dict(structure.stiffeners), dict(structure.frames), []

    def plate(zone: str, required: float) -> float:
        thickness = 1000 * plates[zone] if zone in plates else lightest_plate(required)
        plates[zone] = thickness / 1000
        checks.append(
            Criterion(name=f"{zone} plating", required=required, actual=thickness, unit="mm", note=f"{thickness:g} mm")
        )
        return thickness

    def member(name: str, given: str | None, required: float, thickness: float, spacing: float) -> str:
        profile = Profile.parse(given) if given else lightest_profile(required, thickness, spacing)
        checks.append(
            Criterion(
                name=name,
                required=required / 1000,
                actual=profile.modulus(thickness, spacing) / 1000,
                unit="cm3",
                note=str(profile),
            )
        )
        return str(profile)

    for zone in dict.fromkeys(need.zone for need in needs):
        own = [need for need in needs if need.zone == zone]
        thickness = plate(zone, 1000 * max(need.thickness for need in own))
        required = 1e9 * max(need.stiffener_modulus for need in own)
        stiffeners[zone] = member(
            f"{zone} stiffeners", stiffeners.get(zone), required, thickness, 1000 * stiffener_spacing(structure, zone)
        )
        if required := 1e9 * max(need.frame_modulus or 0 for need in own):
            frames[zone] = member(
                f"{zone} frames", frames.get(zone), required, thickness, 1000 * structure.frame_spacing
            )
    thickness = plate(
        "keel", 1500 * max(need.thickness for need in needs if need.zone == "bottom") if "bottom" in plates else 0.0
    )
    keel = member("keel", structure.keel, keel_modulus, thickness, np.inf)
    return replace(structure, plates=plates, stiffeners=stiffeners, frames=frames, keel=keel), checks


def zones_of(hull: Hull, draft: float | None) -> Zones:
    """At this draft, or else the design draft, or else half the depth."""
    known = draft is not None or hull.design_draft is not None
    level = design_draft(hull, draft) if known else float(hull.bounds[:, 2].mean())
    if not hydrostatics(hull, draft=level).hulls:
        raise HullkitError(f"the hull has no waterline at a draft of {level:g} m")
    return Zones(hull, level)


def scantlings(hull: Hull, structure: Structure, *, draft: float | None = None, water: Water = SEA) -> Scantlings:
    """Size by the Nordic Boat Standard if the structure has a sea pressure, and weigh. Any hull can be weighed.

    The hull's parts are neither sized nor weighed.
    """
    built = [part.name for part in parts_of(hull) if part.role != "windage"]
    left_out = [f"the structure is the bare hull's, and leaves out: {'; '.join(built)}"] if built else []
    hull = bare_hull(hull)
    length = structure.length or float(np.ptp(hull.bounds[:, 0]))
    sizing = structure.sea_pressure is not None
    if sizing:
        check_length(max(length, float(np.ptp(hull.bounds[:, 0]))))
    zones = zones_of(hull, design_draft(hull, draft) if sizing else draft)
    state = hydrostatics(hull, draft=zones.draft, water=water)
    needs: tuple[Requirement, ...] = ()
    checks: list[Criterion] = []
    if structure.sea_pressure is not None:
        if structure.speed is None:
            raise MissingInput("the scantling rules need the boat's speed (speed_kn)")
        rules = Nordic(
            material=structure.material,
            yield_stress=structure.yield_stress / 1e6 if structure.yield_stress else YIELD[structure.material],
            loa=length,
            speed=structure.speed / KNOT,
            sea_pressure=structure.sea_pressure / 1e6,
            deck_load=structure.deck_load / 1000,
        )
        needs = tuple(_requirements(zones, structure, rules))
        structure, checks = _sized(structure, needs, rules.keel_modulus(structure.mass or state.displacement))
    return Scantlings(
        structure=structure,
        requirements=needs,
        checks=tuple(checks),
        weights=(*weigh(zones, structure), *structure.parts),
        warnings=(*state.warnings, *left_out),
    )
