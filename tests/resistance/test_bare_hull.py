"""Rudders, fins and skegs in the mesh are appendages, and a bulb at the surface is not the stem."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from helpers import ROOT, real_hull, small_wigley
from pytest import approx

import hullkit as hk
from hullkit.geometry.booleans import cuboid, unite
from hullkit.geometry.hull import mesh_of
from hullkit.geometry.origin import bare_hull
from hullkit.geometry.parts import add_parts

FAULTS = ROOT / "tests" / "data" / "faults"
FORM = ("lwl", "beam", "draft", "volume", "wetted_area", "cm", "cwp", "half_entrance", "transom_area")


def form(p):
    return [getattr(p, name) for name in FORM]


def plain(hull):
    return hk.Hull(hull.vertices, hull.faces, perpendiculars=hull.ends)


@cache
def launch():
    return hk.demihull(length=12, beam=3, depth=2, bilge_height=0.8, rocker=0.5, resolution=40)


@pytest.mark.parametrize("trim", [0, 1.5])
@pytest.mark.parametrize(
    "boxes",
    [
        [(5, 7, -0.08, 0.08, -1.5, 0.3)],
        [(5.5, 6.5, -0.05, 0.05, -1.5, 0.3), (4.8, 7, -0.2, 0.2, -1.8, -1.45)],
        [(1, 6, -0.05, 0.05, 0, 0.7)],
        [(1, 10, -0.04, 0.04, -0.2, 0.7)],
        [(-0.6, 0.1, -0.03, 0.03, -0.3, 1.5)],
        [(0.3, 0.8, 0.4, 0.45, -0.3, 0.7), (0.3, 0.8, -0.45, -0.4, -0.3, 0.7)],
        [(5, 7, 0.5, 0.6, -0.8, 0.4), (5, 7, -0.6, -0.5, -0.8, 0.4)],
    ],
    ids=["fin", "bulb keel", "skeg", "bar keel", "rudder on the transom", "twin rudders", "twin keels"],
)
def test_in_the_mesh_or_as_parts(boxes, trim):
    fitted = add_parts(launch(), [hk.Part.from_box(box, name=str(box), role="appendage") for box in boxes])
    parts, found = (hk.measure_particulars(hull, draft=0.8, trim=trim) for hull in (fitted, plain(fitted)))
    assert form(found) == approx(form(parts), rel=0.02)
    assert found.appendage_area == approx(parts.appendage_area, rel=0.12)
    assert "counts as appendages" in found.warnings[-1]


def test_the_rudder_is_not_the_transom():
    hung, bare = (
        hk.measure_particulars(hk.load_hull(FAULTS / name, bow="+x"), draft=0.7)
        for name in ("rudder.stl", "rudder_left_off.stl")
    )
    assert form(hung) == approx(form(bare), rel=1e-3)
    assert (hung.appendage_area > 0.9, bare.appendage_area) == (True, 0)


def test_a_fin_keel_adds_only_its_friction(example):
    result = hk.resistance_curve(hk.load_hull(FAULTS / "yacht.stl"), draft=0, speed=6 * hk.KNOT)
    assert (result.method, result.particulars.draft) == ("keuning-katgert", approx(0.5, abs=0.006))
    yacht = example("yacht").hull
    parts, found = (hk.resistance_curve(hull, draft=1.95, speed=[2, 3, 4]) for hull in (yacht, plain(yacht)))
    assert found.total == approx(parts.total, rel=0.02)


@pytest.mark.parametrize("draft", [4, 6, 8, 10, 12.9])
def test_a_faired_stern_is_hull(example, draft):
    hull = bare_hull(example("bulk-carrier").hull)
    p = hk.measure_particulars(hull, draft=draft, trim=0.3 * (draft < 10))
    assert (p.appendage_area, p.lwl) == (0, approx(hk.hydrostatics(hull, draft=draft, trim=0.3 * (draft < 10)).lwl))


@pytest.mark.parametrize(("name", "drafts"), [("kvlcc2_lowq.stl", (7.5, 12.5, 20.8)), ("dtmb5415.stl", (5, 6.15, 7))])
def test_real_ships_have_no_blades(name, drafts):
    hull = hk.load_hull(real_hull(name))
    assert [hk.measure_particulars(hull, draft=draft).appendage_area for draft in drafts] == [0, 0, 0]


def test_a_bulb_that_breaks_the_surface():
    bulbous = hk.Hull(*unite(mesh_of(small_wigley()), cuboid((90, -1, 1), (104, 1, 5))))
    p = hk.measure_particulars(bulbous, draft=4)
    assert (p.lwl, p.wetted_length, p.bulb_area, p.bulb_height) == approx((100, 104, 6, 2.5))
    under, over = (hk.resistance_curve(bulbous, draft=draft, speed=7).total for draft in (4.999, 5.001))
    assert under == approx(over, rel=0.03)


def test_a_reversed_stem_is_the_stem():
    hull = small_wigley()
    x, _, z = hull.vertices.T
    leaning = replace(hull, vertices=hull.vertices - np.outer(0.5 * z * x / 100, (1, 0, 0)))
    assert hk.measure_particulars(leaning, draft=6).lwl == approx(97)


def test_a_bulb_at_the_surface_does_not_make_a_light_ship_the_harder_to_drive():
    hull = hk.load_hull(real_hull("kvlcc2_lowq.stl"))
    light, laden = (hk.resistance_curve(hull, draft=draft, speed=7.5) for draft in (10, 20.8))
    assert light.particulars.wetted_length > light.particulars.lwl + 7
    assert 0.6 < light.total / laden.total < 0.8  # as their wetted areas, about


def test_a_rudder_that_cuts_the_water_under_a_counter():
    hull = hk.load_hull(FAULTS / "yacht.stl")
    found = [hk.measure_particulars(hull, draft=draft) for draft in (-0.14, -0.11, -0.08, -0.05, -0.02)]
    assert [p.appendage_area for p in found] == approx([4.8] * 5, rel=0.02)
    assert [p.lwl for p in found] == approx(np.linspace(found[0].lwl, found[-1].lwl, 5), rel=0.015)  # two stations
