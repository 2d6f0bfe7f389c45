"""The manoeuvring command."""

from hullkit.cli.options import (
    AFLOAT,
    LOAD,
    OUTPUT,
    READING,
    Afloat,
    Load,
    Output,
    Plot,
    opened,
    save_plot,
)
from hullkit.units import KNOT


def manoeuvre(
    source: str,
    /,
    *,
    speed: float | None = None,
    derivatives: str | None = None,
    load: Load = LOAD,
    plot: Plot = None,
    out: Output = OUTPUT,
    afloat: Afloat = AFLOAT,
) -> int:
    """Simulate the IMO manoeuvring trials.

    Args:
        speed: The approach speed in knots. By default the service speed.
        derivatives: Estimate them by yoshimura-masumoto or kijima, instead of as the vessel file says.
    """
    from hullkit.report.topics.manoeuvring import trials_plot, trials_table

    ship = opened(source, READING, afloat, us=out.us)
    approach = None if speed is None else speed * KNOT
    result = ship.vessel.trials(ship.chosen(load), speed=approach, derivatives=derivatives)
    save_plot(plot, ship.files, lambda: trials_plot(result), ship.system)
    return out.emit(trials_table(result), ship)
