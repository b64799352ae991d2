"""What the two receivers report at each epoch. Many runs, each with its own noise, go at once."""

import math
from dataclasses import dataclass, replace

import numpy as np

from reproduce.base.arguments import Array, non_negative, positive, whole_number
from reproduce.navigation.constellation import SATELLITES, WAVELENGTH, gps_positions, in_view

_CLOCK = 300.0  # m; each clock is wrong by about a microsecond, afresh at every epoch
_CYCLES = 1_000_000  # the ambiguities are whole numbers up to this size


@dataclass(frozen=True)
class Receivers:
    """The errors of each receiver, as standard deviations. All are white.

    Attributes
    ----------
    code, phase : of one range by the code and by the carrier, m.
    position, velocity : of a fix on each axis, m and m/s. The default puts half of the fixes
        within 1 m.
    independent : the standard deviation of the part of a fix's error that the other receiver does
        not share, as a fraction of the whole.
    mask : the least elevation of a satellite in use, rad.

    Examples
    --------
    >>> Receivers(independent=0.1).difference.round(3).tolist()
    [0.092, 0.092, 0.092, 0.001, 0.001, 0.001]
    """

    code: float = 0.5
    phase: float = 0.002
    position: float = 0.65
    velocity: float = 0.01
    independent: float = 1.0
    mask: float = math.radians(10)

    def __post_init__(self) -> None:
        for name in ("code", "phase", "position", "velocity", "independent"):
            positive(name, getattr(self, name))
        if self.independent > 1:
            raise ValueError(f"independent must be at most one, not {self.independent:g}")
        if non_negative("mask", self.mask) >= math.pi / 2:
            raise ValueError(f"mask must be below π/2 radians, not {self.mask:g}")

    @property
    def fix(self) -> Array:
        """The standard deviations of the six numbers of a fix."""
        return np.repeat([self.position, self.velocity], 3)

    @property
    def difference(self) -> Array:
        """The same for the deputy's fix minus the chief's."""
        return math.sqrt(2) * self.independent * self.fix

    def averaged(self, count: float) -> "Receivers":
        """Receivers whose every fix is the mean of `count` of these.

        A slow filter on such means does almost exactly as well as a fast one on every fix.
        """
        root = math.sqrt(positive("count", count))
        return replace(self, position=self.position / root, velocity=self.velocity / root)


@dataclass(frozen=True)
class Ranges:
    """One epoch's single differences, deputy minus chief, in metres, of shape (runs, tracked)."""

    tracked: tuple[int, ...]
    satellites: Array
    code: Array
    phase: Array


def distances(satellites: Array, positions: Array) -> Array:
    """From each of `positions` (runs, 3) to each of `satellites` (count, 3), as (runs, count)."""
    sight = satellites - positions[:, None]
    return np.sqrt(np.vecdot(sight, sight))


class Signals:
    """The simulated measurements along a chief's inertial states, `step` seconds apart.

    Both receivers track the satellites that the chief sees, so the deputy must be near it.

    Parameters
    ----------
    chief : true inertial states, of shape (epochs, 6).
    step : the time between epochs, s.
    receivers : their errors.
    runs, seed : how many independent draws of the noise to make, and their seed.

    Examples
    --------
    >>> chief = np.array([[7e6, 0, 0, 0, 0, 7546]])
    >>> first, second = Signals(chief, 1.0, Receivers(), runs=5, seed=0).fixes(0, chief)
    >>> first.shape
    (5, 6)
    """

    def __init__(self, chief: Array, step: float, receivers: Receivers, runs: int, seed: int):
        self._chief, self._receivers, self._runs = chief, receivers, whole_number("runs", runs, 1)
        self._random = np.random.default_rng(whole_number("seed", seed))
        self._satellites = gps_positions(step * np.arange(len(chief)))
        self._in_view = in_view(chief[:, :3], self._satellites, receivers.mask)
        self._rises = np.diff(self._in_view.astype(int), axis=0, prepend=0) > 0
        self._any_rise = np.asarray(self._rises.any(axis=1))
        self._from_chief = distances(self._satellites, chief[:, :3])
        self._cycles = np.zeros((runs, SATELLITES))
        own = receivers.independent
        self._shared, self._own = math.sqrt(1 - own**2) * receivers.fix, own * receivers.fix

    def fixes(self, epoch: int, deputy: Array) -> tuple[Array, Array]:
        """The chief's and the deputy's own solutions for their inertial states, each (runs, 6)."""
        draw = self._random.normal
        common = draw(0.0, self._shared, (self._runs, 6))
        return draw(self._chief[epoch] + common, self._own), draw(deputy + common, self._own)

    def ranges(self, epoch: int, deputy: Array) -> Ranges:
        """Code and carrier. Call at each epoch in turn: a satellite's rise draws its ambiguity."""
        if self._any_rise[epoch]:
            rises = self._rises[epoch]
            shape = (self._runs, rises.sum())
            self._cycles[:, rises] = self._random.integers(-_CYCLES, _CYCLES, shape)
        (tracked,) = self._in_view[epoch].nonzero()
        satellites = self._satellites[epoch, tracked]
        draw, two = self._random.normal, math.sqrt(2)  # each difference holds two receivers' noise
        true = distances(satellites, deputy[:, :3]) - self._from_chief[epoch, tracked]
        true = np.broadcast_to(true, (self._runs, len(tracked)))  # runs may share one deputy
        code = draw(true, two * self._receivers.code)
        phase = draw(true + WAVELENGTH * self._cycles[:, tracked], two * self._receivers.phase)
        clock = draw(0.0, two * _CLOCK, true.shape)[:, :1]  # one error for every satellite
        return Ranges(tuple(tracked.tolist()), satellites, code + clock, phase + clock)
