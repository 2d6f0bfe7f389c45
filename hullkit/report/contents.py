"""The report's topics, in the order of its page."""

from hullkit.report.page import Topic
from hullkit.report.topics import (
    gz,
    hydrostatics,
    limiting_kg,
    lines,
    manoeuvring,
    particulars,
    picture,
    power,
    resistance,
    stability,
    structure,
    tanks,
)
from hullkit.vessel import Vessel


def contents(vessel: Vessel) -> list[Topic]:
    return [
        particulars.TOPIC,
        picture.TOPIC,
        lines.TOPIC,
        hydrostatics.TOPIC,
        gz.TOPIC,
        limiting_kg.TOPIC,
        tanks.TOPIC,
        *stability.topics(vessel),
        structure.TOPIC,
        resistance.TOPIC,
        power.TOPIC,
        manoeuvring.TOPIC,
    ]
