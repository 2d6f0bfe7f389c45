"""Shear force and bending moment on DTMB 5415, beside navaltoolbox: python benchmarks/strength.py dtmb5415.stl"""

import numpy as np
from timing import COG, HEELS, MASS, best, dtmb_path, finish, peer_curve, show

import hullkit as hk

path = dtmb_path()
hull = hk.load_hull(path)
tanks = [hk.Tank.from_box(hull, [x, x + 10, -6, 6, 0, 4], name=f"tank at {x}", density=850) for x in (40, 60, 80, 95)]
weights = [
    hk.Weight(name=f"item at {x}", mass=0.015 * MASS, cog=(x, 0, 8), extent=(x - 4, x + 5)) for x in range(15, 130, 6)
]
weights.append(hk.Weight(name="steel", mass=0.63 * MASS, cog=COG, spread="hull"))
load = hk.Condition(weights=weights, liquids=[tank.filled(fraction=0.6) for tank in tanks])
stations, wave = np.linspace(*hull.bounds[:, 0], 200), hk.Wave(height=7)
ship = hk.load_vessel("bulk-carrier")

peer, calm, on_wave, levers, envelope, bulk = best(
    peer_curve(path),
    lambda: hk.strength_curves(hull, condition=load, x=stations),
    lambda: hk.strength_curves(hull, condition=load, x=stations, wave=wave),
    lambda: hk.gz_curve(hull, mass=MASS, cog=COG, heel=HEELS, wave=wave),
    lambda: hk.wave_envelope(hull, condition=load, wave=wave),
    lambda: ship.strength("ballast", x=np.linspace(0, 240, 200)),
    rounds=5,
)
show("navaltoolbox, GZ at 19 free-trim angles, ms", 1000 * peer)
show("21 weights and 4 slack tanks, 200 stations and the peaks, ms", 1000 * calm)
show("  over the peer's curve", calm / peer, most=0.05)
show("the same on a wave, with still water beside it, ms", 1000 * on_wave)
show("GZ on a wave at 19 free-trim angles, ms", 1000 * levers)
show("the envelope as the crest passes, ms", 1000 * envelope)
show(f"the bulk carrier in ballast, {len(ship.hull.faces)} triangles, judged, ms", 1000 * bulk)
finish()
