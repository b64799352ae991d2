"""Checks of numeric arguments, shared by the science packages.

Each returns the argument as a float or a float array, or raises `ValueError` naming it.
"""

import math
import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


def finite(name: str, value: Any) -> float:
    """One finite real number."""
    try:
        result = math.nan if isinstance(value, str | bytes) or np.ndim(value) else float(value)
    except (TypeError, ValueError):
        result = math.nan
    if not math.isfinite(result):
        raise ValueError(f"{name} must be one finite number, not {value!r}")
    return result


def positive(name: str, value: Any) -> float:
    """One finite number above zero."""
    result = finite(name, value)
    if result <= 0:
        raise ValueError(f"{name} must be positive, not {result:g}")
    return result


def non_negative(name: str, value: Any) -> float:
    """One finite number that is zero or more."""
    result = finite(name, value)
    if result < 0:
        raise ValueError(f"{name} must be zero or positive, not {result:g}")
    return result


def whole_number(name: str, value: Any, least: int = 0) -> int:
    """An integer no smaller than `least`."""
    try:
        result = operator.index(value)
    except TypeError:
        result = least - 1
    if result < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return result


def array(name: str, value: ArrayLike, shape: tuple[int | None, ...] | None = None) -> Array:
    """A fresh array of finite numbers. `None` in `shape` admits any length on that axis."""
    try:
        if np.iscomplexobj(value):
            raise TypeError
        result = np.array(value, dtype=float, order="C")
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be an array of real numbers, not {value!r}") from None
    if shape is not None and (
        result.ndim != len(shape)
        or any(want not in (None, got) for want, got in zip(shape, result.shape, strict=True))
    ):
        wanted = str(shape).replace("None", "any")
        raise ValueError(f"{name} must have shape {wanted}, not {result.shape}")
    if not np.isfinite(result).all():
        raise ValueError(f"{name} must be finite, but holds NaN or infinity")
    return result


def per_axis(name: str, value: ArrayLike, zero: bool = True) -> Array:
    """Three numbers, from three or from one for all axes: positive or, if `zero`, zero too."""
    values = array(name, value)
    if values.shape not in ((), (3,)) or (values < 0).any() or not (zero or values.all()):
        sign = "not negative" if zero else "positive"
        raise ValueError(f"{name} must be one number or three, and {sign}, not {value!r}")
    return values * np.ones(3)


def axis_limits(limits: ArrayLike) -> Array:
    """The most acceleration that the thrusters give on each axis, m/s²."""
    return per_axis("limits", limits, zero=False)
