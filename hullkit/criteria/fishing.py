"""The 2008 IS Code, Part B, 2.1: fishing vessels."""

from collections.abc import Iterator

import numpy as np

from hullkit.criteria.arrangement import WIND_PRESSURE
from hullkit.criteria.criterion import Criterion
from hullkit.criteria.is_code import curve, gm_row
from hullkit.criteria.levers import Levers
from hullkit.criteria.moulded import rule_length
from hullkit.criteria.rule_set import RuleSet
from hullkit.criteria.weather import adapted, weather

# The wind's pressure in Pa, by the height of the windage's centre, for vessels of 24 to 45 m
_PRESSURES = (1, 2, 3, 4, 5, 6), (316, 386, 429, 460, 485, 504)


def fishing(levers: Levers) -> Iterator[Criterion]:
    fitted, length = levers.arrangement, rule_length(levers)
    yield from curve(levers)
    if fitted.full_superstructure or length >= 70:
        yield gm_row(levers, 0.15, "IS B 2.1.3", unverified="the lower limit")
    else:
        yield gm_row(levers, 0.35, "IS B 2.1.3")
    if length >= 45 or (length >= 24 and fitted.wind_pressure != WIND_PRESSURE):
        yield from weather(levers)
    elif length >= 24:
        pressure = float(np.interp(levers.windage().height, *_PRESSURES))
        yield from adapted(levers, pressure, "IS B 2.1.4", "the pressure")


RULE_SET = RuleSet(name="fishing", source="2008 IS Code, Part B, 2.1", ships="decked fishing vessels", criteria=fishing)
