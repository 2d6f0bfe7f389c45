"""A ship on her way to the final stage of flooding (MSC.1/Circ.1461, 9)."""

from collections.abc import Iterator
from dataclasses import replace

from hullkit.damage.residual import Afloat
from hullkit.geometry import kernel
from hullkit.geometry.hull import tree_of
from hullkit.statics.condition import Condition
from hullkit.statics.tanks import Tank
from hullkit.water import Water

STAGES = 5


def stages(load: Condition, water: Water, final: Afloat) -> Iterator[Condition]:
    """At stage k, k/6 of a holed tank's liquid has gone and k/6 of each room's final floodwater is in, free to move."""
    frame = kernel.frame_at(final.heel, float(final.rest.trim[0]))
    held = {liquid.tank.name: liquid for liquid in load.liquids}
    rooms = [room for room in final.floating.flooded if room.permeability]
    wet = [kernel.query(tree_of(room.shape), frame, final.rest.level[0])[kernel.VOLUME] for room in rooms]
    for stage in range(1, STAGES + 1):
        share, liquids = stage / (STAGES + 1), list(final.floating.condition.liquids)
        for room, volume in zip(rooms, wet, strict=True):
            fraction, mass = share * volume / room.shape.volume, share * volume * room.permeability * water.density
            if room.name in held:
                fraction += (1 - share) * held[room.name].fraction
                mass += (1 - share) * held[room.name].mass
            if fraction > 1e-9:
                density = mass / (fraction * room.shape.volume * room.permeability)
                tank = Tank(name=room.name, shape=room.shape, density=density, permeability=room.permeability)
                liquids.append(tank.filled(fraction=min(fraction, 1.0)))
        yield replace(load, liquids=liquids, free_surface="shift")
