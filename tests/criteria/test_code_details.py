"""What the Code says of free surfaces, moulded dimensions and ice, and what a vessel file can state."""

import math
from dataclasses import replace

import pytest
from helpers import barge, saved
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

import hullkit as hk
from hullkit.criteria import weather
from hullkit.criteria.moulded import moulded_beam, moulded_draft

BOX, HALF = barge(), 20500e3
SHIP = hk.Weight(name="ship", mass=19000e3, cog=(50, 0, 6))
FILE = """format = 1
[hull]
form = "box"
length_m = 100
beam_m = 20
depth_m = 20
[[condition]]
name = "half"
weights = [{ name = "ship", mass_t = 20500, cog_m = [50, 0, 6] }]
"""


def tank(name, box, holds):
    return hk.Tank.from_box(BOX, box, name=name, density=1000, holds=holds)


def at_five_degrees(fill):
    """Of the 20 x 10 x 5 m tank: its ullage is then a triangle."""
    across = math.sqrt(2 * (1 - fill) * 50 / math.tan(math.radians(5))) / math.cos(math.radians(5))
    return 1000 * 20 * across**3 / 12


@pytest.mark.parametrize("method", ["shift", "correction"])
@pytest.mark.parametrize(
    ("holds", "fill", "treatment", "moment"),
    [
        ("ballast", 0.979, "actual", 20e6 / 12),
        ("ballast", 0.98, "full", 0),
        ("cargo", 0.5, "actual", 20e6 / 12),
        ("cargo", 0.98, "at 5 deg", at_five_degrees(0.98)),
        ("cargo", 1, "at 5 deg", at_five_degrees(0.98)),
        (None, 0.99, "at 5 deg", at_five_degrees(0.99)),
        (None, 1, "full", 0),
        ("fuel", 1, "greatest", 20e6 / 12),
        ("fuel", 0, "empty", 0),
    ],
)
def test_gm_by_what_a_tank_holds(method, holds, fill, treatment, moment):
    liquid = tank("one", [40, 60, -5, 5, 0, 5], holds).filled(fraction=fill)
    load = hk.Condition(weights=[SHIP], liquids=[liquid], free_surface=method)
    assert (load.free_surfaces[0].treatment, load.free_surfaces[0].moment) == (treatment, approx(moment))
    draft = load.mass / 1025 / 2000
    gm = draft / 2 + 400 / 12 / draft - load.cog[2] - moment / load.mass
    assert (hk.equilibrium(BOX, condition=load).gmt, hk.gz_curve(BOX, condition=load, heel=10).gm) == approx((gm, gm))


@pytest.mark.parametrize("fill", [0.98, 1])
def test_full_cargo_really_shifts(fill):
    load = hk.Condition(weights=[SHIP], liquids=[tank("one", [40, 60, -5, 5, 0, 5], "cargo").filled(fraction=fill)])
    across = math.sqrt(2 / math.tan(math.radians(30)))  # the ullage's 1 m2 goes into the high corner
    shift = (5 - across / 3) * math.cos(math.pi / 6) + (2 / across / 3 - 0.05) / 2
    solid = hk.gz_curve(BOX, mass=load.mass, cog=load.cog, heel=30).gz
    assert solid - hk.gz_curve(BOX, condition=load, heel=30).gz == approx(20e3 * shift / load.mass)


@given(st.floats(0.01, 1), st.floats(0.3, 1))
def test_a_consumable_takes_its_greatest_moment(fill, limit):
    """A V of 90 deg, 2 m deep and 6 m long: its breadth goes with the root of the fill."""
    corners = [(x, y, z) for x in (47, 53) for y, z in ((0, 0), (2, 2), (-2, 2))]
    faces = [(0, 2, 1), (3, 4, 5), (0, 1, 4), (0, 4, 3), (1, 2, 5), (1, 5, 4), (2, 0, 3), (2, 3, 5)]
    vee = hk.Tank(name="V", shape=hk.Hull(corners, faces), density=1000, holds="fuel", fill_limits=(0, limit))
    load = hk.Condition(weights=[SHIP], liquids=[vee.filled(fraction=fill)])
    widest = max(limit, fill if fill < 0.98 - 1e-9 else 0)
    assert load.free_surfaces[0].moment == approx(500 * (4 * math.sqrt(widest)) ** 3, rel=1e-3)


def test_the_worst_pair_of_each_consumable_is_slack():
    tanks = [
        tank("P", [10, 20, 4, 10, 0, 2], "fuel"),
        tank("S", [10, 20, -10, -4, 0, 2], "fuel"),
        tank("C", [10, 20, -3.5, 3.5, 0, 2], "fuel"),  # worse than either, and not as bad as both
        tank("aft", [0, 5, -2, 2, 0, 2], "fuel"),
        tank("water", [80, 85, -1, 1, 0, 2], "fresh water"),
    ]
    load = hk.Condition(
        weights=[SHIP], liquids=[each.filled(fraction=0.5 if each.name == "aft" else 0.98) for each in tanks]
    )
    assert [surface.treatment for surface in load.free_surfaces] == [
        "greatest",
        "greatest",
        "full",
        "greatest",
        "greatest",
    ]
    with pytest.raises(hk.HullkitError, match="tank 'x': unknown liquid 'fule'; did you mean 'fuel'"):
        tank("x", [0, 5, -2, 2, 0, 2], "fule")


def prism(half_section, length=20):
    points = [(-y, z) for y, z in half_section[::-1] if y] + list(half_section)
    import shapely
    import trimesh

    corners = shapely.get_coordinates(shapely.constrained_delaunay_triangles(shapely.Polygon(points))).reshape(-1, 4, 2)
    flat = corners[:, :3].reshape(-1, 2)
    faces = [[points.index(tuple(corner)) for corner in face] for face in flat.reshape(-1, 3, 2).tolist()]
    solid = trimesh.creation.extrude_triangulation(points, faces, length)
    return hk.Hull(solid.vertices[:, [2, 0, 1]], solid.faces)


@pytest.mark.parametrize(
    "keel",
    [
        [(0, 0)],
        [(0.05, -0.5), (0.1, -0.1), (0.5, 0.1)],
        [(0.05, -1), (0.05, 0.02)],
        [(0.5, -2), (0.5, -1.6), (0.1, -1.5), (0.1, 0.04)],
    ],
)
def test_the_roll_takes_moulded_dimensions(keel):
    """A flared V with no keel, a faired keel, a plate, and a fin with a bulb."""
    hull = prism([*keel, (2.5, 1), (3, 4)])
    mass = hk.hydrostatics(hull, draft=2).displacement
    result = hk.stability(hull, mass=mass, cog=(10, 0, 2.2), rules="weather")
    levers = result.starboard
    assert (moulded_beam(levers), moulded_draft(levers)) == approx((6, 2), abs=1e-6)
    period = weather.roll_period(lwl=20, beam=6, draft=2, gm=levers.gm)
    roll = weather.roll_angle(beam=6, draft=2, cb=mass / 1025 / 240, kg=2.2, period=period, k=1)
    assert result.criteria[1].shade[0][0] == approx(result.criteria[0].actual - roll, abs=1e-4)


def test_the_angles_of_a_booklet():
    wide = hk.box(length=40, beam=12, depth=3)
    load = {"mass": 700e3, "cog": (20, 0.3, 4)}
    vanishing = hk.stability(wide, **load).vanishing_angle
    before, after = hk.gz_curve(wide, **load, heel=[0.02 - vanishing, -0.02 - vanishing]).gz
    assert before < 0 < after
    fitted = hk.Arrangement(openings={"high": (50, -10, 17), "low": (50, 10, 13)})
    result = hk.stability(BOX, mass=HALF, cog=(50, 0, 6), arrangement=fitted)
    assert (result.flooding_opening, result.levers.side) == ("low", "port")
    assert result.starboard.opening_angles["high"] == approx(math.degrees(math.atan(0.7)))
    assert result.vanishing_angle == approx(180, abs=1e-3)


def opened(folder, more):
    return hk.load_vessel(saved(folder, "ship.toml", FILE + more))


def test_hsc_windage_is_on_the_lightest_waterline(tmp_path):
    light = '[[condition]]\nname = "light"\nweights = [{ name = "ship", mass_t = 8200, cog_m = [50, 0, 6] }]\n'
    vessel = opened(tmp_path, light + '[stability]\nrules = ["hsc"]\nwind_speed_m_s = 26')
    levers = [vessel.stability(name).criteria[-1].lever for name in ("half", "light")]
    assert levers == approx([750 * 1600 * 10 / 9800 / mass for mass in (20500, 8200)])


def test_ice(tmp_path):
    house = '[[hull.part]]\nname = "house"\nrole = "windage"\nbox_m = [0, 20, -5, 5, 20, 30]\n'
    vessel = opened(tmp_path, "stability = { icing = true }\n" + house)
    _, decks, sides = vessel.condition().weights
    assert (decks.mass, *decks.cog) == approx((60e3, 50, 0, 21))
    assert (sides.mass, *sides.cog) == approx((15 * 1.05 * 1200, 52 / 1.2, 0, 20 / 1.2 * 1.1 / 1.05))
    assert vessel.stability().starboard.upright.displacement == approx(HALF + decks.mass + sides.mass)
    half = hk.stability(vessel.hull, mass=HALF, cog=(50, 0, 6), arrangement=replace(vessel.arrangement, icing=0.5))
    assert half.starboard.upright.displacement == approx(HALF + (decks.mass + sides.mass) / 2)


def test_a_condition_has_rules_of_its_own(tmp_path, run):
    lift = 'stability = { rules = ["lifting-alternative"], lifting = { mass_t = 100, jib_head_m = [50, -30, 40] } }\n'
    cargo = '[[condition]]\nname = "grain"\nweights = [{ name = "ship", mass_t = 20500, cog_m = [50, 0, 6] }]\n'
    cargo += "[condition.stability]\nrules = ['grain']\n"
    cargo += "grain = { stowage_m3_per_t = 1.25, full_m4 = 100, full_with_voids_m4 = 1000, slack_m4 = 2000 }"
    vessel = opened(tmp_path, lift + cargo)
    assert vessel.warnings == ()
    assert vessel.condition("half").mass == 20600e3
    assert vessel.stability("half").starboard.upright.displacement == approx(20600e3)
    assert vessel.stability("grain").criteria[0].lever == approx(3400 / 1.25 / 20500)
    notes = [row["note"] for row in run("stability ship.toml --json")[1]["rows"]]
    assert all("unverified: the limit" in note for note in notes)
    assert "Grain" in run("limiting-kg ship.toml --mass 20500 --condition grain --json")[1]["rows"][0]["governing"]


def left(heel, power=1):
    """The barge's GZ under 4100 t m."""
    phi = math.radians(heel)
    return math.sin(phi) * (7 / 3 + 5 / 3 * math.tan(phi) ** 2) - 0.2 * math.cos(phi) ** power


def energy(heel):
    phi = math.radians(heel)
    return 7 / 3 * (1 - math.cos(phi)) + 5 / 3 * (1 / math.cos(phi) + math.cos(phi) - 2) - 0.2 * math.sin(phi)


STEADY, FLOODING = brentq(left, 0, 20), math.degrees(math.atan(0.7))
OWN = """[[opening]]
name = "vent"
position_m = [50, -10, 17]
[stability]
rules = []
moment = [
  { name = "crane", moment_tm = 4100, shape = "cos" },
  { name = "sail", moment_tm = 4100, shape = "cos2" },
  { name = "wind", wind_pressure_Pa = 4022.1 },
]
[[stability.criterion]]
name = "ours"
"""


@pytest.mark.parametrize(
    ("key", "more", "value"),
    [
        ("max_heel_deg", 'moment = "crane"', STEADY),
        ("max_heel_deg", 'moment = "sail"', brentq(left, 0, 20, 2)),
        ("max_heel_deg", 'moment = "wind"', brentq(left, 0, 20, 0)),
        ("min_area_m_rad", 'moment = "crane"\nto_deg = 20', energy(20) - energy(STEADY)),
        ("min_area_m_rad", 'moment = "crane"\nfrom_deg = 10\nto_deg = 60', energy(FLOODING) - energy(10)),
        ("min_area_ratio", 'moment = "crane"\nto_deg = 20', 1 - energy(20) / energy(STEADY)),
        ("min_gz_m", "from_deg = 20\nto_deg = 20", left(20, 0) + 0.2),
        ("min_gz_m", 'moment = "crane"', left(FLOODING)),
        ("min_gm_m", "", 7 / 3),
        ("min_freeboard_m", 'moment = "crane"', 10 * math.sqrt(2) * math.cos(math.radians(STEADY + 45))),
        ("min_range_deg", 'moment = "crane"', FLOODING - STEADY),
        ("min_angle_of_max_gz_deg", "", FLOODING),
        ("min_vanishing_angle_deg", "", 180),
        ("min_flooding_angle_deg", "", FLOODING),
    ],
)
def test_own_criteria_on_either_side_of_their_limits(tmp_path, key, more, value):
    verdicts = [opened(tmp_path, f"{OWN}{key} = {f * value}\n{more}").stability().passed for f in (0.999, 1.001)]
    assert verdicts == [key.startswith("min"), key.startswith("max")]


def test_own_criteria_limit_the_kg(tmp_path, run):
    opened(tmp_path, OWN + "min_gm_m = 2")
    assert run("limiting-kg ship.toml --mass 20500 --json")[1]["rows"][0]["kg_m"] == approx(19 / 3, abs=2e-4)
    opened(tmp_path, OWN + "min_gm_m = 9")
    assert run("limiting-kg ship.toml --mass 20500 --json")[1]["rows"][0]["kg_m"] is None


@pytest.mark.parametrize(
    ("more", "says"),
    [
        (OWN, "criterion 'ours': give one limit"),
        (OWN + "min_gm_m = 1\nto_deg = 3", "min_gm_m takes no to_deg"),
        (OWN + "max_heel_deg = 1\nmoment = 'crain'", "did you mean 'crane'"),
        (OWN + "min_gm_m = 1", "no criterion uses the moment 'sail'"),
        ("stability = { rules = ['fishin'] }", "condition 'half': stability: unknown rule set"),
        ("stability = { icing = 'yes' }", "icing is true, false"),
        ("[stability]\nwind_pressure_Pa = 0.504", "if it is in kPa, write 504"),
        ("[stability]\ngrain = { slack_m4 = 9, stowage_m3_per_t = 45 }", "stowage factor of 45"),
        ("[stability]\ngrain = { moment_tm = 900 }", "the file's rules do not include 'grain'"),
        ("[stability]\nsailing = { category = 'E' }", "stability: sailing: unknown design category"),
        ("[stability]\nrule_length_m = 328", "check its unit"),
    ],
)
def test_slips_are_named(tmp_path, run, more, says):
    saved(tmp_path, "ship.toml", FILE + more)
    assert says in run("stability ship.toml")[2]


def test_a_conditions_deck_cargo_adds_to_the_ships_windage(tmp_path):
    more = "stability.profiles_m = [[[0, 20], [10, 20], [10, 25], [0, 25]]]\n"
    more += "[stability]\nprofiles_m = [[[50, 20], [70, 20], [70, 30], [50, 30]]]"
    vessel = hk.load_vessel(saved(tmp_path, "ship.toml", FILE + more))
    assert vessel.stability(vessel.conditions[0]).starboard.windage().area == approx(1000 + 200 + 50)


def test_a_hopeless_lift_asks_for_its_ballast():
    lifting = hk.Lifting(mass=3000e3, jib_head=(50, -40, 30))
    arrangement = hk.Arrangement(lifting=lifting)
    result = hk.limiting_kg(BOX, mass=HALF, rules=["lifting-alternative"], arrangement=arrangement)
    assert result.limits[0].kg is None and "counter_moment_tm" in result.warnings[1]
