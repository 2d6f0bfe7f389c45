import pytest
from helpers import saved
from pytest import approx

import hullkit as hk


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
