"""The most energy that the example's disturbances can put into one window."""

import math

import numpy as np
from scipy.ndimage import maximum_filter1d

from reproduce.base.arguments import non_negative, positive, whole_number
from reproduce.papers.grotli import example


def worst_window_energy(
    window: float = example.WINDOW, impact_force: float = example.IMPACT_FORCE, impacts: int = 1
) -> float:
    """The greatest integral of |d|² over a window on one spacecraft, N²s.

    The window holds the sinusoids and one impact of `impact_force` on each axis, placed and signed
    for the most harm. The integrals are in closed form, and the search is over one period of the
    sinusoids in steps of a tenth of the impact's duration, to which `window` is rounded.

    A window longer than the example's can touch more `impacts`. Each further one is counted at its
    own worst moment, so the result is then an upper bound.

    Examples
    --------
    >>> round(worst_window_energy(), 2)
    2.31
    """
    force = non_negative("impact_force", impact_force)
    further = whole_number("impacts", impacts, least=1) - 1
    if positive("window", window) > 1e4:
        raise ValueError(f"window must be at most 10000 s, not {window:g}")
    brief, step = min(example.IMPACT_DURATION, window), example.IMPACT_DURATION / 10
    size, rate = np.array(example.AMPLITUDES), np.array(example.FREQUENCIES)
    t = np.arange(0, 2 * math.pi / rate.min() + window, step)[:, None]
    swing = np.sin(2 * rate * (t + window)) - np.sin(2 * rate * t)
    smooth = (size**2 * (window / 2 - swing / (4 * rate))).sum(axis=1)
    impulse = size * (np.cos(rate * t) - np.cos(rate * (t + brief))) / rate
    added = 3 * force**2 * brief + 2 * force * np.abs(impulse).sum(axis=1)
    places = round((window - brief) / step) + 1
    best = maximum_filter1d(added, places, mode="constant", origin=-(places // 2))
    return float((smooth + best).max() + further * added.max())
