"""The paper's own experiment: the error equation 13, in continuous time and with perfect states."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.signal import lsim

from reproduce.base.arguments import Array, array, positive, whole_number
from reproduce.base.compiled import compiled
from reproduce.orbit import hcw_matrices
from reproduce.papers.fang.law import Gains
from reproduce.papers.fang.model import B, frame_matrix
from reproduce.papers.fang.saturation import Rule, checked_rule

__all__ = ["Response", "clipped_response", "linear_response", "periodic_error"]


@dataclass(frozen=True)
class Response:
    """At each sample: the error e, the observer's estimate P̂, and the thrust."""

    error: Array
    estimate: Array
    thrust: Array


def linear_response(
    n: float, gains: Gains, step: float, disturbance: ArrayLike, error: ArrayLike
) -> Response:
    """The unsaturated loop of equation 16, solved exactly however stiff the gains are.

    The thrust leaves out the term that cancels F_e.

    Parameters
    ----------
    n : mean motion of the chief, rad/s.
    gains : with L zero, the loop has no observer.
    step : time between the rows of `disturbance`, s.
    disturbance : J2 and drag together, (samples, 3), m/s²; taken as linear between samples.
    error : the first error. The first estimate is zero.
    """
    A = frame_matrix(n) if gains.cancels_gravity else hcw_matrices(n)[0]
    disturbance, LB = array("disturbance", disturbance, (None, 3)), gains.L @ B
    dynamics = np.block([[A + B @ gains.K, -B], [np.zeros((3, 6)), -LB]])
    system = (dynamics, np.vstack([B, LB]), np.eye(9), np.zeros((9, 3)))
    times = positive("step", step) * np.arange(len(disturbance))
    states = lsim(system, disturbance, times, np.append(array("error", error, (6,)), [0, 0, 0]))[2]
    return Response(states[:, :6], states[:, 6:], states[:, :6] @ gains.K.T - states[:, 6:])


def periodic_error(n: float, gains: Gains, disturbance: ArrayLike) -> Array:
    """The steady (e, e_P) under one orbit of evenly spaced J2, found harmonic by harmonic.

    It shares no step with `linear_response`, which it serves to check.
    """
    n, disturbance = positive("the mean motion n", n), array("disturbance", disturbance, (None, 3))
    A = frame_matrix(n) if gains.cancels_gravity else hcw_matrices(n)[0]
    spectrum = np.fft.rfft(disturbance, axis=0)[..., None]
    s, LB = 1j * n * np.arange(len(spectrum))[:, None, None], gains.L @ B
    missed = np.linalg.solve(s * np.eye(3) + LB, s * spectrum) if LB.any() else spectrum
    error = np.linalg.solve(s * np.eye(6) - A - B @ gains.K, B @ missed)
    return np.fft.irfft(np.hstack([error, missed])[..., 0], len(disturbance), axis=0)


class _Limits(NamedTuple):
    feedback: float
    total: float
    switches: bool
    by_signs: bool
    drops_estimate: bool


@compiled
def _clipped(
    A: Array, K: Array, LB: Array, d: Array, limits: _Limits, h: float, parts: int, out: Array
) -> None:
    """Fill `out`, whose rows are (e, P̂, u), with each acceleration held through a part."""
    s, rate, asked = out[0].copy(), np.empty(6), np.empty(3)
    estimate, thrust = s[6:9], s[9:]
    for k in range(len(d) - 1):
        for part in range(parts):
            share = (part + 0.5) / parts
            for i in range(3):
                asked[i], rate[i] = 0.0, 0.0
                for j in range(6):
                    asked[i], rate[i] = asked[i] + K[i, j] * s[j], rate[i] + A[3 + i, j] * s[j]
            size = math.sqrt(asked[0] ** 2 + asked[1] ** 2 + asked[2] ** 2)
            for i in range(3):
                feedback, cancelled = asked[i], estimate[i]
                if not limits.switches:
                    feedback = min(max(feedback, -limits.feedback), limits.feedback)
                elif size > limits.feedback:
                    unit = np.sign(feedback) if limits.by_signs else feedback / size
                    feedback = unit * limits.feedback
                    cancelled = 0.0 if limits.drops_estimate else cancelled
                thrust[i] = min(max(feedback - cancelled, -limits.total), limits.total)
                push = d[k, i] + share * (d[k + 1, i] - d[k, i])
                rate[i], rate[3 + i] = rate[i] + push + thrust[i], push - estimate[i]
            for i in range(3):
                s[i] += h * (s[3 + i] + h / 2 * rate[i])
                s[3 + i] += h * rate[i]
                for j in range(3):
                    estimate[i] += h * LB[i, j] * rate[3 + j]
        for j in range(12):
            out[k + 1, j] = s[j]


def clipped_response(
    n: float,
    gains: Gains,
    step: float,
    disturbance: ArrayLike,
    error: ArrayLike,
    limit: float,
    feedback_only: bool = False,
    parts: int = 200,
    rule: Rule = "clip",
) -> Response:
    """As `linear_response`, with the thrust clipped at `limit` on each axis.

    A clipped thruster cannot cancel F_e, so gravity acts as in the HCW equations. With
    `feedback_only`, the observer's term is added after the clipping. The loop is sampled `parts`
    times in each step, which must be fast beside the gains. The first row of thrust is zero.
    With `feedback_only`, `rule` may choose a switch instead of the clip: see `saturation.saturate`.
    """
    disturbance = array("disturbance", disturbance, (None, 3))
    limit, parts = positive("limit", limit), whole_number("parts", parts, 1)
    h, LB = positive("step", step) / parts, gains.L @ B
    if h * max(np.abs(gains.K).max(), np.abs(LB).max()) > 1:
        raise ValueError(f"parts must be larger: a sample time of {h:g} s is slow for these gains")
    if checked_rule(rule) != "clip" and not feedback_only:
        raise ValueError(f"rule {rule!r} limits the feedback alone, so it needs feedback_only")
    shares = (limit, np.inf) if feedback_only else (np.inf, limit)
    limits = _Limits(*shares, rule != "clip", rule in ("signs", "printed"), rule == "printed")
    out = np.zeros((len(disturbance), 12))
    out[0, :6] = array("error", error, (6,))
    _clipped(hcw_matrices(n)[0], gains.K, LB, disturbance, limits, h, parts, out)
    return Response(out[:, :6], out[:, 6:9], out[:, 9:])
