"""The forces that disturb one spacecraft: a sinusoid on each axis, and brief impacts."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array, finite, non_negative, positive, whole_number


@dataclass(frozen=True)
class Impact:
    """A constant `force`, N, from the time `start` for `duration` seconds."""

    start: float
    duration: float
    force: tuple[float, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "start", finite("start", self.start))
        object.__setattr__(self, "duration", positive("duration", self.duration))
        object.__setattr__(self, "force", tuple(array("force", self.force, (3,)).tolist()))
        if abs(self.end - self.start - self.duration) > 1e-6 * self.duration:
            raise ValueError(f"duration is too short to be resolved at t = {self.start:g} s")

    @property
    def end(self) -> float:
        return self.start + self.duration


@dataclass(frozen=True)
class Disturbance:
    """The force amplitudes·sin(frequencies·t), in N and rad/s on each axis, plus `impacts`."""

    amplitudes: tuple[float, ...] = (0.0, 0.0, 0.0)
    frequencies: tuple[float, ...] = (0.0, 0.0, 0.0)
    impacts: tuple[Impact, ...] = ()

    def __post_init__(self) -> None:
        for name in ("amplitudes", "frequencies"):
            object.__setattr__(self, name, tuple(array(name, getattr(self, name), (3,)).tolist()))
        object.__setattr__(self, "impacts", tuple(self.impacts))
        if not all(isinstance(impact, Impact) for impact in self.impacts):
            raise ValueError("impacts must hold Impact objects")

    @property
    def edges(self) -> Array:
        """The times at which the force jumps."""
        return np.array([time for impact in self.impacts for time in (impact.start, impact.end)])

    def impact_force(self, times: ArrayLike) -> Array:
        """The impacts alone, a row for each of the increasing `times`. Their ends are excluded."""
        times = array("times", times, (None,))
        if (np.diff(times) < 0).any():
            raise ValueError("times must increase")
        force = np.zeros((len(times), 3))
        for impact in self.impacts:
            first, last = np.searchsorted(times, (impact.start, impact.end))
            force[first:last] += impact.force
        return force

    def force(self, times: ArrayLike) -> Array:
        """The whole force, N, a row for each of the increasing `times`."""
        phases = array("times", times, (None,))[:, None] * np.array(self.frequencies)
        return self.impact_force(times) + np.array(self.amplitudes) * np.sin(phases)


def random_impacts(
    until: float, seed: int, largest: float = 1.5, duration: float = 0.1, window: float = 10.0
) -> tuple[Impact, ...]:
    """Impacts so far apart that no window touches two of them (section 3.3).

    Each component is uniform within ±`largest` newtons. The time from one start to the next is
    uniform between `window` + `duration` and half a window more, up to the time `until`.

    Examples
    --------
    >>> impacts = random_impacts(until=100, seed=1)
    >>> all(b.start - a.end >= 10 for a, b in zip(impacts, impacts[1:]))
    True
    """
    until, largest = positive("until", until), non_negative("largest", largest)
    duration, window = positive("duration", duration), positive("window", window)
    if until > 1e6 * (window + duration):
        raise ValueError("until must leave room for at most a million impacts")
    generator = np.random.default_rng(whole_number("seed", seed))
    impacts, start = [], 0.0
    while (start := start + window + duration + generator.uniform(0, window / 2)) < until:
        impacts.append(Impact(start, duration, tuple(generator.uniform(-largest, largest, 3))))
    return tuple(impacts)
