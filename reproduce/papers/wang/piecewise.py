"""The law that the paper compares with: Wredenhagen and Bélanger's piecewise-linear LQ control.

It switches among regulators, one for each of a family of nested ellipsoids. Each is as strong as it
can be without saturating anywhere in its ellipsoid.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import expm
from scipy.optimize import brentq

from reproduce.base.arguments import Array, array, axis_limits, positive, whole_number
from reproduce.control.riccati import lqr
from reproduce.orbit.hcw import hcw_matrices
from reproduce.papers.wang.flight import Approach


@dataclass(frozen=True)
class PiecewiseLaw:
    """Ellipsoids xᵀ`shapes[i]`x ≤ 1, outermost first, and the thrust −`gains[i]`x in each."""

    n: float
    shapes: Array
    gains: Array

    def outermost(self, levels: int) -> "PiecewiseLaw":
        """The same design with fewer ellipsoids."""
        return PiecewiseLaw(self.n, self.shapes[:levels], self.gains[:levels])

    def level(self, state: Array) -> int:
        """The innermost ellipsoid that holds `state`."""
        return int(np.flatnonzero(self.shapes @ state @ state <= 1).max(initial=0))

    def thrust(self, t: float, state: Array) -> Array:
        """The acceleration, m/s²."""
        return np.asarray(-self.gains[self.level(state)] @ state)


def piecewise_law(
    n: float,
    limits: ArrayLike,
    state: ArrayLike,
    ratio: float,
    levels: int,
    velocity_weight: float = 1.0,
) -> PiecewiseLaw:
    """Design the regulators, the outermost ellipsoid passing through `state`.

    The ellipsoid xᵀPx ≤ ρ just reaches the limit of input j when that input's weight is
    √(ρ bⱼᵀPbⱼ). P depends on the weights in turn, so the two are iterated.

    Parameters
    ----------
    n : mean motion of the chief, rad/s.
    limits : the largest radial, along-track and normal acceleration, m/s².
    state : relative state at time zero, m and m/s.
    ratio : of each level ρ to the one outside it, below one.
    levels : how many ellipsoids.
    velocity_weight : q in the state weight Q = diag(1, 1, 1, q, q, q), s².
    """
    bounds, start = axis_limits(limits), array("state", state, (6,))
    if positive("ratio", ratio) >= 1:
        raise ValueError(f"ratio must be below one, not {ratio:g}")
    positive("the length of state", np.linalg.norm(start))
    Q = np.diag(np.repeat([1.0, positive("velocity_weight", velocity_weight)], 3))
    A, unit_inputs = hcw_matrices(n)
    B = unit_inputs * bounds
    weights, rho, shapes, gains = np.ones(3), 0.0, [], []
    for level in range(whole_number("levels", levels, least=1)):
        rho *= ratio
        for _ in range(200):
            P = lqr(A, B / np.sqrt(weights), Q, np.eye(3)).X
            rho = rho if level else float(start @ P @ start)
            previous, weights = weights, np.sqrt(rho * np.diag(B.T @ P @ B))
            if np.allclose(weights, previous, rtol=1e-7, atol=0):
                break
        else:
            raise RuntimeError(f"the weights of level {level} did not converge")
        shapes.append(P / rho)
        gains.append((bounds / previous)[:, None] * (B.T @ P))
    return PiecewiseLaw(n, np.array(shapes), np.array(gains))


def fly_piecewise(law: PiecewiseLaw, state: ArrayLike, duration: float) -> Approach:
    """Fly on the HCW model by matrix exponentials, stopping at each ellipsoid to change the gain.

    The flight is sampled at 4000 even steps and at the switches.
    """
    A, B = hcw_matrices(law.n)
    step = positive("duration", duration) / 4000
    times, states = [0.0], [array("state", state, (6,))]
    thrust, fuel = [law.thrust(0.0, states[0])], 0.0
    for level in range(law.level(states[0]), len(law.gains)):
        K, last = law.gains[level], level == len(law.gains) - 1
        closed, inner = A - B @ K, np.zeros_like(A) if last else law.shapes[level + 1]
        jump = expm(closed * step)
        for _ in range(round((duration - times[-1]) / step)):
            x, span = jump @ states[-1], step
            if switch := not last and x @ inner @ x <= 1:
                span = brentq(_outside, 0, step, args=(closed, inner, states[-1]))
                x = expm(closed * span) @ states[-1]
            fuel += span * np.abs(K @ (states[-1] + x) / 2).sum()
            times.append(times[-1] + span)
            states.append(x)
            thrust.append(-K @ x)
            if switch:
                break
    return Approach(np.array(times), np.array(states), np.array(thrust), float(fuel))


def _outside(t: float, closed: Array, shape: Array, state: Array) -> float:
    x = expm(closed * t) @ state
    return float(x @ shape @ x - 1)
