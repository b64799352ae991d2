import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm

from reproduce.orbit import gravity_remainder, hcw_matrices, hcw_transition, natural_motion

angles = st.floats(-30, 30)


@given(st.floats(1e-5, 1e-2), angles)
def test_the_transition_is_the_exponential_of_the_model(n, angle):
    scale = np.repeat([1, n], 3)
    A = hcw_matrices(n)[0] * scale / scale[:, None] / n
    found = hcw_transition(n, angle / n) * scale / scale[:, None]
    np.testing.assert_allclose(found, expm(A * angle), atol=1e-9)


def test_the_transition_matches_orekit():
    """The values of Orekit's ClohessyWiltshireRendezVousTest, for Curtis's eight-hour coast."""
    found = hcw_transition(np.sqrt(3.986004415e14 / 6677993.3719419**3), 28800)
    cosine, reach, turn = -0.326228470795567, 817.081897951423, 1.89058190496195
    rr = [[4.9786854123867, 0, 0], [-194.242457498099, 1, 0], [0, 0, cosine]]
    rv = [[reach, 2292.70633171889, 0], [-2292.70633171889, -83131.6724081943, 0], [0, 0, reach]]
    vr = [[3.28085221475e-3, 0, 0], [-9.20596902838e-3, 0, 0], [0, 0, -1.09361740492e-3]]
    vv = [[cosine, turn, 0], [-turn, -4.30491388318227, 0], [0, 0, cosine]]
    tolerances = np.kron([[1e-9, 1e-6], [1e-12, 1e-10]], np.ones((3, 3)))
    expected = np.vstack([np.hstack([rr, rv]), np.hstack([vr, vv])])
    assert (np.abs(found - expected) <= tolerances).all()


@given(st.tuples(*[st.floats(-5, 5)] * 6), angles)
def test_a_natural_motion_is_a_coast(shape, time):
    start, end = natural_motion(1.0, [0, time], *shape)
    np.testing.assert_allclose(hcw_transition(1.0, time) @ start, end, atol=1e-10)


def test_the_remainder_starts_with_the_quadratic_terms_of_gravity():
    n, radius, (x, y, z) = 1e-3, 7e6, (3.0, -4.0, 2.0)
    quadratic = n**2 / radius * np.array([-3 * x * x + 1.5 * (y * y + z * z), 3 * x * y, 3 * x * z])
    np.testing.assert_allclose(gravity_remainder(n, radius, [x, y, z]), quadratic, rtol=1e-4)


@pytest.mark.parametrize("n", [0, -1e-3, np.nan, [1e-3, 1e-3], "1e-3", None])
def test_a_senseless_mean_motion_is_refused_by_name(n):
    with pytest.raises(ValueError, match="mean motion n"):
        hcw_matrices(n)
