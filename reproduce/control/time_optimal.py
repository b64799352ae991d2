"""The least time that any law could take with bounded thrust: a yardstick for feedback.

Inside this file time is the orbit angle nt, and lengths are scaled to match.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq, linprog

from reproduce.base.arguments import Array, array, axis_limits, positive
from reproduce.orbit.hcw import hcw_matrices

_GAP = 1e-6  # between the plan and the proved bound, relative
_NODES_PER_ORBIT = 16
_REFINEMENT = 64
_MOST_ORBITS = 100

_A, _B = hcw_matrices(1.0)
_SERIES = np.array([np.linalg.matrix_power(-_A, power) @ _B for power in range(4)])


@dataclass(frozen=True)
class TimePlan:
    """Piecewise constant thrust that brings the deputy to rest at the origin.

    Attributes
    ----------
    time : the duration of the plan, s.
    times : the edges of its intervals, from 0 to `time`, s.
    accelerations : one row of radial, along-track and normal thrust for each interval, m/s².
        Where the motion in the plane or out of it has time to spare, its thrust is one of many.
    lower_bound : no thrust history within the limits arrives sooner than this, s.
    """

    time: float
    times: Array
    accelerations: Array
    lower_bound: float


def _effects(t: Array) -> Array:
    """exp(−At)B at each angle, (k, 6, 3). The series folds up because A⁴ = −A²."""
    terms = [np.ones_like(t), t, 2 * np.sin(t / 2) ** 2, t - np.sin(t)]
    return np.tensordot(np.transpose(terms), _SERIES, 1)


def _interval_effects(edges: Array) -> Array:
    """The integral of `_effects` over each interval."""
    t = edges
    terms = [t, t**2 / 2, t - np.sin(t), t**2 / 2 - 2 * np.sin(t / 2) ** 2]
    return np.tensordot(np.diff(terms).T, _SERIES, 1)


def _grid(span: float, refinement: int = 1) -> Array:
    intervals = max(24, math.ceil(_NODES_PER_ORBIT * span / math.tau))
    return np.linspace(0, span, intervals * refinement + 1)


def _switches(multiplier: Array, span: float) -> Array:
    """The angles at which the best thrust for this multiplier reverses on some axis."""
    t = _grid(span, _REFINEMENT)
    primer = multiplier @ _effects(t)
    # A switch often falls exactly on a node, in the middle of one of the plan's intervals.
    row, axis = np.nonzero(np.diff(primer > 0, axis=0))
    before, after = primer[row, axis], primer[row + 1, axis]
    return np.asarray(t[row] + t[1] * before / (before - after))


def _lower_bound(multiplier: Array, goal: Array, limits: Array, guess: float) -> float:
    """The time that full thrust needs to match the goal along this one direction."""

    def shortfall(span: float) -> float:
        edges = np.union1d(_grid(span), _switches(multiplier, span))
        reach = (np.abs(multiplier @ _interval_effects(edges)) * limits).sum()
        return float(multiplier @ goal - reach)

    longest = math.tau * _MOST_ORBITS
    while shortfall(guess) > 0:
        if guess >= longest:
            raise ValueError(
                f"with these limits the state needs more than {_MOST_ORBITS} orbits to reach rest"
            )
        guess = min(2 * guess, longest)
    return float(brentq(shortfall, 0, guess, xtol=1e-13 * guess))


def _largest_multiple(edges: Array, goal: Array, limits: Array) -> tuple[float, Array, Array]:
    """The largest multiple of the goal within reach, its throttle, and its Lagrange multiplier."""
    columns = (_interval_effects(edges) * limits).transpose(1, 0, 2).reshape(6, -1)
    # In these coordinates every direction of the state is equally hard to reach.
    whiten = np.linalg.inv(np.linalg.qr(columns.T).R.T)
    size = np.linalg.norm(whiten @ goal)
    count = columns.shape[1]
    result = linprog(
        np.append(np.zeros(count), -1.0),
        A_eq=1e3 * whiten @ np.column_stack([columns, -goal / size]),
        b_eq=np.zeros(6),
        bounds=[(-1, 1)] * count + [(0, None)],
        method="highs-ds",
        options={"dual_feasibility_tolerance": 1e-10, "presolve": False},
    )
    if not result.success:
        raise RuntimeError(f"the time-optimal plan was not found: {result.message}")
    multiplier = whiten.T @ result.eqlin.marginals
    return result.x[-1] / size, result.x[:-1].reshape(-1, 3), multiplier / (multiplier @ goal)


def minimum_time(n: float, state: ArrayLike, limits: ArrayLike) -> TimePlan:
    """The quickest way to rest at the origin with bounded thrust, on the HCW model.

    A linear programme finds the best plan of a given duration, and its multiplier proves a lower
    bound for every plan. The two are refined until they agree to one part in a million.

    Parameters
    ----------
    n : mean motion of the chief, rad/s.
    state : relative state at time zero, m and m/s.
    limits : the largest radial, along-track and normal acceleration, m/s².

    Raises
    ------
    ValueError
        If the manoeuvre would take more than 100 orbits.

    Examples
    --------
    >>> plan = minimum_time(1e-5, [0, 0, 100, 0, 0, 0], limits=[1, 1, 1])
    >>> round(plan.time, 3)  # ten seconds of thrust, and ten of braking
    20.0
    """
    n, bounds = positive("the mean motion n", n), axis_limits(limits)
    goal = -array("state", state, (6,)) * [n * n, n * n, n * n, n, n, n]
    if not goal.any():
        return TimePlan(0.0, np.zeros(1), np.zeros((0, 3)), 0.0)

    in_free_space = np.abs(goal[3:]) / bounds + 2 * np.sqrt(np.abs(goal[:3]) / bounds)
    span, bound, switches = min(float(in_free_space.max()), math.tau), 0.0, np.zeros(0)
    for _ in range(60):
        edges = np.union1d(_grid(span), switches[switches < span])
        edges = edges[np.append(np.diff(edges / n) > 0, True)]  # some differ by rounding alone
        multiple, throttle, multiplier = _largest_multiple(edges, goal, bounds)
        if multiple >= 1 and span <= bound * (1 + _GAP):
            thrust = np.clip(throttle / multiple, -1, 1) * bounds
            return TimePlan(span / n, edges / n, thrust, bound / n)
        bound = max(bound, _lower_bound(multiplier, goal, bounds, span))
        span = bound * (1 + _GAP)
        switches = np.append(switches, _switches(multiplier, span))
    raise RuntimeError("the time-optimal plan did not converge to its lower bound")
