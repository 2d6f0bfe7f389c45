"""The highest centre of gravity that the rules allow."""

import re
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy.optimize import brentq

from hullkit._arrays import Numbers, series
from hullkit._shown import Shown
from hullkit.criteria.arrangement import Arrangement
from hullkit.criteria.assess import Rules, chosen_rules, doubts, judge
from hullkit.criteria.criterion import Criterion, severity
from hullkit.criteria.levers import Levers, Rule, with_g_raised
from hullkit.criteria.loads import trial_load
from hullkit.criteria.rule_set import RuleSet
from hullkit.criteria.sides import both_sides
from hullkit.errors import HullkitError, positive
from hullkit.geometry.hull import Hull
from hullkit.statics.floating import Floating
from hullkit.statics.gz import even_keel_lcb
from hullkit.water import SEA, Water


@dataclass(frozen=True, kw_only=True)
class KgLimit:
    """`kg` is the highest z of G, free-surface correction included, and `gm` the GM there. None: no height passes."""

    mass: float
    draft: float
    kg: float | None
    gm: float | None
    governing: str


@dataclass(frozen=True, kw_only=True)
class LimitingKg(Shown, brief="limits"):
    limits: tuple[KgLimit, ...]
    warnings: tuple[str, ...]


def _allowed_rise(sides: list[Levers], rules: list[Rule], beam: float) -> tuple[float | None, list[Criterion]]:
    """How far G may rise, taking GZ to fall by rise sin(heel), and the criteria just beyond that."""

    @cache
    def criteria(rise: float) -> list[Criterion]:
        return judge([with_g_raised(levers, rise) for levers in sides], rules)

    def spare(rise: float) -> float:
        return float(np.clip(min(map(severity, criteria(rise))), -10, 10))

    if all(row.missing for row in criteria(0.0)):
        raise HullkitError(f"no criterion can be assessed: '{criteria(0.0)[0].name}' needs {criteria(0.0)[0].missing}")
    way, start, step = (1 if spare(0.0) >= 0 else -1), 0.0, beam / 200
    while (spare(start + way * step) >= 0) == (way > 0):
        start, step = start + way * step, min(2 * step, max(beam, sides[0].gm) / 4)
        if start < -sides[0].kg - sides[0].upright.immersed_depth / 2:  # well under the keel
            return None, criteria(start)
        if start > 100 * beam:
            raise HullkitError("these rules put no upper limit on KG")
    tolerance = 2e-6 * beam
    rise = brentq(spare, start, start + way * step, xtol=tolerance)
    return rise - 2 * tolerance, criteria(rise + 2 * tolerance)


def _hopeless(mass: float, worst: Criterion, arrangement: Arrangement) -> list[str]:
    notes = [f"at {mass / 1000:.6g} t no height of G passes '{worst.name}'"]
    if arrangement.lifting and not arrangement.lifting.counter_moment:
        notes.append("the limit takes no ballast against the hook load; if there is some, give its counter_moment_tm")
    return notes


def limiting_kg(
    hull: Hull,
    *,
    mass: Numbers,
    rules: Rules = None,
    arrangement: Arrangement | None = None,
    lcg: float | None = None,
    water: Water = SEA,
) -> LimitingKg:
    """The limit for each mass in kg, with G on the centreline and trim free; without `lcg`, level when upright.

    Mass and KG include any ice and hook load. A hook load moves G off the centreline, less its counter-ballast.
    """
    arrangement = arrangement or Arrangement()
    beam, kg = float(np.ptp(hull.bounds[:, 1])), hull.centroid[2]
    named = chosen_rules(rules, 1, arrangement.own_rules)
    whole = any(not isinstance(rule, RuleSet) or rule.whole_curve for rule in named)
    limits, notes = list[KgLimit](), dict[str, str]()
    for value in series(mass, "mass").tolist():
        positive(mass=value)
        x = even_keel_lcb(hull, value, water) if lcg is None else lcg
        if len(limits) > 1 and limits[-1].kg is not None and limits[-2].kg is not None:
            kg += float(np.clip(limits[-1].kg - limits[-2].kg, -beam / 10, beam / 10))
        # Moving G changes the free trim a little, and with it GZ. Solve again near the limit until that is negligible.
        for _ in range(8):
            floating = Floating(hull, trial_load(hull, value, x, kg, arrangement), water)
            sides, found = both_sides(floating, arrangement, water, whole=whole)
            chosen = chosen_rules(rules, sides[0].upright.hulls, arrangement.own_rules)
            rise, criteria = _allowed_rise(sides, chosen, beam)
            kg += rise or 0.0
            trimming = np.abs(np.sin(np.radians(found.trim))) / np.maximum(found.gml, beam / 100)
            if rise is None or abs(rise) * trimming[np.abs(found.heel) <= (180 if whole else 60)].max() < 3e-6:
                break
        if kg < hull.bounds[0, 2]:  # no load can bring G under the hull
            rise = None
        worst = min(criteria, key=severity)
        limit = KgLimit(
            mass=value,
            draft=sides[0].upright.draft,
            kg=None,
            gm=None,
            governing=f"{worst.paragraph} {worst.name}".strip(),
        )
        limits.append(limit if rise is None else replace(limit, kg=kg, gm=sides[0].gm - rise))
        for note in (
            _hopeless(value, worst, arrangement) if rise is None else doubts(floating, found, arrangement, criteria)
        ):
            notes.setdefault(re.sub(r"[-\d.]+", "", note), note)  # once, though the figures differ from mass to mass
    return LimitingKg(limits=tuple(limits), warnings=tuple(notes.values()))
