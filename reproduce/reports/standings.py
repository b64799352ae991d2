"""The standings of a fly-off on a notebook's page."""

from collections.abc import Sequence

from reproduce.contest import Entry, standings
from reproduce.contest.yardsticks import Yardsticks
from reproduce.page import say, table
from reproduce.page.markdown import escape

__all__ = ["show_standings"]


def show_standings(entries: Sequence[Entry], best: Yardsticks) -> None:
    """Put the table, the yardsticks, the verdict and the cautions on a notebook's page."""
    cells = [
        [escape(cell).replace(" to ", "–").replace(" (", " <br>(") for cell in row]
        for row in standings.rows(entries)
    ]
    table(standings.HEADER, cells)
    say(escape(f"{standings.yardstick_text(best)} {standings.verdict(entries, best)}"))
    if notes := standings.cautions(entries):
        listed = "\n".join(f"- {escape(note)}" for note in notes)
        say(f"These laws are flown outside their papers' assumptions.\n\n{listed}")
