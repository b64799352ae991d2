"""A mission to fly: the orbit, the task, the thruster and the errors."""

import math
from dataclasses import dataclass, field, fields
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array, non_negative, per_axis, positive, whole_number
from reproduce.base.errors import unknown
from reproduce.base.imports import PACKAGE
from reproduce.flight.truth import STEP_ANGLE
from reproduce.orbit import (
    EARTH,
    Earth,
    elements_to_state,
    mean_motion,
    relative_to_inertial,
    state_to_elements,
)

# What a scenario flies if it names no laws. Stored files rely on it, so a new law is not added.
LAW_NAMES = ("bando", "wang", "lim", "fang", "grotli")
MOST_SAMPLES = 1_000_000
MOST_RUNS = 100_000
MOST_WORK = 1_000_000_000  # samples × runs


@cache
def known_laws() -> tuple[str, ...]:
    """The modules of `reproduce.contest.laws`, listed without the seconds that importing takes."""
    modules = {path.stem for path in PACKAGE.glob("contest/laws/[a-z]*.py")}
    return *LAW_NAMES, *sorted(modules.difference(LAW_NAMES))


@dataclass(frozen=True, eq=False)
class Errors:
    """Standard deviations of Gaussian errors. Each is one number, or one for each axis.

    Parameters
    ----------
    position_noise, velocity_noise : of the measured state, drawn at every sample; m and m/s.
    start_position, start_velocity : of the true start, drawn once a run; m and m/s.
    thrust : of the thrust delivered, as a fraction of that commanded; drawn once a run.
    """

    position_noise: ArrayLike = 0.0
    velocity_noise: ArrayLike = 0.0
    start_position: ArrayLike = 0.0
    start_velocity: ArrayLike = 0.0
    thrust: ArrayLike = 0.0

    def __post_init__(self) -> None:
        for entry in fields(self):
            object.__setattr__(self, entry.name, per_axis(entry.name, getattr(self, entry.name)))
        if np.max(self.thrust) > 0.3:
            raise ValueError("thrust is a fraction of at most 0.3, so that 0.02 stands for 2%")

    @property
    def noise(self) -> Array:
        return np.concatenate([self.position_noise, self.velocity_noise])

    @property
    def dispersion(self) -> Array:
        """The nine errors drawn once a run, first of the start and then of the thrust."""
        return np.concatenate([self.start_position, self.start_velocity, self.thrust])

    @property
    def any(self) -> bool:
        return bool(self.noise.any() or self.dispersion.any())


@dataclass(frozen=True, eq=False)
class Scenario:
    """Everything about a flight but the law. `dataclasses.replace` makes a checked variation.

    Parameters
    ----------
    duration, sample_time : of the flight, and between calls of the law, s.
    chief : its osculating elements at the start.
    start : the deputy's relative state, before dispersion.
    target : a position to hold, or a relative state from which the reference coasts.
    max_acceleration : the limit on each of the three axes, m/s².
    tolerance : the deputy has settled once it stays this near the reference, m.
    deadline : when it should have settled, s. The steady error is measured from here on.
    chief_ballistic, deputy_ballistic : Cd·area/mass, m²/kg. The reference has the chief's.
    runs, seed, laws : the campaign that `reproduce fly` flies.
    warnings : what a user should know about the orbit files from which it starts.
    """

    duration: float
    sample_time: float
    chief: Array
    start: Array
    target: Array
    max_acceleration: Array
    tolerance: float
    deadline: float
    name: str = "scenario"
    earth: Earth = EARTH
    chief_ballistic: float = 0.0
    deputy_ballistic: float = 0.0
    errors: Errors = field(default_factory=Errors)
    runs: int = 1
    seed: int = 0
    laws: tuple[str, ...] = LAW_NAMES
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        checked: dict[str, object] = {
            "chief": array("chief", self.chief, (6,)),
            "start": array("start", self.start, (6,)),
            "target": array("target", self.target, (None,)),
            "max_acceleration": per_axis("max_acceleration", self.max_acceleration, zero=False),
            "seed": whole_number("seed", self.seed),
        }
        for name in ("duration", "sample_time", "tolerance", "deadline"):
            checked[name] = positive(name, getattr(self, name))
        for name in ("chief_ballistic", "deputy_ballistic"):
            checked[name] = non_negative(name, getattr(self, name))
        for name, value in checked.items():
            object.__setattr__(self, name, value)

        if len(self.target) not in (3, 6):
            raise ValueError("target must be three numbers to hold, or six from which to coast")
        for name in ("sample_time", "deadline"):
            if getattr(self, name) > self.duration:
                raise ValueError(f"{name} must be at most the duration of {self.duration:g} s")
        if strangers := [name for name in self.laws if name not in known_laws()]:
            raise ValueError(unknown("law", strangers[0], known_laws()))
        self._require_orbits()
        self.require_affordable(self.runs)

    def _require_orbits(self) -> None:
        chief = elements_to_state(self.chief, self.earth)
        for name, relative in (("start", self.start), ("target", self.reference)):
            try:
                a, e, *_ = state_to_elements(relative_to_inertial(chief, relative), self.earth)
            except ValueError:
                a = e = 0.0
            if a * (1 - e) < self.earth.radius:
                raise ValueError(
                    f"{name} puts the deputy on an orbit that hits the Earth or escapes; "
                    "it is relative to the chief, in m and m/s"
                )

    def require_affordable(self, runs: int) -> int:
        """`runs`, or `ValueError` if a flight of so many would pass one of the stated limits."""
        runs = whole_number("runs", runs, least=1)
        # A long sample is cut into steps, each of which costs as much as a sample.
        longest = min(self.sample_time, STEP_ANGLE / self.n)
        samples = self.duration / longest
        if samples > MOST_SAMPLES:
            raise ValueError(
                f"duration asks for {samples:.3g} samples or integration steps of {longest:.3g} s, "
                f"and the limit is {MOST_SAMPLES:,}; shorten it, or lengthen sample_time"
            )
        if runs > MOST_RUNS:
            raise ValueError(f"runs is {runs:,}, and the limit is {MOST_RUNS:,}")
        if samples * runs > MOST_WORK:
            raise ValueError(
                f"{samples:,.0f} samples × {runs:,} runs is beyond the limit of {MOST_WORK:,}; "
                "lower runs or duration, or lengthen sample_time"
            )
        return runs

    @property
    def n(self) -> float:
        """The chief's mean motion, rad/s."""
        return mean_motion(self.chief[0], self.earth)

    @property
    def period(self) -> float:
        return math.tau / self.n

    @property
    def coasts(self) -> bool:
        """Whether the reference follows a natural orbit, rather than holding a point."""
        return len(self.target) == 6

    @property
    def reference(self) -> Array:
        """The reference's relative state at the start."""
        return np.pad(self.target, (0, 6 - len(self.target)))

    @property
    def times(self) -> Array:
        """Each sample, then the end of the flight. The last interval may be short."""
        samples = math.ceil(self.duration / self.sample_time - 1e-9)
        return np.append(self.sample_time * np.arange(samples), self.duration)
