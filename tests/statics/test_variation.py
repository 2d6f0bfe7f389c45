import re
import runpy

import numpy as np
import pytest
from helpers import ROOT, real_hull, saved, small_wigley
from published import JELSA
from pytest import approx

import hullkit as hk


def test_scale():
    hull = hk.scale(small_wigley(), length=50, depth=20)
    assert np.ptp(hull.bounds, axis=0) == approx([50, 10, 20])
    assert (hull.volume, hull.design_draft, hull.perpendiculars) == (approx(small_wigley().volume), 12.5, (0, 50))


def test_family_gives_the_jelsa_dimensions():
    parent = JELSA["M-938"]
    hull = hk.wigley(length=parent["lwl_m"], beam=parent["beam_m"], draft=parent["draft_m"], resolution=12)
    volume = hk.hydrostatics(hull, draft=parent["draft_m"]).volume
    for ship in JELSA.values():
        ratios = round(ship["lwl_m"] / ship["beam_m"] * 8) / 8, round(ship["beam_m"] / ship["draft_m"] * 2) / 2
        member = hk.family_member(hull, length_over_beam=ratios[0], beam_over_draft=ratios[1])
        s = hk.hydrostatics(member, draft=member.design_draft)
        assert (s.lwl, s.bwl, s.draft) == approx((ship["lwl_m"], ship["beam_m"], ship["draft_m"]), rel=0.003)
        assert s.volume == approx(volume)


@pytest.mark.parametrize(
    ("source", "cp", "lcb"),
    [("wigley", 0.62, -1.5), ("wigley", 0.71, 1), ("marad", 0.86, 1.8), ("dtmb5415.stl", 0.65, 0.5)],
)
def test_lackenby(example, source, cp, lcb):
    made = {"wigley": lambda: small_wigley(), "marad": lambda: example("bulk-carrier").hull}
    hull = made[source]() if source in made else hk.load_hull(real_hull(source))
    draft = hull.design_draft or 6.15
    before, after = (
        hk.hydrostatics(h, draft=draft) for h in (hull, hk.lackenby(hull, cp=cp, lcb_pct_fwd=lcb, draft=draft))
    )
    middle = hull.amidships if hull.perpendiculars else 70.94  # of DTMB 5415's waterline
    assert after.cp == approx(cp, abs=0.001)
    assert 100 * (after.lcb - middle) / after.length == approx(lcb, abs=0.05)
    assert (after.bwl, after.section_area) == approx((before.bwl, before.section_area), rel=1e-3)


def test_the_stated_range_is_reachable():
    for key, target in (("cp", 0.9), ("lcb_pct_fwd", 15)):
        with pytest.raises(hk.HullkitError, match="out of reach") as error:
            hk.lackenby(small_wigley(), **{key: target})
        low, high = map(float, re.search(r"from (\S+) to (\S+)", str(error.value)).groups())
        for share in (0.01, 0.99):
            assert hk.lackenby(small_wigley(), **{key: low + share * (high - low)}).volume > 0


@pytest.mark.parametrize(("widen", "tonnes"), [(0, 46), (0.5, 46), (1, 46), (0.5, 30)])
def test_demihulls(example, widen, tonnes):
    old = example("workboat-aluminium").hull
    new = hk.resize_demihulls(old, displacement=1000 * tonnes, widen=widen)
    assert hk.hydrostatics(new, draft=old.design_draft).displacement == approx(1000 * tonnes, rel=1e-6)
    assert new.bounds.ravel()[[0, 1, 3, 4, 5]] == approx(old.bounds.ravel()[[0, 1, 3, 4, 5]])
    assert (new.bounds[0, 2] == approx(old.bounds[0, 2])) == (widen == 1)
    with pytest.raises(hk.HullkitError, match=r"can float from \S+ to"):
        hk.resize_demihulls(old, displacement=5e5, widen=widen)


def test_from_the_vessel_file(tmp_path):
    hk.save_hull(small_wigley(), tmp_path / "parent.stl")
    text = """format = 1
        [hull]
        file = "parent.stl"
        draft_m = 6.25
        transform = [
          { kind = "scale", length_m = 120 },
          { kind = "family", length_over_beam = 8, beam_over_draft = 3 },
          { kind = "lackenby", cp = 0.7 },
        ]"""
    hull = hk.load_vessel(saved(tmp_path, "v.toml", text)).hull
    s = hk.hydrostatics(hull, draft=hull.design_draft)
    assert (s.lwl / s.bwl, s.bwl / s.draft, s.cp) == approx((8, 3, 0.7), rel=1e-3)


def test_the_steel_workboat_script(capsys):
    names = runpy.run_path(str(ROOT / "examples" / "steel_workboat.py"))
    steel = names["steel"]
    floated = hk.hydrostatics(steel.hull, draft=steel.hull.design_draft, water=steel.water).displacement
    assert floated == approx(steel.condition("light").mass, rel=1e-3)
    assert 40e3 < floated < 50e3
    assert "loaded: speed" in capsys.readouterr().out
