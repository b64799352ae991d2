import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from reproduce.orbit import (
    elements_to_state,
    inertial_to_relative,
    perturbing_acceleration,
    propagate,
    relative_to_inertial,
)

CHIEF = elements_to_state([8e6, 0.1, 1.0, 2.0, 0.5, 0.4])
RELATIVE = np.array([1000.0, -4000.0, 2000.0, 1.0, -2.0, 0.5])


@given(st.lists(st.floats(-1e4, 1e4), min_size=6, max_size=6))
def test_the_two_conversions_are_inverses(relative):
    push = [0.01, -0.02, 0.03]
    deputy = relative_to_inertial(CHIEF, relative, push)
    assert_allclose(inertial_to_relative(CHIEF, deputy, push), relative, atol=1e-8)


def test_the_relative_state_agrees_with_brahe():
    brahe = pytest.importorskip("brahe")
    deputy = CHIEF + RELATIVE
    assert_allclose(inertial_to_relative(CHIEF, deputy), brahe.state_eci_to_rtn(CHIEF, deputy))


def test_relative_velocity_is_the_rate_of_relative_position_once_the_frame_rolls():
    times = [-0.1, 0, 0.1]
    chief, deputy = propagate(CHIEF, times), propagate(relative_to_inertial(CHIEF, RELATIVE), times)
    before, now, after = inertial_to_relative(chief, deputy, perturbing_acceleration(chief))
    assert_allclose((after - before)[:3] / 0.2, now[3:], atol=1e-7)
    assert abs(now - RELATIVE).max() > 1e-3


def test_one_chief_serves_a_stack_of_deputies():
    stack = RELATIVE * np.arange(3)[:, None]
    assert_allclose(inertial_to_relative(CHIEF, relative_to_inertial(CHIEF, stack)), stack)


@pytest.mark.parametrize(
    ("chief", "deputy", "words"),
    [
        ([7e6, 0, 0, 10, 0, 0], CHIEF, "chief has no orbital plane"),
        (CHIEF, CHIEF[:3], "deputy must have shape"),
        ([CHIEF] * 2, [CHIEF] * 3, "deputy has shape"),
        (CHIEF * np.nan, CHIEF, "chief must be finite"),
    ],
)
def test_senseless_states_are_refused(chief, deputy, words):
    with pytest.raises(ValueError, match=words):
        inertial_to_relative(chief, deputy)
