import pytest
from helpers import BARGE, barge, saved

import hullkit as hk
from hullkit.errors import unknown


def warnings_of(folder, old, new):
    return " ".join(hk.load_vessel(saved(folder, "v.toml", BARGE.replace(old, new))).warnings)


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        ("[50, 0, 6]", "[50000, 0, 6000]", "weight 'lightship' lies at (5e+04, 0, 6000) m, far from the hull"),
        ("depth_m = 20", "depth_m = 20\nperpendiculars_m = [0, 328]", "far outside the hull"),
        ("19475", "19475000", "and the hull can float 41000 t"),
        ("[50, 0, 6]", "[164, 0, 20]", "far from the hull"),
        ("19475, cog_m = [50, 0, 6] }]\nfill = { ballast = 0.5 }", "19.475, cog_m = [50, 0, 6] }]", "a thousand times"),
        ("-5, 5, 0, 10]", "-5, 5, 18, 28]", "tank 'ballast' was cut to the hull, and keeps only 20%"),
        ("density_kg_m3 = 1025", 'holds = "fuel"', "holds fuel, but has no density_kg_m3"),
        ("[[tank]]", '[[opening]]\nname = "vent"\nposition_m = [180, 0, 22]\n[[tank]]', "opening 'vent' lies at"),
        ("[[tank]]", "[stability]\nprofiles_m = [[[0, 20], [9000, 20], [0, 30]]]\n[[tank]]", "wind profile 1"),
    ],
)
def test_what_can_hardly_be_true_is_said(tmp_path, old, new, warning):
    assert warning in warnings_of(tmp_path, old, new)


@pytest.mark.parametrize(
    ("old", "new"),
    [("[50, 0, 6]", "[110, 25, 60]"), ("-5, 5, 0, 10]", "-12, 12, -1, 10]"), ("1025", "70.8")],
)
def test_a_crane_a_generous_box_and_liquid_hydrogen_are_not_doubted(tmp_path, old, new):
    assert warnings_of(tmp_path, old, new) == ""


def test_no_example_is_doubted(example):
    for name in ("bulk-carrier", "workboat", "workboat-aluminium", "planing-boat", "kvlcc2"):
        assert example(name).warnings == ()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1025", "0.85", "tank 'ballast': .*write 850"),
        ("[hull]", "[structure]\nplates_mm = { bottom = 0.008 }\n[hull]", "write 8"),
        ("1025", "53", "lb/ft3, write 849"),
        ("[hull]", "[water]\ndensity_kg_m3 = 1.025\n[hull]", "water: .*write 1025"),
        ("[hull]", "[water]\nviscosity_m2_s = 1.19\n[hull]", "1.19e-6"),
        ("[hull]", "[structure]\ndensity_kg_m3 = 7.85\n[hull]", "structure: .*write 7850"),
        ("[[tank]]", '[[opening]]\nname = "vent"\nposition_m = [50000, 9000, 21000]\n[[tank]]', "'vent'.*in mm"),
    ],
)
def test_what_cannot_be_true_is_refused(tmp_path, old, new, message):
    with pytest.raises(hk.HullkitError, match=message):
        warnings_of(tmp_path, old, new)


def test_the_python_functions_doubt_too():
    assert "a thousand times" in hk.equilibrium(barge(), mass=20500, cog=(50, 0, 6)).warnings[0]
    with pytest.raises(hk.HullkitError, match="opening 'door'"):
        hk.stability(barge(), mass=2e7, cog=(50, 0, 6), arrangement=hk.Arrangement(openings={"door": (5e4, 0, 2e4)}))


@pytest.mark.parametrize(
    ("name", "known", "suggested"),
    [
        ("mass_kg", ["name", "mass_t"], None),
        ("beam_ft", ["beam_m", "depth_m"], None),
        ("baem_ft", ["beam_m", "depth_m"], None),
        ("speed_m_s", ["speed_kn"], None),
        ("density_t_m3", ["density_kg_m3"], None),
        ("thickness_m", ["thickness_mm"], None),
        ("dm", ["m", "cm", "mm"], None),
        ("fuel starboard", ["fuel port", "water"], None),
        ("WB1S", ["WB1P"], None),
        ("hold 3", ["hold 1", "hold 2"], None),
        ("aft peak", ["fore peak"], None),
        ("ballast", ["ballast P", "ballast S"], None),
        ("fule port", ["fuel starboard", "fuel port"], "fuel port"),
        ("density", ["density_kg_m3"], "density_kg_m3"),
        ("densty_kg_m3", ["density_kg_m3"], "density_kg_m3"),
        ("engines_kw", ["engines_kW"], "engines_kW"),
    ],
)
def test_a_suggestion_is_never_another_unit_or_side(name, known, suggested):
    message = str(unknown("name", name, known))
    assert message.partition("did you mean ")[2] == (f"'{suggested}'?" if suggested else "")


def test_check_takes_any_input(run, tmp_path):
    saved(tmp_path, "w.csv", "item,qty,weight (lb),lcg (ft),vcg (ft),cost\nhull,2,2e7,160,20,9\n")
    saved(tmp_path, "r.csv", "speed (kn),resistance (kgf)\n1,2\n")
    saved(tmp_path, "t.csv", "Station,WL 0,WL 1,WL 2\nFP,1,1,1\n1,9,9,9\n2,9,9,9\nAP,8,8,8\n")
    saved(tmp_path, "v.toml", BARGE.replace('name = "Barge"', 'weights_file = "w.csv"'))
    expected = {
        "w.csv": ["a weight list", "masses in lb and positions in ft", "multiplied by their quantities", "('cost')"],
        "r.csv": ["model test", "in kn", "in kgf"],
        "t.csv --units ft --station-spacing 20 --waterline-spacing 3": [
            "a row for each station",
            "spacing of 20 ft",
            "runs aft",
        ],
        "v.toml": ["1 tank, 1 condition", "w.csv: a weight list", "('cost')"],
        "kvlcc2": ["a vessel file"],
    }
    for source, phrases in expected.items():
        status, shown, _ = run(f"check {source}")
        assert status == 0
        assert [phrase for phrase in phrases if phrase not in " ".join(shown.split())] == []
        assert phrases[0] in run(f"check {source} --json")[1]["summary"]["read_as"]


def test_particulars_in_the_wrong_unit():
    hull = hk.wigley(length=100, beam=10, draft=6.25, resolution=16)
    assert "wetted_area is 16000" in hk.resistance_curve(hull, speed=5, overrides={"wetted_area": 16000}).warnings[0]
    with pytest.raises(hk.HullkitError, match="correlation_allowance must lie between"):
        hk.resistance_curve(hull, speed=5, overrides={"correlation_allowance": 0.4})
