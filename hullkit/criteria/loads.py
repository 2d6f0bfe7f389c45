"""What the rules add to a load: ice, and whatever hangs on a crane."""

from dataclasses import replace

import numpy as np

from hullkit._arrays import point
from hullkit.criteria.arrangement import Arrangement
from hullkit.criteria.icing import ice
from hullkit.criteria.operations import Lifting
from hullkit.errors import HullkitError
from hullkit.geometry.hull import Hull
from hullkit.statics.condition import Condition, as_condition
from hullkit.statics.floating import Floating, upright_waterline
from hullkit.statics.weights import Weight
from hullkit.water import Water

HOOK_LOAD = ("lifting", "hook load")
_ICE = ("icing", "ice on decks")


def _has(condition: Condition, mark: tuple[str, str]) -> bool:
    return any((weight.group, weight.name) == mark for weight in condition.weights)


def without(condition: Condition, mark: tuple[str, str]) -> Condition:
    """Less the weight of this group and name."""
    return replace(condition, weights=[weight for weight in condition.weights if (weight.group, weight.name) != mark])


def _hook_load(lifting: Lifting) -> Weight:
    return Weight(group=HOOK_LOAD[0], name=HOOK_LOAD[1], mass=lifting.mass, cog=lifting.jib_head)


def with_loads(hull: Hull, condition: Condition, arrangement: Arrangement, water: Water) -> Condition:
    """The condition with the arrangement's ice and hook load, once only."""
    if arrangement.icing and not _has(condition, _ICE):
        waterline = upright_waterline(hull, Floating(hull, condition, water).at(np.zeros(1)))
        frozen = ice(hull, arrangement.profiles, *waterline, arrangement.icing)
        condition = replace(condition, weights=[*condition.weights, *frozen])
    if arrangement.lifting:
        condition = replace(
            condition, weights=[*without(condition, HOOK_LOAD).weights, _hook_load(arrangement.lifting)]
        )
    return condition


def trial_load(hull: Hull, mass: float, lcg: float, kg: float, arrangement: Arrangement) -> Condition:
    """A load of this mass, LCG and KG in all. Only a lift puts its G off the centreline."""
    lifting = arrangement.lifting
    if lifting is None:
        return as_condition(mass, (lcg, hull.centreline, kg), None)
    if mass <= lifting.mass:
        raise HullkitError(
            f"a displacement of {mass / 1000:.6g} t must include the hook load, {lifting.mass / 1000:.6g} t"
        )
    outreach = lifting.jib_head[1] - hull.centreline
    heeling = lifting.mass * outreach - np.copysign(lifting.counter_moment, outreach)
    moment = mass * np.array([lcg, hull.centreline + heeling / mass, kg]) - lifting.mass * np.array(lifting.jib_head)
    ship = Weight(name="ship", mass=mass - lifting.mass, cog=point(moment / (mass - lifting.mass), "cog"))
    return Condition(name="given", weights=[ship, _hook_load(lifting)])
