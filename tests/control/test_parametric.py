import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reproduce.control import parametric_lyapunov
from reproduce.orbit import hcw_matrices


@pytest.mark.parametrize("gamma", np.logspace(-7, 0, 8))
def test_the_normal_block_is_wang_and_duans_equation_26(gamma):
    n = 7.2722e-5
    A, B = hcw_matrices(n)
    P = parametric_lyapunov(A, B * [0.5, 0.5, 0.1], gamma)
    printed = 100 * np.array([[gamma * (gamma**2 + 2 * n**2), gamma**2], [gamma**2, 2 * gamma]])
    np.testing.assert_allclose(P[np.ix_([2, 5], [2, 5])], printed, rtol=1e-13)
    assert P[3:, 3:].diagonal() @ [0.25, 0.25, 0.01] == pytest.approx(6 * gamma, rel=1e-13)


@given(seed=st.integers(0, 10**6), size=st.integers(1, 4))
def test_feedback_mirrors_the_poles_of_any_plant(seed, size):
    random = np.random.default_rng(seed)
    A, B = random.normal(size=(size, size)), random.normal(size=(size, 2))
    poles = np.linalg.eigvals(A)
    gamma = 1 + 2 * np.abs(poles.real).max()
    closed = A - B @ B.T @ parametric_lyapunov(A, B, gamma)
    np.testing.assert_allclose(np.poly(closed), np.poly(-gamma - poles).real, rtol=1e-6)


@pytest.mark.parametrize(
    ("A", "B", "gamma", "cause"),
    [
        (np.zeros((2, 2)), [[1], [1]], 1, "controllable"),
        ([[-1]], [[1]], 2, "gamma must exceed 2"),
        ([[0]], [[1]], 0, "gamma must be positive"),
        ([[0]], [[1], [1]], 1, "A must have shape"),
    ],
)
def test_a_pair_with_no_solution_is_refused(A, B, gamma, cause):
    with pytest.raises(ValueError, match=cause):
        parametric_lyapunov(A, B, gamma)
