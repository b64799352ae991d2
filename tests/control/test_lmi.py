import numpy as np
import pytest
from scipy import linalg

from reproduce.control import lmi
from reproduce.control.convex import SolverFailure, solve_convex
from reproduce.control.lmi import LMIError, PositiveDefinite, solve_lmi
from reproduce.orbit import hcw_matrices


def lyapunov(A):
    return solve_lmi({"P": PositiveDefinite(len(A))}, lambda P: [A.T @ P + P @ A])


@pytest.mark.parametrize("n", [1.0, 1.1e-3, 7.3e-5])
def test_uncontrolled_hcw_has_no_strict_lyapunov_function(n):
    with pytest.raises(LMIError, match="infeasible") as caught:
        lyapunov(hcw_matrices(n)[0])
    assert caught.value.reason == "infeasible"


@pytest.mark.parametrize("growth", [0.0, 1e-6, 1.0])
def test_an_oscillator_that_does_not_decay_is_not_certified(growth):
    with pytest.raises(LMIError, match="infeasible"):
        lyapunov(np.array([[growth, 1], [-1, growth]]))


@pytest.mark.parametrize("n", [1.0, 1.1e-3, 7.3e-5])
def test_a_gain_for_hcw_is_found_in_si_units(n):
    A, B = hcw_matrices(n)

    def decay(Q, R):
        flow = A @ Q + B @ R
        return [flow + flow.T + n * Q]

    found = solve_lmi({"Q": PositiveDefinite(6), "R": (3, 6)}, decay)
    poles = np.linalg.eigvals(A + B @ found["R"] @ np.linalg.inv(found["Q"]))
    assert poles.real.max() < -n / 2


@pytest.mark.parametrize("frequency", [1e-3, 1.0, 100.0])
def test_the_bounded_real_lemma_gives_the_peak_of_a_resonance(frequency):
    damping = 0.1
    A = np.array([[0, 1], [-(frequency**2), -2 * damping * frequency]])
    B, C, one = np.array([[0.0], [1.0]]), np.array([[1.0, 0.0]]), np.eye(1)

    def bounded_real(P, gain):
        rows = [[A.T @ P + P @ A, P @ B, C.T], [B.T @ P, -gain * one, 0 * one]]
        return [np.block([*rows, [C, 0 * one, -gain * one]])]

    found = solve_lmi({"P": PositiveDefinite(2), "gain": ()}, bounded_real, lambda P, gain: gain)
    peak = 1 / (2 * damping * np.sqrt(1 - damping**2) * frequency**2)
    assert peak < found["gain"] < peak * (1 + 1e-5)


def test_the_least_trace_solves_lyapunovs_equation():
    A = np.random.default_rng(0).normal(size=(4, 4)) - 3 * np.eye(4)
    found = solve_lmi(
        {"P": PositiveDefinite(4)}, lambda P: [A.T @ P + P @ A + np.eye(4)], lambda P: P.trace()
    )
    assert found["P"] == pytest.approx(linalg.solve_continuous_lyapunov(A.T, -np.eye(4)), abs=1e-6)
    assert found.margin > 0


def test_an_optimum_at_a_singular_matrix_is_refused():
    with pytest.raises(LMIError, match=r"singular.* P "):
        solve_lmi({"P": PositiveDefinite(2)}, lambda P: [1 - P[0, 1]], lambda P: P.trace())


def test_an_objective_without_a_floor_is_refused():
    with pytest.raises(LMIError, match="unbounded"):
        solve_lmi({"x": ()}, lambda x: [x - 1], lambda x: x)


def test_a_solver_that_reports_a_wrong_optimum_is_not_believed(monkeypatch):
    honest = lmi._solve_scaled

    def careless(stacks, guess, cost, margin):
        return honest(stacks, guess, cost, margin) * (1 if cost is None else 0.99)

    monkeypatch.setattr(lmi, "_solve_scaled", careless)
    with pytest.raises(LMIError, match="inaccurate"):
        solve_lmi({"x": ()}, lambda x: [1 - x], lambda x: x)


@pytest.mark.parametrize(
    ("unknowns", "negative", "message"),
    [
        ({"P": PositiveDefinite(2)}, lambda P: [P @ P - np.eye(2)], "affine"),
        ({"P": PositiveDefinite(2)}, lambda P: [np.eye(2, k=1) @ P], "symmetric"),
        ({"P": PositiveDefinite(2)}, lambda P: [P[:1]], "square"),
        ({"P": PositiveDefinite(2)}, lambda P: P, "list"),
        ({"P": PositiveDefinite(2)}, lambda P: [P * np.nan], "finite"),
        ({"P": PositiveDefinite(0)}, lambda P: [P], "size of P"),
        ({"P": 2}, lambda P: [P], "unknown P"),
        ({}, lambda: [-1], "unknowns"),
    ],
)
def test_a_malformed_problem_is_refused(unknowns, negative, message):
    with pytest.raises(ValueError, match=message):
        solve_lmi(unknowns, negative)


@pytest.mark.parametrize("stalls_above", [0.95, 0.0])
def test_a_solver_that_stalls_is_sent_along_another_path(monkeypatch, stalls_above):
    def stalling(problem, **options):
        if options["max_step_fraction"] > stalls_above:
            raise SolverFailure("the solver stalled")
        return solve_convex(problem, **options)

    monkeypatch.setattr("reproduce.control.lmi.solve_convex", stalling)
    problem = {"x": ()}, lambda x: [2 - x], lambda x: x
    if stalls_above:
        assert solve_lmi(*problem)["x"] == pytest.approx(2, rel=1e-6)
    else:
        with pytest.raises(LMIError, match="inaccurate: the solver stalled"):
            solve_lmi(*problem)
