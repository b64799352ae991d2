import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm

from reproduce.control import pulse_matrices
from reproduce.orbit import hcw_matrices


@given(st.floats(1e-3, 10))
def test_a_pulse_matches_van_loans_exponential(width):
    augmented = np.vstack([np.hstack(hcw_matrices(1.0)), np.zeros((3, 9))])
    expected = expm(augmented * width)[:6, 6:]
    np.testing.assert_allclose(pulse_matrices(1.0, 10, width)[1], expected, rtol=1e-8, atol=1e-13)


def test_a_very_short_pulse_keeps_its_smallest_entry():
    n, width = 7.3e-5, 1e-3
    assert pulse_matrices(n, 1, width)[1][1, 0] == pytest.approx(
        -n * width**3 / 3, rel=1e-12, abs=0
    )


def test_fehses_orbit_of_constant_thrust():
    # Fehse, Automated Rendezvous and Docking of Spacecraft, with the digits for 400 km.
    n = np.sqrt(3.986004418e14 / 6778137**3)
    reached = pulse_matrices(n, 2 * np.pi / n, 2 * np.pi / n)[1] @ [0, 1e-5, 0]
    assert reached[:2] == pytest.approx([98.1755, -462.641], abs=5e-4)


def test_a_pulse_longer_than_its_period_is_refused():
    with pytest.raises(ValueError, match="width must be at most the period"):
        pulse_matrices(1e-3, 100, 101)
