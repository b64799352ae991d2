import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from reproduce.orbit import EARTH, elements_to_state, relative_to_inertial
from reproduce.papers.fang import best_keeping, differential_j2, minimum_thrust
from reproduce.papers.fang.model import differential_perturbation

POLAR, AHEAD = [7e6, 0, 1.7, 0, 0, 0], [7e6, 0, 1.7, 0, 0, 1000 / 7e6]


@given(st.floats(0, math.pi), st.floats(-7, 7), st.tuples(*[st.floats(-5e5, 5e5)] * 3))
def test_differential_j2_is_the_difference_of_two_inertial_pulls(inclination, latitude, offset):
    chief = elements_to_state([7.2e6, 0, inclination, 1.0, 0, latitude])
    expected = differential_perturbation(chief, relative_to_inertial(chief, [*offset, 0, 0, 0]))
    assert_allclose(differential_j2(7.2e6, inclination, latitude, offset), expected, atol=1e-15)


def test_a_string_on_the_equator_needs_the_thrust_of_the_closed_form():
    # In so tight a box the thrust must cancel the pull, which is turned by the angle between them.
    pull = 1.5 * EARTH.j2 * EARTH.mu * EARTH.radius**2 / 7e6**4
    found = minimum_thrust([7e6, 0, 0, 0, 0, 0], [7e6, 0, 0, 0, 0, 0.01], box=1e-6)
    assert found == pytest.approx(pull * math.sin(0.01), rel=1e-3)


@pytest.mark.parametrize("e", [0, 0.7])
def test_the_two_programmes_are_inverse(e):
    chief, deputy = ([7e6 / (1 - e), e, 1.1, 0, 1, anomaly] for anomaly in (2, 2.0002))
    limit = minimum_thrust(chief, deputy, box=0.05)
    assert best_keeping(chief, deputy, limit).box == pytest.approx(0.05, rel=1e-3)


def test_no_thrust_is_needed_about_a_sphere_or_in_a_huge_box():
    assert minimum_thrust(POLAR, AHEAD, 0.01, replace(EARTH, j2=0.0)) < 1e-12
    assert minimum_thrust(POLAR, AHEAD, 1e3) < 1e-12


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: differential_j2(7000, 1, 0, [1, 0, 0]), "radius"),
        (lambda: differential_j2(7e6, 98, 0, [1, 0, 0]), "inclination"),
        (lambda: differential_j2(7e6, 1, 0, [1, 0]), "offset"),
        (lambda: minimum_thrust(POLAR, AHEAD, -1), "box"),
        (lambda: minimum_thrust(POLAR, [7e6, 1.2, 1, 0, 0, 0], 1), "deputy_elements"),
    ],
)
def test_bad_arguments_are_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()
