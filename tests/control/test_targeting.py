import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm

from reproduce.control.targeting import two_impulse
from reproduce.orbit import hcw_matrices

N = 0.0011
PERIOD = 2 * np.pi / N
START = [120.0, -800.0, 40.0, 0.1, -0.2, 0.05]


def test_curtis_eight_hour_rendezvous():
    """Curtis, Orbital Mechanics for Engineering Students, example 7.4, to Orekit's digits."""
    first, second = two_impulse(0.00115697, [20e3, 20e3, 20e3, -20, 20, -5], 28800)
    assert first == pytest.approx([29.357511488, -66.751151059, 13.029719714], abs=1e-8)
    assert second == pytest.approx([25.820815904, 0.472351059, 24.493024130], abs=1e-8)


def test_vallado_required_velocity():
    """Vallado, Fundamentals of Astrodynamics and Applications, eq. 6-66, in its companion code."""
    n = np.sqrt(398600.4415 / 6968.1363**3)
    first, _ = two_impulse(n, [-70.933, 20.357, -11.17, 0, 0, 0], 300)
    assert first == pytest.approx([0.274190838333, 0.013466718841, 0.035907981315], abs=1e-10)


def test_alfriend_required_velocity():
    """Alfriend et al., Spacecraft Formation Flying, example 9.2, as the vbar package quotes it."""
    n = np.sqrt(3.986004418e14 / 7170e3**3)
    first, _ = two_impulse(n, [25, 25, 50, 0, 0, 0], 0.01 * 2 * np.pi / n)
    assert first == pytest.approx([-0.38888, -0.43924, -0.82643], abs=1e-4)


# 2.81346π and 4.8906π are from Alfriend et al., Spacecraft Formation Flying, p. 92.
@pytest.mark.parametrize("half_orbits", [2, 4, 20, 2.81346, 4.8906])
def test_singular_times_in_the_plane_are_refused(half_orbits):
    with pytest.raises(ValueError, match=r"time .* singular.* in the orbit's plane"):
        two_impulse(N, [120, -800, 0, 0, 0, 0], half_orbits * PERIOD / 2)


@pytest.mark.parametrize("half_orbits", [1, 3])
def test_half_orbits_are_refused_out_of_the_plane(half_orbits):
    with pytest.raises(ValueError, match="out of the orbit's plane"):
        two_impulse(N, START, half_orbits * PERIOD / 2)


def test_a_half_orbit_in_the_plane_is_a_hohmann_transfer():
    depth = 1000.0
    lower_circle = [-depth, -0.75 * np.pi * depth, 0, 0, 1.5 * N * depth, 0]
    for impulse in two_impulse(N, lower_circle, PERIOD / 2):
        assert impulse == pytest.approx([0, N * depth / 4, 0], abs=1e-12)


def test_a_short_hop_is_a_straight_line():
    first, second = two_impulse(N, [3, 4, 5, 0, 0, 0], 1e-3)
    assert first == pytest.approx([-3e3, -4e3, -5e3], rel=1e-5)
    assert second == pytest.approx(-first, rel=1e-5)


@given(
    st.lists(st.floats(-1e3, 1e3), min_size=6, max_size=6),
    st.floats(0.01, 0.49) | st.floats(0.51, 0.99) | st.floats(1.01, 1.39),
)
def test_the_impulses_end_at_rest_at_the_chief(offsets, orbits):
    state = np.array(offsets) * [1, 1, 1, N, N, N]
    first, second = two_impulse(N, state, orbits * PERIOD)
    A, B = hcw_matrices(N)
    assert expm(A * orbits * PERIOD) @ (state + B @ first) + B @ second == pytest.approx(
        np.zeros(6), abs=1e-6
    )


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        ((-N, START, 100), "mean motion"),
        ((N, START[:3], 100), "state"),
        ((N, [np.nan] * 6, 100), "state"),
        ((N, START, 0), "time"),
        ((N, START, np.inf), "time"),
    ],
)
def test_bad_arguments_are_refused_by_name(arguments, name):
    with pytest.raises(ValueError, match=name):
        two_impulse(*arguments)
