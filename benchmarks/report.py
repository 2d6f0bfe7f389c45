"""The time of `hullkit report`, in a fresh process each time.

Give the folder of a checkout of release 0.1 to compare with it. Both then report on that release's bulk carrier.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from timing import finish, show

ROUNDS = 3
HERE = Path(__file__).resolve().parent.parent
REPORT = "from hullkit.cli import run; run()"
# What release 0.1 had no counterpart of. The loading conditions' own pages stay, with all that they have gained.
SAME_CONTENT = f"""
import gc; gc.set_threshold(1_000_000)
from hullkit.report import design
from hullkit.report.topics import picture
added = ("Using this booklet", "Precautions", "Tanks and openings", "Loading conditions", "Worked example")
every = design.contents
design.contents = lambda vessel: [topic for topic in every(vessel) if topic.title not in added]
picture.write_page = lambda *arguments: None
{REPORT}
"""


def seconds(checkout: Path, code: str, source: str) -> float:
    """Of processor time, with that of any processes that it starts. Windows has only the clock."""
    # An installed package has its bytecode, so the first round must be free to write it.
    environment = os.environ | {"PYTHONPATH": str(checkout), "PYTHONDONTWRITEBYTECODE": ""}
    with tempfile.TemporaryDirectory() as folder:
        before, start = os.times(), time.perf_counter()
        command = [sys.executable, "-c", code, "report", source]
        subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)
        after = os.times()
    spent = after.children_user + after.children_system - before.children_user - before.children_system
    return spent or time.perf_counter() - start


def least(*runs: tuple[Path, str, str]) -> list[float]:
    """Taken in turns, so that all meet the same machine."""
    rounds = [[seconds(*run) for run in runs] for _ in range(ROUNDS)]
    return [min(times) for times in zip(*rounds, strict=True)]


if len(sys.argv) > 1:
    released = Path(sys.argv[1]).resolve()
    ship = str(released / "examples" / "bulk-carrier.toml")
    old, same, whole = least((released, REPORT, ship), (HERE, SAME_CONTENT, ship), (HERE, REPORT, ship))
    show("release 0.1, s", old)
    show("the same content, s", same)
    show("  over the release's time", same / old, most=0.5)
    show("the added content, s", whole - same)
else:
    for example in ("bulk-carrier", "trawler"):
        show(f"{example}, s", *least((HERE, REPORT, example)))
finish()
