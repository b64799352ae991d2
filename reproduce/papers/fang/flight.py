"""The whole system: inertial orbits with J2 and drag, the GPS filter, and the sampled law."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array, non_negative, positive
from reproduce.navigation.navigator import Navigator, Scheme, to_local
from reproduce.orbit import EARTH, Earth, elements_to_state, mean_motion, propagate
from reproduce.orbit.elements import checked_elements
from reproduce.orbit.frames import stack_of
from reproduce.orbit.perturbations import Forces
from reproduce.orbit.step import LONGEST_STEP, runge_kutta_step
from reproduce.papers.fang.law import CompositeLaw, Gains
from reproduce.papers.fang.model import kepler_reference
from reproduce.papers.fang.saturation import Rule


@dataclass(frozen=True)
class Flight:
    """A closed-loop flight. Arrays have the samples on their first axis and the runs on the next.

    Attributes
    ----------
    times : s.
    reference : the relative state to be held, (samples, 6).
    error : the true relative state minus the reference.
    navigation_error : the state that the law was given minus the true one.
    thrust : held in the chief's frame until the next sample, m/s².
    """

    times: Array
    reference: Array
    error: Array
    navigation_error: Array
    thrust: Array

    def delta_v(self, since: float = 0.0) -> Array:
        """For each run, the integral of the thrust's magnitude from the time `since`, m/s."""
        held = self.thrust[:-1][self.times[:-1] >= since]
        return np.asarray(self.times[1] * np.linalg.norm(held, axis=-1).sum(axis=0))


def keep_formation(
    chief_elements: ArrayLike,
    deputy_elements: ArrayLike,
    gains: Gains,
    error: ArrayLike,
    duration: float,
    *,
    reference: Literal["kepler", "j2"] = "kepler",
    limit: float | None = None,
    scheme: Scheme | None = None,
    ballistics: tuple[float, float] = (0.0, 0.0),
    sample_time: float = 1.0,
    seed: int = 0,
    earth: Earth = EARTH,
    rule: Rule = "clip",
    reserve: float | None = None,
    warm_up: float = 900.0,
) -> Flight:
    """Fly the composite law on the truth model, with or without the filter in the loop.

    Parameters
    ----------
    chief_elements, deputy_elements : of the chief and of the reference at t = 0; m and rad.
    gains : from `composite_design` or `saturated_design`.
    error : the deputy's first error, of shape (6,), or (runs, 6) to fly several at once.
    duration : s.
    reference : "kepler" is the paper's, the relative motion of two unperturbed orbits. "j2" is a
        virtual deputy that feels J2, and the same drag coefficient as the chief.
    limit : on each axis, for the feedback and for the observer's term separately, m/s².
    scheme : the navigation. None gives the true state.
    ballistics : Cd·area/mass of the chief and of the deputy, m²/kg.
    sample_time : of the law, the filter and the deputy's integration, at most 10 s. At that
        length the integration's own error shows as nearly a millimetre under a slow law.
    seed : of the measurement noise.
    earth : the central body.
    rule : how the feedback is limited: see `saturation.saturate`.
    reserve : the limit on the observer's term, m/s², where it differs from `limit`.
    warm_up : how long the navigation runs before the law begins, s.

    Raises
    ------
    ValueError
        If the deputy crashes or escapes, as when the gains are too fast for the sample time.

    Examples
    --------
    >>> chief, ahead = [7e6, 0, 1.7, 0, 0, 0], [7e6, 0, 1.7, 0, 0, 1000 / 7e6]
    >>> gains = Gains(np.kron([-4e-4, -0.04], np.eye(3)), 0.05 * np.eye(3, 6, k=3))
    >>> flight = keep_formation(chief, ahead, gains, [1, 0, 0, 0, 0, 0], duration=900)
    >>> bool(abs(flight.error[-1, 0, :3]).max() < 0.002)
    True
    """
    first = checked_elements("chief_elements", chief_elements, earth)
    second = checked_elements("deputy_elements", deputy_elements, earth)
    error, step = stack_of("error", error, 6).reshape(-1, 6), positive("sample_time", sample_time)
    if step > min(LONGEST_STEP, positive("duration", duration)):
        raise ValueError(f"sample_time must exceed neither {LONGEST_STEP:g} s nor the duration")
    if reference not in ("kepler", "j2"):
        raise ValueError(f'reference must be "kepler" or "j2", not {reference!r}')
    on_chief, on_deputy = (
        non_negative("ballistics", value) for value in array("ballistics", ballistics, (2,))
    )
    limit = None if limit is None else non_negative("limit", limit)
    reserve = limit if reserve is None else non_negative("reserve", reserve)
    early = round(non_negative("warm_up", warm_up) / step)
    law = CompositeLaw(mean_motion(first[0], earth), gains, step, limit, reserve, earth, rule)

    times = np.arange(round(duration / step) + 1, dtype=np.float64) * step
    chief = propagate(elements_to_state(first, earth), times, earth, on_chief)
    local = to_local(chief, earth)
    if reference == "j2":
        virtual = propagate(elements_to_state(second, earth), times, earth, on_chief)
        wanted = np.vecdot(local, (virtual - chief)[:, None])
    else:
        wanted = kepler_reference(first, second, times, earth)
    deputy = chief[0] + np.linalg.solve(local[0], (wanted[0] + error).T).T
    push = np.zeros((len(error), 3))

    if scheme is not None:
        before = step * np.arange(-early, 0)
        path = np.vstack([propagate(chief[0], before, earth, on_chief), chief])
        navigator = Navigator(path, step, scheme, len(error), seed, earth)
        for states in np.stack([propagate(each, before, earth, on_deputy) for each in deputy], 1):
            navigator(states, push)

    # Thrust that is held in the turning frame acts along the axes of the middle of the step.
    axes = (local[:, :3, :3] + np.vstack([local[1:], local[-1:]])[:, :3, :3]) / 2
    forces = Forces(earth.mu, earth.radius, earth.j2, on_deputy)
    true, seen = np.empty((2, len(times), len(error), 6))
    thrust = np.empty((len(times), len(error), 3))
    for k, t in enumerate(times):
        squares = np.vecdot(deputy[:, :3], deputy[:, :3])
        if not earth.radius**2 < squares.min() <= squares.max() < (10 * first[0]) ** 2:
            raise ValueError(f"gains lose the deputy by t = {t:g} s; are they too fast to sample?")
        true[k] = (deputy - chief[k]) @ local[k].T
        seen[k] = true[k] if scheme is None else navigator(deputy, push) @ local[k].T
        thrust[k] = law(t, seen[k], wanted[k])
        push = thrust[k] @ axes[k]
        deputy = runge_kutta_step(deputy, push, step, forces)
    return Flight(times, wanted, true - wanted[:, None], seen - true, thrust)
