"""Draw docs/images/round-bilge.png, four ships of the round-bilge form, and round-bilge-corners.png, its range."""

import itertools
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import hullkit as hk
from hullkit.geometry.hull import mesh_of
from hullkit.geometry.outline import deck_edges
from hullkit.geometry.sections import cut

SIZES = ("length", "beam", "draft", "depth", "cp", "cm", "lcb_pct_fwd")
SHIPS = {
    "tug": (
        (28, 9.5, 3.6, 4.8, 0.64, 0.86, -1),
        {"flare": 4, "bow_flare": 0.9, "stem_rake": 20, "transom_rake": 10, "skeg_width": 0.5, "sheer_fwd": 1.5},
    ),
    "trawler": (
        (24, 7, 2.8, 3.9, 0.6, 0.76, -2),
        {"flare": 5, "stem_rake": 25, "transom_rake": 12, "skeg_width": 0.3, "sheer_aft": 0.4, "sheer_fwd": 1.6},
    ),
    "coaster": (
        (85, 14, 5.4, 7.2, 0.76, 0.985, 0.5),
        {"stem_rake": 22, "bulb": 0.08, "skeg_width": 1.2, "sheer_fwd": 1.5},
    ),
    "yacht": (
        (10, 3, 0.6, 1.7, 0.55, 0.72, -3.5),
        {"deadrise": 6, "flare": 8, "bow_flare": 0.1, "stem_rake": 25, "forefoot": 0.45, "overhang": 1.1}
        | {"transom": 0.7, "transom_rake": -20, "sheer_fwd": 0.25},
    ),
}
CORNERS = {
    str(corner): ((36, 7, 2.6, 4, *corner), {"sheer_fwd": 1})
    for corner in itertools.product((0.53, 0.8), (0.6, 0.99), (-4, 2))
}


def port(curve):
    return np.where(curve[:, 1] >= 0, curve[:, 1], np.nan)


def draw(hull, long, body):
    mesh, length, draft, (_, half, top) = mesh_of(hull), hull.ends[1], hull.design_draft, hull.bounds[1]
    thin, bold, water = {"color": "#33475b", "lw": 0.5}, {"color": "k", "lw": 0.9}, {"color": "#1f77b4", "lw": 0.9}
    (edge,) = deck_edges(hull)
    side = np.unique(edge[edge[:, 1] >= 0], axis=0)
    for y in np.array([1e-5, 0.2, 0.4, 0.6, 0.8]) * half:
        for x, _, z in (curve.T for curve in cut(mesh, (0, 1, 0), y)):
            long.plot(x, z, **bold if y < 0.1 * half else thin)
    for z in np.r_[np.array([0.1, 0.3, 0.5, 0.75, 1]) * draft, (draft + edge[:, 2].min()) / 2]:
        for curve in cut(mesh, (0, 0, 1), z):
            long.plot(curve[:, 0], port(curve) - 1.15 * half, **water if z == draft else thin)
    long.plot(edge[:, 0], port(edge) - 1.15 * half, hull.bounds[:, 0], [-1.15 * half] * 2, **bold)
    long.plot([0, length], [draft] * 2, **water)
    for x in np.r_[0.015, np.arange(1, 20) / 20, 0.975, 1] * length:
        for curve in cut(mesh, (1, 0, 0), x):
            on_deck = curve[:, 2] > np.interp(x, side[:, 0], side[:, 2]) - 1e-3 * top
            on_deck &= curve[:, 1] < np.interp(x, side[:, 0], side[:, 1]) - 5e-3 * half
            body.plot(np.where(on_deck, np.nan, port(curve)) * (1 if x > length / 2 else -1), curve[:, 2], **thin)
    body.plot(side[:, 1] * np.where(side[:, 0] > length / 2, 1, np.nan), side[:, 2], **bold)
    body.plot(side[:, 1] * np.where(side[:, 0] > length / 2, np.nan, -1), side[:, 2], **bold)
    body.plot([0, 0], [0, top], **bold)
    body.plot([-half, half], [draft] * 2, **water)


def gallery(ships, name, titles):
    rows = len(ships) // 2
    figure = Figure(figsize=(13, 2.1 * rows), layout="constrained")
    axes = figure.subplots(rows, 4, width_ratios=[2.2, 1] * 2).reshape(-1, 2)
    for (title, (sizes, options)), (long, body) in zip(ships.items(), axes, strict=True):
        draw(hk.round_bilge(**dict(zip(SIZES, sizes, strict=True)), **options), long, body)
        words = "CP {:g}, CM {:g}, LCB {:+g} %".format(*sizes[4:])
        long.set_title(f"{title}, {sizes[0]} m: {words}" if titles else words, fontsize=10, loc="left")
        for panel in (long, body):
            panel.set_aspect("equal")
            panel.set_axis_off()
    figure.savefig(Path(__file__).with_name("images") / name, dpi=110)


gallery(SHIPS, "round-bilge.png", titles=True)
gallery(CORNERS, "round-bilge-corners.png", titles=False)
