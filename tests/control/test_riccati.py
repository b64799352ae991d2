import numpy as np
import pytest

from reproduce.control import discrete_lqr, lqr


@pytest.mark.parametrize(
    "name",
    ["carex-1.1", "carex-1.2", "carex-2.1", "carex-2.3", "darex-1.1", "darex-1.3", "darex-2.3"],
)
def test_the_benchmarks_of_benner_laub_and_mehrmann(reference_cases, name):
    case = reference_cases[name]
    X = (lqr if case["kind"] == "care" else discrete_lqr)(**case["inputs"]).X
    np.testing.assert_allclose(X, case["expected"]["X"], rtol=0, atol=case["abs_tolerance"]["X"])


def test_the_scalar_discrete_regulator_is_the_golden_ratio():
    assert discrete_lqr([[1]], [[1]], [[1]], [[1]]).X.item() == pytest.approx((1 + 5**0.5) / 2)


@pytest.mark.parametrize("solve", [lqr, discrete_lqr])
def test_an_unstable_mode_that_cannot_be_steered_is_refused(solve):
    with pytest.raises(ValueError, match="stabilis"):
        solve(np.diag([2, 0.5]), [[0], [1]], np.eye(2), [[1]])


def test_a_negative_weight_is_refused():
    with pytest.raises(ValueError, match="Q must be symmetric and positive"):
        lqr([[0]], [[1]], [[-1]], [[1]])
