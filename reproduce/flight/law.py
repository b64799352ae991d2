"""What a control law is, to the truth model.

A law is called once a sample as `law(t, state, reference)`. The measured `state` and the
`reference` are arrays of (runs, 6). It returns an acceleration of (runs, 3), which is held until
the next sample, or a `Pulse`. A law with a memory keeps it in the attributes of an object, one row
a run, and starts afresh when `t` is zero.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, non_negative, positive


@dataclass(frozen=True)
class Pulse:
    """A burn that need not begin or end on a sample. It adds to whatever is commanded meanwhile.

    Parameters
    ----------
    acceleration : (runs, 3), in the chief's frame, m/s².
    width : how long it lasts, s.
    delay : how long after this sample it begins, s.
    """

    acceleration: ArrayLike
    width: float
    delay: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "width", positive("the pulse's width", self.width))
        object.__setattr__(self, "delay", non_negative("the pulse's delay", self.delay))


#: The type of a law: `law(t, state, reference)` gives an acceleration or a `Pulse`. See `fly`.
Law = Callable[[float, Array, Array], ArrayLike | Pulse]


class LawError(ValueError):
    """A law raised an exception, or returned something that is no acceleration."""


def name_of(law: Law) -> str:
    """What to call a law in a message: its `name` if it has one, else that of its code."""
    return str(getattr(law, "name", None) or getattr(law, "__name__", type(law).__name__))


def call_law(law: Law, name: str, t: float, state: Array, reference: Array) -> Array | Pulse:
    """The law's answer, checked. A fault raises `LawError` with `name` and the time."""
    try:
        answer = law(t, state, reference)
    except LawError:
        raise
    except Exception as error:
        raise _fault(name, t, f"raised {type(error).__name__}: {error}") from error
    if isinstance(answer, Pulse):
        thrust = _acceleration(answer.acceleration, len(state), name, t)
        return Pulse(thrust.copy(), answer.width, answer.delay)
    return _acceleration(answer, len(state), name, t)


def _acceleration(answer: Any, runs: int, name: str, t: float) -> Array:
    try:
        thrust = np.asarray(answer)
    except ValueError:  # rows of unequal length
        thrust = np.asarray(None)
    if thrust.dtype.kind not in "fiu":
        shown = " ".join(repr(answer).split())
        raise _fault(name, t, f"returned {shown:.60}, not an array of real numbers")
    if thrust.shape != (runs, 3):
        raise _fault(name, t, f"returned shape {thrust.shape}, not (runs, 3) = {(runs, 3)}")
    if np.count_nonzero(np.isfinite(thrust)) < thrust.size:  # twice as fast as all()
        raise _fault(name, t, "returned NaN or infinity")
    return thrust


def _fault(name: str, t: float, what: str) -> LawError:
    return LawError(f"At t = {t:.10g} s the law '{name}' {what}")
