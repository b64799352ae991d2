import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reproduce.control.settling import settling_time


@given(st.floats(1e-3, 0.9), st.sampled_from([-1, 1]))
def test_an_exponential_settles_at_the_logarithm_of_the_threshold(threshold, sign):
    times = np.linspace(0, 10, 2001)
    found = settling_time(times, sign * np.exp(-times), threshold)
    assert found == pytest.approx(-math.log(threshold), abs=1e-5)


def test_a_signal_that_changes_sign_enters_the_band_on_its_own_side():
    assert settling_time([0, 1], [3, -1], 1) == 0.5


def test_a_signal_inside_the_band_has_settled_from_the_start():
    assert settling_time([5, 6], [0.1, -1], 1) == 5


def test_a_signal_outside_at_the_end_has_not_settled():
    assert settling_time([0, 1, 2], [2, 0, 2], 1) == math.inf


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        (([1, 0], [1, 1], 1), "times"),
        (([], [], 1), "times"),
        (([0, 1], [1], 1), "size"),
        (([0, 1], [1, math.nan], 1), "size"),
        (([0, 1], [1, 1], 0), "threshold"),
    ],
)
def test_bad_arguments_are_refused_by_name(arguments, name):
    with pytest.raises(ValueError, match=name):
        settling_time(*arguments)
