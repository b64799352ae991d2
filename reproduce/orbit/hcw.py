"""The Hill-Clohessy-Wiltshire (HCW) model: small relative motion about a circular orbit."""

import math

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array, finite, positive

IN_PLANE = [0, 1, 3, 4]  #: Where x, y, vx and vy stand in a relative state.
OUT_OF_PLANE = [2, 5]  #: Where z and vz stand.


def hcw_matrices(n: float) -> tuple[Array, Array]:
    """`A` (6×6) and `B` (6×3) of the HCW equations, for inputs that are accelerations.

    Parameters
    ----------
    n : mean motion of the chief, rad/s.

    Examples
    --------
    >>> A, B = hcw_matrices(0.001)
    >>> (A @ [0, 100, 0, 0, 0, 0]).tolist()  # a deputy straight ahead stays there
    [0.0, 0.0, 0.0, 0.0, 0.0, 0.0]
    """
    n = positive("the mean motion n", n)
    A = np.eye(6, k=3)
    A[3, 0], A[3, 4] = 3 * n**2, 2 * n
    A[4, 3] = -2 * n
    A[5, 2] = -(n**2)
    return A, np.eye(6, 3, k=-3)


def angle_minus_sine(angle: float) -> float:
    """θ − sin θ, by its series where the subtraction would cancel."""
    if abs(angle) > 0.5:
        return angle - math.sin(angle)
    return -sum((-1) ** k * angle ** (2 * k + 1) / math.factorial(2 * k + 1) for k in range(1, 8))


def hcw_transition(n: float, t: float) -> Array:
    """The 6×6 matrix exp(At), which carries a coasting relative state forward.

    Parameters
    ----------
    n : mean motion of the chief, rad/s.
    t : duration of the coast, s; negative to go back.

    Examples
    --------
    >>> n = 0.001
    >>> after_one_orbit = hcw_transition(n, 2 * math.pi / n) @ [0, 0, 0, 0, 0.01, 0]
    >>> round(after_one_orbit[1])  # a push forward leaves the deputy behind
    -188
    """
    n = positive("the mean motion n", n)
    angle = n * finite("the time t", t)
    s, c = math.sin(angle), math.cos(angle)
    versine, lag = 2 * math.sin(angle / 2) ** 2, angle_minus_sine(angle)
    return np.array(
        [
            [1 + 3 * versine, 0, 0, s / n, 2 * versine / n, 0],
            [-6 * lag, 1, 0, -2 * versine / n, (angle - 4 * lag) / n, 0],
            [0, 0, c, 0, 0, s / n],
            [3 * n * s, 0, 0, c, 2 * s, 0],
            [-6 * n * versine, 0, 0, -2 * s, 1 - 4 * versine, 0],
            [0, 0, -n * s, 0, 0, c],
        ]
    )


def natural_motion(
    n: float,
    times: ArrayLike,
    a: float = 0.0,
    alpha: float = 0.0,
    b: float = 0.0,
    beta: float = 0.0,
    c: float = 0.0,
    d: float = 0.0,
) -> Array:
    """Relative states on a coasting HCW orbit, given by its shape (Bando and Ichikawa, eq. 3).

    Parameters
    ----------
    n : mean motion of the chief, rad/s.
    times : one time, giving shape (6,), or several, giving (len(times), 6); s.
    a, alpha : radial semi-axis of the in-plane ellipse, m, and phase on it at t = 0, rad.
    b, beta : amplitude and phase of the motion out of the plane.
    c, d : at t = 0 the ellipse's centre is at (2c, d), m; it drifts along-track at −3nc.
    """
    n = positive("the mean motion n", n)
    a, b, c, d = (finite(name, value) for name, value in zip("abcd", (a, b, c, d), strict=True))
    angle = n * array("times", times)
    inside, across = angle + finite("alpha", alpha), angle + finite("beta", beta)
    components = [
        2 * c + a * np.cos(inside),
        d - 3 * c * angle - 2 * a * np.sin(inside),
        b * np.cos(across),
        -a * n * np.sin(inside),
        -3 * n * c - 2 * a * n * np.cos(inside),
        -b * n * np.sin(across),
    ]
    return np.stack(components, axis=-1)
