"""Verdict cards, written once in Markdown for both JupyterLab and the book."""

import re
from collections.abc import Callable, Sequence

from reproduce.ledger.record import Record
from reproduce.page.markdown import escape, grid, plain

_ALERTS = {
    "reproduced": "success",
    "assumed": "success",
    "corrected": "warning",
    "differs": "warning",
    "failed": "danger",
}
_UNPRINTED = ("new", "reconstructed")
_REASONS = {
    "assumed": "Our reading",
    "corrected": "Our correction",
    "differs": "Our finding",
    "reconstructed": "Our repair",
}


def _capital(text: str) -> str:
    """Only a word gets a capital: a Greek letter or a lone Latin one is a symbol."""
    return re.sub(r"^(a |[a-z]{2})", lambda start: start[0].capitalize(), text)


def status(record: Record) -> str:
    """The verdict, unless the claim failed or does not apply."""
    if not record.applicable:
        return "not applicable"
    return record.verdict if record.holds else "failed"


def subject(record: Record) -> str:
    """The claim's name for a reader: its place in the paper and its title."""
    return plain(f"{record.item}: {record.title}" if record.item else _capital(record.title))


def side_by_side(record: Record) -> tuple[str, str]:
    """What the paper prints or implies, and ours; short, for a row.

    A claim of our own has nothing printed, so its yardstick stands there in brackets.
    """
    shown = {name: text.partition(" (worst")[0] for name, text in record.shown.items()}
    printed = shown.get("printed", shown.get("expected", "–"))
    if record.verdict in _UNPRINTED:
        yardstick = shown.get("expected", shown.get("reference"))
        printed = f"({yardstick})" if yardstick else "–"
    return printed, shown.get("ours", "–")


def evidence(record: Record) -> str:
    """The values side by side, in a sentence."""
    if not record.applicable:
        return "This concerns the printed case, and the parameters have been changed."
    labels = {
        "printed": "as printed" if record.verdict == "corrected" else "printed",
        "ours": "corrected" if record.verdict == "corrected" else "ours",
        "expected": "expected",
        "reference": "second method",
    }
    shown = {k: v for k, v in record.shown.items() if v != "a closed form"}
    parts = [f"{label} **{escape(shown[k])}**" for k, label in labels.items() if k in shown]
    line = " · ".join(parts)
    line = _capital(f"{plain(record.measure)}: {line}" if record.measure else line)
    return f"{line}\n\n**This check failed:** {escape(record.failure)}." if record.failed else line


def statement(record: Record) -> str:
    """What is claimed and the reason for the verdict, labelled to keep the two voices apart."""
    says, reason = plain(record.says), plain(record.reason)
    if record.verdict not in _UNPRINTED and not says.startswith(("Our copy", "The paper")):
        says = f"*The paper:* {says}"
    return f"{says} *{_REASONS.get(record.verdict, 'Note')}:* {reason}" if reason else says


def small_print(record: Record) -> str:
    """How the claim was tested."""
    method = f"Second method: {record.method.rstrip('.')}. " if record.method else ""
    return plain(f"{method}Tolerance: {record.tolerance or 'not reached'}. {record.why}")


def summary_table(
    records: Sequence[Record],
    name: Callable[[Record], str] = subject,
    verdict: Callable[[Record], str] = status,
) -> str:
    """Several claims, a row each. `name` writes the first column and `verdict` the last."""
    rows = [[name(r), *map(escape, side_by_side(r)), verdict(r)] for r in records]
    ours = [record.verdict in _UNPRINTED for record in records]
    against = "Test" if all(ours) else "Printed (or test)" if any(ours) else "Printed"
    return grid(["Claim", against, "Ours", "Verdict"], rows)


def notebook_card(record: Record) -> str:
    """A card in the alert box that JupyterLab styles for both of its themes."""
    return "\n\n".join(
        [
            f'<div class="alert alert-block alert-{_ALERTS.get(status(record), "info")}">',
            f"**{status(record).capitalize()}** · {subject(record)}",
            statement(record),
            evidence(record),
            *([f"<small>{small_print(record)}</small>"] if record.applicable else []),
            "</div>",
        ]
    )
