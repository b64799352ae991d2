"""The most energy that the example's disturbances can put into one window."""

import math

import numpy as np
from scipy.ndimage import maximum_filter1d

from reproduce.base.arguments import non_negative, positive
from reproduce.papers.grotli import example


def worst_window_energy(
    window: float = example.WINDOW, impact_force: float = example.IMPACT_FORCE
) -> float:
    """The greatest integral of |d|² over a window on one spacecraft, N²s.

    The window holds the sinusoids and one impact of `impact_force` on each axis, placed and signed
    for the most harm. The integrals are in closed form, and the search is over one period of the
    sinusoids in steps of a tenth of the impact's duration, to which `window` is rounded.

    Examples
    --------
    >>> round(worst_window_energy(), 2)
    2.31
    """
    force, brief = non_negative("impact_force", impact_force), example.IMPACT_DURATION
    if not brief <= positive("window", window) <= 1e4:
        raise ValueError(f"window must lie between {brief:g} s and 10000 s, not {window:g}")
    step, size, rate = brief / 10, np.array(example.AMPLITUDES), np.array(example.FREQUENCIES)
    t = np.arange(0, 2 * math.pi / rate.min() + window, step)[:, None]
    swing = np.sin(2 * rate * (t + window)) - np.sin(2 * rate * t)
    smooth = (size**2 * (window / 2 - swing / (4 * rate))).sum(axis=1)
    impulse = size * (np.cos(rate * t) - np.cos(rate * (t + brief))) / rate
    added = 3 * force**2 * brief + 2 * force * np.abs(impulse).sum(axis=1)
    places = round((window - brief) / step) + 1
    best = maximum_filter1d(added, places, mode="constant", origin=-(places // 2))
    return float((smooth + best).max())
