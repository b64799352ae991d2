from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from reproduce.control import LMIError
from reproduce.navigation import Scheme
from reproduce.orbit import EARTH, hcw_matrices
from reproduce.papers.fang import composite_design, example, keep_formation, saturated_design
from reproduce.papers.fang.example import ERROR_DIRECTION, PERIOD, N
from reproduce.papers.fang.model import B, frame_matrix
from reproduce.papers.fang.response import clipped_response, linear_response, periodic_error

PAIR = example.CHIEF, example.DEPUTIES[0]
FAST = composite_design(N, 0.02).gains
WEAK = saturated_design(N, N)


@pytest.mark.parametrize("bandwidth", [0.002, 0.02, 2.0])
def test_the_poles_lie_between_one_and_three_bandwidths(bandwidth):
    poles = np.linalg.eigvals(frame_matrix(N) + B @ composite_design(N, bandwidth).gains.K)
    assert poles.real.max() < -bandwidth
    assert abs(poles).max() < 3 * bandwidth


@pytest.mark.parametrize("delivered", list(np.ndindex(2, 2, 2)))
def test_v_falls_whether_each_axis_delivers_all_of_its_thrust_or_half(delivered):
    loop = hcw_matrices(N)[0] + B @ np.diag(0.5 + 0.5 * np.array(delivered)) @ WEAK.gains.K
    root = np.linalg.cholesky(WEAK.lyapunov).T
    scaled = root @ loop @ np.linalg.inv(root)
    assert np.linalg.eigvalsh(scaled + scaled.T).max() < 0


def test_no_design_has_a_gain_below_one():
    with pytest.raises(LMIError):
        saturated_design(N, N, alpha=0.9)


def test_the_response_in_time_ends_on_the_sum_of_its_harmonics():
    j2, _ = example.disturbances(np.linspace(0, 2 * PERIOD, 2400, endpoint=False))
    stepped = linear_response(N, FAST, PERIOD / 1200, j2, ERROR_DIRECTION).error[1200:, :3]
    assert_allclose(stepped, periodic_error(N, FAST, j2[:1200])[:, :3], atol=1e-7)


def test_a_limit_that_is_never_reached_leaves_the_linear_response():
    j2, _ = example.disturbances(np.arange(0, 3000, 2.0))
    free = linear_response(N, WEAK.gains, 2.0, j2, ERROR_DIRECTION)
    clipped = clipped_response(N, WEAK.gains, 2.0, j2, ERROR_DIRECTION, limit=1.0)
    assert_allclose(clipped.error, free.error, atol=2e-4)


def test_the_sampled_law_on_the_truth_model_follows_equation_16():
    sphere = replace(EARTH, j2=0.0)
    flight = keep_formation(*PAIR, FAST, ERROR_DIRECTION, 200, sample_time=0.05, earth=sphere)
    linear = linear_response(N, FAST, 0.05, np.zeros((4001, 3)), ERROR_DIRECTION)
    assert_allclose(flight.error[:, 0, :3], linear.error[:, :3], atol=1e-3)


def test_the_observer_removes_the_offset_that_drag_leaves():
    flight = keep_formation(*PAIR, FAST, np.zeros(6), 1500, reference="j2", ballistics=(0, 20))
    offset = abs(flight.thrust[-1, 0, 1] / FAST.K[1, 1])
    assert abs(flight.error[-1, 0, 1]) < 0.03 * offset


def test_the_filter_is_told_of_the_thrust():
    flight = keep_formation(*PAIR, FAST, 10 * ERROR_DIRECTION, 600, scheme=Scheme())
    assert abs(flight.thrust).max() > 0.03
    assert abs(flight.navigation_error[..., :3]).max() < 0.02


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"reference": "mean"}, "reference"),
        ({"sample_time": 60}, "sample_time"),
        ({"limit": -1}, "limit"),
        ({"ballistics": (0.02,)}, "ballistics"),
        ({"error": [1, 0, 0]}, "error"),
        ({"gains": example.FLIPPED_GAINS}, "gains"),
    ],
)
def test_a_flight_that_cannot_be_made_is_refused(options, words):
    with pytest.raises(ValueError, match=words):
        keep_formation(*PAIR, **{"gains": FAST, "error": np.ones(6), "duration": 600} | options)
