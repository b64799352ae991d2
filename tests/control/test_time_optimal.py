import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from reproduce.control import minimum_time, pulse_matrices
from tests.properties import examples


@given(z=st.floats(1, 1e4), speed=st.floats(0, 10), limit=st.floats(0.01, 1))
@example(z=2187.9031864643757, speed=7.2967899742421025, limit=0.130859375)  # switches on a node
@examples(15)
def test_a_free_mass_takes_the_textbook_bang_bang_time(z, speed, limit):
    expected = speed / limit + 2 * np.sqrt(z / limit + speed**2 / (2 * limit**2))
    found = minimum_time(1e-7, [0, 0, z, 0, 0, speed], limit)
    assert found.time == pytest.approx(expected, rel=1e-5)


def test_an_oscillator_loses_four_rest_offsets_of_amplitude_in_each_orbit():
    n, limit = 1e-3, 1e-4
    found = minimum_time(n, [0, 0, 12 * limit / n**2, 0, 0, 0], limit)
    assert found.time == pytest.approx(3 * 2 * np.pi / n, rel=1e-5)


@given(seed=st.integers(0, 10**6))
@example(seed=831)  # two switches that differ by rounding
@examples(10)
def test_the_plan_arrives_within_its_limits(seed):
    n, limits = 1.1e-3, np.array([2e-3, 1e-3, 5e-4])
    state = np.random.default_rng(seed).normal(size=6) * [1e3, 1e3, 1e3, 1, 1, 1]
    plan = minimum_time(n, state, limits)
    for span, push in zip(np.diff(plan.times), plan.accelerations, strict=True):
        A, B = pulse_matrices(n, span, span)
        state = A @ state + B @ push
    assert np.abs(state[:3]).max() < 0.01
    assert (np.abs(plan.accelerations) <= limits).all()


def test_a_hopeless_manoeuvre_and_a_dead_thruster_are_refused():
    with pytest.raises(ValueError, match="100 orbits"):
        minimum_time(1e-3, [1e5, 0, 0, 0, 0, 0], 1e-9)
    with pytest.raises(ValueError, match="limits"):
        minimum_time(1e-3, [1, 0, 0, 0, 0, 0], [1, 0, 1])
