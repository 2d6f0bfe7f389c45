import numpy as np
import pytest
from helpers import saved
from pytest import approx

import hullkit as hk
from hullkit.geometry.mesh import Mesh, grid_faces, join, volume_forms
from hullkit.geometry.origin import origin_of
from hullkit.geometry.parts import Part, add_parts
from hullkit.io.surfaces.saving import save_surface

pytest.importorskip("OCP")
rhino3dm = pytest.importorskip("rhino3dm")

DECK = {"sheer_aft": 0.2, "sheer_fwd": 0.4, "camber": 0.08}
NAME = "Åse's \\ «船»; #1=END('x')"


def barge():
    parts = [
        Part.from_box([10, 16, -1, 3, 4, 7], name=NAME),
        Part.from_box([15, 25, -0.1, 0.1, -1, 0.5], name="keel", role="appendage"),
        Part.from_box([12, 13, 0, 1, 7, 12], name="mast", role="windage"),
    ]
    return add_parts(hk.box(length=40, beam=10, depth=4), parts)


def launch():
    return hk.hard_chine(length=12, chine_beam=3, depth=2, deadrise=15, **DECK)


def twin():
    shape = {"deadrise": 15, "flare": 8, "stem_rake": 20, "rocker": 0.5, "skeg_length": 5}
    return hk.catamaran(hk.demihull(length=13, beam=2.4, depth=2.8, **shape, **DECK), spacing=5, bridge_height=2.2)


def solids_in(path):
    """What OpenCASCADE finds in a STEP file: whether it is valid, its solids and faces, and its volume."""
    from OCP.STEPControl import STEPControl_Reader
    from OCP.TopAbs import TopAbs_FACE, TopAbs_SOLID

    from hullkit.io.surfaces.solid import count, is_valid, volume_of

    reader = STEPControl_Reader()
    reader.ReadFile(str(path))
    reader.TransferRoots()
    shape = reader.OneShape()
    return is_valid(shape), count(shape, TopAbs_SOLID), count(shape, TopAbs_FACE), volume_of(shape)


def sampled(body):
    grids = [patch.at(*(np.linspace(knots[0], knots[-1], 80) for knots in patch[:2])) for patch in body]
    return join(*(Mesh(grid.reshape(-1, 3), grid_faces(80, 80)[:, ::-1]) for grid in grids))


@pytest.mark.parametrize(
    "make",
    [
        lambda: hk.box(length=10, beam=3, depth=2, **DECK),
        lambda: hk.lackenby(hk.wigley(length=10, beam=2, draft=1, resolution=80, **DECK), cp=0.72, lcb_pct_fwd=2),
        lambda: hk.family_member(launch(), length_over_beam=5, beam_over_draft=4, draft=0.6),
        lambda: hk.demihull(length=13, beam=2.4, depth=2.8, bilge_height=0, flare=5, stem_rake=15, forefoot=0.5),
        lambda: Part.on_deck(launch(), [7, 13, -1.5, 1.5, 0, 3], name="forecastle").shape,
    ],
)
def test_patches_face_outwards_and_enclose_the_mesh(make):
    hull = make()
    (body,) = origin_of(hull).bodies()
    assert volume_forms(sampled(body).triangles).sum(axis=0) == approx([hull.volume] * 3, rel=2e-3)


@pytest.mark.parametrize("name", ["planing-boat", "workboat", "twin"])
def test_step_is_one_valid_solid(example, tmp_path, name):
    hull = twin() if name == "twin" else example(name).hull
    result = save_surface(hull, tmp_path / "a.step")
    valid, solids, faces, volume = solids_in(tmp_path / "a.step")
    assert (valid, solids, faces, result.warnings, result.refitted) == (True, 1, result.faces, (), False)
    assert faces < 100
    assert volume == approx(hull.volume, rel=2e-3)


@pytest.mark.parametrize("suffix", [".stp", ".igs", ".3dm"])
def test_each_format_reads_back_and_prints_nothing(tmp_path, capfd, suffix):
    hull = barge()
    result = save_surface(hull, tmp_path / f"båt{suffix}")
    again = hk.load_hull(tmp_path / f"båt{suffix}")
    assert (result.volume, again.volume) == approx((1674, 1674))
    assert again.centroid == approx(hull.centroid)
    assert again.bounds == approx(hull.bounds, abs=1e-6)
    assert capfd.readouterr().out == ""


def test_rhino_holds_the_patches_themselves(tmp_path):
    hull = launch()
    save_surface(hull, tmp_path / "a.3dm")
    model = rhino3dm.File3dm.Read(str(tmp_path / "a.3dm"))
    for item, patch in zip(model.Objects, origin_of(hull).bodies()[0], strict=True):
        u, v = (0.7 * knots[0] + 0.3 * knots[-1] for knots in patch[:2])
        point = item.Geometry.Faces[0].PointAt(u, v)
        assert item.Geometry.IsValid
        assert patch.at([u], [v])[0, 0] == approx((point.X, point.Y, point.Z))


def test_names_stay_text(tmp_path):
    hull = hk.Hull(barge().vertices, barge().faces, name=NAME)
    for suffix in (".step", ".igs"):
        assert save_surface(hull, tmp_path / f"a{suffix}").refitted
        assert hk.load_hull(tmp_path / f"a{suffix}").volume == approx(1674)
    assert "PRODUCT('\\X2\\00C5\\X0\\se\\X2\\0027\\X0\\s " in (tmp_path / "a.step").read_text()
    assert "HAse's" in (tmp_path / "a.igs").read_text()
    save_surface(barge(), tmp_path / "a.3dm")
    model = rhino3dm.File3dm.Read(str(tmp_path / "a.3dm"))
    assert {item.Attributes.Name for item in model.Objects} == {"box", NAME, "keel", "mast"}
    assert [layer.Visible for layer in model.Layers] == [True, True, True, False]


def test_what_is_doubtful_is_said(tmp_path):
    pair = hk.catamaran(hk.wigley(length=10, beam=1, draft=0.6, resolution=8), spacing=3)
    notes = " ".join(save_surface(pair, tmp_path / "a.step").warnings)
    assert "2 solids" in notes
    assert "raise its resolution" in notes


def test_nothing_is_written_over_an_input_or_in_another_format(tmp_path):
    save_surface(barge(), tmp_path / "a.step")
    with pytest.raises(hk.HullkitError, match="input file"):
        save_surface(hk.load_hull(tmp_path / "a.step"), tmp_path / "a.step")
    with pytest.raises(hk.HullkitError, match="surfaces are written as"):
        save_surface(barge(), saved(tmp_path, "a.stl", "mine"))
    assert (tmp_path / "a.stl").read_text() == "mine"
