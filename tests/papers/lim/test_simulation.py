import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reproduce.orbit import inertial_to_relative, kepler_states, relative_to_inertial
from reproduce.orbit.elements import state_to_elements
from reproduce.papers.lim import Law, certified_level, example, simulate


def test_with_no_thrust_the_plant_is_two_kepler_orbits():
    earth, times = example.EARTH, np.linspace(0, 3000, 7)
    chief = kepler_states([example.SEMI_MAJOR_AXIS, 0.1, 0.5, 0, 0, 0], times, earth)
    first = state_to_elements(relative_to_inertial(chief[0], example.START), earth)
    expected = inertial_to_relative(chief, kepler_states(first, times, earth))
    flight = simulate(Law(example.designed(1.0)), example.START, [0, 0, 0], 1e-30, times, j2=0)
    np.testing.assert_allclose(flight.error, expected, atol=0.005)


@given(seed=st.integers(0, 10**6), tidal=st.booleans())
def test_the_low_gain_never_saturates_in_the_certified_ellipsoid(seed, tidal):
    found, limits = example.designed(0.03), np.array([0.1, 0.05, 0.2])
    errors = np.random.default_rng(seed).normal(size=(200, 6)) * [1, 1, 1, 0.03, 0.03, 0.03]
    level = certified_level(found, example.TARGET, limits, tidal)
    errors *= np.sqrt(level / found.level(errors))[:, None]
    states = errors + np.pad(example.TARGET, (0, 3))
    assert (np.abs(Law(found, tidal=tidal).command(states, example.TARGET, 6.5e6)) <= limits).all()


def test_an_unsmoothed_sign_raises_rather_than_hangs():
    with pytest.raises(RuntimeError, match="integration"):
        example.fly(Law(example.designed(1.0), smoothing=0), [0, 3000], j2=0)


def test_a_target_that_takes_all_the_thrust_is_refused():
    with pytest.raises(ValueError, match="no thrust to spare"):
        certified_level(example.designed(1.0), [1e4, 0, 0], 1e-3)


@pytest.mark.parametrize("relay", [1, 0, -1])
def test_the_relay_is_the_centrifugal_push_at_perigee(relay):
    found, state = example.designed(1.0), [999, 0, 0, 0, 0, 0]
    perigee = 0.9 * 7178e3
    spin = 3.986e14 * 1.1 / perigee**3
    ours, without = (Law(found, relay=k).command(state, [1e3, 0, 0], perigee) for k in (relay, 0))
    assert ours[0] - without[0] == pytest.approx(relay * 1e3 * spin)


def test_a_relay_that_is_no_number_is_named():
    with pytest.raises(ValueError, match="relay"):
        Law(example.designed(1.0), relay=float("nan"))


@pytest.mark.parametrize(("e", "perigee"), [(0, 7178e3), (0.11, 6388.42e3), (0.9, 6460.2e3)])
def test_the_example_is_enlarged_only_if_it_would_hit_the_earth(e, perigee):
    assert example.semi_major_axis(e) * (1 - e) == pytest.approx(perigee)
