import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reproduce.papers.bando import Observer, continuous_transfer, crosscheck, pulse_transfer
from tests.properties import examples

rates = st.sampled_from([7.2921e-5, 5e-4, 1.2e-3])
errors = st.tuples(*[st.integers(-1000, 1000)] * 3, st.integers(100, 1000))


@examples(10)
@given(rates, errors, st.floats(-1.5, 2), st.booleans())
def test_continuous_thrust_agrees_with_direct_integration(n, error, boldness, observed):
    error, q = np.multiply(error, [1, 1, n, n]), n**4 * 10 ** (6 + boldness)
    observer = Observer(q, 5, [20, -10, 0, 0]) if observed else None
    ours = continuous_transfer(n, error, q, 6, 0.01, 0.01 * n, observer=observer)
    times = np.linspace(0, 2 * ours.settling_time, 20_001)
    flown = crosscheck.fly_continuous(n, error, np.zeros(4), q, 6, times, observer)
    assert ours.delta_v == pytest.approx(flown.fuel[-1], rel=2e-5)
    settled = times[flown.last_outside(0.01, 0.01 * n)]
    assert ours.settling_time == pytest.approx(settled, abs=1.1 * times[1])


@examples(10)
@given(rates, errors, st.floats(0.3, 3.1), st.floats(0.05, 1), st.floats(2, 6))
def test_pulses_agree_with_stepping_a_measured_model(n, error, angle, duty, r):
    error, period, q = np.multiply(error, [1, 1, n, n]), angle / n, 1e7 * n**4
    ours = pulse_transfer(n, error, period, duty * period, q, r, 0.01, 0.01 * n)
    flown = crosscheck.fly_pulses(n, error, period, duty * period, q, r, 4 * ours.steps + 20)
    assert ours.delta_v == pytest.approx(flown.fuel[-1], rel=1e-6)
    assert ours.steps == flown.last_outside(0.01, 0.01 * n)


def test_a_pulse_history_is_continuous_and_spends_the_fuel():
    transfer = pulse_transfer(1e-3, [1e3, 0, 0, -2], 3000, 300, 1e-5, 3, 0.1, 1e-4)
    history = transfer.history(30, per_step=300)
    speeds = np.diff(history.error[:, :2], axis=0) / 10
    np.testing.assert_allclose(
        speeds, (history.error[1:, 2:] + history.error[:-1, 2:]) / 2, atol=1e-3
    )
    assert 10 * np.linalg.norm(history.thrust, axis=1).sum() == pytest.approx(transfer.delta_v)


def test_no_error_costs_nothing():
    transfer = continuous_transfer(1e-3, np.zeros(4), 1e-7, 7, 0.1, 1e-4)
    assert (transfer.delta_v, transfer.settling_time) == (0, 0)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"error": np.zeros(6)}, "error must have shape"),
        ({"q": 0}, "q must be positive"),
        ({"r": 1e7}, "exponent"),
        ({"r": 22}, "weights"),
        ({"period": 2 * np.pi / 1e-3}, "period must not be a multiple"),
        ({"position_tolerance": 0}, "position_tolerance"),
    ],
)
def test_bad_arguments_are_named(change, message):
    sound = {"n": 1e-3, "error": [1, 0, 0, 0], "period": 3000, "width": 100, "q": 1e-5, "r": 5}
    with pytest.raises(ValueError, match=message):
        pulse_transfer(**sound | {"position_tolerance": 0.1, "velocity_tolerance": 1e-4} | change)


def test_a_flight_that_reaches_the_ground_ends_there():
    n, times = 1.1291e-3, [0, 6000]
    flight = n, [500e3, 0, 0, -2 * n * 500e3], np.zeros(4), 1e-7, 11, times
    with pytest.raises(crosscheck.GroundError, match="reached the ground"):
        crosscheck.fly_continuous(*flight, radius=6787e3, ground=6378e3)
    assert crosscheck.fly_continuous(*flight, radius=6787e3).times.tolist() == times
