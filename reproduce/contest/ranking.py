"""Tune and fly each contender, and put their results in order."""

import math
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from reproduce.base.arguments import Array
from reproduce.base.text import printable
from reproduce.contest.laws import LAWS
from reproduce.contest.tuning import Contender, Trial, Tuning, tune
from reproduce.flight.campaigns import campaign, each_result
from reproduce.flight.flying import Flight
from reproduce.flight.law import Law, LawError
from reproduce.flight.scenario import Scenario

RELIABLE = 0.9  # the share of runs that must settle by the deadline


@dataclass(frozen=True)
class Spread:
    """The 5th, 50th and 95th percentiles over the runs. Each is the value of one actual run."""

    low: float
    median: float
    high: float

    @staticmethod
    def of(values: Array) -> "Spread":
        return Spread(*np.quantile(values, [0.05, 0.5, 0.95], method="inverted_cdf").tolist())


@dataclass(frozen=True, eq=False)
class Entry:
    """One law's result.

    Attributes
    ----------
    name : the law's, on one line.
    tuning : its trials, and the best of them.
    law, flight : that best law and its campaign; `None` if it could not be designed or flown.
    on_time : how many runs settled by the deadline.
    cautions : the ways in which it was flown outside the assumptions of its proof.
    """

    name: str
    tuning: Tuning
    law: Law | None
    flight: Flight | None
    on_time: int = 0
    cautions: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", printable(str(self.name)))

    def spread(self, measure: str) -> Spread:
        """Of `delta_v`, `settling_time`, `steady_error` or `saturation_time`."""
        values = np.array([math.inf]) if self.flight is None else getattr(self.flight, measure)
        return Spread.of(values)

    @property
    def outcome(self) -> str:
        """`settles` if nine runs in ten are on time; else `diverges`, `misses` or `no design`.

        With `keep_going`, a law whose code has a fault `fails`.
        """
        if self.flight is None:
            return "fails" if self.tuning.best.failed else "no design"
        if self.flight.diverged.any():
            return "diverges"
        return "settles" if self.on_time >= RELIABLE * len(self.flight.delta_v) else "misses"


def ranked(entries: Iterable[Entry]) -> list[Entry]:
    """Laws that settle, by median fuel; then the others, by median steady error."""

    def place(entry: Entry) -> tuple[bool, bool, float]:
        failed = entry.outcome != "settles"
        score = entry.spread("steady_error" if failed else "delta_v").median
        return entry.flight is None, failed, score

    return sorted(entries, key=place)


def _entry(
    scenario: Scenario,
    contender: Contender,
    tuning: Tuning,
    executor: Executor | None,
    progress: Callable[[int], object],
    keep_going: bool,
) -> Entry:
    best, cautions = tuning.best, contender.cautions(scenario)
    if best.refusal:
        progress(scenario.runs)
        return Entry(contender.name, tuning, None, None, cautions=(best.refusal, *cautions))
    law = contender.forms[best.form](scenario, best.rate)
    name = contender.label(best.form, best.rate)
    runs, seed = scenario.runs, scenario.seed
    try:
        flight = campaign(
            scenario, law, runs, seed, executor=executor, progress=progress, name=name
        )
    except LawError as error:
        if not keep_going:
            raise
        lost = Trial.of_fault(best.form, best.rate, error)
        tuning = replace(tuning, best=lost)
        return Entry(contender.name, tuning, None, None, cautions=(lost.refusal, *cautions))
    if flight.saturation_time.any() and not contender.expects_saturation:
        cautions = [*cautions, "Its proof assumes unlimited thrust, and here it saturates."]
    on_time = int(np.count_nonzero(flight.settling_time <= scenario.deadline))
    return Entry(contender.name, tuning, law, flight, on_time, tuple(cautions))


def fly_off(
    scenario: Scenario,
    contenders: Sequence[Contender] | None = None,
    *,
    executor: Executor | None = None,
    progress: Callable[[str, int], object] = lambda stage, count: None,
    keep_going: bool = False,
) -> list[Entry]:
    """Tune each law, fly it on the scenario's runs and seed, and return the entries in rank order.

    Parameters
    ----------
    scenario : the mission.
    contenders : the laws; by default those that the scenario names.
    executor : where to tune and to fly; see `campaign`.
    progress : called with `("tuning", 1)` for each law tuned, and `("flying", runs)` a batch.
    keep_going : whether a fault in a law's code, such as NaN, is a result and not an error. It
        uses up that trial. If no trial is left, or it recurs in the runs, the outcome is `fails`.

    Examples
    --------
    >>> from reproduce.flight import example_file, load_scenario
    >>> [entry] = fly_off(load_scenario(example_file("rendezvous")), [LAWS["bando"]])
    >>> entry.tuning.best.form, entry.outcome
    ('continuous', 'settles')
    """
    field = [LAWS[name] for name in scenario.laws] if contenders is None else list(contenders)
    tunings = {}
    calls = [(scenario, each, keep_going) for each in field]
    for index, tuning in each_result(tune, calls, executor):
        tunings[index] = tuning
        progress("tuning", 1)
    flown = partial(progress, "flying")
    return ranked(
        _entry(scenario, each, tunings[index], executor, flown, keep_going)
        for index, each in enumerate(field)
    )
