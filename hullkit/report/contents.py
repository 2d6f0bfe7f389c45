"""The report's topics, in the order of its page: the booklet of the IS Code's Part B, 3.6, and then the rest."""

from hullkit.report.page import Topic
from hullkit.report.topics import (
    arrangement,
    conditions,
    damage,
    guidance,
    gz,
    hydrostatics,
    inclining,
    limiting_kg,
    lines,
    manoeuvring,
    particulars,
    picture,
    power,
    resistance,
    strength,
    structure,
    subdivision,
    tanks,
    worked_example,
)
from hullkit.vessel import Vessel


def contents(vessel: Vessel) -> list[Topic]:
    return [
        particulars.TOPIC,
        *guidance.instructions(vessel),
        *guidance.precautions(vessel),
        picture.TOPIC,
        lines.TOPIC,
        arrangement.TOPIC,
        hydrostatics.TOPIC,
        gz.TOPIC,
        limiting_kg.TOPIC,
        tanks.TOPIC,
        *conditions.topics(vessel),
        *worked_example.topics(vessel),
        damage.TOPIC,
        subdivision.TOPIC,
        inclining.TOPIC._replace(terms=("Inclining test", "Lightship")),
        strength.TOPIC,
        structure.TOPIC,
        resistance.TOPIC,
        power.TOPIC,
        manoeuvring.TOPIC,
    ]
