import math
import re
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import hullkit as hk
from hullkit.sizing.lightship import Dimensions, lightship
from hullkit.sizing.proportions import Wishes, proportioned


@cache
def sized(**limits):
    return hk.size(deadweight=100e6, speed=15 * hk.KNOT, **limits)


def test_the_formulas_on_usics_ship():
    """E = 240 (38.71 + 12.9) + 0.85 240 8.1 + 250, and CB' = 0.84 + 0.16 (16.8 - 12.9)/38.7."""
    weights = lightship(Dimensions(240, 38.71, 12.9, 21, 0.84), mcr=18_760e3, rpm=97)
    assert weights.steel / 1000 == approx(0.031 * 14288.8**1.36 * 1.07806, rel=1e-5)
    assert weights.outfit / 1000 == approx(0.202 * 240 * 38.71)
    assert sum(weights) / 1000 == approx(18_500, rel=2e-3)


@pytest.mark.parametrize("limits", [{}, {"max_draft": 12}, {"max_length": 240, "max_beam": 42}], ids=str)
def test_the_weight_equation_closes_within_the_limits(limits):
    ship = sized(**limits)
    hull = hk.marad(lpp=ship.lpp, beam=ship.beam, draft=ship.draft, depth=ship.depth, cb=ship.cb)
    assert hk.hydrostatics(hull, draft=ship.draft).displacement == approx(100e6 + ship.lightship, rel=2e-4)
    found = {
        "max_length": ship.hull.bounds[1, 0] - ship.hull.bounds[0, 0],
        "max_beam": ship.beam,
        "max_draft": ship.draft,
    }
    for name, limit in limits.items():
        assert limit - 0.05 < found[name] <= limit


def test_a_parents_own_requirement_gives_the_parent(example):
    parent = example("bulk-carrier")
    deadweight = hk.hydrostatics(hk.marad(lpp=240, beam=38.71, draft=12.9, cb=0.84), draft=12.9).displacement - 16e6
    ship = hk.size(deadweight=deadweight, speed=parent.speed, parent=parent, cb=0.84, depth_over_draft=21 / 12.9)
    assert (ship.lpp, ship.beam, ship.draft, ship.lightship) == approx((240, 38.71, 12.9, 16e6), rel=1e-3)


@given(st.floats(1e4, 4e5), *[st.floats(0.75, 1.2)] * 3)
def test_proportions_hold_the_volume_within_the_limits(volume, longer, wider, deeper):
    free = proportioned(volume, 0.83, (None, None, None), Wishes(None, None, None))
    assert (free[0] / free[1], free[1] / free[2], free[3]) == approx((6.2, 3, 0.83))
    limits = (free[0] * longer, free[1] * wider, free[2] * deeper)
    found = proportioned(volume, 0.83, limits, Wishes(None, None, None))
    if math.prod(limits) * 0.875 < volume:
        assert found is None
    elif min(longer, wider, deeper) > 0.95:
        assert found is not None
    if found:
        assert math.prod(found) == approx(volume)
        assert all(size <= limit * (1 + 1e-7) for size, limit in zip(found, limits, strict=False))


def test_the_file_is_the_ship(run, tmp_path):
    status, out, _ = run("size --deadweight 100000 --speed 15 -o ore.toml --json")
    ship, vessel = out["summary"], hk.load_vessel(tmp_path / "ore.toml")
    assert (status, vessel.warnings) == (0, ())
    assert ship["displacement_t"] == approx(100000 + ship["lightship_t"])
    rest = hk.equilibrium(vessel.hull, condition=vessel.condition()).hydrostatics
    assert rest.displacement / 1000 == approx(ship["displacement_t"], abs=0.5)
    assert (rest.draft_aft, rest.draft_fwd) == approx((ship["draft_m"],) * 2, abs=0.01)
    power = vessel.power(vessel.speed)
    assert (power.mcr / 1000, power.engine) == (approx(ship["mcr_kW"], rel=1e-3), "main engine")
    assert (
        hk.equilibrium(vessel.hull, condition=vessel.condition("ballast")).hydrostatics.draft_aft
        > 1.1 * 0.6 * ship["draft_m"]
    )
    assert all(vessel.stability(condition).passed for condition in vessel.conditions)


def test_an_edited_file_is_not_written_over(tmp_path):
    path = tmp_path / "ship.toml"
    path.write_text("# mine")
    with pytest.raises(hk.HullkitError, match="exists already"):
        hk.save_sizing(sized(), path)
    assert path.read_text() == "# mine"


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ("--deadweight 100 --speed 12", "between 5000 t and 500000 t"),
        ("--deadweight nan --speed 12", "finite"),
        ("--deadweight 20000 --speed 20", "cannot sensibly do over"),
        ("--deadweight 100000 --speed 15 --max-beam 30 --max-draft 10", "t, held by the beam and the draft"),
        ("--deadweight 100000 --speed 15 --cb 0.7", "cb must lie between"),
        ("--deadweight 100000 --speed 15 --parent kvlcc2", "it has no lightship"),
        ("--deadweight 100000 --speed 15 --parent planing-boat", "the parent ship"),
    ],
)
def test_what_cannot_be_sized(run, options, error):
    status, _, err = run(f"size {options}")
    assert (status, error in err) == (2, True), err


def test_a_ship_that_is_too_deep_for_her_beam_says_so():
    assert any("GM would be about -" in text for text in sized(beam_over_draft=2.4, depth_over_draft=2).warnings)
    assert not any("GM" in text for text in sized().warnings)


def test_a_refusal_says_what_fits():
    limits = {"speed": 14 * hk.KNOT, "max_length": 229, "max_beam": 32.26, "max_draft": 14.45}
    with pytest.raises(hk.HullkitError, match="held by the length and the beam and the draft") as refusal:
        hk.size(deadweight=82e6, **limits)
    most = float(re.search(r"about (\d+) t", str(refusal.value))[1])
    assert hk.size(deadweight=1000 * most, **limits).draft == approx(14.45, abs=0.05)


def test_the_file_in_us_units(tmp_path):
    ship = sized(max_draft=12)
    hk.save_sizing(ship, tmp_path / "us.toml", unit_system="us")
    assert not re.search(r"_(m|t|kW|kg_m3) =", (tmp_path / "us.toml").read_text())
    vessel = hk.load_vessel(tmp_path / "us.toml")
    assert vessel.notes.startswith("Sized for 98420.7 LT at 15 kn, draft at most 39.37 ft.")
    assert vessel.condition().mass == approx(ship.displacement, rel=1e-5)
    assert vessel.propulsion.engines["main engine"] == approx(ship.mcr, rel=3e-3)
    assert vessel.hull.perpendiculars[1] == approx(ship.lpp, rel=1e-6)
