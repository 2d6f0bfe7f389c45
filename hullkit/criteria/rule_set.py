"""What a set of rules is."""

from collections.abc import Iterable
from dataclasses import dataclass

from hullkit.criteria.criterion import Criterion
from hullkit.criteria.levers import Levers, Rule


@dataclass(frozen=True, kw_only=True)
class RuleSet:
    """`name` chooses it, `source` is the text that it follows, and `ships` are those that it is meant for.

    A ship may meet one of the `alternatives` in place of the `criteria`; one that yields nothing does not apply.
    `whole_curve` is set if it looks beyond 90 deg.
    """

    name: str
    source: str
    ships: str
    criteria: Rule
    alternatives: tuple[Rule, ...] = ()
    whole_curve: bool = False

    def __call__(self, levers: Levers) -> Iterable[Criterion]:
        return self.criteria(levers)
