from helpers import saved
from pytest import approx

import hullkit as hk


def test_ghs_components(tmp_path):
    shape = "*\nS\n2\n-40,3\n0,0\n5,0,2\n5,10\n0,3\n0,0\n5,0\n5,10\n"
    one = hk.load_hull(saved(tmp_path, "t.gf", f"Title\n{shape}**\nHULL\n0\n1\n0,0,0\nS\n****\n"))
    assert (one.volume, one.centroid[0]) == approx((4000 * 0.3048**3, 20 * 0.3048))
    shape = "*\nS\n2\n" + "".join(f"{x},4\n8,0\n13,0\n13,10\n8,10\n" for x in (-40, 0))
    parts = "".join(f"**\n{name}\n{side}\n1\n0,0,0\nS\n" for name, side in (("A", 1), ("B", -1), ("TANK", 1)))
    two = hk.load_hull(
        saved(tmp_path, "t.gf", f"Title\n{shape}{parts}***\nHULL\nWATER\n1\n1.025\n0,0,0\n2\nA\nB\n****\n")
    )
    assert (two.volume, two.bounds[1, 1]) == approx((4000 * 0.3048**3, 13 * 0.3048))
