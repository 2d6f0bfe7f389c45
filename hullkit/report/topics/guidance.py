"""What the booklet tells the master: how to use it, and what it relies on."""

from __future__ import annotations

from collections.abc import Iterator

from hullkit.criteria.assess import chosen_rules
from hullkit.criteria.rule_set import RuleSet
from hullkit.errors import HullkitError
from hullkit.geometry.origin import parts_of
from hullkit.report.page import Block, Bullets, Page, Topic
from hullkit.report.table import Table
from hullkit.report.topics.conditions import stability_of
from hullkit.vessel import Vessel, judged_by

_FREE_SURFACES = (
    "A slack tank counts with the free-surface moment at its sounding ('actual'), and one from 98 % up with none "
    "('full'). But fuel, oil and water count with the 'greatest' moment in the capacity table, and of each the worst "
    "tank or pair counts even when full. A full cargo tank counts with its surface 'at 5 deg' of heel."
)


def _rules_table(page: Page) -> Table:
    """Each rule set, and the conditions that it is applied to."""
    applied: dict[str, list[str]] = {}
    for load in page.vessel.conditions:
        try:
            hulls = page.kept(stability_of, load).levers.upright.hulls
        except HullkitError:  # its own page says why
            continue
        rules, arrangement = judged_by(page.vessel, load)
        for rule in chosen_rules(rules, hulls, arrangement.own_rules):
            source = f"{rule.source}, for {rule.ships}" if isinstance(rule, RuleSet) else "The designer's own criteria"
            if load.name not in applied.setdefault(source, []):
                applied[source].append(load.name)
    every = len(page.vessel.conditions)
    rows = [
        {"rules": source, "conditions": "all" if len(names) == every else "; ".join(names)}
        for source, names in applied.items()
    ]
    return Table(rows)


def _instructions(page: Page) -> Iterator[Block]:
    units = "metres and tonnes (t)" if not page.system.us else "feet and long tons (LT, 2240 lb)"
    yield Bullets(
        (
            f"Units are {units}. x runs forward, y to port and z up, from the origin of the plans. Drafts, KG, KM "
            "and KN are heights above z = 0, and the end drafts are at the perpendiculars, or else the hull's ends.",
            "Before sailing, compare the load with the loading conditions. If it differs from all of them, add up its "
            "weights, correct KG for free surfaces, and check that it is under the limiting KG for that displacement. "
            "Take the limit of the condition with the same work and deck cargo.",
            "Check the arrival as well as the departure: using stores from low in the ship raises G.",
            "The hydrostatics, cross curves and limiting KG hold for a ship that floats upright and level. A list or "
            "a large trim needs a calculation of its own.",
            "Each condition is judged to both sides, and the worse governs. The GZ curve ends where the first "
            "opening floods. A dash for an angle means that the water does not get there.",
            *([_FREE_SURFACES] if page.vessel.tanks else []),
        )
    )
    yield _rules_table(page)


def _precautions(page: Page) -> Iterator[Block]:
    vessel = page.vessel
    advice = [
        "Meeting the criteria does not rule out capsizing. Suit speed and course to the sea, above all when it is "
        "following or on the quarter.",
        "Keep hatches, doors and other weathertight closures shut and secured at sea. The calculations take the hull "
        "as watertight but for the listed openings.",
    ]
    if buoyant := [part.name for part in parts_of(page.hull) if part.role == "buoyant"]:
        advice.append(f"These count as buoyant, and must stay weathertight: {'; '.join(dict.fromkeys(buoyant))}.")
    if vessel.arrangement.openings:
        advice.append("Each condition names the opening that floods first. Close what can be closed in heavy weather.")
    advice.append("Keep bilges dry and freeing ports clear. Stow and lash cargo and gear so that they cannot shift.")
    if vessel.tanks:
        advice += [
            "Keep as few tanks slack as possible. Find the cause of a list before ballasting against it: if GM is "
            "negative, filling the high side can throw the ship over.",
            "Each tank is taken as separate, so keep cross-connections shut. No cross-flooding is allowed for.",
        ]
    if any(item.group == "icing" for load in vessel.conditions for item in load.weights):
        advice.append("Ice can grow beyond the allowance. Clear it early, from the top down.")
    advice.append("A change to the ship or her fixed ballast changes the lightship, and this booklet with it.")
    yield Bullets(tuple(advice))


def instructions(vessel: Vessel) -> list[Topic]:
    topic = Topic("Using this booklet", _instructions, terms=("Axes", "Rules applied", "Units"))
    return [topic] if vessel.conditions and vessel.hull else []


def precautions(vessel: Vessel) -> list[Topic]:
    topic = Topic("Precautions", _precautions, terms=("Closures", "Cross-flooding", "Flooding, preventing"))
    return [topic] if vessel.conditions and vessel.hull else []
