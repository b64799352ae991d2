"""The law on a flight computer, which holds each command until its next sample."""

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array, positive
from reproduce.base.compiled import compiled
from reproduce.control.pulses import pulse_matrices
from reproduce.papers.wang.flight import Approach
from reproduce.papers.wang.law import Law, Numbers, limits_of, schedule_at
from reproduce.papers.wang.plant import CERTAIN, ErrorNumbers, Uncertainty, error_at

_MOST_SAMPLES = 2_000_000


@compiled
def _hold(
    law: Numbers,
    errors: ErrorNumbers,
    step: float,
    A: Array,
    B: Array,
    states: Array,
    thrust: Array,
) -> None:
    gamma, limits = law.gamma_max, limits_of(law)
    for k in range(len(states)):
        gamma, eta, tau_x, tau_y, tau_z = schedule_at(states[k], law, gamma)
        tau = tau_x, tau_y, tau_z
        g = error_at(k * step, states[k], tau, errors)
        for j in range(3):
            thrust[k, j] = limits[j] * min(max((1 + eta) * tau[j] + g[j], -1.0), 1.0)
        for i in range(6 if k + 1 < len(states) else 0):
            for j in range(6):
                states[k + 1, i] += A[i, j] * states[k, j]
            for j in range(3):
                states[k + 1, i] += B[i, j] * thrust[k, j]


def fly_sampled(
    law: Law,
    state: ArrayLike,
    duration: float,
    sample_time: float,
    uncertainty: Uncertainty = CERTAIN,
) -> Approach:
    """Fly on the HCW model, exactly, with the command held for `sample_time` seconds."""
    sample_time = positive("sample_time", sample_time)
    samples = round(positive("duration", duration) / sample_time) + 1
    if samples > _MOST_SAMPLES:
        raise ValueError(f"duration / sample_time must be below {_MOST_SAMPLES}, not {samples}")
    states, thrust = np.zeros((samples, 6)), np.zeros((samples, 3))
    states[0] = array("state", state, (6,))
    A, B = pulse_matrices(law.n, sample_time, sample_time)
    _hold(law.numbers, uncertainty.numbers, sample_time, A, B, states, thrust)
    if not np.isfinite(thrust).all():
        raise ValueError("state is too large for its schedule to be computed")
    fuel = sample_time * np.abs(thrust[:-1]).sum()
    return Approach(sample_time * np.arange(samples, dtype=np.float64), states, thrust, float(fuel))
