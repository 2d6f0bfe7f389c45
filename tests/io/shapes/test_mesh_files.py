import gzip
import importlib.util

import numpy as np
import pytest
import trimesh
from helpers import lopsided, saved, small_wigley
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import hullkit as hk
from hullkit.io import limits
from hullkit.io.shapes import reading

HULL = lopsided()


def written(folder, name, hull=HULL, **options):
    trimesh.Trimesh(hull.vertices, hull.faces, process=False).export(folder / name, **options)
    return folder / name


@pytest.mark.parametrize("name", ["a.stl", "a.obj", "a.ply", "A.STL"])
@pytest.mark.parametrize("packed", [False, True])
def test_round_trip(tmp_path, name, packed):
    path = tmp_path / name
    hk.save_hull(HULL, path)
    if packed:
        (path := tmp_path / f"{name}.gz").write_bytes(gzip.compress((tmp_path / name).read_bytes()))
    hull = hk.load_hull(path)
    assert (hull.volume, *hull.centroid) == approx((HULL.volume, *HULL.centroid), rel=1e-6)
    assert (hull.repairs, hull.warnings) == ((), ())


def test_stl_dialects(tmp_path):
    text = written(tmp_path, "a.stl", file_type="stl_ascii").read_text()
    binary = b"solid " + written(tmp_path, "b.stl").read_bytes()[6:]
    for data in (text.upper().encode(), text.replace("\n", "\r\n").encode("utf-16"), binary, binary + b"\0\0"):
        (tmp_path / "c.stl").write_bytes(data)
        assert hk.load_hull(tmp_path / "c.stl").volume == approx(HULL.volume, rel=1e-6)
    for data in (text[: len(text) // 2].rpartition("facet normal")[0].encode(), binary[:-500]):
        (tmp_path / "c.stl").write_bytes(data)
        with pytest.raises(hk.HullkitError, match=r"c\.stl: it is cut short"):
            hk.load_hull(tmp_path / "c.stl")


@pytest.mark.parametrize("name", ["a.vtk", "a.vtp"])
def test_vtk(tmp_path, name):
    import pyvista

    pyvista.PolyData.from_regular_faces(HULL.vertices.copy(), HULL.faces.copy()).save(tmp_path / name)
    assert hk.load_hull(tmp_path / name).volume == approx(HULL.volume)


@pytest.mark.parametrize("per_line", [1, 3, 12, 7])
def test_gdf_quarter_in_any_layout(tmp_path, per_line):
    panels = [
        0,
        0,
        -2,
        0,
        3,
        -2,
        10,
        3,
        -2,
        10,
        0,
        -2,
        0,
        3,
        -2,
        0,
        3,
        0,
        10,
        3,
        0,
        10,
        3,
        -2,
        10,
        0,
        -2,
        10,
        3,
        -2,
        10,
        3,
        0,
        10,
        0,
        0,
    ]
    body = "\n".join(
        " ".join(f"{v:.3E}".replace("E", "D") for v in panels[i : i + per_line]) for i in range(0, 36, per_line)
    )
    hull = hk.load_hull(saved(tmp_path, "a.gdf", f"3 panels\n1.0 9.81 ULEN GRAV\n1, 1 ISX ISY\n3 NPAN\n{body}\n"))
    state = hk.hydrostatics(hull, draft=0)
    assert (state.volume, state.waterplane_area, state.wetted_area) == approx((240, 120, 224))
    assert "lid" in hk.gz_curve(hull, mass=200e3, cog=(0, 0, -1)).warnings[0]


@pytest.mark.parametrize(("suffix", "unit"), [("step", "MM"), ("step", "INCH"), ("igs", "M"), ("igs", "FT")])
def test_cad_files_use_their_declared_units(tmp_path, suffix, unit, capfd):
    pytest.importorskip("OCP")
    from OCP.BRepPrimAPI import BRepPrimAPI_MakeCylinder
    from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt
    from OCP.IGESControl import IGESControl_Writer
    from OCP.Interface import Interface_Static
    from OCP.STEPControl import STEPControl_AsIs, STEPControl_Writer

    shape, path = (
        BRepPrimAPI_MakeCylinder(gp_Ax2(gp_Pnt(0, 0, 0), gp_Dir(1, 0, 0)), 500, 6000).Shape(),
        tmp_path / f"a.{suffix}",
    )
    if suffix == "step":
        writer = STEPControl_Writer()
        Interface_Static.SetCVal_s("write.step.unit", unit)
        writer.Transfer(shape, STEPControl_AsIs)
    else:
        writer = IGESControl_Writer(unit, 0)
        writer.AddShape(shape)
    writer.Write(str(path))
    capfd.readouterr()
    assert hk.load_hull(path).volume == approx(np.pi * 1.5, rel=1e-3)
    assert capfd.readouterr().out == ""
    size = {"MM": 0.001, "INCH": 0.0254, "M": 1, "FT": 0.3048}[unit]
    assert hk.load_hull(path, units="cm").volume == approx(np.pi * 1.5 * (0.01 / size) ** 3, rel=1e-3)


def test_rhino_meshes(tmp_path):
    rhino3dm = pytest.importorskip("rhino3dm")
    model, mesh = rhino3dm.File3dm(), rhino3dm.Mesh()
    model.Settings.ModelUnitSystem = rhino3dm.UnitSystem.Millimeters
    for vertex in HULL.vertices * 1000:
        mesh.Vertices.Add(*vertex)
    for face in HULL.faces.tolist():
        mesh.Faces.AddFace(*face)
    model.Objects.AddMesh(mesh)
    model.Objects.AddPoint(0, 0, 0)
    model.Write(str(tmp_path / "a.3dm"))
    assert hk.load_hull(tmp_path / "a.3dm").volume == approx(HULL.volume, rel=1e-6)


@pytest.mark.parametrize("name", ["a.step", "a.3dm"])
def test_without_the_cad_extra(tmp_path, monkeypatch, name):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(hk.HullkitError, match=r'pip install "\.\[cad\]"'):
        hk.load_hull(saved(tmp_path, name, "anything"))


def test_units_and_axes(tmp_path):
    hull = hk.hard_chine(length=12, chine_beam=3, depth=2, deadrise=18, resolution=16)

    def stored(matrix):
        return written(tmp_path, "a.stl", hk.Hull(hull.vertices @ np.array(matrix), hull.faces))

    cases = [
        (1000 * np.eye(3), {"units": "mm"}, "--units"),
        ([[-1, 0, 0], [0, -1, 0], [0, 0, 1]], {"bow": "-x"}, "--bow -x"),
        ([[1, 0, 0], [0, 0, -1], [0, 1, 0]], {"up": "y"}, "--up +y"),
        ([[0, 1, 0], [-1, 0, 0], [0, 0, 1]], {"bow": "+y"}, "--bow +y"),
        ([[1, 0, 0], [0, -1, 0], [0, 0, -1]], {"up": "-z"}, "--up -z"),
    ]
    for matrix, options, hint in cases:
        assert hint in hk.load_hull(stored(matrix)).warnings[0]
        right = hk.load_hull(stored(matrix), **options)
        assert (right.centroid, right.warnings) == (approx(hull.centroid, abs=1e-5), ())


def test_limits(tmp_path, monkeypatch):
    assert limits.TRIANGLES > 2_000_000
    path = written(tmp_path, "a.stl", small_wigley())
    (tmp_path / "bomb.stl.gz").write_bytes(gzip.compress(bytes(10**7)))
    monkeypatch.setattr(reading, "MESH_BYTES", 10**6)
    with pytest.raises(hk.HullkitError, match="unpacked file than the limit"):
        hk.load_hull(tmp_path / "bomb.stl.gz")
    monkeypatch.setattr(reading, "TRIANGLES", 100)
    with pytest.raises(hk.HullkitError, match="triangles than the limit"):
        hk.load_hull(path)


@pytest.mark.parametrize(
    "suffix", ["stl", "obj", "ply", "gdf", "vtk", "gf", "xlsx", "csv", "stl.gz", "dwg", "dxf", "glb", "mar"]
)
@given(data=st.binary(max_size=300))
def test_rubbish_is_refused_by_name(tmp_path_factory, suffix, data):
    path = tmp_path_factory.getbasetemp() / f"rubbish.{suffix}"
    path.write_bytes(data)
    with pytest.raises(hk.HullkitError, match="rubbish"):
        hk.load_hull(path)


@pytest.mark.parametrize("name", ["a.stl", "a.obj", "a.ply", "a.glb"])
@given(st.lists(st.tuples(st.floats(0, 0.999), st.integers(0, 255)), min_size=1, max_size=4))
def test_damaged_bytes_give_a_hull_or_a_message(tmp_path_factory, name, changes):
    path = written(tmp_path_factory.getbasetemp(), name, small_wigley(4))
    data = bytearray(path.read_bytes())
    for where, byte in changes:
        data[int(where * len(data))] = byte
    path.write_bytes(data)
    try:
        assert hk.load_hull(path).volume > 0
    except hk.HullkitError as error:
        assert name in str(error)
