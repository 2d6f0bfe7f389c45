"""The bulk carrier's whole SOLAS index, beside navaltoolbox: python benchmarks/damage.py dtmb5415.stl"""

from dataclasses import replace

from timing import best, dtmb_path, finish, in_process, peer_curve, show

import hullkit as hk

ship = hk.load_vessel("bulk-carrier")
cases = ship.subdivision().cases
peer, index, rule = best(
    peer_curve(dtmb_path()),
    lambda: replace(ship).subdivision(),  # a copy cuts its rooms again
    lambda: replace(ship).damage("homogeneous"),
    rounds=3,
)
show(
    "cases at the draft that has the fewest",
    min(sum(case.loading == name for case in cases) for name in ("deepest", "partial", "light")),
    least=300,
)
show("the whole index, with cutting the rooms, s", index)
show("  over one navaltoolbox curve", index / peer, most=20)
show("the Load Lines' cases in one condition, s", rule)

RUN = """
from dataclasses import replace
import hullkit as hk
ship = hk.load_vessel("bulk-carrier")
plan = ship.watertight
plan = replace(plan, bulkheads=replace(plan.bulkheads, decks={}), into=dict())
print(len(replace(ship, watertight=plan).subdivision().cases))
"""
(few, less), (many, more) = in_process(RUN.format(())), in_process(RUN.format((8, 17)))
show("with two more decks, times the cases", int(many) / int(few))
show("  times the peak memory", more / less, most=1.15)
finish()
