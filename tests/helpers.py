import csv
import os
from pathlib import Path

import numpy as np
import pytest

import hullkit as hk
from hullkit.geometry.hull import mesh_of
from hullkit.geometry.sections import Stations

ROOT = Path(__file__).parent.parent
BARGE = """format = 1
name = "Barge"
[hull]
form = "box"
length_m = 100
beam_m = 20
depth_m = 20
[[tank]]
name = "ballast"
box_m = [40, 60, -5, 5, 0, 10]
density_kg_m3 = 1025
[[condition]]
name = "half"
weights = [{ name = "lightship", mass_t = 19475, cog_m = [50, 0, 6] }]
fill = { ballast = 0.5 }
"""


def real_hull(name):
    """Other people's hull files may not be part of the project, so their tests skip without them."""
    path = Path(os.environ.get("HULLKIT_HULLS", ROOT.parent / "shared" / "hulls")) / name
    if not path.exists():
        pytest.skip(f"{name} is not at hand")
    return path


def table(path):
    with (ROOT / path).open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))

    def value(text):
        try:
            return float(text)
        except ValueError:
            return text

    return [{key: value(text) for key, text in row.items()} for row in rows]


def barge():
    return hk.box(length=100, beam=20, depth=20)


def small_wigley(resolution=24):
    return hk.wigley(length=100, beam=10, draft=6.25, depth=10, resolution=resolution)


def lopsided():
    """A hull with no symmetry at all."""
    hull = hk.hard_chine(length=12, chine_beam=3, depth=2, deadrise=18, resolution=16)
    vertices = hull.vertices.copy()
    vertices[:, 1] *= np.where(vertices[:, 1] > 0, 1.3, 1)
    return hk.Hull(vertices, hull.faces)


def subdivided(hull, times=1):
    import trimesh

    vertices, faces = hull.vertices, hull.faces
    for _ in range(times):
        vertices, faces = trimesh.remesh.subdivide(vertices, faces)
    return hk.Hull(vertices, faces)


def saved(folder, name, text, encoding="utf-8"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


def half_breadths(hull, x, z):
    return Stations.of(mesh_of(hull).triangles, np.array(x, float)).breadths(np.array(z, float)) / 2


def is_own_mirror_image(hull):
    def keys(triangles):
        return sorted(tuple(sorted(map(tuple, triangle))) for triangle in (triangles + 0.0).tolist())

    return keys(mesh_of(hull).triangles) == keys(mesh_of(hull).triangles * [1, -1, 1])


def watertight(hull):
    import trimesh

    return trimesh.Trimesh(hull.vertices, hull.faces, process=False).is_volume
