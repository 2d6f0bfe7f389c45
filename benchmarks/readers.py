"""How the readers' time and memory grow with ten times the file: python benchmarks/readers.py"""

import tempfile
import tracemalloc
from pathlib import Path

import numpy as np
import trimesh
from timing import best, finish, show

import hullkit as hk


def damaged_mesh(path: Path, times: int) -> None:
    """A half hull with no deck, inside out, with a crack round it."""
    hull = hk.wigley(length=100, beam=10, draft=6.25, resolution=round(140 * times**0.5))
    triangles = hull.vertices[hull.faces]
    triangles = triangles[(triangles[:, :, 1].min(axis=1) >= 0) & (triangles[:, :, 2].min(axis=1) < 10), ::-1]
    triangles[triangles[:, :, 0].mean(axis=1) > 40, :, 0] += 0.002
    trimesh.Trimesh(**trimesh.triangles.to_kwargs(triangles), process=False).export(path)


def offsets(path: Path, times: int) -> None:
    x, z = np.linspace(0, 100, 25 * times), np.linspace(0, 6, 15)
    y = 5 * np.outer(1 - (x / 50 - 1) ** 2, 1 - (z / 6 - 1) ** 2)
    np.savetxt(path, np.block([[0, z], [x[:, None], y]]), fmt="%.4f", delimiter=",")


def peak(path: Path) -> int:
    tracemalloc.start()
    hk.load_hull(path)
    found = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return found


with tempfile.TemporaryDirectory() as folder:
    for name, write in (("damaged.stl", damaged_mesh), ("damaged.obj", damaged_mesh), ("offsets.csv", offsets)):
        usual, large = (Path(folder) / f"{times}-{name}" for times in (1, 10))
        write(usual, 1)
        write(large, 10)
        short, long = best(lambda path=usual: hk.load_hull(path), lambda path=large: hk.load_hull(path), rounds=2)
        show(f"{name}, usual size, s", short)
        show("  ten times the file, time ratio", long / short, most=15)
        show("  ten times the file, memory ratio", peak(large) / peak(usual), most=15)
finish()
