"""The gain-scheduled law (eqs. 11 to 13 and 27), on one state or on many at once."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array, axis_limits, non_negative, positive
from reproduce.base.compiled import compiled
from reproduce.orbit.perturbations import Triple


class Numbers(NamedTuple):
    """The fields of a `Law` as compiled code takes them; `repaired` is 0 or 1."""

    n: float
    limit_x: float
    limit_y: float
    limit_z: float
    gamma_max: float
    eta0: float
    c1: float
    c2: float
    repaired: float


class Choice(NamedTuple):
    """A `Schedule` at one state, as compiled code gives it."""

    gamma: float
    eta: float
    tau_x: float
    tau_y: float
    tau_z: float


@compiled
def limits_of(law: Numbers) -> Triple:
    return law.limit_x, law.limit_y, law.limit_z


@compiled
def _quadratic_form(x: Array, law: Numbers, gamma: float) -> tuple[float, ...]:
    """xᵀPx, the three entries of τ = −BᵀPx, and the trace of W = P⁻¹, at one γ.

    Time is measured in units of 1/γ, so that W depends on k = n/γ alone. In the plane W is the
    closed-form solution of eq. 8, and Px comes from eliminating the positions.
    """
    k, a, b, c = law.n / gamma, law.limit_x**2, law.limit_y**2, law.limit_z**2
    q = k * k
    s, d = 1 / (1 + q), 1 / (1 + 4 * q)
    xx = 2 * d * (a + 12 * b * q * s)
    xy = 6 * k * s * d * (a + b * s * (4 * q * q + 9 * q - 1))
    yy = 2 * s * d * (12 * a * q + b * s * (((36 * q + 97) * q - 10) * q + 1))
    xu, yv = -xx / 2, -yy / 2  # u and v stand for the radial and along-track velocity
    xv = -2 * k * d * (2 * a + b * s * (20 * q - 1))
    yu = -xy - xv
    uu = d * (a * (2 * q + 1) + 8 * b * q)
    uv = 2 * k * d * (a + b * s * (8 * q - 1))
    vv = d * (8 * a * q + b * s * ((68 * q - 3) * q + 1))
    trace = ((xx + yy + 2 * c * d) / gamma**2 + uu + vv + c * d * (1 + 2 * q)) / gamma

    px, py, pz, u, v, w = gamma * x[0], gamma * x[1], gamma * x[2], x[3], x[4], x[5]
    ly, lu, lv = xy / xx, xu / xx, xv / xx
    py, u, v = py - ly * px, u - lu * px, v - lv * px
    yy, yu, yv = yy - ly * xy, yu - ly * xu, yv - ly * xv
    uu, uv, vv = uu - lu * xu, uv - lu * xv, vv - lv * xv
    lu, lv = yu / yy, yv / yy
    u, v = u - lu * py, v - lv * py
    uu, uv, vv = uu - lu * yu, uv - lu * yv, vv - lv * yv
    lv = uv / uu
    v, vv = v - lv * u, vv - lv * uv

    in_plane = px * px / xx + py * py / yy + u * u / uu + v * v / vv
    normal = ((1 + 2 * q) * pz * pz + 2 * pz * w + 2 * w * w) / c
    return (
        gamma * (in_plane + normal),
        -gamma * law.limit_x * (u / uu - lv * v / vv),
        -gamma * law.limit_y * v / vv,
        -gamma * (pz + 2 * w) / law.limit_z,
        trace,
    )


@compiled
def schedule_at(x: Array, law: Numbers, guess: float) -> Choice:
    """γ, η and the three entries of τ at one state. `law` is `Law.numbers`.

    log(6γxᵀPx) rises at least as fast as log γ, so a secant search on the two is quick.
    """
    gamma, low, high, slope, step, last = guess, 0.0, math.inf, 4.0, 0.0, 0.0
    for _ in range(200):
        value, tau_x, tau_y, tau_z, trace = _quadratic_form(x, law, gamma)
        excess = math.log(6 * gamma * value)
        if excess > 0:
            high = gamma
        else:
            low = gamma
        if abs(excess) < 4e-15 or low >= law.gamma_max or high - low < 1e-15 * gamma:
            size = 0.0
            for entry in x:
                size = max(size, abs(entry))
            eta = 2 * law.eta0 * ((law.c2 * size + law.c1) ** 2 + 0.1) / gamma
            return Choice(gamma, eta * trace if law.repaired else eta, tau_x, tau_y, tau_z)
        if abs(step) > 1e-12:
            slope = max((excess - last) / step, 1.0)
        better = min(gamma * math.exp(-excess / slope), law.gamma_max)
        if not low < better < high:
            better = math.sqrt(low * high)
        gamma, step, last = better, math.log(better / gamma), excess
    return Choice(math.nan, math.nan, math.nan, math.nan, math.nan)


@compiled
def _schedule_rows(states: Array, law: Numbers, out: Array) -> None:
    for row in range(len(states)):
        found = schedule_at(states[row], law, law.gamma_max)
        for column in range(5):
            out[row, column] = found[column]


@dataclass(frozen=True)
class Schedule:
    """What the law chooses at each state.

    Attributes
    ----------
    gamma : the low-gain parameter γ, 1/s.
    eta : the high-gain factor η.
    low_gain : τ = −BᵀP(γ)x, as a fraction of each axis's limit. Its length is at most one.
    """

    gamma: Array
    eta: Array
    low_gain: Array

    @property
    def command(self) -> Array:
        """u = (1 + η)τ, before the saturation (eq. 11)."""
        return np.asarray((1 + self.eta[..., None]) * self.low_gain)


@dataclass(frozen=True)
class Law:
    """Wang and Duan's law for one orbit and one set of thrusters.

    Parameters
    ----------
    n : mean motion of the chief, rad/s.
    limits : the largest radial, along-track and normal acceleration, m/s².
    gamma_max : the ceiling γ* of the schedule, 1/s.
    eta0 : the size of the high gain. Zero leaves the low-gain law, which suits a sampled loop.
    bound : (c₁, c₂), where the uncertainty to be withstood is at most c₁s + c₂s² and s = ‖x‖∞.
    repaired : multiply η by the trace of P⁻¹, which is at least the 1/λ_min(P) that the proof of
        Theorem 1 needs.

    Examples
    --------
    >>> law = Law(n=0.001, limits=[0.01, 0.01, 0.01])
    >>> law.thrust([[0, 0, 100, 0, 0, 0], [0, 0, -100, 0, 0, 0]])[:, 2].tolist()
    [-0.01, 0.01]
    """

    n: float
    limits: ArrayLike
    gamma_max: float = 1.0
    eta0: float = 20.0
    bound: ArrayLike = (0.01, 0.01)
    repaired: bool = False

    def __post_init__(self) -> None:
        bound = [non_negative("bound", c) for c in array("bound", self.bound, (2,))]
        object.__setattr__(self, "n", positive("the mean motion n", self.n))
        object.__setattr__(self, "limits", tuple(axis_limits(self.limits).tolist()))
        object.__setattr__(self, "gamma_max", positive("gamma_max", self.gamma_max))
        object.__setattr__(self, "eta0", non_negative("eta0", self.eta0))
        object.__setattr__(self, "bound", tuple(bound))

    @cached_property
    def numbers(self) -> Numbers:
        """The fields in order, as compiled code takes them."""
        fields = [self.n, self.limits, self.gamma_max, self.eta0, self.bound, bool(self.repaired)]
        return Numbers(*np.hstack(fields).tolist())

    def schedule(self, state: ArrayLike) -> Schedule:
        """γ, η and τ at one state of shape (6,), or at each of (..., 6)."""
        states = array("state", state)
        if states.shape[-1:] != (6,):
            raise ValueError(f"state must have shape (6,) or (..., 6), not {states.shape}")
        out = np.empty((*states.shape[:-1], 5))
        _schedule_rows(states.reshape(-1, 6), self.numbers, out.reshape(-1, 5))
        if not np.isfinite(out).all():
            raise ValueError("state is too large for its schedule to be computed")
        return Schedule(out[..., 0], out[..., 1], out[..., 2:])

    def thrust(self, state: ArrayLike) -> Array:
        """The acceleration D·sat(u), m/s²: shape (3,) for one state, (..., 3) for many."""
        return np.asarray(self.schedule(state).command.clip(-1, 1) * np.array(self.limits))


def scheduled_gamma(
    state: ArrayLike, n: float, limits: ArrayLike, gamma_max: float = 1.0
) -> float | Array:
    """The largest γ ≤ `gamma_max` whose ellipsoid 6γxᵀP(γ)x ≤ 1 holds the state (eq. 12), 1/s.

    Parameters
    ----------
    state : one relative state, giving a float, or an array of them, (..., 6); m and m/s.
    n : mean motion of the chief, rad/s.
    limits : the largest radial, along-track and normal acceleration, m/s².
    gamma_max : the ceiling γ* of the schedule, 1/s.

    Examples
    --------
    >>> round(scheduled_gamma([1000, 1000, 800, 5, 3, -1], 7.2722e-5, [0.5, 0.5, 0.1]), 5)
    0.00704
    """
    gamma = Law(n, limits, gamma_max).schedule(state).gamma
    return gamma if gamma.ndim else float(gamma)
