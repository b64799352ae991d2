"""Compare two values, numeric or symbolic, entry by entry."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reproduce.base.symbolic import vanishes
from reproduce.ledger.claims import Relation


class Incomparable(ValueError):
    """No verdict can rest on these values: one is NaN or empty, or their shapes differ."""


@dataclass(frozen=True)
class Comparison:
    """Which entries agree, and the flat index of the one that comes nearest to failing."""

    matches: NDArray[np.bool_]
    worst: int

    @property
    def agrees(self) -> bool:
        return bool(self.matches.all())


def entries(value: Any) -> NDArray[Any]:
    """`value` as an array of floats, or of sympy expressions if it holds any."""
    held = np.array(value.tolist() if hasattr(value, "tolist") else value)
    if held.size == 0:
        raise Incomparable("there is nothing to compare")
    if held.dtype == object and any(hasattr(entry, "free_symbols") for entry in held.flat):
        if any(str(entry) in ("nan", "oo", "-oo", "zoo", "inf", "-inf") for entry in held.flat):
            raise Incomparable("a value is NaN or infinite")
        return held
    if held.dtype.kind not in "biuf":
        raise Incomparable(f"{value!r} is neither real numbers nor a sympy expression")
    if not np.isfinite(held).all():
        raise Incomparable("a value is NaN or infinite")
    return held.astype(float)


def compare(
    found: NDArray[Any], target: NDArray[Any], relation: Relation, tolerance: float, relative: bool
) -> Comparison:
    """Test `found` against `target`, which has the same shape or is a single value.

    Sympy expressions must be identical, unless the claim gives a tolerance or a bound: then they
    must be numbers, and are compared as such.
    """
    if target.ndim and target.shape != found.shape:
        raise Incomparable(f"the shapes {found.shape} and {target.shape} differ")
    target = np.broadcast_to(target, found.shape)
    if object in (found.dtype, target.dtype) and relation == "equal" and tolerance == 0:
        pairs = zip(map(_exact, found.flat), map(_exact, target.flat), strict=True)
        matches = np.array([vanishes(a - b) for a, b in pairs]).reshape(found.shape)
        return Comparison(matches, int(np.argmin(matches)))
    try:
        found, target = found.astype(float), target.astype(float)
    except TypeError:
        raise Incomparable("a tolerance or a bound needs numbers, not symbols") from None
    gap = found - target
    excess = {"equal": np.abs(gap), "at_most": gap, "at_least": -gap}[relation]
    excess = excess - tolerance * (np.abs(target) if relative else 1.0)
    scale = np.maximum(np.abs(target), np.finfo(float).eps) if relative else 1.0
    return Comparison(np.asarray(excess <= 0), int(np.argmax(excess / scale)))


def _exact(entry: Any) -> Any:
    """A whole float as an integer, so that `expected = 0` does not bring rounding into sympy."""
    return int(entry) if isinstance(entry, float) and entry.is_integer() else entry
