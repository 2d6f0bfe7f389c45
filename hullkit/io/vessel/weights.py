"""[[weight]], and the lists that `weights_file` names."""

from hullkit.io.tables.lists import read_weights
from hullkit.io.vessel.keys import Table, Triple
from hullkit.io.vessel.setting import Setting
from hullkit.statics.weights import Weight


class WeightItem(Table):
    name: str
    mass_t: float
    cog_m: Triple
    group: str | None = None


def weights_from(items: list[WeightItem], listed: str | None, setting: Setting) -> list[Weight]:
    read, notes = read_weights(setting.path(listed)) if listed else ([], [])
    setting.warnings += notes
    return [*read, *(Weight(**item.si()) for item in items)]
