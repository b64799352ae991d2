"""Paragraphs and tables that carry computed numbers."""

from collections.abc import Iterable, Sequence
from inspect import cleandoc
from typing import Any

from reproduce.base.text import number
from reproduce.page.markdown import grid
from reproduce.page.output import emit_markdown


def say(text: str) -> None:
    """Show Markdown as a paragraph of the page. Pass an f-string, so that no result is typed."""
    emit_markdown(cleandoc(text))


def table(header: Sequence[str], rows: Iterable[Sequence[Any]], digits: int = 4) -> None:
    """Show a table. Floats get `digits` significant figures; text is Markdown."""
    cells = [[number(c, digits) if isinstance(c, float) else str(c) for c in row] for row in rows]
    emit_markdown(grid(header, cells))
