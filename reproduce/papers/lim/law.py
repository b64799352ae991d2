"""The composite nonlinear feedback (eq. 56), and the ellipsoid in which it is certified."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from reproduce.base.arguments import Array, array, axis_limits, finite, non_negative, positive
from reproduce.base.compiled import compiled
from reproduce.orbit.frames import stack_of
from reproduce.orbit.nonlinear import gravity_excess
from reproduce.orbit.perturbations import Triple
from reproduce.papers.lim.certificate import Design


class Settings(NamedTuple):
    """A `Law` as compiled code takes it. `printed` and `tidal` are 0 or 1."""

    high_gain: float
    level: float
    printed: float
    smoothing: float
    scale: float
    tidal: float
    mu: float
    fastest: float
    acceleration: float
    relay: float = 1.0


@compiled
def gravity(x: float, y: float, z: float, r: float, mu: float, tidal: float) -> Triple:
    """f̄ of eq. 12, plus `tidal` (0 or 1) times the radial term that the paper leaves out."""
    excess = gravity_excess(x, y, z, r)
    pull = -mu / (r * r * r) * (1 + excess)
    return pull * x - tidal * mu / (r * r) * excess, pull * y, pull * z


@compiled
def relay_size(x: float, y: float, fastest: float, acceleration: float) -> Triple:
    """|Ā₂xᵗ|∞ of eq. 33: the most that the turning frame can push a target at (x, y), by axis."""
    spin = fastest * fastest
    return spin * abs(x) + acceleration * abs(y), spin * abs(y) + acceleration * abs(x), 0.0


@compiled
def feedback(e: Array, target: Array, r: float, P: Array, settings: Settings, u: Array) -> None:
    """Leave in `u` the command for the error `e`, with the chief at the radius `r`."""
    rho, alpha, smoothing = settings.high_gain, settings.level, settings.smoothing
    scale, tidal, mu = settings.scale, settings.tidal, settings.mu
    ratio = 0.0
    for i in range(6):
        for j in range(6):
            ratio += e[i] * P[i, j] * e[j] / alpha
    if rho > 0:
        rho = rho / (1 - ratio * ratio) if settings.printed else rho * max(0.0, 1 - ratio * ratio)
    f = gravity(target[0] + e[0], target[1] + e[1], target[2] + e[2], r, mu, tidal)
    relay = relay_size(target[0], target[1], settings.fastest, settings.acceleration)
    for axis in range(3):
        v = 0.0
        for j in range(6):
            v -= P[3 + axis, j] * e[j]
        sign = v / math.sqrt(v * v + smoothing * smoothing + 1e-300)
        u[axis] = scale * (1 + rho) * v + sign * settings.relay * relay[axis] - f[axis]


@compiled
def _feedback_by_rows(
    errors: Array, targets: Array, radii: Array, P: Array, settings: Settings, out: Array
) -> None:
    for k in range(len(errors)):
        feedback(errors[k], targets[k], radii[k], P, settings, out[k])


@dataclass(frozen=True)
class Law:
    """u = −(1 + ρ)BᵀPe + sign(−BᵀPe)|Ā₂xᵗ|∞ − f̄(x) (Lim, Kim and Ahn, eq. 56).

    Parameters
    ----------
    design : holds P.
    high_gain : ρ₀, the value of ρ at the target.
    level : α, the level of V on which ρ is scheduled. Without it ρ is constant.
    schedule : "fading" is ρ₀·max(0, 1 − (V/α)²), as the paper's words describe. "printed" is
        ρ₀/(1 − (V/α)²), eq. 55, which is of use only while V < α.
    smoothing : sign(v) becomes v/√(v² + smoothing²), m/s². Zero gives the exact sign.
    scale : multiplies the terms in BᵀPe. Theorem 4.1 needs 1; 1/mass reads them as newtons.
    tidal : whether f̄ also cancels the radial gravity that the printed model leaves out.
    relay : multiplies the term in sign(−BᵀPe). Theorem 4.1 needs 1; zero removes the relay.

    Examples
    --------
    >>> from reproduce.papers.lim import design
    >>> law = Law(design(7178e3, 0.1, gamma_squared=1, zeta=1))
    >>> law.command([0, 0, 1, 0, 0, 0], target=[0, 0, 0], radius=7e6).round(4)[2].item()  # −ζ²z
    -1.0
    """

    design: Design
    high_gain: float = 0.0
    level: float | None = None
    schedule: Literal["fading", "printed"] = "fading"
    smoothing: float = 1e-6
    scale: float = 1.0
    tidal: bool = False
    relay: float = 1.0

    def __post_init__(self) -> None:
        if not isinstance(self.design, Design):
            raise ValueError(f"design must be the result of design(), not {self.design!r}")
        if self.schedule not in ("fading", "printed"):
            raise ValueError(f"schedule must be 'fading' or 'printed', not {self.schedule!r}")
        self.settings()

    def settings(self) -> Settings:
        """The law as plain numbers, for the compiled kernels."""
        return Settings(
            non_negative("high_gain", self.high_gain),
            math.inf if self.level is None else positive("level", self.level),
            float(self.schedule == "printed"),
            non_negative("smoothing", self.smoothing),
            positive("scale", self.scale),
            float(bool(self.tidal)),
            self.design.earth.mu,
            self.design.rates.fastest,
            self.design.rates.acceleration,
            finite("relay", self.relay),
        )

    def command(self, state: ArrayLike, target: ArrayLike, radius: ArrayLike) -> Array:
        """The acceleration asked for, before saturation, m/s², of shape (3,) or (..., 3).

        To follow a reference that coasts, pass the state minus the reference, and a zero target.

        Parameters
        ----------
        state : one relative state or a stack of them, m and m/s.
        target : the point to hold, m; one, or one for each state.
        radius : the chief's distance from the Earth's centre, m; one, or one for each state.
        """
        errors = stack_of("state", state, 6)
        points, distances = stack_of("target", target, 3), array("radius", radius)
        self.design.earth.above_surface("radius", distances.min(initial=1e300))
        out = np.empty((*errors.shape[:-1], 3))
        targets, radii = np.empty_like(out), np.empty(out.shape[:-1])
        try:
            targets[...], radii[...] = points, distances
        except ValueError:
            raise ValueError("target and radius must each be one, or one for each state") from None
        errors[..., :3] -= targets
        rows = errors.reshape(-1, 6), targets.reshape(-1, 3), radii.reshape(-1)
        _feedback_by_rows(*rows, self.design.P, self.settings(), out.reshape(-1, 3))
        if not np.isfinite(out).all():
            raise ValueError("the law has no finite value at this state")
        return out


def certified_level(
    design: Design, target: ArrayLike, limits: ArrayLike, tidal: bool = False
) -> float:
    """A level α that meets eq. 36: where V ≤ α, u₁ + u₃ is within the limits all round the orbit.

    The terms of u₁ + u₃ are bounded one by one, so α falls a little short of the largest such
    level, by about the share of the thrust that u₃ takes.

    Parameters
    ----------
    design : holds P.
    target : the point to hold, m.
    limits : the most acceleration on each axis, m/s².
    tidal : as for `Law`.

    Raises
    ------
    ValueError
        If u₃ alone may need all the thrust.

    Examples
    --------
    >>> from reproduce.papers.lim import design
    >>> found = design(7178e3, 0.1, gamma_squared=1, zeta=1)
    >>> round(certified_level(found, [0, 0, 0], limits=1.0), 2)  # about u₀²/2ζ
    0.5
    """
    point, most = array("target", target, (3,)), axis_limits(limits)
    perigee, spread = design.a * (1 - design.e), np.linalg.inv(design.P)[:3, :3]
    reach = math.sqrt(np.linalg.eigvalsh(spread)[-1])
    relay = relay_size(point[0], point[1], design.rates.fastest, design.rates.acceleration)

    def excess(root: float) -> float:
        """The worst demand on the ellipsoid V = root², as a share of the limit, minus one."""
        distance = float(np.linalg.norm(point)) + root * reach
        offsets = np.abs(point) + root * np.sqrt(np.diag(spread))
        if tidal:  # the gradient of gravity has the norm 2μ/r³
            offsets[0] = 2 * distance
        pull = design.earth.mu / max(perigee - distance, 1.0) ** 3
        demand = root * np.sqrt(np.diag(design.P)[3:]) + relay + pull * offsets
        return float((demand / most).max() - 1)

    if excess(0.0) >= 0:
        raise ValueError("limits leave no thrust to spare once the target is held")
    widest = 2 * (most / np.sqrt(np.diag(design.P)[3:])).min()
    return float(brentq(excess, 0.0, widest, xtol=1e-14 * widest, maxiter=500) ** 2)
