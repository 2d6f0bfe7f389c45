import pytest
from helpers import BARGE, ROOT, barge, saved, small_wigley
from pytest import approx

import hullkit as hk


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("beam_m", "beam", "hull: unknown key 'beam'; did you mean 'beam_m'"),
        ("[[tank]]", "[[tanks]]", "did you mean 'tank'"),
        ("mass_t", "mass", "condition 'half': weights 'lightship': unknown key 'mass'; did you mean 'mass_t'"),
        ("depth_m = 20", "depth_m = -20", "hull: depth_m is '-20'; input should be greater than 0"),
        ("depth_m = 20", "depth_m = nan", "finite"),
        ("depth_m = 20", "depth_m = true", "depth_m"),
        ("depth_m = 20", "depth_m = 20,5", "line 7.*decimal point"),
        (", cog_m = [50, 0, 6]", "", "'lightship': it has no position"),
        ("[40, 60,", "[140, 160,", "tank 'ballast': it lies outside the hull"),
        (
            "[[condition]]",
            '[[tank]]\nname = "b"\nbox_m = [55, 70, 0, 9, 0, 3]\n[[condition]]',
            "'ballast' and 'b' overlap by 75 m3",
        ),
        ("ballast = 0.5", "ballast = 1.2", "tank 'ballast': fill must lie between 0 and 1"),
        ("ballast = 0.5", "ballast = { mass_t = 3000 }", "holds from 0 to 2050 t"),
        ("ballast = 0.5", "balast = 0.5", "unknown tank 'balast'; did you mean 'ballast'"),
        ("format = 1", "format = 2", "upgrade"),
        ("format = 1", "", "format = 1"),
        ('"box"', '"bax"', "did you mean 'box'"),
    ],
)
def test_vessel_file_errors(tmp_path, old, new, message):
    with pytest.raises(hk.HullkitError, match=f"v.toml: .*{message}"):
        hk.load_vessel(saved(tmp_path, "v.toml", BARGE.replace(old, new)))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_vessel_files_from_notepad(tmp_path, encoding):
    hk.save_hull(barge(), tmp_path / "boats" / "new.stl")
    text = 'format = 1\r\nname = "Måsøy"\r\n[hull]\r\nfile = "boats\\new.stl"\r\n'
    vessel = hk.load_vessel(saved(tmp_path, "v.toml.txt", text, encoding))
    assert (vessel.name, vessel.hull.volume) == ("Måsøy", approx(40000))


def test_particulars_override_or_replace_the_hull(run, tmp_path):
    alone = "format = 1\n[particulars]\nlwl_m = 205\nbeam_m = 32\ndraft_m = 10\nvolume_m3 = 37500\n"
    alone += "cm = 0.98\ncwp = 0.75\nlcb_pct_fwd = -0.75\n"
    saved(
        tmp_path,
        "p.toml",
        alone
        + "bulb_area_m2 = 20\nbulb_height_m = 4\ntransom_area_m2 = 16\nappendage_area_m2 = 50\nstern_shape = 10\n",
    )
    assert run("resistance p.toml --speed 25 --method holtrop-1982 --json")[1]["rows"][0]["total_kN"] == approx(
        1793.26, rel=1e-3
    )
    hk.save_hull(small_wigley(), tmp_path / "w.stl")
    saved(
        tmp_path, "p.toml", 'format = 1\n[hull]\nfile = "w.stl"\ndraft_m = 6.25\n[particulars]\nwetted_area_m2 = 1600\n'
    )
    summary = run("resistance p.toml --speed 15 --json")[1]["summary"]
    assert (summary["wetted_area_m2"], summary["lwl_m"]) == approx((1600, 100))


@pytest.mark.parametrize(
    ("name", "tonnes"),
    [
        ("bulk-carrier", [103103, 60103]),
        ("workboat", [45.443, 65.443]),
        ("workboat-aluminium", [35, 55]),
        ("planing-boat", [8.862, 7.991]),
        ("kvlcc2", []),
    ],
)
def test_files_of_format_1_open(name, tonnes):
    vessel = hk.load_vessel(ROOT / "tests" / "data" / "format-1" / f"{name}.toml")
    slack = 0.005 if name == "bulk-carrier" else 1e-4  # her tanks are cut to a loft, which is promised to 0.5 %
    assert [load.mass / 1000 for load in vessel.conditions] == approx(tonnes, rel=slack)
    assert vessel.resistance(vessel.speed).total[0] > 0
