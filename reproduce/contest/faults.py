"""Outlive the faults of a law that is still being written, and say where they lie."""

import sysconfig
import traceback
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from reproduce.base.arguments import Array
from reproduce.base.imports import PACKAGE
from reproduce.flight.law import Law, LawError, Pulse, call_law

_LIBRARIES = [str(PACKAGE), *map(sysconfig.get_path, ("stdlib", "purelib", "platlib"))]


def own_line(error: BaseException) -> str:
    """The last line outside any library on the way to an error, as `4: return x`; or nothing.

    A `LawError` with no cause concerns what a law returned, and so no line.
    """
    cause = error.__cause__ if isinstance(error, LawError) else error
    for frame in reversed(traceback.extract_tb(cause.__traceback__ if cause else None)):
        if frame.line and not any(map(Path(frame.filename).is_relative_to, _LIBRARIES)):
            return f"{frame.lineno}: {frame.line}"
    return ""


@dataclass
class Guarded:
    """A law that coasts from its first fault on, so that those beside it can finish."""

    name: str
    law: Law
    fault: LawError | None = None

    def __call__(self, t: float, state: Array, reference: Array) -> Array | Pulse:
        if self.fault is None:
            try:
                return call_law(self.law, self.name, t, state, reference)
            except LawError as error:
                self.fault = error
        return np.zeros((len(state), 3))
