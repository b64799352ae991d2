import math

import cvxpy as cp
import pytest

from reproduce.contest.yardsticks import least_fuel
from reproduce.control import LMIError, SolverFailure, minimum_fuel, solve_convex, solve_lmi
from tests.flight.missions import mission


def test_a_proved_status_gives_a_value():
    x = cp.Variable()
    assert solve_convex(cp.Problem(cp.Maximize(x), [x <= 3])) == pytest.approx(3)
    assert solve_convex(cp.Problem(cp.Minimize(x), [x <= 3])) == -math.inf
    assert solve_convex(cp.Problem(cp.Minimize(x), [x <= 3, x >= 4])) == math.inf


def test_a_solver_that_is_cut_short_gives_no_value():
    x = cp.Variable(3)
    with pytest.raises(SolverFailure):
        solve_convex(cp.Problem(cp.Minimize(cp.sum(x)), [cp.norm(x) <= 1]), max_iter=1)


def ending_in(status, monkeypatch):
    def solve(problem, **options):
        if status == "error":
            raise cp.SolverError

    monkeypatch.setattr(cp.Problem, "solve", solve)
    monkeypatch.setattr(cp.Problem, "status", status)
    monkeypatch.setattr(cp.Problem, "value", 7.0)


def test_a_rough_optimum_is_given_only_on_request(monkeypatch):
    ending_in(cp.OPTIMAL_INACCURATE, monkeypatch)
    problem = cp.Problem(cp.Minimize(0))
    assert solve_convex(problem, rough=True) == 7
    with pytest.raises(SolverFailure, match="optimal_inaccurate"):
        solve_convex(problem)


@pytest.mark.parametrize("status", ["error", cp.INFEASIBLE_INACCURATE, cp.UNBOUNDED_INACCURATE])
def test_no_caller_takes_a_doubtful_status_for_a_fact(status, monkeypatch):
    ending_in(status, monkeypatch)
    with pytest.raises(SolverFailure):
        minimum_fuel(1e-3, [1, 0, 0, 0, 0, 0], 6000)
    with pytest.raises(SolverFailure):
        least_fuel(mission(), 2000)
    with pytest.raises(LMIError, match="inaccurate"):
        solve_lmi({"x": ()}, lambda x: [x])
