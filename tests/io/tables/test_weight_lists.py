import re
import warnings

import pytest
from helpers import barge, saved
from pytest import approx

import hullkit as hk
from hullkit.io.tables.weights import read_weights


@pytest.mark.parametrize(
    "text",
    [
        "name,group,mass_t,x_m,y_m,z_m\nhull,steel,3,4,0,1.5\nengine,machinery,1,2,0.4,0.5\n",
        "Weights\n\nItem;Mass (kg);LCG [mm];TCG [mm];VCG "
        "[mm]\nhull;3000,0;4000;0;1500\nengine;1000;2000;400;500\nTotal;4000;3500;100;1250\n",
        "item\tweight\tx\ty\tz\n\tt\tm\tm\tm\nhull\t3\t4\t0\t1,5\nengine\t1\t2\t0,4\t0,5\n",
        "item,t,x,y,z\nhull,3,4,0,1.5\nengine,1,2,0.4,0.5\n",
    ],
)
def test_weight_lists(tmp_path, text):
    total = hk.total_weight(hk.load_weights(saved(tmp_path, "w.csv", text)))
    assert (total.mass, *total.cog) == approx((4000, 3.5, 0.1, 1.25))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,mass_t,x,y,z\nanchor,1,,0,2\n", "row 2, column 3: weight 'anchor' has no position"),
        ("name,mass,x,y,z\nanchor,1,2,0,2\n", "must state its unit"),
        ("name,mass_t\nanchor,1\n", "no header"),
    ],
)
def test_bad_weight_lists(tmp_path, text, message):
    with pytest.raises(hk.HullkitError, match=f"w.csv: .*{message}"):
        hk.load_weights(saved(tmp_path, "w.csv", text))


def read(folder, text):
    """The weights, and all that is said of them."""
    weights, account = read_weights(saved(folder, "w.csv", text))
    return weights, " | ".join(account.doubts)


HEAD = "item,mass_t,lcg,tcg,vcg\n"
ITEMS = "hull,3,4,0,1.5\nengine,1,2,0.4,0.5\n"
SAME = {
    "quantities": "Item,Qty,Unit weight (kg),Total weight "
    "(kg),LCG,TCG,VCG\nhull,1,3000,3000,4,0,1.5\nengine,2,500,1000,2,0.4,0.5\n",
    "a total mass is not multiplied": "Item,Qty,Total mass (t),LCG,TCG,VCG\nhull,1,3,4,0,1.5\nengine,2,1,2,0.4,0.5\n",
    "weight and total weight": "Item,No. off,Weight [t],Total weight "
    "[t],LCG,TCG,VCG\nhull,,3,,4,0,1.5\nengine,2,0.5,1,2,0.4,0.5\n",
    "Maxsurf": "Item Name,Quantity,Unit Mass tonne,Total Mass tonne,Long. Arm m,Trans. Arm m,Vert. Arm m,Total FSM "
    "tonne.m\n"
    "Lightship,1,3,3,4,0,1.5,0\nFuel,50%,2,1,2,0.4,0.5,0\n",
    "numbered": "No.,Description,Wt (t),L.C.G. (m),T.C.G. (m),KG (m)\n1,hull,3,4,0,1.5\n2,engine,1,2,0.4,0.5\n",
    "item numbers": "Item,Description,Mass (t),LCG,TCG,VCG\n1.1,hull,3,4,0,1.5\n1.2,engine,1,2,0.4,0.5\n",
    "a block in other units": HEAD + "hull,3,4,0,1.5\n\nitem,mass (kg),vcg,tcg,lcg\nengine,1000,0.5,0.4,2\n",
    "a merged header": "Item,Weight,Longitudinal,,Transverse,Vertical\n,,Arm,Moment,Arm,Arm\n,t,m,t "
    "m,m,m\nhull,3,4,12,0,1.5\nengine,1,2,2,0.4,0.5\n",
    "starboard in a note": HEAD + "hull,3,4,0,1.5\nengine,1,2,-0.4,0.5\nNote: TCG +ve to starboard\n",
    "a centre tank like its wings": HEAD
    + "hull,3,4,0,1.5\nFO P,0.25,2,1.4,0.5\nFO S,0.25,2,-0.6,0.5\nFO C,0.5,2,0.4,0.5\n",
    "moments beside arms": "item,weight (t),LCG (m),L-mom (t m),TCG (m),VCG (m),V-mom "
    "(tm)\nhull,3,4,12,0,1.5,4.5\nengine,1,2,2,0.4,0.5,0.5\n",
    "moments alone": "item,weight (t),long. moment,trans. moment,vert. moment\nhull,3,12,0,4.5\nengine,1,2,0.4,0.5\n",
    "to starboard": "item,mass (t),LCG (m from AP),TCG (m +stbd),VCG (m above "
    "BL)\nhull,3,4,0,1.5\nengine,1,2,-0.4,0.5\n",
    "sides in the cells": HEAD + "hull,3,4f,CL,1.5\nengine,1000 kg,2000 mm,0.4 P,0.5\n",
    "units in the title": "Weights in kg, distances in "
    "cm\nitem,weight,lcg,tcg,vcg\nhull,3000,400,0,150\nengine,1000,200,40,50\n",
    "units in a footnote": "item,mass_t,lcg,tcg,vcg\nhull,3,400,0,150\nengine,1,200,40,50\nAll distances in cm\n",
    "kilonewtons": "item,weight (kN),x,y,z\nhull,29.43,4,0,1.5\nengine,9.81,2,0.4,0.5\n",
    "group headings": HEAD + "STRUCTURE\nhull,3,4,0,1.5\nMACHINERY,,,,\n#1 engine,1,2,0.4,0.5\n",
    "like items in one place": HEAD + "hull,3,4,0,1.5\nport,0.5,2,0.4,0.5\nother,0.5,2,0.4,0.5\n",
    "an item as heavy as those above": HEAD + "a,1,2,0.4,0.5\nb,1,6,0,1.5\nc,2,3,0,1.5\n",
    "a deduction": HEAD + "hull,3.5,4,0,1.5\nhatch,(0.5),4,0,1.5\nengine,1,2,0.4,0.5\n",
}


@pytest.mark.parametrize("name", SAME)
def test_each_spelling_gives_the_same_load(tmp_path, name):
    weights, said = read(tmp_path, SAME[name])
    total = hk.total_weight(weights)
    assert (total.mass, *total.cog) == approx((4000, 3.5, 0.1, 1.25))
    assert said == ""


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        (ITEMS + "Lightship,4,3.5,0.1,1.25\n", "row 4 'Lightship'"),
        (ITEMS + "Lightship,4,3.6,0.1,1.45\n", "another centre.*row 4 'Lightship'"),
        (ITEMS + "With margin,4,3.5,0.1,1.45\n", "another centre.*row 4 'With margin'"),
        ("100,3,4,0,1.5\n130,3,4,0,1.5\n200,1,2,0.4,0.5\n233,1,2,0.4,0.5\n", "row 2 '100', row 4 '200'"),
        ("hull,3.5,4,0,1.5\nengine,1,2,0.4,0.5\nWeights to remove\ntools,0.5,4,0,1.5\n", "taken off.*'tools'"),
        (ITEMS + "FS correction,,,,0.03\n", r"row 4 \(FS correction"),
        (ITEMS + "LCG is measured aft of FP\n", "the x was taken as it stands"),
        (ITEMS + "Summe,4,,,\n", "row 4"),
        (ITEMS + ",4,3.5,0.1,1.25\n", "row 4"),
        ("Everything,4,3.5,0.1,1.25\n" + ITEMS, "row 2 'Everything'"),
        (
            "hull,3,4,0,1.5\nSteel total,3,4,0,1.5\nengine,1,2,0.4,0.5\nSub total,1,2,0.4,0.5\nShip,4,3.5,0.1,1.25\n",
            "row 3.*row 5.*row 6",
        ),
        (ITEMS + "Lightship,4,3.5,0.1,1.25\nSummary\nLightship,4,3.5,0.1,1.25\n", "row 4.*row 6"),
        (ITEMS + "TOTAL,4.7,3.5,0.1,1.25\n", "has 4.7 t where the rows above add up to 4 t"),
        (ITEMS + "TOTAL,4,3.9,0.1,1.25\n", r"another centre than its items, \(3.5, 0.1, 1.25\)"),
        ("hull,3,4,0,1.5\nTotal station,1,2,0.4,0.5\n", "no sum of other rows, so it is counted"),
        (ITEMS + "# old engine,2,2,0,0.5\n", r"row 4 \(# old engine"),
        (ITEMS.replace("\n", ",5\n"), "column 6"),
        (ITEMS.replace(",0,", ",,"), "no TCG in 1 row, from row 2 on"),
    ],
)
def test_what_is_left_out_is_named(tmp_path, rows, warning):
    weights, said = read(tmp_path, HEAD + rows)
    total = hk.total_weight(weights)
    assert (total.mass, *total.cog) == approx((4000, 3.5, 0.1, 1.25))
    assert re.search(warning, said)
    with pytest.warns(UserWarning, match="w.csv"):
        assert hk.load_weights(tmp_path / "w.csv") == weights


@pytest.mark.parametrize(
    ("header", "mass", "length", "moment"),
    [
        ("weight (LT),lcg (ft),vcg (ft),FSM (ft-LT)", 1016.0469, 0.3048, 309.6911),
        ("weight (short tons),lcg (feet),vcg,free surface moment", 907.18474, 0.3048, 276.50991),
        ("weight_lbs,lcg_in,vcg_in,fsm_lb_ft", 0.45359237, 0.0254, 0.13825495),
        ("Mass/kg,LCG/mm,VCG/mm,F.S. moment (kg.m)", 1, 0.001, 1),
    ],
)
def test_units(tmp_path, header, mass, length, moment):
    (weight,), _ = read(tmp_path, f"item,{header}\nfuel,2,3,5,7\n")
    assert (weight.mass, *weight.cog, weight.free_surface_moment) == approx(
        (2 * mass, 3 * length, 0, 5 * length, 7 * moment)
    )


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("weight (tons),lcg,tcg,vcg", "'tons' is not understood"),
        ("weight (1000 kg),lcg,tcg,vcg", "'1000' is not understood"),
        ("mass_t,lcg (frames),tcg,vcg", "'frames' is not understood"),
        ("mass_t,lcg_yd,tcg,vcg", "'yd' is not understood"),
        ("mass_t,lcg,FSM (m4),vcg", "a moment's unit"),
        ("dry weight (t),wet weight (t),lcg,vcg", "two columns for the mass"),
    ],
)
def test_a_heading_that_is_not_understood_is_a_question(tmp_path, header, message):
    with pytest.raises(hk.HullkitError, match=f"row 1, column .*{message}"):
        read(tmp_path, f"item,{header}\n{ITEMS}")


@pytest.mark.parametrize("method", ["shift", "correction"])
def test_a_listed_free_surface_raises_g(method):
    def curve(height, moment):
        weight = hk.Weight(name="all", mass=20.5e6, cog=(50, 0, height), free_surface_moment=moment)
        return hk.gz_curve(barge(), condition=hk.Condition(weights=[weight], free_surface=method), heel=[10, 40])

    slack, higher = curve(6, 0.5 * 20.5e6), curve(6.5, 0)
    assert (slack.gm, *slack.gz) == approx((higher.gm, *higher.gz))


FULL = (
    "item,qty,weight (t),lcg,l-mom,tcg,vcg,fsm\nhull,1,30,4,120,0.1,1.5,0\ntank,2,5,2,20,0.4,0.5,7\n"
    "Lightship,,40,3.5,140,0.175,1.25,7\ncargo,3,2,6,36,-1,3,0\nTotal,,46,3.826,176,0.022,1.478,7\n"
)


@pytest.mark.parametrize("number", list(re.finditer(r"\d[\d.]*", FULL)), ids=lambda number: str(number.start()))
def test_every_number_changes_the_result_or_is_named(tmp_path, number):
    changed = FULL[: number.start()] + f"{1.3 * float(number[0]) + 0.5:g}" + FULL[number.end() :]
    assert read(tmp_path, changed) != read(tmp_path, FULL)


@pytest.mark.parametrize(
    ("header", "speed", "force"),
    [
        ("Run,V (m/s),RT (N)", 1, 1),
        ("No,Speed [kn],Drag [lbf]", 1852 / 3600, 0.45359237 * 9.81),
        ("run,Vm (ft/s),Total resistance (kgf)", 0.3048, 9.81),
        ("#,speed_m_s,resistance_kN", 1, 1000),
    ],
)
def test_runs(tmp_path, header, speed, force):
    speeds, forces = hk.load_runs(saved(tmp_path, "r.csv", f"{header}\n1,2,3\n2,4,5\n"))
    assert (*speeds, *forces) == approx((2 * speed, 4 * speed, 3 * force, 5 * force))


def test_runs_account_for_their_units_and_columns(tmp_path):
    with pytest.raises(hk.HullkitError, match="'poundal' is not understood"):
        hk.load_runs(saved(tmp_path, "r.csv", "speed,resistance\nm/s,poundal\n1,2\n"))
    assert hk.load_runs(saved(tmp_path, "r.csv", "V,R\n2 m/s,3 kN\n")) == approx((2, 3000))
    with pytest.warns(UserWarning, match=r"column 3 \('trim'\)"):
        hk.load_runs(saved(tmp_path, "r.csv", "speed_m_s,resistance_N,trim\n1,2,0.1\n2,5,0.2\n"))


def test_a_total_that_sums_the_quantities_too(tmp_path):
    weights, said = read(tmp_path, "item,qty,mass_t,lcg,tcg,vcg\nhull,1,3,4,0,1\nseat,4,0.25,2,0,1\nBoat,5,4,3.5,0,1\n")
    assert (hk.total_weight(weights).mass, "row 4 'Boat'" in said) == (4000, True)


@pytest.mark.parametrize("text", ["item,No.,{}\nhull,1,{}\nseat,2,{}\n", "No.,item,{}\n1,hull,{}\n8,seat,{}\n"])
def test_a_column_that_may_hold_quantities(tmp_path, text):
    assert "if it holds quantities" in read(tmp_path, text.format("mass_t,x,y,z", "3,4,0,1", "1,2,0,1"))[1]


@pytest.mark.parametrize(
    ("column", "rows", "warning"),
    [
        ("action", "hull,3.5,4,0,1.5,\nengine,1,2,0.4,0.5,Add\nwinch,0.5,4,0,1.5,Remove\n", "taken off.*'winch'"),
        ("include", "hull,3,4,0,1.5,Y\nengine,1,2,0.4,0.5,Y\ncrane,2,4,0,9,N\n", "row 4 is marked as not included"),
        ("qty,l-mom", "hull,3,4,0,1.5,1,12\ncrew,1,2,0.4,0.5,9,2\n", "its mass is that of all 9"),
    ],
)
def test_columns_that_change_what_counts(tmp_path, column, rows, warning):
    weights, said = read(tmp_path, f"{HEAD.strip()},{column}\n{rows}")
    total = hk.total_weight(weights)
    assert (total.mass, *total.cog) == approx((4000, 3.5, 0.1, 1.25))
    assert re.search(warning, said)


def test_two_load_cases_are_not_summed(tmp_path):
    with pytest.raises(hk.HullkitError, match="row 7 repeats 'hull' of row 3"):
        read(tmp_path, f"Departure\n{HEAD}{ITEMS}Arrival\n{HEAD}{ITEMS}")


@pytest.mark.parametrize(
    ("aft", "forward", "size"),
    [
        ("aft end (m)", "fwd end (m)", 1),
        ("x_aft_m", "x_fwd_m", 1),
        ("aft_end_m", "fwd_end_m", 1),
        ("X from [mm]", "X to [mm]", 1000),
        ("From", "To", 1),
        ("start (ft)", "end (ft)", 1 / 0.3048),
        ("xmin", "xmax", 1),
        ("x1 (m)", "x2 (m)", 1),
        ("Aft limit (m from AP)", "Forward limit (m from AP)", 1),
        ("extent_aft_m", "extent_fwd_m", 1),
    ],
)
def test_extents(tmp_path, aft, forward, size):
    path = tmp_path / "w.csv"
    path.write_text(
        f"item,mass (t),{aft},{forward},LCG from AP (m),tcg (m),vcg (m),spread\n"
        f"cargo,120,{10 * size},{22 * size},17,0,3,\nmast,1,,,5,0,9,\nsteel,50,,,12,0,2,Hull\n"
    )
    with warnings.catch_warnings(action="error"):
        cargo, mast, steel = hk.load_weights(path)
    assert (*cargo.extent, cargo.cog[0]) == approx((10, 22, 17))
    assert (mast.extent, mast.spread, steel.spread) == (None, "linear", "hull")


@pytest.mark.parametrize("ends", ["x aft (m),x fwd (m)", "from (m),to (m)"])
def test_an_extent_stands_in_for_the_lcg(tmp_path, ends):
    (tmp_path / "w.csv").write_text(f"name,mass_t,{ends},y_m,z_m\ncargo,120,10,22,0,3\n")
    assert hk.load_weights(tmp_path / "w.csv")[0].cog == (16, 0, 3)


def test_x_fwd_alone_is_the_lcg(tmp_path):
    (tmp_path / "w.csv").write_text("name,mass_t,x fwd (m),y_m,z_m\ncargo,120,22,0,3\n")
    (cargo,) = hk.load_weights(tmp_path / "w.csv")
    assert (cargo.cog, cargo.extent) == ((22, 0, 3), None)


@pytest.mark.parametrize("cells", ["20,30", "10,", "Fr 10,Fr 40"])
def test_a_list_with_an_extent_that_cannot_be_used_still_opens(tmp_path, cells):
    (tmp_path / "w.csv").write_text(f"name,mass_t,x_m,y_m,z_m,aft,fwd\ncargo,120,17,0,3,{cells}\n")
    with pytest.warns(UserWarning, match="row 2, 'cargo': its extent, .* was not used"):
        assert hk.load_weights(tmp_path / "w.csv")[0].extent is None


@pytest.mark.parametrize("ends", ["from (frame),to (frame)", "aft end (fr),fwd end (fr)", "start [% L],end [% L]"])
def test_frame_numbers_are_no_extent(tmp_path, ends):
    with pytest.raises(hk.HullkitError, match="must state a length"):
        hk.load_weights(saved(tmp_path, "w.csv", f"name,mass_t,y_m,z_m,{ends}\ncargo,120,0,3,40,70\n"))
    with pytest.warns(UserWarning, match="not used"):
        (cargo,) = hk.load_weights(saved(tmp_path, "w.csv", f"name,mass_t,x_m,y_m,z_m,{ends}\ncargo,120,45,0,3,40,70"))
    assert cargo.extent is None


def test_an_extent_from_another_origin_is_doubted(tmp_path):
    text = "name,mass_t,y_m,z_m,aft end (m from midships),fwd end (m from midships)\ncargo,120,0,3,-10,20\n"
    with pytest.warns(UserWarning, match="taken as it stands"):
        hk.load_weights(saved(tmp_path, "w.csv", text))
