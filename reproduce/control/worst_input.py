"""How far an input of bounded window energy can drive a stable linear system."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import expm, solve_continuous_lyapunov, solve_discrete_lyapunov
from scipy.optimize import minimize_scalar

from reproduce.base.arguments import Array, array, positive


@dataclass(frozen=True)
class WorstCase:
    """A bracket on the greatest |x| that inputs with ∫|u|² ≤ 1 over every window reach from rest.

    Both ends grow with the square root of the energy. They meet for a scalar system, and are close
    whenever the system forgets its past within a window.

    Attributes
    ----------
    lower : what `input` approaches at the end of each window.
    upper : what no input can exceed.
    sign : whether `input` repeats in each window (1) or reverses (−1).
    """

    lower: float
    upper: float
    window: float
    sign: int
    A: Array = field(repr=False)
    B: Array = field(repr=False)
    costate: Array = field(repr=False)

    def input(self, times: ArrayLike) -> Array:
        """The input that attains `lower`, a row for each time. Every window holds unit energy."""
        counts, phases = np.divmod(array("times", times, (None,)), self.window)
        rows = [self.costate @ expm(self.A * (self.window - t)) @ self.B for t in phases]
        return np.asarray(self.sign ** counts[:, None] * np.array(rows))


def worst_case(A: ArrayLike, B: ArrayLike, window: float) -> WorstCase:
    """Bracket the worst response of ẋ = Ax + Bu to inputs of unit energy in every `window`.

    Raises
    ------
    ValueError
        If A is not stable, so that there is no worst case.

    Examples
    --------
    >>> bracket = worst_case([[-0.5]], [[1.0]], window=4.0)  # the square is coth(aT/2)/(2a)
    >>> round(bracket.lower**2, 5), round(bracket.upper**2, 5)
    (1.31304, 1.31304)
    """
    B = array("B", B, (None, None))
    A, window = array("A", A, (len(B), len(B))), positive("window", window)
    decay = -np.linalg.eigvals(A).real.max() * window
    if decay < 1e-6:
        raise ValueError("A must be stable, and decay by at least a millionth within the window")
    if not B.any():
        raise ValueError("B must not be zero")
    step, whole = expm(A * window), solve_continuous_lyapunov(A, -B @ B.T)
    gramian = whole - step @ whole @ step.T  # the states that one window of unit energy reaches

    def repeating(sign: int) -> tuple[float, int, Array]:
        """The best input that comes again in each window, multiplied by `sign`."""
        total = np.linalg.inv(np.eye(len(A)) - sign * step)
        values, directions = np.linalg.eigh(total @ gramian @ total.T)
        reach = float(np.sqrt(values[-1]))
        return reach, sign, directions[:, -1] @ total / reach

    def bound(exponent: float) -> float:
        """Cauchy–Schwarz across the windows, with the weight (1 − q)qʲ on the jth before now."""
        q = np.exp(-exponent)
        total = solve_discrete_lyapunov(step / np.sqrt(q), gramian)
        return float(np.linalg.eigvalsh(total)[-1] / (1 - q))

    limit = min(1.9 * decay, 60.0)
    best = minimize_scalar(bound, bounds=(0.01 * limit, limit), options={"xatol": 1e-6 * limit})
    lower, sign, costate = max(repeating(1), repeating(-1), key=lambda found: found[0])
    return WorstCase(lower, max(float(np.sqrt(best.fun)), lower), window, sign, A, B, costate)
