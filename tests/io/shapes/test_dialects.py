"""One U-shaped pontoon, 30 by 12 by 3 m with concave faces, as many programs write it."""

import json
import struct

import numpy as np
import pytest
from helpers import lopsided, saved, small_wigley
from pytest import approx

import hullkit as hk
from hullkit.io.shapes.reading import is_shape

PLAN = [(0, -6), (30, -6), (30, 6), (0, 6), (0, 3), (20, 3), (20, -3), (0, -3)]
POINTS = [(x, y, z) for z in (0, 3) for x, y in PLAN]
FACES = [list(range(7, -1, -1)), list(range(8, 16)), *([i, (i + 1) % 8, (i + 1) % 8 + 8, i + 8] for i in range(8))]
SIZE = approx((720, 852))
BOX = [(x, y, z) for x in (0, 20) for y in (0, 3) for z in (-2, 0)]
HALF_BOX = [(0, 2, 6, 4), (2, 3, 7, 6), (0, 1, 3, 2), (4, 6, 7, 5)]


def size(path, **options):
    hull = hk.load_hull(path, **options)
    return hull.volume, hull.area


def joined(values, form="{}", between=" "):
    return between.join(form.format(value) for value in values)


@pytest.mark.parametrize(
    ("vertex", "corner", "first", "between"),
    [("v {}", "{}", 1, " "), ("v\t{} 0.5 0.5 0.5", "{}/1/1", -16, "\t"), ("  v {} # a", "{}//2", 1, " \\\n ")],
)
def test_obj(tmp_path, vertex, corner, first, between):
    lines = [vertex.format(joined(point)) for point in POINTS]
    lines += ["g a", "usemtl b", *("f " + joined(np.add(face, first), corner, between) for face in FACES), "v 9 9 9"]
    assert size(saved(tmp_path, "a.obj", "\n".join(lines))) == SIZE


def test_obj_names_what_it_leaves_out(tmp_path):
    text = "".join(f"v {joined(p)}\n" for p in POINTS) + "".join(f"f {joined(np.add(f, 1))}\n" for f in FACES)
    hull = hk.load_hull(saved(tmp_path, "a.obj", f"# File units = feet\n{text}l 1 2\nsurf 0 1 0 1 1 2 3 4\n"))
    assert (hull.volume, "1 NURBS surface" in hull.warnings[0]) == (approx(720 * 0.3048**3), True)
    assert "passed over what is no surface: 1 line" in hull.reading
    with pytest.raises(hk.HullkitError, match="face 11 names a vertex that does not exist"):
        hk.load_hull(saved(tmp_path, "a.obj", text + "f 0 1 2"))


@pytest.mark.parametrize("order", ["", "<", ">"])
def test_ply(tmp_path, order):
    kind = {"": "ascii", "<": "binary_little_endian", ">": "binary_big_endian"}[order]
    head = f"ply\nformat {kind} 1.0\nelement vertex 16\n" + joined("xyzq", "property float {}\n", "")
    head += "element face 10\nproperty list uchar int vertex_indices\nproperty uchar red\nend_header\n"
    rows = [("4f", (*point, 1)) for point in POINTS] + [(f"B{len(f)}iB", (len(f), *f, 9)) for f in FACES]
    body = [struct.pack(order + form, *row) if order else (joined(row) + "\n").encode() for form, row in rows]
    (tmp_path / "a.ply").write_bytes(head.encode() + b"".join(body))
    assert size(tmp_path / "a.ply") == SIZE


def test_vtk_and_stl_with_polygons(tmp_path):
    import pyvista

    pyvista.PolyData.from_irregular_faces(np.array(POINTS, float), FACES).save(tmp_path / "a.vtp")
    loops = [joined((joined(POINTS[i]) for i in face), "vertex {}\n", "") for face in FACES]
    text = joined(loops, "solid vertex 1 2 3\nfacet normal 0 0 0\nouter loop\n{}endloop\nendfacet\nEND SOLID\n", "")
    assert size(tmp_path / "a.vtp") == size(saved(tmp_path, "a.stl", text)) == SIZE


def test_an_stl_that_holds_more_than_it_declares(tmp_path):
    hk.save_hull(lopsided(), tmp_path / "a.stl")
    data = (tmp_path / "a.stl").read_bytes()
    (tmp_path / "a.stl").write_bytes(b"UNITS=cm".ljust(80) + struct.pack("<I", 9) + data[84:])
    hull = hk.load_hull(tmp_path / "a.stl")
    assert (hull.volume, "declares 9" in hull.warnings[0]) == (approx(lopsided().volume / 1e6), True)


@pytest.mark.parametrize(("gravity", "unit"), [(9.82, 1), (32.2, 0.3048), (386.1, 0.0254), (9810, 0.001), (1, 1)])
@pytest.mark.parametrize("form", ["{} {} {} {} {n}", "{}\n{}\n{}\n{} {n} ! panel", "{} {n}\n{} {n}\n{} {n}\n{} {n}"])
def test_gdf(tmp_path, gravity, unit, form):
    panels = [form.format(*(joined(BOX[i]) for i in face), n=n) for n, face in enumerate(HALF_BOX, 1)]
    hull = hk.load_hull(saved(tmp_path, "a.gdf", f"\n1 {gravity}\n0 1\n4\n" + "\n".join(panels)))
    assert hull.volume == approx(240 * unit**3)
    assert any("GRAV" in text for text in hull.warnings) == (gravity == 1)
    with pytest.raises(hk.HullkitError, match="declares 3 panels"):
        hk.load_hull(saved(tmp_path, "a.gdf", "\n1 9.81\n0 1\n3\n" + "\n".join(panels)))


@pytest.mark.parametrize("start", range(4))
def test_a_warped_panel_is_bilinear_from_any_corner(tmp_path, start):
    corners = np.array(BOX, float)
    corners[6, 2] = -1
    panels = [joined(corners[np.roll(face, start)].ravel()) for face in HALF_BOX]
    assert size(saved(tmp_path, "a.gdf", "t\n1 9.81\n0 1\n4\n" + "\n".join(panels)))[0] == approx(210)


@pytest.mark.parametrize("name", ["a.mar", "a.dat"])
def test_nemoh(tmp_path, name):
    nodes = "".join(f"  {i}  {joined(point, '{:.6E}')}\n" for i, point in enumerate(BOX, 1))
    panels = "".join(joined(np.add(face, 1)) + "\n" for face in [*HALF_BOX[1:], (0, 2, 6, 6), (0, 6, 4, 0)])
    path = saved(tmp_path, name, f" 2   1\n{nodes}0 0. 0. 0.\n{panels}0 0 0 0\n")
    assert is_shape(path) and not is_shape(saved(tmp_path, "b.dat", "2 1\n0 0 0\n1 2 3\n"))
    hull = hk.load_hull(path)
    assert (hull.volume, "its flags declare symmetry about y = 0" in hull.reading) == (approx(240), True)


@pytest.mark.parametrize("entity", ["render_mesh", "render_polyface", "render_3dfaces"])
@pytest.mark.parametrize("form", ["asc", "bin"])
def test_dxf(tmp_path, entity, form):
    import ezdxf
    from ezdxf.render import forms

    drawing = ezdxf.new(units=ezdxf.units.MM)
    drawing.layers.add("old").off()
    block, space = drawing.blocks.new("hull"), drawing.modelspace()
    getattr(forms.cube().scale(10_000, 1000, 2000).translate(0, 3000, 0), entity)(block)
    getattr(forms.cube().scale(9000, 9000, 9000), entity)(block, dxfattribs={"layer": "old"})
    for side in (1, -1):
        space.add_blockref("hull", (500, 0, 1000), dxfattribs={"yscale": side})
    space.add_line((0, 0), (1, 1))
    drawing.saveas(tmp_path / "a.dxf", fmt=form)
    if form == "asc":
        saved(tmp_path, "a.dxf", (tmp_path / "a.dxf").read_text().replace("\n", " \r"), "utf-16")
    hull = hk.load_hull(tmp_path / "a.dxf")
    assert (hull.volume, *hull.centroid, hull.warnings) == (approx(40), approx(0.5), approx(0), approx(1), ())
    assert all(word in " ".join(hull.reading) for word in ("in mm", "1 LINE", "'old'"))


def test_dxf_without_meshes(tmp_path):
    import ezdxf

    drawing = ezdxf.new()
    drawing.modelspace().add_line((0, 0), (1, 1))
    drawing.saveas(tmp_path / "a.dxf")
    with pytest.raises(hk.HullkitError, match="1 LINE; a lines plan is no hull"):
        hk.load_hull(tmp_path / "a.dxf")
    drawing.modelspace().add_3dsolid().sat = ["700 0 1 0"]
    drawing.dxfversion = "AC1018"
    drawing.saveas(tmp_path / "a.dxf")
    with pytest.raises(hk.HullkitError, match=r"1 3DSOLID.*export STEP"):
        hk.load_hull(tmp_path / "a.dxf")


@pytest.mark.parametrize("name", ["a.glb", "a.gltf"])
def test_gltf_is_written_with_y_up(tmp_path, name):
    import trimesh

    hull = lopsided()
    hk.save_hull(hull, tmp_path / name)
    x, y, z = hull.centroid
    assert trimesh.load_mesh(tmp_path / name).center_mass == approx((x, z, -y), abs=1e-6)
    back = hk.load_hull(tmp_path / name)
    assert (back.centroid, back.repairs, back.warnings) == (approx(hull.centroid, abs=1e-6), (), ())


def test_gltf_scenes(tmp_path):
    import trimesh

    files = trimesh.exchange.gltf.export_gltf(trimesh.Scene(trimesh.creation.box()))
    tree = json.loads(files.pop("model.gltf"))
    turn = {"rotation": [0, 0.5**0.5, 0, 0.5**0.5], "scale": [1, 2, 10], "translation": [0, 0, 3], "mesh": 0}
    mirror = {"matrix": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1], "children": [3]}
    tree["nodes"], tree["scenes"] = (
        [{"translation": [5, 1, 0], "children": [1, 2]}, turn, mirror, turn],
        [{"nodes": [0]}],
    )
    tree["meshes"].append(tree["meshes"][0] | {"name": "spare"})
    path = saved(tmp_path, "a.gltf", json.dumps(tree))
    with pytest.raises(hk.HullkitError, match=r"its buffer '.*\.bin': there is no such file"):
        hk.load_hull(path)
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    hull = hk.load_hull(path)
    assert (hull.volume, *hull.bounds.ravel()) == approx((40, 0, -3.5, 0, 10, 3.5, 2))
    assert "'spare'" in " ".join(hull.reading)
    with pytest.raises(hk.HullkitError, match="without compression"):
        hk.load_hull(
            saved(tmp_path, "b.gltf", json.dumps(tree | {"extensionsRequired": ["KHR_draco_mesh_compression"]}))
        )


@pytest.mark.parametrize("draft", [None, 4.1])
def test_the_wetted_panels_as_gdf(tmp_path, draft):
    hull = small_wigley()
    hk.save_hull(hull, tmp_path / "a.gdf", draft=draft)
    right, back = hk.hydrostatics(hull, draft=draft or 6.25), hk.load_hull(tmp_path / "a.gdf")
    state = hk.hydrostatics(back, draft=0)
    assert (state.volume, state.wetted_area, state.bmt) == approx((right.volume, right.wetted_area, right.bmt))
    assert (back.bounds[1, 2], len(back.repairs)) == (0, 1)  # the lid alone: no panel faced inwards
    for name, level, cause in (("a.gdf", -1, "clear of the water"), ("a.stl", 3, "only for the wetted panels")):
        with pytest.raises(hk.HullkitError, match=cause):
            hk.save_hull(hull, tmp_path / name, draft=level)


def test_rhino_layers_under_a_hidden_one(tmp_path):
    rhino3dm = pytest.importorskip("rhino3dm")
    model, hull = rhino3dm.File3dm(), lopsided()
    model.Settings.ModelUnitSystem = rhino3dm.UnitSystem.Meters
    for index, name in enumerate(("hull", "old", "older")):
        layer, mesh, attributes = rhino3dm.Layer(), rhino3dm.Mesh(), rhino3dm.ObjectAttributes()
        layer.Name, layer.Visible, attributes.LayerIndex = name, name != "old", index
        if name == "older":
            layer.ParentLayerId = model.Layers[1].Id
        model.Layers.Add(layer)
        for vertex in hull.vertices * (1 + index):
            mesh.Vertices.Add(*vertex)
        for face in hull.faces.tolist():
            mesh.Faces.AddFace(*face)
        model.Objects.AddMesh(mesh, attributes)
    model.Write(str(tmp_path / "a.3dm"))
    back = hk.load_hull(tmp_path / "a.3dm")
    assert (back.volume, "left out what is hidden: 'layer old'" in back.reading) == (approx(hull.volume), True)


def test_a_coarse_cad_mesh_is_measured_against_its_surface(tmp_path, monkeypatch):
    pytest.importorskip("OCP")
    from OCP.BRepPrimAPI import BRepPrimAPI_MakeSphere
    from OCP.IGESControl import IGESControl_Writer

    from hullkit.io.shapes import opencascade

    writer = IGESControl_Writer("M", 0)
    writer.AddShape(BRepPrimAPI_MakeSphere(1000).Shape())
    writer.Write(str(tmp_path / "a.igs"))
    monkeypatch.setattr(opencascade, "_DEFLECTION", 0.01)
    hull = hk.load_hull(tmp_path / "a.igs")
    said = float(hull.warnings[0].partition("by about ")[2].partition("%")[0])
    assert said == approx(100 * (4 / 3 * np.pi / hull.volume - 1), rel=0.2)


@pytest.mark.parametrize(
    ("name", "export"), [("a.fbm", "IGES"), ("a.MSD", "IGES"), ("a.skp", "STL"), ("a.f3d", "STEP")]
)
def test_closed_formats_name_the_export(tmp_path, name, export):
    with pytest.raises(hk.HullkitError, match=f"export .*{export}"):
        hk.load_hull(saved(tmp_path, name, "anything"))


def test_cad_solids_that_touch_and_surfaces_that_are_blanked(tmp_path):
    pytest.importorskip("OCP")
    from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox
    from OCP.gp import gp_Pnt
    from OCP.IGESControl import IGESControl_Writer
    from OCP.STEPControl import STEPControl_AsIs, STEPControl_Writer

    step, iges = STEPControl_Writer(), IGESControl_Writer("MM", 1)
    for corner, extent in (((0, -2000, 0), (10_000, 4000, 3000)), ((0, -2000, 3000), (4000, 4000, 2000))):
        solid = BRepPrimAPI_MakeBox(gp_Pnt(*corner), *extent).Shape()
        step.Transfer(solid, STEPControl_AsIs)
        iges.AddShape(solid)
    step.Write(str(tmp_path / "a.step"))
    iges.Write(str(tmp_path / "a.igs"))
    assert size(tmp_path / "a.step") == size(tmp_path / "a.igs") == approx((152, 196))
    lines = (tmp_path / "a.igs").read_text().split("\n")
    last = [i for i, line in enumerate(lines) if line.startswith("     186") and line[72] == "D"][-2]
    lines[last] = lines[last][:64] + "01" + lines[last][66:]
    hull = hk.load_hull(saved(tmp_path, "a.igs", "\n".join(lines)))
    assert (hull.volume, "left out 1 hidden surface" in hull.reading) == (approx(120), True)


def test_panel_size(tmp_path):
    def panels(hull, **options):
        hk.save_hull(hull, tmp_path / "a.gdf", draft=5, **options)
        corners = np.loadtxt(tmp_path / "a.gdf", skiprows=4).reshape(-1, 4, 3)
        volume = hk.hydrostatics(hk.load_hull(tmp_path / "a.gdf"), draft=0).volume
        assert volume == approx(hk.hydrostatics(hull, draft=5).volume, rel=0.02)
        return len(corners), np.linalg.norm(np.diff(corners, axis=1), axis=2).max()

    assert panels(hk.box(length=90, beam=10, depth=8))[1] < 2 * 3
    fine = small_wigley(100)
    count, longest = panels(fine, panel_size=4)
    assert (count < panels(fine)[0] / 3, longest < 2 * 4) == (True, True)
