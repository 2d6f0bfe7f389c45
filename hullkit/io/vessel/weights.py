"""[[weight]], and the lists that `weights_file` names."""

from hullkit.io.tables.weights import read_weights
from hullkit.io.vessel.keys import Pair, Table, Triple
from hullkit.io.vessel.setting import Setting
from hullkit.statics.weights import Weight


class WeightItem(Table):
    name: str
    mass_t: float
    cog_m: Triple
    group: str | None = None
    free_surface_moment_tm: float | None = None
    extent_m: Pair | None = None
    spread: str | None = None


def weights_from(items: list[WeightItem], listed: str | None, setting: Setting) -> list[Weight]:
    read: list[Weight] = []
    if listed:
        path = setting.path(listed)
        read, account = read_weights(path)
        setting.hear(path.name, account)
    return [*read, *(Weight(**item.si()) for item in items)]
