"""GZ curves and limiting KG on DTMB 5415, beside navaltoolbox: python benchmarks/statics.py dtmb5415.stl"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import trimesh
from timing import COG, HEELS, MASS, best, dtmb_path, finish, in_process, peer_curve, show

import hullkit as hk

path = dtmb_path()
hull = hk.load_hull(path)


def curve(hull: hk.Hull) -> hk.GzCurve:
    return hk.gz_curve(hull, mass=MASS, cog=COG, heel=HEELS)


def subdivided(hull: hk.Hull, times: int) -> hk.Hull:
    mesh = hull.vertices, hull.faces
    for _ in range(times):
        mesh = trimesh.remesh.subdivide(*mesh)
    return hk.Hull(*mesh)


fine = subdivided(hull, 2)
peer, prepared, with_preparation, finer, limits = best(
    peer_curve(path),
    lambda: [curve(hull) for _ in range(20)],
    lambda: curve(hk.Hull(hull.vertices, hull.faces)),
    lambda: [curve(fine) for _ in range(20)],
    lambda: hk.limiting_kg(hull, mass=np.linspace(5e6, 10e6, 20), rules="is-code"),
)
show("navaltoolbox, 19 free-trim angles, ms", 1000 * peer)
show("hullkit, prepared hull, ms", 1000 * prepared / 20)
show("  times faster", 20 * peer / prepared, least=800)
show("hullkit, with checking and preparing the mesh, ms", 1000 * with_preparation)
show("  times faster", peer / with_preparation, least=30)
show("16 times the triangles, time ratio", finer / prepared, most=8)
show("limiting KG at 20 displacements, ms", 1000 * limits)
show("  over one navaltoolbox curve", limits / peer, most=1)

with tempfile.TemporaryDirectory() as folder:
    large = Path(folder) / "large.stl"
    hk.save_hull(hk.wigley(length=140, beam=20, draft=7, resolution=710), large)
    seconds, peak = in_process(
        f"import time, hullkit as hk; start = time.perf_counter(); hull = hk.load_hull({str(large)!r}); "
        "assert len(hull.faces) > 1e6; hk.gz_curve(hull, mass=8e6, cog=(70, 0, 6)); print(time.perf_counter() - start)"
    )
show("a million triangles, load and solve, s", float(seconds))
show("  peak memory, MB", peak, most=2000)


def command(*arguments: object) -> None:
    subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True)


imports, gz, usage = best(
    lambda: command("-c", "import numba, trimesh"),
    lambda: command("-m", "hullkit", "gz", path, "--mass", MASS / 1000, "--cog", *COG),
    lambda: command("-m", "hullkit", "--help"),
)
show("hullkit --help, s", usage)
show("hullkit gz on the STL, s", gz)
show("  over importing numba and trimesh", gz / imports, most=1.5)
finish()
