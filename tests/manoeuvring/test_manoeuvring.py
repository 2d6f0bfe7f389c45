import math
from dataclasses import replace

import numpy as np
import published
import pytest
from pytest import approx

import hullkit as hk
from hullkit.manoeuvring import empirical
from hullkit.manoeuvring.mmg import accelerations


@pytest.fixture(scope="module")
def kvlcc2(example):
    return example("kvlcc2").trials()


def test_single_step(kvlcc2):
    found = accelerations(kvlcc2.model, 1.0, -0.15, 0.05, math.radians(20), 11.85)
    assert found == approx((-0.00945629, -0.00910623, 0.00281764), rel=1e-5)


def test_run_1(kvlcc2):
    figures = published.trial_figures(kvlcc2)
    assert kvlcc2.model.propeller_rate == approx(11.852, abs=1e-3)
    assert figures[:4] == approx(published.KVLCC2_RUN_1[:4], rel=0.005)
    assert figures[4:] == approx(published.KVLCC2_RUN_1[4:], abs=0.2)


def test_usics_inputs():
    figures, his = published.usic_figures(), list(published.USIC.values())
    assert figures[:2] == approx(his[:2], rel=0.15)
    assert figures[2:] == approx(his[2:], abs=2)


def test_empirical_values_for_kvlcc2():
    ship = empirical.Proportions(320, 58, 20.8, 0.81, 0, 11.2, 0.4)
    masses = {"m_x": 0.022, "m_y": 0.223, "j_z": 0.011}
    expected = {
        "yoshimura-masumoto": {
            "x_vv": -0.011,
            "x_vr": -0.023,
            "x_rr": -0.012,
            "x_vvvv": 0.119,
            "y_v": -0.410,
            "y_r": 0.095,
            "y_vvv": -1.501,
            "y_vrr": -0.383,
            "n_v": -0.130,
            "n_r": -0.053,
            "n_vvv": -0.101,
            "n_vvr": -0.532,
            "n_vrr": 0.019,
            "n_rrr": -0.019,
            "a_h": 0.529,
            "gamma_plus": 0.442,
            "epsilon": 1.168,
            "kappa": 0.471,
        },
        "kijima": {
            "y_v": -0.410,
            "y_r": 0.095,
            "y_vv": -0.670,
            "y_rr": 0.030,
            "y_vrr": -0.405,
            "y_vvr": -0.214,
            "n_vv": -0.001,
            "n_rr": -0.017,
            "n_vrr": 0.095,
            "n_vvr": -0.138,
        },
    }
    for name, values in expected.items():
        found, notes = empirical.estimate(ship, name, masses)
        assert {key: getattr(found, key) for key in values} == approx(values, abs=1e-3)
        assert ("CB" in notes[0]) == (name == "yoshimura-masumoto")
    bulk = empirical.Proportions(240, 38.71, 12.9, 0.84, 0, 0, 0.34)
    added = empirical.added_masses(bulk)
    assert (added["m_y"] / (2 * bulk.c), added["j_z"] / (2 * bulk.c)) == approx((0.7104, 0.04398), rel=1e-3)


def test_the_default_set_predicts_the_experiment_best(example):
    def error(name):
        return np.abs(
            published.trial_figures(example("kvlcc2").trials(derivatives=name)) / published.KVLCC2_EXPERIMENT - 1
        ).mean()

    assert min(empirical.SETS, key=error) == empirical.default_set(
        empirical.Proportions(320, 58, 20.8, 0.81, 0, 11.2, 0.4)
    )


def test_limits_follow_length_over_speed(kvlcc2):
    for seconds, first, second in ((5, 10, 25), (20, 15, 32.5), (40, 20, 40)):
        trials = hk.manoeuvring_trials(replace(kvlcc2.model, scale=(seconds * 1.179 / 7) ** 2))
        assert [row.required for row in trials.criteria] == approx([31.5, 35, 17.5, first, second, 25, 105])
    assert [row.passed for row in trials.criteria] == [True] * 6 + [None]


def test_a_ship_that_does_not_turn(kvlcc2):
    stiff = replace(kvlcc2.model.coefficients, n_r=-0.2)
    trials = hk.manoeuvring_trials(replace(kvlcc2.model, coefficients=stiff, rudder=hk.Rudder(span=0.3, chord=1e-5)))
    assert trials.turns[0].advance is None
    assert [row.passed for row in trials.criteria] == [False] * 6 + [None]
    assert "does not answer" in trials.criteria[0].note


def test_course_stability_changes_sign_as_the_linear_criterion_does(kvlcc2):
    bare = replace(kvlcc2.model, rudder=hk.Rudder(span=0.3, chord=1e-9))
    mass = 3.27 / (49 * 0.46 / 2)
    neutral = mass * 0.25 / 7 - 0.137 * (0.083 - mass - 0.022) / -0.315
    signs = [
        np.sign(replace(bare, coefficients=replace(bare.coefficients, n_r=neutral * f)).course_stability_index)
        for f in (1.01, 0.99)
    ]
    assert signs == [-1, 1]


def test_bulk_carrier_takes_its_inputs_from_the_chain(example):
    ship = replace(example("bulk-carrier"), resistance_method="holtrop")
    for name in ("loaded", "ballast"):
        trials, load = ship.trials(name), ship.condition(name)
        assert (trials.model.volume, trials.model.x_g) == approx((load.mass / 1025, load.cog[0] - 120), abs=0.01)
        assert 60 * trials.model.propeller_rate == approx(ship.power(ship.speed, name).rpm[0])
        assert 2.5 < trials.turns[0].tactical_diameter / 240 < 6
    flapped = replace(ship, steering=replace(ship.steering, rudder=replace(ship.steering.rudder, lift_factor=1.68)))
    assert flapped.trials().turns[0].advance < 0.9 * ship.trials().turns[0].advance
