import math
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

from reproduce.orbit import (
    EARTH,
    Earth,
    elements_to_state,
    kepler_states,
    mean_motion,
    propagate,
    state_to_elements,
)
from reproduce.orbit.perturbations import ATMOSPHERE, air_density, total_acceleration

SPHERE = replace(EARTH, j2=0.0)
LOW = [6.878e6, 0.001, 1.7, 1.0, 2.0, 3.0]


def ten_orbits(a, samples):
    return np.linspace(0, 10 * math.tau / mean_motion(a), samples)


@pytest.mark.parametrize("samples", [2, 37, 50_000])
@pytest.mark.parametrize(
    ("elements", "allowed"),
    [(LOW, 1e-4), ([7e6, 0, 0, 0, 0, 0], 1e-4), ([4.2e7, 0.83, 0.5, 1, 2, 3], 1e-3)],
)
def test_without_j2_ten_orbits_follow_keplers_solution(elements, allowed, samples):
    times = ten_orbits(elements[0], samples)
    error = propagate(elements_to_state(elements), times, SPHERE) - kepler_states(elements, times)
    assert abs(error[:, :3]).max() < allowed


def test_j2_conserves_energy_and_polar_momentum():
    x, y, z, vx, vy, vz = propagate(elements_to_state(LOW), ten_orbits(LOW[0], 100)).T
    r = np.sqrt(x * x + y * y + z * z)
    bulge = EARTH.j2 * (EARTH.radius / r) ** 2 * (3 * (z / r) ** 2 - 1) / 2
    energy = (vx * vx + vy * vy + vz * vz) / 2 - EARTH.mu / r * (1 - bulge)
    assert_allclose(energy, energy[0], rtol=1e-12)
    assert_allclose(x * vy - y * vx, (x * vy - y * vx)[0], rtol=1e-12)


def test_node_and_perigee_drift_as_in_curtis_example_12_2():
    """Curtis, Orbital Mechanics for Engineering Students, as poliastro's tests quote it."""
    earth, hours = Earth(3.986004418e14, 6378136.6, 0.00108263), 48
    start = [-2384.46, 5729.01, 3050.46, -7.36138, -2.98997, 1.64354]  # km and km/s
    states = propagate(1e3 * np.array(start), [0, 3600 * hours], earth)
    first, last = (state_to_elements(state, earth) for state in states)
    assert_allclose(np.degrees(last - first)[3:5] / hours, [-0.172, 0.282], rtol=0.01)


def test_drag_lowers_an_equatorial_circle_at_the_textbook_rate():
    a, ballistic = EARTH.radius + 420e3, 0.02
    n, density = mean_motion(a), 3.725e-12 * math.exp(-20 / 58.515)
    loss = math.tau * ballistic * density * a**2 * (1 - 7.292115e-5 / n) ** 2
    end = propagate(elements_to_state([a, 0, 0, 0, 0, 0]), [math.tau / n], SPHERE, ballistic)
    assert a - state_to_elements(end[0])[0] == pytest.approx(loss, rel=1e-3)


@pytest.mark.parametrize("elements", [LOW, [6.9e6, 0.04, 0.9, 0, 1, 2]])
def test_crossing_the_bands_of_the_atmosphere_costs_no_accuracy(elements):
    def rates(t, state):
        return [*state[3:], *total_acceleration(*state, EARTH.mu, EARTH.radius, EARTH.j2, 0.02)]

    start, end = elements_to_state(elements), 2 * math.tau / mean_motion(elements[0])
    # SciPy overlooks the kinks too, unless its steps are kept short.
    peer = solve_ivp(rates, (0, end), start, "DOP853", rtol=3e-14, atol=1e-11, max_step=3)
    assert_allclose(propagate(start, [end], ballistic=0.02)[0], peer.y[:, -1], rtol=0, atol=2e-4)


def test_the_bands_of_the_atmosphere_meet():
    for base in 1e3 * ATMOSPHERE[1:, 0]:
        assert air_density(base - 1e-3) / air_density(base) == pytest.approx(1, abs=2e-3)


def test_times_may_be_negative_repeated_or_out_of_order():
    times = [500.0, -300.0, 0.0, 500.0, 20.0, -4000.0]
    found = propagate(elements_to_state(LOW), times, SPHERE)
    assert_allclose(found, kepler_states(LOW, times), rtol=0, atol=1e-5)
    assert propagate(elements_to_state(LOW), []).shape == (0, 6)


@pytest.mark.parametrize(
    ("state", "times", "ballistic", "words"),
    [
        ([7000, 0, 0, 0, 7.5, 0], [1], 0, "kilometres"),
        ([7e6, 0, 0, 0, 7.5, 0], [5000], 0, "into the Earth"),
        ([6.5e6, 0, 0, 0, 7831, 0], [1e5], 0.02, "into the Earth"),
        ([7e6, 0, 0, 0, 7500, 0], [math.nan], 0, "times"),
        ([7e6, 0, 0, 0, 7500, 0], [1], -1, "ballistic"),
    ],
)
def test_a_flight_that_cannot_be_made_is_refused(state, times, ballistic, words):
    with pytest.raises(ValueError, match=words):
        propagate(state, times, ballistic=ballistic)


@pytest.mark.parametrize(
    "elements", [LOW, [7.2e6, 0.05, 0.5, 4, 5, 6], [2.66e7, 0.72, 1.1, 1, 4.7, 0]]
)
def test_ten_orbits_with_j2_agree_with_brahe(elements):
    brahe = pytest.importorskip("brahe")
    brahe.set_global_eop_provider(brahe.StaticEOPProvider.from_zero())  # so nothing is downloaded
    forces = brahe.ForceModelConfig(
        gravity=brahe.GravityConfiguration.earth_zonal(brahe.ZonalHarmonicsDegree.J2),
        frame_transform=brahe.FrameTransformationModel.EARTH_ROTATION_ONLY,
    )
    accuracy = brahe.NumericalPropagationConfig.high_precision().with_rel_tol(1e-15)
    epoch = brahe.Epoch.from_datetime(2024, 1, 1, 0, 0, 0.0, 0.0, brahe.TimeSystem.TT)
    start, end = elements_to_state(elements), ten_orbits(elements[0], 2)[-1]
    peer = brahe.NumericalOrbitPropagator(epoch, start, accuracy, forces, None)
    peer.propagate_to(epoch + end)
    earth = Earth(brahe.GM_EARTH, brahe.R_EARTH, brahe.J2_EARTH)
    assert_allclose(propagate(start, [end], earth)[0], peer.current_state(), rtol=0, atol=1e-3)
