import numpy as np
import pytest

from reproduce.papers.wang import Law, Uncertainty, approach, attempt, crosscheck, rendezvous
from reproduce.papers.wang.example import BOUND, LIMITS, START, N
from reproduce.papers.wang.piecewise import piecewise_law


@pytest.mark.parametrize(
    ("state", "n", "limits"),
    [
        (START, N, LIMITS),
        ([-200, 3000, 50, 0.5, -1, 0], 1.13e-3, [0.02, 0.05, 0.01]),
        ([0, -40, 0, 0, 0, 0], 1.13e-3, 0.001),
    ],
)
def test_the_arrival_agrees_with_lsoda(state, n, limits):
    flight = rendezvous(state, n, limits)
    again = crosscheck.fly(Law(n, limits), state, np.linspace(0, 1.01 * flight.arrival_time, 4000))
    assert flight.arrival_time == pytest.approx(again.time_to(1.0), rel=1e-5)


@pytest.mark.parametrize("distance", [3.75, 4.25, 4.75])
def test_no_step_passes_over_a_thruster_leaving_its_limit(distance):
    law, state = Law(N, LIMITS), np.array(START) * np.repeat([distance, 1], 3)
    times = np.linspace(0, 100, 101)
    again = crosscheck.fly(law, state, times, rtol=1e-10)
    gap = approach(law, state, 1000).at(times) - again.states
    assert np.abs(gap[:, :3]).max() < 1e-6 * state.max()


def test_a_far_start_follows_the_square_root_law():
    state = np.array(START) * np.repeat([100, 10], 3)
    estimate = 4 * 3**0.25 * np.linalg.norm(state[:3] / LIMITS) ** 0.5
    assert rendezvous(state, N, LIMITS).arrival_time == pytest.approx(estimate, rel=0.02)


def test_a_deputy_that_is_there_already_arrives_at_once():
    assert rendezvous(np.zeros(6), N, LIMITS).arrival_time == 0


def test_a_start_too_far_out_raises():
    with pytest.raises(RuntimeError, match="too far out"):
        rendezvous(np.array(START) * np.repeat([1e5, 300], 3), N, LIMITS)


def test_without_the_high_gain_the_error_keeps_the_deputy_from_arriving():
    law = Law(N, LIMITS, eta0=0)
    assert approach(law, START, 700).arrived
    pushed = approach(law, START, 700, Uncertainty(BOUND))
    assert not pushed.arrived
    assert pushed.final_range == pytest.approx(0.5 * np.linalg.norm(LIMITS) * 700**2, rel=0.05)


def test_an_attempt_that_spends_its_budget_gives_no_flight():
    assert attempt(crosscheck.fly_plainly, N, LIMITS, START, [0, 700], budget=10) is None
    assert attempt(approach, Law(N, LIMITS), START, duration=700).arrived


def test_an_attempt_still_refuses_a_bad_argument():
    with pytest.raises(ValueError, match="duration"):
        attempt(approach, Law(N, LIMITS), START, -1)


def test_an_orbit_inside_the_earth_is_refused():
    with pytest.raises(ValueError, match="inside the Earth"):
        rendezvous(START, 0.06, LIMITS)


def test_a_deputy_inside_the_earth_is_refused():
    with pytest.raises(ValueError, match="the deputy is inside the Earth"):
        approach(Law(1.13e-3, 0.1), [-5e5, 0, 0, 0, 0, 0], duration=1.0)


def test_each_piecewise_regulator_just_reaches_its_limits_on_its_ellipsoid():
    law = piecewise_law(N, LIMITS, START, 0.3, 5)
    for shape, K in zip(law.shapes, law.gains, strict=True):
        np.testing.assert_allclose(np.sqrt(np.diag(K @ np.linalg.solve(shape, K.T))), LIMITS, 1e-5)
    assert law.shapes[0] @ START @ START == pytest.approx(1)


def test_a_heavy_velocity_weight_sets_the_slow_pole_of_a_free_mass():
    law = piecewise_law(1e-6, LIMITS, START, 0.1, 6, velocity_weight=1e4)
    K = law.gains[-1]
    poles = np.roots([1, K[2, 5], K[2, 2]])
    assert poles.real.max() == pytest.approx(-(1e4**-0.5), rel=1e-3)


def test_a_velocity_weight_must_be_positive():
    with pytest.raises(ValueError, match="velocity_weight"):
        piecewise_law(N, LIMITS, START, 0.5, 2, velocity_weight=0)
