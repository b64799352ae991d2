"""The HCW model sampled once a pulse."""

import math

import numpy as np

from reproduce.base.arguments import Array, positive
from reproduce.orbit.hcw import angle_minus_sine, hcw_transition


def pulse_matrices(n: float, period: float, width: float) -> tuple[Array, Array]:
    """`Ad` (6×6) and `Bd` (6×3) for constant thrust in the last `width` of each period.

    `Bd` is the integral of exp(At)B over the pulse (Bando and Ichikawa, eq. 15). With `width`
    equal to `period` this is the ordinary zero-order hold.

    Parameters
    ----------
    n : mean motion of the chief, rad/s.
    period : time from one sample to the next, s.
    width : duration of the pulse, s.

    Examples
    --------
    >>> Ad, Bd = pulse_matrices(0.001, period=3000.0, width=2.0)
    >>> (Bd @ [0, 0.01, 0]).round(3).tolist()  # 2 s at 1 cm/s² add 2 cm/s
    [0.0, 0.02, 0.0, 0.0, 0.02, 0.0]
    """
    n = positive("the mean motion n", n)
    period, width = positive("period", period), positive("width", width)
    if width > period:
        raise ValueError(f"width must be at most the period of {period:g} s, not {width:g} s")
    angle = n * width
    s, versine, lag = math.sin(angle), 2 * math.sin(angle / 2) ** 2, angle_minus_sine(angle)
    positions = [
        [versine, 2 * lag, 0],
        [-2 * lag, 4 * versine - 1.5 * angle**2, 0],
        [0, 0, versine],
    ]
    velocities = [[s, 2 * versine, 0], [-2 * versine, angle - 4 * lag, 0], [0, 0, s]]
    Bd = np.vstack([np.array(positions) / n**2, np.array(velocities) / n])
    return hcw_transition(n, period), Bd
