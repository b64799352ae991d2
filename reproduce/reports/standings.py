"""The standings of a fly-off on a notebook's page."""

import math
import re
from collections.abc import Sequence

from reproduce.base.text import printable
from reproduce.contest import Entry, ranked, standings
from reproduce.contest.faults import own_line
from reproduce.contest.tuning import MARGIN
from reproduce.contest.yardsticks import Yardsticks
from reproduce.flight import LawError, Scenario
from reproduce.page import say, significant, table
from reproduce.page.markdown import escape

__all__ = ["TIE", "listed", "show_fault", "show_place", "show_standings", "show_tuning"]

#: Two results tie if the larger is at most this many times the smaller. The tuning is no finer.
TIE = 1.1


def _value(value: float) -> str:
    return significant(value) if math.isfinite(value) else "∞"


def _text(words: str) -> str:
    """Words that may hold a law's name, as Markdown that shows them unchanged.

    JupyterLab looks for mathematics after it has undone the escapes, but never across a tag.
    """

    def fenced(escaped: re.Match[str]) -> str:
        return f"<span>&#{ord(escaped[1])};</span>" if escaped[1] in "$\\" else escaped[0]

    markdown = re.sub(r"\\(.)", fenced, escape(printable(words)))
    return re.sub(r"^(\d*)([-+.)])(?= )", r"\1\\\2", markdown)  # or it would start a list


def listed(names: Sequence[str]) -> str:
    """One name or more, as a sentence lists them.

    Examples
    --------
    >>> listed(["Wang", "Lim", "Fang"])
    'Wang, Lim and Fang'
    """
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last


def _share(count: int, runs: int) -> str:
    return f"{count} of {runs} {'run' if runs == 1 else 'runs'}"


def _leaders(settled: Sequence[Entry], measure: str) -> list[Entry]:
    """Who has the least of a measure, with all who tie for it."""
    least = min(entry.spread(measure).median for entry in settled)
    return [entry for entry in settled if entry.spread(measure).median <= TIE * least]


def _lead(leaders: Sequence[Entry], quantity: str) -> str:
    verb = "tie for first place" if len(leaders) > 1 else "is first"
    return f"{listed([entry.name for entry in leaders])} {verb} in {quantity}."


def _summary(entries: Sequence[Entry], best: Yardsticks) -> list[str]:
    settled = [entry for entry in entries if entry.outcome == "settles"]
    fuel = [entry.spread("delta_v") for entry in settled]
    sentences = []
    if gaps := [(each.high - each.low) / each.median for each in fuel if each.high > each.low]:
        sentences.append(
            "For each law that settles, the 5th and 95th percentiles of fuel differ by at most "
            f"{math.ceil(100 * max(gaps))}% of the median."
        )
    if len(settled) > 1:
        cheap, close = (_leaders(settled, measure) for measure in ("delta_v", "steady_error"))
        if cheap == close:
            sentences.append(_lead(cheap, "fuel and in accuracy"))
        else:
            sentences += [_lead(cheap, "fuel"), _lead(close, "accuracy")]
    for entry in entries:
        if entry.flight is not None and entry.outcome != "settles":
            runs = len(entry.flight.delta_v)
            sentences.append(f"{entry.name} is on time in {_share(entry.on_time, runs)}.")
    cheapest, soonest = _value(best.least_fuel), _value(best.least_time)
    return [*sentences, f"The yardsticks are {cheapest} m/s for fuel and {soonest} s for time."]


def show_standings(entries: Sequence[Entry], best: Yardsticks) -> None:
    """Put the medians, the leaders, the yardsticks and the cautions on a notebook's page."""
    measures = "delta_v", "settling_time", "steady_error"
    table(
        ["Law", "Result", "Fuel (m/s)", "Settling time (s)", "Steady error (m)"],
        [
            [_text(entry.name), entry.outcome]
            + [
                _value(entry.spread(measure).median) if entry.flight else "–"
                for measure in measures
            ]
            for entry in entries
        ],
    )
    flown = [entry for entry in entries if entry.flight]
    single = all(len(entry.flight.delta_v) == 1 for entry in entries if entry.flight)
    key = "Each number is the median of the runs."
    if single:
        key = "With a single run there is no spread, and that run decides whether a law settles."
    say(_text(" ".join([key, *_summary(entries, best)])))
    if notes := standings.cautions(flown):
        items = "\n".join(f"- {_text(note)}" for note in notes)
        say(f"This mission breaks some of the papers' assumptions.\n\n{items}")


def _quoted(message: str, line: str) -> str:
    """An error's message, and the line of code that raised it."""
    number, _, code = line.partition(": ")
    place = f"\n\nIt arose in line {number}:\n\n~~~~python\n{code}\n~~~~" if line else ""
    return f"> {_text(message)}{place}"


def show_fault(error: LawError) -> None:
    """Quote a law's fault on a page, with the line of its code that raised, if one did."""
    say(_quoted(str(error), own_line(error)))


def _rivals(entry: Entry, field: Sequence[Entry]) -> str:
    """Who beats a law that settles, who ties with it and whom it beats, all by fuel."""
    spent = entry.spread("delta_v").median
    groups: dict[str, list[str]] = {"is beaten by": [], "ties with": [], "beats": []}
    for other in field:
        if other is not entry:
            fuel = other.spread("delta_v").median if other.outcome == "settles" else math.inf
            relation = "beats" if fuel > TIE * spent else "ties with"
            groups["is beaten by" if spent > TIE * fuel else relation].append(other.name)
    if len(groups["beats"]) == len(field) - 1:
        return "It beats every other law."
    return " ".join(f"It {verb} {listed(names)}." for verb, names in groups.items() if names)


def _result(scenario: Scenario, entry: Entry, field: Sequence[Entry]) -> list[str]:
    place = f"It is listed in place {field.index(entry) + 1} of {len(field)}."
    if entry.flight is None:
        verb = "flown" if entry.tuning.best.failed else "designed at any rate that was tried"
        return [f"{entry.name} could not be {verb}.", place]
    chosen, runs = entry.tuning.best, len(entry.flight.delta_v)
    tuned = f"At its tuned rate of {_value(chosen.rate)}/s, {entry.name}"
    if entry.outcome == "diverges":
        return [
            f"{tuned} diverges in {_share(int(entry.flight.diverged.sum()), runs)}: the deputy "
            "falls out of orbit, or ends ten times farther away than it began.",
            place,
        ]
    if entry.outcome == "settles":
        fuel = _value(entry.spread("delta_v").median)
        sentences = [f"{tuned} settles, for a median fuel of {fuel} m/s.", place]
        sentences.append(_rivals(entry, field))
    else:
        time, error = (entry.spread(each).median for each in ("settling_time", "steady_error"))
        miss = f"steady error is {_value(error)} m, and the tolerance is {scenario.tolerance:g} m"
        if math.isfinite(time):
            miss = f"settling time is {time:.0f} s, and the deadline is {scenario.deadline:g} s"
        sentences = [
            f"{tuned} does not settle: it is on time in {_share(entry.on_time, runs)}, and needs "
            f"nine in ten. Its median {miss}.",
            f"{place} However little it spends, it comes after any law that settles.",
        ]
    if chosen.settling_time > (1 - MARGIN) * scenario.deadline:
        sentences.append(
            "None of its trials settled with a tenth of the deadline to spare, so the tuning kept "
            "the most accurate one, whatever its fuel."
        )
    return sentences


def show_place(scenario: Scenario, entry: Entry, others: Sequence[Entry]) -> None:
    """Say on a page how one law fared against the `others`, and quote any fault in its code."""
    text = _text(" ".join(_result(scenario, entry, ranked([*others, entry]))))
    trials, chosen = entry.tuning.trials, entry.tuning.best
    if entry.flight is None:
        text += f" The reason was:\n\n{_quoted(chosen.refusal, chosen.line)}"
    elif lost := [trial for trial in trials if trial.refusal]:
        text += (
            f"\n\nOf its {len(trials)} trials, {len(lost)} could not be flown. The first report "
            f"was:\n\n{_quoted(lost[0].refusal, lost[0].line)}"
        )
    say(text)


def _other_form(scenario: Scenario, entry: Entry) -> str:
    others = [trial for trial in entry.tuning.trials if trial.form != entry.tuning.best.form]
    allowed = (1 - MARGIN) * scenario.deadline
    fuel = [trial.delta_v for trial in others if trial.settling_time <= allowed]
    return _value(min(fuel)) if fuel else "late" if others else "–"


def show_tuning(scenario: Scenario, entries: Sequence[Entry]) -> None:
    """Put each law's chosen form and rate on a page, with the least fuel of its other form.

    That fuel is "late" if no trial of the other form settled in the time that the tuning allows.
    """
    table(
        ["Law, form", "Rate (1/s)", "Saturated (s)", "Other form (m/s)"],
        [
            [
                _text(f"{entry.name}, {entry.tuning.best.form}"),
                _value(entry.tuning.best.rate),
                _value(entry.spread("saturation_time").median),
                _other_form(scenario, entry),
            ]
            for entry in entries
            if entry.flight
        ],
    )
