import numpy as np
import pytest
from pytest import approx

from hullkit.geometry.booleans import cuboid
from hullkit.geometry.sections import Stations


@pytest.mark.parametrize("shift", [0, 1e-8, 3e-7, 0.013])
def test_a_cut_across_a_faces_diagonal_counts_that_side_once(shift):
    x = np.arange(1.0, 100.0) - shift
    box = cuboid(np.array([0.0, -10, 0]), np.array([100.0, 10, 20]))
    cuts = Stations.of(box.triangles, x)
    joints = np.unique(np.r_[cuts.start[:, 1], cuts.end[:, 1]])
    assert cuts.breadths(joints[(joints > 0.01) & (joints < 19.99)]) == approx(20)
