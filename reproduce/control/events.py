"""Where a function of the state crosses zero within one step of an ODE solver.

SciPy compares the signs at the two ends of a step, and so misses a pair of crossings between them.
"""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from reproduce.base.arguments import Array

Event = Callable[[float, Array], float]

_NEAR_END = 1e-6  # of the step: a sample this near each end shows which way the function sets off


def crossings(
    event: Event, path: Callable[..., Array], start: float, end: float, parts: int, before: float
) -> tuple[list[float], float]:
    """When `event(t, path(t))` crosses zero, in order from `start`; and its value at `end`.

    The step is cut into `parts`. Wherever the samples approach zero and turn back, the turning
    point is sought too. As in SciPy, `event.direction` may ask for only rising or falling ones.
    `before` is the last value of the step before, so that no crossing falls between two steps.
    """

    def time(share: float) -> float:
        return end if share == 1 else start + share * (end - start)

    def value(share: float, sign: float = 1.0) -> float:
        if share in samples:
            return sign * samples[share]
        return sign * float(event(time(share), path(time(share))))

    shares = np.union1d(np.linspace(0, 1, parts + 1)[1:], [_NEAR_END, 1 - _NEAR_END]).tolist()
    times = [time(share) for share in shares]
    values = (float(event(t, state)) for t, state in zip(times, path(times).T, strict=True))
    samples = {0.0: before} | dict(zip(shares, values, strict=True))
    points = list(samples.items())
    for (left, a), (_, b), (right, c) in zip(points, points[1:], points[2:], strict=False):
        sign = math.copysign(1, b) if b else 0.0
        if sign * a > abs(b) <= sign * c:
            options = {"xatol": 1e-10}
            turn = minimize_scalar(value, bounds=(left, right), args=(sign,), options=options)
            samples[turn.x] = sign * turn.fun

    wanted, found = getattr(event, "direction", 0), []
    for (left, a), (right, b) in pairwise(sorted(samples.items())):
        # A zero at a sample belongs to the interval that it ends, so that it counts once.
        if (a < 0 <= b and wanted >= 0) or (a > 0 >= b and wanted <= 0):
            found.append(time(brentq(value, left, right, xtol=1e-15)))
    return found, samples[1.0]
