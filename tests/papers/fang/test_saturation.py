from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from reproduce.orbit import EARTH
from reproduce.papers.fang import CompositeLaw, example
from reproduce.papers.fang.model import holding_thrust
from reproduce.papers.fang.response import clipped_response
from reproduce.papers.fang.saturation import saturate

ESTIMATE = np.array([0.0, 0.0, 1.0])
THRUSTS = {
    "clip": [3, -3.5, -1],
    "direction": [2.1, -2.8, -1],
    "signs": [3.5, -3.5, -1],
    "printed": [3.5, -3.5, 0],
}


@pytest.mark.parametrize("rule", THRUSTS)
def test_each_rule_limits_a_large_request_and_leaves_a_small_one(rule):
    requests = np.array([[3.0, -4, 0], [1, 2, 0], [0, 0, 0]])
    expected = [THRUSTS[rule], [1, 2, -1], [0, 0, -1]]
    assert_allclose(saturate(requests, ESTIMATE, 3.5, rule), expected)


def test_an_unknown_rule_is_refused():
    with pytest.raises(ValueError, match="rule"):
        saturate(ESTIMATE, ESTIMATE, 1.0, "norm")
    with pytest.raises(ValueError, match="rule"):
        CompositeLaw(example.N, example.FLIPPED_GAINS, 1.0, rule="norm")


def test_a_switch_cannot_limit_the_whole_thrust():
    gains, still = example.FLIPPED_GAINS, np.zeros((2, 3))
    with pytest.raises(ValueError, match="feedback_only"):
        clipped_response(example.N, gains, 1.0, still, np.zeros(6), 1e-6, rule="signs")


def test_a_kepler_reference_needs_no_thrust_about_a_sphere():
    sphere = replace(EARTH, j2=0.0)
    thrust = holding_thrust(example.CHIEF, example.DEPUTIES[0], [0, 1000, 4000], sphere)
    assert_allclose(thrust, 0, atol=1e-8)
