"""The command line. Each command imports what it needs when it runs, so that `hullkit --help` is quick."""

import errno
import gc
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from cyclopts import App, CycloptsError, Group, Parameter

from hullkit import __version__
from hullkit.cli import (
    damage,
    design,
    drawing,
    hull,
    hydrostatics,
    inclining,
    loading,
    manoeuvring,
    power,
    resistance,
    sizing,
    stability,
    strength,
    structure,
    surface,
    sweep,
)
from hullkit.errors import HullkitError

_COMMANDS = {
    "Design": (design.report, design.new, sizing.size, sweep.sweep, sweep.optimise),
    "Hull": (hull.check, drawing.lines, drawing.view, hull.offsets, hull.mesh, surface.surface),
    "Statics": (
        hydrostatics.hydrostatics,
        hydrostatics.areas,
        loading.equilibrium,
        stability.gz,
        stability.kn,
        loading.weights,
        loading.tanks,
        stability.stability,
        stability.limiting_kg,
        inclining.incline,
        structure.scantlings,
        strength.strength,
        strength.envelope,
    ),
    "Damage": (damage.compartments, damage.damage, damage.subdivision, damage.floodable_length),
    "Speed": (resistance.resistance, resistance.prohaska, power.power, power.propeller, manoeuvring.manoeuvre),
}


def _app() -> App:
    app = App(
        name="hullkit",
        version=__version__,
        help="Hydrostatics, stability, power and drawings from a hull's geometry.\n\n"
        "SOURCE is a hull file, a vessel file, or an example: bulk-carrier, workboat, workboat-aluminium, "
        "planing-boat, trawler, barge, yacht, kvlcc2. A RANGE is start:stop:step, a list with commas, or one number.",
        help_format="plaintext",
        default_parameter=Parameter(negative=()),
        result_action="return_value",
    )
    for title, commands in _COMMANDS.items():
        group = Group.create_ordered(title)
        for command in commands:
            app.command(command, group=group)
    return app


def _abandon_stdout() -> None:
    """What is still in its buffer would fail again when Python exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def main(arguments: Sequence[str] | None = None) -> int:
    """Returns the exit status: 0 done, 1 a criterion failed, 2 bad input."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows console cannot show every name
    try:
        status = _app()(sys.argv[1:] if arguments is None else list(arguments), exit_on_error=False)
        sys.stdout.flush()
        return int(status or 0)
    except CycloptsError:
        return 2
    except HullkitError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:
        _abandon_stdout()
        return 0
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", errno.ENOSPC)):
            raise
        _abandon_stdout()
        print(f"error: {error.filename or 'the output'} cannot be written: {error.strerror}", file=sys.stderr)
        return 2


def run() -> NoReturn:
    """The `hullkit` program. It collects garbage rarely, or a short command spends its time on numba's modules."""
    gc.set_threshold(1_000_000)
    status = main()
    gc.freeze()
    sys.exit(status)
