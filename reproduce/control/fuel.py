"""The least fuel that any law could spend: a yardstick for feedback."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import linprog

from reproduce.base.arguments import Array, array, positive
from reproduce.control.convex import SolverFailure, solve_convex
from reproduce.orbit.hcw import hcw_transition

_GAP = 1e-6  # between the plan and the proved bound, relative
_ACCURACY: dict[str, Any] = {"tol_gap_abs": 1e-10, "tol_gap_rel": 1e-10, "tol_feas": 1e-10}
_NODES_PER_ORBIT = 24
_REFINEMENT = 16
_MOST_ORBITS = 200


@dataclass(frozen=True)
class FuelPlan:
    """At most six impulses that bring the deputy to rest at the origin.

    Attributes
    ----------
    delta_v : the sum of the impulses' Euclidean lengths, m/s.
    times : when each is fired, s.
    impulses : one row of radial, along-track and normal velocity change for each, m/s.
    lower_bound : no thrust history of any shape costs less than this, m/s.
    """

    delta_v: float
    times: Array
    impulses: Array
    lower_bound: float


def _effects(angles: Array) -> Array:
    """What a unit impulse at each orbit angle is worth at time zero, with n = 1: (k, 6, 3)."""
    return np.array([hcw_transition(1.0, -angle)[:, 3:] for angle in angles])


def _best_multiplier(effects: Array, goal: Array) -> Array:
    """Maximise goal·λ while the primer vector stays within the unit ball at every node."""
    import cvxpy as cp  # slow to import, and most notebooks never need it

    multiplier = cp.Variable(6)
    primer = cp.vstack([effects[:, :, axis] @ multiplier for axis in range(3)])
    problem = cp.Problem(cp.Maximize(goal @ multiplier), [cp.norm(primer, axis=0) <= 1])
    # The duality gap is the judge, so a rough optimum will do.
    if not math.isfinite(solve_convex(problem, rough=True, **_ACCURACY)):
        raise SolverFailure(f"the fuel-optimal plan was not found: its dual is {problem.status}")
    return np.asarray(multiplier.value)


def _peaks(angles: Array, lengths: Array) -> Array:
    """The angles at which the primer's length peaks, between the samples, by parabolas."""
    before, at, after = lengths[:-2], lengths[1:-1], lengths[2:]
    bend = np.minimum(before - 2 * at + after, -1e-300)
    shift = (before - after) / (2 * bend)
    near = (np.abs(shift) <= 1) & (at > 0.99)
    tops = angles[1:-1][near] + shift[near] * (angles[1] - angles[0])
    return np.asarray(np.clip(tops, angles[0], angles[-1]))


def _few_impulses(effects: Array, multiplier: Array, goal: Array) -> Array:
    """A vertex of the linear programme over thrust along, or very nearly along, the primer."""
    primer = multiplier @ effects
    active = np.flatnonzero(np.linalg.norm(primer, axis=1) > 0.999)
    # The primer is known to solver accuracy only, so each direction comes with small tilts.
    tilts = np.vstack([np.zeros(3), *(t * np.eye(3) for t in (1e-3, -1e-3, 0.1, -0.1))])
    directions = primer[active, None] + tilts
    directions /= np.linalg.norm(directions, axis=2, keepdims=True)
    columns = np.einsum("kij,ktj->ikt", effects[active], directions).reshape(6, -1)
    accuracy = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-9}
    result = linprog(
        np.ones(columns.shape[1]), A_eq=columns, b_eq=goal, method="highs-ds", options=accuracy
    )
    impulses = np.zeros((len(effects), 3))
    if not result.success:
        return impulses + np.inf
    impulses[active] = np.einsum("kt,ktj->kj", result.x.reshape(len(active), -1), directions)
    return impulses


def minimum_fuel(n: float, state: ArrayLike, time: float) -> FuelPlan:
    """The cheapest way to rest at the origin within `time`, on the HCW model.

    Thrust is unbounded and steerable, so the optimum is a few impulses. They are found from
    Lawden's primer vector, which also bounds every other plan from below; the two agree to one
    part in a million, or this raises. To transfer between two orbits, pass their difference.

    Parameters
    ----------
    n : mean motion of the chief, rad/s.
    state : relative state at time zero, m and m/s.
    time : the time allowed, s; at most 200 orbits.

    Examples
    --------
    >>> plan = minimum_fuel(0.001, [0, 0, 1000, 0, 0, 0], time=6000.0)
    >>> round(plan.delta_v, 4)  # n times the amplitude, fired while crossing the plane
    1.0
    """
    n = positive("the mean motion n", n)
    start = array("state", state, (6,)) * [n, n, n, 1, 1, 1]
    span = n * positive("time", time)
    if span > 2 * math.pi * _MOST_ORBITS:
        raise ValueError(f"time must be at most {_MOST_ORBITS} orbits, not {span / math.tau:.0f}")
    if not start.any():
        return FuelPlan(0.0, np.zeros(0), np.zeros((0, 3)), 0.0)

    intervals = max(32, math.ceil(_NODES_PER_ORBIT * span / math.tau))
    fine = np.linspace(0, span, intervals * _REFINEMENT + 1)
    fine_effects = _effects(fine)
    # In these coordinates every direction of the state is equally hard to reach.
    factor = np.linalg.qr(fine_effects.transpose(0, 2, 1).reshape(-1, 6)).R
    whiten = np.linalg.inv(factor.T) * math.sqrt(len(fine))
    fine_effects = whiten @ fine_effects
    size = float(np.linalg.norm(whiten @ start))
    goal = -whiten @ start / size

    angles, effects = fine[::_REFINEMENT], fine_effects[::_REFINEMENT]
    for _ in range(40):
        multiplier = _best_multiplier(effects, goal)
        lengths = np.linalg.norm(multiplier @ fine_effects, axis=1)
        peaks = np.append(_peaks(fine, lengths), fine[lengths.argmax()])
        peak_effects = whiten @ _effects(peaks)
        heights = np.linalg.norm(multiplier @ peak_effects, axis=1)
        bound = float(goal @ multiplier / heights.max())
        if heights.max() < 1 + _GAP / 2:
            impulses = _few_impulses(effects, multiplier, goal)
            sizes = np.linalg.norm(impulses, axis=1)
            if sizes.sum() <= bound * (1 + _GAP):
                used = [k for k in np.argsort(angles) if sizes[k] > 0]
                cost = float(size * sizes.sum())
                return FuelPlan(cost, angles[used] / n, size * impulses[used], size * bound)
        new = heights >= min(1.0, heights.max())
        angles, effects = np.append(angles, peaks[new]), np.vstack([effects, peak_effects[new]])
    raise RuntimeError("the fuel-optimal plan did not converge to its lower bound")
