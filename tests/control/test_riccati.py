import numpy as np
import pytest

from reproduce.control import discrete_lqr, lqr

# Benner, Laub and Mehrmann's collections of Riccati benchmarks, CAREX and DAREX, with the exact
# solutions that SLICOT gives: A, B, Q, R, X, and the error allowed beside X's largest entry.
E, SHIFT, PUSH = 1e-6, np.eye(2, k=1), [[0], [1]]
T, C = np.sqrt(1 + E**2), np.array([[9, 6], [6, 4]])
BENCHMARKS = {
    "carex-1.1": (SHIFT, PUSH, np.diag([1, 2]), 1, [[2, 1], [1, 2]], 1e-12),
    "carex-1.2": ([[4, 3], [-4.5, -3.5]], [[1], [-1]], C, 1, (1 + 2**0.5) * C, 1e-12),
    "carex-2.1": (
        np.diag([1, -2]),
        [[E], [0]],
        np.ones((2, 2)),
        1,
        [[(1 + T) / E**2, 1 / (2 + T)], [1 / (2 + T), (1 - (E / (2 + T)) ** 2) / 4]],
        1e-8,
    ),
    "carex-2.3": (
        SHIFT / E,
        PUSH,
        np.eye(2),
        1,
        [[E * np.sqrt(1 + 2 / E), 1], [1, np.sqrt(1 + 2 / E)]],
        1e-10,
    ),
    "darex-1.1": ([[2, -1], [1, 0]], [[1], [0]], np.diag([0, 1]), 0, np.eye(2), 1e-12),
    "darex-1.3": (SHIFT, PUSH, [[1, 2], [2, 4]], 1, [[1, 2], [2, 2 + 5**0.5]], 1e-12),
    "darex-2.3": (SHIFT / E, PUSH, np.eye(2), 1, np.diag([1, 1 + E**-2]), 1e-8),
}


@pytest.mark.parametrize("name", BENCHMARKS)
def test_the_benchmarks_of_benner_laub_and_mehrmann(name):
    A, B, Q, R, exact, tolerance = BENCHMARKS[name]
    X = (lqr if name.startswith("carex") else discrete_lqr)(A, B, Q, [[R]]).X
    np.testing.assert_allclose(X, exact, rtol=0, atol=tolerance * np.max(exact))


def test_the_scalar_discrete_regulator_is_the_golden_ratio():
    assert discrete_lqr([[1]], [[1]], [[1]], [[1]]).X.item() == pytest.approx((1 + 5**0.5) / 2)


@pytest.mark.parametrize("solve", [lqr, discrete_lqr])
def test_an_unstable_mode_that_cannot_be_steered_is_refused(solve):
    with pytest.raises(ValueError, match="stabilis"):
        solve(np.diag([2, 0.5]), [[0], [1]], np.eye(2), [[1]])


def test_a_negative_weight_is_refused():
    with pytest.raises(ValueError, match="Q must be symmetric and positive"):
        lqr([[0]], [[1]], [[-1]], [[1]])
