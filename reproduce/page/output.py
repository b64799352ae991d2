"""The one door through which the package puts anything on a notebook's page."""

from typing import Any

KEY = "reproduce"


def emit(bundle: dict[str, Any], **notes: Any) -> None:
    """Display a MIME bundle. `notes` travel in the output's metadata, for the publisher to read."""
    from IPython.display import display  # slow to import, and the command line never needs it

    display(bundle, metadata={KEY: notes}, raw=True)


def emit_markdown(text: str, **notes: Any) -> None:
    """Display Markdown."""
    emit({"text/markdown": text, "text/plain": text}, **notes)
