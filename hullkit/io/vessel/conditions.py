"""[[condition]]"""

from collections.abc import Sequence
from typing import Any

from hullkit.criteria.arrangement import Arrangement
from hullkit.criteria.loads import with_loads
from hullkit.criteria.plausible import arrangement_doubts
from hullkit.errors import located, unknown
from hullkit.io.vessel.keys import Table, checked
from hullkit.io.vessel.setting import Setting
from hullkit.io.vessel.stability import StabilityTable, changes_from
from hullkit.io.vessel.weights import WeightItem, weights_from
from hullkit.statics.condition import Condition
from hullkit.statics.tanks import Liquid, Tank
from hullkit.statics.weights import Weight


class Fill(Table):
    fraction: float | None = None
    mass_t: float | None = None
    sounding_m: float | None = None


class ConditionTable(Table):
    name: str
    weights: list[WeightItem] = []
    weights_file: str | None = None
    fill: dict[str, Any] = {}
    free_surface: str = "shift"
    stability: StabilityTable | None = None


def liquid_from(name: str, fill: Any, tanks: Sequence[Tank]) -> Liquid:
    known = {tank.name: tank for tank in tanks}
    if name not in known:
        raise unknown("tank", name, known)
    with located(f"fill of '{name}'"):
        given = checked(Fill, fill if isinstance(fill, dict) else {"fraction": fill})
    return known[name].filled(**given.si())


def condition_from(table: ConditionTable, common: list[Weight], tanks: Sequence[Tank], setting: Setting) -> Condition:
    with located(f"condition '{table.name}'"):
        weights = [*common, *weights_from(table.weights, table.weights_file, setting)]
        liquids = [liquid_from(name, fill, tanks) for name, fill in table.fill.items()]
        return Condition(name=table.name, weights=weights, liquids=liquids, free_surface=table.free_surface)


def as_judged(
    condition: Condition, own: StabilityTable | None, common: StabilityTable, arrangement: Arrangement, setting: Setting
) -> tuple[Condition, dict[str, Any]]:
    """The condition with its ice and hook load, and what it changes of [stability]."""
    changes: dict[str, Any] = {}
    with located(f"condition '{condition.name}'"):
        if own is not None:
            changes, arrangement = changes_from(own, common, arrangement)
            setting.account.doubts += arrangement_doubts(setting.hull_for("stability"), arrangement)
        if arrangement.icing or arrangement.lifting:
            condition = with_loads(setting.hull_for("icing or lifting"), condition, arrangement, setting.water)
    return condition, changes
