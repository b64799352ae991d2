"""SciPy's ODE solvers, behind checks: an integration either succeeds or raises, and never hangs."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import scipy.integrate
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array, positive, whole_number
from reproduce.base.errors import unknown
from reproduce.base.quiet import quiet
from reproduce.control.events import Event, crossings

Rate = Callable[[float, Array], ArrayLike]

_METHODS = ("DOP853", "LSODA", "RK45", "RK23", "Radau", "BDF")
_EVENT_SAMPLES, _EVENT_SAMPLES_PER_STEP = 1000, 8  # the fewest in a whole integration, and a step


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


def _ends(first: float, last: float, breaks: Array) -> Array:
    """The ends of the smooth stretches, in order. Breaks that only rounding parts count as one."""
    low, high = sorted([first, last])
    ends = np.union1d([low, high], breaks.clip(low, high))
    ends = ends[np.append(True, np.diff(ends) > 1e-14 * np.abs(ends[1:]))]
    ends = np.append(ends[: max(len(ends) - 1, 1)], high)
    return ends if first < last else ends[::-1]


def _inside(rate: Rate, low: float, high: float, t: float, state: Array) -> ArrayLike:
    return rate(min(max(t, low), high), state)


def _steps(
    solver_class: Any, rate: Rate, state: Array, ends: Array, options: dict[str, Any]
) -> Iterator[Any]:
    """The solver after each of its steps. It starts afresh at each of `ends` but the last."""
    for begin, end in pairwise(ends.tolist()):
        # At a break the rate is taken from just inside, whichever side the caller gave the edge to.
        low, high = sorted([math.nextafter(begin, end), math.nextafter(end, begin)])
        piece = partial(_inside, rate, low, high) if len(ends) > 2 else rate
        solver = solver_class(piece, begin, state, end, **options)
        while solver.status == "running":
            message = solver.step()
            if solver.status == "failed":
                raise RuntimeError(f"the integration failed: {message}")
            if not np.isfinite(solver.y).all():
                raise RuntimeError("the integration failed: the state is no longer finite")
            if solver.t != solver.t_old:
                yield solver
        state = solver.y


class _Watch:
    """The crossings of each event so far, up to the first that ends the integration."""

    def __init__(self, events: Sequence[Event], t: float, state: Array, span: float) -> None:
        self._events, self._span = events, span
        self._values = [float(event(t, state)) for event in events]
        self._at_zero = [value == 0 for value in self._values]
        self.times: list[list[float]] = [[] for _ in events]
        self.states: list[list[Array]] = [[] for _ in events]
        self.stop: float | None = None

    def scan(self, path: Any, start: float, end: float) -> None:
        share = abs((end - start) / self._span)
        parts = max(_EVENT_SAMPLES_PER_STEP, math.ceil(_EVENT_SAMPLES * share))
        found = []
        for index, event in enumerate(self._events):
            # As in SciPy, a start at zero counts as a crossing in the direction in which it leaves.
            if self._at_zero[index] and getattr(event, "direction", 0) * event(end, path(end)) >= 0:
                found.append((start, index))
            self._at_zero[index] = False
            times, last = crossings(event, path, start, end, parts, self._values[index])
            self._values[index] = last
            found += [(t, index) for t in times]
        for t, index in sorted(found, reverse=end < start):
            self.times[index].append(t)
            self.states[index].append(path(t))
            if len(self.times[index]) == getattr(self._events[index], "terminal", 0):
                self.stop = t
                return


def integrate(
    rate: Rate,
    start: ArrayLike,
    times: ArrayLike,
    *,
    method: str = "DOP853",
    rtol: float = 1e-10,
    atol: ArrayLike = 1e-12,
    events: Sequence[Event] = (),
    dense_output: bool = False,
    max_step: float = np.inf,
    budget: int = 1_000_000,
    breaks: ArrayLike = (),
) -> Trajectory:
    """Solve ẋ = rate(t, x) from `start` at the first of `times`, and sample it at all of them.

    The solver sees the rate only at the times that it chooses, and in a coast these are minutes
    apart. It would step over a short burn, so name the burn's start and end in `breaks`.

    Parameters
    ----------
    rate : the right-hand side.
    start : the state at `times[0]`.
    times : two or more, increasing or decreasing.
    method, rtol, atol, dense_output, max_step : as for `scipy.integrate.solve_ivp`. Choose "LSODA"
        for a loop that may be stiff.
    events : as for `solve_ivp`, but each step is searched for crossings that undo each other. All
        are found unless a function turns more than once within a quarter of a step.
    budget : the most evaluations of `rate` to allow. A switching law can make an adaptive solver
        shrink its step for ever without failing.
    breaks : times at which the rate jumps, in any order. The solver stops and restarts at each.

    Raises
    ------
    RuntimeError
        If the solver fails, spends its budget or leaves the finite numbers.

    Examples
    --------
    >>> integrate(lambda t, x: -x, [1.0], [0.0, 1.0]).states[-1].round(6).tolist()
    [0.367879]
    >>> def burn(t, speed):
    ...     return [2.0 if 3000 <= t < 3000.1 else 0.0]
    >>> integrate(burn, [0.0], [0, 6000], breaks=[3000, 3000.1]).states[-1].round(6).tolist()
    [0.2]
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
    if method not in _METHODS and not isinstance(method, type):
        raise ValueError(unknown("method", str(method), _METHODS))
    solver_class = getattr(scipy.integrate, method) if isinstance(method, str) else method
    options = {"rtol": positive("rtol", rtol), "atol": array("atol", atol), "max_step": max_step}
    first, last, sense = instants[0], instants[-1], np.sign(steps[0])
    ends = _ends(first, last, array("breaks", breaks).ravel())

    watch = _Watch(list(events), first, initial, last - first)
    rows, knots, done = [initial[None]], [first], 1
    pieces: list[scipy.integrate.DenseOutput] = []
    ordered = sense * instants
    with quiet():  # a step that warns is judged by its status and its result
        for solver in _steps(solver_class, counted, initial, ends, options):
            due = np.searchsorted(ordered, sense * solver.t, side="right")
            if due == done and not events and not dense_output:
                continue
            path = solver.dense_output()
            watch.scan(path, float(solver.t_old), float(solver.t))
            reached = solver.t if watch.stop is None else watch.stop
            due = np.searchsorted(ordered, sense * reached, side="right")
            rows.append(path(instants[done:due]).T)
            done = int(due)
            if dense_output and (reached != knots[-1] or not pieces):
                knots.append(reached)
                pieces.append(path)
            if watch.stop is not None:
                break
    return Trajectory(
        times=instants[:done],
        states=np.vstack(rows),
        event_times=tuple(map(np.array, watch.times)),
        event_states=tuple(map(np.array, watch.states)),
        stopped=watch.stop is not None,
        evaluations=evaluations,
        interpolant=scipy.integrate.OdeSolution(knots, pieces) if dense_output else None,
    )
