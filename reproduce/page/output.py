"""The one door through which the package puts anything on a notebook's page."""

import sys
from typing import Any

KEY = "reproduce"


def notebook_shell() -> Any:
    """The IPython shell that runs this code, or `None` in a plain program."""
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None


def emit(bundle: dict[str, Any], **notes: Any) -> None:
    """Display a MIME bundle. `notes` travel in the output's metadata, for the publisher to read."""
    from IPython.display import display  # slow to import, and the command line never needs it

    display(bundle, metadata={KEY: notes}, raw=True)


def emit_markdown(text: str, **notes: Any) -> None:
    """Display Markdown."""
    emit({"text/markdown": text, "text/plain": text}, **notes)


def emit_alert(text: str, **notes: Any) -> None:
    """Display Markdown that concerns the run itself, in one of JupyterLab's alert boxes."""
    boxed = f'<div class="alert alert-block alert-info">\n\n{text}\n\n</div>'
    emit({"text/markdown": boxed, "text/plain": text}, **notes)
