"""The vessel file of a sized ship. Her arrangement is the example bulk carrier's, in proportion."""

import math
import re
import tomllib
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import tomlkit
from scipy.optimize import brentq

from hullkit import units
from hullkit.errors import OutputError
from hullkit.io.files import PathLike, writing
from hullkit.io.vessel.file import vessel_from
from hullkit.sizing.closing import CARGO_HEIGHT, Sizing
from hullkit.sizing.iteration import deck_of
from hullkit.sizing.weighing import largest_propeller
from hullkit.statics.equilibrium import equilibrium
from hullkit.statics.hydrostatics import hydrostatics
from hullkit.units import KNOT, TONNE, UnitSystem
from hullkit.vessel import Vessel, hull_of

_HOLDS = (0.15, 0.94)
_TANKS = {  # x from and to in lengths, y in beams, and z in depths
    "aft_peak": (-0.04, 0.05, -0.52, 0.52, 0.4, 0.8),
    "fuel": (0.1, 0.15, -0.31, 0.31, 0.5, 0.95),
    "bottom_port": (*_HOLDS, 0, 0.52, 0, 0.11),
    "bottom_starboard": (*_HOLDS, -0.52, 0, 0, 0.11),
    "wing_port": (*_HOLDS, 0.36, 0.52, 0.62, 1),
    "wing_starboard": (*_HOLDS, -0.52, -0.36, 0.62, 1),
    "ballast_hold": (0.44, 0.55, -0.36, 0.36, 0.11, 1),
    "fore_peak": (0.94, 1.0, -0.46, 0.46, 0, 0.75),
}
_BALLAST_TRIM = math.degrees(0.012)  # by the stern, to cover the propeller
_RUDDER = 0.022  # its area over L T


def _listed(*values: float) -> str:
    return f"[{', '.join(f'{round(value, 2) + 0.0:.10g}' for value in values)}]"


def _arrangement(ship: Sizing) -> dict[str, Any]:
    length, beam, depth, deck = ship.lpp, ship.beam, ship.depth, deck_of(ship.lpp, ship.beam)
    tier = float(np.interp(length, [100, 240], [2.2, 3.0]))
    house, vent = depth + tier * float(np.interp(length, [100, 240], [4, 6])), depth + max(1.7 * tier, 0.13 * beam)
    scales = np.repeat([length, beam, depth], 2)
    return {
        **deck,
        **{name: _listed(*scales * shares) for name, shares in _TANKS.items()},
        "forecastle": _listed(0.925 * length, 1.05 * length, -beam, beam, depth, depth + deck["sheer_fwd"] + tier),
        "deckhouse": _listed(0.06 * length, 0.14 * length, -0.31 * beam, 0.31 * beam, depth, house),
        "hatches": _listed(0.175 * length, 0.9 * length, -0.23 * beam, 0.23 * beam, 0.9 * depth, depth + 0.8 * tier),
        "steel_cog": _listed(0.49 * length, 0, 0.53 * depth),
        "outfit_cog": _listed(0.4 * length, 0, depth + 1.25),
        "machinery_cog": _listed(0.09 * length, 0, 0.45 * depth),
        "whole": _listed(0, length),
        "engine_room": _listed(0.04 * length, 0.14 * length),
        "holds": _listed(*(share * length for share in _HOLDS)),
        "vent_starboard": _listed(0.09 * length, -0.28 * beam, vent),
        "vent_port": _listed(0.09 * length, 0.28 * beam, vent),
        "propeller": largest_propeller(ship.draft),
        "span": 0.78 * ship.draft,
        "chord": _RUDDER * length / 0.78,
    }


def _loaded(ship: Sizing, vessel: Vessel) -> dict[str, Any]:
    """Fuel for nine tenths of its tank, and the rest as cargo, where it brings her to an even keel."""
    condition = vessel.condition("loaded")
    tank = condition.liquids[0].tank
    fuel = tank.filled(mass=TONNE * round(tank.filled(fraction=0.9).mass / TONNE, -1))
    cargo = ship.deadweight - fuel.mass
    moment = ship.displacement * hydrostatics(ship.hull, draft=ship.draft).lcb - fuel.mass * fuel.cog[0]
    lcg = (moment - sum(weight.mass * weight.cog[0] for weight in condition.weights if weight.name != "cargo")) / cargo
    return {
        "bunkers": fuel.mass / TONNE,
        "cargo": cargo / TONNE,
        "cargo_cog": _listed(lcg, 0, CARGO_HEIGHT * ship.depth),
    }


def _ballasted(vessel: Vessel) -> dict[str, float]:
    """The peaks' fills that come nearest to the usual trim."""
    condition = vessel.condition("ballast")

    def excess_trim(forward: float) -> float:
        fills = {"aft_peak": 1 - forward, "fore_peak": forward}
        liquids = [
            held.tank.filled(fraction=fills[held.tank.name]) if held.tank.name in fills else held
            for held in condition.liquids
        ]
        return equilibrium(hull_of(vessel), condition=replace(condition, liquids=liquids)).trim - _BALLAST_TRIM

    if excess_trim(0) <= 0:
        return {"aft_fill": 1, "fore_fill": 0}
    forward = 1.0 if excess_trim(1) >= 0 else brentq(excess_trim, 0, 1, xtol=0.005)
    return {"aft_fill": 1 - forward, "fore_fill": forward}


def _notes(ship: Sizing, system: UnitSystem) -> str:
    limits = "".join(
        f", {name[4:]} at most {limit / system.length:.5g} {system.unit('m')[0]}" for name, limit in ship.limits.items()
    )
    parent = "" if ship.parent is None else f", times {ship.lightship_factor:.3f} for the parent ship '{ship.parent}'"
    return (
        f"Sized for {ship.deadweight / system.mass:.6g} {system.unit('t')[0]} at {ship.speed / KNOT:g} kn{limits}.\n"
        f"The lightship is estimated after Watson and Gilfillan{parent}.\n"
        "The centres of gravity, tanks, openings, superstructure and rudder are assumed, in proportion to the hull."
    )


def _in_units(text: str, system: UnitSystem) -> str:
    """With every key that has a unit respelled, and its numbers converted."""

    def respelled(found: re.Match[str]) -> str:
        key, factor = system.key(found["key"])
        numbers = re.sub(r"-?[\d.]+", lambda number: f"{float(number[0]) * factor:.7g}", found["numbers"])
        return found[0] if factor == 1 else f"{key} = {numbers}"

    return re.sub(r'(?P<key>\w+) = (?P<numbers>-?[\d.]+|\[[-\d., ]*]|{ "main engine" = [\d.]+)', respelled, text)


def _text(ship: Sizing, path: Path, system: UnitSystem) -> str:
    head, body = Path(__file__).with_name("sized.toml.in").read_text(encoding="utf-8").split("\n\n", 1)
    values = _arrangement(ship) | {
        "name": tomlkit.string(path.stem).as_string(),
        "notes": tomlkit.string(_notes(ship, system), multiline=True).as_string(),
        "system": tomlkit.string(system.name).as_string(),
        "speed": ship.speed / KNOT,
        "engine": 10 * math.ceil(1.001 * ship.mcr / 10_000),
        **{name: getattr(ship, name) for name in ("lpp", "beam", "draft", "depth", "cb")},
        **{name: getattr(ship, name) / TONNE for name in ("deadweight", "steel", "outfit", "machinery")},
    }
    first = {"cargo": 1, "cargo_cog": _listed(ship.lpp / 2, 0, 0), "bunkers": 1, "aft_fill": 0.5, "fore_fill": 0.5}
    head = head.format(**values) + "\n\n"
    vessel = vessel_from(tomllib.loads(head + body.format(**values, **first)), path)
    return head + _in_units(body.format(**values, **_loaded(ship, vessel), **_ballasted(vessel)), system)


def save_sizing(sizing: Sizing, path: PathLike, *, unit_system: str = "metric") -> None:
    """Write the ship as a commented vessel file, with weights, tanks, two conditions, an engine and a rudder.

    `unit_system` is that of its keys and her reports. A file that holds anything else is never written over.
    """
    path = Path(path)
    if path.suffix.lower() != ".toml":
        raise OutputError(f"{path}: a vessel file's name ends in .toml")
    data = _text(sizing, path, units.unit_system(unit_system)).encode()
    if path.exists() and not (path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data):
        raise OutputError(f"{path}: it exists already; choose another name")
    with writing(path) as scratch:
        scratch.write_bytes(data)
