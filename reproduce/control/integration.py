"""SciPy's ODE solvers, behind checks: an integration either succeeds or raises, and never hangs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import solve_ivp

from reproduce.base.arguments import Array, array, positive, whole_number
from reproduce.base.quiet import quiet


@dataclass(frozen=True)
class Trajectory:
    """The solution of an initial value problem.

    Attributes
    ----------
    times : the times asked for, up to a terminal event if there was one.
    states : one row for each time.
    event_times, event_states : for each event function, when it crossed zero and the state then.
    stopped : whether a terminal event ended the integration.
    evaluations : how often the rate was evaluated.
    interpolant : with `dense_output=True`, SciPy's function of time, which returns columns.
    """

    times: Array
    states: Array
    event_times: tuple[Array, ...]
    event_states: tuple[Array, ...]
    stopped: bool
    evaluations: int
    interpolant: Callable[[ArrayLike], Array] | None


def integrate(
    rate: Callable[[float, Array], ArrayLike],
    start: ArrayLike,
    times: ArrayLike,
    *,
    method: str = "DOP853",
    rtol: float = 1e-10,
    atol: ArrayLike = 1e-12,
    events: Sequence[Callable[[float, Array], float]] = (),
    dense_output: bool = False,
    max_step: float = np.inf,
    budget: int = 1_000_000,
) -> Trajectory:
    """Solve ẋ = rate(t, x) from `start` at the first of `times`, and sample it at all of them.

    Parameters
    ----------
    rate : the right-hand side.
    start : the state at `times[0]`.
    times : two or more, increasing or decreasing.
    method, rtol, atol, events, dense_output, max_step : as for `scipy.integrate.solve_ivp`.
        Choose "LSODA" for a loop that may be stiff.
    budget : the most evaluations of `rate` to allow. A switching law can make an adaptive solver
        shrink its step for ever without failing.

    Raises
    ------
    RuntimeError
        If the solver fails, spends its budget or leaves the finite numbers.

    Examples
    --------
    >>> integrate(lambda t, x: -x, [1.0], [0.0, 1.0]).states[-1].round(6).tolist()
    [0.367879]
    """
    initial, instants = array("start", start, (None,)), array("times", times, (None,))
    steps = np.diff(instants)
    if not steps.size or not ((steps > 0).all() or (steps < 0).all()):
        raise ValueError("times must hold two or more values that increase, or that decrease")
    budget = whole_number("budget", budget, least=1)
    evaluations = 0

    def counted(t: float, state: Array) -> ArrayLike:
        nonlocal evaluations
        evaluations += 1
        if evaluations > budget:
            raise RuntimeError(
                f"the integration spent its budget of {budget} evaluations by t = {t:g} of "
                f"{instants[-1]:g}; the equations may be stiff or discontinuous there"
            )
        return rate(t, state)

    if not np.isfinite(rate(instants[0], initial.copy())).all():
        raise RuntimeError("the integration cannot begin: the rate is not finite at the start")
    options: dict[str, Any] = {"rtol": positive("rtol", rtol), "atol": array("atol", atol)}
    options |= {"events": list(events) or None, "dense_output": dense_output, "max_step": max_step}
    with quiet():  # the result is judged below
        result = solve_ivp(counted, instants[[0, -1]], initial, method, instants, **options)
    if not result.success:
        raise RuntimeError(f"the integration failed: {result.message}")
    if not np.isfinite(result.y).all():
        raise RuntimeError("the integration failed: the state is no longer finite")
    return Trajectory(
        times=result.t,
        states=result.y.T,
        event_times=tuple(result.t_events or ()),
        event_states=tuple(result.y_events or ()),
        stopped=result.status == 1,
        evaluations=evaluations,
        interpolant=result.sol,
    )
