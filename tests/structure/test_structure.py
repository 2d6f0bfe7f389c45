from dataclasses import replace

import numpy as np
import pytest
from helpers import BARGE, barge, saved
from pytest import approx

import hullkit as hk
from hullkit.structure import materials
from hullkit.structure.nordic import YIELD, Nordic, longitudinal_factor

WORKED = {
    "aluminium": (
        [5.522, 2.885, 1.971, 3.760],
        [4.863, 4.403, 3.302, 4.146],
        [8709.7, 4976.9, 7833.6, 84602.9, 641520],
    ),
    "steel": ([4.785, 2.054, 1.403, 2.744], [4.380, 3.920, 2.940, 3.705], [4714.6, 3164.3, 4117.8, 44472.1, 463320]),
}


@pytest.mark.parametrize("material", WORKED)
def test_worked_values(material):
    rules = Nordic(material=material, yield_stress=YIELD[material], loa=13.5, speed=17, sea_pressure=0.08, deck_load=1)
    spacing = {"bottom": 350, "side": 320, "bulkhead": 300, "deck": 300}
    pressure = {zone: rules.pressure(zone, 0.953, 1.58) for zone in spacing}
    thickness, least, moduli = WORKED[material]
    assert [rules.thickness(zone, pressure[zone], s, 1000) for zone, s in spacing.items()] == approx(
        thickness, rel=1e-3
    )
    assert [rules.least_thickness(zone) for zone in spacing] == approx(least, rel=1e-3)
    found = [rules.modulus(zone, pressure[zone], spacing[zone], 1000) for zone in ("bottom", "side", "deck")]
    assert [*found, rules.modulus("deck", pressure["deck"], 1000, 1800), rules.keel_modulus(33000)] == approx(
        moduli, rel=1e-3
    )
    assert longitudinal_factor(0.62 / 13.39) == approx(0.6662, rel=1e-4)
    assert [rules.pressure("side", 1, 1, h) for h in (0.7, 1.3)] == approx([0.04, 0.024])


def test_frame_11_from_the_hull(example):
    boat = example("workboat")
    needs = {need.zone: need for need in hk.scantlings(boat.hull, boat.structure).requirements if need.x == 11}
    found = (
        needs["bottom"].thickness * 1e3,
        needs["bottom"].stiffener_modulus * 1e9,
        needs["deck"].frame_modulus * 1e9,
    )
    assert found == approx((4.785, 4714.6, 44472.1), rel=1e-3)
    assert needs["side"].freeboard == approx(2.422 - 1.27)


def test_modulus_with_plating():
    assert materials.Profile.parse("T 100x5+100x5").modulus(5, 300) == approx((100 * 110**3 - 95 * 100**3) / 12 / 55)
    assert materials.Profile.parse("FB 50x10").modulus(10, 10) == approx(10 * 60**2 / 6)


@pytest.mark.parametrize("modulus", [900, 4714.6, 44472, 463320])
def test_the_lightest_stock_that_serves(modulus):
    chosen = materials.lightest_profile(modulus, 5, 350)
    assert chosen.modulus(5, 350) >= modulus
    assert all(other.modulus(5, 350) < modulus for other in materials._stock() if other.area < chosen.area)
    assert [materials.lightest_plate(t) for t in (3.92, 4, 4.01)] == [4, 4, 5]


def test_exact_on_a_box():
    structure = hk.Structure(
        plates={"bottom": 0.012, "side": 0.010, "deck": 0.008, "bulkhead": 0.006},
        bulkheads=[30],
        frame_spacing=2,
        stiffeners={"bottom": "FB 100x10"},
        spacing={"bottom": 0.5},
        frames={"side": "T 200x10+100x10"},
        keel="FB 300x20",
    )
    found = {item.name: (item.mass / 7850, *item.cog) for item in hk.scantlings(barge(), structure).weights}
    frames = [x for x in range(2, 100, 2) if x != 30]
    expected = {
        "bottom plating": (24, 50, 0, 0),
        "side plating": (44, (40 * 50 + 4 * 100) / 44, 0, 10),  # with the bow
        "deck plating": (16, 50, 0, 20),
        "transom plating": (4, 0, 0, 10),
        "bulkhead plating": (2.4, 30, 0, 10),
        "bottom stiffeners": (4, 50, 0, 0),
        "side frames": (48 * 40 * 0.003, np.mean(frames), 0, 10),
        "keel": (0.6, 50, 0, 0),
    }
    assert found == {name: approx(values, abs=1e-9) for name, values in expected.items()}


def test_spans_are_measured():
    structure = hk.Structure(sea_pressure=5e4, speed=5, frame_origin=0.5)
    result = hk.scantlings(hk.box(length=10, beam=3, depth=2, draft=0.8), structure)
    assert {need.zone: need.frame_span for need in result.requirements if need.x == 4.5} == approx(
        {"bottom": 1.5, "side": 2, "deck": 3}
    )
    assert all(check.passed for check in result.checks)
    thin = hk.scantlings(hk.box(length=10, beam=3, depth=2, draft=0.8), replace(structure, plates={"bottom": 0.002}))
    assert [check.name for check in thin.checks if not check.passed] == ["bottom plating"]
    with pytest.raises(hk.HullkitError, match="15 m"):
        hk.scantlings(hk.box(length=15.1, beam=3, depth=2, draft=0.8), structure)


def test_steel_workboat_shell(example):
    boat = example("workboat")
    masses = {item.name: item.mass for item in hk.scantlings(boat.hull, boat.structure).weights}
    assert sum(masses[f"{zone} plating"] for zone in ("bottom", "side", "bridge")) / 7850 == approx(0.991, rel=0.2)


def test_parts_as_plates_and_solids():
    cube = hk.box(length=2, beam=1, depth=1)
    assert hk.part_weight(cube.vertices, cube.faces, name="a", density=1000).mass == approx(2000)
    open_top = cube.faces[cube.vertices[cube.faces, 2].min(axis=1) < 1]
    plate = hk.part_weight(cube.vertices, open_top, name="a", density=1000, thickness=0.01)
    assert (plate.mass, *plate.cog) == approx((80, 1, 0, 3 / 8))
    with pytest.raises(hk.HullkitError, match="open"):
        hk.part_weight(cube.vertices, open_top, name="a", density=1000)


def test_the_weight_group_follows_the_hull(tmp_path):
    hk.save_hull(hk.box(length=2, beam=1, depth=1), tmp_path / "block.stl")
    text = (
        BARGE
        + "[structure]\nplates_mm = { bottom = 10, side = 10, deck = 10 }\n"
        + 'part = [{ name = "block", file = "block.stl" }]\n'
    )
    for beam, area in ((20, 8800), (30, 11200)):
        load = hk.load_vessel(saved(tmp_path, "b.toml", text.replace("beam_m = 20", f"beam_m = {beam}"))).condition()
        assert sum(item.mass for item in load.items if item.group == "structure") == approx(7850 * (area * 0.01 + 2))
