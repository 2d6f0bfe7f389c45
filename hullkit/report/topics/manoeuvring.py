"""The manoeuvring trials."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from hullkit.drawing.figures import panels
from hullkit.manoeuvring.trials import Trials
from hullkit.report.page import Block, Page, Topic
from hullkit.report.table import Table, named
from hullkit.report.topics.criteria import criteria_rows, verdict_on
from hullkit.units import KNOT

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def trials_table(result: Trials) -> Table:
    starboard, port = result.turns
    summary = named(starboard, "advance_m tactical_diameter_m transfer_m")
    summary |= {f"port_{key}": value for key, value in named(port, "advance_m tactical_diameter_m transfer_m").items()}
    for trial in (*result.zigzags_10, *result.zigzags_20):
        side = "port_" if trial.rudder < 0 else ""
        prefix = f"{side}zigzag_{abs(trial.rudder):g}_"
        summary |= {
            prefix + key: value for key, value in named(trial, "first_overshoot_deg second_overshoot_deg").items()
        }
    index = result.model.course_stability_index
    summary |= named(result.model, "length_m speed_kn") | {"rpm": 60 * result.model.propeller_rate}
    summary |= {"course_stability_index": index, "course_stable": index < 0, "passed": result.passed}
    return Table(criteria_rows(result.criteria), summary, result.warnings, failed=result.passed is False)


def trials_plot(result: Trials) -> Figure:
    figure, (tracks, speeds, ten, twenty) = panels(2, 2, 6.4)
    length = result.model.length
    for turn, side in zip(result.turns, ("starboard", "port"), strict=True):
        tracks.plot(turn.track.y / length, turn.track.x / length, label=f"{abs(turn.rudder):g}° to {side}")
        speeds.plot(turn.track.time, turn.track.speed / KNOT)
    tracks.set(xlabel="transfer / L", ylabel="advance / L", title="Turning circles")
    tracks.set_aspect("equal", "datalim")
    tracks.legend(fontsize=8, loc="lower center", ncols=2)
    speeds.set(xlabel="time, s", ylabel="speed, kn", title="Speed in the turn", ylim=(0, None))
    for panel, (trial, _) in ((ten, result.zigzags_10), (twenty, result.zigzags_20)):
        panel.plot(trial.track.time, trial.track.heading, label="heading")
        panel.plot(trial.track.time, trial.track.rudder, color="grey", linewidth=1, label="rudder")
        panel.set(xlabel="time, s", ylabel="deg to starboard", title=f"{trial.rudder:g}/{trial.rudder:g} zig-zag")
        panel.legend(fontsize=8)
    return figure


def _section(page: Page) -> Iterator[Block]:
    result = page.vessel.trials()
    page.verdicts.append(verdict_on("Manoeuvring", result.passed, result.criteria))
    yield page.plot(trials_plot(result), "Simulated trials in deep, calm water.")
    yield page.table(trials_table(result), "manoeuvring")


TOPIC = Topic(
    "Manoeuvring",
    _section,
    (
        "The trials are simulated with the MMG standard model at constant propeller rpm, and judged against IMO "
        "MSC.137(76). With estimated derivatives they are a first guide only.",
    ),
    terms=("Manoeuvring",),
)
