import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import expm

from reproduce.control import window_energy
from reproduce.orbit import inertial_to_relative as relative
from reproduce.orbit import kepler_states, mean_to_true
from reproduce.papers.grotli import (
    Craft,
    Disturbance,
    Formation,
    Gains,
    Impact,
    certificate,
    control_acceleration,
    crosscheck,
    error_model,
    estimated_velocity,
    example,
    observer_rates,
    orbit_frame,
    simulate,
    worst_window_energy,
)
from reproduce.papers.grotli.example import GAINS

REST, OTHER = (0,) * 6, (2.0, 1.5, 0.4, 6.0, 7.0, 0.6)
sizes = st.floats(-1.5, 1.5).map(lambda power: 10**power)


@st.composite
def admissible_gains(draw):
    K1, K2, lam_c, c1, c2, lam_o = (draw(sizes) for _ in range(6))
    return Gains(K2 + lam_c * K1, K1 + lam_c, lam_c, c2 + lam_o * c1, c1 + lam_o, lam_o)


@given(admissible_gains(), admissible_gains(), sizes, sizes, st.booleans())
def test_the_certificate_holds_for_any_admissible_formation(lead, follow, first, second, doubled):
    found = certificate(lead, follow, first, second, 10, doubled=doubled)
    A, B = error_model(lead, follow, first, second, rate=1e-3)
    P = np.diag(np.repeat(found.weights, 3))
    top = A.T @ P + P @ A + found.alpha3 * np.eye(24)
    matrix = np.block([[top, P @ B], [B.T @ P, -found.gamma * np.eye(6)]])
    scale = np.abs(np.diag(matrix)) ** -0.5
    assert np.linalg.eigvalsh(matrix * np.outer(scale, scale))[-1] < 1e-9
    assert found.alpha1 <= found.weights.min()


@pytest.mark.parametrize("duration", [0.1, 1e-4])
def test_one_short_pulse_after_a_long_quiet_delivers_its_whole_impulse(duration):
    blow = Disturbance(impacts=(Impact(1000.123, duration, (0, 0, 1.5)),))
    pair = Craft(GAINS, 25, REST, REST, blow), Craft(GAINS, 25, REST, REST)
    times = np.append(0, 1000 + np.arange(0, 60, 0.01))
    error = simulate(Formation(*pair, example.A, example.E), times).leader.error[:, 2]
    # The area under the response is the impulse times the static gain, 1/(m·Kp).
    assert 25 * GAINS.Kp * np.trapezoid(error, times) == pytest.approx(1.5 * duration, rel=1e-5)


def test_unlike_spacecraft_in_another_orbit_agree_with_the_matrix_equations():
    paper = example.formation(seed=3)
    follower = Craft(OTHER, 60, (900, 5, -40, 1, 2, 3), REST, paper.follower.disturbance)
    formation = Formation(paper.leader, follower, 7e6, 0.05, true_anomaly=2.0, loop_size=800)
    times = np.linspace(0, 30, 7)
    flight, peer = simulate(formation, times), crosscheck.fly(formation, times)
    assert_allclose(flight.leader.position, peer[:, :3], rtol=0, atol=1e-6)
    assert_allclose(flight.follower.position, peer[:, 12:15], rtol=0, atol=1e-5)


def test_the_first_thrust_is_the_spring_and_the_damper_at_the_printed_start():
    paper = example.formation()
    by_hand = -(GAINS.Kp + GAINS.Kd * GAINS.kd) * np.array([2, -2, 3])
    assert_allclose(crosscheck.thrusts(paper, paper.start)[0], by_hand, atol=2e-3)


def test_a_kepler_orbit_needs_no_thrust_and_leaves_the_observer_exact():
    chief, deputy = [2e7, 0.5, 1, 0, 0, 0.7], [2e7, 0.5002, 1.0001, 0, 0, 0.7]
    times = [-0.1, 0, 0.1]
    before, now, after = relative(kepler_states(chief, times), kepler_states(deputy, times))
    frame, rate = orbit_frame(2e7, 0.5, mean_to_true(0.7, 0.5)), (after - before) / 0.2
    assert_allclose(
        control_acceleration(GAINS, frame, now[:3], now[3:], now, rate[3:]), 0, atol=1e-9
    )
    assert_allclose(estimated_velocity(GAINS, now[:3], now), now[3:])
    assert_allclose(observer_rates(GAINS, frame, now[:3], now, [0, 0, 0]), rate, atol=1e-6)


@pytest.mark.parametrize(
    ("change", "condition"),
    [
        ({"Kd": 0.3}, "Kd > lambda_c"),
        ({"Kp": 0.2}, "Kp > lambda_c"),
        ({"kd": 0.4}, "kd > lambda_o"),
        ({"kp": 4.0}, "kp > lambda_o"),
        ({"lambda_o": -1}, "lambda_o"),
    ],
)
def test_gains_that_break_a_condition_are_refused_by_its_name(change, condition):
    with pytest.raises(ValueError, match=condition):
        certificate(GAINS, GAINS._replace(**change), 25, 25, 10)
    with pytest.raises(ValueError, match=condition):
        example.formation(gains=GAINS._replace(**change))


@pytest.mark.parametrize("damping", [-0.5, 0.0, 0.2])
def test_gains_that_break_a_condition_can_be_flown_on_request(damping):
    gains = GAINS._replace(Kd=damping)
    craft = Craft(gains, 25, (0, 0, 1, 0, 0, 0), (0, 0, 1, 0, 0, 0), any_gains=True)
    flight = simulate(Formation(craft, craft, example.A, example.E), [0, 10])
    spring = expm(10 * np.array([[0, 1], [-gains.Kp, -damping]]))
    assert flight.leader.error[1, 2] == pytest.approx(spring[0, 0], rel=1e-6)
    A, _ = error_model(gains, gains, 25, 25, any_gains=True)
    assert np.linalg.eigvals(A[:12, :12]).real.max() == pytest.approx(-damping / 2, abs=1e-12)


@pytest.mark.parametrize(("window", "impacts"), [(0.02, 1), (25, 3)])
def test_the_worst_energy_is_nearly_attained_in_short_and_long_windows(window, impacts):
    waves, found = Disturbance(example.AMPLITUDES, example.FREQUENCIES), []
    for first in np.arange(0, 200 * np.pi, 2.0):
        starts = first + 10.1 * np.arange(impacts)
        pushes = np.copysign(1.5, waves.force(starts))
        blows = [Impact(start, 0.1, push) for start, push in zip(starts, pushes, strict=True)]
        struck = Disturbance(waves.amplitudes, waves.frequencies, blows)
        times = np.union1d(first + np.linspace(-window, window, 1001), struck.edges)
        found.append(window_energy(times, struck.force(times), window).peak)
    assert 0.98 < max(found) / worst_window_energy(window, impacts=impacts) < 1.0001


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: certificate(GAINS, GAINS, 25, 0, 10), "follower_mass"),
        (lambda: certificate(GAINS[:5], GAINS, 25, 25, 10), "leader_gains"),
        (lambda: simulate(example.formation(), [2, 1]), "times"),
        (lambda: simulate(example.formation(), [1e9]), "times"),
        (lambda: crosscheck.thrusts(example.formation(), REST), "state"),
        (lambda: orbit_frame(20_000, 0.5, 0), "perigee"),
        (lambda: orbit_frame(2e7, 1, 0), "eccentricity"),
        (lambda: worst_window_energy(impacts=0), "impacts"),
        (lambda: Impact(1e9, 1e-9, (1, 0, 0)), "duration"),
    ],
)
def test_bad_arguments_are_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()
