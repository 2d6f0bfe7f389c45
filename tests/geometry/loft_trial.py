"""How well a loft gives a hull back from 25 stations and 12 waterlines.

python tests/geometry/loft_trial.py [HULL DRAFT]
"""

import sys
from dataclasses import replace

import numpy as np
from lofted_hulls import HULLS, meshed
from scipy.signal import find_peaks

import hullkit as hk
from hullkit.geometry.deviation import deviation
from hullkit.geometry.hull import mesh_of
from hullkit.geometry.mesh import clip
from hullkit.geometry.sections import cut
from hullkit.geometry.tabulate import take_offsets

STATIONS = np.r_[0, 0.025, 0.05, 0.075, np.linspace(0.1, 0.9, 17), 0.925, 0.95, 0.975, 1]
WATERLINES = np.array([0, 0.0625, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1, 1.2, 1.4])


def inflections(shell, beam):
    """How often seven buttocks bend back by two degrees or more."""
    total = 0
    for y in beam * np.linspace(0.06, 0.44, 7):
        for curve in cut(shell, (0, 1, 0), y):
            along = np.r_[0, np.cumsum(np.linalg.norm(np.diff(curve, axis=0), axis=1))]
            x, z = (np.interp(np.arange(0, along[-1], beam / 30), along, curve[:, k]) for k in (0, 2))
            headings = np.degrees(np.unwrap(np.arctan2(np.diff(z), np.diff(x))))
            total += sum(len(find_peaks(sign * headings, prominence=2)[0]) for sign in (1, -1))
    return total


def trial(hull, draft):
    """The error in volume; the rms distance over the beam; and the inflections of the loft and the hull."""
    (aft, _, keel), (forward, half, _) = hull.bounds
    z = keel + (draft - keel) * WATERLINES
    lifted = np.maximum(z, keel + 1e-3 * (draft - keel))  # so that the first cut finds a flat bottom
    table = take_offsets(hull, aft + (forward - aft) * STATIONS, lifted)[0]
    if not isinstance(table, hk.OffsetTable):
        raise SystemExit("the hull is lopsided or has a tunnel, so no table of half-breadths describes it")
    keels = None if table.keel is None else np.where(table.keel > lifted[0], table.keel, keel)
    lofted = hk.loft(replace(table, waterlines=z, keel=keels), loft="fair")
    shells = [clip(mesh_of(body), body.vertices[:, 2] - 0.99 * z[-1] - 0.01 * keel)[0] for body in (lofted, hull)]
    ours, true = (hk.hydrostatics(body, draft=draft).volume for body in (lofted, hull))
    return {
        "volume": ours / true - 1,
        "distance": float(deviation(*shells)[0] / (2 * half)),
        "inflections": tuple(inflections(shell, 2 * half) for shell in shells),
    }


if __name__ == "__main__":
    if sys.argv[1:]:
        print(trial(hk.load_hull(sys.argv[1]), float(sys.argv[2])))
    for name, (shape, length, depth, draft) in () if sys.argv[1:] else HULLS.items():
        print(name, trial(meshed(shape, length, depth), draft))
