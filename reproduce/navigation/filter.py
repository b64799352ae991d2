"""An extended Kalman filter for the deputy's inertial offset from the chief.

Its state is the offset of position and velocity, and then one ambiguity, in metres and not rounded
to whole cycles, for each satellite that is tracked. Each array has the runs on its first axis.
"""

from functools import cache

import numpy as np
from scipy.linalg import helmert

from reproduce.base.arguments import Array
from reproduce.navigation.signals import Ranges, Receivers, distances
from reproduce.orbit import Earth
from reproduce.orbit.perturbations import Forces
from reproduce.orbit.step import runge_kutta_step

_LOOSE = 20.0  # a new ambiguity is uncertain by this many code errors, so reusing the code is safe


@cache
def _contrasts(count: int) -> Array:
    """Orthonormal rows that sum to zero: they remove the clocks and leave white noise white."""
    return np.asarray(helmert(count))


@cache
def _identity(size: int) -> Array:
    return np.eye(size)


@cache
def _range_variance(receivers: Receivers, rows: int) -> Array:
    """Each difference holds the noise of two receivers."""
    return np.diag(2 * np.repeat([receivers.code, receivers.phase], rows) ** 2)


class RelativeFilter:
    """Begins from one difference of fixes. It models J2, and leaves drag to the process noise.

    `process_noise` is the square root of the density of a white acceleration, m/s^(3/2).
    """

    def __init__(
        self, offset: Array, step: float, receivers: Receivers, process_noise: float, earth: Earth
    ) -> None:
        self.state = offset.copy()
        self.covariance = np.tile(np.diag(receivers.difference**2), (len(offset), 1, 1))
        self._step, self._receivers, self._mu = step, receivers, earth.mu
        self._fix_variance = np.diag(receivers.difference**2)
        self._forces = Forces(earth.mu, earth.radius, earth.j2, 0.0)
        self._tracked: tuple[int, ...] = ()
        spread = np.array([[step**3 / 3, step**2 / 2], [step**2 / 2, step]])
        self._noise = process_noise**2 * np.kron(spread, np.eye(3))
        self._coast = np.eye(6) + step * np.eye(6, k=3)
        self._bend = np.array([[step**2 / 2, step**3 / 6], [step, step**2 / 2]])[:, None, :, None]

    def predict(self, chief: Array, thrust: Array) -> None:
        """Step on from the chief's last fix, while the deputy holds an inertial `thrust`."""
        deputy = runge_kutta_step(chief + self.state[:, :6], thrust, self._step, self._forces)
        self.state[:, :6] = deputy - runge_kutta_step(chief, 0 * thrust, self._step, self._forces)

        middle = chief[:, :3] + self._step / 2 * chief[:, 3:]
        r2 = np.vecdot(middle, middle)[:, None, None]
        stretch = 3 * middle[:, :, None] * middle[:, None] / r2 - _identity(3)
        gradient = self._mu / r2**1.5 * stretch
        transition = self._coast + (self._bend * gradient[:, None, :, None]).reshape(-1, 6, 6)
        P = self.covariance
        P[:, :6] = transition @ P[:, :6]
        P[:, :, :6] = P[:, :, :6] @ transition.mT
        P[:, :6, :6] += self._noise

    def _update(self, innovation: Array, H: Array, R: Array) -> Array:
        """Joseph's form. Returns the normalised innovation squared, for each degree of freedom."""
        HP = H @ self.covariance
        inverse = np.linalg.inv(HP @ H.mT + R)
        gain = HP.mT @ inverse
        self.state += np.vecdot(gain, innovation[:, None])
        keep = _identity(self.state.shape[1]) - gain @ H
        self.covariance = keep @ self.covariance @ keep.mT + gain @ R @ gain.mT
        return np.vecdot(innovation, np.vecdot(inverse, innovation[:, None])) / len(R)

    def update_fixes(self, difference: Array) -> Array:
        """Use the deputy's fix minus the chief's (Fang and Sun, eq. 12)."""
        H = np.eye(6, self.state.shape[1])
        return self._update(difference - self.state[:, :6], H, self._fix_variance)

    def _retrack(self, ranges: Ranges) -> None:
        """Drop the ambiguities of satellites that have set, and open one for each that rose."""
        known = [*range(-6, 0), *self._tracked]
        carry = np.equal.outer([*range(-6, 0), *ranges.tracked], known).astype(float)
        (risen,) = (carry.sum(axis=1) == 0).nonzero()
        self.state, self.covariance = self.state @ carry.T, carry @ self.covariance @ carry.T
        self.state[:, risen] = (ranges.phase - ranges.code)[:, risen - 6]
        self.covariance[:, risen, risen] = (_LOOSE * self._receivers.code) ** 2
        self._tracked = ranges.tracked

    def update_ranges(self, chief: Array, ranges: Ranges) -> Array:
        """Use code and carrier. With fewer than two satellites it does nothing, and returns NaN."""
        if ranges.tracked != self._tracked:
            self._retrack(ranges)
        if (count := len(ranges.tracked)) < 2:
            return np.full(len(chief), np.nan)
        contrasts = _contrasts(count)
        away = (chief[:, :3] + self.state[:, :3])[:, None] - ranges.satellites
        distance = np.sqrt(np.vecdot(away, away))
        expected = distance - distances(ranges.satellites, chief[:, :3])
        code, phase = ranges.code - expected, ranges.phase - expected - self.state[:, 6:]
        innovation = np.concatenate([code @ contrasts.T, phase @ contrasts.T], axis=1)
        rows = count - 1
        H = np.zeros((len(chief), 2 * rows, 6 + count))
        H[:, :rows, :3] = H[:, rows:, :3] = contrasts @ (away / distance[..., None])
        H[:, rows:, 6:] = contrasts
        return self._update(innovation, H, _range_variance(self._receivers, rows))
