import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reproduce.control import parametric_lyapunov
from reproduce.orbit import hcw_matrices
from reproduce.papers.wang import Law, scheduled_gamma


@given(seed=st.integers(0, 10**6), n=st.floats(5e-5, 1.2e-3), power=st.floats(1, 5))
def test_the_state_lies_on_the_scheduled_ellipsoid(seed, n, power):
    random = np.random.default_rng(seed)
    limits = 10 ** random.uniform(-3, -1, 3)
    state = 10**power * random.normal(size=6) * [1, 1, 1, 1e-2, 1e-2, 1e-2]
    A, B = hcw_matrices(n)
    found = Law(n, limits, repaired=True).schedule(state)
    P = parametric_lyapunov(A, B * limits, found.gamma)
    assert 6 * found.gamma * state @ P @ state == pytest.approx(1, rel=1e-6)
    np.testing.assert_allclose(found.low_gain, -(B * limits).T @ P @ state, atol=1e-6)
    plain = Law(n, limits).schedule(state)
    assert found.eta / plain.eta == pytest.approx(np.linalg.inv(P).trace(), rel=1e-6)


def test_the_schedule_stops_at_its_ceiling():
    assert scheduled_gamma(np.zeros(6), 1e-3, 0.1, gamma_max=0.3) == 0.3
    assert scheduled_gamma([1e-4, 0, 0, 0, 0, 0], 1e-3, 0.1, gamma_max=0.3) == 0.3


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([np.nan] * 6, 1e-3, 0.1), "state"),
        (([1] * 4, 1e-3, 0.1), "state"),
        (([1e300] * 6, 1e-3, 0.1), "too large"),
        (([1] * 6, -1e-3, 0.1), "mean motion"),
        (([1] * 6, 1e-3, [0.1, 0.1]), "limits"),
    ],
)
def test_a_bad_argument_is_named(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        scheduled_gamma(*arguments)
