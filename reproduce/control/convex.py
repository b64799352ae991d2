"""Convex programmes by Clarabel, under one policy on what the solver's status proves."""

from typing import Any

from reproduce.base.quiet import quiet


class SolverFailure(RuntimeError):
    """The solver stopped without an answer that it could vouch for."""


def solve_convex(problem: Any, rough: bool = False, **options: Any) -> float:
    """Solve a cvxpy problem, and return its optimal value.

    The value is infinite only if the solver has proved the problem infeasible or unbounded: for a
    minimum, these give +∞ and −∞.

    Parameters
    ----------
    problem : a `cvxpy.Problem`, whose variables then hold the solution.
    rough : also accept an optimum that meets only the solver's reduced tolerances, about four
        digits by default. It suits a caller who needs no more, or who checks the answer.
    options : passed on to `cvxpy.Problem.solve`.

    Raises
    ------
    SolverFailure
        For any other status, such as "nearly infeasible".

    Examples
    --------
    >>> import cvxpy as cp
    >>> x = cp.Variable()
    >>> round(solve_convex(cp.Problem(cp.Minimize(x), [x >= 2])), 6)
    2.0
    >>> solve_convex(cp.Problem(cp.Minimize(x), [x >= 2, x <= 1]))
    inf
    """
    import cvxpy as cp  # slow to import, and most notebooks never need it

    try:
        with quiet():
            problem.solve(solver=cp.CLARABEL, **options)
    except cp.SolverError as error:
        raise SolverFailure("the solver stalled before it converged") from error
    certain = problem.status in (cp.OPTIMAL, cp.INFEASIBLE, cp.UNBOUNDED)
    if not certain and not (rough and problem.status == cp.OPTIMAL_INACCURATE):
        raise SolverFailure(f"the solver ended with the status {problem.status}")
    return float(problem.value)
