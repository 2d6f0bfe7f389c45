"""The command that writes a hull's surfaces for CAD."""

from hullkit.cli.options import READING, Output, OutputFile, Reading, note, opened


def surface(source: str, /, *, output: OutputFile, json: bool = False, reading: Reading = READING) -> int:
    """Write NURBS surfaces for CAD, and say how closely they follow the mesh.

    Args:
        output: A .step or .stp solid, .igs or .iges surfaces, or a Rhino .3dm file.
        json: Print JSON.
    """
    from hullkit.geometry.origin import parts_of
    from hullkit.io.surfaces.saving import save_surface
    from hullkit.report.table import Table

    ship = opened(source, reading)
    saved = save_surface(ship.hull, output)
    if saved.refitted:
        note(
            f"note: refitted from a mesh; the surfaces deviate from it by {saved.rms_deviation:.2g} m rms, "
            f"and at most {saved.max_deviation:.2g} m"
        )
    if windage := [part.name for part in parts_of(ship.hull) if part.role == "windage"]:
        fate = "on hidden layers" if output.suffix.lower() == ".3dm" else "left out"
        note(f"note: the parts that are only windage are {fate}: {'; '.join(windage)}")
    note(f"wrote {output}")
    summary = {
        "faces": saved.faces,
        "solids": saved.solids,
        "refitted": saved.refitted,
        "volume_m3": saved.volume,
        "volume_error_pct": 100 * saved.volume_error,
        "rms_deviation_m": saved.rms_deviation,
        "max_deviation_m": saved.max_deviation,
    }
    return Output(json=json).emit(Table([], summary, saved.warnings), ship)
