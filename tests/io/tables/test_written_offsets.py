import pytest
from helpers import lopsided, real_hull, small_wigley
from pytest import approx

import hullkit as hk
from hullkit.geometry.origin import bare_hull


@pytest.mark.parametrize(
    "name",
    [
        "bulk-carrier",
        "planing-boat",
        "workboat",
        "workboat-aluminium",
        "box",
        "wigley",
        "lopsided",
        "pair",
        "dtmb5415.stl",
        "kvlcc2_lowq.stl",
    ],
)
def test_written_offsets_loft_back(example, tmp_path, name):
    made = {
        "box": lambda: hk.box(length=30, beam=8, depth=5),
        "wigley": small_wigley,
        "lopsided": lopsided,
        "pair": lambda: hk.catamaran(small_wigley(), spacing=30),
    }
    hull = made[name]() if name in made else hk.load_hull(real_hull(name)) if "." in name else example(name).hull
    path = tmp_path / ("t.xlsx" if name == "box" else "t.csv")
    assert hk.save_offsets(hull, path) == hull.warnings
    hull = bare_hull(hull)
    again, draft = hk.load_hull(path), hull.design_draft or hull.bounds[:, 2].mean()
    assert again.volume == approx(hull.volume, rel=0.005)
    assert hk.hydrostatics(again, draft=draft).volume == approx(hk.hydrostatics(hull, draft=draft).volume, rel=0.005)
    assert again.warnings == ()
