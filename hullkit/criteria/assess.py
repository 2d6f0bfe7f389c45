"""Judging a condition against rules, to both sides."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hullkit._shown import Shown
from hullkit.criteria import hsc, is_code, passenger, weather
from hullkit.criteria.arrangement import Arrangement
from hullkit.criteria.criterion import Criterion, severity, verdict
from hullkit.criteria.levers import Levers, Rule, both_sides, deck_points
from hullkit.criteria.plausible import arrangement_doubts
from hullkit.errors import HullkitError, once, unknown
from hullkit.geometry.hull import Hull
from hullkit.statics.condition import Condition, as_condition
from hullkit.statics.equilibrium import at_rest
from hullkit.statics.floating import Attitudes, Floating
from hullkit.water import SEA, Water

_LISTED = (
    is_code.RULE_SET,
    weather.RULE_SET,
    passenger.RULE_SET,
    hsc.RULE_SET,
)
RULES = {rule_set.name: rule_set for rule_set in _LISTED}
Rules = str | Rule | Sequence[str | Rule] | None


@dataclass(frozen=True, kw_only=True)
class Stability(Shown, brief="passed governing.name criteria"):
    """Each criterion for the side on which it is worse. `heel` is where the ship comes to rest, and `freeboard` the
    least height of the deck edge there. The flooding and deck-edge angles are the lesser of the two sides'.
    """

    criteria: tuple[Criterion, ...]
    starboard: Levers
    port: Levers
    heel: float
    capsized: bool
    freeboard: float | None
    flooding_angle: float | None
    deck_edge_angle: float | None
    warnings: tuple[str, ...]

    @property
    def passed(self) -> bool | None:
        """None if nothing failed but something was not assessed."""
        return False if self.capsized else verdict(self.criteria)

    @property
    def governing(self) -> Criterion:
        """The criterion with the least margin for its size."""
        return min(self.criteria, key=severity)


def chosen_rules(rules: Rules, hulls: int) -> list[Rule]:
    if rules is None:
        rules = ["hsc"] if hulls > 1 else ["is-code", "weather"]
    listed = [rules] if isinstance(rules, str) or callable(rules) else list(rules)
    for rule in listed:
        if not callable(rule) and rule not in RULES:
            raise unknown("rule set", rule, RULES)
    return [RULES[rule] if isinstance(rule, str) else rule for rule in listed]


def judge(sides: list[Levers], rules: list[Rule]) -> list[Criterion]:
    found = [[row for rule in rules for row in rule(levers)] for levers in sides]
    if not found[0] or [row.name for row in found[0]] != [row.name for row in found[1]]:
        raise HullkitError("the rules must give at least one criterion, and the same ones for both sides")
    worse = [int(severity(port) < severity(starboard) - 1e-7) for starboard, port in zip(*found, strict=True)]
    return [replace(found[side][i], side=sides[side].side) for i, side in enumerate(worse)]


def doubts(
    floating: Floating, found: Attitudes, arrangement: Arrangement, criteria: list[Criterion]
) -> tuple[str, ...]:
    floods = arrangement.openings or len(floating.hull.rim)
    sealed = [] if floods else ["no openings are given, so the hull is taken as watertight at every angle"]
    lacking = [f"'{row.name}' was not assessed: it needs {row.missing}" for row in criteria if row.missing]
    judged = Attitudes(*(column[np.abs(found.heel) <= 60] for column in found))
    misplaced = arrangement_doubts(floating.hull, arrangement)
    return once(floating.warnings(judged), misplaced, sealed, lacking, *(row.warnings for row in criteria))


def stability(
    hull: Hull,
    *,
    mass: float | None = None,
    cog: Iterable[float] | None = None,
    condition: Condition | None = None,
    rules: Rules = None,
    arrangement: Arrangement | None = None,
    water: Water = SEA,
) -> Stability:
    """Judge a load against `rules`: "is-code", "weather", "passenger", "hsc", or your own functions of `Levers`.

    By default a monohull gets the first two, and a multihull "hsc".
    """
    arrangement = arrangement or Arrangement()
    floating = Floating(hull, as_condition(mass, cog, condition), water)
    sides, found = both_sides(floating, arrangement, water)
    criteria = judge(sides, chosen_rules(rules, sides[0].upright.hulls))
    rest, notes = at_rest(floating)
    edge = rest.heights(deck_points(hull, arrangement))
    flooding = min(
        (side for side in sides if side.flooding_angle is not None), key=lambda s: s.flooding_angle or 0, default=None
    )
    if flooding and flooding.flooding_angle == 0:
        notes.append(f"opening '{flooding.flooding_opening}' is under water with the ship upright")
    return Stability(
        criteria=tuple(criteria),
        starboard=sides[0],
        port=sides[1],
        heel=float(rest.heel[0]),
        capsized=bool(abs(rest.heel[0]) >= 90),
        freeboard=float(edge.min()) if edge.size else None,
        flooding_angle=flooding.flooding_angle if flooding else None,
        deck_edge_angle=min((side.deck_edge_angle for side in sides if side.deck_edge_angle is not None), default=None),
        warnings=once(notes, doubts(floating, found, arrangement, criteria)),
    )
