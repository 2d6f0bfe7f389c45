import numpy as np
import pytest
from helpers import saved
from pytest import approx

import hullkit as hk
from hullkit.geometry.origin import origin_of

pytest.importorskip("OCP")

# The sides are plane, and the half-breadth falls from 2 m at the transom to nothing at x = 16.
WEDGE = "x (m),0,1,2\n0,2,2,2\n4,1.5,1.5,1.5\n8,1,1,1\n16,0,0,0\n"


def test_a_table_that_is_turned_takes_its_surface_and_stations_along(run, tmp_path):
    table = saved(tmp_path, "wedge.csv", WEDGE)
    status, answer, err = run("surface wedge.csv --bow -x --loft straight -o a.igs --json")
    assert (status, answer["summary"]["refitted"], answer["summary"]["volume_m3"]) == (0, False, approx(64))
    assert "wrote a.igs" in err
    again = hk.load_hull(tmp_path / "a.igs")
    assert again.centroid == approx((-16 / 3, 0, 1), abs=1e-6)
    longer = hk.scale(hk.load_hull(table, bow="-x", loft="straight"), factor=2)
    assert origin_of(longer).stations == approx((-32, -16, -8, 0))


def test_the_bulk_carrier_is_one_solid(example, tmp_path):
    result = hk.save_surface(example("bulk-carrier").hull, tmp_path / "a.step")
    assert (result.solids, result.refitted) == (1, False)
    assert result.faces < 100
    assert abs(result.volume_error) < 0.002


def test_a_mesh_off_the_centreline_is_refitted_and_says_how_well(run, tmp_path):
    drawn = hk.wigley(length=10, beam=2, draft=1, resolution=40)
    hk.save_hull(hk.Hull(drawn.vertices + np.array([0, 3, 0]), drawn.faces), tmp_path / "a.stl")
    status, answer, err = run("surface a.stl -o a.3dm --json")
    assert (status, answer["summary"]["refitted"]) == (0, True)
    assert 0 < answer["summary"]["rms_deviation_m"] < 0.002
    assert "deviate" in err
    again = hk.load_hull(tmp_path / "a.3dm")
    assert (again.volume, again.centroid[1]) == approx((drawn.volume, 3), rel=2e-3)
