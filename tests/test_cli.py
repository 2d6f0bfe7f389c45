import os
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from helpers import BARGE, barge, saved, small_wigley, table
from pytest import approx

import hullkit as hk
from hullkit.io import files


@pytest.fixture
def folder(tmp_path):
    saved(tmp_path, "b.toml", BARGE)
    hk.save_hull(barge(), tmp_path / "b.stl")
    return tmp_path


@pytest.mark.parametrize(
    ("line", "row_keys", "summary_keys"),
    [
        (
            "hydrostatics b.stl --draft 2:10:4",
            "draft_m volume_m3 wetted_area_m2 waterplane_area_m2 lcb_m kb_m bmt_m cb",
            "",
        ),
        (
            "gz b.stl --mass 20500 --cog 50 -0.1 6 --heel -180:180:90 --plot a.png",
            "heel_deg gz_m trim_deg draft_aft_m draft_fwd_m",
            "gm_m",
        ),
        (
            "stability b.toml --condition half --plot a.svg",
            "name paragraph required actual margin passed",
            "passed governing",
        ),
        (
            "resistance bulk-carrier --speed 0:16:8 --method holtrop,jelsa,michell --plot a.pdf",
            "speed_kn total_kN total_jelsa_kN",
            "method reason lwl_m",
        ),
        (
            "resistance planing-boat --speed 12:22:5 --method radojcic,savitsky --hump 0.5 --fresh",
            "total_kN trim_deg",
            "deadrise_deg",
        ),
        (
            "power bulk-carrier --speed 15 --engine 18760 --plot a.png",
            "speed_kn brake_power_kW rpm",
            "engine speed_at_mcr_kn",
        ),
        ("power workboat --engine 242", "speed_kn brake_power_kW rpm", "speed_at_mcr_kn"),
        ("manoeuvre kvlcc2 --plot a.png", "name required actual passed", "advance_m tactical_diameter_m"),
        ("scantlings workboat", "name required actual size mass_t", "structure_mass_t"),
        ("scantlings workboat --frames", "x_m zone pressure_kPa thickness_mm", "structure_mass_t"),
        ("areas b.stl --draft 5 --plot a.png", "x_m draft_m area_m2", ""),
        ("kn b.stl --mass 10000:20000:5000 --plot a.png", "displacement_t kn_at_30_m", ""),
        ("limiting-kg b.toml --mass 20500 --plot a.png", "displacement_t kg_m governing", ""),
        ("tanks b.toml --tank ballast", "sounding_m volume_m3 free_surface_moment_tm", ""),
        ("weights workboat", "name group mass_t lcg_m", "mass_t group_stores_t"),
        (
            "propeller --advance-speed 10 --shaft-depth 9 --thrust 1200 --max-diameter 7.4",
            "advance_ratio kt kq",
            "pitch_ratio rpm",
        ),
        ("offsets b.stl", "x_m deck_z_m", ""),
    ],
)
def test_tables(run, folder, line, row_keys, summary_keys):
    status, out, _ = run(f"{line} --json")
    assert (status, list(out)) == (0, ["rows", "summary", "warnings"])
    assert set(row_keys.split()) <= set(out["rows"][0])
    assert set(summary_keys.split()) <= set(out["summary"])
    if "--plot" not in line:
        status, shown, _ = run(line)
        assert (status, "---" in shown) == (0, True)


def test_values_and_files(run, folder):
    assert [row["volume_m3"] for row in run("hydrostatics b.stl --draft 0.1:0.3:0.1 --json")[1]["rows"]] == approx(
        [200, 400, 600]
    )
    assert run("hydrostatics b.stl --units ft --bow -x --draft 3.048 --json")[1]["rows"][0]["lcb_m"] == approx(-15.24)
    assert run("equilibrium b.toml --density 1000 --json")[1]["summary"]["draft_m"] == approx(10.25)
    assert run("gz b.toml --heel 30 -o gz.csv")[:2] == (0, "")
    assert table(folder / "gz.csv")[0]["gz_m"] == approx(0.5 * (25 / 3 - 5.825 - 1 / 12 + (10 / 3 - 1 / 12) / 6))
    assert run("mesh b.toml -o out/m.obj")[0] == 0
    assert hk.load_hull(folder / "out" / "m.obj").volume == approx(40000)


def test_a_failed_criterion_exits_with_1(run, folder):
    status, out, _ = run("stability b.stl --mass 20500 --cog 50 0 14 --json")
    assert (status, out["summary"]["capsized"]) == (1, True)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("gz nothing.stl --mass 1 --cog 0 0 0", "nothing.stl: there is no such file"),
        ("gz bulk-carier", "did you mean 'bulk-carrier'"),
        ("gz b.stl", "--mass and --cog"),
        ("gz b.stl --mass 5", "--cog"),
        ("gz b.stl --mass 99999 --cog 50 0 5", "sinks"),
        ("gz b.stl --mass nan --cog 50 0 5", "mass"),
        ("gz b.toml --condition hlaf", "did you mean 'half'"),
        ("gz b.toml --heel 0:90:0", "never gets"),
        ("gz b.toml --heel 0:90:1e-9", "limit"),
        ("gz b.toml --heel a:b", "start:stop:step"),
        ("gz b.toml --hel 5", "--hel"),
        ("gz b.toml --units mm", "for hull files"),
        ("gz kvlcc2", "[hull]"),
        ("resistance b.stl --speed 10", "--draft"),
        ("scantlings bulk-carrier", "15 m"),
        ("manoeuvre workboat", "[manoeuvring]"),
        ("mesh b.stl -o b.stl", "input file"),
        ("gz b.toml -o b.stl/x.csv", "cannot be written"),
        ("nonsense", "nonsense"),
    ],
)
def test_bad_input_exits_with_2(run, folder, line, message):
    status, out, err = run(line)
    assert (status, out) == (2, "")
    assert message in err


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


def test_text_never_becomes_a_formula(run, tmp_path):
    saved(tmp_path, "b.toml", BARGE.replace("lightship", "=1+1"))
    run("weights b.toml -o w.csv")
    run("weights b.toml -o w.xlsx")
    assert table(tmp_path / "w.csv")[0]["name"] == "'=1+1"
    cell = openpyxl.load_workbook(tmp_path / "w.xlsx")["rows"]["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    for name in ("w.csv", "w.xlsx"):
        assert [(item.name, item.mass) for item in hk.load_weights(tmp_path / name)] == [
            ("=1+1", 19475e3),
            ("ballast", 1025e3),
        ]


def test_a_failed_write_loses_nothing(tmp_path):
    path = saved(tmp_path, "a.csv", "old")
    with pytest.raises(hk.HullkitError, match="disk"), files.writing(path) as scratch:
        scratch.write_text("half")
        raise OSError("the disk is full")
    assert [found.read_text() for found in tmp_path.iterdir()] == ["old"]


def test_check_lists_repairs_apart_from_faults(run, tmp_path):
    import trimesh

    hull = small_wigley()
    trimesh.Trimesh(1000 * hull.vertices, hull.faces[:, ::-1]).export(tmp_path / "a.stl")
    repairs, faults = run("check a.stl")[1].split("Remaining faults:")
    assert ("outwards" in repairs, "--units" in faults) == (True, True)
    assert [row["kind"] for row in run("check a.stl --units mm --json")[1]["rows"]] == ["repair"]


def test_new_never_overwrites(run, tmp_path):
    assert run("new Åse --from workboat")[0] == 0
    assert hk.load_vessel(tmp_path / "Åse.toml").name == "Åse"
    before = (tmp_path / "Åse.toml").read_bytes()
    assert run("new Åse.toml --from kvlcc2")[0] == 2
    assert (tmp_path / "Åse.toml").read_bytes() == before


def imported_by(folder, *arguments):
    code = "import sys; from hullkit.cli import main; main(sys.argv[1:]); print(*sys.modules, file=sys.stderr)"
    done = subprocess.run(
        [sys.executable, "-c", code, *arguments], cwd=folder, capture_output=True, text=True, check=True
    )
    return set(done.stderr.split())


def test_start_up_stays_light(folder):
    heavy = {"trimesh", "pydantic", "matplotlib", "pyvista", "ezdxf", "shapely", "scipy.optimize", "scipy.interpolate"}
    assert not imported_by(folder, "--help") & (heavy | {"numpy", "numba", "scipy"})
    assert not imported_by(folder, "gz", "b.stl", "--mass", "20500", "--cog", "50", "0", "6") & heavy


def test_it_runs_where_nothing_can_be_cached(tmp_path):
    """Files stand where numba would make its folders, which stops even an administrator."""
    package = shutil.copytree(
        Path(hk.__file__).parent, tmp_path / "hullkit", ignore=shutil.ignore_patterns("__pycache__")
    )
    for place in [package, *(path for path in package.rglob("*") if path.is_dir())]:
        (place / "__pycache__").touch()
    blocked = str(package / "__pycache__" / "home")
    environment = os.environ | dict.fromkeys(("HOME", "XDG_CACHE_HOME", "LOCALAPPDATA", "NUMBA_CACHE_DIR"), blocked)
    code = "import hullkit as hk; print(hk.__file__, round(hk.box(length=2, beam=3, depth=4).volume))"
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, env=environment, capture_output=True, text=True, check=True
    )
    assert done.stdout.strip() == f"{package / '__init__.py'} 24"


def test_the_public_names_and_their_stub_agree():
    stub = Path(hk.__file__).with_suffix(".pyi").read_text()
    assert sorted(line.split()[-1] for line in stub.splitlines() if line.startswith("from")) == hk.__all__
    assert all(getattr(hk, name).__doc__ for name in hk.__all__)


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
    vessel = hk.load_vessel(Path(__file__).parent / "data" / "format-1" / f"{name}.toml")
    assert [load.mass / 1000 for load in vessel.conditions] == approx(tonnes, rel=1e-4)
    assert vessel.resistance(vessel.speed).total[0] > 0
