"""The relative motion of a real pair, and what each model predicts from its first instant."""

import math
from dataclasses import dataclass

import numpy as np

from reproduce.base.arguments import Array
from reproduce.base.errors import InputError
from reproduce.orbit import (
    EARTH,
    hcw_transition,
    inertial_to_relative,
    kepler_states,
    mean_motion,
    mean_to_true,
    propagate,
    state_to_elements,
)
from reproduce.orbit.eccentric import eccentric_transition
from reproduce.orbit_files.pair import Pair
from reproduce.orbit_files.tracks import Ephemeris

MOST_ORBITS = 100
_SAMPLES_PER_ORBIT = 720
_MOST_UNCERTAINTY = 0.01  # of the separation: beyond it, interpolation is worth a warning


@dataclass(frozen=True)
class RelativeMotion:
    """Positions in the chief's frame, m, a row for each of `times`, s.

    Attributes
    ----------
    period : of the chief's orbit, s.
    actual : what the files say.
    predicted : by `hcw`, `eccentric`, `two_body` and `j2`, each started from the same two states.
    warnings : the pair's, and any about the span or the interpolation.
    """

    times: Array
    period: float
    actual: Array
    predicted: dict[str, Array]
    warnings: tuple[str, ...]

    def error(self, model: str) -> Array:
        """How far a model's prediction is from the files, m, at each time."""
        return np.asarray(np.linalg.norm(self.predicted[model] - self.actual, axis=1))


def _predictions(pair: Pair, times: Array) -> dict[str, Array]:
    states = pair.chief_state, pair.deputy_state
    start = inertial_to_relative(*states)
    orbits = [state_to_elements(state) for state in states]
    a, e, *_, mean_anomaly = orbits[0]
    anomaly = float(mean_to_true(mean_anomaly, e))
    paths = {
        "hcw": [hcw_transition(mean_motion(a), t) @ start for t in times],
        "eccentric": [eccentric_transition(a, e, anomaly, t) @ start for t in times],
        "two_body": inertial_to_relative(*(kepler_states(orbit, times) for orbit in orbits)),
        "j2": inertial_to_relative(*(propagate(state, times, EARTH) for state in states)),
    }
    return {model: np.asarray(path)[:, :3] for model, path in paths.items()}


def relative_motion(pair: Pair, orbits: float = 1.0) -> RelativeMotion:
    """Follow a pair from its epoch for some of the chief's orbits, or until an ephemeris ends."""
    if not 0 < orbits <= MOST_ORBITS:
        raise InputError(f"orbits must be above 0 and at most {MOST_ORBITS}, not {orbits:g}.")
    period = math.tau / mean_motion(state_to_elements(pair.chief_state)[0])
    tracks, warnings = (pair.chief, pair.deputy), list(pair.warnings)
    ephemerides = [track for track in tracks if isinstance(track, Ephemeris)]
    covered = min(((t.end - pair.epoch).total_seconds() for t in ephemerides), default=math.inf)
    if covered < orbits * period:
        orbits = covered / period
        warnings.append(
            f"An ephemeris ends after {orbits:.2f} orbits, and so does this comparison."
        )
    times = np.linspace(0, orbits * period, math.ceil(max(orbits, 1) * _SAMPLES_PER_ORBIT) + 1)
    try:
        actual = inertial_to_relative(*(t.states(pair.epoch, times) for t in tracks))[:, :3]
        predicted = _predictions(pair, times)
    except ValueError as error:
        raise InputError(f"The pair cannot be followed: {str(error).rstrip('.')}.") from None
    for track in ephemerides:
        uncertainty = track.interpolate(pair.epoch, times)[1]
        if uncertainty > max(_MOST_UNCERTAINTY * np.linalg.norm(actual, axis=1).max(), 1.0):
            warnings.append(
                f"Between the states in its file, {track.identity} is uncertain by up to "
                f"{uncertainty:.0f} m: they are far apart, or it manoeuvred."
            )
    return RelativeMotion(times, period, actual, predicted, tuple(warnings))
