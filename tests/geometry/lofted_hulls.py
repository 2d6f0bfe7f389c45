"""Hulls given by formulas, for lofting trials. Each is a signed half-breadth y(x, z), negative outside the profile."""

import numpy as np

import hullkit as hk
from hullkit.geometry.mesh import Mesh, both_sides, clip, grid_faces


def step(t):
    t = np.clip(t, 0, 1)
    return t**3 * (10 - 15 * t + 6 * t * t)


def root(value, power=0.5):
    return np.sign(value) * np.abs(value) ** power


def blend(a, b, radius):
    """The greater of two half-breadths, with a fillet."""
    overlap = np.maximum(radius - np.abs(a - b), 0) / radius
    return np.maximum(a, b) + overlap**3 * radius / 6


def section(share, fullness, sharpness):
    """From 0 at the keel (share 0) to 1 at share 1, and on from there."""
    return root(1 - (1 - np.minimum(share, 1)) ** fullness, 1 / sharpness)


def yacht(x, z):
    """A canoe body with rocker, long overhangs and a transom."""
    keel = 0.55 * ((x - 5.6) / 5.2) ** 2 + 1.2 * np.maximum((x - 9) / 3, 0) ** 3
    breadth = 1.9 * (1 - ((x - 4.8) / 7.25) ** 2)
    return breadth * section((z - keel) / np.maximum(2.2 - keel, 0.05), 2.6, 1.8 - 0.8 * step((x - 5) / 6))


def launch(x, z):
    """V sections, a straight keel, a straight raked stem with a rounded forefoot, and a transom."""
    stem = 9 + 0.6 * z - 1.2 * np.exp(-z / 0.12)
    plan = 1 - np.maximum((x - 4.5) / (stem - 4.5), 0) ** 2.2 - 0.15 * np.maximum(1 - x / 4.5, 0) ** 2
    return 1.7 * plan * (1 - np.exp(-z / 0.33)) * (0.9 + 0.07 * z)


def trawler(x, z):
    """A counter over a deep skeg that ends in an upright sternpost, and a flared bow."""
    bottom = 2.3 * np.maximum(1 - x / 11, 0) ** 2.2
    stem = 21 + 0.55 * z - 2.5 * np.exp(-z / 0.5)
    plan = 1 - np.maximum((x - 10) / (stem - 10), 0) ** (1.8 + 0.15 * z) - 0.15 * np.maximum(1 - x / 10, 0) ** 2
    body = 3.5 * plan * section((z - bottom) / 3.2, 3.2, 1.15)
    skeg = 0.3 * np.tanh((x - 2.1) / 1.2) - 0.9 * step((x - 6) / 9)
    return np.where(x < 14, blend(body, skeg, 0.6 * step(x / 3) * step((14 - x) / 4) + 1e-9), body)


def freighter(x, z):
    """A flat bottom and parallel body, a bulb, a raked stem over it, and a cruiser stern."""
    stem, stern = 116 + 0.45 * np.maximum(z - 6, 0) - 4 * np.exp(-z / 0.8), 6.5 - 6.5 * step((z - 4.5) / 5)
    fore, aft = np.maximum((x - 68) / (stem - 68), 0), np.maximum((48 - x) / (48 - stern), 0)
    plan = root(1 - fore ** (2 + 0.06 * z), 1.25) * root(1 - aft ** (1.9 + 0.22 * z), 1.3 - 0.07 * z)
    radius = 2.2 + 5 * (fore**2 + aft**2)
    body = 10 * plan * (1 - radius / 10 * (1 - np.sqrt(1 - (1 - np.minimum(z / radius, 1)) ** 2)))
    bulb = 1.7 * root(1 - ((z - 3.4) / 2.9) ** 2 - np.maximum((x - 112) / 8, 0) ** 2) - 3 * step((108 - x) / 25)
    return np.where(x > 80, blend(body, bulb, 0.8), body)


def lighter(x, z):
    """Wall sides, round bilges, and curved rakes to square ends."""
    bottom = 2.2 * np.maximum(1 - x / 9, 0) ** 2 + 2.6 * np.maximum((x - 38) / 12, 0) ** 2
    bilge = 0.9 * (1 - np.sqrt(1 - (1 - np.clip((z - bottom) / 0.9, 0, 1)) ** 2))
    return 6 - bilge, z - bottom


def meshed(shape, length, depth, columns=300, rows=150):
    x, z = np.meshgrid(np.linspace(0, length, columns), depth * np.linspace(0, 1, rows) ** 1.5, indexing="ij")
    found = shape(x, z)
    y, inside = found if isinstance(found, tuple) else (found, found)
    if isinstance(found, tuple):  # its rows follow the bottom
        z = z - inside + (inside + depth - z) * z / depth
        y, inside = shape(x, z)[0], np.ones(x.shape)
    points = np.stack([x, y, z], axis=2).reshape(-1, 3)
    port, _ = clip(Mesh(points, grid_faces(columns, rows)), -inside.ravel())
    port.vertices[len(points) :, 1] = 0
    return hk.Hull(*both_sides(port))


HULLS = {  # the shape, its length and depth, and a draft
    "yacht": (yacht, 12, 1.5, 1.0),
    "launch": (launch, 10.5, 1.6, 1.0),
    "trawler": (trawler, 24, 4.6, 3.1),
    "freighter": (freighter, 121, 11, 7.5),
    "lighter": (lighter, 50, 4.5, 3.0),
}
