"""The composite law: state feedback, plus an observer that cancels the disturbance it sees."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import expm

from reproduce.base.arguments import Array, array, per_axis, positive
from reproduce.orbit import EARTH, Earth
from reproduce.papers.fang.model import B, differential_gravity, frame_matrix
from reproduce.papers.fang.saturation import Rule, checked_rule, saturate


@dataclass(frozen=True)
class Gains:
    """The feedback τ = Ke and the observer's gain L, both 3×6, in SI units.

    `cancels_gravity` tells which plant they were designed for. If true it is the paper's, and the
    law subtracts the differential gravity F_e. If false it is HCW, and gravity is left to act.
    """

    K: Array
    L: Array
    cancels_gravity: bool = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "K", array("K", self.K, (3, 6)))
        object.__setattr__(self, "L", array("L", self.L, (3, 6)))


def _limit(name: str, value: ArrayLike | None) -> Array:
    return np.array(np.inf) if value is None else per_axis(name, value)


class CompositeLaw:
    """The sampled law u = sat(Ke − F_e) − sat(P̂) (Fang and Sun, eqs. 14 and 20, as corrected).

    Call it once a sample as `law(t, state, reference)`, with relative states of shape (6,) or
    (runs, 6). It remembers the last sample, so each flight needs a new one. The observer takes
    the command to have been delivered: the two limits should add up to no more than the thruster's.

    Parameters
    ----------
    n : mean motion of the chief, rad/s.
    gains : from `composite_design` or `saturated_design`.
    sample_time : time between calls, s.
    feedback_limit, observer_limit : each part's share of the thrust on each axis, m/s².
    earth : the central body.
    rule : how the feedback is limited: see `saturation.saturate`. The default clips each axis,
        and the others are readings of the switch in equation 20.

    Attributes
    ----------
    estimate : the disturbance P̂ after the last call, m/s².

    Examples
    --------
    >>> gains = Gains(-1e-3 * np.tile(np.eye(3), 2), 0.01 * np.eye(3, 6, k=3))
    >>> law = CompositeLaw(0.001, gains, 1.0, feedback_limit=0.005)
    >>> law(0.0, [[10, -10, 0, 0, 0, 0]], np.zeros(6)).tolist()
    [[-0.005, 0.005, 0.0]]
    """

    def __init__(
        self,
        n: float,
        gains: Gains,
        sample_time: float,
        feedback_limit: ArrayLike | None = None,
        observer_limit: ArrayLike | None = None,
        earth: Earth = EARTH,
        rule: Rule = "clip",
    ) -> None:
        self.gains, self.sample_time = gains, positive("sample_time", sample_time)
        self.estimate, self._rule = np.zeros(3), checked_rule(rule)
        self._frame, self._earth = frame_matrix(n)[3:].T, earth
        self._radius = earth.above_surface("n: the orbit's radius", (earth.mu / n**2) ** (1 / 3))
        self._feedback_limit = _limit("feedback_limit", feedback_limit)
        self._observer_limit = _limit("observer_limit", observer_limit)
        self._blend = (np.eye(3) - expm(-gains.L @ B * self.sample_time)).T
        self._last: tuple[Array, Array, Array] | None = None

    def __call__(self, t: float, state: ArrayLike, reference: ArrayLike) -> Array:
        state, reference = np.asarray(state, dtype=float), np.asarray(reference, dtype=float)
        error = state - reference
        gravity = differential_gravity(self._radius, state[..., :3], self._earth)
        gravity = gravity - differential_gravity(self._radius, reference[..., :3], self._earth)
        velocity, modelled = error[..., 3:], error @ self._frame + gravity
        if self._last is not None:
            old_velocity, old_modelled, held = self._last
            seen = (velocity - old_velocity) / self.sample_time
            unexplained = seen - (modelled + old_modelled) / 2 - held
            self.estimate = self.estimate + (unexplained - self.estimate) @ self._blend
        feedback = error @ self.gains.K.T - self.gains.cancels_gravity * gravity
        cancelled = np.minimum(
            np.maximum(self.estimate, -self._observer_limit), self._observer_limit
        )
        command = saturate(feedback, cancelled, self._feedback_limit, self._rule)
        self._last = velocity, modelled, command.copy()
        return command
