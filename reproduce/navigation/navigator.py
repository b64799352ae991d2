"""The receivers and the filter together, along a flight."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array, finite, non_negative, positive, whole_number
from reproduce.navigation.filter import RelativeFilter
from reproduce.navigation.signals import Receivers, Signals
from reproduce.orbit import EARTH, Earth, inertial_to_relative, perturbing_acceleration
from reproduce.orbit.perturbations import Forces
from reproduce.orbit.step import LONGEST_STEP, runge_kutta_step


@dataclass(frozen=True)
class Scheme:
    """How the deputy is navigated.

    Attributes
    ----------
    carrier : if true, the filter takes differences of code and carrier phase. If false it takes
        the difference of the two receivers' own fixes.
    process_noise : root density of the white acceleration that the filter allows for, m/s^(3/2).
    receivers : their errors, which the filter knows.
    delay : the age of the chief's fix when it reaches the deputy, at most 10 s. The deputy reads
        that age from a time stamp, and carries the fix forward. For differenced fixes only.
    clock_error : by how much the deputy underestimates that age, s. If it equals `delay`, the old
        fix is used as it stands.

    Examples
    --------
    >>> Scheme(carrier=False, receivers=Receivers(independent=0.1)).process_noise
    1e-06
    """

    carrier: bool = True
    process_noise: float = 1e-6
    receivers: Receivers = field(default_factory=Receivers)
    delay: float = 0.0
    clock_error: float = 0.0

    def __post_init__(self) -> None:
        positive("process_noise", self.process_noise)
        for name, check in (("delay", non_negative), ("clock_error", finite)):
            value = check(name, getattr(self, name))
            if abs(value) > LONGEST_STEP:
                raise ValueError(f"{name} must be at most {LONGEST_STEP:g} s, not {value:g}")
            if value and self.carrier:
                raise ValueError(
                    f"{name} is modelled for differenced fixes only: set carrier=False"
                )


@dataclass(frozen=True)
class Navigation:
    """A filter's record. Relative states are in the chief's true frame.

    Attributes
    ----------
    estimate, error, sigma : the relative state, its error, and the standard deviation that the
        filter claims, each of shape (epochs, runs, 6).
    innovations : the normalised innovation squared for each degree of freedom, (epochs, runs). Its
        mean is one if the filter is consistent. NaN where there was no update.
    """

    estimate: Array
    error: Array
    sigma: Array
    innovations: Array


def to_local(chief: Array, earth: Earth = EARTH) -> Array:
    """For each of the chief's states, the 6×6 matrix from an inertial offset to a relative one."""
    probe, chief = 2.0**20, chief[:, None]  # large, so that rounding in the sum is slight
    pull = perturbing_acceleration(chief, earth)
    return inertial_to_relative(chief, chief + probe * np.eye(6), pull).mT / probe


class Navigator:
    """Call it at each epoch in turn with the true deputies (runs, 6), for their estimated offsets.

    `thrust` (runs, 3) is the inertial acceleration that was held since the epoch before.
    """

    def __init__(
        self, chief: Array, step: float, scheme: Scheme, runs: int, seed: int, earth: Earth
    ) -> None:
        if positive("step", step) > LONGEST_STEP:
            raise ValueError(f"step must be at most {LONGEST_STEP:g} s, not {step:g}")
        self._forces = Forces(earth.mu, earth.radius, earth.j2, 0.0)
        self._age = scheme.delay - scheme.clock_error
        self._signals = Signals(
            self._coast(chief, -scheme.delay), step, scheme.receivers, runs, seed
        )
        self._settings = (step, scheme.receivers, scheme.process_noise, earth)
        self._carrier, self._epoch, self._last_fix = scheme.carrier, 0, np.empty((runs, 6))
        self.innovations = np.full((len(chief), runs), np.nan)

    def _coast(self, states: Array, time: float) -> Array:
        if not time:
            return states
        return runge_kutta_step(states, np.zeros((len(states), 3)), float(time), self._forces)

    def __call__(self, deputy: Array, thrust: Array) -> Array:
        epoch = self._epoch
        chief_fix, deputy_fix = self._signals.fixes(epoch, deputy)
        chief_fix = self._coast(chief_fix, self._age)
        if epoch == 0:
            self.filter = RelativeFilter(deputy_fix - chief_fix, *self._settings)
        else:
            self.filter.predict(self._last_fix, thrust)
        if self._carrier:
            ranges = self._signals.ranges(epoch, deputy)
            self.innovations[epoch] = self.filter.update_ranges(chief_fix, ranges)
        elif epoch:
            self.innovations[epoch] = self.filter.update_fixes(deputy_fix - chief_fix)
        self._epoch, self._last_fix = epoch + 1, chief_fix
        return self.filter.state[:, :6].copy()


def navigate(
    chief: ArrayLike,
    deputy: ArrayLike,
    step: float,
    scheme: Scheme | None = None,
    runs: int = 1,
    seed: int = 0,
    earth: Earth = EARTH,
) -> Navigation:
    """Estimate a coasting deputy's relative state from simulated GPS measurements.

    Parameters
    ----------
    chief, deputy : true inertial states at each epoch, of shape (epochs, 6), as from `propagate`.
    step : the time between epochs, at most 10 s.
    scheme : by default, carrier phase.
    runs, seed : how many independent draws of the noise to filter, and their seed.
    earth : the central body of the filter's model.

    Examples
    --------
    >>> from reproduce.orbit import propagate
    >>> times = np.arange(0, 900, 5)
    >>> chief, deputy = (propagate([7e6, y, 0, 0, 0, 7546], times) for y in (0, 500))
    >>> bool(abs(navigate(chief, deputy, step=5).error[-1, 0, :3]).max() < 0.02)
    True
    """
    chief = array("chief", chief, (None, 6))
    whole_number("chief: the number of epochs", len(chief), 1)
    deputy = array("deputy", deputy, chief.shape)
    navigator = Navigator(chief, step, scheme or Scheme(), runs, seed, earth)
    moved = np.diff(chief[:, :3], axis=0) - step * (chief[1:, 3:] + chief[:-1, 3:]) / 2
    if np.abs(moved).max(initial=0) > 1e-3 * step * np.abs(chief[:, 3:]).max():
        raise ValueError(f"step must be the time between the chief's states, and {step:g} s is not")
    local, coasting = to_local(chief, earth), np.zeros((runs, 3))
    offsets, variances = np.empty((2, len(chief), runs, 6))
    for epoch, turn in enumerate(local):
        offsets[epoch] = navigator(deputy[epoch, None], coasting)
        variances[epoch] = np.vecdot(turn @ navigator.filter.covariance[:, :6, :6], turn)
    error = (offsets - (deputy - chief)[:, None]) @ local.mT
    return Navigation(offsets @ local.mT, error, np.sqrt(variances), navigator.innovations)
