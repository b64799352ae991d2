from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reproduce.orbit import (
    EARTH,
    eccentric_transition,
    elements_to_state,
    hcw_transition,
    inertial_to_relative,
    mean_motion,
    mean_to_true,
    propagate,
    relative_to_inertial,
    true_to_mean,
)

SPHERE = replace(EARTH, j2=0.0)
PERIGEE = 7e6
angles = st.floats(-7, 7)


def in_orbit_units(transition, n):
    units = np.repeat([1, n], 3)
    return transition * units / units[:, None]


def test_the_scenario_of_yamanaka_and_ankersen():
    """The scenario is from their paper of 2002, and the end point from the package beyond."""
    e, earth = 0.1, replace(EARTH, mu=3.9860093683947e14)
    transition = eccentric_transition(6878136.3 / (1 - e), e, np.radians(45), 13260, earth)
    from_ccsds = np.array([[0, 0, -1], [1, 0, 0], [0, -1, 0]])
    end = transition @ np.concatenate([from_ccsds @ [100, 10, 10], from_ccsds @ [0.1, 0.1, 0.1]])
    assert from_ccsds.T @ end[:3] == pytest.approx([-2908.182251, 6.202753, 195.536435], abs=1e-4)


@given(angles, st.floats(-20, 20), st.sampled_from([0.0, 1e-14]))
def test_hcw_is_the_circular_limit_of_the_eccentric_model(anomaly, angle, e):
    n = mean_motion(PERIGEE)
    difference = eccentric_transition(PERIGEE, e, anomaly, angle / n) - hcw_transition(n, angle / n)
    assert np.abs(in_orbit_units(difference, n)).max() < 1e-10


@pytest.mark.parametrize("e", [0.001, 0.1, 0.5, 0.83, 0.95])
@pytest.mark.parametrize(("anomaly", "orbits"), [(0.0, 0.3), (2.0, 1.7), (-2.9, -0.8)])
def test_it_is_the_derivative_of_two_separately_propagated_orbits(e, anomaly, orbits):
    a = PERIGEE / (1 - e)
    n = mean_motion(a)
    time = orbits * 2 * np.pi / n
    chief = elements_to_state([a, e, 0.9, 0.4, 1.3, true_to_mean(anomaly, e)])
    chief_later = propagate(chief, [time], SPHERE)[0]

    def later(relative):
        deputy = propagate(relative_to_inertial(chief, relative), [time], SPHERE)[0]
        return inertial_to_relative(chief_later, deputy)

    steps = 10 * np.repeat([1, n], 3)
    derivative = np.transpose([later(step) - later(-step) for step in np.diag(steps)]) / (2 * steps)
    expected = in_orbit_units(derivative, n)
    found = in_orbit_units(eccentric_transition(a, e, anomaly, time), n)
    assert found == pytest.approx(expected, abs=1e-5 * np.abs(expected).max())


@given(st.floats(0, 0.9), angles, angles, angles)
def test_two_coasts_make_one(e, anomaly, first, second):
    a = PERIGEE / (1 - e)
    n = mean_motion(a)
    between = mean_to_true(true_to_mean(anomaly, e) + first, e)
    legs = [
        in_orbit_units(eccentric_transition(a, e, start, angle / n), n)
        for start, angle in ((anomaly, first), (between, second), (anomaly, first + second))
    ]
    scale = np.abs(legs[0]).max() * np.abs(legs[1]).max()
    assert legs[1] @ legs[0] == pytest.approx(legs[2], abs=1e-9 * scale)


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        ((7000.0, 0.01, 0, 100), "semi-major axis"),
        ((7e6, 0.5, 0, 100), "perigee"),
        ((7e6, 1.0, 0, 100), "eccentricity"),
        ((7e6, -0.1, 0, 100), "eccentricity"),
        ((7e6, 0.01, np.nan, 100), "true_anomaly"),
        ((7e6, 0.01, 0, [1, 2]), "time"),
    ],
)
def test_bad_arguments_are_refused_by_name(arguments, name):
    with pytest.raises(ValueError, match=name):
        eccentric_transition(*arguments)
