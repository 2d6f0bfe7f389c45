"""The size command."""

import hullkit as hk
from hullkit.cli.options import Output, Target, Us, note, scaled, system_for, tell_units
from hullkit.units import KNOT


def size(
    *,
    deadweight: float,
    speed: float,
    output: Target = None,
    max_length: float | None = None,
    max_beam: float | None = None,
    max_draft: float | None = None,
    parent: str | None = None,
    cb: float | None = None,
    length_over_beam: float | None = None,
    beam_over_draft: float | None = None,
    depth_over_draft: float | None = None,
    json: bool = False,
    us: Us = None,
) -> int:
    """Size a bulk carrier on the MARAD series, so that she displaces her deadweight, her own weight and her engine's.

    Args:
        deadweight: Cargo and fuel, in tonnes or long tons.
        speed: The service speed, in knots.
        output: Write her vessel file, as .toml. It never overwrites.
        max_length: The greatest length overall, in m or ft.
        max_beam: The greatest beam.
        max_draft: The greatest draft.
        parent: A vessel file of a similar ship, whose lightship calibrates the weights.
        cb: The block coefficient, 0.8 to 0.875. By default the usual one for the speed.
        length_over_beam: By default 6.2, or as near as the limits allow.
        beam_over_draft: By default 3, or as near as the limits allow.
        depth_over_draft: By default 1.43, and a depth of at least L/14.
        json: Print JSON.
    """
    from hullkit.report.topics.sizing import sizing_table

    system = system_for(us)
    tell_units(system)
    ship = hk.size(
        deadweight=deadweight * system.mass,
        speed=speed * KNOT,
        max_length=scaled(max_length, system.length),
        max_beam=scaled(max_beam, system.length),
        max_draft=scaled(max_draft, system.length),
        cb=cb,
        length_over_beam=length_over_beam,
        beam_over_draft=beam_over_draft,
        depth_over_draft=depth_over_draft,
        parent=None if parent is None else hk.load_vessel(parent),
    )
    if output is not None:
        hk.save_sizing(ship, output, unit_system=system.name)
    note(
        f"wrote {output}; next, run: hullkit report {output}" if output else "note: -o NAME.toml writes her vessel file"
    )
    return Output(json=json, us=us).emit(sizing_table(ship))
