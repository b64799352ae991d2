"""Verdict cards, written once in Markdown for both JupyterLab and the book."""

import re
from collections.abc import Callable, Sequence

from reproduce.ledger.record import Record
from reproduce.page.markdown import escape, grid, plain

MOST_CARDS = 2  # more news than this at one place stands in a table
WORDS = {
    "reproduced": "Reproduced",
    "assumed": "Reproduced, given an assumption",
    "corrected": "Corrected",
    "differs": "Not reproduced",
    "reconstructed": "Rebuilt from our copy",
    "new": "Checked",
    "failed": "Failed",
    "not applicable": "Not applicable",
    "not reached": "Not reached",
    "not met": "Not met with your values",
}
_UNPRINTED = ("new", "reconstructed")
_REASONS = {
    "assumed": "Our reading",
    "corrected": "Our correction",
    "differs": "What we tried",
    "reconstructed": "Our repair",
}


def _capital(text: str) -> str:
    """Only a word gets a capital: a Greek letter or a lone Latin one is a symbol."""
    return re.sub(r"^(a |[a-z]{2})", lambda start: start[0].capitalize(), text)


def status(record: Record) -> str:
    """The verdict, unless the claim was not tested or did not hold."""
    if not record.tested:
        return "not reached" if record.applicable else "not applicable"
    return record.verdict if record.holds else "failed" if record.binding else "not met"


def is_news(record: Record) -> bool:
    """Whether a reader should be stopped for it: the paper, or this run, is at fault."""
    return status(record) in ("corrected", "differs", "failed", "not met")


def verdict_words(record: Record) -> str:
    """The status as a reader sees it."""
    return WORDS[status(record)]


def subject(record: Record) -> str:
    """The claim's name for a reader: its place in the paper and its title."""
    return plain(f"{record.item}: {record.title}" if record.item else _capital(record.title))


def _labels(record: Record) -> dict[str, str]:
    """What to call each value. Only a number that stands in the paper is "printed"."""
    bound = record.shown.get("expected", "").startswith(("≤", "≥"))
    return {
        "printed": "printed" if record.quoted else "from the printed formula",
        "ours": "corrected" if record.verdict == "corrected" and not record.quoted else "ours",
        "expected": "our bound" if bound else "expected",
        "reference": "second method",
    }


def side_by_side(record: Record, labelled: bool = True) -> tuple[str, str]:
    """What ours is compared with, saying where that comes from, and ours; short, for a row."""
    shown = {name: text.partition(" (worst")[0] for name, text in record.shown.items()}
    name = next((name for name in ("printed", "expected", "reference") if name in shown), None)
    if name is None:
        return "–", "–"
    if shown[name] == "a closed form":
        against = "the printed formula" if name == "printed" else "a closed form"
    else:
        against = f"{_labels(record)[name]}: {shown[name]}" if labelled else shown[name]
    return against, shown.get("ours", "–")


def comparison_column(records: Sequence[Record]) -> tuple[str, list[tuple[str, str]]]:
    """The heading of the values that ours are compared with, and `side_by_side` for each row."""
    quoted = all(record.quoted for record in records)
    return "Printed" if quoted else "Compared with", [side_by_side(r, not quoted) for r in records]


def evidence(record: Record) -> str:
    """The values side by side, in a sentence."""
    if not record.applicable:
        return "This concerns the default parameters, and they have been changed."
    labels = _labels(record)
    shown = {k: v.partition(" (worst")[0] for k, v in record.shown.items() if v != "a closed form"}
    parts = [f"{label} **{escape(shown[k])}**" for k, label in labels.items() if k in shown]
    line = " · ".join(parts)
    if many := re.search(r"\(worst of (\d+)\)", record.shown.get("ours", "")):
        alike = record.holds and len(set(shown.values())) == 1
        line = f"all {many[1]} values agree" if alike else f"{line} (the worst of {many[1]} values)"
    line = _capital(f"{plain(record.measure)}: {line}" if record.measure else line)
    if status(record) == "not met":
        return (
            f"{line}\n\n**With your values:** {escape(record.failure)}. Nothing has failed. We "
            "tried this test only within the ranges, and with one parameter changed at a time."
        )
    return f"{line}\n\n**This check failed:** {escape(record.failure)}." if record.failed else line


def statement(record: Record) -> str:
    """What is claimed and the reason for the verdict, labelled to keep the two voices apart."""
    says, reason = plain(record.says), plain(record.reason)
    if record.verdict not in _UNPRINTED and not says.startswith(("Our copy", "The paper")):
        says = f"*The paper:* {says}"
    label = _REASONS.get(record.verdict, "Note")
    if record.fitted:
        label += ", with a choice fitted to the paper's result"
    return f"{says} *{label}:* {reason}" if reason else says


def small_print(record: Record) -> str:
    """How the claim was tested."""
    method = f"Second method: {record.method.rstrip('.')}. " if record.method else ""
    return plain(f"{method}Tolerance: {record.tolerance or 'not reached'}. {record.why}")


def summary_table(
    records: Sequence[Record],
    name: Callable[[Record], str] = subject,
    verdict: Callable[[Record], str] = verdict_words,
) -> str:
    """Several claims, a row each. `name` writes the first column and `verdict` the last."""
    heading, pairs = comparison_column(records)
    rows = [[name(r), *map(escape, p), verdict(r)] for r, p in zip(records, pairs, strict=True)]
    return grid(["Claim", heading, "Ours", "Verdict"], rows)


def quiet_line(records: Sequence[Record]) -> str:
    """The one line that stands for checks that bring no news."""
    tested = [record for record in records if record.applicable]
    if not tested:
        return "Not tested with these parameters"
    first, others = tested[0], len(tested) - 1
    verdicts = {verdict_words(record) for record in tested}
    words = verdicts.pop() if len(verdicts) == 1 else "Checked"
    notes = [f"and {others} more"] if others else []
    if any(record.fitted for record in tested):
        notes.append("with a fitted choice")
    elif words == "Checked" and any(record.verdict == "assumed" for record in tested):
        notes.append("with an assumption")
    if len(tested) < len(records):
        notes.append(f"{len(records) - len(tested)} not tested with these parameters")
    return f"✓ {words} · {subject(first)}" + (f" ({'; '.join(notes)})" if notes else "")


def _card(record: Record) -> str:
    return "\n\n".join(
        [
            f"**{verdict_words(record)}** · {subject(record)}",
            statement(record),
            evidence(record),
            *([f"<small>{small_print(record)}</small>"] if record.applicable else []),
        ]
    )


def _fold(line: str, records: Sequence[Record]) -> str:
    """Inside a `<summary>` JupyterLab reads mathematics, but not Markdown's escapes."""
    line = re.sub(r"(\$[^$]+\$)|\\(.)", lambda match: match[1] or match[2], line)
    inside = "\n\n---\n\n".join(map(_card, records))
    return f"<details><summary><small>{line}</small></summary>\n\n{inside}\n\n</details>"


def notebook_checks(records: Sequence[Record]) -> str:
    """Claims as JupyterLab shows them: news in its own alert boxes, and the rest folded."""
    news = [record for record in records if is_news(record)]
    quiet = [record for record in records if not is_news(record)]
    blocks = [
        f'<div class="alert alert-block alert-{"danger" if record.failed else "warning"}">'
        f"\n\n{_card(record)}\n\n</div>"
        for record in news
    ]
    if len(news) > MOST_CARDS:
        blocks = [summary_table(news), _fold("How each was tested", news)]
    return "\n\n".join(blocks + ([_fold(quiet_line(quiet), quiet)] if quiet else []))


def notebook_card(record: Record) -> str:
    """One claim as JupyterLab shows it."""
    return notebook_checks([record])
