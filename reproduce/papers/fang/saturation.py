"""Equation 20: how the feedback and the observer's term share a limited thruster."""

from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array

__all__ = ["saturate"]

Rule = Literal["clip", "direction", "signs", "printed"]


def checked_rule(rule: Rule) -> Rule:
    if rule not in get_args(Rule):
        raise ValueError(f"rule must be one of {get_args(Rule)}, not {rule!r}")
    return rule


def saturate(feedback: Array, estimate: Array, limit: ArrayLike, rule: Rule = "clip") -> Array:
    """The thrust u_s, from the feedback τ_s and the estimate P̂ (Fang and Sun, eq. 20).

    Parameters
    ----------
    feedback, estimate : m/s², of shape (3,) or (..., 3).
    limit : the feedback's share of the thrust, m/s².
    rule : "clip" limits each axis by itself. The others switch when the feedback's norm passes
        `limit`. Then "direction" shortens the feedback to that length, "signs" gives every axis
        the whole limit, and "printed" does as "signs" but also drops the estimate.

    Examples
    --------
    >>> saturate(np.array([3.0, -4, 0]), np.array([0.0, 0, 1]), 2.5, "direction").tolist()
    [1.5, -2.0, -1.0]
    """
    limit = np.asarray(limit)
    if rule == "clip":
        return np.minimum(np.maximum(feedback, -limit), limit) - estimate
    size = np.sqrt(np.vecdot(feedback, feedback))[..., None]
    over = size > limit
    if checked_rule(rule) == "direction":
        unit = feedback / np.where(size > 0, size, 1.0)
    else:
        unit = np.sign(feedback)
    if rule == "printed":
        estimate = np.where(over, 0.0, estimate)
    return np.where(over, unit * np.minimum(limit, size), feedback) - estimate
