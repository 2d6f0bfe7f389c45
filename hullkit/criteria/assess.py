"""Judging a condition against rules, to both sides."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hullkit._shown import Shown
from hullkit.criteria import (
    cfr_energy,
    cfr_weather,
    fishing,
    grain,
    hsc,
    hsc_monohull,
    is_code,
    iso_sailing,
    lifting,
    lifting_alternative,
    passenger,
    pontoon,
    towing,
    weather,
    wide,
)
from hullkit.criteria.arrangement import Arrangement
from hullkit.criteria.criterion import Criterion, severity, verdict
from hullkit.criteria.immersion import deck_points
from hullkit.criteria.levers import Levers, Rule
from hullkit.criteria.loads import with_loads
from hullkit.criteria.plausible import arrangement_doubts
from hullkit.criteria.rule_set import RuleSet
from hullkit.criteria.sides import both_sides
from hullkit.errors import HullkitError, once, unknown
from hullkit.geometry.hull import Hull
from hullkit.statics.condition import Condition, as_condition
from hullkit.statics.floating import Attitudes, Floating
from hullkit.statics.rest import at_rest
from hullkit.water import SEA, Water

_LISTED = (
    is_code.RULE_SET,
    weather.RULE_SET,
    passenger.RULE_SET,
    hsc.RULE_SET,
    hsc_monohull.RULE_SET,
    fishing.RULE_SET,
    pontoon.RULE_SET,
    wide.RULE_SET,
    towing.RULE_SET,
    lifting.RULE_SET,
    lifting_alternative.RULE_SET,
    grain.RULE_SET,
    cfr_weather.RULE_SET,
    cfr_energy.RULE_SET,
    iso_sailing.RULE_SET,
)
RULES = {rule_set.name: rule_set for rule_set in _LISTED}
Rules = str | Rule | Sequence[str | Rule] | None


@dataclass(frozen=True, kw_only=True)
class Stability(Shown, brief="passed governing.name criteria"):
    """Each criterion for the side on which it is worse. `heel` is where the ship comes to rest, and `freeboard` the
    least height of the deck edge there. The flooding, deck-edge and vanishing angles are the lesser of the two sides'.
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

    @property
    def levers(self) -> Levers:
        """Those of the side that governs."""
        return self.port if self.governing.side == "port" else self.starboard

    @property
    def vanishing_angle(self) -> float | None:
        """None if the ship is never stable to one side."""
        starboard, port = self.starboard.vanishing_angle, self.port.vanishing_angle
        return None if starboard is None or port is None else min(starboard, port)

    @property
    def flooding_opening(self) -> str | None:
        """The opening that floods first."""
        first = self.starboard if self.starboard.flooding_angle == self.flooding_angle else self.port
        return first.flooding_opening


def chosen_rules(rules: Rules, hulls: int, own: Sequence[Rule] = ()) -> list[Rule]:
    if rules is None:
        rules = ["hsc"] if hulls > 1 else ["is-code", "weather"]
    listed = [rules] if isinstance(rules, str) or callable(rules) else list(rules)
    for rule in listed:
        if not callable(rule) and rule not in RULES:
            raise unknown("rule set", rule, RULES)
    return [RULES[rule] if isinstance(rule, str) else rule for rule in (*listed, *own)]


def _worse(sides: list[Levers], found: list[list[Criterion]]) -> list[Criterion]:
    if [row.name for row in found[0]] != [row.name for row in found[1]]:
        raise HullkitError("the rules must give the same criteria for both sides")
    starboard, port = (levers.area(0, levers.before_flooding(min(levers.vanishing_angle or 0, 90))) for levers in sides)
    weaker = int(port < 0.9999 * starboard)  # a tie goes to the side with less in reserve
    rows = []
    for pair in zip(*found, strict=True):
        side = 1 - weaker if severity(pair[1 - weaker]) < severity(pair[weaker]) - 1e-7 else weaker
        rows.append(replace(pair[side], side=sides[side].side))
    return rows


def _judged_by(sides: list[Levers], rule: Rule) -> list[Criterion]:
    """The rule's criteria, or those of an alternative to them that the ship meets better."""
    options = [_worse(sides, [list(rule(levers)) for levers in sides])]
    for alternative in rule.alternatives if isinstance(rule, RuleSet) else ():
        found = [list(alternative(levers)) for levers in sides]
        if all(found):
            options.append(_worse(sides, found))
    return max(options, key=lambda rows: min(map(severity, rows), default=0.0))


def judge(sides: list[Levers], rules: list[Rule]) -> list[Criterion]:
    """A criterion that two rule sets share stands once."""
    rows = {
        (row.name, row.paragraph, row.required, row.actual): row for rule in rules for row in _judged_by(sides, rule)
    }
    if not rows:
        raise HullkitError("the rules must give at least one criterion")
    return list(rows.values())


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
    """Judge a load against `rules`: names of rule sets, or your own functions of `Levers`.

    By default a monohull gets "is-code" and "weather", and a multihull "hsc". The others are "passenger",
    "hsc-monohull", "fishing", "pontoon", "wide", "towing", "lifting", "lifting-alternative", "grain",
    "cfr-170.170", "cfr-170.173" and "iso-12217-2". The arrangement's ice and hook load are added to the load.
    """
    arrangement = arrangement or Arrangement()
    floating = Floating(hull, with_loads(hull, as_condition(mass, cog, condition), arrangement, water), water)
    sides, found = both_sides(floating, arrangement, water)
    criteria = judge(sides, chosen_rules(rules, sides[0].upright.hulls, arrangement.own_rules))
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
