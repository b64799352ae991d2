"""The error for input that a person can mend, and the wording that helps them mend it."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. The command line prints the message alone and exits with status 2."""


def unknown(what: str, name: str, known: Iterable[str]) -> str:
    """Say that `name` is no known `what`, and suggest the nearest one."""
    names = list(known)
    if nearest := get_close_matches(name.lower(), names, n=1, cutoff=0.5):
        advice = f"Did you mean '{nearest[0]}'?"
    elif names:
        advice = f"Choose from: {', '.join(names)}."
    else:
        advice = "There are none."
    return f"Unknown {what} '{name}'. {advice}"
