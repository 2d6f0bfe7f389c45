import numpy as np
import pytest
import trimesh
from helpers import watertight
from hypothesis import given
from hypothesis import strategies as st
from published import workboat_gz_errors
from pytest import approx

import hullkit as hk


def test_catamaran_parts_count_once():
    hull = hk.catamaran(hk.box(length=10, beam=2, depth=3), spacing=6, bridge_height=2, bridge_span=(1, 9))
    assert hull.volume == approx(2 * 60 + 8 * 4 * 1, rel=1e-12)
    assert hull.area == approx(2 * 112 + 2 * 32 + 2 * 4 - 2 * 8, rel=1e-12)
    with pytest.raises(hk.HullkitError, match="touch"):
        hk.catamaran(hk.box(length=10, beam=2, depth=3), spacing=2)


@given(st.sampled_from(["round", "chine"]), st.floats(0.1, 0.9), st.floats(0.1, 1.2), st.floats(0, 1), st.floats(0, 5))
def test_parametric_catamaran_is_one_body(bilge, entrance, rocker, forefoot, skeg):
    sizes = {"length": 13, "beam": 2.4, "depth": 2.8, "resolution": 16}
    one = hk.demihull(
        **sizes, bilge=bilge, entrance=entrance, rocker=rocker, forefoot=forefoot, skeg_length=round(skeg)
    )
    mesh = hk.catamaran(one, spacing=5, bridge_height=2.3)
    assert watertight(mesh)
    assert trimesh.Trimesh(mesh.vertices, mesh.faces, process=False).body_count == 1
    assert hk.hydrostatics(mesh, draft=1.5).volume == approx(2 * hk.hydrostatics(one, draft=1.5).volume, rel=1e-9)


@pytest.mark.parametrize("condition", ["light", "loaded"])
def test_steel_workboat_predicts_its_gz_curves(example, condition):
    assert np.abs(workboat_gz_errors(example("workboat"), "steel", condition)).max() < 0.07
