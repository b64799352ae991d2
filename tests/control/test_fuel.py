import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reproduce.control import minimum_fuel
from reproduce.orbit import hcw_transition, natural_motion
from tests.properties import examples

N = 1.1e-3
T = 2 * np.pi / N


def test_shrinking_an_ellipse_costs_half_its_size_times_n():
    plan = minimum_fuel(N, natural_motion(N, 0.0, a=45e3, alpha=1.0), 2 * T)
    assert plan.delta_v == pytest.approx(N * 45e3 / 2, rel=2e-6)


def test_a_dash_costs_what_it_would_in_free_space():
    assert minimum_fuel(N, [30, 40, 0, 0, 0, 0], 1.0).delta_v == pytest.approx(100, rel=1e-3)


@examples(15)
@given(st.tuples(*[st.integers(-1000, 1000)] * 6), st.floats(0.01, 6))
def test_the_plan_arrives_and_meets_its_bound(components, orbits):
    state, time = np.multiply(components, [1, 1, 1, N, N, N]), orbits * T
    plan = minimum_fuel(N, state, time)
    end = hcw_transition(N, time) @ state
    for when, impulse in zip(plan.times, plan.impulses, strict=True):
        end += hcw_transition(N, time - when)[:, 3:] @ impulse
    np.testing.assert_allclose(end / [1, 1, 1, N, N, N], 0, atol=1e-3)
    assert len(plan.times) <= 6
    assert plan.delta_v == pytest.approx(np.linalg.norm(plan.impulses, axis=1).sum())
    assert plan.delta_v == pytest.approx(plan.lower_bound, rel=2e-6)


@pytest.mark.parametrize(
    ("state", "time", "name"),
    [
        ([1] * 4, T, "state"),
        ([np.nan] * 6, T, "state"),
        ([1] * 6, 0, "time"),
        ([1] * 6, 1e9, "time"),
    ],
)
def test_bad_arguments_are_named(state, time, name):
    with pytest.raises(ValueError, match=name):
        minimum_fuel(N, state, time)
