"""Where a function of the state crosses zero within one step of an ODE solver.

SciPy compares the signs at the two ends of a step, and so misses a pair of crossings between them.
"""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from reproduce.base.arguments import Array

Event = Callable[[float, Array], float]

_NEAR_END = 1e-6  # of the step: a sample this near each end shows which way the function sets off


def crossings(
    event: Event, path: Callable[..., Array], start: float, end: float, parts: int
) -> list[float]:
    """The times, in order from `start`, at which `event(t, path(t))` crosses zero.

    The step is cut into `parts`. Wherever the samples approach zero and turn back, the turning
    point is sought too. As in SciPy, `event.direction` may ask for only rising or falling ones.
    """

    def value(share: float, sign: float = 1.0) -> float:
        t = start + share * (end - start)
        return sign * float(event(t, path(t)))

    shares = np.union1d(np.linspace(0, 1, parts + 1), [_NEAR_END, 1 - _NEAR_END])
    samples = {share: value(share) for share in shares.tolist()}
    points = list(samples.items())
    for (left, a), (_, b), (right, c) in zip(points, points[1:], points[2:], strict=False):
        sign = float(np.sign(b))
        if sign * a > abs(b) <= sign * c:
            options = {"xatol": 1e-10}
            turn = minimize_scalar(value, bounds=(left, right), args=(sign,), options=options)
            samples[turn.x] = sign * turn.fun

    wanted, found = getattr(event, "direction", 0), []
    for (left, a), (right, b) in pairwise(sorted(samples.items())):
        # A zero at a sample belongs to the interval that it ends, so that it counts once.
        if (a < 0 <= b and wanted >= 0) or (a > 0 >= b and wanted <= 0):
            found.append(start + brentq(value, left, right, xtol=1e-15) * (end - start))
    return found
