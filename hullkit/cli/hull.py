"""Commands that check a hull, or write it in another form."""

import textwrap
from dataclasses import replace

import hullkit as hk
from hullkit.cli.options import (
    OUTPUT,
    READING,
    OptionalRange,
    Output,
    OutputFile,
    Reading,
    Source,
    Us,
    note,
    numbers,
    opened,
    scaled,
    system_for,
    warn,
)
from hullkit.errors import once


def check(source: str, /, *, out: Output = OUTPUT, reading: Reading = READING) -> int:
    """How any input file was read, what was repaired, and what still looks wrong."""
    from hullkit.io.sources import is_vessel_file, locate
    from hullkit.report.topics.check import check_table, hull_findings, list_findings

    path = locate(source)
    is_vessel, inputs = is_vessel_file(path), [path]
    system = system_for(out.us)
    found = None if is_vessel else list_findings(path, reading.sheet)
    if found is None:
        ship = Source(source, reading, us=out.us)
        vessel, inputs = ship.vessel if is_vessel else None, list(ship.files)
        found, system = hull_findings(vessel.hull if vessel else ship.hull, vessel, ship.account), ship.system
    account, facts = found
    table = check_table(account, facts)
    if out.json or out.output:
        return replace(out, us=system.us).emit(table, inputs=inputs)
    for title, findings in (
        ("Read as", account.reading),
        ("Repairs", account.notes),
        ("Remaining faults", account.doubts),
    ):
        print(f"{title}:" if findings else f"{title}: none")
        for finding in once(findings):
            text = system.text(finding, beside=True)
            print(textwrap.fill(text, 100, initial_indent="  - ", subsequent_indent="    ", break_on_hyphens=False))
    del table.summary["read_as"]
    print("\n" + replace(table, rows=[]).in_units(system).text(100))
    return 0


def offsets(
    source: str,
    /,
    *,
    stations: OptionalRange = None,
    waterlines: OptionalRange = None,
    out: Output = OUTPUT,
    reading: Reading = READING,
) -> int:
    """The table of offsets, which hullkit reads back.

    Args:
        stations: RANGE of x. By default as many as the shape needs.
        waterlines: RANGE of z. By default as many as the shape needs.
    """
    from hullkit.io.tables.writing import offset_rows
    from hullkit.report.topics.offsets import offsets_table

    ship = opened(source, reading, us=out.us)
    x, z = (
        None if text is None else numbers(text, name, ship.system.length)
        for text, name in ((stations, "stations"), (waterlines, "waterlines"))
    )
    (header, *rows), notes = offset_rows(ship.hull, x, z, ends=not out.json)
    return out.emit(offsets_table(header, rows, notes, ship.system), ship)


def mesh(
    source: str,
    /,
    *,
    output: OutputFile,
    draft: float | None = None,
    panel_size: float | None = None,
    us: Us = None,
    reading: Reading = READING,
) -> int:
    """Write the closed mesh, in metres.

    Args:
        output: An .stl, .obj, .ply, .glb or .gltf file, or .gdf for the wetted panels.
        draft: The waterline of a .gdf file, in m or ft. By default the design draft.
        panel_size: The length of its panels. By default they are the hull's own, with the long ones cut.
    """
    ship = opened(source, reading, us=us)
    unit = ship.system.length
    hk.save_hull(ship.hull, output, draft=scaled(draft, unit), panel_size=scaled(panel_size, unit))
    if len(ship.hull.rim):
        warn(["the mesh is closed at the rim of its well, so the written file no longer shows where it floods"])
    warn((*ship.warnings, *ship.hull.warnings))
    note(f"wrote {output}")
    return 0
