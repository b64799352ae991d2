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


def test_the_transition_matches_orekit(reference_cases):
    case = reference_cases["orekit-hcw-stm"]
    given = case["inputs"]
    found = hcw_transition(np.sqrt(given["mu_m3ps2"] / given["radius_m"] ** 3), given["t_s"])
    blocks = {"rr": found[:3, :3], "rv": found[:3, 3:], "vr": found[3:, :3], "vv": found[3:, 3:]}
    for name, block in blocks.items():
        tolerance = case["abs_tolerance"][name]
        np.testing.assert_allclose(block, case["expected"][name], rtol=0, atol=tolerance)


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
