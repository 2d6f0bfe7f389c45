"""Michell's integral and the manoeuvring trials: python benchmarks/speed.py"""

import numpy as np
from timing import best, finish, show

import hullkit as hk

wigley = hk.wigley(length=100, beam=10, draft=6.25)
pair, speeds = hk.catamaran(wigley, spacing=30), np.linspace(0.2, 1, 50) * np.sqrt(981)
ship = hk.load_vessel("bulk-carrier")
one, two, trials = best(
    lambda: hk.resistance_curve(wigley, speed=speeds, method="michell"),
    lambda: hk.resistance_curve(pair, speed=speeds, method="michell"),
    ship.trials,
    rounds=3,
)
show("michell, 50 speeds, Wigley, s", one, most=1)
show("michell, 50 speeds, two Wigleys, s", two, most=1)
show("all the bulk carrier's trials, s", trials, most=1)
finish()
