"""The energy of a sampled signal in a window that slides along it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array, positive


@dataclass(frozen=True)
class WindowEnergy:
    """The energy in the window that opens at each of `starts`. It is linear between them."""

    starts: Array
    energy: Array

    @property
    def peak(self) -> float:
        """The most that any window holds."""
        return float(self.energy.max())

    @property
    def peak_start(self) -> float:
        """When the fullest window opens, s."""
        return float(self.starts[self.energy.argmax()])


def window_energy(
    times: ArrayLike,
    signal: ArrayLike,
    window: float,
    supply: Callable[[Array], ArrayLike] = np.square,
) -> WindowEnergy:
    """The integral of γ(|u|) from t to t + T, for every t (Grøtli and others, Definition 3).

    Each sample is held until the next, so a pulse whose edges are among the times is integrated
    exactly, however short it is. The work is proportional to the number of samples, whatever the
    window. Rounding errors are relative to the energy of the whole record.

    Parameters
    ----------
    times : increasing times, s. They need not be evenly spaced.
    signal : a number or a row for each time. The size of a row is its Euclidean length.
    window : length T of the window, s; at most the length of the record.
    supply : the function γ, applied to an array of sizes.

    Examples
    --------
    >>> window_energy([0, 4, 4.5, 10], [0, 3, 0, 0], window=2).peak  # 3² for half a second
    4.5
    """
    times, signal = array("times", times, (None,)), array("signal", signal)
    window = positive("window", window)
    if len(times) < 2 or (np.diff(times) <= 0).any():
        raise ValueError("times must hold at least two values, in increasing order")
    if signal.ndim not in (1, 2) or len(signal) != len(times):
        raise ValueError(f"signal must have a number or a row for each of the {len(times)} times")
    if window > (times[-1] - times[0]) * (1 + 1e-12):
        raise ValueError(f"window must fit in the record, which lasts {times[-1] - times[0]:g} s")
    sizes = np.linalg.norm(signal.reshape(len(times), -1), axis=1)
    power = array("the result of supply", supply(sizes), times.shape)
    if (power < 0).any():
        raise ValueError("supply must not be negative")
    total = np.concatenate([[0.0], np.cumsum(power[:-1] * np.diff(times))])

    # The energy has a corner wherever either end of the window meets a sample. A stable sort
    # merges the two ordered lists of such moments in one pass.
    corners = np.sort(np.concatenate([times, times - window]), kind="stable")
    corners = corners.clip(times[0], max(times[-1] - window, times[0]))
    starts = corners[np.append(True, np.diff(corners) > 0)]
    energy = np.interp(starts + window, times, total) - np.interp(starts, times, total)
    return WindowEnergy(starts, array("the energy of signal", energy))
