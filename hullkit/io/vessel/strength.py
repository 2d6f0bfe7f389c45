"""[strength] and [strength.wave]"""

import numpy as np

from hullkit.errors import located
from hullkit.io.vessel.keys import Size, Table
from hullkit.strength.girder import Girder, GirderLimits

Along = float | list[float] | None


class LimitsTable(Table):
    x_m: list[float] | None = None
    hogging_kNm: Along = None
    sagging_kNm: Along = None
    shear_kN: Along = None


class StrengthTable(LimitsTable):
    neutral_axis_m: float | None = None
    deck_modulus_m3: Size | None = None
    keel_modulus_m3: Size | None = None
    allowable_stress_MPa: Size | None = None
    rules: str | None = None
    yield_stress_MPa: Size | None = None
    rule_length_m: Size | None = None
    block_coefficient: float | None = None
    wave: LimitsTable | None = None


def _limits(table: LimitsTable) -> GirderLimits:
    given = {"hogging": table.hogging_kNm, "sagging": table.sagging_kNm, "shear": table.shear_kN}
    return GirderLimits(x=table.x_m, **{kind: 1e3 * np.array(kilo) for kind, kilo in given.items() if kilo is not None})


def girder_from(table: StrengthTable | None) -> Girder | None:
    if table is None:
        return None
    with located("strength"):
        with located("wave"):
            on_wave = _limits(table.wave or LimitsTable())
        return Girder(limits=_limits(table), wave_limits=on_wave, **table.si("wave", *LimitsTable.model_fields))
