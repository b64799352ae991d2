"""Input-to-state stability against inputs whose energy is bounded over a moving window.

Grøtli, Panteley, Chaillet and Gravdahl, Corollary 2. A Lyapunov function with V ≥ c|x|^p and
V̇ ≤ −κV + γ(|u|) is given, and the energy of the input is the integral of γ(|u|) over a window.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array, finite, positive


def _sizes(name: str, value: ArrayLike, zero: bool = False) -> Array:
    result = array(name, value)
    if (result < 0).any() or (not zero and (result == 0).any()):
        wanted = "zero or positive" if zero else "positive"
        raise ValueError(f"{name} must be {wanted}, not {result.min():g}")
    return result


def _share(window: ArrayLike, kappa: ArrayLike, sharp: bool) -> Array:
    """The tolerable energy as a share of the level that V must not exceed."""
    # 1 − e^(−κT) neither cancels for a short window nor overflows for a long one.
    leaked = -np.expm1(-_sizes("kappa", kappa) * _sizes("window", window))
    return leaked if sharp else leaked / (2 * (1 + leaked))


def _representable(result: Array, given: Array, name: str) -> Any:
    if not np.isfinite(result).all() or ((result == 0) & (given > 0)).any():
        raise ValueError(f"{name}, window, kappa, c and p give a result beyond floating point")
    return result if np.ndim(result) else float(result)


def tolerable_energy(
    delta: ArrayLike,
    window: ArrayLike,
    kappa: ArrayLike,
    c: float = 1,
    p: float = 2,
    sharp: bool = False,
) -> Any:
    """The energy E(T, δ) that any window may hold if the state is to end within `delta`.

    This is equation 8, E = (cδ^p/2)(e^κT − 1)/(2e^κT − 1). The first three arguments broadcast;
    the result is a float if all three are numbers.

    Parameters
    ----------
    delta : radius of the ball that the state must approach, in the state's units.
    window : length T of the moving window, s.
    kappa : decay rate of the Lyapunov function, 1/s.
    c, p : its lower bound is c|x|^p.
    sharp : give cδ^p(1 − e^−κT) instead, which is two to four times larger. It is the most that
        these assumptions allow for a bound on the state as time goes to infinity.

    Examples
    --------
    >>> tolerable_energy(2.0, window=1e4, kappa=1.0)  # a long window allows a quarter of cδ²
    1.0
    >>> round(tolerable_energy(1.0, window=np.log(2), kappa=1.0, sharp=True), 12)
    0.5
    """
    delta, c, p = _sizes("delta", delta, zero=True), positive("c", c), positive("p", p)
    with np.errstate(all="ignore"):
        return _representable(c * delta**p * _share(window, kappa, sharp), delta, "delta")


def guaranteed_radius(
    energy: ArrayLike,
    window: ArrayLike,
    kappa: ArrayLike,
    c: float = 1,
    p: float = 2,
    sharp: bool = False,
) -> Any:
    """The radius δ that is guaranteed when no window holds more than `energy`.

    This is the inverse of `tolerable_energy`, whose other arguments it shares.

    Examples
    --------
    >>> guaranteed_radius(1.0, window=1e4, kappa=1.0)
    2.0
    """
    energy, c, p = _sizes("energy", energy, zero=True), positive("c", c), positive("p", p)
    with np.errstate(all="ignore"):
        radius = (energy / (c * _share(window, kappa, sharp))) ** (1 / p)
        return _representable(radius, energy, "energy")


def bucket_level(times: ArrayLike, inflow: ArrayLike, kappa: float, start: float = 0.0) -> Array:
    """The exact solution of the comparison equation ẇ = −κw + inflow, at each of `times`.

    Parameters
    ----------
    times : increasing times, s.
    inflow : a value for each time, held until the next.
    kappa : the rate of the leak, 1/s.
    start : the level at the first time.

    Examples
    --------
    >>> bucket_level([0, 100], [3, 3], kappa=2)  # a steady inflow fills it to inflow/κ
    array([0. , 1.5])
    """
    times, kappa = array("times", times, (None,)), positive("kappa", kappa)
    if not times.size or (np.diff(times) <= 0).any():
        raise ValueError("times must hold at least one value, and increase")
    balances = array("inflow", inflow, times.shape)[:-1] / kappa
    levels = [finite("start", start)]
    for balance, share in zip(balances, -np.expm1(-kappa * np.diff(times)), strict=True):
        levels.append(levels[-1] + share * (balance - levels[-1]))
    return np.array(levels)
