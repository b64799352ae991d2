"""The answer key to the exercises on the foundations."""

import numpy as np
from scipy.linalg import expm, solve_continuous_lyapunov
from scipy.optimize import brentq, minimize_scalar

from reproduce.base.arguments import Array
from reproduce.control import pulse_matrices, two_impulse
from reproduce.course.marking import Answer, Exercises
from reproduce.orbit import (
    EARTH,
    IN_PLANE,
    elements_to_state,
    hcw_transition,
    inertial_to_relative,
    kepler_states,
    mean_motion,
    natural_motion,
    propagate,
    relative_to_inertial,
    state_to_elements,
)

__all__ = ["PERIOD", "RADIUS", "N", "exercises"]

RADIUS = EARTH.radius + 500e3
N = mean_motion(RADIUS)
PERIOD = 2 * np.pi / N
_CIRCLE = [RADIUS, 0, 1, 0, 0, 0]


def _stationary_height() -> float:
    return float(brentq(lambda a: 2 * np.pi / mean_motion(a) - 86164, 7e6, 1e8) - EARTH.radius)


def _same_period() -> float:
    def excess(speed: float) -> float:
        deputy = relative_to_inertial(elements_to_state(_CIRCLE), [200, 0, 0, 0, speed, 0])
        return float(state_to_elements(deputy)[0] - RADIUS)

    return float(brentq(excess, -5, 5))


def _round_swing() -> float:
    def spread(b: float) -> float:
        path = natural_motion(N, np.linspace(0, PERIOD, 37), a=100, b=b)
        return float(np.linalg.norm(path[:, :3], axis=1).var())

    return float(minimize_scalar(spread, bounds=(0, 400)).x)


def _parking_limit() -> float:
    chief = elements_to_state(_CIRCLE)

    def excess(d: float) -> float:
        elements = state_to_elements(relative_to_inertial(chief, [0, d, 0, 0, 0, 0]))
        return float(d - inertial_to_relative(chief, kepler_states(elements, PERIOD))[1] - 10)

    return float(brentq(excess, 100, 1e4))


def _sun_synchronous() -> float:
    times = np.linspace(0, 10 * PERIOD, 81)

    def excess(tilt: float) -> float:
        # An eighth of a turn past the node, the osculating axis is the mean one.
        flown = propagate(elements_to_state([RADIUS, 0, tilt, np.pi, 0, np.pi / 4]), times)
        rate = np.polyfit(times, [state_to_elements(state)[3] for state in flown], 1)[0]
        return float(rate * 365.25 * 86400 - 2 * np.pi)

    return float(np.degrees(brentq(excess, 1.6, 1.9, xtol=1e-6)))


def _ranks() -> list[int]:
    """From where an impulse along each axis has led after four different coasts."""
    reached = np.array([hcw_transition(1.0, t)[IN_PLANE] for t in (0.0, 1.0, 2.0, 3.0)])
    return [int(np.linalg.matrix_rank(reached[:, :, axis], tol=1e-9)) for axis in (3, 4)]


def _longest_sample(k: float) -> float:
    def excess(h: float) -> float:
        held = expm(h * np.array([[0, 1, 0], [-1, 0, 1], [0, 0, 0]]))
        return float(np.abs(np.linalg.eigvals(held[:2] @ [[1, 0], [0, 1], [0, -k]])).max() - 1)

    return float(brentq(excess, 1e-3, 3.1))


def _bowl(k: float) -> Array:
    return np.asarray(solve_continuous_lyapunov([[0, -1], [1, -k]], -np.eye(2)))


def _highest_gain() -> float:
    angle = np.linspace(0, np.pi, 2001)
    rays = np.array([np.cos(angle), np.sin(angle)])

    def excess(k: float) -> float:
        P = _bowl(k)
        rim = rays * np.sqrt(P[0, 0] / (rays * (P @ rays)).sum(axis=0))
        return float(k * rim[1].max() - 0.4)

    return float(brentq(excess, 0.01, 2))


#: The key, a `reproduce.course.marking.Exercises`.
exercises = Exercises(
    {
        1: Answer(_stationary_height, "Kepler's law gives the distance from the Earth's centre."),
        2: Answer(_same_period, "Which of the six constants makes a deputy drift?"),
        3: Answer(
            lambda: 10e3 / hcw_transition(N, 3 * PERIOD)[1, 4],
            "How far does an impulse move the deputy in one whole orbit, and which way?",
        ),
        4: Answer(_round_swing, "Write out $x^2 + y^2 + z^2$, and collect the sines and cosines."),
        5: Answer(
            lambda: np.linalg.norm(
                two_impulse(N, [-300, -1000, 0, 0, 0, 0], PERIOD / 3), axis=1
            ).sum(),
            "Below and behind are both negative. Add the lengths of the two impulses.",
        ),
        6: Answer(_parking_limit, "How high above the curved orbit is a point on the $y$ axis?"),
        7: Answer(
            _sun_synchronous,
            "Eastwards is a positive rate. What does that say about the cosine?",
            tolerance=1e-3,
        ),
        8: Answer(
            lambda: -1e-7 * pulse_matrices(N, 15 * PERIOD, 15 * PERIOD)[1][1, 1],
            "This is not the $ft^2/2$ of a body in free space.",
        ),
        9: Answer(_ranks, "Scale time so that $n = 1$, or rounding will decide the rank."),
        10: Answer(
            _longest_sample,
            "Find the trace and determinant of the sampled loop. When is $-1$ an eigenvalue?",
            trials=[(0.3,), (1.0,), (4.0,)],
        ),
        11: Answer(
            _bowl,
            "$P$ is symmetric, so there are three unknowns. Mind which factor is transposed.",
            trials=[(0.2,), (1.0,), (3.0,)],
        ),
        12: Answer(_highest_gain, "Both $P$ and the level through the start depend on $k$."),
    }
)
