"""The answer key to the exercises on Bando and Ichikawa."""

import numpy as np
from scipy.linalg import null_space
from scipy.optimize import brentq

from reproduce.base.arguments import Array
from reproduce.control import lqr, minimum_fuel, pulse_matrices
from reproduce.course.marking import Answer, Exercises
from reproduce.orbit import hcw_transition, natural_motion
from reproduce.papers.bando import crosscheck, example
from reproduce.papers.bando.example import PERIOD, PULSE_WIDTH, N

__all__ = ["exercises"]


def _three_impulses() -> Array:
    return minimum_fuel(N, natural_motion(N, 0.0, a=10e3, alpha=np.pi), PERIOD).impulses[:, 1]


def _ranks() -> list[int]:
    """From the outputs of the four unit states at four times: generic ones, then half orbits."""
    outputs = ([hcw_transition(1.0, k * step)[1] for k in range(4)] for step in (1.0, np.pi))
    return [int(np.linalg.matrix_rank(rows, tol=1e-9)) for rows in outputs]


def _widest_pulse() -> float:
    def excess(angle: float) -> float:
        x, _, _, vx, vy, _ = pulse_matrices(1.0, np.pi, angle)[1][:, 1]
        return float(2 * angle / np.hypot(3 * x + 2 * vy, vx) - 1.05)

    return float(np.degrees(brentq(excess, 0.1, 3)))


def _two_pulses() -> float:
    A, B = crosscheck.sampled_model(N, PERIOD / 2, PULSE_WIDTH)
    # The first pulse must leave an error that the second can remove by itself.
    unreachable = null_space(np.linalg.solve(A, B).T).T
    coasted = A @ example.ellipse(45e3, N * PULSE_WIDTH / 2)
    first = -np.linalg.solve(unreachable @ B, unreachable @ coasted)
    second = np.linalg.lstsq(B, -A @ (coasted + B @ first))[0]
    return float(PULSE_WIDTH * (np.linalg.norm(first) + np.linalg.norm(second)))


def _lightest_weight() -> float:
    times = np.linspace(0, 2 * PERIOD, 2001)
    start = example.ellipse(45e3, np.pi)

    def excess(r: float) -> float:
        fuel = crosscheck.fly_continuous(N, start, np.zeros(4), 1e-7, r, times).fuel
        return float(np.gradient(fuel, times).max() - 2e-3)

    return float(brentq(excess, 6, 10, xtol=1e-4))


#: The key, a `reproduce.course.marking.Exercises`.
exercises = Exercises(
    {
        13: Answer(
            lambda: hcw_transition(N, PERIOD)[1, 0] * 100,
            "Only the drift survives a whole orbit. What is $c$ for this start?",
        ),
        14: Answer(
            _three_impulses,
            "Write one condition for the size $a$, one for the drift $c$ and one for the centre.",
        ),
        15: Answer(
            lambda n, w: lqr([[0, 1], [-(n**2), 0]], [[0], [1]], w * np.eye(2), [[1]]).K[0],
            "The two diagonal entries of the Riccati equation involve only $k_1$ and $k_2$.",
            trials=[(1.0, 3.0), (0.5, 0.1), (2.0, 20.0)],
        ),
        16: Answer(_ranks, "Scale time so that $n = 1$, or rounding will decide the rank."),
        17: Answer(_widest_pulse, "Average the effect of thrust over both halves of the pulse."),
        18: Answer(_two_pulses, "The fuel of a pulse is its width times the length of $u_j$."),
        19: Answer(
            _lightest_weight,
            "The peak need not come at the start: search the history of the thrust's length.",
            tolerance=2e-3,
        ),
    }
)
