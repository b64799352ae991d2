"""The error for input that a person can mend, and the wording that helps them mend it."""

from collections.abc import Iterable
from difflib import get_close_matches

__all__ = ["InputError", "unknown"]

_MOST_LISTED = 15


class InputError(ValueError):
    """Bad input. The command line prints the message alone and exits with status 2."""

    def _render_traceback_(self) -> list[str]:
        """A notebook too shows the message alone."""
        return [str(self)]


def unknown(what: str, name: str, known: Iterable[str]) -> str:
    """Say that `name` is no known `what`, and suggest the nearest one."""
    names = list(known)
    folded = {known.casefold(): known for known in names}
    if nearest := get_close_matches(name.casefold(), folded, n=1, cutoff=0.5):
        advice = f"Did you mean '{folded[nearest[0]]}'?"
    elif names:
        more = f" and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
        advice = f"Choose from: {', '.join(names[:_MOST_LISTED])}{more}."
    else:
        advice = "There are none."
    return f"Unknown {what} '{name}'. {advice}"
