"""End a rerun early, with an explanation in place of a traceback."""

import sys
from collections.abc import Callable
from typing import Any

from reproduce.base.errors import InputError
from reproduce.page.markdown import escape
from reproduce.page.output import emit_alert

# What numerical code raises when a flight diverges or a design does not exist.
_NUMERICAL = (ArithmeticError, IndexError, RuntimeError, ValueError)


class Stop(Exception):
    """Leaves the remaining cells unrun. It is no failure."""

    def _render_traceback_(self) -> list[str]:
        return ["The page ends here. To go on, change the parameters and run all cells again."]


Stop.__name__ = "SystemExit"  # by this name papermill knows an orderly end; IPython's would warn


def catch_numerical_errors(shell: Any, exploring: Callable[[], bool]) -> None:
    """While `exploring()`, such an error in a cell ends the page as `Ledger.stop` does."""

    def handle(_: Any, kind: type, error: Exception, trace: Any, tb_offset: Any = None) -> None:
        if isinstance(error, InputError) or not exploring():
            shell.showtraceback((kind, error, trace), tb_offset=tb_offset)
            return
        cause = str(error).strip().partition("\n")[0].rstrip(".") or kind.__name__
        text = (
            f"**With these values the calculation cannot go on:** {escape(cause)}. The results "
            "above stand. Values nearer to the defaults will show where this sets in, and `%tb` "
            "in a new cell shows where it happened."
        )
        emit_alert(text, stop=cause, foreseen=False)
        shell.showtraceback((Stop, Stop(), None))
        sys.last_type, sys.last_value, sys.last_traceback = kind, error, trace  # for %tb

    shell.set_custom_exc(_NUMERICAL, handle)
