"""The classical Runge-Kutta step of order four, for compiled loops."""

from collections.abc import Callable
from typing import Any

from numba.extending import register_jitable

from reproduce.base.arguments import Array

Rate = Callable[[float, Array, Any, Array], None]
Step = Callable[[float, Array, float, Any, Array], None]

_STAGES = ((0.0, 1 / 6), (0.5, 1 / 3), (0.5, 1 / 3), (1.0, 1 / 6))  # node and weight


def runge_kutta(rate: Rate) -> Step:
    """Make `step(t, state, h, context, work)`, which moves `state` on by `h` in place.

    `rate(t, state, context, out)` is compiled code that leaves the derivative in `out`. `work` is
    three rows as long as the state. The rate is bound here, and not passed to the step, because
    numba cannot cache a function that takes another as an argument.
    """

    @register_jitable(forceinline=True)
    def step(t: float, state: Array, h: float, context: Any, work: Array) -> None:
        trial, slope, change = work[0], work[1], work[2]
        for i in range(len(state)):
            slope[i] = change[i] = 0.0
        for node, weight in _STAGES:
            for i in range(len(state)):
                trial[i] = state[i] + node * h * slope[i]
            rate(t + node * h, trial, context, slope)
            for i in range(len(state)):
                change[i] += weight * h * slope[i]
        for i in range(len(state)):
            state[i] += change[i]

    return step
