"""Linear matrix inequalities (LMIs): scaled, solved, and then checked without the solver.

The inequalities are written in plain numpy, as a function of the unknowns. Since that function is
affine, its values on a basis give the problem that cvxpy hands to Clarabel. The same function,
called on the answer, gives the matrices whose eigenvalues decide whether to believe it.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array, positive, whole_number
from reproduce.control.convex import SolverFailure, solve_convex

_ROUNDING = 1e-12  # an eigenvalue smaller than this, relative to the terms, has no sure sign
_PROBE = 2.0**20  # large, so that small coefficients survive beside a constant term
_PASSES = 5
_STEPS = (0.99, 0.9, 0.7)  # of the way to the boundary; the first is the solver's own
_ACCURACY = {"tol_feas": 1e-10, "tol_gap_abs": 1e-10, "tol_gap_rel": 1e-10}
_LEAST_ACCURACY = {f"reduced_{name}": 1e-6 for name in _ACCURACY}


class LMIError(RuntimeError):
    """No certificate. `reason` is "infeasible", "unbounded", "singular" or "inaccurate"."""

    def __init__(self, reason: str, detail: str) -> None:
        super().__init__(reason, detail)
        self.reason, self.detail = reason, detail

    def __str__(self) -> str:
        return f"the LMI is {self.reason}: {self.detail}"


@dataclass(frozen=True)
class PositiveDefinite:
    """An unknown symmetric matrix with `size` rows, all of whose eigenvalues must be positive."""

    size: int


@dataclass(frozen=True)
class Certificate:
    """Unknowns that satisfy every inequality strictly. `certificate["P"]` is `values["P"]`.

    Attributes
    ----------
    values : each unknown by name.
    margin : how far the worst eigenvalue is below zero, relative to the terms that make it up.
    """

    values: dict[str, Array]
    margin: float

    def __getitem__(self, name: str) -> Array:
        return self.values[name]


Unknowns = Mapping[str, PositiveDefinite | tuple[int, ...]]


def _bases(unknowns: Unknowns) -> dict[str, Array]:
    """For each unknown, its derivative by every free number of the problem, on the last axis."""
    own = {}
    for name, kind in unknowns.items():
        if isinstance(kind, PositiveDefinite):
            rows, columns = np.triu_indices(whole_number(f"the size of {name}", kind.size, 1))
            own[name] = np.zeros((kind.size, kind.size, len(rows)))
            own[name][rows, columns, range(len(rows))] = 1
            own[name][columns, rows, range(len(rows))] = 1
        elif isinstance(kind, tuple):
            count = math.prod(whole_number(f"the shape of {name}", size, 1) for size in kind)
            own[name] = np.eye(count).reshape(*kind, count)
        else:
            raise ValueError(f"the unknown {name} must be PositiveDefinite(size) or a shape")
    if not own:
        raise ValueError("unknowns must name at least one unknown")
    ends = np.cumsum([basis.shape[-1] for basis in own.values()])
    identity = np.split(np.eye(ends[-1]), ends[:-1])
    return {name: own[name] @ rows for name, rows in zip(own, identity, strict=True)}


def _coefficients(name: str, function: Callable[[Array], list[Array]], count: int) -> list[Array]:
    """For each affine matrix F(x) = Σ xⱼFⱼ + F₀, the stack F₁, F₂, ..., with F₀ last."""
    samples = [function(x) for x in _PROBE * np.eye(count + 1, count)]
    stacks = [np.array(stack) for stack in zip(*samples, strict=True)]
    trial = _PROBE * np.cos(np.arange(count) + 2.0)
    for stack, found in zip(stacks, function(trial), strict=True):
        stack[:-1] = (stack[:-1] - stack[-1]) / _PROBE
        expected = np.tensordot(np.append(trial, 1), stack, 1)
        if np.abs(found - expected).max() > 1e-9 * _terms(stack, trial).max():
            raise ValueError(f"{name} must be affine in the unknowns; try a Schur complement")
    return stacks


def _terms(stack: Array, x: Array) -> Array:
    """The size of the terms that add up to each entry of F(x)."""
    return np.tensordot(np.append(np.abs(x), 1), np.abs(stack), 1)


def _inverse(sizes: Array) -> Array:
    return np.asarray(1 / np.where(sizes > 0, sizes, 1))


def _congruence(stack: Array, x: Array) -> Array:
    """Weights dᵢdⱼ that bring the largest term in each row of F(x) near one, and keep F's sign."""
    terms = _terms(stack, x)
    weights = np.sqrt(_inverse(np.diag(terms)))
    for _ in range(6):  # Ruiz's equilibration, for rows that their diagonal does not dominate
        weights *= np.sqrt(_inverse((terms * np.outer(weights, weights)).max(axis=1)))
    return np.outer(weights, weights)


def _least(problem: Any) -> float:
    """The optimal value. The eigenvalues are the judge of an answer, so a rough one will do.

    Whether the solver stalls near the optimum can depend on the last bits, and so on the machine.
    With shorter steps it takes another path, further from the boundary.
    """
    for step in _STEPS:
        try:
            options = _ACCURACY | _LEAST_ACCURACY | {"max_step_fraction": step}
            return solve_convex(problem, rough=True, warm_start=False, **options)
        except SolverFailure as failure:
            cause = str(failure)
    raise LMIError("inaccurate", cause)


def _solve_scaled(stacks: list[Array], guess: Array, cost: Array | None, margin: float) -> Array:
    """One call of the solver, in units in which the terms at `guess` are of order one."""
    import cvxpy as cp  # slow to import, and most notebooks never need it

    scaled = [stack * _congruence(stack, guess) for stack in stacks]
    units = _inverse(np.max([np.abs(stack).max(axis=(1, 2)) for stack in scaled], axis=0))
    x = cp.Variable(len(units))  # the last entry multiplies the constant terms
    slack: Any = margin
    if cost is None:
        # In this homogeneous form the widest margin always exists, and is zero if infeasible.
        slack = cp.Variable()
        goal, constraints = -slack, [cp.abs(x) <= 1, x[-1] >= slack]
    else:
        units[-1] = 1
        weights = cost * units[:-1]
        goal, constraints = weights / (np.abs(weights).max() or 1) @ x[:-1], [x[-1] == 1]
    for stack in scaled:
        columns = stack.reshape(len(units), -1).T * units
        matrix = cp.reshape(columns @ x, stack.shape[1:], order="C")
        constraints.append(matrix << -slack * np.eye(len(stack[0])))
    problem = cp.Problem(cp.Minimize(goal), constraints)
    least = _least(problem)
    if least == -math.inf:
        raise LMIError("unbounded", "the objective can be lowered without limit")
    if x.value is None:
        raise LMIError("inaccurate", f"no point lies {margin:g} inside the boundary")
    solution = x.value * units
    return np.asarray(solution[:-1] / (abs(solution[-1]) or 1))


def _margin(matrix: Array, stack: Array, x: Array) -> float:
    weights = _congruence(stack, x)
    size = np.linalg.norm(_terms(stack, x) * weights, 2) or 1.0
    return float(-np.linalg.eigvalsh(matrix * weights)[-1] / size)


@dataclass(frozen=True)
class _Problem:
    """Matrices that must be negative definite; the first few are minus the `definite` unknowns."""

    matrices: Callable[[Array], list[Array]]
    stacks: list[Array]
    definite: list[str]

    def margin(self, x: Array) -> float:
        pairs = zip(self.matrices(x), self.stacks, strict=True)
        return min(_margin(matrix, stack, x) for matrix, stack in pairs)

    def interior_point(self) -> Array:
        x = np.ones(len(self.stacks[0]) - 1)
        best, widest = x, -math.inf
        for attempt in range(_PASSES):
            try:
                x = _solve_scaled(self.stacks, x, None, 0.0)
            except LMIError:
                if attempt == 0:
                    raise
                break
            if (margin := self.margin(x)) > widest:
                best, widest = x, margin
            if widest > 1e-4:
                break
        if widest <= _ROUNDING:
            raise LMIError(
                "infeasible",
                "no values were found that make every matrix strictly negative definite; the "
                f"best leave a relative eigenvalue of {0.0 - widest:+.1e}",
            )
        return best

    def optimum(self, x: Array, cost: Array, margin: float) -> Array:
        for remaining in reversed(range(_PASSES)):
            guess, x = x, _solve_scaled(self.stacks, x, cost, margin)
            drift = max(
                np.abs(np.log10(_congruence(stack, x) / _congruence(stack, guess))).max()
                for stack in self.stacks
            )
            if drift > 1 and remaining:  # solved in units that turned out to be the wrong ones
                continue
            for name, matrix, stack in zip(
                self.definite, self.matrices(x), self.stacks, strict=False
            ):
                if np.linalg.eigvalsh(-matrix * _congruence(stack, guess))[0] < 10 * margin:
                    raise LMIError("singular", f"the optimum drives an eigenvalue of {name} to 0")
            if self.margin(x) > _ROUNDING:
                return x
            margin *= 10
        raise LMIError("inaccurate", "the solver's optimum fails the check by eigenvalues")


def solve_lmi(
    unknowns: Unknowns,
    negative: Callable[..., Sequence[ArrayLike]],
    minimise: Callable[..., ArrayLike] | None = None,
    margin: float = 1e-8,
) -> Certificate:
    """Find unknowns that make every matrix returned by `negative` strictly negative definite.

    Parameters
    ----------
    unknowns : by name, `PositiveDefinite(size)`, or the shape of a free array: `()` for a number.
    negative : takes the unknowns by name, as numpy arrays, and returns a list of symmetric
        matrices (or numbers) that are affine in them. Build block matrices with `np.block`.
    minimise : takes the same arguments and returns a number affine in them. Without it, the
        answer is a point well inside the feasible set.
    margin : how far inside the boundary an optimum is sought, relative to the terms.

    Raises
    ------
    LMIError
        If no strictly feasible point is found, the objective is unbounded, the optimum makes a
        positive definite unknown singular, or the answer fails the check by eigenvalues.

    Examples
    --------
    >>> A = np.array([[0.0, 1.0], [-1.0, -1.0]])
    >>> found = solve_lmi(
    ...     {"P": PositiveDefinite(2)},
    ...     lambda P: [A.T @ P + P @ A + np.eye(2)],
    ...     minimise=lambda P: np.trace(P),
    ... )
    >>> found["P"].round(5).tolist()  # the solution of Lyapunov's equation
    [[1.5, 0.5], [0.5, 1.0]]
    """
    margin, bases = positive("margin", margin), _bases(unknowns)
    count = next(iter(bases.values())).shape[-1]
    definite = [name for name, kind in unknowns.items() if isinstance(kind, PositiveDefinite)]

    def unpack(x: Array) -> dict[str, Array]:
        return {name: basis @ x for name, basis in bases.items()}

    def matrices(x: Array) -> list[Array]:
        values = unpack(x)
        listed = negative(**values)
        if not isinstance(listed, list | tuple) or not listed:
            raise ValueError("negative must return a list of one or more matrices")
        found = [np.atleast_2d(array("each matrix of negative", each)) for each in listed]
        return [-values[name] for name in definite] + found

    stacks = _coefficients("negative", matrices, count)
    for index, stack in enumerate(stacks[len(definite) :]):
        square = stack.ndim == 3 and stack.shape[1] == stack.shape[2]
        if not square or np.abs(stack - stack.mT).max() > 1e-10 * np.abs(stack).max():
            raise ValueError(f"matrix {index} of negative must be square and symmetric")
    problem = _Problem(matrices, stacks, definite)
    x = problem.interior_point()
    if minimise is not None:
        (cost,) = _coefficients(
            "minimise", lambda x: [array("minimise", minimise(**unpack(x)), ())], count
        )
        x = problem.optimum(x, cost[:-1], margin)
    return Certificate(unpack(x), problem.margin(x))
