"""The command for an inclining test."""

from hullkit.cli.options import OUTPUT, READING, Output, Plot, opened, save_plot


def incline(source: str, /, *, plot: Plot = None, out: Output = OUTPUT) -> int:
    """The lightship's mass and centre of gravity, from a vessel file's [inclining] table."""
    from hullkit.report.topics.inclining import inclined, inclining_plot, inclining_table

    ship = opened(source, READING, us=out.us)
    result = inclined(ship.vessel)
    save_plot(plot, ship.files, lambda: inclining_plot(result), ship.system)
    return out.emit(inclining_table(result), ship)
