"""When a sampled signal has settled."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from reproduce.base.arguments import array, positive


def settling_time(
    times: ArrayLike,
    size: ArrayLike,
    threshold: float,
    between: Callable[[float], float] | None = None,
) -> float:
    """The time from which `size` stays within `threshold` of zero, between samples too.

    The answer is the first of `times` if the signal never leaves the band, and infinity if it is
    still outside at the last sample. Nothing is known of what happens after that sample.

    Parameters
    ----------
    times : increasing sample times, s.
    size : the signal at each, such as the distance from the target.
    threshold : half-width of the band, in the unit of `size`.
    between : the signal at any time, where a straight line between samples is too coarse.

    Examples
    --------
    >>> settling_time([0, 1, 2, 3], [4, 0, -2, 0], threshold=1)  # the last exit counts
    2.5
    """
    instants = array("times", times, (None,))
    if not instants.size or (np.diff(instants) <= 0).any():
        raise ValueError("times must hold at least one sample and increase")
    signal = array("size", size, instants.shape)
    threshold = positive("threshold", threshold)
    outside = np.flatnonzero(np.abs(signal) > threshold)
    if not outside.size:
        return float(instants[0])
    k = outside[-1]
    if k == len(instants) - 1:
        return math.inf
    if between:
        return float(brentq(lambda t: abs(between(t)) - threshold, instants[k], instants[k + 1]))
    fraction = (signal[k] - math.copysign(threshold, signal[k])) / (signal[k] - signal[k + 1])
    return float(instants[k] + fraction * (instants[k + 1] - instants[k]))
