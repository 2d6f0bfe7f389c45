"""Compartments and damage in the vessel file, the commands, the report and the viewer."""

import pickle

import numpy as np
import pytest
from helpers import saved
from pytest import approx

import hullkit as hk
from hullkit.drawing.view.ship import Poses, holed, ship_of

SHIP = """format = 1
[hull]
form = "box"
length_m = 100
beam_m = 20
depth_m = 10
[[condition]]
name = "loaded"
weights = [{ name = "ship", mass_t = 10250, cog_m = [50, 0, 7] }]
"""
HOLD = """[[compartment]]
name = "hold 1"
box_m = [40, 60, -10, 10, 0, 10]
permeability = 0.95
[[damage]]
name = "amidships"
flooded = ["hold 1"]
"""
INDEX = """[subdivision]
deepest = { draft_m = 6, kg_m = 7 }
partial = { gm_m = 2 }
light = { draft_m = 4, kg_m = 7, trim_deg = 0.5 }
"""


def test_the_commands(run, tmp_path):
    saved(
        tmp_path,
        "ship.toml",
        SHIP + HOLD + '[[damage]]\nname = "all"\nflooded = ["hold 1", "rest of the hull part 1"]\n',
    )
    rest = run("equilibrium ship.toml --damage amidships --json")[1]["summary"]
    assert (rest["draft_m"], rest["floodwater_t"], rest["sunk"]) == (approx(6.172840), approx(2404.321), False)
    assert run("gz ship.toml --damage 'hold 1' --heel 20 --json")[1]["rows"][0]["gz_m"] == approx(0.630719)
    status, out, _ = run("equilibrium ship.toml --damage all --json")
    assert (status, out["summary"]["sunk"], out["summary"]["draft_m"]) == (0, True, None)
    assert "she sinks" in run("gz ship.toml --damage all --plot gz.png")[2]
    status, out, _ = run("damage ship.toml --condition loaded --json --plot cases.png")
    assert (status, [(row["name"], row["heel_deg"], row["passed"]) for row in out["rows"]]) == (
        1,
        [("amidships", 0, True), ("all", None, False)],
    )
    assert [run(f"damage ship.toml --case {name} --plot case.png")[0] for name in ("amidships", "all")] == [0, 1]
    rows = run("floodable-length ship.toml --x 50 --permeability 0.95 --json --plot length.png")[1]["rows"]
    assert rows[0]["length_m"] == approx(52.228516)
    assert run(f"floodable-length ship.toml --us --x {50 / 0.3048} --json")[1]["rows"][0]["length_ft"] == approx(
        52.228516 / 0.3048
    )
    assert "did you mean 'amidships'" in run("gz ship.toml --damage amidship")[2]


def test_bulkheads_and_decks_name_their_rooms(run, tmp_path):
    tables = "[bulkheads]\nx_m = [30]\ny_m = [-6, 6]\ndecks_m = [2]\n"
    tables += 'names = ["aft", "fore"]\npurpose = ["machinery", "stores"]\n'
    saved(tmp_path, "ship.toml", SHIP + HOLD + tables + '[[tank]]\nname = "fuel"\nbox_m = [0, 30, -6, 6, 0, 2]\n')
    out = run("compartments ship.toml --json --plot rooms.png")[1]
    rooms = {row["name"]: (row["volume_m3"], row["permeability"]) for row in out["rows"]}
    assert rooms["aft port wing tier 2"] == approx((30 * 4 * 8, 0.85))
    assert rooms["fore centre tier 1 part 2"] == approx((40 * 12 * 2, 0.6))
    assert "aft centre tier 1" not in rooms and out["summary"]["volume_m3"] == approx(20000)


def test_a_tank_on_a_curved_shell_leaves_no_film_of_the_hold_outside_it():
    hull = hk.wigley(length=100, beam=16, draft=6, depth=10, resolution=40)
    coarse = hk.wigley(length=100, beam=15.98, draft=6, depth=10, resolution=40)
    for source in (hull, coarse):
        wings = [hk.Tank.from_box(source, (35, 65, *y, -1, 11), name=str(y)) for y in ((5, 9), (-9, -5))]
        loads = hk.IndexLoads(deepest_draft=6, light_draft=6, kg=(4, 4, 4))
        plan = hk.Watertight(bulkheads=hk.Bulkheads(x=(35, 65)), index=loads)
        result = hk.Vessel(name="ship", hull=hull, tanks=wings, watertight=plan).subdivision()
        mean = 8 * (1 - 0.3**2 / 3) - 5
        assert min(case.b for case in result.cases if case.zones == (2, 2)) == approx(mean, abs=0.03)


def test_the_index_and_the_report(run, tmp_path):
    saved(
        tmp_path, "ship.toml", SHIP + HOLD.replace("hold 1", "<b>$1$") + "[bulkheads]\nx_m = [10, 25, 75, 90]\n" + INDEX
    )
    status, out, err = run("subdivision ship.toml --by draft --json --plot triangle.png")
    assert (out["rows"][1]["draft_m"], out["rows"][1]["gm_m"]) == approx((5.2, 2))
    assert out["summary"]["attained_index"] == approx(np.dot([0.4, 0.4, 0.2], [row["attained"] for row in out["rows"]]))
    assert "light draft" in err and status == (not out["summary"]["passed"])
    by_zones = run("subdivision ship.toml --json")[1]["rows"]
    assert sum(row["attained"] for row in by_zones) == approx(out["summary"]["attained_index"])
    assert sum(row["probability"] for row in by_zones) == approx(1)
    page = hk.write_report(hk.load_vessel(tmp_path / "ship.toml"), tmp_path / "out").page.read_text(encoding="utf-8")
    assert "Damage: loaded" in page and f"A = {out['summary']['attained_index']:.4f}" in page
    assert "&lt;b&gt;$1$" in page and "<b>$1$" not in page


def test_a_tank_that_stays_intact_is_named(run, tmp_path):
    saved(tmp_path, "ship.toml", SHIP + HOLD + '[[tank]]\nname = "fuel"\nbox_m = [45, 55, -5, 5, 0, 2]\n')
    assert all(
        "stay intact: fuel" in run(f"{line} amidships")[2]
        for line in ("gz ship.toml --damage", "damage ship.toml --case")
    )
    assert "intact" not in run("gz ship.toml --damage 'hold 1+fuel'")[2]


def test_a_weathertight_opening_does_not_flood_the_intact_ship(tmp_path):
    opening = '[[opening]]\nname = "door"\nposition_m = [50, -10, 7]\nweathertight = true\n'
    assert hk.load_vessel(saved(tmp_path, "a.toml", SHIP + opening)).stability().flooding_angle is None
    open_door = hk.load_vessel(saved(tmp_path, "b.toml", SHIP + opening.replace("true", "false")))
    assert open_door.stability().flooding_angle == approx(np.degrees(np.arctan(0.2)), abs=1e-4)


def test_the_viewer_floats_the_flooded_ship(tmp_path):
    vessel = hk.load_vessel(saved(tmp_path, "ship.toml", SHIP + HOLD.replace("-10, 10", "-10, -5")))
    rest = Poses(holed(ship_of(vessel, vessel.condition(), None), vessel.flooded("amidships"))).rest
    marks = {mark.text: mark.at for mark in rest.marks}
    assert rest.heel == approx(11.510008) and "hold 1, flooded" in marks
    assert marks["B"][:2] == approx(marks["G"][:2], abs=1e-7)
    assert pickle.loads(pickle.dumps(vessel)).damage().cases[0].heel == approx(rest.heel)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HOLD.replace('["hold 1"]', '["hodl 1"]'), "damage 'amidships': unknown room 'hodl 1'"),
        (HOLD.replace('["hold 1"]', "[]"), "must list the rooms"),
        (HOLD.replace("0.95", "95"), "compartment 'hold 1': a permeability is a share, from 0 to 1: write 0.95"),
        (HOLD.replace("permeability = 0.95", 'purpose = "machinary"'), "did you mean 'machinery'"),
        (HOLD.replace("40, 60", "60, 40"), "compartment 'hold 1': a box is"),
        (HOLD.replace("40, 60", "40000, 60000"), "compartment 'hold 1': it lies outside the hull"),
        (HOLD + HOLD.split("[[damage]]")[0], "two compartments are called"),
        (HOLD + '[[opening]]\nname = "vent"\nposition_m = [5, 0, 11]\ninto = "hall"\n', "opening 'vent': unknown room"),
        (HOLD + '[flooding]\nrule = "marpool"\n', "did you mean 'marpol'"),
        ("[bulkheads]\nx_m = [20, 120]\n", "x = 120 is outside the hull"),
        ('[bulkheads]\nx_m = [20]\nnames = ["a", "b", "c"]\n', "make 2 zones, but names has 3"),
        (HOLD + INDEX.replace("{ gm_m", "{ draft_m = 5, gm_m"), "is 5.2 m"),
        (HOLD + INDEX + 'ship = "passenger"\n', "persons"),
    ],
)
def test_mistakes_are_named(run, tmp_path, text, message):
    saved(tmp_path, "ship.toml", SHIP + text)
    status, _, err = run("check ship.toml")
    assert status == 2 and message in err and "ship.toml" in err
